//! The state of the call that is running on this thread, and the reasons to halt it.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::records;

/// How often a call takes the GIL to look for signals. If another thread is busy, each look waits
/// 5 ms for it.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Why a call has no result.
pub(crate) enum Failure {
    Library(elpis::Error),
    /// It was stopped outside the library.
    Halted,
}

impl From<elpis::Error> for Failure {
    fn from(error: elpis::Error) -> Self {
        Self::Library(error)
    }
}

pub(super) struct Call {
    pub(super) deadline: Option<Instant>,
    next_look: Instant,
    pub(super) room: usize,
    pub(super) halt: Option<Halt>,
    /// What a callback has raised. The library reports that as bad input.
    pub(super) cause: Option<PyErr>,
}

pub(super) enum Halt {
    Time,
    Memory,
    /// `KeyboardInterrupt`, or whatever else must go through unchanged.
    Raised(PyErr),
}

thread_local! {
    pub(super) static CALL: RefCell<Option<Call>> = const { RefCell::new(None) };
}

impl Call {
    pub(super) fn new(deadline: Option<Instant>, room: usize) -> Self {
        let next_look = Instant::now() + SIGNAL_INTERVAL;
        Self { deadline, next_look, room, halt: None, cause: None }
    }

    pub(super) fn conclude<T>(self, py: Python<'_>, outcome: Result<T, Failure>) -> PyResult<T> {
        Err(match (outcome, self.halt) {
            (_, Some(Halt::Raised(error))) => error,
            (Ok(result), _) => return Ok(result),
            (Err(Failure::Library(stop @ elpis::Error::Stopped(_))), _) => {
                records::error(py, &stop)
            }
            (Err(_), Some(Halt::Time)) => records::exception(py, "TimeLimitError", ()),
            (Err(Failure::Halted), _) => records::exception(py, "MemoryLimitError", ()),
            (Err(Failure::Library(error)), _) => {
                let error = records::error(py, &error);
                error.set_cause(py, self.cause);
                error
            }
        })
    }
}

/// Whether the call on this thread may go on.
pub(crate) fn poll() -> ControlFlow<()> {
    let now = Instant::now();
    let is_due = with_call(|call| {
        if call.deadline.is_some_and(|deadline| now >= deadline) {
            call.halt.get_or_insert(Halt::Time);
        }
        let is_due = now >= call.next_look;
        if is_due {
            call.next_look = now + SIGNAL_INTERVAL;
        }
        is_due
    });
    // A signal handler is Python code, so the call must not be borrowed while it runs.
    if is_due && let Some(Err(error)) = Python::try_attach(|py| py.check_signals()) {
        with_call(|call| call.halt = Some(Halt::Raised(error)));
    }
    if with_call(|call| call.halt.is_some()) {
        ControlFlow::Break(())
    } else {
        ControlFlow::Continue(())
    }
}

/// Counts the bytes of a result that is being copied, and polls after each megabyte.
pub(crate) fn reserve(bytes: usize) -> Result<(), Failure> {
    let is_due = with_call(|call| {
        let before = call.room;
        call.room = before.saturating_sub(bytes);
        if call.room == 0 {
            call.halt.get_or_insert(Halt::Memory);
        }
        call.room == 0 || before >> 20 != call.room >> 20
    });
    if is_due && poll().is_break() { Err(Failure::Halted) } else { Ok(()) }
}

/// Keeps what a callback has raised for the end of the call, and gives it as a message.
pub(crate) fn keep(py: Python<'_>, error: PyErr) -> String {
    let message = error.to_string();
    if error.is_instance_of::<pyo3::exceptions::PyException>(py) {
        // Dropping an exception may run Python code, too.
        drop(with_call(|call| call.cause.replace(error)));
    } else {
        with_call(|call| call.halt = Some(Halt::Raised(error)));
    }
    message
}

pub(super) fn with_call<T: Default>(visit: impl FnOnce(&mut Call) -> T) -> T {
    CALL.with_borrow_mut(|call| call.as_mut().map(visit).unwrap_or_default())
}
