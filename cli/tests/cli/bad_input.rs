//! Wrong calls and wrong programs.

use crate::call::elpis;

#[test]
fn a_wrong_call_exits_with_2() {
    let calls = [
        "--no-such-option",
        "-n x",
        "-n 1 2",
        "1 2",
        "99999999999999999999999",
        "-c n",
        "-op 4",
        "--semantics g92",
        "-e domRec",
        "--asp --expand",
        "--asp --format eclingo",
        "--count -q",
        "--time-limit -1",
        "--memory-limit lots",
        "--disable magic",
        "--solver decay=7",
        "--ground --format json",
    ];
    for call in calls {
        assert_eq!(elpis(call, "a.").says("error: ").exits(2).out, "", "{call}");
    }
}

#[test]
fn an_error_shows_its_place_and_a_remedy() {
    let run = elpis("--format json", "p(1).\rq(X) :- not p(X).\r");
    run.says("`X`").says("<stdin>:2:3").says("2 | q(X) :- not p(X).\n").says("help: ").exits(65);
    assert_eq!(run.out, "");
}

#[test]
fn another_solver_s_syntax_points_to_ours() {
    for program in ["p :- K q.", "p :- not K$ q."] {
        elpis("", program).says("&k{ p }").says("--dialect").exits(65);
    }
    elpis("--dialect wviews", "p :- &k{q}.").says("--dialect clingo").exits(65);
}

#[test]
fn a_pasted_character_is_named_in_every_dialect() {
    for (dialect, lead) in [("clingo", ""), ("wviews", ""), ("elps", "predicates p(). rules ")] {
        elpis(&format!("--dialect {dialect}"), format!("{lead}p ← p."))
            .says("`←`")
            .says("`:-`")
            .exits(65);
    }
}

#[test]
fn a_long_line_is_quoted_in_part() {
    let run = elpis(
        "",
        format!("{} ? {}", "é(1). ".replace('é', "p").repeat(50_000), "p(\"é\"). ".repeat(50_000)),
    );
    assert!(run.says("<stdin>:1:300002").exits(65).err.len() < 1000);
}

#[test]
fn warnings_leave_the_answer_alone_and_can_be_silenced() {
    let program = "a :- &k{b}, c.";
    elpis("", program).says("warning: ").prints("\nSATISFIABLE").exits(0);
    assert_eq!(elpis("--warn=none", program).err, "");
}

#[test]
fn a_plain_search_refuses_a_subjective_literal() {
    elpis("--asp", "a. b :- &k{a}.").says("<stdin>:1:").says("world views").exits(65);
}

#[test]
fn a_constant_must_be_a_term() {
    assert_eq!(elpis("-c n=f(2) --consequences", "#const n=1. p(n).").answers(), ["&k{ p(f(2)) }"]);
    elpis("-c n=1).q(2", "p(n).").says("error: ").exits(65);
}
