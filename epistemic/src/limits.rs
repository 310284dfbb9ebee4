//! Limits on a run, and the meter that enforces them.
//!
//! The libraries have no clock and no allocator of their own. The grounder and each solver count
//! their work and memory and report both to one [`Meter`], which answers whether to go on.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex, PoisonError};

use elpis_solver::Interrupted;

/// How much a program may cost. The default is no limit.
///
/// The limits cover the grounding and all searches on its result together. Work is counted, not
/// timed, so a run stops at the same point on every machine.
///
/// ```
/// use elpis::{Error, Limits, Program, StopReason};
///
/// let limits = Limits::new().work(10_000_000).memory(64 << 20);
/// let endless = Program::builder().text("p(0). p(X+1) :- p(X).").limits(limits).ground();
/// let Err(Error::Stopped(stop)) = endless else { panic!("it cannot finish") };
/// assert_eq!(stop.reason(), StopReason::WorkLimit);
/// assert_eq!(stop.growing(), Some("p/1"));
/// ```
#[derive(Clone, Default, Debug)]
pub struct Limits {
    work: Option<u64>,
    memory: Option<usize>,
    cancel: Cancel,
}

impl Limits {
    /// No limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops after this much work. A second is in the order of 100 million units.
    #[must_use]
    pub fn work(self, units: u64) -> Self {
        Self { work: Some(units), ..self }
    }

    /// Stops when the program, the grounder and the live searches together hold more than this.
    ///
    /// The count is taken between steps, and a table may double in one step. So leave a margin of
    /// two to three times below any hard limit.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Stops when `cancel` or one of its clones is triggered.
    #[must_use]
    pub fn cancel_on(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }
}

/// A switch that stops a run from any thread. Clones are the same switch.
///
/// ```
/// use elpis::{Cancel, Error, Limits, Program};
///
/// let cancel = Cancel::new();
/// let endless = Program::builder()
///     .text("p(0). p(X+1) :- p(X).")
///     .limits(Limits::new().cancel_on(&cancel));
/// let worker = std::thread::spawn(move || endless.ground());
/// cancel.cancel();
/// assert!(matches!(worker.join().unwrap(), Err(Error::Stopped(_))));
/// ```
#[derive(Clone, Default, Debug)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that has not been triggered.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every run that watches this switch, within milliseconds and for good.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// Why a run stopped early.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum StopReason {
    /// A [`Cancel`] was triggered, or the progress callback said to stop.
    Cancelled,
    /// It passed [`Limits::work`].
    WorkLimit,
    /// It passed [`Limits::memory`].
    MemoryLimit,
}

/// What a run has cost so far, in the units of [`Limits`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The work done.
    pub work: u64,
    /// The bytes held now.
    pub memory: usize,
    /// In a long grounding, the predicate that has lately grown fastest, as `name/arity`.
    pub growing: Option<&'a str>,
    /// In a growing [`Horizon`](crate::Horizon), the step in hand.
    pub step: Option<usize>,
    /// While world views get cheaper, the costs of the best so far.
    pub costs: Option<&'a [i64]>,
    /// And costs that no world view is below.
    pub lower_bound: Option<&'a [i64]>,
    /// The states that the planner has expanded.
    pub states: u64,
    /// The planner's best estimate of how many actions a plan still needs.
    pub estimate: Option<usize>,
    /// Whether the latest work is the grounder's.
    pub is_grounding: bool,
}

