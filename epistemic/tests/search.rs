//! Programs too large for the oracle, whose world views are known in closed form. The counters
//! show that each technique saves the work that it is meant to.

use std::collections::HashSet;

use elpis::{Limits, Program, Semantics, Statistics, WorldViews};

const SEMANTICS: [Semantics; 4] =
    [Semantics::G91, Semantics::K15, Semantics::S16, Semantics::Faeel];

fn loops(n: u32) -> String {
    format!("n(1..{n}). up(I) :- n(I), not &k{{down(I)}}. down(I) :- n(I), not &k{{up(I)}}. ")
}

fn views(text: &str, semantics: Semantics) -> WorldViews {
    let mut program = Program::new(text).unwrap();
    program.options_mut().semantics = semantics;
    program.world_views().unwrap()
}

/// The printed literals of up to `limit` world views in sorted order, and the work that took.
fn solve(text: &str, semantics: Semantics, limit: usize) -> (Vec<String>, Statistics) {
    let mut views = views(text, semantics);
    let lines = views.by_ref().take(limit).map(|view| {
        let view = view.unwrap();
        view.literals().unwrap().iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
    });
    let mut lines: Vec<_> = lines.collect();
    lines.sort();
    (lines, views.statistics())
}

fn count(text: &str, semantics: Semantics) -> String {
    views(text, semantics).total().unwrap().to_string()
}

#[test]
fn the_well_founded_model_leaves_nothing_to_guess() {
    let text =
        "u :- v. v :- u. w :- not u. x :- &k{w}. y :- not &k{~v}. z :- &k{~y}, &k{x}. #show z/0.";
    let (lines, statistics) = solve(text, Semantics::G91, 9);
    assert_eq!(lines, ["&k{ z }"]);
    assert_eq!((statistics.well_founded, statistics.candidates), (4, 0));
}

#[test]
fn layers_are_computed_without_a_guess() {
    let text = "ok(0). a(I); b(I) :- I = 1..300, J = I-1, &k{ok(J)}. ok(I) :- a(I). ok(I) :- b(I).
                #show. #show top : ok(300).";
    for semantics in SEMANTICS {
        let (lines, statistics) = solve(text, semantics, 9);
        assert_eq!((lines, statistics.candidates), (vec!["&k{ top }".into()], 0), "{semantics}");
    }
}

#[test]
fn the_first_of_very_many_world_views_come_at_once() {
    let joined = loops(100) + ":- &k{up(I)}, &k{up(I+1)}.";
    for semantics in SEMANTICS {
        for text in [&loops(100), &joined] {
            let (mut lines, statistics) = solve(text, semantics, 20);
            lines.dedup();
            assert_eq!(lines.len(), 20);
            assert!(statistics.candidates < 2000, "{semantics}: {statistics:?}");
        }
    }
}

#[test]
fn enumeration_does_not_gather_memory() {
    // One part, with a Fibonacci number of world views.
    let text = loops(22) + ":- up(I), up(I+1).";
    let program =
        Program::builder().text(text).limits(Limits::new().memory(1 << 20)).ground().unwrap();
    assert_eq!(program.world_views().unwrap().map(Result::unwrap).count(), 46368);
}

#[test]
fn counts_multiply_over_parts_and_add_over_a_shared_guess() {
    for semantics in SEMANTICS {
        assert_eq!(count(&loops(100), semantics), (1u128 << 100).to_string());
    }
    let watched = loops(100) + "some :- &k{up(I)}. seen :- &k{some}.";
    assert_eq!(count(&watched, Semantics::G91), (1u128 << 100).to_string());
    let switched = "on :- not &k{off}. off :- not &k{on}. n(1..100).
        up(I) :- n(I), &k{on}, not &k{down(I)}. down(I) :- n(I), &k{on}, not &k{up(I)}.";
    assert_eq!(count(switched, Semantics::G91), ((1u128 << 100) + 1).to_string());
}

#[test]
fn one_part_without_a_world_view_ends_the_search() {
    let text = loops(100) + "never :- not &k{never}.";
    assert_eq!(solve(&text, Semantics::G91, 1).0, [""; 0]);
    assert_eq!(count(&text, Semantics::G91), "0");
}

