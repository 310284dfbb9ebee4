//! Optimisation, one priority after the other.
//!
//! Two searches share the engine and its lemmas. Branch and bound demands a model below the best
//! cost, and `cores` raises a lower bound. Whichever has worked less goes next, and a priority is
//! settled when they meet. The cores also rewrite the objective into a sum that starts at the lower
//! bound, on which a bound propagates much sooner (core-boosted linear search).
//!
//! Every bound hangs on a guard variable that is assumed, so the solver is unchanged afterwards.

use super::cores::Cores;
use super::objective::Sum;
use crate::budget::Interrupted;
use crate::cdcl::{ConstraintId, Linear, Literal};
use crate::{OptStrategy, Outcome, Solver, Weight};

/// The conflicts in one turn.
pub(super) const TURN: u64 = 1000;

/// Once there is no further core, the search for one counts as this many times its work.
const IDLE_FACTOR: i64 = 32;

#[derive(Clone)]
pub(super) struct Optimizer {
    /// The caller's assumptions, and a guard for each settled priority that holds it at its optimum.
    pub(super) assumptions: Vec<Literal>,
    pub(super) settled: usize,
    /// The costs of the best model so far.
    pub(super) best: Option<Vec<Weight>>,
    pub(super) strategy: OptStrategy,
    current: Option<Bounds>,
    /// For each case of the objective: whether it applies and costs all that the settled priorities
    /// allow. Only then can it be the worst at the next.
    cases: Vec<Literal>,
    consults: bool,
}

/// What a turn has achieved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    None,
    /// The solver's last model is a better one, or one to consult about.
    Improved,
    Settled,
}

/// The state of the first priority that is not settled.
#[derive(Clone)]
struct Bounds {
    guard: Literal,
    /// The objective's own terms, and perhaps a reformulation of them.
    sums: Vec<Sum>,
    /// While the guard holds, each sum is below `upper`, also with the terms of a case.
    constraints: Vec<ConstraintId>,
    /// How many cases have their constraints.
    cases: usize,
    upper: Weight,
    cores: Cores,
    /// The ticks of branch and bound, less those of the core-guided search.
    balance: i64,
}

