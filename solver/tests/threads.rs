//! Limits when several threads search. Their answers are checked with all the other options.

use elpis_solver::{Atom, Budget, Enumeration, Interrupted, Options, Query, Solver};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};

/// Five colours for the numbers up to 161, with no `x + y = z` in one colour. The only known proof
/// that this has no model fills two petabytes.
fn schur(threads: usize) -> Solver {
    let mut options = Options::default();
    options.threads = threads;
    let mut solver = Solver::with_options(options);
    let numbers: Vec<_> = (0..=161).map(|_| [(); 5].map(|()| solver.new_input())).collect();
    for z in 1..=161 {
        solver.add_clause(&numbers[z].map(Atom::positive));
        for (x, colour) in (1..=z / 2).flat_map(|x| (0..5).map(move |colour| (x, colour))) {
            solver.add_clause(&[x, z - x, z].map(|number| numbers[number][colour].negative()));
        }
    }
    solver
}

/// Allows some work, and notes the most memory that it is told of.
struct Allowance {
    work: u64,
    memory: Arc<Mutex<usize>>,
    caller: ThreadId,
}

impl Budget for Allowance {
    fn poll(&mut self, work: u64, memory: usize) -> ControlFlow<()> {
        assert_eq!(thread::current().id(), self.caller);
        let mut most = self.memory.lock().unwrap();
        *most = memory.max(*most);
        self.work = self.work.saturating_sub(work);
        if self.work == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

#[test]
fn one_budget_covers_all_threads() {
    let (mut solver, memory) = (schur(4), Arc::new(Mutex::new(0)));
    let caller = thread::current().id();
    solver.set_budget(Box::new(Allowance { work: 5_000_000, memory: Arc::clone(&memory), caller }));
    assert_eq!(solver.solve(Query::new()), Err(Interrupted));
    assert_eq!(solver.statistics().helpers, 3);

    let together = std::mem::take(&mut *memory.lock().unwrap());
    assert_eq!(solver.solve(Query::new().conflict_limit(0)), Err(Interrupted));
    assert!(together > *memory.lock().unwrap());
}

#[test]
fn a_limit_on_conflicts_stops_all_threads() {
    for threads in [1, 3] {
        let mut solver = schur(threads);
        solver.limit_search(1000, u64::MAX);
        solver.enumerate(Enumeration::new());
        assert_eq!(solver.next_model(), Err(Interrupted));
        assert!(solver.has_reached_limit() && !solver.is_exhausted());
        let conflicts = solver.statistics().conflicts;
        assert!(conflicts == 1000 || threads > 1 && conflicts > 1000);

        solver.limit_search(u64::MAX, 2);
        assert!(!solver.has_reached_limit());
        assert_eq!(solver.next_model(), Err(Interrupted));
    }
}

#[test]
fn an_easy_call_starts_no_thread() {
    let mut solver = schur(4);
    assert!(solver.solve(Query::new().conflict_limit(100)).is_ok());
    assert_eq!(solver.statistics().helpers, 0);
}
