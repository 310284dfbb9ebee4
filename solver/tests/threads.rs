//! Limits when several threads search. Their answers are checked with all the other options.

use elpis_solver::{Body, Budget, Enumeration, Head, Interrupted, Options, Query, Solver};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};

/// Too many pigeons, for too long a proof.
fn pigeons(threads: usize) -> Solver {
    let mut options = Options::default();
    options.threads = threads;
    let mut solver = Solver::with_options(options);
    let mut nests = || (0..20).map(|_| solver.new_input().positive()).collect::<Vec<_>>();
    let pigeons: Vec<_> = (0..21).map(|_| nests()).collect();
    pigeons.iter().for_each(|nests| solver.add_clause(nests));
    for hole in 0..20 {
        let literals: Vec<_> = pigeons.iter().map(|nests| nests[hole]).collect();
        let two = Body::Sum { bound: 2, literals: &literals, weights: &[1; 21] };
        solver.add_rule(Head::Disjunction(&[]), two);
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
    let (mut solver, memory) = (pigeons(4), Arc::new(Mutex::new(0)));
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
        let mut solver = pigeons(threads);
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
    let mut solver = pigeons(4);
    assert!(solver.solve(Query::new().conflict_limit(100)).is_ok());
    assert_eq!(solver.statistics().helpers, 0);
}
