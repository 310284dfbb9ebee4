//! Consequences of programs in which a model can drop only one candidate, or each candidate needs a
//! proof of its own. The work must grow no faster than the program.

use elpis_solver::{Atom, Body, Budget, Head, Lit, Solver};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

struct Counter(Arc<AtomicU64>);

impl Budget for Counter {
    fn poll(&mut self, work: u64, _memory: usize) -> ControlFlow<()> {
        self.0.fetch_add(work, Relaxed);
        ControlFlow::Continue(())
    }
}

/// Builds a program of some size. Returns the candidates, and those that are consequences.
type Family = fn(&mut Solver, usize) -> (Vec<Lit>, Vec<Lit>);

fn assert_linear(family: Family) {
    let [small, large] = [1200, 12_000].map(|size| {
        let (mut solver, work) = (Solver::new(), Arc::new(AtomicU64::new(0)));
        solver.set_budget(Box::new(Counter(Arc::clone(&work))));
        let (mut candidates, consequences) = family(&mut solver, size);
        assert_eq!(solver.cautious(&[], &mut candidates), Ok(true));
        assert_eq!(candidates, consequences);
        work.load(Relaxed)
    });
    assert!(large < 20 * small, "{small} and {large}");
}

fn rule(solver: &mut Solver, head: &[Atom], body: &[Lit]) {
    solver.add_rule(Head::Disjunction(head), Body::Conjunction(body));
}

fn exactly_one(solver: &mut Solver, size: usize) -> Vec<Lit> {
    let literals: Vec<_> = (0..size).map(|_| solver.new_input().positive()).collect();
    solver.add_clause(&literals);
    let two = Body::Sum { bound: 2, literals: &literals, weights: &vec![1; size] };
    solver.add_rule(Head::Disjunction(&[]), two);
    literals
}

#[test]
fn one_of_many() {
    assert_linear(|solver, size| {
        (exactly_one(solver, size).iter().map(|&it| !it).collect(), vec![])
    });
}

#[test]
fn one_of_many_with_effects() {
    assert_linear(|solver, size| {
        let (armed, alarm) = (solver.new_input().positive(), solver.new_atom());
        let mut candidates = Vec::new();
        for chosen in exactly_one(solver, size) {
            let seen = solver.new_atom();
            rule(solver, &[seen], &[chosen, armed]);
            rule(solver, &[alarm], &[seen.positive()]);
            candidates.push(seen.negative());
        }
        (candidates, vec![])
    });
}

/// The completion lets any number of the loops stay true, and so drop `both`.
#[test]
fn one_of_many_loops() {
    assert_linear(|solver, size| {
        let (mut candidates, mut consequences, mut last) = (Vec::new(), Vec::new(), None);
        for chosen in exactly_one(solver, size) {
            let [a, b, both] = [(); 3].map(|()| solver.new_atom());
            rule(solver, &[a], &[chosen]);
            rule(solver, &[a], &[b.positive()]);
            rule(solver, &[b], &[a.positive()]);
            candidates.push(b.negative());
            if let Some(last) = last.replace(b.positive()).filter(|_| consequences.len() < 5) {
                rule(solver, &[both], &[last, b.positive()]);
                candidates.push(both.negative());
                consequences.push(both.negative());
            }
        }
        (candidates, consequences)
    });
}

/// In the first few cases `a` and `b` need not be true together, though each could support the other.
#[test]
fn one_of_many_head_cycles() {
    assert_linear(|solver, size| {
        let (mut candidates, mut consequences) = (Vec::new(), Vec::new());
        for (case, chosen) in exactly_one(solver, size).into_iter().enumerate() {
            let [a, b, both] = [(); 3].map(|()| solver.new_atom());
            rule(solver, &[a, b], &[chosen]);
            rule(solver, &[both], &[a.positive(), b.positive()]);
            let cause = |other: Atom| if case < 5 { both.positive() } else { other.positive() };
            rule(solver, &[a], &[cause(b)]);
            rule(solver, &[b], &[cause(a)]);
            candidates.push(both.negative());
            consequences.extend((case < 5).then_some(both.negative()));
        }
        (candidates, consequences)
    });
}

#[test]
fn many_cases_behind_one_switch() {
    assert_linear(|solver, size| {
        let on = solver.new_atom();
        solver.add_rule(Head::Choice(&[on]), Body::Conjunction(&[]));
        let on = on.positive();
        let (mut candidates, mut consequences) = (Vec::new(), Vec::new());
        for case in 0..size {
            let [left, right, safe] = [(); 3].map(|()| solver.new_atom());
            rule(solver, &[left, right], &[on]);
            rule(solver, &[safe], &[!on]);
            rule(solver, &[safe], &[left.positive()]);
            candidates.push(safe.positive());
            if case % 3 > 0 {
                rule(solver, &[safe], &[right.positive()]);
                consequences.push(safe.positive());
            }
        }
        (candidates, consequences)
    });
}
