//! The settings and the counters of one search.

use super::clock::Clock;
use super::{Statistics, Step, Workshop};
use crate::limits::Meter;
use crate::options::{Options, Schedule, Semantics, Techniques};

pub(crate) struct Context {
    pub(crate) semantics: Semantics,
    pub(crate) techniques: Techniques,
    pub(crate) schedule: Schedule,
    pub(crate) workshop: Workshop,
    pub(crate) statistics: Statistics,
}

impl Context {
    pub(crate) fn new(options: &Options, meter: Meter) -> Self {
        Self {
            semantics: options.semantics,
            techniques: options.techniques,
            schedule: options.schedule,
            workshop: Workshop { options: options.solver.clone(), meter, clock: Clock::new() },
            statistics: Statistics::default(),
        }
    }

    /// The same settings and limits, with counters and a clock that start from nothing.
    pub(crate) fn fork(&self) -> Self {
        let workshop = Workshop { clock: self.workshop.clock.fork(), ..self.workshop.clone() };
        Self { workshop, statistics: Statistics::default(), ..*self }
    }

    pub(crate) fn reset_clock(&mut self) {
        self.workshop.clock = self.workshop.clock.fork();
    }

    pub(crate) fn meter(&self) -> &Meter {
        &self.workshop.meter
    }

    /// Counts work that no solver does, and fails if the run has to stop.
    pub(crate) fn spend(&self, work: usize) -> Step<()> {
        self.workshop.spend(work as u64)
    }

    /// The work done in this context so far.
    pub(crate) fn now(&self) -> u64 {
        self.workshop.clock.now()
    }
}
