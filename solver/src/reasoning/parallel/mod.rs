//! Searching on several threads.
//!
//! Every question starts on the caller's thread. Once it has proved hard, the solver is copied into
//! *helpers* that search in other ways, exchange short lemmas with it, and last until the question
//! is answered. Threads live only within a call: `race` starts them, and joins them as soon as one
//! has a result. `portfolio` races for one model; `team` and `cubes` serve optima and enumeration.

mod portfolio;
mod race;

pub(crate) use race::Finish;

use crate::Solver;

/// More would only fill the memory with copies.
const MOST_THREADS: usize = 64;
/// Copying a program of this size takes as long as a few of its conflicts.
const CELLS_PER_CONFLICT: u64 = 1 << 14;

/// A copy of a solver, and what a team keeps for it.
pub(crate) struct Helper<S> {
    pub(crate) solver: Solver,
    pub(crate) state: S,
}

impl Solver {
    /// After how many conflicts a question gets helpers, if it ever does.
    /// A propagator cannot be copied, and a model that it has not seen is worthless.
    #[inline]
    pub(crate) fn patience(&self) -> Option<u64> {
        let options = &self.engine.options;
        (options.threads > 1 && !self.has_propagators()).then(|| {
            let copying = self.engine.size() / CELLS_PER_CONFLICT;
            options.parallel_from.saturating_add(copying)
        })
    }

    /// Makes a helper for each further thread, numbered from 1. They share lemmas with this solver
    /// until its engine is disconnected.
    pub(crate) fn recruit<S>(&mut self, mut state: impl FnMut(usize) -> S) -> Vec<Helper<S>> {
        let numbers = 1..self.engine.options.threads.min(MOST_THREADS);
        let helper = |number| Helper {
            solver: self.copy(self.engine.variant(number)),
            state: state(number),
        };
        let mut helpers: Vec<_> = numbers.map(helper).collect();
        self.engine.statistics.helpers += helpers.len() as u64;
        let mut engines: Vec<_> = helpers.iter_mut().map(|it| &mut it.solver.engine).collect();
        self.engine.connect(&mut engines);
        helpers
    }
}
