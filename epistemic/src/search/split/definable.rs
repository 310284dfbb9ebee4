//! Definable atoms: those that have one value in all answer sets, whatever the guess.
//!
//! The subjective atoms are definable, and so is a component of normal rules that has no negation
//! within itself and reads only definable atoms. These atoms form a stratified splitting set, which
//! has exactly one answer set for each guess. So `K l` is equivalent to `l` for a definable `l`, the
//! generator's answer set already has the right value, and the tester can take it as given.

use elpis_grounder::graph::{AtomComponents, Groups};
use elpis_grounder::ground::{Atom, Lit, Rule, RuleId, Rules};

use crate::search::runtime::AtomSet;
use crate::search::theory::rules_by_head;

/// A theory's components, each after those that it reads, with their rules.
pub(super) struct Strata<'a> {
    rules: &'a Rules,
    pub(super) components: AtomComponents,
    rules_by_head: Groups<RuleId>,
}

impl<'a> Strata<'a> {
    pub(super) fn new(rules: &'a Rules, components: AtomComponents) -> Self {
        Self { rules, components, rules_by_head: rules_by_head(rules) }
    }

    /// The rules for these atoms, once for each of them in the head.
    pub(super) fn rules_for(&self, atoms: &[Atom]) -> impl Iterator<Item = (RuleId, Rule<'a>)> {
        let ids = atoms.iter().flat_map(|atom| &self.rules_by_head[atom.index()]);
        ids.map(|&id| (id, self.rules.get(id)))
    }

    /// Whether the values of the `given` atoms leave a component just one way to be.
    pub(super) fn is_determined(&self, members: &[Atom], given: impl Fn(Atom) -> bool) -> bool {
        let is_inner = |lit: &Lit| self.components.together(lit.atom(), members[0]);
        self.rules_for(members).all(|(_, rule)| {
            let mut body = rule.body.iter();
            !rule.choice
                && rule.head.len() == 1
                && body.all(|lit| given(lit.atom()) || lit.is_positive() && is_inner(lit))
        })
    }

    /// Adds to the definable atoms all that they determine.
    pub(super) fn extend(&self, definable: &mut AtomSet) {
        for members in self.components.members().iter() {
            if self.is_determined(members, |atom| definable.contains(atom)) {
                members.iter().for_each(|&atom| definable.set(atom, true));
            }
        }
    }
}
