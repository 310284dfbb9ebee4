//! Learning from a counterexample.
//!
//! Let the answer set `M` violate a claim. A *scenario* is an instance of the region with the
//! choices of `M` frozen: under the failed guess it is `M`, and under any other it is what the
//! same choices lead to. Wherever the instance is valid it is an answer set, so each true `K l`
//! needs `l` in it. That holds in every world view, and the failed guess violates it. This is
//! expansion in QBF solving and sampling in conformant planning, for any program.
//!
//! A scenario of a region with costs is also a case of the objective: the world view costs at least
//! what it does. In robust optimisation, that is column-and-constraint generation.

use std::collections::BTreeMap;

use super::{Learner, Lesson};
use crate::search::check::Fault;
use crate::search::circuit::Scenario;
use crate::search::guess::generator::Generator;
use crate::search::runtime::{AtomSet, Fallible};
use crate::search::split::RegionId;

/// The latest scenario of each region that has had a counterexample.
#[derive(Default)]
pub(crate) struct Scenarios {
    latest: BTreeMap<RegionId, Scenario>,
    memory: usize,
}

impl Learner for Scenarios {
    fn learn(&mut self, fault: &Fault, lesson: &mut Lesson<'_>) -> Fallible<()> {
        let answer_sets = fault.answer_sets();
        lesson.context.statistics.scenarios += answer_sets.len() as u64;
        self.add(answer_sets, lesson)
    }

    fn memory(&self) -> usize {
        self.memory
    }
}

impl Scenarios {
    /// Gives the generator the scenarios of answer sets of different regions.
    pub(super) fn add(
        &mut self,
        answer_sets: &[(RegionId, AtomSet)],
        lesson: &mut Lesson<'_>,
    ) -> Fallible<()> {
        let regions = &lesson.problem.regions;
        for &(id, ref answer_set) in answer_sets {
            let (region, template) = (&regions[id], lesson.template(id)?);
            let Generator { engine, circuit, .. } = lesson.generator;
            let scenario = self.latest.entry(id).or_insert_with(|| {
                let first =
                    Scenario::new(region.instance(circuit), &region.inputs, template, circuit);
                self.memory += first.memory();
                first
            });
            scenario.adopt(answer_set, template, circuit);
            let invalid = scenario.instance.invalid(circuit);
            for claim in region.tested_claims(true) {
                let unknown = circuit.input(claim.atom.negative());
                circuit.require_any(
                    &[unknown, scenario.instance.value(claim.literal), invalid],
                    engine,
                );
            }
        }
        if answer_sets.iter().any(|&(id, _)| !regions[id].objective.is_empty()) {
            self.add_cost_case(lesson);
        }
        Ok(())
    }

    /// The regions are independent, so any scenarios of theirs make an answer set together.
    fn add_cost_case(&self, Lesson { problem, generator, .. }: &mut Lesson<'_>) {
        let (mut valid, mut terms) = (Vec::new(), vec![Vec::new(); problem.costs.levels.len()]);
        for (&id, Scenario { instance, .. }) in &self.latest {
            let objective = &problem.regions[id].objective;
            valid.extend(objective.first().map(|_| !instance.invalid(&mut generator.circuit)));
            for (terms, more) in terms.iter_mut().zip(objective) {
                terms.extend(more.iter().map(|&(lit, weight)| (instance.value(lit), weight)));
            }
        }
        let condition = generator.circuit.and(valid);
        generator.add_cost_case(condition, &terms);
    }
}
