//! One-sided atoms: knowledge that the program only ever requires.
//!
//! Let `k` occur only as `not k` in constraints whose other literals are uniform, as in
//! `:- occurs(A,T), not &k{executable(A,T)}.` Such a constraint keeps all answer sets or none, and
//! making `k` true can only satisfy it. So if a guess with `k` false has answer sets, it has the
//! same ones with `k` at its exact value. A false `k` therefore needs no witness, and two guesses
//! that differ only in `k` stand for one world view.

use elpis_grounder::ground::{Lit, Rule, Rules};

use crate::search::engine::Engine;

/// By atom: whether it occurs only negated, in constraints over uniform atoms.
pub(super) fn only_required(rules: &Rules, uniform: &[bool]) -> Vec<bool> {
    let mut only_required = vec![true; rules.atom_count()];
    for rule in rules.iter() {
        let is_plain_constraint = rule.is_constraint() && rule.sum.is_none();
        let requires =
            is_plain_constraint && rule.body.iter().all(|lit| uniform[lit.atom().index()]);
        for lit in rule.body.iter().filter(|lit| lit.is_positive() || !requires) {
            only_required[lit.atom().index()] = false;
        }
    }
    only_required
}

/// Lets the generator make a one-sided atom true only where a constraint may need it.
pub(super) fn allow_where_needed(rules: &Rules, one_sided: &[bool], generator: &mut Engine) {
    let is_one_sided = |lit: &&Lit| one_sided[lit.atom().index()];
    for rule in rules.iter().filter(|rule| rule.body.iter().any(|lit| is_one_sided(&lit))) {
        let (required, condition): (Vec<Lit>, Vec<Lit>) = rule.body.iter().partition(is_one_sided);
        let head: Vec<_> = required.iter().map(|lit| lit.atom()).collect();
        generator.add_rule(Rule::choice(&head, &condition));
    }
}
