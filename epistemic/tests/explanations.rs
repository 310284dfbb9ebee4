//! Explanations through the public interface. Random programs are checked in `src/explain/oracle`.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use elpis::{
    Dialect, Error, Explanation, External, Included, Limits, Place, Prepared, Program, Reasoning,
    Semantics, Term, Why,
};

fn explain(text: &str) -> Explanation {
    Program::new(text).unwrap().explain().unwrap().unwrap()
}

fn why_in(program: &Program, question: &str) -> Why {
    let view = program.world_views().unwrap().next().unwrap().unwrap();
    view.why(&program.question(question).unwrap()).unwrap()
}

fn why(text: &str, question: &str) -> Why {
    why_in(&Program::new(text).unwrap(), question)
}

/// Each place as its statement and its values.
fn spell(places: &[Place]) -> Vec<String> {
    let spell = |place: &Place| {
        let values = place.bindings().map(|(name, value)| format!(" {name}={value}"));
        format!("{}{}", place.statement(), values.collect::<String>())
    };
    places.iter().map(spell).collect()
}

fn words<T: ToString>(atoms: impl Iterator<Item = T>) -> String {
    atoms.map(|atom| atom.to_string()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_program_with_a_world_view_has_no_explanation() {
    for text in ["", "a.", "{a}. :- a.", "a :- not &k{b}. :- not &k{a}."] {
        assert!(Program::new(text).unwrap().explain().unwrap().is_none(), "{text}");
    }
}

#[test]
fn nothing_is_blamed_that_fails_only_because_a_shaping_constraint_was_dropped() {
    let found = explain("{a; b}. :- not a. :- not &k{a}. :- not &k{b}.");
    assert_eq!(spell(found.constraints()), [":- not &k{b}."]);
    assert_eq!(words(found.counterexample().unwrap().atoms()), "a");

    let found = explain("{a; x; y}. :- not a. :- x. :- not x, not &k{a}. :- y. :- not y.");
    assert_eq!(spell(found.constraints()), [":- y.", ":- not y."]);
}

#[test]
fn a_shaping_constraint_that_plays_a_part_is_named_beside_the_blamed_one() {
    let found = explain("{a; b}. c :- a, b. :- not a. :- c, not b. :- &k{a}.");
    assert_eq!(spell(found.constraints()), [":- &k{a}."]);
    assert_eq!(spell(found.shaping()), [":- not a."]);
}

#[test]
fn under_k15_a_constraint_on_knowledge_may_be_what_another_needs() {
    // The first constraint removes the answer sets without `a`, and so `c` is known.
    let mut program =
        Program::new("{a}. c :- &k{a}. :- not &k{a}. :- not &m{c}. :- not &k{d}.").unwrap();
    program.options_mut().semantics = Semantics::K15;
    assert_eq!(spell(program.explain().unwrap().unwrap().constraints()), [":- not &k{d}."]);
}

#[test]
fn the_counterexample_meets_the_other_constraints_and_works_in_some_run() {
    let found = explain(
        "do(1..2) :- &m{ go }. go :- &m{ go }. gate(1..3).
         1 { at(X) : gate(X) } 1.  out :- at(X), do(X).  :- not &k{ out }.",
    );
    let run = found.counterexample().unwrap();
    assert_eq!((run.literal(), words(run.choices())), ("&k{ out }", "at(3)".to_owned()));
    assert!(words(run.atoms()).contains("do(1) do(2)"));
}

#[test]
fn the_counterexample_obeys_the_rules_before_it_reaches_other_goals() {
    // Goals 1 and 2 exclude each other, and either one alone takes an action that is forbidden.
    let found = explain(
        "do(X) :- X = 1..2, &m{ do(X) }.  won(X) :- do(X), not do(3-X).
         :- X = 1..2, not &k{ won(X) }.  :- do(1).  :- do(2).  #show do/1.",
    );
    assert_eq!(words(found.counterexample().unwrap().atoms()), "");
}

#[test]
fn the_counterexample_takes_no_search_for_each_constraint_that_holds_anyway() {
    let mut program = Program::new(
        "a(X) ; b(X) :- X = 1..2000.  ok(X) :- X = 3..2000.  { ok(1..2) }.  a(1..2).
         :- a(X), not &k{ ok(X) }.  { c }.  a(X) :- c, X = 1..2000.  :- not c.",
    )
    .unwrap();
    program.set_limits(Limits::new().work(30_000_000));
    assert!(program.explain().unwrap().unwrap().counterexample().is_some());
}

#[test]
fn knowledge_is_demanded_through_rules_too() {
    let found = explain("a ; b.  fine :- &k{ a }.  :- not fine.");
    assert_eq!(words(found.counterexample().unwrap().atoms()), "b");
    assert!(explain("a.  :- &k{ a }.").counterexample().is_none());
}

#[test]
fn a_loop_is_blamed_without_what_feeds_it() {
    let found = explain("d(1..3). e(2). q :- not &k{ r }.\np(X) :- d(X), e(X), not &k{ p(X) }.");
    assert_eq!(spell(found.rules()), ["p(X) :- d(X), e(X), not &k{ p(X) }. X=2"]);
    assert!(found.constraints().is_empty());
    let found = explain("go. a :- go, not b. b :- not c. c :- not a. x :- not y. y :- not x.");
    assert_eq!((found.rules().len(), spell(found.premises())), (3, vec!["go.".to_owned()]));
}

#[test]
fn a_conflict_names_the_record_among_many() {
    let records: String =
        (0..300).map(|it| format!("s({it}). fair({it}) ; high({it}).\n")).collect();
    let found = explain(&format!(
        "ok(S) :- high(S).\n-ok(S) :- banned(S).\nask(S) :- s(S), not &k{{ ok(S) }}.\n{records}high(77).\nbanned(77)."
    ));
    let lines: Vec<_> = found.rules().iter().map(|it| it.line().unwrap()).collect();
    assert_eq!((lines, words(found.conflicts())), (vec![1, 2, 304, 305], "ok(77)".to_owned()));
}

#[test]
fn a_constraint_that_facts_violate_comes_with_them() {
    let found = explain("age(al,3). age(bo,4). age(bo,5). :- age(P,A), age(P,B), A < B.");
    assert_eq!(spell(found.constraints()), [":- age(P,A), age(P,B), A < B. P=bo A=4 B=5"]);
    assert_eq!(spell(found.premises()), ["age(bo,4).", "age(bo,5)."]);
}

#[test]
fn the_pairs_of_a_large_exclusion_are_one_place() {
    let found = explain("{ p(1..40,1..2) }. :- p(A,T), p(B,T), A != B. :- not 2 { p(_,2) }.");
    assert_eq!(
        spell(found.constraints()),
        [":- p(A,T), p(B,T), A != B. T=2", ":- not 2 { p(_,2) }."]
    );
}

#[test]
fn bounds_of_choices_and_edges_are_blamed() {
    let found = explain("p(1..3). h(1..2). 1 { in(P,H) : h(H) } :- p(P). :- h(H), 2 { in(_,H) }.");
    assert_eq!(Place::groups(found.constraints()).map(<[_]>::len).collect::<Vec<_>>(), [3, 2]);
    assert_eq!(
        spell(explain("#edge (1,2). #edge (2,3). #edge (2,1).").rules()),
        ["#edge (1,2).", "#edge (2,1)."]
    );
}

#[test]
fn a_thousand_instances_are_one_entry() {
    let found = explain("{ p(1..1000) }. :- p(X). :- not 1 { p(_) }.");
    assert_eq!(found.constraints().len(), 1001);
    assert_eq!(
        found.to_string(),
        "no answer set: these constraints cannot hold together\n  <text>:1: :- p(X).\n    \
         with 1000 instances, such as X = 1; X = 2; X = 3\n  <text>:1: :- not 1 { p(_) }."
    );
    let facts: String = (0..50).map(|it| format!("ok({it}). ")).collect();
    let all = why(&format!("{facts} all :- ok(X) : X = 0..49."), "all");
    assert!(all.to_string().ends_with("and 47 more for `ok/1`"), "{all}");
}

#[test]
fn reasons_include_cases_and_name_the_knowledge_that_they_rest_on() {
    let text =
        "ok(S) :- high(S). ok(S) :- fair(S), poor(S). fair(al) ; high(al). poor(al). poor(bo).
                pay(S) :- &k{ ok(S) }, not &m{ rich(S) }. { rich(bo) }.";
    assert_eq!(
        spell(why(text, "&k{ ok(al) }").rules()),
        [
            "ok(S) :- high(S). S=al",
            "ok(S) :- fair(S), poor(S). S=al",
            "fair(al) ; high(al).",
            "poor(al)."
        ]
    );
    let pay = why(text, "&k{ pay(al) }");
    assert_eq!(pay.rules().len(), 1);
    assert_eq!(
        pay.rests_on(),
        [("&k{ ok(al) }".to_owned(), true), ("&m{ rich(al) }".to_owned(), false)]
    );
    let high = why(text, "&m{ high(al) }");
    assert!(high.holds() && high.rules().is_empty());
    assert_eq!(words(high.choices()), "high(al)");
}

#[test]
fn an_absence_names_the_rules_that_could_have_derived_the_atom() {
    let found = why("a :- not b. b :- not c. c.", "&k{ a }");
    assert_eq!(spell(found.rules()), ["a :- not b.", "c."]);
    assert_eq!(
        (found.definitions()[0].atom(), spell(found.definitions()[0].rules())),
        ("b", vec!["b :- not c.".into()])
    );
    let found = why("q(1). p(X) :- q(X).", "&m{ p(2) }");
    assert!(!found.holds() && found.rules().is_empty());
    assert_eq!(spell(found.definitions()[0].rules()), ["p(X) :- q(X)."]);
}

#[test]
fn facts_that_stop_a_recursion_or_an_error_are_taken_as_given() {
    let found = why("n(0). last(3). n(X+1) :- n(X), not last(X).", "&k{ n(1) }");
    assert!(found.holds() && found.to_string().contains("taken as given"), "{found}");
    let found =
        why("big(2000000000). no(2000000000). p(X+X) :- big(X), not no(X). q :- big(_).", "q");
    assert_eq!(spell(found.rules()), ["big(2000000000).", "q :- big(_)."]);
    let found = why("#external e. [true] e :- not c. c. a :- e.", "a");
    assert_eq!(spell(found.rules()), ["a :- e.", "e."]);
}

#[test]
fn a_variable_from_one_choice_of_a_pool_is_no_binding() {
    assert_eq!(
        spell(why("p(1). r(2). a :- p(X;Y), r(Z).", "a").rules())[2],
        "a :- p(X;Y), r(Z). Z=2"
    );
}

#[test]
fn a_question_may_use_constants_and_arithmetic() {
    let found = why("#const n = 2. p(1..n).", " &k{ p(n-1) }. ");
    assert_eq!((found.holds(), found.literal()), (true, "&k{ p(n-1) }."));
}

#[test]
fn a_bad_question_says_what_is_wrong() {
    let program = Program::new("eligible(mike). -fair(mike).").unwrap();
    let refusal = |text| match program.question(text) {
        Err(Error::Input(all)) => format!("{}; {}", all[0], all[0].help().unwrap()),
        other => panic!("{text}: {other:?}"),
    };
    for (question, expected) in [
        ("&k{ eligible(S) }", "<question>:1:14: the question has the variable `S`"),
        (
            "&k{ eligble(mike) }",
            "no predicate `eligble/1`; the nearest that it has is `eligible/1`",
        ),
        ("&k{ eligible }", "no predicate `eligible/0`; the nearest that it has is `eligible/1`"),
        ("&m{ fair(mike) }", "the nearest that it has is `-fair/1`"),
        ("&k{ eligible(mike)", "<question>:1:19: the question ends too early"),
        ("&k{ eligible(mike)) }", "<question>:1:19: unexpected `)`"),
        ("", "not one literal"),
        ("eligible(a), eligible(b)", "not one literal"),
        ("eligible(a). eligible(b)", "not one literal"),
        ("not &k{ eligible(a) }", "starts with `not`"),
        ("1 < 2", "about no atom"),
        ("eligible(1..2)", "several atoms"),
        ("eligible(a;b)", "several atoms"),
        ("eligible(1/0)", "undefined"),
    ] {
        assert!(refusal(question).contains(expected), "{}", refusal(question));
    }
}

#[test]
fn a_question_to_another_program_is_refused() {
    let view = Program::new("p :- &m{ p }. :- not p.")
        .unwrap()
        .world_views()
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    let question = Program::new("q. :- q.").unwrap().question("q").unwrap();
    assert!(matches!(view.why(&question), Err(Error::Input(_))));
}

#[test]
fn includes_are_not_resolved_again_and_the_host_has_its_say() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let program = Program::builder()
        .text("#include \"rules\".")
        .resolver(move |path, _| {
            counter.fetch_add(1, Relaxed);
            Ok(Included::new(path, "\nq(@twice(X)) :- p(X)."))
        })
        .function("twice", |it| Ok(vec![(2 * it[0].as_number().unwrap()).into()]))
        .facts([1, 2].map(|it| Term::function("p", [it])))
        .ground()
        .unwrap();
    let places: Vec<_> = why_in(&program, "q(4)").rules().iter().map(Place::to_string).collect();
    assert_eq!(places, ["rules:2: q(@twice(X)) :- p(X).  (X = 2)", "p(2)."]);
    assert_eq!(calls.load(Relaxed), 1);
}

#[test]
fn the_dialects_are_quoted_as_written() {
    let ground = |text, dialect| Program::builder().source("in", text, dialect).ground().unwrap();
    let wviews = ground("f(a).\np(X) :- f(X), ~Kq(X).", Dialect::Wviews);
    assert_eq!(spell(why_in(&wviews, "p(a)").rules()), ["f(a).", "p(X) :- f(X), ~Kq(X). X=a"]);
    let elps =
        ground("sorts #s = {a}. predicates p(#s). rules p(X) :- not K$ p(X).", Dialect::Elps);
    assert_eq!(spell(elps.explain().unwrap().unwrap().rules()), ["p(X) :- not K$ p(X). X=a"]);
}

#[test]
fn aspif_has_ground_rules_for_places() {
    let aspif = |text| Program::new(Program::new(text).unwrap().aspif().to_string()).unwrap();
    let found = aspif("a ; b. :- not &k{ a }.").explain().unwrap().unwrap();
    assert_eq!(spell(found.constraints()), [":- not &k{ a }."]);
    assert!(found.constraints()[0].location().is_none());
    assert_eq!(words(found.counterexample().unwrap().atoms()), "b");
    let program = aspif("f. a ; b. c :- a. c :- b.");
    assert_eq!(spell(why_in(&program, "c").rules()), ["a; b.", "c :- a.", "c :- b."]);
    assert_eq!(spell(why_in(&program, "f").rules()), ["f."]);
}

const WALK: &str = "#include <incmode>. at(0,0) ; at(1,0).
    #program step(t). at(X+1,t) :- at(X,t-1).
    #program check(t). far(t) :- at(X,t), X >= 3. :- query(t), not &k{ far(t) }.";

#[test]
fn a_horizon_explains_its_last_step_with_the_parameter() {
    let horizon = |steps| match Program::builder().text(WALK).constant("imax", steps).prepare() {
        Ok(Prepared::Horizon(horizon)) => horizon,
        _ => panic!("it has incmode"),
    };
    let mut short = horizon("3");
    while short.next_world_views().unwrap().is_some() {}
    let found = short.explain().unwrap().unwrap();
    assert_eq!(spell(found.constraints()), [":- query(t), not &k{ far(t) }. t=2"]);
    assert_eq!(words(found.counterexample().unwrap().choices()), "at(0,0)");
    let unrolled = Program::builder().text(WALK).constant("imax", "3").ground().unwrap();
    assert_eq!(
        spell(unrolled.explain().unwrap().unwrap().constraints()),
        spell(found.constraints())
    );

    let mut long = horizon("9");
    let question = long.question("&k{ far(3) }").unwrap();
    let view = std::iter::from_fn(|| {
        long.next_world_views().unwrap().map(|it| it.answers.and_then(Iterator::next))
    });
    assert_eq!(view.flatten().next().unwrap().unwrap().why(&question).unwrap().rules().len(), 9);
}

#[test]
fn a_session_is_explained_as_it_is_now() {
    let mut session =
        Program::builder().text("#program part(k). #external e(k). :- e(k).").session().unwrap();
    session.ground([1, 2].map(|it| Term::function("part", [it]))).unwrap();
    assert!(session.program().unwrap().explain().unwrap().is_none());
    session.set_external(&Term::function("e", [2]), External::True).unwrap();
    assert_eq!(
        spell(session.program().unwrap().explain().unwrap().unwrap().constraints()),
        [":- e(k). k=2"]
    );
}

#[test]
fn a_hidden_atom_is_explained_in_an_answer_set_of_the_same_cost() {
    let program = Program::new("1 { a; b } 1. :~ a. [1] :~ b. [-1] #show.").unwrap();
    let question = program.question("b").unwrap();
    let best = program.into_answer_sets(Reasoning::default()).unwrap().last().unwrap().unwrap();
    assert_eq!(spell(best.why(&question).unwrap().rules()), ["1 { a; b } 1."]);
}

#[test]
fn a_limit_gives_an_error_and_then_a_larger_explanation() {
    let text = "{ p(1..30) }. :- not &k{ q(X) }, X = 1..30. q(X) :- p(X). q(1..29). r :- &m{ q(X) }, X = 1..30.";
    let mut program = Program::new(text).unwrap();
    let mut outcomes = Vec::new();
    for work in (0..).map(|it| 500 * it) {
        program.set_limits(Limits::new().work(work));
        let found = program.explain().ok().map(Option::unwrap);
        outcomes.push(found.as_ref().map(Explanation::is_minimal));
        let Some(found) = found else { continue };
        assert!(spell(found.constraints()).iter().any(|it| it.ends_with("X=30")));
        if found.is_minimal() {
            assert!(found.counterexample().is_some());
            break;
        }
    }
    outcomes.dedup();
    assert_eq!(outcomes, [None, Some(false), Some(true)]);
}

#[test]
fn an_explanation_reports_progress_and_can_be_cancelled() {
    let budget = Arc::new(AtomicUsize::new(usize::MAX));
    let left = Arc::clone(&budget);
    let program = Program::builder()
        .text("{ p(1..5000) }. :- p(X). :- not 1 { p(_) }.")
        .on_progress(move |_| {
            if left.fetch_sub(1, Relaxed) > 1 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        })
        .ground()
        .unwrap();
    budget.store(1, Relaxed);
    assert!(matches!(program.explain(), Err(Error::Stopped(_))));
}

#[test]
fn a_limit_leaves_a_reason_whole_and_says_that_it_is_not_minimal() {
    let text = "b :- not &k{ x }. a :- b, not c. c :- d. d :- &k{ x }. { x }.";
    let mut outcomes = Vec::new();
    for work in (0..).map(|it| 7 * it) {
        let mut program = Program::new(text).unwrap();
        // The first answer leaves the traced program, so that the limit strikes in the proof.
        why_in(&program, "&k{ a }");
        let question = program.question("&k{ a }").unwrap();
        program.set_limits(Limits::new().work(work));
        let Ok(found) =
            program.world_views().unwrap().next().unwrap().and_then(|it| it.why(&question))
        else {
            continue;
        };
        assert_eq!(found.rests_on(), [("&k{ x }".to_owned(), false)]);
        assert!(found.definitions().iter().any(|it| it.atom() == "c"), "{found}");
        assert_eq!(found.to_string().contains("was stopped"), !found.is_minimal());
        outcomes.push(found.is_minimal());
        if found.is_minimal() {
            break;
        }
    }
    assert!(outcomes.len() > 1);
}

#[test]
fn a_plain_slip_is_found_beside_a_hard_puzzle() {
    // Nothing decides the first in our time. The second fails at once, but only as a whole.
    let schur = "1 { x(X,1..5) } 1 :- X = 1..161. :- x(X,C), x(Y,C), x(X+Y,C), X <= Y.";
    let pigeons = "{ x(1..14,1..13) }. :- H = 1..13, 2 { x(P,H) }. :- P = 1..14, not x(P,_).";
    for (puzzle, slip, expected) in [
        (schur, "p(1). :- p(1).", vec![":- p(1)."]),
        (schur, "odd :- not odd.", vec![]),
        (pigeons, "p(1). :- p(1).", vec![":- p(1)."]),
        (pigeons, "{ y(1..999) }. z :- y(_). z :- not y(1). :- z.", vec![":- z."]),
    ] {
        let mut program = Program::new(format!("{slip} {puzzle}")).unwrap();
        program.set_limits(Limits::new().work(100_000_000));
        let found = program.explain().unwrap().unwrap();
        assert_eq!(spell(found.constraints()), expected);
        assert_eq!(found.rules().len(), usize::from(expected.is_empty()));
    }
}

#[test]
fn a_long_proof_takes_linear_work() {
    for (text, question) in [
        ("c(0). c(X+1) :- c(X), X < n.", "&k{ c(n) }"),
        (
            "s(1..n). f(X); h(X) :- s(X). e(X) :- h(X). e(X) :- f(X). all :- e(X) : s(X).",
            "&k{ all }",
        ),
        (
            "c(0). a(X) :- c(X). b(X) :- c(X). d(X) :- a(X). c(X+1) :- a(X), b(X), X < n.",
            "&k{ c(n) }",
        ),
        ("e(X,X+1; X+1,X) :- X = 0..n-1. r(0). r(Y) :- r(X), e(X,Y).", "&k{ r(n) }"),
        ("{ c(0) }. :- c(0). c(X+1) :- c(X), X < n.", "&m{ c(n) }"),
        (
            "on(0). { off(X) } :- X = 1..n. :- off(X). on(X+1) :- on(X), X < n, not off(X+1).",
            "&k{ on(n) }",
        ),
    ] {
        let [small, large] = [500, 2000].map(|n: usize| {
            let polls = Arc::new(AtomicUsize::new(0));
            let counter = Arc::clone(&polls);
            let builder = Program::builder().text(format!("#const n = {n}. {text}"));
            let program = builder.on_progress(move |_| {
                counter.fetch_add(1, Relaxed);
                ControlFlow::Continue(())
            });
            let found = why_in(&program.ground().unwrap(), question);
            assert!(found.is_minimal() && found.rules().len() + found.definitions().len() >= n);
            polls.load(Relaxed)
        });
        assert!(large <= 6 * (small + 1), "{text}: {small}, then {large}");
    }
}

#[test]
fn what_bears_on_the_question_comes_first() {
    let found = why("f(1..100). x ; y. z :- x.", "&m{ z }");
    let details = &found.remarks()[0].details;
    assert_eq!(details[0], "the choices that bear on it: x");
    assert!(details[1].starts_with("it shows: z x f(1) "), "{found}");
    let found = explain("f(1..100). x ; y. :- not &k{ x }.");
    assert_eq!(found.remarks()[1].details[0], "the choices that bear on it: y");
}

#[test]
fn a_literal_is_spelled_as_its_statement_spells_it() {
    let found = explain("{ a }. b :- &k{ not a }. :- &m{ a }.");
    assert_eq!(found.counterexample().unwrap().literal(), "not &m{ a }");
    let found = why("{ a }. b :- &k{ not a }. c :- &m{ a }.", "&k{ c }");
    assert_eq!(found.rests_on(), [("&m{ a }".to_owned(), true)]);
}

#[test]
fn a_shown_term_is_explained_by_its_condition() {
    let program = Program::new("q(1). { p(1); q(2) }. #show. #show p(X) : q(X). #show 7.").unwrap();
    let view = program.world_views().unwrap().next().unwrap().unwrap();
    let ask =
        |term| view.why(&program.question_on_shown(term, Some(elpis::Modality::Known))).unwrap();
    assert_eq!(spell(ask("p(1)").rules()), ["q(1)."]);
    assert_eq!(
        ["p(1)", "p(2)", "7", "8"].map(|term| ask(term).holds()),
        [true, false, true, false]
    );
}
