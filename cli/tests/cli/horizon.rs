//! `#include <incmode>`. With `--asp`, the expected layouts are those of clingo 5.8.

use serde_json::json;

use crate::call::elpis;

/// Steps 0 and 1 have no answer set, step 2 has two, and step 3 has four.
const PLAIN: &str = "#include <incmode>. #show p/1.
    #program step(t). {p(t)}.
    #program check(t). :- query(t), not p(2).";

/// The counter starts at 0 or 1, so it is known to be past 2 at step 3.
const COUNTER: &str = "#include <incmode>. at(0,0) ; at(1,0). #show far/1.
    #program step(t). at(X+1,t) :- at(X,t-1).
    #program check(t). far(t) :- at(X,t), X > 2. :- query(t), not &k{ far(t) }.";

/// Steps 2 to 24 fail only because the fifth Schur number is 160, whose proof fills two petabytes.
const SCHUR: &str = "#include <incmode>. #show. { hard }.
    1 { in(X,1..5) } 1 :- X = 1..161, hard. :- in(X,C), in(Y,C), in(X+Y,C), X <= Y.
    #program check(t). :- query(t), t < 2. :- query(t), t = 2..24, not hard. :- query(t), t > 24, hard.";

#[test]
fn the_first_step_with_a_world_view_is_printed() {
    elpis("0", COUNTER)
        .prints("Solving...\nStep: 3\nAnswer: 1\n&k{ far(3) }\nSATISFIABLE\n")
        .exits(0);
    let expected = json!({
        "semantics": "g91", "world_views": [{"literals": ["&k{ far(3) }"], "step": 3}],
        "result": "SATISFIABLE", "exhausted": true, "step": 3, "shortest": true, "last_refuted": 2,
    });
    assert_eq!(elpis("0 --format json", COUNTER).json(), expected);
    assert_eq!(elpis("--count -c imin=9", COUNTER).out, "1\n");
}

#[test]
fn the_constants_end_the_run_sooner_or_later() {
    elpis("-c imax=3", COUNTER).prints("Solving...\nUNSATISFIABLE\n").exits(0);
    assert_eq!(elpis("-c imax=3 --count", COUNTER).out, "0\n");
    assert_eq!(elpis("-c imax=3 --count --format json", COUNTER).json()["count"], 0);
    elpis("-c imin=5", COUNTER).prints("Step: 3\n").prints("Step: 4\n");
    assert_eq!(elpis("-c imin=5 --format json", COUNTER).json()["step"], 4);
    elpis("--as clingo -c imax=0", PLAIN).prints("stdin\nUNKNOWN\n").exits(0);
}

#[test]
fn each_step_is_a_call_in_clingo_s_layouts() {
    let run = elpis("--as clingo 0", PLAIN);
    run.prints("stdin\nSolving...\nSolving...\nSolving...\nAnswer: 1 ");
    run.prints("SATISFIABLE\n\nModels       : 2\nCalls        : 3\n").exits(30);
    let run = elpis("--as clingo 0 -c imin=4 -q1", PLAIN);
    assert_eq!(run.prints("Models       : 6\nCalls        : 4\n").answers().len(), 2);
    let run = elpis("--as clingo -V0 --quiet=2,2,0", PLAIN);
    assert_eq!(run.out, "UNSATISFIABLE\nUNSATISFIABLE\nSATISFIABLE\nSATISFIABLE\n");

    let document = elpis("--asp 0 --outf=2", PLAIN).json();
    let calls = document["Call"].as_array().unwrap().iter();
    let witnesses = calls.map(|call| call["Witnesses"].as_array().map_or(0, Vec::len));
    assert_eq!(witnesses.collect::<Vec<_>>(), [0, 0, 2]);
    assert_eq!((&document["Calls"], &document["step"]), (&json!(3), &json!(2)));
}

