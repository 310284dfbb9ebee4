//! PDDL and ASP(Q): their layouts, options and exit statuses.

use serde_json::json;

use crate::call::{elpis, elpis_in, folder};

const DOMAIN: &str = "(define (domain lamp) (:predicates (on) (plugged) (warm))
    (:action plug :effect (plugged))
    (:action switch :precondition (plugged) :effect (on)))";
const PROBLEM: &str = "(define (problem dark) (:init (unknown (plugged))) (:goal (on)))";

const COVER: &str = "%@exists\n{a;b}.\n%@forall\n{c}.\n%@constraint\n:- c, not a, not b.\n";

#[test]
fn the_files_of_a_task_come_in_any_order_and_under_any_name() {
    let folder = folder(&[("d", DOMAIN), ("p", PROBLEM)]);
    for files in ["d p", "p d"] {
        let run = elpis_in(folder.path(), &format!("{files} --shortest --format json"));
        let plan =
            json!({"plan": ["(plug)", "(switch)"], "shortest": true, "result": "SATISFIABLE"});
        assert_eq!((run.status, run.json(), &*run.err), (0, plan, ""));
    }
    let alone = elpis_in(folder.path(), "p");
    assert!(
        alone.status == 65 && alone.out.is_empty() && alone.err.contains("p:1:18"),
        "{alone:?}"
    );
}

#[test]
fn what_is_printed_is_a_plan_file_even_with_statistics() {
    let folder = folder(&[("d", DOMAIN), ("p", PROBLEM), ("hasty", "(switch)")]);
    std::fs::write(folder.path().join("plan"), elpis_in(folder.path(), "d p --stats").out).unwrap();
    let valid = elpis_in(folder.path(), "d p --validate plan");
    assert_eq!((valid.status, &*valid.out), (0, "; VALID\n"));

    let invalid = elpis_in(folder.path(), "d p --validate hasty --format json");
    let condition = json!({"text": "(plugged)", "file": "d", "line": 3});
    let failure = json!({
        "step": 1, "action": "(switch)", "condition": condition, "initial_state": [], "outcomes": []
    });
    assert_eq!(
        (invalid.status, invalid.json()),
        (1, json!({"failure": failure, "result": "INVALID"}))
    );
}

#[test]
fn the_translation_of_a_task_has_its_plan() {
    let translation = elpis("--translate", format!("{DOMAIN}{PROBLEM}")).out;
    let run = elpis("", translation);
    assert_eq!((run.answers(), &*run.err), (vec!["&k{ do(plug, 1) } &k{ do(switch, 2) }"], ""));
}

#[test]
fn quantified_programs_exit_as_other_solvers_do() {
    for (program, status, result) in [
        (COVER.to_owned(), 10, "SATISFIABLE"),
        (format!("{COVER}:- c."), 20, "UNSATISFIABLE"),
        (format!("{COVER}%@global\n:~ a. [1]"), 30, "OPTIMUM FOUND"),
        (COVER.replace("exists", "forall"), 20, "UNSATISFIABLE"),
        ("%@forall\n{a}.".to_owned(), 10, "SATISFIABLE"),
    ] {
        let (text, json) = (elpis("-n 0", &program), elpis("--format json", &program));
        assert!(text.out.lines().any(|line| line == result), "{text:?}");
        assert_eq!(
            (text.status, json.status, &json.json()["result"]),
            (status, status, &json!(result))
        );
    }
}

#[test]
fn json_has_only_the_optimal_quantified_answer_sets() {
    let program = format!("{COVER}%@global\n:~ not a, not b. [9] :~ a. [2,a] :~ b. [2,b]");
    for (count, found) in [("", 1), ("-n 1", 1), ("-n 0", 2)] {
        let document = elpis(&format!("--format json {count}"), &program).json();
        let answers = document["answer_sets"].as_array().unwrap();
        assert!(answers.iter().all(|it| *it == json!(["a"]) || *it == json!(["b"])), "{document}");
        assert_eq!((answers.len(), &document["costs"]), (found, &json!([2])));
    }
}

#[test]
fn markers_stay_comments_only_on_request_and_with_a_warning() {
    assert_eq!(elpis("-n 0", COVER).answers(), ["a", "a b", "b"]);
    for arguments in ["--asp 0", "--as clingo 0"] {
        let run = elpis(arguments, COVER);
        assert!(run.answers().len() == 7 && run.err.contains("read as a comment"), "{run:?}");
    }
    assert!(elpis("--dialect clingo", COVER).err.contains("read as a comment"));
    assert_eq!(elpis("--explain", COVER).status, 2);
}
