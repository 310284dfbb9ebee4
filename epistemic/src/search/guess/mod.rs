//! Guessing: candidates for one problem, and what is learnt when they fail.
//!
//! Candidates are answer sets of the [`generator`]. The ways to [`learn`] add constraints to it,
//! and the ways to [`propose`] lead it to an answer set. A failed candidate is always blocked,
//! so the search ends whatever else they do.

mod generator;
mod learn;
mod propose;

use super::check::{Candidate, Failure};
use super::runtime::{Context, Fallible, Query};
use super::split::Problem;
pub(super) use generator::Generator;
use learn::Learner;
use propose::Sources;

pub(super) struct Guesser {
    pub(super) generator: Generator,
    learners: Vec<Box<dyn Learner>>,
    sources: Sources,
}

impl Guesser {
    pub(super) fn new(problem: &Problem, context: &mut Context) -> Self {
        Self {
            generator: Generator::new(problem, context),
            learners: learn::all(context.techniques),
            sources: Sources::new(problem, context),
        }
    }

    /// A candidate that meets the query, and the work it took. `None` proves that no world view
    /// does.
    pub(super) fn guess(
        &mut self,
        query: Query<'_>,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<Option<(Candidate, u64)>> {
        let start = context.now();
        let found = self.sources.propose(query, problem, &mut self.generator, context)?;
        context.statistics.candidates += u64::from(found.is_some());

        Ok(found.map(|candidate| (candidate, context.now() - start)))
    }

    pub(super) fn learn(
        &mut self,
        failures: &[Failure],
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<()> {
        self.generator.load(problem, context);
        for failure in failures {
            failure.nogood.iter().for_each(|nogood| self.generator.block(nogood));
            self.sources.learn(failure, problem, &mut self.generator, context)?;
            for learner in &mut self.learners {
                learner.learn(failure, problem, &mut self.generator, context)?;
            }
        }
        Ok(())
    }

    /// The bytes held outside the solver, which reports its own.
    pub(super) fn memory(&self) -> usize {
        let learners: usize = self.learners.iter().map(|learner| learner.memory()).sum();
        self.generator.memory() + learners
    }
}
