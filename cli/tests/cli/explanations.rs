//! `--explain` and `--why`. The examples are broken as a user might break them.

use std::path::Path;

use serde_json::{Value, json};

use crate::call::{Run, command, elpis, elpis_in, feed, folder, start};

/// Runs on an example in which `old` has become `new`, and checks that `blamed` is: the JSON has
/// the line that it starts on, and the text quotes it.
#[track_caller]
fn breaks(name: &str, (old, new): (&str, &str), flags: &str, blamed: &str) -> Value {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../testdata").join(name);
    let example = std::fs::read_to_string(path).unwrap();
    assert!(example.contains(old));
    let text = example.replacen(old, new, 1);
    let line = text[..text.find(blamed).unwrap()].matches('\n').count() + 1;
    let folder = folder(&[(name, &text)]);

    let run = elpis_in(folder.path(), &format!("{name} {flags} --explain"));
    run.prints(&format!("{name}:{line}:")).prints(blamed).prints("\nUNSATISFIABLE\n");
    let document =
        elpis_in(folder.path(), &format!("{name} {flags} --explain --format json")).json();
    let explanation = document["explanation"].clone();
    let culprits = ["constraints", "rules"].map(|key| lines(&explanation[key])).concat();
    assert!(culprits.contains(&line) && explanation["minimal"] == true, "{line}: {explanation}");
    explanation
}

fn lines(places: &Value) -> Vec<usize> {
    places.as_array().unwrap().iter().map(|it| it["line"].as_u64().unwrap() as usize).collect()
}

fn why(flags: &str, questions: &[&str], program: &str) -> Run {
    let questions = questions.iter().flat_map(|question| ["--why", question]);
    feed(start(command(flags).args(questions)), program)
}

#[test]
fn a_plan_that_is_too_short_names_the_goal_and_the_run_that_goes_wrong() {
    let yale = breaks("yale.lp", ("horizon = 3", "horizon = 2"), "", ":- not &k{ success }.");
    assert_eq!(
        (&yale["unmet"], yale["counterexample"].as_array().unwrap().len()),
        (&json!("&k{ success }"), 2)
    );
    assert!(yale["choices"] == json!(["loaded(0)"]) || yale["choices"] == json!(["-loaded(0)"]));

    let bomb = breaks("bomb.lp", ("2*packages-1", "packages"), "", ":- not &k{ safe }.");
    assert!(bomb["choices"].to_string().contains("bomb("));
    breaks("corridor.lp", ("horizon = 10", "horizon = 4"), "", ":- not &k{ at(dock,horizon) }.");
}

#[test]
fn a_growing_horizon_explains_its_last_step() {
    let dock = breaks(
        "dock.lp",
        ("dock = 2", "dock = 6"),
        "-c imax=4",
        ":- query(t), not &k{ at(dock,t) }.",
    );
    assert_eq!(
        dock["constraints"],
        json!([{"file": "dock.lp", "line": 20, "bindings": {"t": "3"}}])
    );
}

#[test]
fn a_constraint_that_the_data_violate_is_named_with_the_record() {
    let policy = ":- watched(S), not convicted(S).";
    let court =
        breaks("court.lp", ("#show convicted", &format!("{policy}\n#show convicted")), "", policy);
    assert!(
        ["ada", "bo"].map(|it| json!({"S": it})).contains(&court["constraints"][0]["bindings"])
    );

    let triage = breaks(
        "triage.elp",
        ("~fever(cal).", "~fever(cal).\n:- Kinfected(P)."),
        "",
        ":- Kinfected(P).",
    );
    assert_eq!(triage["constraints"][0]["bindings"], json!({"P": "ann"}));

    let doors =
        breaks("doors.sp", ("M$ open(D).", "M$ open(D).\n:- check(D)."), "", ":- check(D).");
    assert_eq!(doors["constraints"].as_array().unwrap().len(), 2);
}

#[test]
fn a_contradictory_record_is_named_with_the_rules_that_it_sets_off() {
    let record = "minority(olga). fair(olga).";
    let found = breaks(
        "scholarship.lp",
        ("#show interview", &format!("{record}\n#show interview")),
        "",
        record,
    );
    assert!(found["conflicts"][0].as_str().unwrap().ends_with("(olga)"));
    assert!(lines(&found["rules"]).contains(&12));
}

#[test]
fn a_loop_without_a_solution_is_named() {
    let typo = "q :- not &k{ q }.";
    assert_eq!(lines(&breaks("loop.lp", ("q :- not &k{ p }.", typo), "", typo)["rules"]), [3]);

    let typo = "q(I) :- I = 1..n, not &k{ q(I) }.";
    let pairs = breaks("pairs.lp", ("q(I) :- I = 1..n, not &k{ p(I) }.", typo), "", typo);
    assert_eq!(pairs["rules"].as_array().unwrap().len(), 1);

    let rumour = breaks("rumour.lp", ("fire :- &k", "fire :- not &k"), "", "alarm :- &k{ fire }.");
    assert_eq!(lines(&rumour["rules"]), [2, 3]);
}

#[test]
fn the_semantics_decides_what_is_blamed() {
    let demand = ":- not &k{ fire }.";
    for semantics in ["faeel", "k15", "s16"] {
        let flags = format!("--semantics {semantics}");
        breaks(
            "rumour.lp",
            ("alarm :- &k{ fire }.", &format!("alarm :- &k{{ fire }}.\n{demand}")),
            &flags,
            demand,
        );
    }
}

