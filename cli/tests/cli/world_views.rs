//! The layouts of world views, and the options that choose them.

use serde_json::json;

use crate::call::elpis;

const LOOP: &str = "p :- not &k{q}. q :- not &k{p}.";
const DOUBT: &str = "a ; b. c :- &m{a}, not &k{a}.";

#[test]
fn text_has_a_header_and_a_verdict() {
    let version = env!("CARGO_PKG_VERSION");
    let run = elpis("", "a. b :- &k{a}.");
    assert_eq!(
        run.out,
        format!("elpis version {version}\nSolving...\nAnswer: 1\n&k{{ a }}\nSATISFIABLE\n")
    );
    assert_eq!((run.status, &*run.err), (0, ""));
    elpis("", "a ; b. :- not &k{a}.").prints("Solving...\nUNSATISFIABLE\n").exits(0);
}

#[test]
fn a_bare_number_is_the_number_of_answers() {
    assert_eq!(elpis("", LOOP).answers().len(), 1);
    for arguments in ["0", "- 0", "-n 0", "-n0", "--models=2", "5"] {
        assert_eq!(elpis(arguments, LOOP).answers(), ["&k{ p }", "&k{ q }"], "{arguments}");
    }
}

#[test]
fn literals_are_listed_by_operator_sign_name_and_arguments() {
    let program = "p(10). p(2). p(1,f(2,3)). -q. z.
        x :- &m{z}, &k{p(10)}, &k{p(2)}, &k{p(1,f(2,3))}, &k{-q}, &k{~ a}, &k{~ -b}, &k{~ ~ z}.";
    let line = "&k{ ~ ~ z } &k{ ~ -b } &k{ ~ a } &k{ -q } \
                &k{ p(1, f(2,3)) } &k{ p(2) } &k{ p(10) } &m{ z }";
    assert_eq!(elpis("", program).answers(), [line]);
}

#[test]
fn with_show_the_line_lists_what_is_known() {
    let program =
        format!("{DOUBT} #show c/0. #show a/0. #show 7. #show (1,\"x\") : c. #show (2,).");
    assert_eq!(elpis("", program).answers(), ["&k{ 7 } &k{ (1, \"x\") } &k{ (2,) } &k{ c }"]);
}

#[test]
fn consequences_list_known_and_possible_atoms() {
    assert_eq!(elpis("--consequences", DOUBT).answers(), ["&k{ c } &m{ a } &m{ b }"]);
}

#[test]
fn json_has_each_part_that_is_asked_for() {
    let mut document = elpis("--format json --consequences --expand -n 0", DOUBT).json();
    let answer_sets = document["world_views"][0]["answer_sets"].as_array_mut().unwrap();
    answer_sets.sort_by_key(|atoms| atoms.to_string());
    let view = json!({
        "literals": ["&m{ a }"], "known": ["c"], "possible": ["a", "b"],
        "answer_sets": [["a", "c"], ["b", "c"]],
    });
    let expected = json!({
        "result": "SATISFIABLE", "exhausted": true, "semantics": "g91", "world_views": [view]
    });
    assert_eq!(document, expected);
    assert_eq!(elpis("--format json", LOOP).json()["exhausted"], false);
    assert_eq!(elpis("--outf=2", ":- not &k{a}.").json()["world_views"], json!([]));
}

#[test]
fn strings_stay_strings_in_json() {
    let atom = "p(\"a\\\"], \\\\ \\n\té\")";
    assert_eq!(
        elpis("--format json --consequences", format!("{atom}.")).json()["world_views"][0]["known"],
        json!([atom])
    );
}

#[test]
fn the_eclingo_layout_speaks_of_k_alone() {
    let program = "a ; b. p(1,2). x :- &m{a}, &m{p(1,2)}, &k{p(1,2)},
        &k{not c}, &k{not not x}, not &k{not b}.";
    let run = elpis("--format eclingo -k", program);
    assert_eq!(run.out, "Solving...\nWorld view: 1\n&m{a} &m{b} &k{p(1,2)}\nSATISFIABLE\n");
    let shown = elpis("--format eclingo", format!("{DOUBT} #show c/0. #show b/0."));
    assert_eq!(shown.answers(), ["&m{b} &k{c}"]);
}

