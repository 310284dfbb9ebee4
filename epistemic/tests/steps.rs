//! Sessions, growing horizons and the host's functions.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use elpis::{
    AnswerSets, Builder, DiagnosticKind, Error, External, Horizon, Limits, Prepared, Program,
    Reasoning, Semantics, Session, Term, Verdict, WorldViews,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn sorted(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items.join(" ")
}

fn sets(stream: &mut AnswerSets) -> String {
    sorted(
        stream.map(|it| format!("{{{}}}", sorted(it.unwrap().symbols().map(|it| it.to_string())))),
    )
}

fn views(stream: &mut WorldViews) -> String {
    sorted(stream.map(Result::unwrap).map(|it| format!("{it:?}[{}]", sets(&mut it.answer_sets()))))
}

/// The answer sets by the session's own solver, which a new solver must agree with.
fn answers(session: &mut Session) -> String {
    let incremental = sets(session.answer_sets(Reasoning::default()).unwrap());
    let fresh = session.program().unwrap().into_answer_sets(Reasoning::default());
    assert_eq!(incremental, sets(&mut fresh.unwrap()));
    incremental
}

fn session(text: &str) -> Session {
    let mut session = Program::builder().text(text).session().unwrap();
    session.ground([Term::constant("base")]).unwrap();
    session
}

fn horizon(builder: Builder) -> Box<Horizon> {
    match builder.text("#include <incmode>.").prepare().unwrap() {
        Prepared::Horizon(horizon) => horizon,
        Prepared::Program(_) => panic!("it has no steps"),
    }
}

fn step(number: i32) -> [Term; 1] {
    [Term::function("step", [number])]
}

