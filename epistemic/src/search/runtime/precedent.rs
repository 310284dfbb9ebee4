//! What the planner has done for one search, which tells how to start that of the next step.

use std::sync::Arc;
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

#[derive(Clone, Copy)]
pub(crate) enum PlannerUse {
    Needed = 1,
    Refuted = 2,
}

/// Clones share it, so that all parts of a search report to one place.
#[derive(Clone, Default)]
pub(crate) struct Precedent(Arc<AtomicU8>);

impl Precedent {
    pub(crate) fn note(&self, what: PlannerUse) {
        self.0.fetch_or(what as u8, Relaxed);
    }

    pub(crate) fn has(&self, what: PlannerUse) -> bool {
        self.0.load(Relaxed) & what as u8 != 0
    }
}
