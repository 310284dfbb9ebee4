//! `--asp`: clingo's layouts and exit codes.

use serde_json::json;

use crate::call::elpis;

const COSTS: &str = "{a;b;c}. :- not a, not b. #minimize{1@2,a:a; 1@2,b:b; 2:not c}.";

#[test]
fn the_exit_status_tells_what_is_known() {
    elpis("--asp", "{a;b}.")
        .prints("SATISFIABLE\n\nModels       : 1+\nCalls        : 1\n")
        .exits(10);
    elpis("--asp", "a. :- a.").prints("Solving...\nUNSATISFIABLE\n\nModels       : 0\n").exits(20);
    let all = elpis("--asp 0", "a ; b.");
    assert_eq!(
        all.prints("Reading from stdin\n").prints("Models       : 2\n").exits(30).answers(),
        ["a", "b"]
    );
}

#[test]
fn consequences_go_on_until_they_are_final() {
    let program =
        "a ; b. c. d :- a. d :- b. {e}. :- e. #show c/0. #show d/0. #show e/0. #show a/0.";
    elpis("--asp -e cautious", program).prints("  Cautious   : yes\nConsequences : 2\n").exits(30);
    let document = elpis("--asp --enum-mode=brave --outf=2", program).json();
    let mut last =
        document["Call"][0]["Witnesses"].as_array().unwrap().last().unwrap()["Value"].clone();
    last.as_array_mut().unwrap().sort_by_key(|atom| atom.to_string());
    assert_eq!(last, json!(["a", "c", "d"]));
    assert_eq!(document["Models"]["Brave"], "yes");
    assert_eq!(document["Models"]["Consequences"], json!({"True": 3, "Open": 0}));
}

#[test]
fn optimisation_goes_on_to_the_optimum() {
    elpis("--asp", COSTS)
        .prints("Optimization: 1 0\nOPTIMUM FOUND\n")
        .prints("  Optimum    : yes\nOptimization : 1 0\n")
        .exits(30);
    assert_eq!(elpis("--asp --opt-mode=ignore 0", COSTS).exits(30).answers().len(), 6);
    assert_eq!(elpis("--asp -q1", COSTS).answers().len(), 1);
    assert!(elpis("--asp -q", COSTS).prints("Optimization : 1 0\n").answers().is_empty());
}

#[test]
fn only_optimal_models_count_towards_the_limit() {
    elpis("--asp --opt-mode=optN", COSTS).prints("  Optimal    : 2\n").exits(30);
    let document = elpis("--asp --opt-mode=optN -n 1 --format json", COSTS).json();
    assert_eq!(document["Result"], "OPTIMUM FOUND");
    assert_eq!(
        (&document["Models"]["Optimal"], &document["Models"]["Costs"]),
        (&json!(1), &json!([1, 0]))
    );
}

#[test]
fn an_objective_that_grounds_to_nothing_is_none() {
    let run = elpis("--asp", "{a}. #minimize{1:b}.");
    assert!(!run.prints("\nSATISFIABLE\n").exits(10).out.contains("Optim"));
}

#[test]
fn projection_follows_the_directives_unless_told_otherwise() {
    let program = "{a;b;c}. #project a/0. #show b/0. #show c/0.";
    for (arguments, count) in
        [("", 8), ("--project", 2), ("--project=project", 2), ("--project=show", 4)]
    {
        assert_eq!(elpis(&format!("--asp 0 {arguments}"), program).answers().len(), count);
    }
}

#[test]
fn the_domain_heuristic_obeys_the_program() {
    for wanted in ["a", "b"] {
        let program = format!("1 {{a;b}} 1. #heuristic {wanted}. [1,true]");
        assert_eq!(elpis("--asp --heuristic=Domain", program).answers(), [wanted]);
    }
}

#[test]
fn json_has_no_witnesses_without_an_answer() {
    let document = elpis("--asp --outf=2 --stats", ":- not a.").json();
    assert_eq!(document["Result"], "UNSATISFIABLE");
    assert_eq!(document["Models"], json!({"Number": 0, "More": "no"}));
    assert!(document["Call"][0].get("Witnesses").is_none());
    assert!(document["Stats"]["Solver"]["Choices"].is_u64());
}

#[test]
fn aspif_reads_back() {
    let aspif = elpis("--ground=aspif", "1 {p(1..3)} 1. :- p(2).");
    assert_eq!(elpis("--asp 0", &aspif.exits(0).out).answers(), ["p(1)", "p(3)"]);
}

