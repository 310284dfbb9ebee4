//! One-sided atoms: knowledge that the program only ever requires.
//!
//! Let `k` occur only as `not k` in constraints whose other literals are definable, as in
//! `:- occurs(A,T), not &k{executable(A,T)}.` Such a constraint keeps all answer sets or none, and
//! making `k` true can only satisfy it. So if a guess with `k` false has answer sets, it has the
//! same ones with `k` at its exact value. A false `k` therefore needs no witness, and two guesses
//! that differ only in `k` stand for one world view.

use elpis_grounder::ground::Rules;

use crate::search::runtime::AtomSet;

/// The atoms that occur only negated, in constraints over definable atoms.
pub(crate) fn only_required(rules: &Rules, definable: &AtomSet) -> AtomSet {
    let mut only_required: AtomSet = rules.atoms().map(|_| true).collect();
    for rule in rules.iter() {
        let is_plain_constraint = rule.is_constraint() && rule.sum.is_none();
        let requires =
            is_plain_constraint && rule.body.iter().all(|lit| definable.contains(lit.atom()));
        for lit in rule.body.iter().filter(|lit| lit.is_positive() || !requires) {
            only_required.set(lit.atom(), false);
        }
    }
    only_required
}