#[test]
fn a_part_is_chosen_by_name_and_arity() {
    let mut session =
        session("#program p(x,y). a(x,f(y)). #program p(x). b(x). #program p(y). c(-y).");
    session.ground([Term::function("p", [Term::constant("y"), "s".into()])]).unwrap();
    session.ground([Term::function("p", [2]), Term::constant("none")]).unwrap();
    assert_eq!(answers(&mut session), r#"{a(y,f("s")) b(2) c(-2)}"#);
    assert!(matches!(session.ground([Term::from(1)]), Err(Error::Term(_))));
}

#[test]
fn each_step_has_clingo_s_multi_shot_meaning() {
    for (text, expected) in [
        ("a :- not p(1). #program step(t). p(t).", "{a p(1) p(2)}"),
        ("#program step(t). a. b(t) :- a.", "{a b(1) b(2)}"),
        ("{p(0)}. #program step(t). -p(t-1).", "{-p(0) -p(1)}"),
        (
            "#show. {a;b}. #program step(t). #show s : a, t = 1. #show s : b, t = 2.",
            "{s} {s} {s} {}",
        ),
        ("{a}. #program step(t). #edge (t,3-t) : a.", "{}"),
        ("#external e. a :- e. #program step(t). {e} :- t = 2.", "{a e} {}"),
        (
            "#external e. #program step(t). {x(t)} :- t = 2. e :- x(t). x(t) :- e, t = 2.",
            "{e x(2)} {}",
        ),
        ("#external e. #program step(t). #external e : t = 2. [true]", "{e}"),
        ("#program step(t). a(t) :- #sum { 1 : a(t); -1,x : a(t) } >= 0.", "{a(1) a(2)}"),
        (
            "{p(0,0)}. #program step(t). q(t) :- not p(_,_). p(t,1).",
            "{p(0,0) p(1,1) p(2,1)} {p(1,1) p(2,1)}",
        ),
    ] {
        let mut session = session(text);
        for number in 1..=2 {
            answers(&mut session);
            session.ground(step(number)).unwrap();
        }
        assert_eq!(answers(&mut session), expected, "{text}");
    }
}

#[test]
fn a_tuple_is_paid_once_over_all_steps() {
    let mut session =
        session("#program step(t). a(t). {b(t)}. :- not b(t). :~ b(t). [5] :~ b(t). [1,t]");
    for number in 1..=3 {
        session.ground(step(number)).unwrap();
        let best = session.answer_sets(Reasoning::default()).unwrap().last().unwrap().unwrap();
        assert_eq!(best.costs(), [5 + i64::from(number)]);
    }
}

#[test]
fn a_redefinition_is_located_and_ends_the_session() {
    let mut session = session("#program step(t).\n{ a(t) }.\nb :- a(t).");
    session.ground(step(1)).unwrap();
    let Err(Error::Input(errors)) = session.ground(step(2)) else { panic!("it is accepted") };
    assert_eq!((errors[0].kind(), errors[0].location().line()), (DiagnosticKind::Redefinition, 3));
    assert!(errors[0].message().contains("`b`"));
    assert!(session.program().is_err() && session.ground(step(3)).is_err());
}

#[test]
fn externals_change_without_grounding_again() {
    let (e, mut session) = (Term::constant("e"), session("#external e. a :- e."));
    let before = session.program().unwrap();
    for (value, is_external, expected) in [
        (External::True, true, "{a e}"),
        (External::Free, true, "{a e} {}"),
        (External::False, true, "{}"),
        (External::True, true, "{a e}"),
        (External::Released, true, "{}"),
        (External::True, false, "{}"),
    ] {
        assert_eq!(session.set_external(&e, value).unwrap(), is_external);
        assert_eq!(answers(&mut session), expected);
        assert_eq!(views(&mut session.world_views().unwrap()), format!("{{}}[{expected}]"));
        assert_eq!(sets(&mut before.clone().into_answer_sets(Reasoning::default()).unwrap()), "{}");
    }
    assert!(!session.set_external(&Term::constant("a"), External::True).unwrap());
}

#[test]
fn a_step_costs_what_it_adds() {
    let text = "f(1..20). h(F,0) :- f(F). #program step(t). 1 { o(F,t) : f(F) } 1. \
                h(F,t) :- h(F,t-1), not o(F,t). -h(F,t) :- o(F,t).";
    let mut session = session(text);
    for number in 1..=300 {
        session.set_limits(Limits::new().work(40_000));
        session.ground(step(number)).unwrap();
    }
}

/// The steps of a plain program, each with its answer sets.
fn run(text: &str) -> String {
    let (mut horizon, mut steps) = (horizon(Program::builder().text(text)), Vec::new());
    while let Some(step) = horizon.next_answer_sets(Reasoning::default()).unwrap() {
        steps.push(step.answers.map_or("-".to_owned(), sets));
    }
    steps.join(" | ")
}

#[test]
fn taking_the_program_of_a_step_leaves_its_answer_sets() {
    let mut horizon = horizon(Program::builder().text("#include <incmode>. { a }. #show a/0."));
    horizon.next_answer_sets(Reasoning::default()).unwrap();
    let _program = horizon.program().unwrap();
    assert_eq!(horizon.answer_sets_mut().map(sets).as_deref(), Some("{a} {}"));
}

#[test]
fn the_constants_say_when_the_steps_end() {
    for (constants, expected) in [
        ("", "- | - | {query(2)}"),
        ("#const imax = 2.", "- | -"),
        ("#const imax = 0.", ""),
        ("#const imin = 4.", "- | - | {query(2)} | - | {query(4)}"),
        ("#const istop = \"UNSAT\". #const imin = 3.", "- | - | {query(2)} | -"),
        ("#const istop = \"UNKNOWN\". #const imax = 4.", "- | - | {query(2)} | -"),
    ] {
        let text =
            format!("{constants} #program check(t). :- query(t), t < 2. :- query(t), t = 3.");
        assert_eq!(run(&text), expected, "{constants}");
    }
}

#[test]
fn an_atom_that_rested_on_a_released_query_may_be_derived_again() {
    let text = "#show goal/0. #program step(t). {a(t)}. \
                #program check(t). goal :- query(t), a(t). :- query(t), not goal. :- query(t), t < 2.";
    assert_eq!(run(text), "- | - | {goal} {goal}");
}

#[test]
fn grounding_at_once_unrolls_to_the_last_step() {
    let text = "#include <incmode>. #program step(t). a(t). #program check(t). b(t) :- query(t).";
    let unrolled = Program::builder().text(text).constant("imax", "3").ground_text().unwrap();
    let program = Program::new(unrolled.to_string()).unwrap();
    let expected = "{a(1) a(2) b(2) query(2)}";
    assert_eq!(sets(&mut program.into_answer_sets(Reasoning::default()).unwrap()), expected);
    let Err(Error::Input(errors)) = Program::new(text) else { panic!("it is accepted") };
    assert!(errors[0].help().unwrap().contains("imax"));
}

/// `hard` fails because the fifth Schur number is 160, whose only known proof fills two petabytes.
const SCHUR: &str = "{ hard }. 1 { in(X,1..5) } 1 :- X = 1..161, hard. \
                     :- in(X,C), in(Y,C), in(X+Y,C), X <= Y.";

#[test]
fn a_limit_leaves_the_last_refuted_step_and_progress_names_the_next() {
    let seen = Arc::new(Mutex::new(None));
    let shared = Arc::clone(&seen);
    let text = format!("{SCHUR} #program check(t). :- query(t), t < 3. :- query(t), not hard.");
    let builder = Program::builder().text(text).limits(Limits::new().work(5_000_000));
    let mut horizon = horizon(builder.on_progress(move |progress| {
        *shared.lock().unwrap() = progress.step;
        ControlFlow::Continue(())
    }));
    let error = loop {
        match horizon.next_answer_sets(Reasoning::default()) {
            Ok(step) => assert_eq!(step.unwrap().verdict, Verdict::Unsatisfiable),
            Err(error) => break error,
        }
    };
    assert!(matches!(error, Error::Stopped(_)));
    let refuted = horizon.last_refuted().unwrap();
    assert!(seen.lock().unwrap().is_some_and(|step| step == refuted || step == refuted + 1));
    assert!(horizon.next_answer_sets(Reasoning::default()).unwrap().is_none());
}

/// The work of reaching the first step that has a world view, and that step.
fn work_to_reach(text: &str, size: i32) -> (u64, usize) {
    let work = Arc::new(Mutex::new(0));
    let shared = Arc::clone(&work);
    let builder = Program::builder().text(text).constant("n", &size.to_string());
    let mut horizon = horizon(builder.on_progress(move |progress| {
        *shared.lock().unwrap() = progress.work;
        ControlFlow::Continue(())
    }));
    let mut last = 0;
    while let Some(step) = horizon.next_world_views().unwrap() {
        last = step.number;
    }
    (*work.lock().unwrap(), last)
}

#[test]
fn many_easy_steps_take_linear_work() {
    let walk = "1 { at(0..3,0) } 1. #program step(t). go(t) :- &m{ go(t) }. \
                at(X+1,t) :- at(X,t-1), go(t). at(X,t) :- at(X,t-1), not go(t), X > t-8. \
                #program check(t). far(t) :- at(X,t), X >= n. :- query(t), not &k{ far(t) }.";
    let [short, long] = [200, 800].map(|size| work_to_reach(walk, size));
    assert_eq!((short.1, long.1), (200, 800));
    assert!(long.0 < 6 * short.0, "{short:?} {long:?}");
}

/// Every lamp may be on, and switching one off blows the fuse. Inertia brings `:- p, -p.`
const LAMPS: &str = "on(L,0); -on(L,0) :- L = 1..n. -blown(0). act(1..n; mend).";
const SWITCHING: &str = "do(A,t) :- act(A), &m{ do(A,t) }. :- 2 { do(A,t) : act(A) }. \
    -on(L,t) :- do(L,t), L = 1..n. blown(t) :- do(1..n,t). -blown(t) :- do(mend,t). \
    on(L,t) :- on(L,t-1), not -on(L,t). -on(L,t) :- -on(L,t-1), not on(L,t). \
    blown(t) :- blown(t-1), not -blown(t). -blown(t) :- -blown(t-1), not blown(t). \
    shock(t) :- do(1..n,t), blown(t-1). shock(t) :- shock(t-1).";
const DARK: &str = "dark(t) :- not shock(t), -on(L,t) : L = 1..n. :- query(t), not &k{ dark(t) }.";

#[test]
fn the_states_of_a_plan_are_carried_from_step_to_step() {
    let text = format!("{LAMPS} #program step(t). {SWITCHING} #program check(t). {DARK}");
    let builder = Program::builder().text(text).constant("n", "10").constant("imax", "19");
    let mut horizon = horizon(builder.limits(Limits::new().work(60_000_000)));
    while let Some(step) = horizon.next_world_views().unwrap() {
        assert_eq!(step.verdict, Verdict::Unsatisfiable);
    }
    let statistics = horizon.statistics();
    assert!(statistics.carried > 10 && statistics.states > 0, "{statistics:?}");
}

#[test]
fn constraints_that_no_run_violates_do_not_keep_the_stages_from_refuting() {
    let step =
        |t: usize| SWITCHING.replace("t)", &format!("{t})")).replace("t-1)", &format!("{t}-1)"));
    for (last, has_plan) in [(18, false), (19, true)] {
        let steps: String = (1..=last).map(step).collect();
        let text =
            format!("{LAMPS} {steps} query({last}). {}", DARK.replace("t)", &format!("{last})")));
        let builder = Program::builder().text(text).constant("n", "10");
        let program = builder.limits(Limits::new().work(60_000_000)).ground().unwrap();
        let mut views = program.world_views().unwrap();
        assert_eq!(views.next().transpose().unwrap().is_some(), has_plan);
        assert_eq!(views.statistics().exhausted, u64::from(!has_plan));
    }
}

#[test]
fn moving_on_ends_with_a_plan_that_is_not_proved_shortest() {
    let text = format!(
        "{SCHUR} #program check(t). :- query(t), t < 30, not hard. :- query(t), t >= 30, hard."
    );
    for is_plain in [true, false] {
        let mut horizon = horizon(Program::builder().text(&text));
        horizon.set_move_on(true);
        let mut steps = Vec::new();
        while let Some(step) = match is_plain {
            true => horizon.next_answer_sets(Reasoning::default()).unwrap().map(|it| {
                (it.number, it.is_shortest, it.answers.is_some_and(|it| it.next().unwrap().is_ok()))
            }),
            false => horizon.next_world_views().unwrap().map(|it| {
                (it.number, it.is_shortest, it.answers.is_some_and(|it| it.next().unwrap().is_ok()))
            }),
        } {
            steps.push(step);
        }
        assert!(matches!(steps.last(), Some((30.., false, true))), "{steps:?}");
    }
}

#[test]
fn moving_on_comes_back_for_a_step_that_it_has_skipped() {
    let text = format!(
        "#const imax = 14. {SCHUR} #program check(t). :- query(t), t != 9, t != 10. \
         :- query(t), t = 9, not hard. :- query(t), t = 10, hard."
    );
    let mut horizon = horizon(Program::builder().text(text));
    horizon.set_move_on(true);
    let mut steps = Vec::new();
    while let Some(step) = horizon.next_answer_sets(Reasoning::default()).unwrap() {
        steps.push((step.number, step.verdict));
    }
    assert_eq!(steps[9..11], [(9, Verdict::Open), (13, Verdict::Unsatisfiable)]);
    assert_eq!(steps.last(), Some(&(10, Verdict::Satisfiable)));
}

/// Rules for `step(t)` and `check(t)`, in which `@` stands for the parameter.
fn parts(literals: &'static [&'static str]) -> impl Strategy<Value = [String; 2]> {
    const HEADS: [&str; 7] = ["a(@)", "b(@)", "-a(@)", "a(@); b(@)", "{ a(@); b(@) }", "c(@)", ""];
    let body = || prop::collection::vec(prop::sample::select(literals), 0..3);
    let rule = (prop::sample::select(&HEADS[..]), body()).prop_map(|(head, body)| match head {
        "" if body.is_empty() => String::new(),
        _ => format!("{head} :- {}. ", body.join("; ")),
    });
    let check =
        body().prop_map(|body| format!(":- {}.", [&["query(@)"], &body[..]].concat().join("; ")));
    (prop::collection::vec(rule, 1..5), check).prop_map(|(rules, check)| [rules.concat(), check])
}