/// `a`, or both of the others.
const COVERS: &str = "{a;b;c}. :- not a, not b. :- not a, not c. :- a, b, c.";

fn sorted_answers(arguments: &str, program: &str) -> Vec<String> {
    let run = elpis(&format!("--asp 0 {arguments}"), program);
    run.exits(30).atoms().iter().map(|atoms| atoms.join(" ")).collect()
}

#[test]
fn minimal_and_maximal_compare_the_shown_atoms() {
    assert_eq!(sorted_answers("--minimal", COVERS), ["a", "b c"]);
    assert_eq!(sorted_answers("--maximal", COVERS), ["a b", "a c", "b c"]);
    assert_eq!(sorted_answers("--minimal", &format!("{COVERS} #show b/0.")), [""]);
    assert_eq!(sorted_answers("--minimal --project", &format!("{COVERS} #project a.")), ["b c"]);
    let costly = format!("{COVERS} :~ not b. [1]");
    let last = elpis("--asp --minimal --outf=2", costly).exits(30).json();
    assert_eq!(last["Models"]["Optimal"], 2);
    elpis("--asp --minimal -e brave", COVERS).says("give just one").exits(2);
}

#[test]
fn dom_rec_lists_what_the_domain_heuristic_prefers() {
    let preferred = |flags: &str, more: &str| {
        let arguments = format!("--heuristic=Domain --enum-mode=domRec {flags}");
        sorted_answers(&arguments, &format!("{COVERS} {more}"))
    };
    assert_eq!(preferred("--dom-mod=5,16", ""), ["a", "b c"]);
    assert_eq!(preferred("--dom-mod=true,show", ""), ["a b", "a c", "b c"]);
    assert_eq!(preferred("--dom-mod=level,show", "#show a/0. #show b/0."), ["a", "a b", "b"]);
    assert_eq!(preferred("--dom-mod=false,show", "#heuristic a. [1,true]"), ["a"]);
    assert_eq!(preferred("", "#heuristic a. [1,false]"), ["b c"]);
    assert_eq!(preferred("--dom-mod=neg,show", "").len(), 4);
    elpis("--asp -e domRec --dom-mod=5,16", COVERS)
        .says("`--dom-mod` has no")
        .says("domRec` has no");
    let first = elpis("--asp --heuristic=Domain --dom-mod=true,show", "{a;b}.");
    assert_eq!(first.atoms(), [["a", "b"]]);
}

#[test]
fn consequences_range_over_the_declared_projection() {
    let program = "{a;b;c}. #project a.";
    assert_eq!(sorted_answers("-q1 -e brave", program), ["a"]);
    assert_eq!(sorted_answers("-q1 -e brave --project=show", program), ["a b c"]);
}

#[test]
fn the_last_estimate_leaves_nothing_open() {
    for (mode, size) in [("cautious", 1), ("brave", 2)] {
        let run = elpis(&format!("--asp -e {mode}"), "{a;b;c}. :- not b. :- c.");
        run.prints(&format!("Consequences: [{size};{size}]\nSATISFIABLE"));
    }
}

#[test]
fn a_count_follows_the_other_questions() {
    let program = format!("{COVERS} :~ not b. [1] #project a.");
    let questions = [
        ("", 4),
        ("--project", 2),
        ("--minimal", 2),
        ("--opt-mode=optN", 2),
        ("--opt-mode=enum,0 --project", 2),
        ("--opt-mode=optN --minimal --project", 1),
    ];
    for (flags, count) in questions {
        let run = elpis(&format!("--asp --count {flags}"), &program);
        assert_eq!(run.exits(30).out, format!("{count}\n"), "{flags}");
    }
    assert_eq!(elpis("--asp --count", ":- not a.").exits(20).out, "0\n");
    let row = "{ on(1..90) }. :- on(X), on(X+1).";
    assert_eq!(elpis("--asp --count --outf=2", row).json()["count"], 7_540_113_804_746_346_429_u64);
    let steps =
        "#include <incmode>. #program step(t). {p(t)}. #program check(t). :- query(t), t < 3.";
    assert_eq!(elpis("--asp --count", steps).out, "8\n");
    elpis("--asp --count -e brave", COVERS).says("one of the two").exits(2);
}
