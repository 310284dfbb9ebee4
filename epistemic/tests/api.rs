//! The library as a host sees it.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex, mpsc};

use elpis::{
    AnswerSet, AnswerSets, Builder, Cancel, Consequences, DiagnosticKind, Dialect, Error, Included,
    Limits, Optimization, Program, Reasoning, Semantics, StopReason, Symbol, SymbolError, Term,
    WorldView, WorldViews,
};

const LOOP: &str = "p :- not &k{q}. q :- not &k{p}.";
/// The fifth Schur number is 160. The only known proof that this has no answer fills two petabytes.
const SCHUR: &str = "1 { in(X,1..5) } 1 :- X = 1..161. :- in(X,C), in(Y,C), in(X+Y,C), X <= Y.";

fn first_view(builder: Builder) -> WorldView {
    builder.ground().unwrap().world_views().unwrap().next().unwrap().unwrap()
}

fn known(builder: Builder) -> String {
    format!("{:?}", first_view(builder).known().unwrap())
}

fn stop_reason<T: std::fmt::Debug>(result: Result<T, Error>) -> StopReason {
    match result {
        Err(Error::Stopped(stop)) => stop.reason(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn everything_can_move_between_threads() {
    fn sent<T: Send + 'static>() {}
    fn shared<T: Send + Sync + 'static>() {}
    sent::<(Builder, WorldViews, AnswerSets)>();
    shared::<(Program, WorldView, AnswerSet, Error, Cancel, Limits, Term)>();
}

#[test]
fn a_world_view_outlives_its_program_and_its_search() {
    let view = first_view(Program::builder().text("a ; b. c :- &m{a}."));
    let mut answer_sets: Vec<_> = view.answer_sets().map(|set| set.unwrap().to_string()).collect();
    answer_sets.sort();
    assert_eq!(answer_sets, ["a c", "b c"]);
    assert_eq!(format!("{:?} {:?}", view.possible().unwrap(), view.known().unwrap()), "[a, b] [c]");
}

#[test]
fn subjective_atoms_come_with_their_values() {
    let view = first_view(Program::builder().text("a. b :- &k{a}, not &m{not a}."));
    assert_eq!(format!("{view:?}"), "{&k{ a }: true, &m{ ~ a }: false}");
}

#[test]
fn values_go_in_and_come_out_unchanged() {
    let text = "\"). evil. %\\\n";
    let nested = Term::tuple([Term::from(i32::MIN), -Term::constant("c"), Term::tuple([text])]);
    let atom = -Term::function("p", [nested, -Term::from(3)]);
    let view = first_view(Program::builder().fact(atom.clone()));
    let [symbol] = view.known().unwrap()[..] else { panic!() };
    assert_eq!(symbol.to_string(), r#"-p((-2147483648,-c,("\"). evil. %\\\n",)),-3)"#);
    assert_eq!(Term::from(symbol), atom);
}

#[test]
fn a_fact_must_be_an_atom() {
    let deep = (0..20_000).fold(Term::from(0), |term, _| Term::function("s", [term]));
    let cases = [
        (Term::from(1), SymbolError::InvalidName),
        (Term::tuple([1]), SymbolError::InvalidName),
        (Term::constant("a. b"), SymbolError::InvalidName),
        (Term::function("p", [-Term::from("text")]), SymbolError::InvalidName),
        (deep, SymbolError::TooDeep),
    ];
    for (term, expected) in cases {
        let result = Program::builder().fact(Term::constant("a")).fact(term).ground();
        assert!(matches!(result, Err(Error::Fact { position: 1, cause, .. }) if cause == expected));
    }
}

#[test]
fn symbols_of_different_programs_compare_by_value() {
    let [one, other] =
        ["p(b). p(1).", "p(a). p(1)."].map(|t| first_view(Program::builder().text(t)));
    let [one, other]: [Vec<Symbol>; 2] = [one.known().unwrap(), other.known().unwrap()];
    assert_eq!(one[0], other[0]);
    assert!(one[1] > other[1]);
}

#[test]
fn an_error_knows_its_place() {
    let builder =
        Program::builder().text("a.").source("rules.lp", "% é\n b :- \"é\" ? .", Dialect::Clingo);
    let Err(Error::Input(errors)) = builder.ground() else { panic!() };
    let location = errors[0].location();
    assert_eq!(errors[0].kind(), DiagnosticKind::Syntax);
    assert_eq!(&location.source_text()[location.range()], ".");
    assert!(Error::Input(errors.clone()).to_string().starts_with("rules.lp:2:13: "));
}

#[test]
fn warnings_come_with_the_program() {
    let program = Program::new("a :- b.").unwrap();
    let kinds: Vec<_> = program.warnings().iter().map(|warning| warning.kind()).collect();
    assert_eq!(kinds, [DiagnosticKind::UndefinedAtom]);
}

#[test]
fn includes_reach_only_what_the_resolver_gives() {
    let text = format!("#include {:?}.", concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"));
    let Err(Error::Input(errors)) = Program::new(text) else { panic!() };
    assert_eq!(errors[0].kind(), DiagnosticKind::Include);

    let builder = Program::builder().source("main", "#include \"x\".", Dialect::Clingo);
    let echo = |path: &str, from: &str| Ok(Included::new(path, format!("asked({path},{from}).")));
    assert_eq!(known(builder.resolver(echo)), "[asked(x,main)]");
}

#[test]
fn elps_input_changes_the_default_semantics() {
    let program =
        Program::builder().source("e", "predicates rules", Dialect::Elps).ground().unwrap();
    assert_eq!(program.options().semantics, Semantics::K15);
    assert_eq!(Program::new("").unwrap().options().semantics, Semantics::G91);
}

#[test]
fn a_work_limit_ends_the_stream_at_the_same_point_each_time() {
    let text = "p(I) :- I = 1..40, not &k{q(I)}. q(I) :- I = 1..40, not &k{p(I)}.";
    let found = || {
        let builder = Program::builder().text(text).limits(Limits::new().work(500_000));
        let mut views = builder.ground().unwrap().world_views().unwrap();
        let found = views.by_ref().take_while(Result::is_ok).count();
        assert!(views.next().is_none() && !views.is_exhausted());
        found
    };
    assert!(found() > 0);
    assert_eq!(found(), found());
}

#[test]
fn new_limits_start_a_new_count() {
    let mut program = Program::new(LOOP).unwrap();
    program.set_limits(Limits::new().work(0));
    assert_eq!(stop_reason(program.world_views().unwrap().total()), StopReason::WorkLimit);
    program.set_limits(Limits::new());
    assert_eq!(program.world_views().unwrap().total().unwrap().to_u64(), Some(2));
}

#[test]
fn a_memory_limit_stops_the_grounder() {
    let builder = Program::builder().text("p(1..20000000).").limits(Limits::new().memory(1 << 20));
    assert_eq!(stop_reason(builder.ground()), StopReason::MemoryLimit);
}

#[test]
fn another_thread_cancels_a_search_that_is_under_way() {
    let (cancel, (progress, reports)) = (Cancel::new(), mpsc::channel());
    let builder = Program::builder().text(SCHUR).limits(Limits::new().cancel_on(&cancel));
    let builder = builder.on_progress(move |now| {
        let _ = progress.send(now.work);
        ControlFlow::Continue(())
    });
    let mut views = builder.ground().unwrap().world_views().unwrap();
    let worker = std::thread::spawn(move || views.next().unwrap());
    assert!(reports.iter().any(|work| work > 10_000_000));
    cancel.cancel();
    assert_eq!(stop_reason(worker.join().unwrap()), StopReason::Cancelled);
}

#[test]
fn dropping_everything_drops_the_callbacks() {
    let lines = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&lines);
    let builder = Program::builder().text(LOOP);
    let view = first_view(builder.on_trace(move |line| sink.lock().unwrap().push(line.to_owned())));
    assert!(!lines.lock().unwrap().is_empty());
    drop(view);
    assert_eq!(Arc::strong_count(&lines), 1);
}

#[test]
fn a_plain_search_frees_the_rules_unless_a_clone_needs_them() {
    let memory_in_search = |keep_clone: bool| {
        let (work, memory) = (Arc::new(AtomicU64::new(0)), Arc::new(AtomicUsize::new(0)));
        let (seen_work, seen_memory) = (Arc::clone(&work), Arc::clone(&memory));
        let builder = Program::builder().text(SCHUR).limits(Limits::new().work(10_000_000));
        let program = builder.on_progress(move |now| {
            seen_work.store(now.work, Relaxed);
            seen_memory.store(now.memory, Relaxed);
            ControlFlow::Continue(())
        });
        let program = program.ground().unwrap();
        let _clone = keep_clone.then(|| program.clone());
        let stopped = program.into_answer_sets(Reasoning::default()).unwrap().next().unwrap();
        assert_eq!(stop_reason(stopped), StopReason::WorkLimit);
        (work.load(Relaxed), memory.load(Relaxed))
    };
    let (freed, kept) = (memory_in_search(false), memory_in_search(true));
    assert_eq!(freed.0, kept.0);
    assert!(freed.1 < kept.1);
}

#[test]
fn consequences_of_a_program_with_costs_are_those_of_its_optima() {
    let mut reasoning = Reasoning::default();
    reasoning.consequences = Some(Consequences::Brave);
    reasoning.optimization = Optimization::AllOptimal;
    let program = Program::new("{a; b}. :~ a. [1]").unwrap();
    let last = program.into_answer_sets(reasoning).unwrap().last().unwrap().unwrap();
    assert_eq!((last.to_string(), last.is_optimal()), ("b".to_owned(), true));
}

#[test]
fn a_search_for_answer_sets_refuses_a_subjective_literal() {
    let plain = Program::new(LOOP).unwrap().into_answer_sets(Reasoning::default());
    assert!(matches!(plain, Err(Error::Input(_))));
}
