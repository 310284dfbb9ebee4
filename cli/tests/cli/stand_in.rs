//! In the role of clingo, gringo and eclingo. The expected texts are theirs.

use serde_json::json;

use crate::call::{elpis, elpis_in, folder};

const TYPO: &str = "a.\nwindy :- storm gale.";
/// The fifth Schur number is 160. The only known proof that `hard` fails fills two petabytes.
const SCHUR: &str =
    "1 { in(X,1..5) } 1 :- X = 1..161, hard. :- in(X,C), in(Y,C), in(X+Y,C), X <= Y.";

#[cfg(unix)]
#[test]
fn a_link_gives_the_role() {
    use crate::call::{BINARY, feed, start};

    let folder = folder(&[]);
    for (name, first_line, status) in [
        ("clingo", "clingo version 5.8.0", 30),
        ("gringo", "asp 1 0 0", 0),
        ("eclingo", "Solving...", 0),
    ] {
        let link = folder.path().join(name);
        std::os::unix::fs::symlink(BINARY, &link).unwrap();
        let run = feed(start(&mut std::process::Command::new(link)), "a.");
        assert_eq!(run.exits(status).out.lines().next(), Some(first_line));
        assert_eq!(run.err, "");
    }
}

#[test]
fn clingo_s_text_is_whole() {
    let expected = "clingo version 5.8.0\nReading from stdin\nSolving...\nAnswer: 1 (Time: Ts)\na\n\
                    SATISFIABLE\n\nModels       : 1\nCalls        : 1\n\
                    Time         : Ts (Solving: Ts 1st Model: Ts Unsat: Ts)\nCPU Time     : Ts\n";
    assert_eq!(elpis("--as clingo", "a.").exits(30).timeless(), expected);
    elpis("--as clingo --stats", "a.").prints("\nConflicts    : 0\n");
    assert_eq!(elpis("--as clingo -s --outf=2", "a.").json()["Stats"]["Core"]["Conflicts"], 0);
}

#[test]
fn the_version_has_their_shape_and_our_name() {
    for (role, first) in [("clingo", "5.8.0"), ("gringo", "5.8.0"), ("eclingo", "1.2.0")] {
        let run = elpis(&format!("--as {role} --version --outf=2"), "");
        assert!(run.exits(0).out.starts_with(&format!("{role} version {first}\nAddress model: ")));
        run.prints("without Python, without Lua").prints("This is elpis version");
        elpis(&format!("--as {role} --help=3"), "").prints(&format!("usage: {role} ")).exits(0);
    }
}

#[test]
fn bad_input_gets_a_whole_document() {
    let run = elpis("--as clingo --outf=2", TYPO);
    let document = run.says("*** ERROR: (clingo): parsing failed\n").exits(65).json();
    assert_eq!(document["Result"], "UNKNOWN");
    assert_eq!(document["Models"], json!({"Number": 0, "More": "yes"}));
    elpis("--as clingo", TYPO).prints("Reading from stdin\nUNKNOWN\n\nModels       : 0+\n");
    for silent in ["--as clingo --text", "--as gringo", "--as eclingo"] {
        assert_eq!(elpis(silent, TYPO).says("-:2:16-20: error: ").exits(65).out, "");
    }
}

#[test]
fn errors_have_gringo_s_first_line() {
    for (program, line) in [
        (TYPO, "-:2:16-20: error: syntax error, unexpected <IDENTIFIER>"),
        ("p(\"é\" 7).", "-:1:8-9: error: syntax error, unexpected <NUMBER>, expecting ) or ;"),
        ("a :- b,, c.", "-:1:8-9: error: syntax error, unexpected \",\""),
        ("p(1..2). % (\nq(", "-:3:1-2: error: syntax error, unexpected EOF, expecting ) or ;"),
        ("{a.", "-:1:3-4: error: syntax error, unexpected ., expecting } or ;"),
        ("a :- X.", "-:1:7-8: error: syntax error, unexpected ."),
        ("#const n=1. #const n=2.", "-:1:13-24: error: redefinition of constant:"),
        ("a X.", "-:1:3-4: error: syntax error, unexpected <VARIABLE>"),
        ("a :- b", "-:2:1-2: error: syntax error, unexpected EOF"),
        ("a :- b\n", "-:2:1-2: error: syntax error, unexpected EOF"),
        ("a :- $b.", "-:1:6-7: error: lexer error, unexpected $"),
    ] {
        assert_eq!(elpis("--as clingo", program).exits(65).err.lines().next(), Some(line));
    }
    elpis("--as clingo", "p(X,Y) :-\n not q(X).")
        .says("-:1:1-2:11: error: unsafe variables in:\n")
        .says("-:1:3-4: note: 'X' is unsafe\n-:1:5-6: note: 'Y' is unsafe\n")
        .says("grounding stopped because of errors");
}