const LITERALS: [&str; 15] = [
    "a(@)",
    "not b(@)",
    "a(@-1)",
    "not a(@-1)",
    "not not c(@)",
    "b(@-1)",
    "#sum { 1 : a(@); -1 : c(@); 1,x : b(@-1) } >= 0",
    "c(@) : a(@)",
    "1 { a(0..@) } 1",
    "&k{ a(@) }",
    "not &k{ b(@) }",
    "&m{ a(@-1) }",
    "not &m{ c(@) }",
    "&k{ a(@-1) }",
    "1 { &k{ b(@) }; &m{ b(@-1) } }",
];

const BASE: &str = "a(0); b(0).";

fn stepwise([step, check]: &[String; 2]) -> Box<Horizon> {
    let text = format!("{BASE} #program step(t). {step} #program check(t). {check}");
    horizon(
        Program::builder().text(text.replace('@', "t")).constant("imin", "3").constant("imax", "3"),
    )
}

fn by_hand([step, check]: &[String; 2], last: usize) -> Program {
    let mut text = format!("{BASE} query({last}).");
    for t in 0..=last {
        let part = format!("{} #external query(@). {check}", if t > 0 { step } else { "" });
        text.push_str(&part.replace('@', &t.to_string()));
    }
    Program::new(text).unwrap()
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn each_step_has_the_answer_sets_of_the_unrolled_program(parts in parts(&LITERALS[..9])) {
        let mut horizon = stepwise(&parts);
        while let Some(step) = horizon.next_answer_sets(Reasoning::default()).unwrap() {
            let mut expected = by_hand(&parts, step.number).into_answer_sets(Reasoning::default()).unwrap();
            prop_assert_eq!(step.answers.map(sets).unwrap_or_default(), sets(&mut expected));
        }
    }

    #[test]
    fn each_step_has_the_world_views_of_the_unrolled_program(
        parts in parts(&LITERALS),
        semantics in prop::sample::select(&[Semantics::G91, Semantics::K15, Semantics::S16, Semantics::Faeel][..]),
    ) {
        let mut horizon = stepwise(&parts);
        horizon.options_mut().semantics = semantics;
        while let Some(step) = horizon.next_world_views().unwrap() {
            let mut expected = by_hand(&parts, step.number);
            expected.options_mut().semantics = semantics;
            prop_assert_eq!(step.answers.map(views).unwrap_or_default(), views(&mut expected.world_views().unwrap()));
        }
    }
}

