//! Micro-benchmarks of parsing, grounding and propagation: `cargo bench -p elpis-benches`.

use divan::Bencher;
use divan::counter::{BytesCount, ItemsCount};
use elpis_grounder::{Dialect, Grounder, Host};
use elpis_solver::{Body, Head, Lit, Outcome, Query, Solver};

fn main() {
    divan::main();
}

fn ground(text: &str) {
    let mut grounder = Grounder::new();
    grounder.add_source("bench", text, Dialect::Clingo);
    divan::black_box(grounder.ground(Host::new()).result.expect("the program is valid"));
}

/// Texts that leave next to nothing to instantiate.
mod parsing {
    use super::*;

    fn read(bencher: Bencher<'_, '_>, line: impl Fn(u32) -> String) {
        let text: String = (0..20_000).map(line).chain(["#show.".to_owned()]).collect();
        bencher.counter(BytesCount::of_str(&text)).bench(|| ground(&text));
    }

    #[divan::bench]
    fn facts(bencher: Bencher<'_, '_>) {
        read(bencher, |i| format!("road(town{}, town{}, {i}).\n", i % 997, i % 991));
    }

    #[divan::bench]
    fn rules(bencher: Bencher<'_, '_>) {
        read(bencher, |i| format!("on({i}) :- on({}), not &k{{ off({i}) }}.\n", i + 1));
    }
}

#[divan::bench_group(sample_count = 20)]
mod grounding {
    use super::*;

    #[divan::bench]
    fn recursion() {
        ground(
            "e(X,(3*X+1)\\400; X,(7*X+2)\\400) :- X = 0..399. t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), e(Y,Z). #show.",
        );
    }

    #[divan::bench]
    fn joins() {
        ground(
            "e(X,(X*D+D)\\500) :- X = 0..499, D = 1..20. triangle(X,Y,Z) :- e(X,Y), e(Y,Z), e(Z,X). #show.",
        );
    }

    #[divan::bench]
    fn aggregates() {
        ground(
            "n(1..150). 1 { q(R,C) : n(C) } 1 :- n(R). :- D = 2..300, 2 { q(R,D-R) : n(R) }. #show.",
        );
    }
}

/// Each run assumes one literal and then its complement, and each settles every other variable.
mod propagation {
    use super::*;

    const LENGTH: usize = 50_000;

    fn toggle(bencher: Bencher<'_, '_>, mut solver: Solver, first: Lit) {
        bencher.counter(ItemsCount::new(2 * LENGTH)).bench_local(|| {
            for lit in [first, !first] {
                assert_eq!(solver.solve(Query::new().assume(&[lit])), Ok(Outcome::Satisfiable));
            }
        });
    }

    /// A chain in which each variable equals the `width` before it, by the constraints of `link`.
    fn chain(bencher: Bencher<'_, '_>, width: usize, link: impl Fn(&mut Solver, &[Lit], Lit)) {
        let mut solver = Solver::new();
        let lits: Vec<_> = (0..LENGTH).map(|_| solver.new_input().positive()).collect();
        for next in 1..LENGTH {
            let before = &lits[next.saturating_sub(width)..next];
            link(&mut solver, before, lits[next]);
            link(&mut solver, &before.iter().map(|&lit| !lit).collect::<Vec<_>>(), !lits[next]);
        }
        toggle(bencher, solver, lits[0]);
    }

    #[divan::bench(args = [1, 4])]
    fn clauses(bencher: Bencher<'_, '_>, width: usize) {
        chain(bencher, width, |solver, before, next| {
            solver
                .add_rule(Head::Disjunction(&[]), Body::Conjunction(&[before, &[!next]].concat()));
        });
    }

    #[divan::bench]
    fn weight_constraints(bencher: Bencher<'_, '_>) {
        chain(bencher, 8, |solver, before, next| {
            let size = before.len() as i64;
            let (literals, weights) =
                ([before, &[!next]].concat(), [vec![1; before.len()], vec![size]].concat());
            let most_but_not_next =
                Body::Sum { bound: size + size / 2 + 1, literals: &literals, weights: &weights };
            solver.add_rule(Head::Disjunction(&[]), most_but_not_next);
        });
    }

    #[divan::bench]
    fn unfounded_ring(bencher: Bencher<'_, '_>) {
        let mut solver = Solver::new();
        let support = solver.new_input().positive();
        let ring: Vec<_> = (0..LENGTH).map(|_| solver.new_atom()).collect();
        solver.add_rule(Head::Disjunction(&ring[..1]), Body::Conjunction(&[support]));
        for (position, atom) in ring.iter().enumerate() {
            let neighbours =
                [ring[(position + 1) % LENGTH], ring[(position + LENGTH - 1) % LENGTH]];
            for head in neighbours.chunks(1) {
                solver.add_rule(Head::Disjunction(head), Body::Conjunction(&[atom.positive()]));
            }
        }
        toggle(bencher, solver, support);
    }
}