#[test]
fn a_constraint_in_disguise_still_guides_the_guesses() {
    let text = loops(60) + "goal :- up(I) : n(I). bad :- not &k{goal}, not &k{bad}. #show goal/0.";
    let (lines, statistics) = solve(&text, Semantics::G91, 9);
    assert_eq!((lines, statistics.candidates), (vec!["&k{ goal }".into()], 1));
}

#[test]
fn independent_costs_are_minimised_apart() {
    let text = loops(80) + ":~ &k{up(I)}. [2,I] :~ &k{down(I)}. [1+2*(I\\2),I]";
    for semantics in SEMANTICS {
        let last = views(&text, semantics).last().unwrap().unwrap();
        assert_eq!(last.costs(), [40 * 2 + 40]);
    }
}

/// Exactly the guess `x(I)` for all `I` covers every case, however the cases are written.
#[test]
fn scenarios_learn_from_every_way_to_write_a_choice() {
    let cases = [
        "{y(I)} :- n(I).",
        "y(I); z(I) :- n(I).",
        "y(I) :- n(I), not z(I). z(I) :- n(I), not y(I).",
    ];
    for case in cases {
        let text = format!(
            "n(1..20). x(I) :- n(I), &m{{x(I)}}. {case}
             ok(I) :- y(I), x(I). ok(I) :- n(I), not y(I).
             goal :- ok(I) : n(I). :- not &k{{goal}}. #show goal/0."
        );
        let mut program = Program::new(text).unwrap();
        program.options_mut().techniques.three_valued = false;
        let mut views = program.world_views().unwrap();
        assert_eq!(views.by_ref().count(), 1);
        let statistics = views.statistics();
        assert!(statistics.scenarios > 0 && statistics.candidates <= 22, "{case} {statistics:?}");
    }
}

/// For every `y` some `z` must equal both `y` and, unless `x` frees it, true.
#[test]
fn scenarios_see_through_saturation() {
    let text = "n(1..12). x(I) :- n(I), &m{x(I)}. {y(I)} :- n(I).
        z(I,t); z(I,f) :- n(I). z(I,(t;f)) :- n(I), stuck.
        stuck :- z(I,t), not y(I). stuck :- z(I,f), y(I). stuck :- z(I,f), not x(I).
        :- not &k{~stuck}. #show. #show all : x(I) : n(I).";
    let (lines, statistics) = solve(text, Semantics::G91, 9);
    assert_eq!(lines, ["&k{ all }"]);
    assert!(statistics.candidates <= 30, "{statistics:?}");
}

#[test]
fn inertia_is_no_choice_and_a_plan_without_cases_needs_no_second_scenario() {
    let text = "lamp(1..12). step(0..11). 1 { lit(L,0) : lamp(L) } 1. -lit(L,0) :- lamp(L), not lit(L,0).
        press(L,T) :- lamp(L), step(T), &m{press(L,T)}. :- step(T), 2 { press(L,T) }.
        -lit(L,T+1) :- press(L,T).
        lit(L,T+1) :- lit(L,T), step(T), not -lit(L,T+1). -lit(L,T+1) :- -lit(L,T), step(T), not lit(L,T+1).
        dark :- -lit(L,12) : lamp(L). :- not &k{dark}. #show dark/0.";
    let (lines, statistics) = solve(text, Semantics::G91, 1);
    assert_eq!(lines, ["&k{ dark }"]);
    assert_eq!(
        (statistics.false_loops, statistics.candidates, statistics.three_valued),
        (144, 2, 1)
    );
}

/// Neighbours must differ in mode, and each has weather of its own.
#[test]
fn the_worst_cases_of_independent_regions_add_up() {
    let text = "job(1..30). mode(1..3). use(J,M) :- job(J), mode(M), &m{use(J,M)}.
        :- job(J), not 1 { use(J,M) } 1. :- use(J,M), use(J+1,M). 1 { weather(J,1..3) } 1 :- job(J).
        :~ use(J,M), weather(J,W). [(J*7+M*M*5+W*M*11+W*W*3)\\17-4,J]";
    let worst = |job: i64, m: i64| {
        (1..4).map(|w| (job * 7 + m * m * 5 + w * m * 11 + w * w * 3) % 17 - 4).max()
    };
    let least = (1..=30).fold([0; 3], |before: [i64; 3], job| {
        std::array::from_fn(|m| {
            before[(m + 1) % 3].min(before[(m + 2) % 3]) + worst(job, m as i64 + 1).unwrap()
        })
    });
    let program = Program::builder().text(text).limits(Limits::new().work(300_000_000)).ground();
    let best = program.unwrap().world_views().unwrap().last().unwrap().unwrap();
    assert_eq!(best.costs(), [least.into_iter().min().unwrap()]);
}

