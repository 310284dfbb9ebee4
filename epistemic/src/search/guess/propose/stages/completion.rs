//! A plan as a candidate, without the generator.
//!
//! The network gives every atom its value in one scenario. If that has no fault and violates no
//! constraint, it is an answer set, which is all that the check needs. For a long plan this saves
//! loading the generator, which costs more than the whole search.

use elpis_grounder::ground::{Lit, Weight};

use super::network::Network;
use crate::search::check::Candidate;
use crate::search::circuit::{Gate, GateId, Signal};
use crate::search::runtime::{AtomSet, Bits};
use crate::search::split::{Problem, Role};

/// The candidate in which just the `taken` decisions and choices hold, if there is one. All
/// knowledge that is not definable must be one-sided or unread.
pub(super) fn candidate(
    network: &Network,
    taken: &AtomSet,
    problem: &Problem,
) -> Option<Candidate> {
    let Network { circuit, decisions, choices, faults, atoms, .. } = network;
    let leaves = decisions.iter().chain(choices).filter(|(atom, _)| taken.contains(*atom));
    let mut values = Bits::of(circuit.ids().len(), leaves.map(|(_, leaf)| leaf.gate()));
    let holds = |values: &Bits<GateId>, s: Signal| values.contains(s.gate()) == s.is_positive();
    for id in circuit.ids() {
        let value = match circuit.gate(id) {
            Gate::Input(_) | Gate::Free => continue,
            Gate::Sum(bound, terms) => {
                let reached = terms.iter().filter(|term| holds(&values, term.0));
                reached.map(|term| term.1).sum::<Weight>() >= *bound
            }
            gate => gate.inputs().all(|input| holds(&values, input)),
        };
        values.set(id, value);
    }
    if faults.iter().any(|&fault| holds(&values, fault)) {
        return None;
    }
    let mut candidate: Candidate = atoms.iter().map(|&signal| holds(&values, signal)).collect();

    // Knowledge is claimed only where a constraint needs it, and this scenario bears it out.
    let mut claimable = AtomSet::new(atoms.len());
    let own = problem.theory.subjective.iter().zip(&problem.roles);
    for (k, _) in own.filter(|(_, role)| **role != Role::Replaced) {
        claimable.set(k.atom, candidate.remove(k.atom));
    }
    for rule in problem.theory.rules.iter().filter(|rule| rule.is_constraint()) {
        if candidate.satisfies_body(rule) {
            let is_remedy = |lit: &&Lit| !lit.is_positive() && claimable.contains(lit.atom());
            candidate.set(rule.body.iter().find(is_remedy)?.atom(), true);
        }
    }
    Some(candidate)
}
