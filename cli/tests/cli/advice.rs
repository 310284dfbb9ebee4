//! Each piece of advice that the binary itself gives is followed here, and must work.

use crate::call::{Run, elpis, elpis_in, folder};

const LOOP: &str = "p :- not &k{q}. q :- not &k{p}.";

#[test]
fn advice_about_the_call_works() {
    let cases = [
        ("-c n", "`-c n=5`", "-c n=5"),
        ("--time-limit soon", "such as 60 or 0.5", "--time-limit 60 --time-limit 50.5"),
        ("--memory-limit lots", "500M or 2G", "--memory-limit 500M --memory-limit 2G"),
        ("--solver vivify", "`vivify=no`", "--solver vivify=no"),
        ("-t many", "1 to 64, or `auto`", "-t 64 -t auto"),
        ("--out-ifs=,", "add --asp", "--out-ifs=, --asp"),
        ("0 --as clingo", "the first argument", "--as clingo 0"),
        ("--output-e=rewritten", "use --text or --trace", "--text --trace"),
        ("--semantics=c19-1", "g11 or faeel", "--semantics=g11 --semantics=faeel"),
    ];
    for (wrong, advice, right) in cases {
        elpis(wrong, "a.").says(advice).exits(2);
        let run = elpis(right, "a.");
        assert!([0, 30].contains(&run.status), "{right}: {run:?}");
    }
}

#[test]
fn a_file_that_is_named_like_a_number_can_be_given() {
    let folder = folder(&[("2", "two.")]);
    elpis_in(folder.path(), "--asp 0 2").says("as ./2").exits(2);
    assert_eq!(elpis_in(folder.path(), "--asp 0 ./2").answers(), ["two"]);
}

#[test]
fn each_mode_points_to_one_that_takes_the_program() {
    elpis("", "a ; b.").says("`--asp` or `--expand`");
    assert_eq!(elpis("--asp 0", "a ; b.").answers(), ["a", "b"]);
    elpis("--expand", "a ; b.").prints(": a\n").prints(": b\n");

    elpis("--asp", LOOP).says("leave out `--asp`").says("`--expand`").exits(65);
    elpis("--expand", LOOP).prints("Answer set 1").exits(0);
    elpis("--as clingo", LOOP).says("start the arguments with `--as eclingo`").exits(65);
    elpis("--as eclingo", LOOP).prints("World view: 1").exits(0);

    elpis("--output=smodels", LOOP).says("--output=intermediate or --output=text").exits(65);
    for format in ["intermediate", "text"] {
        let ground = elpis(&format!("--output={format}"), LOOP);
        assert_eq!(elpis("0", &ground.exits(0).out).answers(), elpis("0", LOOP).answers());
    }
}

#[test]
fn the_examples_of_the_help_run() {
    let folder = folder(&[
        ("plan.lp", LOOP),
        ("queens.lp", "a ; b."),
        ("domain.pddl", "(define (domain d) (:predicates (on)) (:action switch :effect (on)))"),
        ("problem.pddl", "(define (problem p) (:goal (on)))"),
    ]);
    let help = elpis("-h", "").out;
    let examples =
        help.lines().filter_map(|line| line.strip_prefix("  elpis ")?.split("  ").next());
    let runs = examples.map(|arguments| elpis_in(folder.path(), arguments));
    let has_answer = |run: &Run| !run.answers().is_empty() || run.out.starts_with("(switch)");
    assert!(runs.inspect(|run| assert!(run.err.is_empty() && has_answer(run))).count() >= 4);
    elpis("--as clingo -h", "").prints("`clingo --as elpis --help`");
    elpis("--as elpis --help", "").prints("--semantics");
}
