//! One search, by whichever of several differently configured copies is first.

use crate::{Interrupted, Outcome, Solver, Statistics};

impl Solver {
    /// Searches for the engine's goal, and calls for help if that takes long. The winner's state
    /// becomes this solver's, so its model is on the trail and its core in the goal.
    #[inline]
    pub(crate) fn search(&mut self, conflict_limit: u64) -> Result<Outcome, Interrupted> {
        match self.patience().filter(|&patience| patience < conflict_limit) {
            Some(patience) => self.search_together(patience, conflict_limit),
            None => self.search_alone(conflict_limit),
        }
    }

    fn search_together(
        &mut self,
        patience: u64,
        conflict_limit: u64,
    ) -> Result<Outcome, Interrupted> {
        let Statistics { calls, models, conflicts, .. } = self.engine.statistics;
        if patience > 0 {
            match self.search_alone(patience)? {
                Outcome::Undecided => {}
                outcome => return Ok(outcome),
            }
        }
        self.apply_steering();
        let mut left = conflict_limit.saturating_sub(self.engine.statistics.conflicts - conflicts);
        // Only this solver's conflicts count towards the limit.
        let mut helpers = self.recruit(|_| u64::MAX);
        // It then searches just as it would alone, so that threads never make a short search
        // longer. A long one is likelier to be a refutation, which needs the lemmas of all.
        self.engine.stop_listening(self.engine.options.import_from);
        let outcomes = self.race(&mut left, &mut helpers, |solver, &mut conflict_limit| {
            solver.search_alone(conflict_limit).map(Some)
        });
        let outcome = outcomes.map(|outcomes| {
            let mut finished =
                outcomes.into_iter().enumerate().filter_map(|(at, it)| Some((at, it?)));
            let (winner, outcome) = finished.next_back().expect("a search never drops out");
            if let Some(helper) = winner.checked_sub(1) {
                self.adopt(&mut helpers[helper].solver);
            }
            outcome
        });
        self.engine.disconnect();
        self.engine.statistics.calls = calls + 1;
        self.engine.statistics.models = models + u64::from(outcome == Ok(Outcome::Satisfiable));
        outcome
    }
}