#[test]
fn warnings_have_gringo_s_two_lines() {
    elpis("--as clingo", "a :- b(1, \"x y\").\np(1/0).\n#show z/1.")
        .says("-:1:6-17: info: atom does not occur in any rule head:\n  b(1,\"x y\")\n\n")
        .says("-:2:3-6: info: operation undefined:\n  (1/0)\n\n")
        .says("-:3:1-11: info: no atoms over signature occur in program:\n  z/1\n\n");
}

#[test]
fn files_are_opened_as_clingo_opens_them() {
    let folder = folder(&[("a.lp", "#const n=1. a(n)."), ("b.sp", "b. #include \"b.sp\".")]);
    let run = |arguments| elpis_in(folder.path(), &format!("--as clingo {arguments}"));
    let twice = run("a.lp ./a.lp b.sp");
    twice.says("<cmd>: warning: already included file:\n  ./a.lp\n");
    assert_eq!(
        twice.says("b.sp:1:4-20: warning: already included file:\n  b.sp\n").atoms(),
        [["a(1)", "b"]]
    );
    run("none.lp").says("file could not be opened:\n  none.lp\n").prints("UNKNOWN").exits(65);
    run("a.lp none.lp").says("'none.lp': could not open input file!").exits(128);
}

#[test]
fn pools_and_constants_have_gringo_s_corner_cases() {
    let pooled = "d(1). {e(1,1..2)}. :- d(X;Y), #count { 1 : e(X,Y) } > 0.";
    elpis("--asp", pooled).prints("\nSATISFIABLE");
    elpis("--as clingo", pooled).says("is unsafe").exits(65);
    let renamed = "#const up = high. -high. low :- -up.";
    assert_eq!(elpis("--asp", renamed).atoms(), [["-high"]]);
    assert_eq!(elpis("--as clingo", renamed).atoms(), [["-high", "low"]]);
}

#[test]
fn a_wrong_call_exits_with_1() {
    for (arguments, complaint) in [
        ("--frob=2", "unknown option: 'frob'"),
        ("-n x", "'x' invalid value for: 'models'"),
        ("-n 1 --models=2", "multiple occurrences: 'models'"),
        ("--quiet=3", "'3' invalid value for: 'quiet'"),
    ] {
        let line = format!("*** ERROR: (clingo): In context '<clingo>': {complaint}\n");
        elpis(&format!("--as clingo {arguments}"), "").says(&line).exits(1);
    }
    elpis("--as clasp", "").says("clingo, gringo, eclingo").exits(2);
}

#[test]
fn a_stopped_run_with_an_answer_exits_with_11() {
    let one_easy = format!("{{hard}}. #minimize{{1: not hard}}. {SCHUR}");
    let run = elpis("--as clingo --time-limit=1 --opt-strategy=bb", one_easy);
    run.says("*** Info : (clingo): INTERRUPTED by signal!\n").prints("TIME LIMIT   : 1").exits(11);
    elpis("--as clingo --time-limit=0.2", format!("hard. {SCHUR}")).prints("UNKNOWN").exits(1);
    elpis("--as clingo --memory-limit=20", "p(0). p(X+1) :- p(X).").prints("UNKNOWN").exits(33);
}

#[test]
fn eclingo_prints_its_layout_whatever_clasp_s_flags_say() {
    let program = "a ; b. c :- &m{a}. #show c/0.";
    let expected = "Solving...\nWorld view: 1\n&k{c}\nSATISFIABLE\n";
    for flags in
        ["", "0 -q -V0 --outf=0 --project -e brave --semantics=g94 --preprocessing-level=3"]
    {
        assert_eq!(elpis(&format!("--as eclingo {flags}"), program).exits(0).out, expected);
    }
    let run = elpis("--as eclingo --stats", program);
    assert_eq!(run.says("\nCandidates    : ").says("\nTester calls  : ").out, expected);
    assert_eq!(elpis("--as eclingo --ignore-shows", program).answers(), ["&m{a}"]);
    assert_eq!(elpis("--ignore-shows", program).answers(), ["&m{ a }"]);
}
