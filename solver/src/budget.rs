//! Cooperative limits. The solver has no clock: it counts its work and asks the caller.

use std::fmt;
use std::ops::ControlFlow;

/// Decides whether a solver may go on.
///
/// It is polled every few milliseconds of work in every phase, and once at the end of each call.
/// With several threads it is told of the work and memory of all, always on the caller's thread.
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

    /// How many more bytes the solver may hold. A count keeps to half of that.
    fn spare_memory(&self) -> usize {
        usize::MAX
    }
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
pub(crate) const POLL_INTERVAL: u32 = 1 << 16;

/// Adds up work, and polls the budget when enough has been done.
pub(crate) struct Meter {
    pub(crate) budget: Option<Box<dyn Budget>>,
    /// The bytes held outside the part of the solver that is running.
    pub(crate) memory_elsewhere: usize,
    unreported: u64,
    interval: u32,
    /// Whether the budget has said to stop at a time when that would have lost a result.
    is_refused: bool,
}

impl Default for Meter {
    fn default() -> Self {
        Self::new(None, POLL_INTERVAL)
    }
}

impl Meter {
    pub(crate) fn new(budget: Option<Box<dyn Budget>>, interval: u32) -> Self {
        Self { budget, memory_elsewhere: 0, unreported: 0, interval, is_refused: false }
    }

    /// Records work. `memory` gives the bytes that the running part holds.
    #[inline]
    pub(crate) fn spend(
        &mut self,
        work: u64,
        memory: impl FnOnce() -> usize,
    ) -> Result<(), Interrupted> {
        self.unreported += work;
        if self.unreported < self.interval.into() { Ok(()) } else { self.poll(memory) }
    }

    #[cold]
    pub(crate) fn poll(&mut self, memory: impl FnOnce() -> usize) -> Result<(), Interrupted> {
        self.take_refusal()?;
        let work = std::mem::take(&mut self.unreported);
        let Some(budget) = &mut self.budget else { return Ok(()) };
        match budget.poll(work, self.memory_elsewhere + memory()) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Interrupted),
        }
    }

    pub(crate) fn unreported(&self) -> u64 {
        self.unreported
    }

    /// Keeps work, and perhaps a refusal, for the next poll.
    pub(crate) fn defer(&mut self, work: u64, is_refused: bool) {
        self.unreported += work;
        self.is_refused |= is_refused;
    }

    pub(crate) fn take_refusal(&mut self) -> Result<(), Interrupted> {
        if std::mem::take(&mut self.is_refused) { Err(Interrupted) } else { Ok(()) }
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
