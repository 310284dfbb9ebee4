//! Untidy and wrong PDDL.

use elpis::{Dialect, Error};
use fastrand::Rng;
use proptest::prelude::*;

use super::{random, read};
use crate::{assert_refused, config};

const TASK: &str = "
    (define (domain d) (:types room) (:predicates (at ?r - room) (lit))
      (:action go :parameters (?a ?b - room) :precondition (at ?a) :effect (and (not (at ?a)) (at ?b))))
    (define (problem p) (:domain d) (:objects hall den - room) (:init (at hall)) (:goal (at den)))";

fn edit(old: &str, new: &str) -> String {
    assert!(TASK.contains(old), "{old}");
    TASK.replacen(old, new, 1)
}

#[test]
fn the_oddities_of_published_files_are_read() {
    for (old, new, warnings) in [
        ("(define (domain", "(in-package \"PDDL\") ; old\r(DEFINE\u{a0}(Domain", 0),
        ("(?a ?b - room)", "(?a?b -ROOM)", 0),
        (
            "(:types room) (:predicates (at ?r - room) (lit))",
            "(:predicates (at ?r) (room)) (:types room)",
            0,
        ),
        ("(:domain d)", "(:hidden (at den)) (:requirements :anything)", 0),
        ("(:init (at hall))", "(:init (and (invariant (at hall)) (not (lit)) ()))", 0),
        ("(:domain d)", "(:domain other)", 1),
        ("(:types room)", "", 1),
        ("(:domain d)", "(:metric minimize (total-time))", 1),
        ("den - room) (:init", "den - room cat) (:init (at cat)", 1),
        ("den - room) (:init", "den a b c - room) (:init (or (at a) (at b) (at c))", 1),
    ] {
        let text = edit(old, new);
        assert_eq!(Dialect::detect("task", &text), Dialect::Pddl);
        let mut task = read(&text).unwrap_or_else(|error| panic!("{new}: {error}"));
        assert_eq!(task.warnings().len(), warnings, "{new}: {:?}", task.warnings());
        assert_eq!(task.shortest_plan().unwrap().unwrap().to_string(), "(go hall den)\n", "{new}");
    }
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (old, new, place, words) in [
        ("(:types room)", "(:functions (total-cost))", ":functions", "numeric fluents"),
        ("(at ?b)", "(increase (total-cost) 1)", "increase", "numeric fluents"),
        ("(at hall)", "(= (fuel) 3)", "(fuel)", "numeric fluents"),
        ("(at den)", "(> (fuel) 3)", ">", "numeric fluents"),
        (":action", ":durative-action", ":durative-action", "durative actions"),
        ("(:types room)", "(:derived (lit) (at den))", ":derived", "derived predicates"),
        ("(at ?b)", "(probabilistic 0.5 (at ?b))", "probabilistic", "probabilities"),
        (":effect", ":observe (lit) :effect", ":observe", "sensing"),
        ("(:domain d)", "(:constraints (always (lit)))", ":constraints", "trajectory constraints"),
    ] {
        assert_refused(read(&edit(old, new)), place, words);
    }
}

#[test]
fn slips_are_refused_at_their_place() {
    for (old, new, place, words) in [
        ("(at ?b)", "(att ?b)", "att", "write `at`"),
        ("(at ?b)", "(at ?c)", "?c", "no variable"),
        ("(at den)", "(at dem)", "dem", "write `den`"),
        ("(at den)", "(at)", "(at)", "takes 1 argument, but has 0"),
        ("(at den)", "((at den))", "((at den))", "starts with another list"),
        ("(at den)", "(when (lit) (lit))", "when", "write `imply`"),
        ("(at den)", "(not (lit) (lit))", "(not (lit) (lit))", "`and` around"),
        ("(at ?b)", "(or (lit) (at ?b))", "or", "an uncertain effect is `oneof`"),
        ("(at ?b)", "(oneof)", "(oneof)", "no option"),
        (
            "(at hall)",
            "(oneof (or (lit) (at den)))",
            "(or (lit) (at den))",
            "conjunction of literals",
        ),
        ("(at hall)", "(lit) (not (lit))", ":init", "no initial state"),
        ("(at ?a) :effect", "(at ?a) (lit) :effect", "(lit)", "need `and`"),
        (":effect", ":efect", ":efect", "write `:effect`"),
        ("?a ?b", "?a ?a", "?a", "twice"),
        ("?a ?b", "?a b", "b", "a variable"),
        ("hall den", "hall, den", "hall,", "is not a name"),
        ("den - room", "den -", "-", "no type follows"),
        ("(:action go", "(:action go) (:action Go", "Go", "defined twice"),
        ("(:goal (at den))", "", "p", "no goal"),
        ("(:goal", "(:gaol", ":gaol", "write `:goal`"),
        (
            "(:init (at hall))",
            "(:init (at hall)",
            "(:init (at hall) (:goal (at den)))",
            "before the next section",
        ),
        ("(:domain d)", "(:domain d))", ")", "closes nothing"),
        ("(problem p)", "(domain e)", "e", "a second domain"),
        ("?b - room", "?b \u{2212} room", "\u{2212}", "write `-`"),
    ] {
        assert_refused(read(&edit(old, new)), place, words);
    }
    assert_refused(read(&TASK[..TASK.find("(define (problem").unwrap()]), "d", "has no problem");
    assert_refused(read("; nothing"), "", "no domain and no problem");
}