#[test]
fn a_plain_program_is_explained_with_its_premises() {
    let musts = ":- not pack(tent).\n:- not pack(stove).\n:- not pack(rope).\n#maximize";
    let found = breaks("knapsack.lp", ("#maximize", musts), "--asp", ":- #sum{ W,I");
    assert_eq!(
        (lines(&found["constraints"]), lines(&found["premises"])),
        (vec![5, 6, 7, 8], vec![])
    );
    let found = elpis("--asp --explain --format json", "a.\nb :- a.\n:- b.").json();
    assert_eq!(lines(&found["explanation"]["premises"]), [1, 2]);
    elpis("--asp --explain", "a. :- a.").prints("explanation: no answer set").exits(20);
    let competition = elpis("--asp --outf=1 --explain", "a. :- a.");
    competition.prints("% explanation: no answer set").exits(20);
}

#[test]
fn aspif_is_explained_in_ground_rules() {
    let coin =
        include_str!("../../../testdata/coin.aspif").replace("4 5 heads", "1 0 0 0 1 3\n4 5 heads");
    elpis("--explain", &coin).prints("= :- tossed.\n").prints("= heads; tails.\n");
    let found = elpis("--explain --format json", &coin).json();
    assert_eq!(
        found["explanation"]["constraints"],
        json!([{"rule": ":- tossed.", "bindings": {}}])
    );
}

#[test]
fn a_program_with_an_answer_has_no_explanation() {
    let run = elpis("--explain --format json", "a :- not &k{ b }. {b}.");
    assert_eq!((run.exits(0).json().get("explanation"), &*run.err), (None, ""));
    elpis("--asp --explain --opt-mode=opt,0", "a. :~ a. [1]").says("bound on costs").exits(20);
    assert_eq!(elpis("", ":- not &k{ a }. {a}.").err, "", "the hint is only for a terminal");
}

#[test]
fn each_world_view_answers_each_question() {
    let program = "p :- not &k{ q }.\nq :- not &k{ p }.\nr(\"a\\\"b\") :- p.";
    let document =
        why("-n0 --expand --format json", &["&k{r(\"a\\\"b\")}", "&m{ q }"], program).json();
    let views = document["world_views"].as_array().unwrap();
    let with_p = &views.iter().find(|it| it["literals"] == json!(["&k{ p }"])).unwrap()["why"];
    assert_eq!(
        (&with_p[0]["literal"], &with_p[0]["holds"]),
        (&json!("&k{r(\"a\\\"b\")}"), &json!(true))
    );
    assert_eq!((lines(&with_p[0]["rules"]), &with_p[1]["holds"]), (vec![1, 3], &json!(false)));
    assert_eq!(with_p[0]["rests_on"], json!([{"literal": "&k{ q }", "holds": false}]));
    let with_q = &views.iter().find(|it| it["literals"] == json!(["&k{ q }"])).unwrap()["why"];
    assert_eq!(
        (&with_q[0]["answer_set"], &with_q[1]["answer_set"]),
        (&json!(["q"]), &json!(["q"]))
    );
    why("", &["p"], "p :- not &k{ q }. {q}.")
        .prints("`&k{ p }` is true")
        .prints("`&k{ q }` is false");
}

#[test]
fn each_answer_set_answers_for_an_atom() {
    let document = why("--asp -n0 --format json", &["-c"], "{ a }.\n-c :- a.").exits(30).json();
    for witness in document["Call"][0]["Witnesses"].as_array().unwrap() {
        let answer = &witness["why"][0];
        match witness["Value"] == json!([]) {
            true => assert_eq!(
                (&answer["holds"], lines(&answer["definitions"][0]["rules"])),
                (&json!(false), vec![2])
            ),
            false => {
                assert_eq!((&answer["holds"], lines(&answer["rules"])), (&json!(true), vec![1, 2]))
            }
        }
    }
    why("--asp -e brave", &["a"], "{ a }.").prints("`&m{ a }` is true");
    why("--asp", &["at(2)"], "#include <incmode>. at(0). #program step(t). at(t) :- at(t-1). #program check(t). :- query(t), t < 2.")
        .prints("t = 1; t = 2");
}

#[test]
fn a_bad_question_is_refused_before_the_search() {
    for (question, message) in [
        ("&k{ eligble(mike) }", "the nearest that it has is `eligible/1`"),
        ("&k{ eligible(S) }", "the question has the variable `S`"),
        ("&k{ eligible(mike)", "the question ends too early"),
    ] {
        assert_eq!(
            why("", &[question], "eligible(mike).").says(message).says(question).exits(65).out,
            ""
        );
    }
    elpis("--explain --ground", "").says("nothing to explain").exits(2);
    elpis("--explain --count", "").exits(2);
}

#[test]
fn statements_are_quoted_whole_whatever_ends_their_lines() {
    for end in ["\n", "\r\n", "\r"] {
        let run = elpis("--explain", ["% é", "a.", ":- a,", "   a."].join(end));
        run.prints("<stdin>:3:1").prints(":- a,").prints("   a.").exits(0);
    }
}

#[test]
fn a_limit_leaves_the_verdict_and_gives_the_larger_explanation() {
    // Whether the second constraint is spare is the question of a Schur number.
    let text = "in(X,C) : C = 1..5 :- X = 1..161. bad :- in(X,C), in(Y,C), in(X+Y,C), X <= Y.
                :- bad. :- not bad.";
    let run = elpis("--asp --explain --time-limit 1.5", text);
    run.prints("UNSATISFIABLE").exits(20);
    assert!(run.out.contains("may be spare") || run.err.contains("the verdict stands"), "{run:?}");
}
