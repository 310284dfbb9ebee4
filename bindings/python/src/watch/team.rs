//! Calls that start threads.

use std::ops::ControlFlow;
use std::panic::resume_unwind;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use super::call::{CALL, Call, Failure, poll, with_call};

/// How often a caller that waits for other threads looks at the clock.
const WAIT_INTERVAL: Duration = Duration::from_millis(5);

/// What the threads of a program's searches share.
///
/// Python sees Ctrl-C only on its main thread, and a search may leave its caller waiting for the
/// others. So the call moves to a thread of its own, and the caller stays to watch.
#[derive(Default)]
pub(crate) struct Team {
    /// Calls take turns, since `halt` would stop them all.
    is_busy: AtomicBool,
    halt: AtomicBool,
}

impl Team {
    /// The progress callback, for any thread.
    pub(crate) fn poll(&self) -> ControlFlow<()> {
        if self.halt.load(SeqCst) { ControlFlow::Break(()) } else { poll() }
    }

    pub(super) fn oversee<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        while self.is_busy.swap(true, SeqCst) {
            if poll().is_break() {
                return Err(Failure::Halted);
            }
            thread::sleep(WAIT_INTERVAL);
        }
        let (deadline, room) = with_call(|call| (call.deadline, call.room));
        let (sender, receiver) = mpsc::channel::<()>();
        let outcome = thread::scope(|scope| {
            let worker = thread::Builder::new().spawn_scoped(scope, move || {
                // Dropping this wakes the caller.
                let _sender = sender;
                CALL.set(Some(Call::new(deadline, room)));
                (work(), CALL.take().expect("inner calls put it back"))
            });
            while receiver.recv_timeout(WAIT_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout) {
                self.halt.store(poll().is_break(), SeqCst);
            }
            worker.map_or_else(|why| Err(Box::new(why.to_string()) as _), |worker| worker.join())
        });
        self.halt.store(false, SeqCst);
        self.is_busy.store(false, SeqCst);
        let (result, inner) = outcome.unwrap_or_else(|panic| resume_unwind(panic));
        with_call(|call| (call.halt, call.cause) = (call.halt.take().or(inner.halt), inner.cause));
        result
    }
}
