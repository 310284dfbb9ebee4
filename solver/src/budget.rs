//! Cooperative limits. The solver has no clock: it counts its work and asks the caller.

use std::fmt;
use std::ops::ControlFlow;

/// Decides whether a solver may go on.
///
/// It is polled every few milliseconds of work in every phase, and once at the end of each call.
///
/// ```
/// use elpis_solver::{Budget, Interrupted, Query, Solver};
/// use std::ops::ControlFlow;
///
/// struct MemoryLimit(usize);
///
/// impl Budget for MemoryLimit {
///     fn poll(&mut self, _work: u64, memory: usize) -> ControlFlow<()> {
///         if memory > self.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
///     }
/// }
///
/// let mut solver = Solver::new();
/// solver.set_budget(Box::new(MemoryLimit(10_000)));
/// for _ in 0..10_000 {
///     solver.new_input();
/// }
/// assert_eq!(solver.solve(Query::new()), Err(Interrupted));
/// ```
pub trait Budget: Send {
    /// Takes the `work` done since the last poll, in units of about one memory access, and the
    /// bytes of `memory` that the solver holds now. `Break` interrupts the call.
    fn poll(&mut self, work: u64, memory: usize) -> ControlFlow<()>;
}

/// The [`Budget`] stopped a call. The solver stays usable, and keeps what it has learnt.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Interrupted;

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the search was interrupted")
    }
}

impl std::error::Error for Interrupted {}

/// The work between two polls: about a millisecond.
const POLL_INTERVAL: u64 = 1 << 16;

/// Adds up work, and polls the budget when enough has been done.
#[derive(Default)]
pub(crate) struct Meter {
    pub(crate) budget: Option<Box<dyn Budget>>,
    /// The bytes held outside the part of the solver that is running.
    pub(crate) memory_elsewhere: usize,
    unreported: u64,
}

impl Meter {
    /// Records work. `memory` gives the bytes that the running part holds.
    #[inline]
    pub(crate) fn spend(
        &mut self,
        work: u64,
        memory: impl FnOnce() -> usize,
    ) -> Result<(), Interrupted> {
        self.unreported += work;
        if self.unreported < POLL_INTERVAL { Ok(()) } else { self.poll(memory) }
    }

    #[cold]
    pub(crate) fn poll(&mut self, memory: impl FnOnce() -> usize) -> Result<(), Interrupted> {
        let work = std::mem::take(&mut self.unreported);
        let Some(budget) = &mut self.budget else { return Ok(()) };
        match budget.poll(work, self.memory_elsewhere + memory()) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Interrupted),
        }
    }

    /// Runs a part of the solver while the rest holds `memory` more bytes.
    pub(crate) fn beside<T>(&mut self, memory: usize, part: impl FnOnce(&mut Self) -> T) -> T {
        self.memory_elsewhere += memory;
        let result = part(self);
        self.memory_elsewhere -= memory;
        result
    }

    /// Runs a part that [`Self::beside`] has counted with this `memory`, and now counts itself.
    pub(crate) fn without<T>(&mut self, memory: usize, part: impl FnOnce(&mut Self) -> T) -> T {
        let elsewhere = self.memory_elsewhere;
        self.memory_elsewhere = elsewhere.saturating_sub(memory);
        let result = part(self);
        self.memory_elsewhere = elsewhere;
        result
    }
}