#[test]
fn semantics_have_their_aliases() {
    let cases = [
        ("", "g91", 2),
        ("--semantics g94", "g91", 2),
        ("--semantics g11", "g11", 1),
        ("-k", "k15", 1),
        ("--k15 --semantics c19", "faeel", 1),
        ("--semantics s16 -k", "k15", 1),
    ];
    for (arguments, name, views) in cases {
        let document = elpis(&format!("--format json 0 {arguments}"), "a :- &k{a}.").json();
        assert_eq!(document["semantics"], name);
        assert_eq!(document["world_views"].as_array().unwrap().len(), views);
    }
}

#[test]
fn levels_and_techniques_change_the_work_but_not_the_answer() {
    let decided = |arguments: &str| {
        let document =
            elpis(&format!("--format json --stats {arguments}"), "a. b :- &k{a}.").json();
        assert_eq!(document["world_views"], json!([{"literals": ["&k{ a }"]}]));
        document["statistics"]["Epistemic search"]["Well-founded"].as_u64().unwrap()
    };
    for arguments in ["-op 0", "-op1", "-op=1", "--optimization 2 --disable well-founded"] {
        assert_eq!(decided(arguments), 0, "{arguments}");
    }
    for arguments in
        ["", "-op 2", "-op 0 --enable cores,well-founded", "--seed 7 --solver vivify=no"]
    {
        assert_eq!(decided(arguments), 1, "{arguments}");
    }
}

#[test]
fn costs_improve_up_to_the_optimum() {
    let program = format!("{LOOP} :~ &k{{p}}. [3@1] :~ &k{{q}}. [2@1] :~ &k{{q}}. [5]");
    elpis("", &program).prints("&k{ q }\nOptimization: 2 5\nOPTIMUM FOUND\n").exits(0);
    elpis("-q", &program).prints("Solving...\nOptimization: 2 5\nOPTIMUM FOUND\n");
    let document = elpis("--format json -q1", &program).json();
    assert_eq!(document["world_views"], json!([{"literals": ["&k{ q }"], "costs": [2, 5]}]));
    assert_eq!(document["result"], "OPTIMUM FOUND");
}

#[test]
fn a_count_is_only_a_number() {
    assert_eq!(elpis("--count", LOOP).out, "2\n");
    for (program, count, result) in
        [(LOOP, 2, "SATISFIABLE"), (":- not &k{a}.", 0, "UNSATISFIABLE")]
    {
        let expected =
            json!({"semantics": "g91", "count": count, "result": result, "exhausted": true});
        assert_eq!(elpis("--count --format json", program).json(), expected);
    }
}

#[test]
fn a_plain_program_gets_a_hint() {
    assert_eq!(elpis("", "a ; b.").says("--asp").says("--expand").answers(), [""]);
    assert_eq!(elpis("--expand", "a ; b.").err, "");
}

#[test]
fn ground_text_reads_back() {
    let program = "d(1..2). p(X) :- d(X), not &k{q(X)}. q(X) :- d(X), not &k{p(X)}.";
    let ground = elpis("--ground", program);
    assert_eq!(ground.exits(0).out, elpis("--text", program).out);
    assert_eq!(elpis("0", &ground.out).answers(), elpis("0", program).answers());
}

#[test]
fn a_trace_goes_to_standard_error() {
    let run = elpis("--trace 0", LOOP);
    assert_eq!(run.out, elpis("0", LOOP).out);
    assert!(run.err.lines().count() >= 2, "{run:?}");
}

#[test]
fn the_manual_and_the_completions_know_the_options() {
    for document in ["man", "bash", "zsh", "fish", "elvish", "powershell"] {
        elpis(&format!("--generate {document}"), "").prints("consequences").exits(0);
    }
}
