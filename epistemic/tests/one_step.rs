//! Growing horizons whose steps are all the same, and which are therefore not unrolled.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use elpis::{
    Builder, Error, Horizon, Limits, Prepared, Program, Semantics, Techniques, Verdict, WorldView,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

fn horizon(builder: Builder) -> Box<Horizon> {
    match builder.text("#include <incmode>.").prepare().unwrap() {
        Prepared::Horizon(horizon) => horizon,
        Prepared::Program(_) => panic!("it has no steps"),
    }
}

const STARTS: [&str; 10] = [
    "{ a(0) }.",
    "a(0); b(0).",
    "{ a(0); b(0); c(0) } 2.",
    "a(0); -a(0). -b(0). -c(0).",
    "{ a(0); s }. b(0) :- not &k{ a(0) }.",
    "{ s; b(0) }. :- s, b(0). #external u. [free]",
    "{ a(0); s; v(1..9) }. u :- v(1..9) : #true; 9 { v(_) }.",
    "c(0).",
    "{ a(0); c(0) }. x(0) :- &m{ x(0) }.",
    "{ a(0) }. b(2).",
];

const GUESSES: [&str; 7] = [
    "x(t) :- &m{ x(t) }. y(t) :- &m{ y(t) }. :- x(t), y(t).",
    "x(t) :- &m{ x(t) }. y(t) :- &m{ y(t) }.",
    "x(t) :- &k{ x(t) }. y(t) :- not x(t).",
    "x(t) :- not &k{ y(t) }. y(t) :- not &k{ x(t) }.",
    "1 { x(t); y(t) } 1. :- x(t), not &k{ x(t) }. :- y(t), not &k{ y(t) }.",
    "x(t) :- &m{ x(t) }, &k{ not a(t-1) }. y(t) :- &m{ y(t) }.",
    "x(t) :- not &k{ a(t-1) }. y(t) :- &m{ b(t-1) }.",
];

const RULES: [&str; 35] = [
    "a(t) :- a(t-1), not b(t). b(t) :- b(t-1), not a(t).",
    "a(t) :- a(t-1).",
    "a(t) :- a(t-1), not y(t).",
    "a(t) :- x(t), not b(t-1).",
    "a(t) :- x(t), c(t-1).",
    "a(t) :- x(t), not u.",
    "b(t) :- b(t-1).",
    "b(t) :- a(t-1), y(t).",
    "b(t) :- y(t), x(t-1).",
    "b(t) :- b(t-1), not -b(t). -b(t) :- -b(t-1), not b(t).",
    "-b(t) :- x(t).",
    "c(t) :- c(t-1).",
    "c(t) :- b(t-1), x(t).",
    "c(t) :- s, y(t). c(t) :- not s, x(t).",
    "c(t) :- a(0), y(t).",
    "c(t) :- 2 { a(t-1); b(t-1); x(t) }.",
    "c(t) :- &k{ b(t-1) }.",
    "c(t) :- not &k{ a(t) }, y(t).",
    "c(t) :- query(t), x(t).",
    "{ a(t) } :- y(t).",
    "{ o(t) }. b(t) :- o(t), not o(t-1). c(t) :- o(t-1), not o(t).",
    "a(t); b(t) :- x(t).",
    "1 { b(t); c(t) } 1 :- y(t).",
    "a(t) :- b(t). b(t) :- a(t), y(t).",
    ":- x(t), not &k{ a(t-1) }.",
    ":- y(t), not &k{ not c(t-1) }, not &k{ b(0) }.",
    ":- y(t), &k{ a(t-1) }.",
    ":- x(t), not &m{ u }.",
    ":- x(t), x(t-1).",
    ":- a(t), y(t).",
    "bad(t) :- x(t), not a(t-1). bad(t) :- bad(t-1).",
    "bad(t) :- y(t), u. bad(t) :- bad(t-1).",
    "#show done(t) : x(t).",
    "c(t) :- a(t-2).",
    "b(t) :- t = 3.",
];

