//! The work that one search has done, by which its time slices are measured.
//!
//! The run's meter cannot serve for this: other searches add to it, and the slices would then depend on
//! how threads are scheduled.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use elpis_solver::Budget;

use super::Fallible;

/// Clones are the same clock.
#[derive(Clone)]
pub(super) struct Clock(Arc<Hands>);

struct Hands {
    work: AtomicU64,
    /// The work at which solvers pause, and whether one has.
    alarm: AtomicU64,
    has_rung: AtomicBool,
    /// Shared with the clocks of all threads, so that a stop in one reaches the others.
    is_halted: Arc<AtomicBool>,
}

impl Clock {
    pub(super) fn new() -> Self {
        Self::with_halt(Arc::default())
    }

    /// A clock that starts from nothing, and halts with this one.
    pub(super) fn fork(&self) -> Self {
        Self::with_halt(Arc::clone(&self.0.is_halted))
    }

    fn with_halt(is_halted: Arc<AtomicBool>) -> Self {
        Self(Arc::new(Hands {
            work: 0.into(),
            alarm: u64::MAX.into(),
            has_rung: false.into(),
            is_halted,
        }))
    }

    pub(super) fn set_halted(&self, is_halted: bool) {
        self.0.is_halted.store(is_halted, Relaxed);
    }

    pub(super) fn is_halted(&self) -> bool {
        self.0.is_halted.load(Relaxed)
    }

    pub(super) fn now(&self) -> u64 {
        self.0.work.load(Relaxed)
    }

    pub(super) fn advance(&self, work: u64) {
        self.0.work.fetch_add(work, Relaxed);
    }

    /// A solver's budget that also moves this clock and heeds its alarm.
    pub(super) fn watch(&self, budget: Box<dyn Budget>) -> Box<dyn Budget> {
        Box::new(Watch { budget, clock: self.clone() })
    }

    /// Runs a solver's call, which gives `None` if it is paused after this much work.
    pub(super) fn within<T>(
        &self,
        work: u64,
        call: impl FnOnce() -> Fallible<T>,
    ) -> Fallible<Option<T>> {
        self.0.alarm.store(self.now().saturating_add(work), Relaxed);
        let result = call();
        self.0.alarm.store(u64::MAX, Relaxed);
        let has_rung = self.0.has_rung.swap(false, Relaxed);
        if has_rung && result.is_err() { Ok(None) } else { result.map(Some) }
    }
}

struct Watch {
    budget: Box<dyn Budget>,
    clock: Clock,
}

impl Budget for Watch {
    fn poll(&mut self, work: u64, memory: usize) -> ControlFlow<()> {
        let hands = &self.clock.0;
        self.clock.advance(work);
        // A stop of the whole run must not pass for a pause.
        let is_stopped = self.budget.poll(work, memory).is_break() || self.clock.is_halted();
        let is_due = self.clock.now() > hands.alarm.load(Relaxed);
        hands.has_rung.store(is_due && !is_stopped, Relaxed);
        if is_stopped || is_due { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn spare_memory(&self) -> usize {
        self.budget.spare_memory()
    }
}
