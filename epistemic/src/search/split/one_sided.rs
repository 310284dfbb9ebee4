//! One-sided atoms: knowledge that the program only ever requires, or only ever forbids.
//!
//! Let `k` occur only as `not k` in constraints whose other literals are definable, as in
//! `:- occurs(A,T), not &k{executable(A,T)}.` Such a constraint keeps all answer sets or none, and
//! making `k` true can only satisfy it. So if a guess with `k` false has answer sets, it has the
//! same ones with `k` at its exact value. A false `k` therefore needs no witness, and two guesses
//! that differ only in `k` stand for one world view.
//!
//! In the same way, a `k` that occurs only without `not` needs no test while it is true.

use elpis_grounder::ground::Rules;

use crate::search::runtime::{AtomSet, LitSet};

/// The literals that a guess may gain by: all but those that can only violate a constraint over
/// definable atoms.
pub(super) fn helpful(rules: &Rules, definable: &AtomSet) -> LitSet {
    let mut helpful = LitSet::new(2 * rules.atom_count());
    for rule in rules.iter() {
        let is_plain_constraint = rule.is_constraint() && rule.sum.is_none();
        let only_rejects =
            is_plain_constraint && rule.body.iter().all(|lit| definable.contains(lit.atom()));
        for &lit in rule.body {
            helpful.set(!lit, true);
            if !only_rejects {
                helpful.set(lit, true);
            }
        }
    }
    helpful
}
