//! The search for a candidate close to the one that has just failed.
//!
//! That one met all but the latest lesson. Conflicts soon lead a solver away from it, to solve all
//! earlier scenarios anew. So in every other time slice the guess is assumed as it was, and each core
//! frees one more of its atoms. As in large neighbourhood search, each repair starts at another place,
//! and frees atoms that stand together in the program.

use elpis_grounder::ground::Lit;
use elpis_planner::Scheduler;

use crate::search::guess::Goal;
use crate::search::guess::generator::Generator;
use crate::search::runtime::{Context, Fallible, Query};
use crate::search::split::Problem;

/// The entry of the scheduler that searches afresh.
const AFRESH: usize = 0;

/// Its first time slice, by rule of the problem.
const WORK_PER_RULE: u64 = 64;

pub(super) struct Repair {
    /// What is still assumed of the failed guess. The last is freed first.
    kept: Vec<Lit>,
    scheduler: Scheduler,
}

impl Repair {
    /// The repair of a guess, which is the generator's `number`th.
    pub(super) fn new(mut guess: Vec<Lit>, number: u64, problem: &Problem) -> Self {
        // Multiples of the golden ratio spread evenly.
        let place = (number as f64 * 0.618_034).fract() * guess.len() as f64;
        guess.rotate_left(place as usize);
        let first_slice = WORK_PER_RULE * problem.theory.rules.len() as u64;
        Self { kept: guess, scheduler: Scheduler::new(first_slice, [2, 1]) }
    }

    /// As [`Generator::solve`], for a goal without a bound.
    pub(super) fn solve(
        &mut self,
        goal: Goal<'_>,
        work: u64,
        generator: &mut Generator,
        problem: &Problem,
        context: &Context,
    ) -> Fallible<Option<bool>> {
        let deadline = context.now().saturating_add(work);
        loop {
            let (entry, slice) = self.scheduler.next_slice().expect("one entry never retires");
            let (start, work) = (context.now(), slice.min(deadline.saturating_sub(context.now())));
            let found = if entry == AFRESH {
                generator.solve(goal, &[], work, problem)?
            } else {
                self.free_one(goal.query, work, generator)?
            };
            self.scheduler.charge(entry, context.now() - start + 1);
            if found.is_some() || context.now() >= deadline {
                return Ok(found);
            }
        }
    }

    fn free_one(
        &mut self,
        query: Query<'_>,
        work: u64,
        generator: &mut Generator,
    ) -> Fallible<Option<bool>> {
        let all = [query.all, &self.kept].concat();
        let found = generator.engine.solve_within(Query { all: &all, ..query }, work)?;
        if found != Some(false) {
            return Ok(found);
        }
        let last = generator.engine.core().last();
        let Some(place) = self.kept.iter().rposition(|&lit| Some(lit) == last) else {
            return Ok(found);
        };
        self.kept.remove(place);
        Ok(None)
    }
}
