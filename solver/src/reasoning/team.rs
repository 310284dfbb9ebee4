//! Optimisation on one thread or several. With several, branch and bound and the core-guided
//! search run side by side instead of in turn, and each better model is told to all.
//!
//! Helpers last for one priority. All have the same guard for its cost bound, and all raise their
//! copy of the bound to the same cost before they assume the guard, so their lemmas hold for all.

use super::optimize::{Optimizer, Progress, TURN};
use super::parallel::Helper;
use crate::cdcl::Literal;
use crate::{Interrupted, OptStrategy, Outcome, Solver};

pub(super) struct Team {
    leader: Optimizer,
    helpers: Vec<Helper<Optimizer>>,
    /// The solver's conflicts when work on this priority began.
    start: u64,
}

impl Team {
    pub(super) fn new(assumptions: Vec<Literal>, solver: &Solver) -> Self {
        let leader = Optimizer::new(assumptions, solver.engine.options.opt_strategy);
        Self { leader, helpers: Vec::new(), start: solver.engine.statistics.conflicts }
    }

    /// Once [`Self::improve`] has failed: assumptions under which exactly the optimal models
    /// remain, if there is any model.
    pub(super) fn optimum(&self) -> Option<&[Literal]> {
        self.leader.best.as_ref().map(|_| &self.leader.assumptions[..])
    }

    /// Finds a better model than the last, or shows that there is none.
    pub(super) fn improve(&mut self, solver: &mut Solver) -> Result<bool, Interrupted> {
        if self.leader.best.is_none() {
            solver.engine.assume(self.leader.assumptions.iter().copied());
            return Ok(
                solver.search(u64::MAX)? == Outcome::Satisfiable && self.leader.offer(solver)
            );
        }
        while !self.leader.is_finished() {
            let (priority, spent) =
                (self.leader.settled, solver.engine.statistics.conflicts - self.start);
            let progress = match solver.patience() {
                Some(patience) if spent >= patience || !self.helpers.is_empty() => {
                    self.race(solver)?
                }
                // A turn that outlasted the patience would get a portfolio of its own.
                patience => self.leader.take_turn(TURN.min(patience.unwrap_or(TURN)), solver)?,
            };
            if self.leader.settled > priority || solver.patience().is_none() {
                self.dismiss(solver);
            }
            if progress == Progress::Improved {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn recruit(&mut self, solver: &mut Solver) {
        let strategies = match solver.engine.options.opt_strategy {
            OptStrategy::Alternate => [OptStrategy::BranchAndBound, OptStrategy::CoreGuided],
            chosen => [chosen; 2],
        };
        self.leader.open_bounds(solver);
        self.helpers = solver.recruit(|number| self.leader.with_strategy(strategies[number % 2]));
        self.leader.strategy = strategies[0];
    }

    fn dismiss(&mut self, solver: &mut Solver) {
        self.helpers.clear();
        self.leader.strategy = solver.engine.options.opt_strategy;
        self.start = solver.engine.statistics.conflicts;
        solver.engine.disconnect();
    }

    /// Runs until a member has a better model or has settled the priority.
    fn race(&mut self, solver: &mut Solver) -> Result<Progress, Interrupted> {
        if self.helpers.is_empty() {
            self.recruit(solver);
        }
        let (priority, before) = (self.leader.settled, self.leader.best.clone());
        let results = solver.race(&mut self.leader, &mut self.helpers, |solver, optimizer| {
            loop {
                match optimizer.take_turn(TURN, solver)? {
                    Progress::None => {}
                    progress => return Ok(Some(progress)),
                }
            }
        })?;
        self.spread_best(solver);
        if results.contains(&Some(Progress::Settled)) && self.leader.settled == priority {
            self.leader.settle(solver);
        }
        Ok(if self.leader.best < before { Progress::Improved } else { Progress::None })
    }

    fn spread_best(&mut self, solver: &mut Solver) {
        let best = self.helpers.iter_mut().min_by(|a, b| a.state.best.cmp(&b.state.best));
        if let Some(finder) = best.filter(|helper| helper.state.best < self.leader.best) {
            self.leader.best.clone_from(&finder.state.best);
            Vec::clone_from(&mut solver.model, &finder.solver.model);
            solver.engine.follow(&solver.model);
        }
        for helper in self.helpers.iter_mut().filter(|helper| helper.state.best > self.leader.best)
        {
            helper.state.best.clone_from(&self.leader.best);
            if helper.state.strategy == OptStrategy::BranchAndBound {
                helper.solver.engine.follow(&solver.model);
            }
        }
    }
}
