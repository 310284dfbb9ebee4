//! The reasons to end a run early: the time limit, the memory limit and signals.
//!
//! The library calls [`poll`] about every millisecond, and then unwinds with an error that says
//! where it was. This module only keeps the reasons. It prints nothing and ends nothing.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};

/// Above the memory limit, the run may take as much again, and this, to stop in good order.
const MEMORY_MARGIN: isize = 8 << 20;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Reason {
    Signal,
    TimeLimit,
    MemoryLimit,
    OutOfMemory,
}

static DEADLINE: OnceLock<Instant> = OnceLock::new();
static SIGNALLED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// The limit in bytes. While it is 0 nothing is counted, so most runs pay one load.
static MEMORY_LIMIT: AtomicIsize = AtomicIsize::new(0);
/// The bytes allocated since the limit was set, less those freed.
static MEMORY_USED: AtomicIsize = AtomicIsize::new(0);
static OVER_MEMORY_LIMIT: AtomicBool = AtomicBool::new(false);
static OUT_OF_MEMORY: AtomicBool = AtomicBool::new(false);

/// Starts the limits. A limit of zero is none.
pub(crate) fn limit(time: Option<Duration>, memory: Option<usize>) {
    if let Some(end) = time.filter(|t| !t.is_zero()).and_then(|t| Instant::now().checked_add(t)) {
        DEADLINE.get_or_init(|| end);
    }
    MEMORY_LIMIT.store(isize::try_from(memory.unwrap_or(0)).unwrap_or(isize::MAX), Relaxed);
}

/// Makes Ctrl-C and SIGTERM reasons to stop, in place of the end of the process.
pub(crate) fn catch_signals() {
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(SIGNALLED.get_or_init(Arc::default)))
            .expect("both signals can be caught");
    }
}

/// Whether the library may go on.
pub(crate) fn poll() -> ControlFlow<()> {
    reason().map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
}

/// Why the run has to stop, if it has to.
pub(crate) fn reason() -> Option<Reason> {
    if OVER_MEMORY_LIMIT.load(Relaxed) {
        Some(Reason::MemoryLimit)
    } else if OUT_OF_MEMORY.load(Relaxed) {
        Some(Reason::OutOfMemory)
    } else if is_signalled() {
        Some(Reason::Signal)
    } else {
        DEADLINE.get().is_some_and(|&end| Instant::now() >= end).then_some(Reason::TimeLimit)
    }
}

pub(crate) fn is_signalled() -> bool {
    SIGNALLED.get().is_some_and(|flag| flag.load(Relaxed))
}

/// Counts a change in the size of the heap. `Break` means that even the margin is used up.
#[inline]
pub(crate) fn count_memory(change: isize) -> ControlFlow<()> {
    match MEMORY_LIMIT.load(Relaxed) {
        0 => ControlFlow::Continue(()),
        limit => count_against(limit, change),
    }
}

#[cold]
fn count_against(limit: isize, change: isize) -> ControlFlow<()> {
    let used = MEMORY_USED.fetch_add(change, Relaxed).saturating_add(change);
    if used > limit {
        OVER_MEMORY_LIMIT.store(true, Relaxed);
        if change > 0 && used - limit > limit.saturating_add(MEMORY_MARGIN) {
            return ControlFlow::Break(());
        }
    }
    ControlFlow::Continue(())
}

/// Notes that memory has run out, and says whether that is news.
pub(crate) fn run_out_of_memory() -> bool {
    !OUT_OF_MEMORY.swap(true, Relaxed)
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Signal => "interrupted",
            Self::TimeLimit => "the time limit was reached",
            Self::MemoryLimit => "the memory limit was reached",
            Self::OutOfMemory => "out of memory",
        })
    }
}