#[test]
fn a_line_of_a_plan_must_be_an_action_of_the_task() {
    let task = read(&edit("den - room", "den - room cat")).unwrap();
    for (plan, place, words) in [
        ("(goo hall den)", "goo", "write `go`"),
        ("(go hall)", "(go hall)", "takes 2 arguments"),
        ("(go hall attic)", "attic", "no object"),
        ("(go hall cat)", "cat", "not of the type `room`"),
        ("go hall den", "go", "as in `(move a b)`"),
    ] {
        assert_refused(task.validate("plan", plan), place, words);
    }
}

#[test]
fn nesting_and_size_are_limited() {
    let nested = |depth: usize| {
        format!("{}(at den){}", "(or (lit) (and (at den) ".repeat(depth), "))".repeat(depth))
    };
    let mut task = read(&edit("(at den)", &nested(98))).unwrap();
    assert_eq!(task.plan().unwrap().unwrap().actions().len(), 1);
    assert_refused(read(&edit("(at den)", &nested(100_000))), "(", "nest more than 200");

    let many =
        |prefix: &str, count| (0..count).map(|it| format!("{prefix}{it} ")).collect::<String>();
    assert_refused(read(&edit("?a ?b", &many("?v", 201))), "?v200", "more than 200 variables");
    assert_refused(
        read(&edit("(:types", &format!("(:types {}", many("k", 1000)))),
        "k999",
        "over 1000 types",
    );
    let variables = format!("({})", many("?v", 40));
    assert_refused(
        read(&edit("(at hall)", &format!("(forall {variables} (lit))"))),
        &variables,
        "too many atoms",
    );
}

/// A text with some words dropped, repeated, or replaced by others.
fn mutate(text: &str, rng: &mut Rng) -> String {
    const STRANGERS: [&str; 14] = [
        "(", ")", "()", "-", "?", ";", "either", "object", "=", "forall", ":init", "é", "%*", "not",
    ];
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let mut words: Vec<_> = spaced.split_whitespace().collect();
    for _ in 0..rng.u8(1..=3) {
        let (at, other) = (rng.usize(..words.len()), words[rng.usize(..words.len())]);
        let is_word = |word: &str| word != "(" && word != ")";
        // Most changes keep the parentheses balanced, so as to get past the first stage.
        let end = (at..words.len()).scan(0, |depth, it| {
            *depth += i32::from(words[it] == "(") - i32::from(words[it] == ")");
            Some((it, *depth))
        });
        let end = end.into_iter().find(|it| it.1 <= 0).map_or(at, |it| it.0);
        match rng.u8(..5) {
            0 if words[at] != ")" && end - at + 2 < words.len() => drop(words.drain(at..=end)),
            1 if words[at] != ")" => {
                let (copy, to) = (words[at..=end].to_vec(), rng.usize(..words.len()));
                words.splice(to..to, copy);
            }
            2 => words.insert(at, rng.choice(STRANGERS).unwrap()),
            _ if is_word(words[at]) && is_word(other) => words[at] = other,
            _ => {}
        }
    }
    words.join(" ")
}

proptest! {
    #![proptest_config(config(1000))]

    /// What is read must also ground, since an error in the translation is none that a user can mend.
    #[test]
    fn damaged_tasks_are_read_or_refused_at_a_place(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let text = mutate(&random::problem(rng).to_string(), rng);
        match read(&text) {
            Ok(task) => {
                let builder = elpis::Program::builder().text(task.translation()).constant("imax", "2");
                let program = builder.ground().unwrap_or_else(|error| panic!("{text}\n{error}"));
                prop_assert!(program.warnings().is_empty(), "{text}\n{:?}", program.warnings());
                task.validate("plan", "").unwrap();
            }
            Err(Error::Input(errors)) => {
                prop_assert!(errors[0].help().is_some() && errors[0].to_string().starts_with("in:1:"));
            }
            Err(error) => panic!("{text}\n{error}"),
        }
    }
}