#[test]
fn a_ring_of_knowledge_is_founded_only_from_outside() {
    let ring = "p(I\\500+1) :- I = 1..500, &k{p(I)}. #show. #show closed : p(500). ";
    assert_eq!(solve(ring, Semantics::G91, 9).0, ["", "&k{ closed }"]);
    let (lines, statistics) = solve(ring, Semantics::Faeel, 9);
    assert_eq!((lines, statistics.foundedness_checks), (vec![String::new()], 0));

    let (lines, statistics) =
        solve(&format!("{ring} a; b. p(1) :- a. p(1) :- b."), Semantics::Faeel, 9);
    assert_eq!(lines, ["&k{ closed }"]);
    assert_eq!(statistics.foundedness_checks, 1);
}

#[test]
fn a_disjunction_that_a_constraint_pins_down_may_still_be_unfounded() {
    let text = "a; b. a :- &k{b}. b :- &k{a}. :- a, not b.";
    assert_eq!(solve(text, Semantics::G91, 9).0, ["&k{ a } &k{ b }"]);
    assert_eq!(solve(text, Semantics::Faeel, 9).0, [""; 0]);
}

#[test]
fn a_scenario_follows_a_choice_that_constraints_tie_to_the_guess() {
    let text = "n(1..20). {x(I); y(I)} :- n(I). :- x(I), not &k{x(I)}. :- n(I), not x(I), &m{x(I)}.
        lost :- y(I), not x(I). :- &m{lost}. #show. #show all : x(I) : n(I).";
    let mut program = Program::new(text).unwrap();
    program.options_mut().techniques.three_valued = false;
    let mut views = program.world_views().unwrap();
    assert_eq!(format!("{:?}", views.next().unwrap().unwrap().known().unwrap()), "[all]");
    assert!(
        views.next().is_none() && views.statistics().scenarios <= 21,
        "{:?}",
        views.statistics()
    );
}

#[test]
fn one_climb_forgets_all_that_it_can() {
    let text = "n(1..200). {x(I)} :- n(I). :- x(I), x(I+1), not y(I).
        y(I) :- n(I), &m{x(I)}, not &k{z(I)}. z(I) :- n(I), not &k{y(I)}.";
    let (lines, statistics) = solve(text, Semantics::S16, 1);
    assert_eq!(lines[0].matches("&m{ x(").count(), 200);
    assert!(statistics.maximality_checks < 10, "{statistics:?}");
}

#[test]
fn a_guess_in_normal_form_is_no_self_support() {
    let text = "a :- not &k{b}. b :- not &k{a}. {c}. d :- a. d :- c. :- not &k{d}.";
    assert_eq!(solve(text, Semantics::Faeel, 9).0, ["&k{ a } &k{ d }"]);
}

const IDIOMS: [&str; 4] = [
    "on(X) :- may(X), &k{on(X)}.",
    "on(X) :- may(X), &m{on(X)}.",
    "on(X) :- may(X), not &k{off(X)}. off(X) :- may(X), not &k{on(X)}.",
    "{on(X)} :- may(X). :- on(X), not &k{on(X)}. :- may(X), not on(X), &k{on(X)}.",
];

/// Guards on a ring of twelve, so that an intruder anywhere is next to one.
#[test]
fn every_idiom_is_searched_alike() {
    let ring = "may(0..11). :- #count{ X : on(X) } > 4. 1 { at(X) : may(X) } 1.
        seen :- at(X), on((X+D)\\12), D = (0;1;11). :- not &k{seen}. #show on/1.";
    let runs = IDIOMS.map(|idiom| {
        let (lines, statistics) = solve(&format!("{ring} {idiom}"), Semantics::G91, 9);
        (lines, statistics.decisions, statistics.candidates, statistics.solver.conflicts)
    });
    assert_eq!((runs[0].0.len(), runs[0].1), (3, 12));
    assert!(runs.iter().all(|run| *run == runs[0]), "{runs:?}");
}