impl Optimizer {
    pub(super) fn new(assumptions: Vec<Literal>, strategy: OptStrategy) -> Self {
        Self {
            assumptions,
            settled: 0,
            best: None,
            strategy,
            current: None,
            cases: Vec::new(),
            consults: false,
        }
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

    /// No model costs less than this at the first priority that is not settled.
    pub(super) fn lower_bound(&self) -> Option<Weight> {
        self.current.as_ref().map(|bounds| bounds.cores.lower_bound())
    }

    /// Makes the search for cores pay all that it need not avoid, and show its models even if they
    /// are no better. One who knows more constraints can then reply with those that make a core.
    pub(super) fn consulting(self) -> Self {
        Self { consults: true, ..self }
    }

    /// Forgets the last model, which has been ruled out since.
    pub(super) fn reject(&mut self) {
        self.current.iter_mut().for_each(|bounds| bounds.cores.had_model = false);
    }

    pub(super) fn open_bounds(&mut self, solver: &mut Solver) {
        if self.current.is_none() {
            self.current = Some(Bounds::new(self.settled, self.best_cost(), solver));
        }
    }

    /// Holds the cases that are new to the optima of the settled priorities.
    pub(super) fn admit_cases(&mut self, solver: &mut Solver) {
        for case in self.cases.len()..solver.objective.cases.len() {
            self.cases.push(solver.program.atoms.literal(solver.objective.cases[case].condition));
            (0..self.settled).for_each(|level| self.hold_case(case, level, solver));
        }
    }

    fn hold_case(&mut self, case: usize, level: usize, solver: &mut Solver) {
        let guard = self.assumptions[self.assumptions.len() - self.settled + level];
        let optimum = self.best.as_ref().expect("a settled priority has a cost")[level];
        let Solver { objective, program, engine, .. } = solver;
        let (terms, applies) = (&objective.cases[case].terms[level], self.cases[case]);
        let sum = objective.levels[level].sum(&program.atoms).plus(terms, applies, &program.atoms);
        engine.add_linear(guard, &mut sum.clone().at_most(optimum));
        if level + 1 < objective.levels.len() {
            let [is_below, is_tight] = [(); 2].map(|()| engine.new_var(false));
            engine.define_linear(is_below, sum.at_most(optimum - 1));
            let both = Linear { terms: vec![(applies, 1), (!is_below, 1)], bound: 2 };
            engine.define_linear(is_tight, both);
            self.cases[case] = is_tight;
        }
    }

    pub(super) fn take_turn(
        &mut self,
        conflicts: u64,
        solver: &mut Solver,
    ) -> Result<Progress, Interrupted> {
        self.open_bounds(solver);
        self.admit_cases(solver);
        let best = self.best_cost();
        let bounds = self.current.as_mut().expect("they are open");
        if bounds.cores.lower_bound() >= best {
            self.settle(solver);
            return Ok(Progress::Settled);
        }
        let descend = match self.strategy {
            OptStrategy::BranchAndBound => true,
            // Cores know nothing of the cases, so they alone would never reach the optimum.
            OptStrategy::CoreGuided if self.cases.is_empty() => false,
            OptStrategy::CoreGuided | OptStrategy::Alternate => bounds.balance < 0,
        };
        let start = solver.engine.ticks;
        let outcome = if descend {
            bounds.tighten(self.settled, best, &self.cases, solver);
            solver.engine.assume(self.assumptions.iter().copied().chain([bounds.guard]));
            solver.search(conflicts)
        } else {
            bounds.cores.step(&self.assumptions, conflicts, self.consults, solver)
        };
        let is_idle = !self.cases.is_empty() && bounds.cores.is_exhausted();
        let spent = (solver.engine.ticks - start).max(1) as i64;
        bounds.balance += spent
            * if descend {
                1
            } else if is_idle {
                -IDLE_FACTOR
            } else {
                -1
            };
        // A turn that is interrupted counts too, or short calls could starve the other search.
        Ok(match outcome? {
            Outcome::Satisfiable if self.offer(solver) => Progress::Improved,
            Outcome::Satisfiable if self.consults && !is_idle => {
                solver.keep_model();
                Progress::Improved
            }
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
        let sum = solver.objective.levels[self.settled].sum(&solver.program.atoms);
        solver.engine.add_linear(guard, &mut sum.at_most(optimum));
        if let Some(bounds) = self.current.take() {
            solver.engine.add_clause([!bounds.guard]);
            bounds.cores.harden(guard, optimum, &mut solver.engine);
        }
        self.assumptions.push(guard);
        self.settled += 1;
        (0..self.cases.len()).for_each(|case| self.hold_case(case, self.settled - 1, solver));
    }
}

impl Bounds {
    fn new(level: usize, best: Weight, solver: &mut Solver) -> Self {
        let guard = solver.new_guard();
        let sum = solver.objective.levels[level].sum(&solver.program.atoms);
        let constraints = vec![solver.engine.add_raisable(guard, sum.clone().at_most(best - 1))];
        let cores = Cores::new(sum.clone(), &solver.engine.trail);
        Self { guard, sums: vec![sum], constraints, cases: 0, upper: best, cores, balance: 0 }
    }

    /// Makes the guard demand a model below the `best` cost.
    fn tighten(&mut self, level: usize, best: Weight, cases: &[Literal], solver: &mut Solver) {
        let Solver { objective, program, engine, .. } = solver;
        if best < self.upper {
            self.constraints.iter().for_each(|&id| engine.raise_bound(id, self.upper - best));
            self.upper = best;
        }
        let mut require = |sum: Sum| {
            self.constraints.push(engine.add_raisable(self.guard, sum.at_most(best - 1)));
        };
        let in_case = |sum: &Sum, case: usize| {
            sum.plus(&objective.cases[case].terms[level], cases[case], &program.atoms)
        };
        // Earlier constraints stay, so a reformulation must close a third of the gap to be worth its own.
        let reached = self.sums[self.sums.len() - 1].constant;
        if let Some(sum) = self.cores.take_reformulation(reached + 1 + (best - reached) / 3) {
            (0..self.cases).for_each(|case| require(in_case(&sum, case)));
            require(sum.clone());
            self.sums.truncate(1);
            self.sums.push(sum);
        }
        for case in std::mem::replace(&mut self.cases, cases.len())..cases.len() {
            self.sums.iter().for_each(|sum| require(in_case(sum, case)));
        }
    }
}
