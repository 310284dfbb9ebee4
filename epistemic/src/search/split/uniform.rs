//! Uniform atoms: those that have one value in all answer sets, whatever the guess.
//!
//! The subjective atoms are uniform, and so is a component of normal rules that has no negation
//! within itself and reads only uniform atoms. These atoms form a stratified splitting set, which
//! has exactly one answer set for each guess. So `K l` is equivalent to `l` for a uniform `l`, the
//! generator's answer set already has the right value, and the tester can take it as given.

use elpis_grounder::graph::{AtomComponents, Edges};
use elpis_grounder::ground::Atom;

use crate::search::run::AtomSet;
use crate::search::theory::{Theory, rules_by_head};

/// The uniform atoms. Unless `enabled`, only the subjective atoms count as such.
pub(super) fn find(theory: &Theory, enabled: bool) -> AtomSet {
    let rules = &theory.rules;
    let mut uniform = AtomSet::of(rules.atom_count(), theory.subjective_atoms());
    if !enabled {
        return uniform;
    }
    let components = AtomComponents::new(rules, Edges::All, []);
    let rules_by_head = rules_by_head(rules);
    for members in components.members().iter() {
        let is_determined = |&atom: &Atom| {
            rules_by_head[atom.index()].iter().map(|&id| rules.get(id)).all(|rule| {
                let mut body = rule.body.iter();
                !rule.choice
                    && rule.head.len() == 1
                    && body.all(|lit| {
                        uniform.contains(lit.atom())
                            || lit.is_positive() && components.together(lit.atom(), atom)
                    })
            })
        };
        if members.iter().all(is_determined) {
            members.iter().for_each(|&atom| uniform.set(atom, true));
        }
    }
    uniform
}
