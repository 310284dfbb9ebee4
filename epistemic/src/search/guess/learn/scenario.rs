//! Learning from a counterexample.
//!
//! Let the answer set `M` violate a claim. A *scenario* is an instance of the region with the
//! choices of `M` frozen: under the failed guess it is `M`, and under any other it is what the
//! same choices lead to. Wherever the instance is valid it is an answer set, so each true `K l`
//! needs `l` in it. That holds in every world view, and the failed guess violates it. This is
//! expansion in QBF solving and sampling in conformant planning, for any program.

use rustc_hash::FxHashMap;

use super::Learner;
use crate::search::check::{Failure, Fault};
use crate::search::circuit::{Instance, Scenario};
use crate::search::guess::generator::Generator;
use crate::search::runtime::{AtomSet, Context, Fallible};
use crate::search::split::{Problem, RegionId};

/// The latest scenario of each region that has had a counterexample.
#[derive(Default)]
pub(super) struct Scenarios {
    latest: FxHashMap<RegionId, Scenario>,
    memory: usize,
}

impl Learner for Scenarios {
    fn learn(
        &mut self,
        failure: &Failure,
        problem: &Problem,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Fallible<()> {
        let Fault::Counterexample { region, answer_set } = &failure.fault else { return Ok(()) };
        context.statistics.scenarios += 1;
        self.add(*region, answer_set, problem, generator, context)
    }

    fn memory(&self) -> usize {
        self.memory
    }
}

impl Scenarios {
    /// Gives the generator the scenario of one of a region's answer sets.
    pub(super) fn add(
        &mut self,
        id: RegionId,
        answer_set: &AtomSet,
        problem: &Problem,
        generator: &mut Generator,
        context: &Context,
    ) -> Fallible<()> {
        let (region, template) = (&problem.regions[id], generator.template(id, problem, context)?);
        let Generator { engine, circuit, .. } = generator;
        let scenario = self.latest.entry(id).or_insert_with(|| {
            let instance = Instance::new(region, &template, circuit);
            let first = Scenario::new(instance, &region.inputs, &template, circuit);
            self.memory += first.memory();
            first
        });
        scenario.adopt(answer_set, &template, circuit);
        let invalid = scenario.instance.invalid(circuit);
        for claim in region.guessed_claims() {
            let unknown = circuit.input(claim.atom.negative());
            circuit
                .require_any(&[unknown, scenario.instance.value(claim.literal), invalid], engine);
        }
        Ok(())
    }
}
