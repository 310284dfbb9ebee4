//! Problems too large for brute force over all atoms, whose answers are known. They need learning,
//! restarts and deletion, and the counters show that those took place.

use elpis_solver::{
    Atom, Body, Enumeration, Head, Lit, OptMode, Options, Outcome, Query, Solver, Statistics,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The defaults, each other value of each option that takes words, and several threads.
fn variants() -> impl Iterator<Item = Solver> {
    let words = Options::SETTINGS.iter().filter(|setting| setting.values.contains('|'));
    let others = words.flat_map(|setting| {
        let values = setting.values.split('|').filter(|&value| value != setting.default);
        values.map(|value| (setting.name, value))
    });
    let alone = [("seed", "0"), ("seed", "7"), ("longest-jump", "0")]
        .into_iter()
        .chain(others)
        .map(|it| (1, it));
    let together =
        [(2, "0"), (2, "40"), (5, "3")].map(|(threads, from)| (threads, ("parallel-from", from)));
    alone.chain(together).map(|(threads, (name, value))| {
        let mut options = Options::default();
        (options.reduce_interval, options.threads) = (100, threads);
        options.set(name, value).unwrap();
        Solver::with_options(options)
    })
}

fn grid(solver: &mut Solver, rows: usize, columns: usize) -> Vec<Vec<Lit>> {
    (0..rows).map(|_| (0..columns).map(|_| solver.new_input().positive()).collect()).collect()
}

fn at_most_one(solver: &mut Solver, lits: impl IntoIterator<Item = Lit>) {
    let literals: Vec<_> = lits.into_iter().collect();
    let two = Body::Sum { bound: 2, literals: &literals, weights: &vec![1; literals.len()] };
    solver.add_rule(Head::Disjunction(&[]), two);
}

/// Each row takes a column of its own.
fn matching(solver: &mut Solver, rows: usize, columns: usize) -> Vec<Vec<Lit>> {
    let cells = grid(solver, rows, columns);
    for row in &cells {
        solver.add_clause(row);
        at_most_one(solver, row.iter().copied());
    }
    (0..columns).for_each(|column| at_most_one(solver, cells.iter().map(|row| row[column])));
    cells
}

fn rule(solver: &mut Solver, head: &[Atom], body: &[Lit]) {
    solver.add_rule(Head::Disjunction(head), Body::Conjunction(body));
}

fn count(solver: &mut Solver, enumeration: Enumeration<'_>) -> usize {
    solver.enumerate(enumeration);
    std::iter::from_fn(|| solver.next_model().unwrap().then_some(())).count()
}

#[test]
fn nine_queens_have_352_placements() {
    for mut solver in variants() {
        let board = matching(&mut solver, 9, 9);
        let cells = || (0..81).map(|cell| (cell / 9, cell % 9));
        for diagonal in 0..17 {
            at_most_one(
                &mut solver,
                cells().filter(|(r, c)| r + c == diagonal).map(|(r, c)| board[r][c]),
            );
            at_most_one(
                &mut solver,
                cells().filter(|(r, c)| r + 8 - c == diagonal).map(|(r, c)| board[r][c]),
            );
        }
        assert_eq!(count(&mut solver, Enumeration::new()), 352);
        assert_eq!(count(&mut solver, Enumeration::new().project(&board[0])), 9);
    }
}

#[test]
fn eight_pigeons_need_eight_holes() {
    let mut total = Statistics::default();
    for mut solver in variants() {
        let nests = matching(&mut solver, 8, 8);
        let closed: Vec<_> = nests.iter().map(|pigeon| !pigeon[7]).collect();
        let hasty = solver.solve(Query::new().assume(&closed).conflict_limit(5));
        assert!(hasty == Ok(Outcome::Undecided) || solver.statistics().helpers > 0);
        assert_eq!(solver.solve(Query::new().assume(&closed)), Ok(Outcome::Unsatisfiable));
        assert_eq!(solver.core(), closed);
        assert_eq!(solver.solve(Query::new().assume(&closed[1..])), Ok(Outcome::Satisfiable));
        total += solver.statistics();
    }
    assert!(
        total.restarts > 0 && total.deleted > 0 && total.vivified > 0 && total.shrunken > 0,
        "{total:?}"
    );
    assert!(total.helpers > 0 && total.imported > 0, "{total:?}");
}

/// Clauses over disjoint cells, and upper bounds over the cells of each colour in two colourings.
#[test]
fn hall_sets_lose_no_model() {
    const CELLS: usize = 12;
    let colouring = (vec(0..4_usize, CELLS), vec(1..3_usize, 4));
    let config = Config {
        cases: 900,
        failure_persistence: None,
        rng_seed: RngSeed::Fixed(5),
        ..Config::default()
    };
    let full_holes = std::cell::Cell::new(0);
    proptest!(config, |(width in 2..4_usize, colourings in vec(colouring, 1..3))| {
        let mut options = Options::default();
        options.hall_from = 0;
        let mut solver = Solver::with_options(options);
        let cells = grid(&mut solver, CELLS / width, width);
        cells.iter().for_each(|row| solver.add_clause(row));
        let cells = cells.concat();
        let mut holes = Vec::new();
        for (colours, rooms) in &colourings {
            for (colour, &room) in rooms.iter().enumerate() {
                let members: Vec<_> = (0..CELLS).filter(|&cell| colours[cell] == colour).collect();
                let empty: Vec<_> = members.iter().map(|&cell| !cells[cell]).collect();
                at_least(&mut solver, members.len().saturating_sub(room), &empty);
                holes.push((members, room));
            }
        }
        let is_model = |bits: &usize| {
            (0..CELLS).step_by(width).all(|row| bits >> row & ((1 << width) - 1) != 0)
                && holes.iter().all(|(members, room)| {
                    members.iter().filter(|&&cell| bits >> cell & 1 == 1).count() <= *room
                })
        };
        let expected = (0..1 << CELLS).filter(is_model).count();
        prop_assert_eq!(count(&mut solver, Enumeration::new()), expected);
        full_holes.set(full_holes.get() + solver.statistics().full_holes);
    });
    assert!(full_holes.get() > 100, "{full_holes:?}");
}

#[test]
fn a_hundred_pigeons_do_not_fit_ninety_nine_holes() {
    let mut solver = Solver::new();
    matching(&mut solver, 100, 99);
    assert_eq!(solver.solve(Query::new().conflict_limit(5000)), Ok(Outcome::Unsatisfiable));
}

#[test]
fn a_column_that_no_clause_asks_for_is_known_to_be_taken() {
    let mut options = Options::default();
    options.hall_from = 0;
    let mut solver = Solver::with_options(options);
    let cells = matching(&mut solver, 30, 30);
    let closed: Vec<_> = cells.iter().map(|row| !row[0]).collect();
    let outcome = solver.solve(Query::new().assume(&closed).conflict_limit(5));
    assert_eq!((outcome, solver.statistics().full_holes), (Ok(Outcome::Unsatisfiable), 30));
}

#[test]
fn holes_and_pigeons_of_two_literals_count_too() {
    let mut options = Options::default();
    options.hall_from = 0;
    let mut solver = Solver::with_options(options);
    let cells = grid(&mut solver, 12, 2);
    for (row, next) in cells.iter().zip(cells.iter().cycle().skip(1)) {
        solver.add_clause(row);
        at_most_one(&mut solver, row.iter().copied());
        at_most_one(&mut solver, [row[1], next[0]]);
    }
    assert_eq!(count(&mut solver, Enumeration::new()), 2);
    assert_eq!(solver.statistics().full_holes, 12);
}

/// Demands at least `bound` of the literals.
fn at_least(solver: &mut Solver, bound: usize, lits: &[Lit]) {
    let literals: Vec<_> = lits.iter().map(|&lit| !lit).collect();
    let (bound, weights) = ((lits.len() - bound + 1) as i64, vec![1; lits.len()]);
    solver.add_rule(
        Head::Disjunction(&[]),
        Body::Sum { bound, literals: &literals, weights: &weights },
    );
}

/// Ten seeds, each with inputs that mean what they say and with inputs that mean the opposite.
fn starts() -> impl Iterator<Item = (Solver, bool)> {
    (0..20).map(|start| {
        let mut options = Options::default();
        options.seed = start / 2;
        (Solver::with_options(options), start % 2 == 0)
    })
}

#[test]
fn a_board_is_packed_with_kings_from_any_start() {
    let mut walks = 0;
    for (mut solver, sign) in starts() {
        let kings: Vec<_> = (0..13 * 13).map(|_| Lit::new(solver.new_input(), sign)).collect();
        let near =
            |a: usize, b: usize| (a / 13).abs_diff(b / 13) < 2 && (a % 13).abs_diff(b % 13) < 2;
        for a in 0..kings.len() {
            (0..a).filter(|&b| near(a, b)).for_each(|b| solver.add_clause(&[!kings[a], !kings[b]]));
        }
        at_least(&mut solver, 49, &kings);
        assert_eq!(solver.solve(Query::new().conflict_limit(5000)), Ok(Outcome::Satisfiable));
        assert_eq!(kings.iter().filter(|&&king| solver.value(king)).count(), 49);
        walks += solver.statistics().walks;
    }
    assert!(walks > 0);
}

/// A walk cannot see that the edges must connect, so this is up to the signs.
#[test]
fn a_spanning_tree_is_found_from_any_start() {
    for (mut solver, sign) in starts() {
        let reached: Vec<_> = (0..40).map(|_| solver.new_atom()).collect();
        rule(&mut solver, &reached[..1], &[]);
        let mut unused = Vec::new();
        for (from, step) in (0..40).flat_map(|from| [1, 3, 7, 16].map(|step| (from, step))) {
            let (edge, to) = (Lit::new(solver.new_input(), sign), (from + step) % 40);
            rule(&mut solver, &[reached[to]], &[edge, reached[from].positive()]);
            rule(&mut solver, &[reached[from]], &[edge, reached[to].positive()]);
            unused.push(!edge);
        }
        reached.iter().for_each(|node| solver.add_clause(&[node.positive()]));
        at_least(&mut solver, unused.len() - 39, &unused);
        assert_eq!(solver.solve(Query::new().conflict_limit(1000)), Ok(Outcome::Satisfiable));
    }
}

/// Only the unfounded-set check tells a tour from several smaller cycles.
#[test]
fn seven_towns_have_720_tours_and_the_shortest_goes_out_and_back() {
    for mut solver in variants() {
        let next = matching(&mut solver, 7, 7);
        let reached: Vec<_> = (0..7).map(|_| solver.new_atom()).collect();
        for (from, to) in (0..49).map(|pair| (pair / 7, pair % 7)) {
            let body = [next[from][to], reached[from].positive()];
            rule(&mut solver, &[reached[to]], &body[..if from == 0 { 1 } else { 2 }]);
            solver.minimize(0, &[(next[from][to], from.abs_diff(to) as i64)]).unwrap();
        }
        reached.iter().for_each(|town| solver.add_clause(&[town.positive()]));
        assert_eq!(count(&mut solver, Enumeration::new()), 720);
        assert!(solver.statistics().unfounded_sets > 0);
        count(&mut solver, Enumeration::new().optimize(OptMode::Optimum));
        assert_eq!(solver.costs(), [12]);
    }
}

const EXISTS: usize = 6;
const ALL: usize = 7;

/// A conjunction of variables with signs. The existential variables come first.
type Term = Vec<(usize, bool)>;

/// By saturation: the answer sets are the outer assignments under which some term always holds.
fn saturate(solver: &mut Solver, terms: &[Term], is_forced: bool) -> Lit {
    let values: Vec<_> =
        (0..EXISTS + ALL).map(|_| [solver.new_atom(), solver.new_atom()]).collect();
    let valid = solver.new_atom();
    values.iter().for_each(|pair| rule(solver, pair, &[]));
    values[EXISTS..].iter().flatten().for_each(|&atom| rule(solver, &[atom], &[valid.positive()]));
    for term in terms {
        let body =
            term.iter().map(|&(variable, sign)| values[variable][usize::from(sign)].positive());
        rule(solver, &[valid], &body.collect::<Vec<_>>());
    }
    if is_forced {
        solver.add_clause(&[valid.positive()]);
    }
    valid.positive()
}

proptest! {
    #![proptest_config(Config { cases: 40, failure_persistence: None, rng_seed: RngSeed::Fixed(2), ..Config::default() })]

    #[test]
    fn saturation_counts_the_outer_assignments_of_a_valid_formula(
        terms in vec(vec((0..EXISTS + ALL, any::<bool>()), 3), 25..50),
        is_forced: bool,
    ) {
        let holds = |bits: usize| terms.iter().any(|term| term.iter().all(|&(v, sign)| (bits >> v & 1 == 1) == sign));
        let expected = (0..1 << EXISTS).filter(|outer| (0..1 << ALL).all(|inner| holds(outer | inner << EXISTS))).count();
        for mut solver in variants() {
            let valid = saturate(&mut solver, &terms, is_forced);
            prop_assert_eq!(count(&mut solver, Enumeration::new().assume(&[valid])), expected);
        }
    }
}