const GOALS: [&str; 9] = [
    ":- query(t), not &k{ a(t) }.",
    ":- query(t), not &k{ c(t) }.",
    ":- query(t), not &k{ b(t) }. :- query(t), not &k{ not a(t) }.",
    ":- query(t), not &k{ b(t) }, not &k{ c(t) }.",
    ":- query(t), not &m{ c(t) }.",
    ":- query(t), not b(t).",
    ":- query(t), not y(t-1).",
    ":- query(t), not &k{ not bad(t) }. :- query(t), not &k{ b(t) }.",
    "won(t) :- &k{ a(t) }, &k{ b(t) }. won(t) :- won(t-1). :- query(t), not won(t).",
];

const SHOWS: [&str; 3] = ["#show x/1. #show y/1.", "#show x/1. #show a/1. #show query/1.", ""];

fn programs() -> impl Strategy<Value = String> {
    let steps = (select(&GUESSES), vec(select(&RULES), 3..8));
    (select(&SHOWS), select(&STARTS), steps, vec(select(&GOALS), 1..3)).prop_map(
        |(show, start, (guess, rules), goals)| {
            let (rules, goals) = (rules.join("\n"), goals.join("\n"));
            format!(
                "{show} {start}\n#program step(t). {guess}\n{rules}\n#program check(t). {goals}"
            )
        },
    )
}

/// What it prints, and then what needs its ground program.
fn describe(view: Result<WorldView, Error>) -> String {
    let view = view.unwrap();
    format!("{:?} {:?} {view:?}", view.literals().unwrap(), view.possible().unwrap())
}

/// Each step with its world views, and whether the planner has decided the last.
fn run(mut horizon: Box<Horizon>) -> (Vec<(usize, Vec<String>)>, bool) {
    let mut steps = Vec::new();
    while let Some(step) = horizon.next_world_views().unwrap() {
        let mut views: Vec<_> = step.answers.into_iter().flatten().map(describe).collect();
        views.sort();
        steps.push((step.number, views));
    }
    let statistics = horizon.statistics();
    (steps, horizon.is_refuted() || statistics.states > 0 && statistics.stages == 0)
}

#[test]
fn each_step_keeps_its_world_views() {
    let seed = Config::default().rng_seed;
    let rng_seed = if seed == RngSeed::Random { RngSeed::Fixed(1) } else { seed };
    let mut runner = TestRunner::new(Config { rng_seed, ..Config::default() });
    let (mut plans, mut refutations, mut unrolled) = (0, 0, 0);
    for case in 0..2 * runner.config().cases {
        let text = programs().new_tree(&mut runner).unwrap().current();
        let start = |min: usize, techniques| {
            let builder = Program::builder().text(text.clone()).techniques(techniques);
            let mut horizon =
                horizon(builder.constant("imax", "4").constant("imin", &min.to_string()));
            horizon.options_mut().semantics =
                if case % 7 == 0 { Semantics::Faeel } else { Semantics::G91 };
            horizon
        };
        let mut reference = Techniques::default();
        (reference.stages, reference.carry_over) = (false, false);
        let (expected, _) = run(start(4, reference));
        assert_eq!(run(start(4, Techniques::default())).0, expected, "{text}");

        let first = expected.iter().position(|step| !step.1.is_empty());
        let (steps, is_planned) = run(start(0, Techniques::default()));
        assert_eq!(steps, expected[..=first.unwrap_or(3)], "{text}");
        plans += u32::from(is_planned && first.is_some());
        refutations += u32::from(is_planned && first.is_none());
        unrolled += u32::from(!is_planned && first != Some(0));

        let mut hasty = start(0, Techniques::default());
        hasty.set_move_on(true);
        let (steps, _) = run(hasty);
        assert!(steps.iter().all(|step| *step == expected[step.0]), "{text}");
        assert_eq!(steps.iter().any(|step| !step.1.is_empty()), first.is_some(), "{text}");
    }
    assert!(
        [plans, refutations, unrolled].iter().all(|&it| it > 25),
        "{plans} {refutations} {unrolled}"
    );
}

