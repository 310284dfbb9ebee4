//! Counts of programs that are too large for brute force: against listing, and against recurrences.

use elpis_solver::{
    AtLeast, Atom, Body, Budget, Enumeration, Head, Lit, Options, Outcome, Query, Solver,
};
use num_bigint::BigUint;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::cell::Cell;
use std::ops::ControlFlow;

const ATOMS: usize = 24;

/// Its kind, its head, a body of atoms near the head with their signs and weights, and a bound.
type Rule = (u8, usize, Vec<(usize, bool, i64)>, i64);

fn rule() -> impl Strategy<Value = Rule> {
    let term = (0..7_usize, prop::bool::weighted(0.8), 1..4_i64);
    (0..12_u8, 0..ATOMS, vec(term, 1..4), 1..5_i64)
}

/// Every other atom is an input, so that there are many models.
fn random_program(rules: &[Rule], options: Options) -> Solver {
    let mut solver = Solver::with_options(options);
    let new = |index| if index % 2 == 0 { solver.new_input() } else { solver.new_atom() };
    let atoms: Vec<_> = (0..ATOMS).map(new).collect();
    for (kind, place, terms, bound) in rules {
        let near = |offset| atoms[(place + ATOMS + offset - 3) % ATOMS];
        let literals: Vec<_> = terms.iter().map(|term| Lit::new(near(term.0), term.1)).collect();
        let weights: Vec<_> = terms.iter().map(|term| term.2).collect();
        let heads = [atoms[place | 1], atoms[((place | 1) + 8) % ATOMS]];
        let head = match kind {
            0 if literals.len() > 1 => Head::Disjunction(&[]),
            1 | 2 => Head::Choice(&heads),
            3 => Head::Disjunction(&heads),
            _ => Head::Disjunction(&heads[..1]),
        };
        let sum = Body::Sum { bound: *bound, literals: &literals, weights: &weights };
        let is_sum = matches!(kind, 2 | 4 | 5);
        solver.add_rule(head, if is_sum { sum } else { Body::Conjunction(&literals) });
    }
    solver
}

fn config(cases: u32) -> Config {
    Config { cases, failure_persistence: None, rng_seed: RngSeed::Fixed(2), ..Config::default() }
}

#[test]
fn random_programs_count_as_they_list() {
    let with_loops = Cell::new(0);
    proptest!(config(400), |(rules in vec(rule(), 10..50), shown in vec(0..ATOMS, 0..30), is_tiny: bool)| {
        let mut options = Options::default();
        options.count_from = 0;
        options.count_memory = if is_tiny { 1 << 17 } else { options.count_memory };
        let mut solver = random_program(&rules, options);
        let shown: Vec<_> = shown.iter().map(|&atom| Atom::from_index(atom).positive()).collect();
        for enumeration in [Enumeration::new(), Enumeration::new().project(&shown)] {
            let count = solver.count(enumeration).unwrap();
            solver.enumerate(enumeration);
            let listed = (0_u32..).find(|_| !solver.next_model().unwrap()).unwrap();
            prop_assert_eq!(count, listed.into());
        }
        let done = solver.statistics();
        with_loops.set(with_loops.get() + u32::from(done.sccs > 0 && done.cache_hits > 0));
    });
    assert!(with_loops.get() > 80, "{with_loops:?}");
}

#[test]
fn a_condition_holds_for_just_the_inputs_that_have_an_answer_set() {
    let telling = Cell::new(0);
    proptest!(config(400), |(rules in vec(rule(), 10..50), wanted in vec((0..ATOMS, any::<bool>()), 0..3))| {
        let (mut program, mut other) = (random_program(&rules, Options::default()), Solver::new());
        let wanted: Vec<_> = wanted.iter().map(|it| Lit::new(Atom::from_index(it.0), it.1)).collect();
        let inputs = (0..ATOMS).step_by(4).map(Atom::from_index);
        let inputs: Vec<_> = inputs.map(|atom| (atom, other.new_input().positive())).collect();
        if let Some(condition) = program.condition(&wanted, &inputs, &mut 100_000_000).unwrap() {
            let holds = other.add_condition(&condition);
            let mut allowed = 0;
            for bits in 0..1 << inputs.len() {
                let (mut own, mut named) = (wanted.clone(), vec![holds]);
                for (index, &(atom, name)) in inputs.iter().enumerate() {
                    own.push(Lit::new(atom, bits >> index & 1 == 1));
                    named.push(Lit::new(name.atom(), bits >> index & 1 == 1));
                }
                let outcome = program.solve(Query::new().assume(&own));
                prop_assert_eq!(other.solve(Query::new().assume(&named)), outcome);
                allowed += u32::from(outcome == Ok(Outcome::Satisfiable));
            }
            telling.set(telling.get() + u32::from(0 < allowed && allowed < 1 << inputs.len()));
        }
    });
    assert!(telling.get() > 80, "{telling:?}");
}

