//! Limits, signals and closed pipes. Each program here would run for ages, so a test that ends
//! has shown that the run was stopped.

use std::io::{BufRead, BufReader, Read, Write};

use crate::call::{command, elpis, finish, start};

const ENDLESS_GROUNDING: &str = "p(0). p(X+1) :- p(X).";
/// The fifth Schur number is 160. The only known proof that this has no answer fills two petabytes.
const SCHUR: &str = "1 { in(X,1..5) } 1 :- X = 1..161. :- in(X,C), in(Y,C), in(X+Y,C), X <= Y.";
const MANY_VIEWS: &str = "p(I) :- I = 1..60, not &k{q(I)}. q(I) :- I = 1..60, not &k{p(I)}.";

#[test]
fn a_limit_in_grounding_names_what_was_growing() {
    let run = elpis("--time-limit 0.5", ENDLESS_GROUNDING);
    run.says("time limit").says("`p/1`").prints("Solving...\nUNKNOWN\n").exits(1);
    let run = elpis("--memory-limit 20M --format json", ENDLESS_GROUNDING);
    assert_eq!(run.says("memory limit").says("`p/1`").exits(1).json()["result"], "UNKNOWN");
    assert_eq!(elpis("--memory-limit 20M --ground", ENDLESS_GROUNDING).exits(1).out, "");
}

#[test]
fn a_limit_stops_each_kind_of_search() {
    elpis("--time-limit 0.3 --asp", SCHUR)
        .prints("UNKNOWN\n\nTIME LIMIT   : 1\nModels       : 0+\n")
        .exits(1);
    let program = format!("{SCHUR} a :- &k{{in(1,1)}}.");
    elpis("--time-limit 0.3", &program).prints("UNKNOWN\n").exits(1);
    assert_eq!(elpis("--time-limit 0.3 --count", &program).exits(1).out, "UNKNOWN\n");
}

#[test]
fn a_run_that_is_stopped_before_the_optimum_gives_its_lower_bound() {
    let program = format!(
        "hard :- &m{{hard}}. toll :- &m{{toll}}, not hard. toll :- hard. :- not toll.
         :~ &k{{toll}}. [7] :~ not &k{{hard}}. [2] {}",
        SCHUR.replace("1..161.", "1..161, hard.")
    );
    elpis("--time-limit 2", &program)
        .prints("Optimization: 9\nLower bound: 7\nSATISFIABLE\n")
        .exits(1);
}

#[test]
fn a_stopped_count_says_how_many_there_are_at_least() {
    let colourings = SCHUR.replace("161", "40");
    let run = elpis("--time-limit 0.5 --asp --count", &colourings);
    assert!(run.says("time limit").exits(1).out.starts_with("at least "), "{run:?}");
    let document = elpis("--time-limit 0.5 --asp --count --outf=2", &colourings).exits(1).json();
    assert!(document["at_least"].as_f64() > Some(0.0) && document.get("count").is_none());
}

#[test]
fn a_limit_leaves_a_read_that_never_returns() {
    let mut child = start(&mut command("--time-limit 0.1 --asp --outf=2"));
    let _open = child.stdin.take();
    assert_eq!(finish(child).says("time limit").exits(1).json()["TIME LIMIT"], 1);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for (arguments, program) in
        [("0", MANY_VIEWS), ("--asp 0", "{a(1..60)}."), ("--ground", "p(1..99999).")]
    {
        let mut child = start(&mut command(arguments));
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
        assert_eq!(finish(child).exits(0).err, "");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_keeps_what_was_found_and_the_json_whole() {
    // The first answer is easy and the second is not, so the first must come without a full buffer.
    let one_easy = format!(
        "{{hard}}. #minimize{{1: not hard}}. {}",
        SCHUR.replace("1..161.", "1..161, hard.")
    );
    let cases = [
        ("-INT", "0", MANY_VIEWS, "literals", "/world_views/0/literals"),
        ("-INT", "--expand", "{a(1..60)}.", "answer_sets", "/world_views/0/answer_sets"),
        ("-TERM", "--asp", &one_easy, "Costs", "/Call/0/Witnesses/0/Costs"),
    ];
    for (signal, arguments, program, first, found) in cases {
        let mut child = start(&mut command(&format!("--format json {arguments}")));
        child.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
        let (mut out, mut text) = (BufReader::new(child.stdout.take().unwrap()), Vec::new());
        while !String::from_utf8_lossy(&text).contains(first) {
            assert!(out.read_until(b']', &mut text).unwrap() > 0);
        }
        let kill = format!("kill {signal} {}", child.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        out.read_to_end(&mut text).unwrap();
        finish(child).says("interrupted").exits(1);
        let document: serde_json::Value = serde_json::from_slice(&text).unwrap();
        assert!(document.pointer(found).is_some_and(|part| part.is_array()), "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_a_message() {
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -v 100000; exec \"$0\" --format json", crate::call::BINARY]);
    let run = crate::call::feed(start(&mut shell), ENDLESS_GROUNDING);
    assert_eq!(run.says("out of memory").says("`p/1`").exits(1).json()["result"], "UNKNOWN");
}
