//! Input that is deep, long or huge. Each is solved or refused, and none crashes.

use crate::call::{Run, elpis};

const DEEP: usize = 100_000;

fn limited(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    elpis(&format!("--memory-limit 200M -W none {arguments}"), input)
}

fn nested(open: &str, core: &str, close: &str) -> String {
    format!("{}{core}{}", open.repeat(DEEP), close.repeat(DEEP))
}

fn list(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(", ")
}

#[test]
fn deep_nesting_is_solved_or_refused() {
    assert_eq!(limited("--asp", format!("p({}).", nested("(", "1", ")"))).answers(), ["p(1)"]);
    limited("", format!("p({}).", nested("f(", "1", ")"))).says("nests").exits(65);
    limited("", format!("p(X) :- q({}).", nested("-", "X", ""))).says("nests").exits(65);
    limited("--dialect wviews", format!("p({}).", nested("f(", "1", ")"))).says("nest").exits(65);
    let elps =
        |sort: &str, rule: &str| format!("sorts #s = {sort}. predicates p(#s). rules {rule}");
    for program in [
        elps(&nested("(", "{1}", ")"), ""),
        elps("{1}", &format!("p({}).", nested("(", "1", ")"))),
        elps("{1}", &format!("p({}).", nested("X+", "1", ""))),
    ] {
        limited("--dialect elps", program).says("nest").exits(65);
    }
}

#[test]
fn a_term_that_grows_without_end_is_refused() {
    limited("", "p(a,0). p(f(X),N+1) :- p(X,N), N < 1000000.").says("nests").exits(65);
    limited("", "p(a). p(f(X,X)) :- p(X).").says("subterms").exits(65);
}

#[test]
fn a_long_body_is_solved() {
    let body = list(DEEP, |i| format!("not b({i})"));
    assert_eq!(limited("--asp", format!("a :- {body}.")).answers(), ["a"]);
    let body = list(DEEP, |i| format!("~Kb({i})"));
    assert_eq!(
        limited("--dialect wviews --consequences", format!("a :- {body}.")).answers(),
        ["&k{ a }"]
    );
}

#[test]
fn a_long_chain_is_solved() {
    let program = format!("{{p(0)}}. p(X+1) :- p(X), X < {DEEP}. q :- &m{{p({DEEP})}}. #show q/0.");
    assert_eq!(limited("", program).answers(), ["&k{ q }"]);
}

#[test]
fn huge_sets_are_refused_or_stopped() {
    limited("", "p(1..2000000000).").says("integers").exits(65);
    elpis("--memory-limit 30M", "p(1..50000, 1..50000).").says("`p/2`").exits(1);
    limited("", format!("p({}).", list(40, |_| "(a;b)".into()))).says("pool").exits(65);
    for sort in ["0..2000000000", "[a..z][a..z][a..z][a..z][a..z][a..z]", "a..zzzzzzzzzzzz"] {
        let program = format!("#maxint = 2000000000. sorts #s = {sort}. predicates rules");
        limited("--dialect elps", program).says("members").exits(65);
    }
}

#[test]
fn numbers_never_wrap() {
    limited("", "p(2147483647+1).").says("overflow").exits(65);
    limited("--dialect wviews", "p(2147483648).").says("overflow").exits(65);
    let program = "a;b. c. #minimize{2147483647,1:c; 2147483647,2:a; 2147483647,3:b}.";
    limited("--asp", program).prints("Optimization : 4294967294\n");
}

#[test]
fn large_numbers_in_aspif_cost_no_memory() {
    let aspif = |rule: &str| format!("asp 1 0 0\n{rule}\n0\n");
    assert_eq!(
        limited("--asp", aspif("1 0 1 2000000000 0 0\n4 1 a 1 2000000000")).answers(),
        ["a"]
    );
    for rule in [
        "1 0 1 99999999999 0 0",
        "1 0 2000000000 1",
        "4 2000000000 a 0",
        "2 0 1 1 9223372036854775807",
    ] {
        limited("--asp", aspif(rule)).says("<stdin>:2:").exits(65);
    }
}

#[test]
fn noise_is_refused_in_every_dialect() {
    let noise: Vec<u8> =
        (1..5000u32).map(|i| (i.wrapping_mul(2_654_435_761) >> 24) as u8 | 1).collect();
    for dialect in ["clingo", "wviews", "elps"] {
        limited(&format!("--dialect {dialect}"), &noise).says("<stdin>:").exits(65);
    }
}