#[test]
fn a_tied_choice_is_agreed_on_only_if_the_guess_leaves_it_no_freedom() {
    let tied = |bounds: &str| format!("{bounds} :- on(X), not &k{{on(X)}}. #show on/1.");
    for semantics in [Semantics::G91, Semantics::K15] {
        let (lines, statistics) = solve(&tied("1 { on(1..5) } 1."), semantics, 9);
        assert_eq!((lines.len(), statistics.agreed), (5, 5), "{semantics}");
        let (lines, statistics) = solve(&tied("{ on(1..5) } 1."), semantics, 9);
        assert_eq!((lines, statistics.agreed), (vec![String::new()], 0), "{semantics}");
    }
}

/// Each inner bit must copy a free one, which the minimality check would refute 2^40 times.
#[test]
fn independent_inner_variables_are_eliminated() {
    let text = "n(1..40). x :- &m{x}. {y(I)} :- n(I). z(I,t); z(I,f) :- n(I).
        z(I,(t;f)) :- n(I), stuck. stuck :- z(I,t), not y(I). stuck :- z(I,f), y(I).
        stuck :- z(1,f), not x. :- &m{stuck}. #show x/0.";
    let (lines, statistics) = solve(text, Semantics::G91, 9);
    assert_eq!((lines, statistics.eliminated), (vec!["&k{ x }".into()], 80));
}

/// Each of eleven jars may hold a wasp, and the net must be emptied after each jar.
fn jars(steps: u32) -> String {
    format!(
        "jar(1..11). step(1..{steps}). may((open(J),T)) :- jar(J), step(T). may((empty,T)) :- step(T).
         {} :- step(T), 2 {{ on((A,T)) }}. {{ wasp(J,0) }} :- jar(J).
         wasp(J,T) :- wasp(J,T-1), step(T), not on((open(J),T)).
         full(T) :- on((open(J),T)). full(T) :- full(T-1), step(T), not on((empty,T)).
         :- on((open(J),T)), &m{{ full(T-1) }}. left :- wasp(J,{steps}). :- &m{{ left }}. #show on/1.",
        IDIOMS[1]
    )
}

#[test]
fn exhausting_the_states_refutes_a_horizon_that_is_one_step_short() {
    let (lines, statistics) = solve(&jars(20), Semantics::G91, 1);
    assert_eq!((lines.len(), statistics.exhausted, statistics.stages), (0, 1, 20));
    assert_eq!(solve(&jars(21), Semantics::G91, 1).0[0].matches("&k").count(), 21);
}

#[test]
fn exhausting_the_states_proves_a_plan_cheapest() {
    let mut views = views(&(jars(24) + ":~ &k{ on(X) }. [1,X]"), Semantics::G91);
    assert_eq!(views.by_ref().last().unwrap().unwrap().costs(), [21]);
    assert_eq!(views.statistics().exhausted, 1);
}

#[test]
fn threads_list_each_world_view_once_and_obey_the_limits() {
    let start = |size, limits| {
        let text = loops(size) + ":- up(I), up(I+1).";
        let mut program = Program::builder().text(text).limits(limits).ground().unwrap();
        program.options_mut().solver.threads = 3;
        program.world_views().unwrap()
    };
    let lines: Vec<_> =
        start(20, Limits::new()).map(|view| format!("{:?}", view.unwrap())).collect();
    assert_eq!((lines.len(), lines.iter().collect::<HashSet<_>>().len()), (17711, 17711));
    assert!(start(60, Limits::new().work(4_000_000)).any(|view| view.is_err()));
}

#[test]
fn equal_parts_share_their_memory() {
    let text = "s(1..20000). p(X) :- s(X), &m{p(X)}. :- s(X), not &k{p(X)}.";
    let program = Program::builder().text(text).limits(Limits::new().memory(20 << 20)).ground();
    assert_eq!(program.unwrap().world_views().unwrap().total().unwrap().to_u64(), Some(1));
}

#[test]
fn a_part_in_normal_form_reads_the_part_below_it() {
    let text = "c :- &m{c}. e :- &m{e}. e :- &k{c}. #show c/0. #show e/0.";
    assert_eq!(solve(text, Semantics::G91, 9).0, ["", "&k{ c } &k{ e }", "&k{ e }"]);
}

#[test]
fn constant_costs_leave_the_world_view_as_it_is() {
    let text = "a; b. a :- b. :- &k{b}. c :- not not &k{a}. d :- &m{c}. #show d/0. :~ #true. [0]";
    assert_eq!(solve(text, Semantics::K15, 9).0, ["&k{ d }"]);
}