#[test]
fn a_bound_on_costs_holds_in_every_step() {
    let program = "#include <incmode>. #program check(t). {a(t)}. :- query(t), not a(t).
                   :~ query(t), a(t). [5-t,t]";
    elpis("--asp --opt-mode=opt,2", program).prints("Optimization : 2\nCalls        : 4\n");
}

#[test]
fn a_limit_reports_the_last_step_that_was_refuted() {
    let run = elpis("--time-limit 1 --format json", SCHUR);
    let document = run.says("the last step that was refuted is 1\n").exits(1).json();
    assert_eq!((&document["result"], &document["last_refuted"]), (&json!("UNKNOWN"), &json!(1)));
    assert!(document.get("step").is_none());
}

#[test]
fn an_answer_after_skipped_steps_is_not_proved_shortest() {
    let run = elpis("--asp --skip-hard-steps --outf=2", SCHUR);
    let document = run.says("is not proved shortest").exits(30).json();
    assert!(document["step"].as_u64().unwrap() > 24 && document["shortest"] == false);
    assert_eq!(elpis("--skip-hard-steps", COUNTER).prints("Step: 3\n").err, "");
    elpis("--skip-hard-steps", "a :- &k{a}.").says("no effect");
}

#[test]
fn an_error_in_a_later_step_leaves_a_whole_document() {
    let program = "#include <incmode>. #program check(t). p(1000**t). :- query(t), not &k{q}.";
    let run = elpis("--format json", program);
    assert_eq!(run.says("overflow").exits(65).json()["result"], "UNKNOWN");
    assert_eq!(run.err.matches("`q/0`").count(), 1);
    elpis("--asp", COUNTER).says("leave out `--asp`").exits(65);
}

#[test]
fn each_world_view_names_its_step() {
    let text = "#include <incmode>. #program check(t). p(t). :- query(t), t = 2. #show p/1.";
    let json = elpis("--format json -c imin=3 -c imax=3", text).json();
    assert_eq!(json["result"], "UNSATISFIABLE");
    assert_eq!([&json["world_views"][0]["step"], &json["world_views"][1]["step"]], [0, 1]);
}

#[test]
fn a_later_rule_that_cannot_derive_an_external_leaves_it_external() {
    let text = "#include <incmode>. #external a. [true] {b}. #show a/0.
        #program step(t). a :- b, not b.  #program check(t). :- query(t), t < 2.";
    assert_eq!(elpis("--asp", text).atoms(), [["a"]]);
}

#[test]
fn a_run_without_a_plan_ends() {
    let text = "#include <incmode>. { a(0) }. #program step(t). a(t) :- not a(t-1).
                #program check(t). :- query(t), not &k{ a(t) }.";
    elpis("", text).prints("UNSATISFIABLE").says("there is no plan");
}

#[test]
fn grounding_a_step_does_not_count_as_solving() {
    let text = "#include <incmode>. #show. #program check(t).
        n(1..600). big(t) :- n(X), n(Y), X*Y = t+7919*7919. :- query(t), t < 2.";
    let seconds = &elpis("--stats --format json", text).json()["seconds"];
    assert!(
        seconds["solving"].as_f64() < seconds["total"].as_f64().map(|it| 0.9 * it),
        "{seconds}"
    );
}

#[test]
fn a_plan_reads_in_order() {
    let steps = "do(T,A) :- time(T), A = (up; down), &m{ do(T,A) }. :- do(T,up), do(T,down).
                 at(X+1,T) :- do(T,up), at(X,T+1), X < 2.  at(X-1,T) :- do(T,down), at(X,T+1), X > 0.
                 top(T) :- at(2,T). top(T) :- time(T), top(T+1).";
    let text = format!(
        "#show do/2. time(1..3). at(0,4). {steps} :- not &k{{ top(1) }}. :- not &k{{ at(1,1) }}."
    );
    elpis("--format plan", &text).prints("Answer: 1\ndo(3,up)\ndo(2,up)\ndo(1,down)\nSATISFIABLE");
}
