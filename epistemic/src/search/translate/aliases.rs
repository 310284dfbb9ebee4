//! Lets rules read past atoms that are only another name for an atom.
//!
//! If `a :- b.` is the only rule for `a`, the two are equal in every answer set and in every smaller
//! candidate. A planning encoding has such a rule for each unconditional effect, and the grounder
//! adds one for each conditional literal with a single element. Once all bodies read `b`, splitting
//! leaves the rule out, and each later pass has less to do. It stays in the theory for the sake of
//! those who ask about `a`.

use elpis_grounder::ground::Atom;

use crate::search::run::AtomSet;
use crate::search::theory::Theory;

/// Rewrites the bodies, and returns the number of aliases.
pub(crate) fn bypass(theory: &mut Theory) -> u64 {
    let rules = &theory.rules;
    // A subjective atom may not stand in a weight body, nor pass for an objective one under FAEEL.
    let subjective = AtomSet::of(rules.atom_count(), theory.subjective_atoms());
    let mut is_derived = AtomSet::new(rules.atom_count());
    let mut targets: Vec<_> = rules.atoms().collect();
    for rule in rules.iter() {
        let is_plain = !rule.choice && rule.head.len() == 1 && rule.sum.is_none();
        for &head in rule.head {
            targets[head.index()] = match (is_derived.insert(head) && is_plain, rule.body) {
                (true, [lit]) if lit.is_positive() && !subjective.contains(lit.atom()) => {
                    lit.atom()
                }
                _ => head,
            };
        }
    }
    let count = follow_chains(&mut targets);
    theory.rules.rename_bodies(|atom| targets[atom.index()]);
    count
}

/// Points each atom to the end of its chain, and counts those that are no end. A cycle is cut
/// where it is entered.
fn follow_chains(targets: &mut [Atom]) -> u64 {
    let mut chain = Vec::new();
    for first in 0..targets.len() {
        let mut end = Atom::from_index(first);
        while targets[end.index()] != end {
            chain.push(end);
            end = std::mem::replace(&mut targets[end.index()], end);
        }
        chain.drain(..).for_each(|atom| targets[atom.index()] = end);
    }
    targets.iter().enumerate().filter(|(index, target)| target.index() != *index).count() as u64
}