type ProgressCallback = dyn Fn(Progress<'_>) -> ControlFlow<()> + Send + Sync;
type TraceSink = dyn Fn(&str) + Send + Sync;

/// The host's callbacks.
#[derive(Clone, Default)]
pub(crate) struct Observers {
    pub(crate) progress: Option<Arc<ProgressCallback>>,
    pub(crate) trace: Option<Arc<TraceSink>>,
}

/// The work between two calls of the progress callback: about a millisecond.
const PROGRESS_INTERVAL: u64 = 1 << 16;

/// One match in the grounder takes about as long as this many of the solver's memory accesses.
const WORK_PER_MATCH: u64 = 8;

/// One run's account of work and memory. Clones share it.
#[derive(Clone)]
pub(crate) struct Meter {
    account: Arc<Account>,
    /// The work at which the holders of this meter, and no others, are interrupted.
    deadline: Option<Arc<AtomicU64>>,
}

#[derive(Default)]
struct Account {
    limits: Limits,
    observers: Observers,
    work: AtomicU64,
    memory: AtomicUsize,
    /// One more than the step in hand, or 0.
    step: AtomicUsize,
    states: AtomicU64,
    /// One more than the planner's estimate, or 0.
    estimate: AtomicUsize,
    stopped: Mutex<Option<StopReason>>,
    /// Those of the search that has last moved its own.
    bounds: Mutex<Option<CostBounds>>,
}

/// The optimum lies between these, as compared from the highest priority down.
#[derive(Clone, Debug)]
pub(crate) struct CostBounds {
    pub(crate) lower: Vec<i64>,
    pub(crate) best: Vec<i64>,
}

impl Meter {
    pub(crate) fn new(limits: Limits, observers: Observers) -> Self {
        Self {
            account: Arc::new(Account { limits, observers, ..Account::default() }),
            deadline: None,
        }
    }

    #[cfg(test)]
    pub(crate) fn unlimited() -> Self {
        Self { account: Arc::default(), deadline: None }
    }

    /// A new account with the same observers.
    pub(crate) fn restart(&self, limits: Limits) -> Self {
        Self::new(limits, self.account.observers.clone())
    }

    /// A budget for one solver, whose memory counts until the budget is dropped.
    pub(crate) fn solver_budget(&self) -> Box<dyn elpis_solver::Budget> {
        Box::new(self.share(0))
    }

    /// Counts `bytes` as held until the share is resized or dropped.
    pub(crate) fn share(&self, bytes: usize) -> Share {
        let mut share = Share { meter: self.clone(), bytes: 0, growing: None };
        share.resize(bytes);
        share
    }

    /// Counts work, and fails if the run has to stop.
    pub(crate) fn spend(&self, work: u64) -> Result<(), Interrupted> {
        self.charge(work, None, false)
    }

    fn charge(
        &self,
        work: u64,
        growing: Option<&str>,
        is_grounding: bool,
    ) -> Result<(), Interrupted> {
        let limits = &self.account.limits;
        let before = self.account.work.fetch_add(work, Relaxed);
        let step = self.account.step.load(Relaxed).checked_sub(1);
        let now = Progress {
            work: before + work,
            memory: self.account.memory.load(Relaxed),
            growing,
            step,
            costs: None,
            lower_bound: None,
            states: self.account.states.load(Relaxed),
            estimate: self.account.estimate.load(Relaxed).checked_sub(1),
            is_grounding,
        };
        let is_due = before / PROGRESS_INTERVAL != now.work / PROGRESS_INTERVAL;
        let reason = if limits.memory.is_some_and(|limit| now.memory > limit) {
            StopReason::MemoryLimit
        } else if limits.work.is_some_and(|limit| now.work > limit) {
            StopReason::WorkLimit
        } else if limits.cancel.is_cancelled() || is_due && self.report(now).is_break() {
            StopReason::Cancelled
        } else if self.deadline.as_ref().is_some_and(|it| now.work > it.load(Relaxed)) {
            return Err(Interrupted);
        } else {
            return Ok(());
        };
        *self.account.stopped.lock().unwrap_or_else(PoisonError::into_inner) = Some(reason);
        Err(Interrupted)
    }

    fn report(&self, progress: Progress<'_>) -> ControlFlow<()> {
        let Some(report) = &self.account.observers.progress else {
            return ControlFlow::Continue(());
        };
        let bounds = self.account.bounds.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let (costs, lower_bound) = bounds.as_ref().map(|it| (&it.best[..], &it.lower[..])).unzip();
        report(Progress { costs, lower_bound, ..progress })
    }

    pub(crate) fn set_bounds(&self, bounds: Option<CostBounds>) {
        *self.account.bounds.lock().unwrap_or_else(PoisonError::into_inner) = bounds;
    }

    /// Why the meter last said to stop.
    pub(crate) fn stop_reason(&self) -> StopReason {
        self.stopped().expect("only the meter interrupts a run")
    }

    /// The same, unless nothing but an allowance has run out.
    pub(crate) fn stopped(&self) -> Option<StopReason> {
        *self.account.stopped.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A meter on the same account, which never interrupts for an allowance until it is given one.
    pub(crate) fn branch(&self) -> Self {
        Self { account: Arc::clone(&self.account), deadline: Some(Arc::new(u64::MAX.into())) }
    }

    /// Lets the clones of a [`branch`](Self::branch) do this much more work, or any amount.
    pub(crate) fn allow(&self, work: Option<u64>) {
        let end = work.map_or(u64::MAX, |it| it.saturating_add(self.account.work.load(Relaxed)));
        self.deadline.iter().for_each(|deadline| deadline.store(end, Relaxed));
    }

    /// The work done so far.
    pub(crate) fn work(&self) -> u64 {
        self.account.work.load(Relaxed)
    }

    /// Counts more states of the planner, and takes its estimate if it has one.
    pub(crate) fn note_states(&self, states: u64, estimate: Option<u32>) {
        self.account.states.fetch_add(states, Relaxed);
        estimate.into_iter().for_each(|it| self.account.estimate.store(it as usize + 1, Relaxed));
    }

    pub(crate) fn set_step(&self, step: usize) {
        self.account.step.store(step + 1, Relaxed);
    }

    pub(crate) fn trace(&self, line: impl FnOnce() -> String) {
        if let Some(sink) = self.trace_sink() {
            sink(&line());
        }
    }

    pub(crate) fn trace_sink(&self) -> Option<&TraceSink> {
        self.account.observers.trace.as_deref()
    }
}

impl fmt::Debug for Meter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Account { limits, work, memory, .. } = &*self.account;
        f.debug_tuple("Meter").field(limits).field(work).field(memory).finish()
    }
}

