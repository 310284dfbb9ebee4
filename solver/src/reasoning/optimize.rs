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
const TURN: u64 = 1000;

pub(super) struct Optimizer {
    /// The caller's assumptions, and a guard for each settled priority that holds it at its optimum.
    assumptions: Vec<Literal>,
    settled: usize,
    /// The costs of the best model so far.
    best: Option<Vec<Weight>>,
    current: Option<Bounds>,
}

/// The state of the first priority that is not settled.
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
    pub(super) fn new(assumptions: Vec<Literal>) -> Self {
        Self { assumptions, settled: 0, best: None, current: None }
    }

    /// Once [`Self::improve`] has failed: assumptions under which exactly the optimal models
    /// remain, if there is any model.
    pub(super) fn optimum(&self) -> Option<&[Literal]> {
        self.best.as_ref().map(|_| &self.assumptions[..])
    }

    /// Finds a better model than the last, or shows that there is none.
    pub(super) fn improve(&mut self, solver: &mut Solver) -> Result<bool, Interrupted> {
        loop {
            let outcome = match &self.best {
                None => {
                    solver.engine.assume(self.assumptions.iter().copied());
                    match solver.search(u64::MAX)? {
                        Outcome::Satisfiable => Outcome::Satisfiable,
                        _ => return Ok(false),
                    }
                }
                Some(best) if self.settled == best.len() => return Ok(false),
                Some(best) => self.take_turn(best[self.settled], solver)?,
            };
            if outcome == Outcome::Satisfiable {
                let holds = |lit| solver.engine.trail.is_true(solver.program.atoms.literal(lit));
                let costs = solver.objective.costs(holds);
                if self.best.as_ref().is_none_or(|best| costs < *best) {
                    self.best = Some(costs);
                    solver.keep_model();
                    return Ok(true);
                }
            }
        }
    }

    fn take_turn(&mut self, best: Weight, solver: &mut Solver) -> Result<Outcome, Interrupted> {
        let bounds = self.current.get_or_insert_with(|| Bounds::new(self.settled, best, solver));
        if bounds.cores.lower_bound() == best {
            self.settle(best, solver);
            return Ok(Outcome::Unsatisfiable);
        }
        let descend = match solver.engine.options.opt_strategy {
            OptStrategy::Alternate => bounds.balance < 0,
            OptStrategy::BranchAndBound => true,
            OptStrategy::CoreGuided => false,
        };
        let start = solver.engine.ticks;
        if !descend {
            let outcome = bounds.cores.step(&self.assumptions, TURN, solver);
            bounds.balance -= (solver.engine.ticks - start) as i64;
            return outcome;
        }
        if best < bounds.upper {
            solver.engine.raise_bound(bounds.constraint, bounds.upper - best);
            bounds.upper = best;
        }
        solver.engine.assume(self.assumptions.iter().copied().chain([bounds.guard]));
        let outcome = solver.search(TURN)?;
        bounds.balance += (solver.engine.ticks - start) as i64;
        if outcome == Outcome::Unsatisfiable {
            self.settle(best, solver);
        }
        Ok(outcome)
    }

    fn settle(&mut self, optimum: Weight, solver: &mut Solver) {
        let guard = solver.new_guard();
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
}
