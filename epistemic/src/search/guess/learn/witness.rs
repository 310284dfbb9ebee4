//! Witness copies: the generator must show why a subjective atom is false.
//!
//! `:- not &m{ goal }.` asks for one answer set with `goal`. Cores rule out the guesses without
//! one a few at a time, and there can be exponentially many. So once `K l` has failed that way
//! often enough, the generator gets an instance of the region with all choices free. Unless `K l`
//! is true, the instance must be valid and lack `l`.
//!
//! This is sound, since a world view in which `K l` is false has such an answer set, and the free
//! choices can make the instance equal to it. Where there are head cycles the instance need not be
//! minimal, so the check keeps the last word.

use rustc_hash::FxHashMap;

use super::Learner;
use crate::search::check::{Failure, Fault};
use crate::search::circuit::{Instance, Minimality, Template};
use crate::search::guess::generator::Generator;
use crate::search::runtime::{Context, Fallible};
use crate::search::split::{Claim, Problem, Region};
use crate::search::theory::Slot;

/// How often each claim has lacked a witness.
#[derive(Default)]
pub(super) struct Witnesses {
    failures: FxHashMap<Slot, u32>,
}

impl Learner for Witnesses {
    fn learn(
        &mut self,
        failure: &Failure,
        problem: &Problem,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Fallible<()> {
        let Fault::NoWitness { region, claim } = failure.fault else { return Ok(()) };
        let failures = self.failures.entry(claim.slot).or_default();
        *failures += 1;
        if *failures == context.thresholds.failures_before_a_witness {
            context.statistics.witnesses += 1;
            let template = generator.template(region, problem, context)?;
            require(&problem.regions[region], &template, claim, generator);
        }
        Ok(())
    }
}

fn require(region: &Region, template: &Template, claim: Claim, generator: &mut Generator) {
    let Generator { engine, circuit, .. } = generator;
    let mut instance = Instance::new(region, template, circuit);
    for atom in template.rules.atoms() {
        instance.chosen[atom.index()] = circuit.free();
        instance.leaning[atom.index()] = circuit.free();
    }
    instance.evaluate_all(template, Minimality::Ignored, circuit);
    let known = circuit.input(claim.atom.positive());
    let invalid = instance.invalid(circuit);
    circuit.require_any(&[known, !invalid], engine);
    circuit.require_any(&[known, !instance.value(claim.literal)], engine);
}
