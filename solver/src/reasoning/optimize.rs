//! Optimisation, one priority after the other.
//!
//! Two searches share the engine and its lemmas. Branch and bound demands a model below the best
//! cost, and `cores` raises a lower bound. Whichever has worked less goes next, and a priority is
//! settled when they meet.
//!
//! Every bound hangs on a guard variable that is assumed, so the solver is unchanged afterwards.

use super::cores::Cores;
use crate::budget::Interrupted;
use crate::cdcl::{ConstraintId, Literal};
use crate::{OptStrategy, Outcome, Solver, Weight};

/// The conflicts in one turn.
pub(super) const TURN: u64 = 1000;

#[derive(Clone)]
pub(super) struct Optimizer {
    /// The caller's assumptions, and a guard for each settled priority that holds it at its optimum.
    pub(super) assumptions: Vec<Literal>,
    pub(super) settled: usize,
    /// The costs of the best model so far.
    pub(super) best: Option<Vec<Weight>>,
    pub(super) strategy: OptStrategy,
    current: Option<Bounds>,
}

/// What a turn has achieved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    None,
    /// The solver's last model is a better one.
    Improved,
    Settled,
}

/// The state of the first priority that is not settled.
#[derive(Clone)]
struct Bounds {
    guard: Literal,
    /// While the guard holds, the cost is below `upper`.
    constraint: ConstraintId,
    upper: Weight,
    cores: Cores,
    /// The ticks of branch and bound, less those of the core-guided search.
    balance: i64,
}

impl Optimizer {
    pub(super) fn new(assumptions: Vec<Literal>, strategy: OptStrategy) -> Self {
        Self { assumptions, settled: 0, best: None, strategy, current: None }
    }

    pub(super) fn with_strategy(&self, strategy: OptStrategy) -> Self {
        Self { strategy, ..self.clone() }
    }

    pub(super) fn is_finished(&self) -> bool {
        self.best.as_ref().is_some_and(|best| self.settled == best.len())
    }

    /// Keeps the model on the trail if it is the best so far, and returns whether it is.
    pub(super) fn offer(&mut self, solver: &mut Solver) -> bool {
        let holds = |lit| solver.engine.trail.is_true(solver.program.atoms.literal(lit));
        let costs = solver.objective.costs(holds);
        let is_better = self.best.as_ref().is_none_or(|best| costs < *best);
        if is_better {
            self.best = Some(costs);
            solver.keep_model();
        }
        is_better
    }

    /// The best cost at the first priority that is not settled.
    fn best_cost(&self) -> Weight {
        self.best.as_ref().expect("a first model comes before any turn")[self.settled]
    }

    pub(super) fn open_bounds(&mut self, solver: &mut Solver) {
        if self.current.is_none() {
            self.current = Some(Bounds::new(self.settled, self.best_cost(), solver));
        }
    }

    pub(super) fn take_turn(
        &mut self,
        conflicts: u64,
        solver: &mut Solver,
    ) -> Result<Progress, Interrupted> {
        self.open_bounds(solver);
        let best = self.best_cost();
        let bounds = self.current.as_mut().expect("they are open");
        if bounds.cores.lower_bound() == best {
            self.settle(solver);
            return Ok(Progress::Settled);
        }
        let descend = match self.strategy {
            OptStrategy::Alternate => bounds.balance < 0,
            OptStrategy::BranchAndBound => true,
            OptStrategy::CoreGuided => false,
        };
        let start = solver.engine.ticks;
        let outcome = if descend {
            bounds.descend(&self.assumptions, best, conflicts, solver)?
        } else {
            bounds.cores.step(&self.assumptions, conflicts, solver)?
        };
        bounds.balance += (solver.engine.ticks - start) as i64 * if descend { 1 } else { -1 };
        Ok(match outcome {
            Outcome::Satisfiable if self.offer(solver) => Progress::Improved,
            Outcome::Unsatisfiable if descend => {
                self.settle(solver);
                Progress::Settled
            }
            _ => Progress::None,
        })
    }

    /// Holds the priority at its best cost, which is known to be optimal.
    pub(super) fn settle(&mut self, solver: &mut Solver) {
        let (guard, optimum) = (solver.new_guard(), self.best_cost());
        let mut bound =
            solver.objective.levels[self.settled].at_most(optimum, &solver.program.atoms);
        solver.engine.add_linear(guard, &mut bound);
        if let Some(bounds) = self.current.take() {
            solver.engine.add_clause([!bounds.guard]);
            bounds.cores.harden(guard, optimum, &mut solver.engine);
        }
        self.assumptions.push(guard);
        self.settled += 1;
    }
}

impl Bounds {
    fn new(level: usize, best: Weight, solver: &mut Solver) -> Self {
        let guard = solver.new_guard();
        let (level, atoms) = (&solver.objective.levels[level], &solver.program.atoms);
        let constraint = solver.engine.add_raisable(guard, level.at_most(best - 1, atoms));
        let (constant, penalties) = level.penalties(atoms);
        let cores = Cores::new(constant, penalties, &solver.engine.trail);
        Self { guard, constraint, upper: best, cores, balance: 0 }
    }

    /// Looks for a model below the `best` cost.
    fn descend(
        &mut self,
        assumptions: &[Literal],
        best: Weight,
        conflicts: u64,
        solver: &mut Solver,
    ) -> Result<Outcome, Interrupted> {
        if best < self.upper {
            solver.engine.raise_bound(self.constraint, self.upper - best);
            self.upper = best;
        }
        solver.engine.assume(assumptions.iter().copied().chain([self.guard]));
        solver.search(conflicts)
    }
}
