//! Witness copies: the generator must show why a subjective atom is false.
//!
//! `:- not &m{ goal }.` asks for one answer set with `goal`. Cores rule out the guesses without
//! one a few at a time, and there can be exponentially many. So once `K l` has failed that way
//! often enough, the generator gets a replica of the module with all choices free. Unless `K l`
//! is true, the replica must be valid and lack `l`.
//!
//! This is sound, since a world view in which `K l` is false has such an answer set, and the free
//! choices can make the replica equal to it. Where there are head cycles the replica need not be
//! minimal, so the tester keeps the last word.

use rustc_hash::FxHashMap;

use super::blueprint::Blueprint;
use super::replica::{Minimality, Replica};
use crate::search::guess::{Claim, Generator, Module};

/// A replica costs as much as the module, while a few cores often settle the matter.
const FAILURES_BEFORE_A_WITNESS: u32 = 3;

/// How often each claim of a module has lacked a witness.
#[derive(Default)]
pub(super) struct Witnesses {
    failures: FxHashMap<usize, u32>,
}

impl Witnesses {
    /// Counts a failure of the claim at `position`, and says whether it is time for a replica.
    pub(super) fn is_due(&mut self, position: usize) -> bool {
        let failures = self.failures.entry(position).or_default();
        *failures += 1;
        *failures == FAILURES_BEFORE_A_WITNESS
    }
}

pub(super) fn require(
    module: &Module,
    blueprint: &Blueprint,
    claim: Claim,
    generator: &mut Generator,
) {
    let Generator { engine, circuit, .. } = generator;
    let mut replica = Replica::new(module, blueprint, circuit);
    for atom in blueprint.rules.atoms() {
        replica.chosen[atom.index()] = circuit.free();
        replica.leaning[atom.index()] = circuit.free();
    }
    for component in blueprint.components() {
        replica.evaluate(blueprint, component, Minimality::Ignored, circuit);
    }
    let known = circuit.input(claim.atom.positive());
    let invalid = replica.invalid(circuit);
    circuit.require_any(&[known, !invalid], engine);
    circuit.require_any(&[known, !replica.value(claim.literal)], engine);
}
