//! The settings and the counters of one search.

use std::sync::{Arc, Mutex, PoisonError};

use super::clock::Clock;
use super::{Fallible, Precedent, SolverFactory, Statistics};
use crate::limits::{CostBounds, Meter};
use crate::options::{Options, Reasoning, Semantics, Techniques, Thresholds};

pub(crate) struct Context {
    pub(crate) semantics: Semantics,
    pub(crate) reasoning: Reasoning,
    pub(crate) techniques: Techniques,
    pub(crate) thresholds: Thresholds,
    pub(crate) solvers: SolverFactory,
    pub(crate) statistics: Statistics,
    pub(crate) planning: Precedent,
    /// The bounds on the costs of the whole program, which all forks share.
    bounds: Arc<Mutex<Option<CostBounds>>>,
}

impl Context {
    pub(crate) fn new(options: &Options, meter: Meter) -> Self {
        Self {
            semantics: options.semantics,
            reasoning: options.reasoning.for_world_views(),
            bounds: Arc::default(),
            techniques: options.techniques,
            thresholds: options.thresholds,
            solvers: SolverFactory { options: options.solver.clone(), meter, clock: Clock::new() },
            statistics: Statistics::default(),
            planning: Precedent::default(),
        }
    }

    /// The same settings and limits, with counters and a clock that start from nothing.
    pub(crate) fn fork(&self) -> Self {
        let solvers = SolverFactory { clock: self.solvers.clock.fork(), ..self.solvers.clone() };
        Self {
            solvers,
            statistics: Statistics::default(),
            planning: self.planning.clone(),
            bounds: Arc::clone(&self.bounds),
            ..*self
        }
    }

    pub(crate) fn bounds(&self) -> Option<CostBounds> {
        self.bounds.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Changes the bounds, and tells the host.
    pub(crate) fn move_bounds(&self, change: impl FnOnce(&mut Option<CostBounds>)) {
        let mut bounds = self.bounds.lock().unwrap_or_else(PoisonError::into_inner);
        change(&mut bounds);
        self.meter().set_bounds(bounds.clone());
    }

    pub(crate) fn reset_clock(&mut self) {
        self.solvers.clock = self.solvers.clock.fork();
    }

    pub(crate) fn meter(&self) -> &Meter {
        &self.solvers.meter
    }

    /// Counts work that no solver does, and fails if the run has to stop.
    pub(crate) fn spend(&self, work: usize) -> Fallible<()> {
        self.solvers.spend(work as u64)
    }

    /// The work done in this context so far.
    pub(crate) fn now(&self) -> u64 {
        self.solvers.clock.now()
    }
}