fn with_functions(text: &str) -> Builder {
    let mut count = 0;
    Program::builder()
        .text(text)
        .function("next", move |_| {
            count += 1;
            Ok(vec![count.into()])
        })
        .functions(|name, arguments| {
            let number = arguments.first()?.as_number().ok_or("expected a number".to_owned());
            match name {
                "below" => Some(number.map(|it| (0..it).map(Term::from).collect())),
                "broken" => Some(Ok(vec![Term::constant("No name")])),
                _ => None,
            }
        })
}

#[test]
fn a_call_stands_for_each_value_of_the_function() {
    for (text, expected) in [
        ("p(@below(2)). q(@below(0)).", "{p(0) p(1)}"),
        ("p(@below(@below(3;1))+10).", "{p(10) p(11)}"),
        ("d(1;5). p(X) :- d(X), X = @below(3). #show p/1.", "{p(1)}"),
        ("d(a;2). n(2). p(@below(X)) :- d(X), n(X). #show p/1.", "{p(0) p(1)}"),
        ("#const k = @below(1). p(k).", "{p(0)}"),
        ("1 { p(@below(2)) } 1.", "{p(0)} {p(1)}"),
        ("p(X) :- X = @next, #count { Y : Y = 0..X } > 1.", "{p(1)}"),
    ] {
        let program = with_functions(text).ground().unwrap();
        assert_eq!(sets(&mut program.into_answer_sets(Reasoning::default()).unwrap()), expected);
    }
    let mut session = with_functions("#program step(t). p(t,@below(t)).").session().unwrap();
    session.ground(step(2)).unwrap();
    assert_eq!(answers(&mut session), "{p(2,0) p(2,1)}");
}