/// Each of n packages may hold a bomb, and dunking one clogs one of m toilets.
const BOMBS: &str = "#show do/2. { armed(1..n,0) }. action(dunk(1..n,1..m); flush(1..m)).
    #program step(t).
    do(A,t) :- action(A), &m{ do(A,t) }.  :- 2 { do(A,t) : action(A) }.
    :- do(dunk(_,T),t), not &k{ not clogged(T,t-1) }.
    clogged(T,t) :- do(dunk(_,T),t).  clogged(T,t) :- clogged(T,t-1), not do(flush(T),t).
    armed(P,t) :- armed(P,t-1), not do(dunk(P,_),t).
    #program check(t).
    :- query(t), P = 1..n, not &k{ not armed(P,t) }.";

fn bombs(packages: usize, toilets: usize) -> Builder {
    Program::builder()
        .text(BOMBS)
        .constant("n", &packages.to_string())
        .constant("m", &toilets.to_string())
}

fn first_view(horizon: &mut Horizon) -> Option<WorldView> {
    while let Some(step) = horizon.next_world_views().unwrap() {
        if let Some(views) = step.answers {
            return views.next().map(Result::unwrap);
        }
    }
    None
}

#[test]
fn a_long_plan_takes_the_memory_of_one_step() {
    let estimates = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&estimates);
    let builder =
        bombs(100, 20).limits(Limits::new().memory(24 << 20)).on_progress(move |progress| {
            seen.lock().unwrap().extend(progress.estimate.filter(|_| progress.states > 0));
            ControlFlow::Continue(())
        });
    let mut horizon = horizon(builder);
    horizon.set_move_on(true);
    let view = first_view(&mut horizon).unwrap();
    assert_eq!(view.known().unwrap().len(), 180);
    assert!(estimates.lock().unwrap().iter().any(|&estimate| estimate < 50));
    // Anything but the plan needs the 180 steps, for which there is no room.
    assert!(matches!(view.answer_sets().next(), Some(Err(Error::Stopped(_)))));
}

#[test]
fn a_plan_has_all_that_a_world_view_has() {
    let mut horizon = horizon(bombs(2, 1));
    let question = horizon.question("&k{ clogged(1,3) }").unwrap();
    let view = first_view(&mut horizon).unwrap();
    assert_eq!((view.known().unwrap().len(), view.shown().len()), (3, 9));
    let names = view.plan().unwrap().into_iter().map(|step| step[0].to_string()[3..8].to_owned());
    assert_eq!(names.collect::<Vec<_>>(), ["dunk(", "flush", "dunk("]);
    assert_eq!(view.answer_sets().count(), 4);
    assert!(view.why(&question).unwrap().holds());
    assert_eq!(horizon.program().unwrap().world_views().unwrap().count(), 2);
    assert_eq!(horizon.world_views_mut().unwrap().total().unwrap().to_u64(), Some(2));
}

#[test]
fn the_run_ends_when_the_states_run_out() {
    // Without a flush the relaxed task still has a plan, so only the search can tell.
    for may_skip in [false, true] {
        let mut horizon = horizon(bombs(4, 3).text("#program step(t). :- do(flush(_),t)."));
        horizon.set_move_on(may_skip);
        assert!(first_view(&mut horizon).is_none() && horizon.is_refuted());
    }
}

#[test]
fn steps_that_reach_ever_new_atoms_are_unrolled() {
    let text = "n(0,0). #program step(t). n(X+1,t) :- n(X,t-1).
                #program check(t). :- query(t), not &k{ n(5,t) }.";
    let mut horizon = horizon(Program::builder().text(text));
    assert!(first_view(&mut horizon).is_some());
    assert_eq!(horizon.last_refuted(), Some(4));
}

#[test]
fn many_steps_with_a_world_view_each_are_not_grounded() {
    let text = "#const imin = 1000. #show. { u }. ok(0).
                #program step(t). ok(t) :- ok(t-1), u. unsure(t) :- not &k{ ok(t) }.";
    let mut horizon = horizon(Program::builder().text(text).limits(Limits::new().work(3_000_000)));
    let mut steps = 0;
    while let Some(step) = horizon.next_world_views().unwrap() {
        assert_eq!((step.verdict, step.answers.unwrap().count()), (Verdict::Satisfiable, 1));
        steps += 1;
    }
    assert_eq!(steps, 1000);
}
