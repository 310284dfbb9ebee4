mod definition;
mod random;

use elpis::{DiagnosticKind, Dialect, Error, Included, Limits, Optimization, Program, Quantified};
use proptest::prelude::*;

use crate::{assert_refused, config};

/// The markers are written as `E`, `A`, `C` and `G`.
fn spell(short: &str) -> String {
    let word = |word| match word {
        "E" => "\n%@exists\n",
        "A" => "\n%@forall\n",
        "C" => "\n%@constraint\n",
        "G" => "\n%@global\n",
        word => word,
    };
    short.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// The optimal quantified answer sets, each with its costs.
fn best(program: &Quantified) -> Vec<(String, Vec<i64>)> {
    let answers = program.answer_sets(Optimization::AllOptimal).map(Result::unwrap);
    let optimal = answers.filter(|it| it.is_optimal() || !program.has_costs());
    let mut found: Vec<_> = optimal.map(|it| (it.to_string(), it.costs().to_vec())).collect();
    found.sort();
    found
}

#[track_caller]
fn check(short: &str, expected: &[&str]) {
    let found = best(&Quantified::new(spell(short)).unwrap());
    assert_eq!(found.iter().map(|it| &it.0).collect::<Vec<_>>(), expected, "{short}");
}

fn is_coherent(short: &str) -> bool {
    Quantified::new(spell(short)).unwrap().is_coherent().unwrap()
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn random_programs_agree_with_the_definition(seed: u64) {
        let blocks = random::program(&mut fastrand::Rng::with_seed(seed));
        let text: String = blocks.iter().map(ToString::to_string).collect();
        // A search that does not end is an error, and not a test that hangs.
        let limits = Limits::new().work(20_000_000);
        let program = Program::builder().text(&text).limits(limits).quantified().unwrap();
        let ends = program.answer_sets(Optimization::AllOptimal).all(|it| it.is_ok());
        prop_assert!(ends, "{text}");
        let (is_coherent, mut expected) = definition::solve(&blocks);
        let mut found = best(&program);
        // Grounding drops a priority at which nothing can cost anything.
        expected.iter_mut().chain(&mut found).for_each(|it| it.1.retain(|&cost| cost != 0));
        prop_assert_eq!((program.is_coherent().unwrap(), found), (is_coherent, expected), "{}", text);
    }
}

#[test]
fn a_block_without_answer_sets_is_false_under_exists_and_true_under_forall() {
    check("E {a}. A :- a. C :- #true.", &["a"]);
    assert!(!is_coherent("A {a}. E b :- a, not b."));
    assert!(is_coherent("A :- #true. E :- #true."));
}

#[test]
fn the_order_of_quantifiers_matters() {
    assert!(is_coherent("A {a}. E {b}. C :- a, not b. :- b, not a."));
    assert!(!is_coherent("E {b}. A {a}. C :- a, not b. :- b, not a."));
}

#[test]
fn only_the_first_block_tells_answers_apart() {
    check("E {a}. E {b;c}. :- not a. #show a/0. #show b/0.", &["a"]);
}

#[test]
fn a_quantifier_ranges_over_optimal_answer_sets_whatever_the_rest_makes_of_them() {
    check("E {a}. A {b}. :~ b, a. [1] C :- b.", &["a"]);
    check("E {a}. :~ a. [1] C :- not a.", &[]);
}

#[test]
fn each_block_pays_for_its_own_tuples() {
    check("E {a}. :~ not a. [1,x] A {b}. :~ not b. [1,x] C :- not b.", &["a"]);
}

#[test]
fn better_answers_come_up_to_the_optimum() {
    let text = spell("E {p(1..9)}. A 1{q(1..3)}1. C :- q(X), not p(X). G #minimize{X : p(X)}.");
    let stream = Quantified::new(text).unwrap().answer_sets(Optimization::Improving);
    let costs: Vec<_> = stream.map(|it| it.unwrap().costs()[0]).collect();
    assert!(costs.is_sorted_by(|a, b| a > b) && costs.last() == Some(&6), "{costs:?}");
}

#[test]
fn a_countermove_gets_no_support_from_a_loop_through_a_sum() {
    let forall = "A {c}. :- not c. x :- 2 {c; a; y}. y :- x. :- x.";
    check(&format!("E {{a;b}}. {forall} C :- #true."), &["a", "a b"]);
}

#[test]
fn a_countermove_that_does_not_reach_its_head_cycle_is_learnt() {
    let forall = "A x; y; z :- not a. x :- a, y. y :- x, z. :~ x. [1] C :- not x, not y, not z.";
    check(&format!("E {{a;b}}. {forall}"), &["", "b"]);
}

#[test]
fn every_block_sees_the_instance() {
    let text = spell("#const n = 2. E {in(X)} :- d(X). A 1{at(X) : d(X)}1. C :- at(X), not in(X).");
    let builder = Program::builder().text("d(1..n). #show in/1.").text(text).constant("n", "3");
    assert_eq!(best(&builder.quantified().unwrap()), [("in(1) in(2) in(3)".to_owned(), vec![])]);
}

#[test]
fn a_block_may_repeat_facts_and_go_on_from_the_instance() {
    check(
        "r(1). #show a/0. E d(1..2). {a}. A d(1..2). r(2) :- r(1), a. C :- d(X), not r(X).",
        &["a"],
    );
}

#[test]
fn what_follows_an_include_stays_in_its_block() {
    let text = spell(r#"E {a}. A #include "b". #program base. {c}. C :- b, c, not a."#);
    let builder = Program::builder().text(text).resolver(|_, _| Ok(Included::new("b", "{b}.")));
    assert_eq!(best(&builder.quantified().unwrap()), [("a".to_owned(), vec![])]);
}

#[test]
fn an_external_atom_belongs_to_its_block() {
    check("E #external a. [free] A #external b. [free] C :- b, not a.", &["a"]);
}

#[test]
fn markers_in_strings_and_block_comments_open_nothing() {
    let text = "a(\"%@forall\"). %* \n%@forall\n *%";
    assert_eq!(Dialect::detect("in.lp", text), Dialect::Clingo);
    assert_eq!(Dialect::detect("in.lp", &format!("{text}\n%@forall  ")), Dialect::Aspq);
}

#[test]
fn a_program_with_quantifiers_is_never_silently_solved_as_one() {
    let text = spell("E {a}. A {b}.");
    assert_eq!(Program::new(&text).unwrap().warnings()[0].kind(), DiagnosticKind::Ignored);
    let grounded = Program::builder().source("in", text, Dialect::Aspq).ground();
    assert_refused(grounded, "%@exists", "is not one ground program");
}

#[test]
fn what_has_no_effect_gets_a_warning() {
    for short in ["E {a}. \n%@forAll\n {b}.", "A {a}. G :~ a. [1]"] {
        assert_eq!(Quantified::new(spell(short)).unwrap().warnings().len(), 1, "{short}");
    }
}

#[test]
fn wrong_programs_are_refused_at_their_place() {
    let many = "E A ".repeat(129);
    for (short, place, words) in [
        ("{a}.", "", "has no quantifier"),
        ("C :- a. E {a}.", "%@constraint", "no quantifier comes before"),
        ("E {a}. C :- a. A {b}.", "%@forall", "comes after `%@constraint`"),
        ("E {a}. G :~ a. [1] C :- a.", "%@constraint", "comes after `%@global`"),
        ("E {a}. C :~ a. [1]", ":~ a. [1]", "no meaning in `%@constraint`"),
        ("E {a}. G b :- a.", "b :- a.", "only weak constraints"),
        ("E {a}. A {b}. G :~ b. [1]", "b", "which have no `b/0`"),
        ("E a :- x. A {x}.", "x", "which an earlier block mentions"),
        ("E {p(1)}. A p(2).", "p(2)", "which an earlier block mentions"),
        ("E {a}. A {b}. a :- b.", "a :- b.", "a predicate of its own"),
        ("E {a}. A b :- &k{a}.", "a", "no subjective literals"),
        ("E {a}. #program step(t). b(t).", "step(t)", "no parts"),
        ("E {a}. A b(X) :- a.", "X", "unsafe"),
        (&many, "%@exists", "over 256 blocks"),
    ] {
        assert_refused(Quantified::new(spell(short)), place, words);
    }
    assert!(Quantified::new(spell("E a :- A b.")).is_err());
}

#[test]
fn the_most_blocks_fit_on_the_stack() {
    let pair = |i| format!("A {{a{i}}}. E b{i} ; c{i}. :- a{i}, c{i}. :- b{i}, not a{i}. ");
    assert!(!is_coherent(&format!(
        "{}A {{z}}. C :- z.",
        (0..127).map(|i| format!("A {{x{i}}}. E {{y{i}}}. ")).collect::<String>()
    )));
    assert!(is_coherent(&(0..5).map(pair).collect::<String>()));
}

#[test]
fn a_limit_stops_the_refinement() {
    let text = spell("E 1{in(X,1..5)}1 :- X=1..161. A {b}. C :- in(X,Y), in(Z,Y), in(X+Z,Y), b.");
    let program = Program::builder().text(text).limits(Limits::new().work(30_000_000)).quantified();
    assert!(matches!(program.unwrap().is_coherent(), Err(Error::Stopped(_))));
}