/// The memory of one part of a run.
#[derive(Debug)]
pub(crate) struct Share {
    meter: Meter,
    bytes: usize,
    growing: Option<String>,
}

impl Share {
    pub(crate) fn resize(&mut self, bytes: usize) {
        // The addition wraps, so a share that shrinks subtracts.
        self.meter.account.memory.fetch_add(bytes.wrapping_sub(self.bytes), Relaxed);
        self.bytes = bytes;
    }

    fn report(&mut self, work: u64, memory: usize, is_grounding: bool) -> ControlFlow<()> {
        self.resize(memory);
        match self.meter.charge(work, self.growing.as_deref(), is_grounding) {
            Ok(()) => ControlFlow::Continue(()),
            Err(Interrupted) => ControlFlow::Break(()),
        }
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.resize(0);
    }
}

impl elpis_solver::Budget for Share {
    fn poll(&mut self, work: u64, memory: usize) -> ControlFlow<()> {
        self.report(work, memory, false)
    }

    fn spare_memory(&self) -> usize {
        let Account { limits, memory, .. } = &*self.meter.account;
        limits.memory.map_or(usize::MAX, |limit| limit.saturating_sub(memory.load(Relaxed)))
    }
}

impl elpis_grounder::Budget for Share {
    fn poll(&mut self, work: u64, memory: usize) -> ControlFlow<()> {
        self.report(work * WORK_PER_MATCH, memory, true)
    }

    fn growing(&mut self, predicate: &str) {
        predicate.clone_into(self.growing.get_or_insert_default());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_memory_of_live_solvers_adds_up() {
        let meter = Meter::new(Limits::new().memory(100), Observers::default());
        let (mut first, mut second) = (meter.solver_budget(), meter.solver_budget());
        assert!(first.poll(1, 60).is_continue());
        assert!(second.poll(1, 60).is_break());
        assert_eq!(meter.stop_reason(), StopReason::MemoryLimit);
        assert!(first.poll(1, 40).is_continue());
        drop(first);
        assert!(second.poll(1, 100).is_continue());
    }

    #[test]
    fn small_steps_reach_the_progress_callback_once_an_interval() {
        let calls = Arc::new(AtomicU64::new(0));
        let counter = Arc::clone(&calls);
        let progress: Arc<ProgressCallback> = Arc::new(move |_| {
            counter.fetch_add(1, Relaxed);
            ControlFlow::Continue(())
        });
        let meter = Meter::new(Limits::new(), Observers { progress: Some(progress), trace: None });
        (0..3 * PROGRESS_INTERVAL).for_each(|_| meter.spend(1).unwrap());
        assert_eq!(calls.load(Relaxed), 3);
        assert!(Meter::unlimited().spend(u64::MAX / 2).is_ok());
    }
}
