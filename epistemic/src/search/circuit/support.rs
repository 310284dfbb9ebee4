//! The definition of an unfounded set, as gates.

use elpis_grounder::ground::{Atom, Lit, Rule};

use super::gates::{Circuit, Signal};

/// When `rule` supports a set of true atoms from outside: it has a head in the set, its body holds
/// without the set, and no other head satisfies it. `value` gives the interpretation, and
/// `removed` says which atoms are in the set.
pub(crate) fn external_support(
    rule: Rule<'_>,
    value: impl Fn(Lit) -> Signal,
    removed: impl Fn(Atom) -> Signal,
    circuit: &mut Circuit,
) -> Signal {
    let reaches = circuit.or(rule.head.iter().map(|&head| removed(head)));
    if reaches == Signal::FALSE {
        return reaches;
    }
    let mut without = |lit: Lit| {
        let lost = if lit.is_positive() { removed(lit.atom()) } else { Signal::FALSE };
        circuit.and([value(lit), !lost])
    };
    let body: Vec<_> = rule.weighted_body().map(|(lit, weight)| (without(lit), weight)).collect();
    let rivals = rule.head.iter().filter(|_| !rule.choice && rule.head.len() > 1);
    let mut conditions: Vec<_> = rivals.map(|head| !without(head.positive())).collect();
    conditions.extend([reaches, circuit.sum(rule.bound(), &body)]);
    circuit.and(conditions)
}
