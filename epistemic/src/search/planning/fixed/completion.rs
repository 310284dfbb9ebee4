//! A plan as a candidate, without the generator.
//!
//! The network gives every atom its value in one scenario. If that has no fault and violates no
//! constraint, it is an answer set, which is all that the check needs. For a long plan this saves
//! loading the generator, which costs more than the whole search.

use elpis_grounder::ground::Lit;
use elpis_planner::Lanes;

use crate::search::check::Candidate;
use crate::search::planning::compile::{Network, evaluator};
use crate::search::runtime::AtomSet;
use crate::search::split::{Problem, Role};

/// The candidate in which just the `taken` decisions and choices hold, if there is one. All
/// knowledge that is not definable must be one-sided or unread.
pub(super) fn candidate(
    network: &Network,
    taken: &AtomSet,
    problem: &Problem,
) -> Option<Candidate> {
    let Network { circuit, decisions, choices, faults, atoms, .. } = network;
    let leaves = decisions.iter().chain(choices);
    let (leaves, values): (Vec<_>, Vec<_>) =
        leaves.map(|&(atom, leaf)| (leaf.gate(), Lanes::<1>::splat(taken.contains(atom)))).unzip();
    let values = evaluator([&faults[..], atoms].concat(), &leaves, circuit).idle(&values, &[]);
    let (faults, values) = values.split_at(faults.len());
    if faults.contains(&Lanes::ALL) {
        return None;
    }
    let mut candidate: Candidate = values.iter().map(|&value| value == Lanes::ALL).collect();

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
