//! The number of models. The listing and the counter take turns with equal work, and the first to
//! finish gives the answer. So a count is never much slower than a list, and it has the lemmas of a
//! list where models are few and hard to find.

use super::enumeration::{Enumeration, Enumerator};
use crate::cdcl::Literal;
use crate::counting::{self, Pace, Problem};
use crate::{Interrupted, Solver, Statistics};
use num_bigint::BigUint;
use std::fmt;

/// The counter's units of work that take as long as a tick.
pub(super) const WORK_PER_TICK: u64 = 2;
/// Beside its ticks, a model costs the listing a tick for each so many variables, as it would cost
/// anyone who read it.
const VARS_PER_TICK: u64 = 4;

/// A count was interrupted, when it had found this many models.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct AtLeast(pub BigUint);

impl fmt::Display for AtLeast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the count was interrupted at {}", self.0)
    }
}

impl std::error::Error for AtLeast {}

impl Solver {
    /// The number of models in an enumeration, as a rule without listing them. If it optimises, that
    /// is the number of the optimal ones. Candidates for consequences make no difference.
    ///
    /// ```
    /// use elpis_solver::{Enumeration, Solver};
    ///
    /// // No two neighbours in a row of 90: a Fibonacci number.
    /// let mut solver = Solver::new();
    /// let row: Vec<_> = (0..90).map(|_| solver.new_input()).collect();
    /// row.windows(2).for_each(|pair| solver.add_clause(&[pair[0].negative(), pair[1].negative()]));
    /// assert_eq!(solver.count(Enumeration::new())?, 7_540_113_804_746_346_429_u64.into());
    /// # Ok::<(), elpis_solver::AtLeast>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the budget runs out. Another call starts afresh.
    pub fn count(&mut self, enumeration: Enumeration<'_>) -> Result<BigUint, AtLeast> {
        self.end_enumeration();
        self.release_guards();
        let enumerator = Box::new(Enumerator::for_counting(enumeration, self));
        let mut tally = Tally { solver: self, enumerator, listed: 0, bound: BigUint::ZERO };
        let count = tally.run();
        let Tally { enumerator, listed, bound, .. } = tally;
        self.enumerator = Some(enumerator);
        self.end_enumeration();
        // A count that is complete is worth more than the budget's last word.
        _ = self.settle_budget();
        count.map_err(|Interrupted| AtLeast(bound.max(listed.into())))
    }

    /// The counter's view of the program under some assumptions, if that is within its reach.
    pub(super) fn problem(&self, assumptions: &[Literal]) -> Option<Problem> {
        let spare = self.meter.budget.as_ref().map_or(usize::MAX, |budget| budget.spare_memory());
        let memory = self.engine.options.count_memory.min(spare / 2);
        if self.engine.size() > counting::largest_size(memory) || self.has_propagators() {
            return None;
        }
        let loops = self.stability.loops()?;
        Some(Problem { engine: self.engine.with_facts(assumptions), loops, memory })
    }
}

/// A count under way.
struct Tally<'a> {
    solver: &'a mut Solver,
    enumerator: Box<Enumerator>,
    listed: u64,
    /// What the counter had reached when it gave up.
    bound: BigUint,
}

impl Tally<'_> {
    fn run(&mut self) -> Result<BigUint, Interrupted> {
        self.solver.load()?;
        self.list_until(|tally| tally.listed > 0)?;
        // Threads will add assumptions of their own.
        let goal = self.solver.engine.assumptions().to_vec();
        let end = self.effort().saturating_add(self.solver.engine.options.count_from);
        self.list_until(|tally| tally.effort() >= end)?;
        let problem = self.enumerator.is_listing().then(|| self.solver.problem(&goal)).flatten();
        if let Some(count) = problem.map_or(Ok(None), |problem| self.race(problem))? {
            return Ok(count);
        }
        self.list_until(|_| false)?;
        Ok(self.listed.into())
    }

    fn effort(&self) -> u64 {
        self.listed + self.solver.engine.statistics.conflicts
    }

    fn list_until(&mut self, is_enough: impl Fn(&Self) -> bool) -> Result<(), Interrupted> {
        while !self.enumerator.is_finished() && !is_enough(self) {
            let found = self.enumerator.advance(self.solver)?;
            self.listed += u64::from(found && self.enumerator.is_past_improving());
            self.solver.engine.ticks +=
                1 + self.solver.engine.trail.var_count() as u64 / VARS_PER_TICK;
        }
        Ok(())
    }

    /// The counter's result, unless it gives up or the listing ends first.
    fn race(&mut self, problem: Problem) -> Result<Option<BigUint>, Interrupted> {
        let projection = self.enumerator.projection().map(|lits| self.solver.literals(lits));
        let (mut due, mut outcome) = (self.solver.engine.ticks, Ok(()));
        let mut report = |work: u64, memory: usize| {
            due += work / WORK_PER_TICK;
            outcome = self.keep_up(due, work / WORK_PER_TICK, memory);
            if self.enumerator.is_finished() { Err(Interrupted) } else { outcome }
        };
        let mut statistics = Statistics::default();
        let count =
            problem.count(projection.as_deref(), &mut statistics, &mut Pace::new(&mut report));
        self.solver.engine.statistics += statistics;
        count.map(Some).or_else(|bound| {
            self.bound = bound;
            outcome.map(|()| None)
        })
    }

    /// Tells the budget of the counter's work and memory, and lists until the ticks are `due`.
    fn keep_up(&mut self, due: u64, work: u64, memory: usize) -> Result<(), Interrupted> {
        self.solver.meter.defer(work, false);
        self.solver.meter.memory_elsewhere += memory;
        let result = self.list_until(|tally| tally.solver.engine.ticks >= due);
        self.solver.meter.memory_elsewhere -= memory;
        result
    }
}
