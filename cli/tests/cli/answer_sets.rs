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
