//! Ending a run that has a [reason to stop](crate::stop), but cannot stop by itself.
//!
//! In a blocked read, a watchdog thread finishes the report and ends the process in the main
//! thread's stead. When memory runs out, the [`allocator`] does.

mod allocator;

use std::thread;
use std::time::Duration;

use crate::output::report;
use crate::{exit, stop};

/// How often the watchdog looks for a reason to stop.
const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// How long the main thread has to stop by itself.
const GRACE: Duration = Duration::from_millis(200);

const WATCHDOG_STACK: usize = 128 << 10;

pub(crate) fn start() {
    // Without the watchdog, a handler would leave a blocked read deaf to Ctrl-C.
    if spawn(watchdog) {
        stop::catch_signals();
    }
}

fn watchdog() {
    wait_until(|| stop::reason().is_some());
    // The report blocks while its reader does. A limit waits for that, but a signal does not.
    if !spawn(|| report::abandon()) {
        report::abandon();
    }
    wait_until(stop::is_signalled);
    std::process::exit(exit::STOPPED);
}

/// Returns a period of grace after `has_come` first holds.
fn wait_until(has_come: fn() -> bool) {
    while !has_come() {
        thread::sleep(WATCH_INTERVAL);
    }
    thread::sleep(GRACE);
}

fn spawn(task: fn()) -> bool {
    thread::Builder::new().stack_size(WATCHDOG_STACK).spawn(task).is_ok()
}
