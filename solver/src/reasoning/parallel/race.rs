//! Several solvers at work at once, under the budget of the first, until one of them has a result.

use super::Helper;
use crate::budget::{Meter, POLL_INTERVAL};
use crate::{Budget, Interrupted, Solver};
use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, ScopedJoinHandle};
use std::time::Duration;

/// The work between two looks at whether the race is over: some tens of microseconds.
const GLANCE_INTERVAL: u32 = 1 << 12;
/// How long the caller's thread sleeps at a time, if it has dropped out.
const NAP: Duration = Duration::from_micros(200);

/// What the runners share.
struct Referee {
    budget: Mutex<Option<Box<dyn Budget>>>,
    unreported: AtomicU64,
    memory: AtomicUsize,
    is_over: AtomicBool,
    has_refused: AtomicBool,
}

impl Referee {
    /// Hands the totals on to the real budget, if enough work has been done.
    fn report(&self) {
        if self.unreported.load(Relaxed) >= POLL_INTERVAL.into() && !self.has_refused.load(Relaxed)
        {
            let (work, memory) = (self.unreported.swap(0, Relaxed), self.memory.load(Relaxed));
            if self.budget().as_mut().is_some_and(|budget| budget.poll(work, memory).is_break()) {
                self.has_refused.store(true, Relaxed);
                self.is_over.store(true, Relaxed);
            }
        }
    }

    fn budget(&self) -> MutexGuard<'_, Option<Box<dyn Budget>>> {
        self.budget.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for a runner, and keeps the budget informed meanwhile.
    fn await_runner<T>(&self, runner: ScopedJoinHandle<'_, T>) -> T {
        while !self.is_over.load(Relaxed) && !runner.is_finished() {
            thread::park_timeout(NAP);
            self.report();
        }
        runner.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

/// A runner's budget, which adds to the totals of all.
struct Relay {
    referee: Arc<Referee>,
    memory: usize,
    /// Whether it runs on the caller's thread. A host may expect to be polled on no other.
    is_caller: bool,
}

impl Budget for Relay {
    fn poll(&mut self, work: u64, memory: usize) -> ControlFlow<()> {
        let referee = &*self.referee;
        referee.unreported.fetch_add(work, Relaxed);
        // The addition wraps, so a runner that shrinks subtracts.
        referee.memory.fetch_add(memory.wrapping_sub(self.memory), Relaxed);
        self.memory = memory;
        if self.is_caller {
            referee.report();
        }
        if referee.is_over.load(Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

/// Ends the race when it is dropped, so that a panic in one runner does not leave the others going.
struct Whistle<'a>(&'a Referee);

impl Drop for Whistle<'_> {
    fn drop(&mut self) {
        self.0.is_over.store(true, Relaxed);
    }
}

/// A runner's result. With `Ok(None)` it has dropped out, and the others go on.
pub(crate) type Finish<T> = Result<Option<T>, Interrupted>;

impl Solver {
    /// Runs the task on this solver and its `state`, and on a thread for each helper. Returns the
    /// results in that order. It fails only if there is none and a limit was reached; if there is
    /// one, the budget's refusal waits for the next poll.
    pub(crate) fn race<S: Send, T: Send>(
        &mut self,
        state: &mut S,
        helpers: &mut [Helper<S>],
        task: impl Fn(&mut Self, &mut S) -> Finish<T> + Sync,
    ) -> Result<Vec<Option<T>>, Interrupted> {
        self.meter.take_refusal()?;
        self.engine.check_limits()?;
        let referee = Arc::new(Referee {
            budget: Mutex::new(self.meter.budget.take()),
            unreported: AtomicU64::new(0),
            memory: AtomicUsize::new(0),
            is_over: AtomicBool::new(false),
            has_refused: AtomicBool::new(false),
        });
        let run = |solver: &mut Self, state: &mut S, is_caller| {
            let relay = Relay { referee: Arc::clone(&referee), memory: 0, is_caller };
            solver.run(relay, |solver| task(solver, state))
        };
        let threads = std::mem::replace(&mut self.engine.options.threads, 1);
        let (own, others): (_, Vec<_>) = thread::scope(|scope| {
            let threads = helpers.iter_mut().map(|Helper { solver, state }| {
                thread::Builder::new().spawn_scoped(scope, || run(solver, state, false)).ok()
            });
            let threads: Vec<_> = threads.collect();
            let own = run(self, state, true);
            let join = |thread| referee.await_runner(thread);
            (own, threads.into_iter().map(|thread| thread.map(join)).collect())
        });
        // Where threads cannot be had, this team takes turns, and no other is formed.
        if others.iter().all(Option::is_some) {
            self.engine.options.threads = threads;
        }
        let mut finishes = vec![own];
        for (Helper { solver, state }, finish) in helpers.iter_mut().zip(others) {
            let is_over = referee.is_over.load(Relaxed);
            finishes.push(
                finish.unwrap_or_else(|| if is_over { Ok(None) } else { run(solver, state, true) }),
            );
            self.engine.statistics += std::mem::take(&mut solver.engine.statistics);
        }
        self.meter.budget = referee.budget().take();
        self.meter.defer(referee.unreported.load(Relaxed), referee.has_refused.load(Relaxed));
        if !finishes.iter().any(|finish| matches!(finish, Ok(Some(_)))) {
            self.meter.take_refusal()?;
            self.engine.check_limits()?;
        }
        Ok(finishes.into_iter().map(|finish| finish.ok().flatten()).collect())
    }

    fn run<T>(&mut self, relay: Relay, task: impl FnOnce(&mut Self) -> Finish<T>) -> Finish<T> {
        let referee = Arc::clone(&relay.referee);
        let own =
            std::mem::replace(&mut self.meter, Meter::new(Some(Box::new(relay)), GLANCE_INTERVAL));
        let whistle = Whistle(&referee);
        let finish = task(self);
        if matches!(finish, Ok(None)) {
            std::mem::forget(whistle);
        }
        let relayed = std::mem::replace(&mut self.meter, own);
        referee.unreported.fetch_add(relayed.unreported(), Relaxed);
        finish
    }
}
