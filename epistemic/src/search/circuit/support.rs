//! The definition of an unfounded set, as gates.

use elpis_grounder::ground::{Atom, Lit, Rule};

use super::gates::{Circuit, Signal};

/// When `rule` supports a set of true atoms from outside: it has a head in the set, its body holds
/// without the set, and no other head satisfies it. `value` gives a model of the rule, and
/// `removed` says which atoms are in the set.
pub(crate) fn external_support(
    rule: Rule<'_>,
    value: impl Fn(Lit) -> Signal,
    removed: impl Fn(Atom) -> Signal,
    circuit: &mut Circuit,
) -> Signal {
    if rule.head.iter().all(|&head| removed(head) == Signal::FALSE) {
        return Signal::FALSE;
    }
    let mut without = |lit: Lit| {
        let lost = if lit.is_positive() { removed(lit.atom()) } else { Signal::FALSE };
        circuit.and([value(lit), !lost])
    };
    let body: Vec<_> = rule.weighted_body().map(|(lit, weight)| (without(lit), weight)).collect();
    let mut conditions: Vec<_> = if rule.choice {
        vec![circuit.or(rule.head.iter().map(|&head| removed(head)))]
    } else {
        // The interpretation satisfies the rule, so if no head is left, the set has one.
        rule.head.iter().map(|head| !without(head.positive())).collect()
    };
    conditions.push(circuit.sum(rule.bound(), &body));
    circuit.and(conditions)
}
