//! Optimisation of a program that grows meanwhile, as the master problem of a refinement loop does.
//!
//! The caller judges each model, and says which costs are the best so far. Constraints only ever
//! come to the program, so the cores and the lemmas of one call hold in the next.

use super::Solver;
use super::objective::Case;
use super::optimize::{Optimizer, Progress, TURN};
use crate::{Interrupted, Lit, Outcome, Query, Weight};

/// What lasts from one call of [`Solver::improve`] to the next.
pub(super) struct Descent {
    assumptions: Vec<Lit>,
    /// The caller's best costs at the last call.
    best: Vec<Weight>,
    /// The rules, clauses and cases that there were then.
    size: u64,
    optimizer: Optimizer,
}

impl Solver {
    /// Makes a model in which `condition` holds cost at least these terms more than the objective's
    /// own. Of all such cases, the worst counts. `terms` has a list for each priority, highest first.
    ///
    /// Only [`improve`](Self::improve) and [`solve_optimal`](Self::solve_optimal) may be used from
    /// then on to optimise.
    ///
    /// # Panics
    ///
    /// If a weight is not positive, or the objective has another number of priorities.
    pub fn add_cost_case(&mut self, condition: Lit, terms: Vec<Vec<(Lit, Weight)>>) {
        assert_eq!(terms.len(), self.objective.levels.len());
        assert!(terms.iter().flatten().all(|term| term.1 > 0));
        self.end_enumeration();
        self.objective.cases.push(Case { condition, terms });
    }

    /// Looks for a model of the assumptions that costs less than `best`, which is known to be optimal
    /// at its first `settled` priorities.
    ///
    /// A model may also cost more, if the search for a lower bound has found it. The caller can answer
    /// any model with constraints that rule it out, and calls again.
    ///
    /// The program may grow between calls. The search goes on from the last call if that had the same
    /// assumptions and no better costs.
    ///
    /// ```
    /// use elpis_solver::Solver;
    ///
    /// let mut solver = Solver::new();
    /// let [a, b] = [(); 2].map(|()| solver.new_input().positive());
    /// solver.minimize(0, &[(a, 2), (b, 3)]).unwrap();
    /// let mut best = vec![5];
    /// while solver.improve(&[], &best, 0)? {
    ///     if solver.value(a) || solver.value(b) {
    ///         best = best.min(solver.costs());
    ///     } else {
    ///         solver.add_clause(&[a, b]);
    ///     }
    /// }
    /// assert_eq!((best, solver.lower_bound(&[])), (vec![2], vec![2]));
    /// # Ok::<(), elpis_solver::Interrupted>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn improve(
        &mut self,
        assumptions: &[Lit],
        best: &[Weight],
        settled: usize,
    ) -> Result<bool, Interrupted> {
        self.descend(assumptions, best, settled, |optimizer, solver| {
            // Other threads join only a search that has outlasted their patience.
            let conflicts = solver.patience().map_or(TURN, |patience| TURN + 8 * patience);
            while !optimizer.is_finished() {
                if optimizer.take_turn(conflicts, solver)? == Progress::Improved {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    /// Costs that no model of the assumptions is below, as far as [`improve`](Self::improve) has come. They may be
    /// compared with others from the highest priority down, but not one by one.
    pub fn lower_bound(&self, assumptions: &[Lit]) -> Vec<Weight> {
        let mut bound: Vec<_> = self.objective.levels.iter().map(|level| level.least()).collect();
        let descent = self.descent.as_deref().filter(|descent| descent.assumptions == assumptions);
        if let Some(Descent { best, optimizer, .. }) = descent {
            let known = best[..optimizer.settled].iter().copied().chain(optimizer.lower_bound());
            bound.iter_mut().zip(known).for_each(|(bound, known)| *bound = known);
            bound = bound.min(best.clone());
        }
        bound
    }

    /// Like [`solve`](Self::solve), among the models that have the costs `optimum`. The first `fixed`
    /// assumptions of the query are those under which no model costs less. There is no core.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn solve_optimal(
        &mut self,
        query: Query<'_>,
        fixed: usize,
        optimum: &[Weight],
    ) -> Result<Outcome, Interrupted> {
        let (fixed, rest) = query.assumptions.split_at(fixed);
        self.descend(fixed, optimum, optimum.len(), |optimizer, solver| {
            optimizer.admit_cases(solver);
            let rest = solver.literals(rest);
            solver.engine.assume(optimizer.assumptions.iter().copied().chain(rest));
            if let Some(clause) = query.required {
                let clause = solver.literals(clause);
                solver.engine.require_any(clause);
            }
            let outcome = solver.search(query.conflict_limit.unwrap_or(u64::MAX))?;
            if outcome == Outcome::Satisfiable {
                solver.keep_model();
            }
            Ok(outcome)
        })
    }

    /// Runs a call on the descent that has come to these costs.
    fn descend<T>(
        &mut self,
        assumptions: &[Lit],
        best: &[Weight],
        settled: usize,
        call: impl FnOnce(&mut Optimizer, &mut Self) -> Result<T, Interrupted>,
    ) -> Result<T, Interrupted> {
        assert_eq!(best.len(), self.objective.levels.len());
        self.end_enumeration();
        self.call(|solver| {
            let resumed = solver.descent.take().filter(|it| it.leads_to(assumptions, best));
            let mut descent = resumed.unwrap_or_else(|| Descent::new(assumptions, solver));
            descent.update(best, settled, solver);
            let result = call(&mut descent.optimizer, solver);
            solver.descent = Some(descent);
            result
        })
    }
}

impl Descent {
    fn new(assumptions: &[Lit], solver: &mut Solver) -> Box<Self> {
        solver.release_guards();
        let strategy = solver.engine.options.opt_strategy;
        let optimizer = Optimizer::new(solver.literals(assumptions), strategy).consulting();
        Box::new(Self { assumptions: assumptions.to_vec(), best: Vec::new(), size: 0, optimizer })
    }

    fn leads_to(&self, assumptions: &[Lit], best: &[Weight]) -> bool {
        let settled = ..self.optimizer.settled;
        self.assumptions == assumptions
            && *best <= *self.best
            && best[settled] == self.best[settled]
    }

    fn update(&mut self, best: &[Weight], settled: usize, solver: &mut Solver) {
        let size = solver.engine.statistics.rules + solver.objective.cases.len() as u64;
        if std::mem::replace(&mut self.size, size) < size {
            self.optimizer.reject();
        }
        best.clone_into(&mut self.best);
        self.optimizer.best = Some(best.to_vec());
        while self.optimizer.settled < settled {
            self.optimizer.settle(solver);
        }
    }
}