/// Allows some work and some memory.
struct Allowance(u64, usize);

impl Budget for Allowance {
    fn poll(&mut self, work: u64, memory: usize) -> ControlFlow<()> {
        self.0 = self.0.saturating_sub(work);
        if self.0 == 0 || memory > self.1 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

/// A row of atoms, of which no two neighbours hold.
fn row(solver: &mut Solver, len: usize) -> Vec<Lit> {
    let row: Vec<_> = (0..len).map(|_| solver.new_input().positive()).collect();
    row.windows(2).for_each(|pair| solver.add_clause(&[!pair[0], !pair[1]]));
    row
}

fn rows_of(len: usize) -> BigUint {
    (0..len).fold((BigUint::from(1_u8), BigUint::from(2_u8)), |(a, b), _| (b.clone(), a + b)).0
}

fn limited(work: u64) -> Solver {
    let mut solver = Solver::new();
    solver.set_budget(Box::new(Allowance(work, usize::MAX)));
    solver
}

#[test]
fn a_sum_over_a_whole_chain_leaves_the_work_linear() {
    let len = 3000;
    let mut solver = limited(5000 * len as u64);
    let row = row(&mut solver, len);
    solver.add_clause(&row);
    assert_eq!(solver.count(Enumeration::new()), Ok(rows_of(len) - 1_u8));
    let three = Body::Sum { bound: 3, literals: &row, weights: &vec![1; len] };
    solver.add_rule(Head::Disjunction(&[]), three);
    assert_eq!(solver.count(Enumeration::new()), Ok((len + (len - 1) * (len - 2) / 2).into()));
}

#[test]
fn the_connected_subgraphs_of_a_ladder_are_counted_through_its_loops() {
    let rungs = 300;
    let mut solver = limited(100_000_000);
    let reached: Vec<_> = (0..2 * rungs).map(|_| solver.new_atom()).collect();
    solver.add_rule(Head::Disjunction(&reached[..1]), Body::Conjunction(&[]));
    let rails = (2..2 * rungs).map(|node| (node - 2, node));
    let mut links = Vec::new();
    for (x, y) in (0..rungs).map(|rung| (2 * rung, 2 * rung + 1)).chain(rails) {
        let link = solver.new_input().positive();
        for (from, to) in [(x, y), (y, x)] {
            let body = [reached[from].positive(), link];
            solver.add_rule(Head::Disjunction(&[reached[to]]), Body::Conjunction(&body));
        }
        links.push(link);
    }
    reached.iter().for_each(|node| solver.add_clause(&[node.positive()]));
    // The subgraphs so far are connected, or in two parts that each hold an end of the last rung.
    let start = (BigUint::from(1_u8), BigUint::from(1_u8));
    let step = |(one, two): (BigUint, BigUint), _| (&one * 4_u8 + &two, one * 2_u8 + two);
    let connected = (1..rungs).fold(start, step).0;
    assert_eq!(solver.count(Enumeration::new()).as_ref(), Ok(&connected));
    assert_eq!(solver.count(Enumeration::new().project(&links)), Ok(connected));
}

#[test]
fn the_cache_forgets_rather_than_outgrow_its_memory() {
    let count = |count_memory| {
        let mut options = Options::default();
        options.count_memory = count_memory;
        let mut solver = Solver::with_options(options);
        solver.set_budget(Box::new(Allowance(u64::MAX, 20 << 20)));
        row(&mut solver, 20_000);
        solver.count(Enumeration::new())
    };
    assert_eq!(count(12 << 20), Ok(rows_of(20_000)));
    assert!(count(usize::MAX).is_err());
}

#[test]
fn an_interrupted_count_gives_a_lower_bound_beyond_what_it_has_listed() {
    let bounds = (1..60).map(|round| {
        let mut solver = limited(round << 15);
        row(&mut solver, 2000);
        solver.count(Enumeration::new())
    });
    let bounds: Vec<_> = bounds.filter_map(Result::err).map(|AtLeast(bound)| bound).collect();
    assert!(bounds.is_sorted() && bounds.last() <= Some(&rows_of(2000)));
    assert!(bounds.last() > Some(&u64::MAX.into()), "{bounds:?}");
}
