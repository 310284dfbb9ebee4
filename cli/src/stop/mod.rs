//! Ending a run early: the time limit, the memory limit and signals.
//!
//! The library calls [`poll`] about every millisecond, and then unwinds with an error that says
//! where it was. Where it cannot, as in a blocked read, a watchdog thread finishes the report and
//! ends the process in its stead.

mod memory;

use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::output::report;

/// How often the watchdog looks for a reason to stop.
const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// How long the main thread has to stop by itself.
const GRACE: Duration = Duration::from_millis(200);

const WATCHDOG_STACK: usize = 128 << 10;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Reason {
    Signal,
    TimeLimit,
    MemoryLimit,
    OutOfMemory,
}

struct Watch {
    deadline: Option<Instant>,
    signalled: Arc<AtomicBool>,
}

static WATCH: OnceLock<Watch> = OnceLock::new();

/// Starts to watch for signals and for the limits. A limit of zero is none.
pub(crate) fn watch(time_limit: Option<Duration>, memory_limit: Option<usize>) {
    let deadline = time_limit.filter(|t| !t.is_zero()).and_then(|t| Instant::now().checked_add(t));
    let watch = WATCH.get_or_init(|| Watch { deadline, signalled: Arc::default() });
    if let Some(bytes) = memory_limit.filter(|&bytes| bytes > 0) {
        memory::limit(bytes);
    }
    // Without the watchdog, a handler would leave a blocked read deaf to Ctrl-C.
    if spawn(watchdog) {
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&watch.signalled))
                .expect("both signals can be caught");
        }
    }
}

/// Whether the library may go on.
pub(crate) fn poll() -> ControlFlow<()> {
    reason().map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
}

/// Why the run has to stop, if it has to.
pub(crate) fn reason() -> Option<Reason> {
    let watch = WATCH.get()?;
    memory::shortage().or_else(|| {
        if watch.signalled.load(Relaxed) {
            return Some(Reason::Signal);
        }
        watch.deadline.is_some_and(|end| Instant::now() >= end).then_some(Reason::TimeLimit)
    })
}

fn watchdog() {
    while reason().is_none() {
        thread::sleep(WATCH_INTERVAL);
    }
    thread::sleep(GRACE);
    // The report blocks while its reader does. A limit waits for that, but a signal does not.
    if !spawn(|| report::abandon()) {
        report::abandon();
    }
    while !WATCH.get().is_some_and(|watch| watch.signalled.load(Relaxed)) {
        thread::sleep(WATCH_INTERVAL);
    }
    thread::sleep(GRACE);
    std::process::exit(crate::EXIT_STOPPED);
}

fn spawn(task: fn()) -> bool {
    thread::Builder::new().stack_size(WATCHDOG_STACK).spawn(task).is_ok()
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
