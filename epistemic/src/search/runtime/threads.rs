//! Independent jobs on the threads that the caller has allowed.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};
use std::thread;

use elpis_solver::Interrupted;

use super::{Context, Fallible};

impl Context {
    pub(crate) fn threads(&self) -> usize {
        self.solvers.options.threads.max(1)
    }

    /// A fork for one of so many jobs, whose solvers get their share of the threads.
    pub(crate) fn fork_among(&self, jobs: usize) -> Self {
        let mut fork = self.fork();
        fork.solvers.options.threads = (self.threads() / jobs.max(1)).max(1);
        fork
    }

    /// Does `work` on the jobs in order, and starts no further one once it has returned false.
    ///
    /// Jobs must run in forks of this context, so that a stop in one halts the others. The calling
    /// thread takes part, and does all where no thread can be started.
    pub(crate) fn side_by_side<J: Send>(
        &self,
        jobs: &mut [J],
        work: impl Fn(&mut J) -> Fallible<bool> + Sync,
    ) -> Fallible<()> {
        let (clock, others) =
            (&self.solvers.clock, self.threads().min(jobs.len()).saturating_sub(1));
        let (queue, is_over) = (Mutex::new(jobs.iter_mut()), AtomicBool::new(false));
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let drain = || {
            while let Some(job) = next().filter(|_| !is_over.load(Relaxed)) {
                let outcome = work(job);
                is_over.fetch_or(outcome != Ok(true), Relaxed);
                if outcome.is_err() {
                    clock.set_halted(true);
                }
            }
        };
        if others == 0 {
            drain();
        } else {
            thread::scope(|scope| {
                (0..others).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, drain)));
                drain();
            });
        }
        let was_halted = clock.is_halted();
        clock.set_halted(false);
        if was_halted { Err(Interrupted) } else { Ok(()) }
    }
}