#[test]
fn a_function_s_error_is_located_at_the_call() {
    for (text, expected) in [
        ("d(a).\np(@below(X)) :- d(X).", "<text>:2:3: `@below(a)` failed: expected a number"),
        ("p(@broken(1)).", "<text>:1:3: `@broken(1)` failed: it gave a value that is no term"),
        ("p(@other(1)).", "<text>:1:3: there is no external function `@other`"),
        ("#const k = @below(2).", "<text>:1:12: a constant must have one value"),
        ("p(@below(X)).", "<text>:1:10: unsafe variable `X`"),
    ] {
        let error = with_functions(text).ground().unwrap_err().to_string();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn inertia_on_both_sides_is_no_choice_even_without_a_constraint() {
    let text = "time(1..20). on(0) ; off(0). press(T) :- time(T), &m{ press(T) }.
                on(T) :- press(T), off(T-1).  on(T) :- time(T), on(T-1), not off(T).
                off(T) :- press(T), on(T-1).  off(T) :- time(T), off(T-1), not on(T).
                :- not &m{ on(20) }.";
    let false_loops = |more: &str| {
        let mut views = Program::new(format!("{text} {more}")).unwrap().world_views().unwrap();
        assert!(views.next().is_some());
        views.statistics().false_loops
    };
    assert_eq!(false_loops(""), 20);
    // Now a run can have both, and then has a choice.
    assert_eq!(false_loops("{ jam }. on(0) :- jam. off(0) :- jam."), 0);
}

#[test]
fn each_way_to_allow_one_action_gives_a_stage_for_each_step() {
    let step =
        |t: usize| SWITCHING.replace("t)", &format!("{t})")).replace("t-1)", &format!("{t}-1)"));
    let steps: String = (1..=18).map(step).collect();
    let text = format!("{LAMPS} {steps} query(18). {}", DARK.replace("t)", "18)"));
    let denials = "-do(A,T) :- act(A), do(B,T), A != B.";
    let by_denials = text.replace(":- 2 {", ":- #false, 2 {") + denials;
    for text in [by_denials.replace("&m{ do", "not &k{ -do"), by_denials, text] {
        let builder = Program::builder().text(text).constant("n", "10");
        let program = builder.limits(Limits::new().work(100_000_000)).ground().unwrap();
        let mut views = program.world_views().unwrap();
        assert!(views.next().is_none());
        assert_eq!(views.statistics().stages, 18);
    }
}
