//! Calls into the library, which release the GIL and yet obey Ctrl-C and the limits.
//!
//! A program has one progress callback, but may be searched from several threads at once, each with
//! a deadline of its own. So [`poll()`] reads the state of the call from its thread. A search that
//! has threads of its own is stopped through its [`Team`].

mod call;
mod team;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::records;
use call::{CALL, Call};
pub(crate) use call::{Failure, keep, poll, reserve};
pub(crate) use team::Team;

/// What one grounding, one search or one question may take.
#[derive(Clone)]
pub(crate) struct Allowance {
    /// What is left of the time limit.
    pub(crate) time: Option<Duration>,
    /// How large the copy of one result may be. The library counts only its own memory.
    pub(crate) memory: Option<usize>,
    /// Present if the call may start threads.
    pub(crate) team: Option<Arc<Team>>,
}

impl Allowance {
    /// Runs `work` with the whole allowance.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        self.clone().spend(py, work)
    }

    /// For work that starts no threads, and so stays on the caller's.
    pub(crate) fn alone(&self) -> Self {
        Self { team: None, ..*self }
    }

    /// Runs `work`, and takes its time off the allowance.
    pub(crate) fn spend<T: Send>(
        &mut self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        let start = Instant::now();
        let deadline = self.time.and_then(|time| start.checked_add(time));
        // A function of the context may itself solve a program.
        let outer = CALL.replace(Some(Call::new(deadline, self.memory.unwrap_or(usize::MAX))));
        let outcome = py.detach(|| {
            catch_unwind(AssertUnwindSafe(|| match &self.team {
                Some(team) => team.oversee(work),
                None => work(),
            }))
        });
        let call = CALL.replace(outer).expect("inner calls put it back");
        self.time = self.time.map(|time| time.saturating_sub(start.elapsed()));
        call.conclude(py, outcome.map_err(|panic| internal_error(py, &*panic))?)
    }
}

fn internal_error(py: Python<'_>, panic: &(dyn Any + Send)) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
    records::exception(py, "Error", (format!("a fault in elpis: {text}"),))
}
