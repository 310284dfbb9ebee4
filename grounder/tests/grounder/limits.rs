//! Input that is deep, long or endless. Work is counted by the budget, so no test needs a clock.

use std::ops::ControlFlow;

use elpis_grounder::ground::Program;
use elpis_grounder::{Budget, DiagnosticKind, Error, Grounding, Host};

use crate::check::{errors, ground, grounder, solve};

const LONG: usize = 20_000;

struct Work(u64);

impl Budget for Work {
    fn poll(&mut self, work: u64, _memory: usize) -> ControlFlow<()> {
        self.0 = self.0.saturating_sub(work);
        if self.0 == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

fn within(work: usize, text: &str) -> Grounding<Program> {
    grounder(text).ground(Host::new().budget(&mut Work(work as u64)))
}

/// `count` copies of `item`, with the copy's number for `@`.
fn repeat(count: usize, item: &str, separator: &str) -> String {
    let copies = (0..count).map(|number| item.replace('@', &number.to_string()));
    copies.collect::<Vec<_>>().join(separator)
}

fn nested(depth: usize, open: &str, core: &str) -> String {
    format!("{}{core}{}", open.repeat(depth), ")".repeat(depth))
}

#[test]
fn terms_may_nest_up_to_the_limits() {
    let deep = nested(9_999, "f(", "1");
    let cases = [
        format!("p({}).", nested(100_000, "(", "1")),
        format!("q({deep}). p(1) :- q(X), X <= {deep}. #show p/1."),
        format!("q({}). p(X) :- q({}). #show p/1.", nested(499, "f(", "1"), nested(499, "f(", "X")),
        format!("p(X) :- {} = 500.", nested(499, "(1+", "X")),
    ];
    for text in cases {
        assert_eq!(solve(&ground(&text)), "{p(1)}");
    }
}

#[test]
fn what_is_beyond_a_limit_is_refused() {
    for (text, words) in [
        (format!("p({}).", nested(10_002, "f(", "1")), "more than 10000 deep"),
        (format!("p({}) :- q(X).", nested(501, "f(", "X")), "more than 500 deep"),
        ("p(a). p(f(X)) :- p(X).".into(), "more than 10000 deep"),
        ("p(a). p(f(X,X)) :- p(X).".into(), "subterms"),
        ("p(1..2000000000).".into(), "integers"),
        (format!("p({}).", repeat(99, "(a;b)", ",")), "pools"),
        (
            format!("{{ {} }} :- {}.", repeat(2000, "a@ : c", ";"), repeat(2000, "b@", ",")),
            "literals",
        ),
    ] {
        let grounding = within(20_000_000, &text);
        let error = &errors(&grounding)[0];
        assert!(error.kind == DiagnosticKind::Limit && error.message.contains(words), "{error}");
    }
}

#[test]
fn long_programs_take_linear_work() {
    let body = |item| format!("{{ b(1); c }}. a :- {}.", repeat(LONG, item, "; "));
    for text in [
        body("not b(@)"),
        body("b(X@)"),
        body("not e(@,_)"),
        body("not &k{ b(@) }"),
        body("b(1) : c"),
        body("#count { @ : c } > 0"),
        format!("{{c}}. a(X) :- c, X = 1, not {}.", repeat(LONG, "@*X", " <= ")),
        format!("{{ p({}) }}. a :- p({}).", repeat(LONG, "@", ","), repeat(LONG, "X@", ",")),
        format!("{{ p(0) }}. {} p(0) :- p({LONG}).", repeat(LONG, "p(@+1) :- p(@).", " ")),
        repeat(LONG, "{ a@ }. b@ :- not a@.", " "),
    ] {
        let result = within(500 * LONG, &text).result;
        assert!(result.is_ok_and(|program| program.rules().len() > 1), "{}", &text[..40]);
    }
}

#[test]
fn an_endless_grounding_names_what_was_growing() {
    let grounding = within(100_000, "q(1). p(0). p(X+1) :- p(X).");
    let Err(Error::Interrupted { growing, rule: Some(rule) }) = grounding.result else {
        panic!("{grounding:?}");
    };
    assert_eq!((growing.as_deref(), rule.range()), (Some("p/1"), 12..27));
}

#[test]
fn the_budget_stops_every_phase() {
    for text in [
        repeat(LONG, "p(@).", " "),
        format!("a :- {}.", repeat(LONG, "b@", ",")),
        format!("p({}).", repeat(16, "(a;b)", ",")),
        ":- X = 1..9999999, Y = 1..9999999, X+Y < 0.".into(),
        "{ p(0..29) }. s(S) :- S = #sum { 2**X+X : p(X) }.".into(),
        format!("asp 1 0 0\n{}\n0", repeat(LONG, "1 0 1 1 0 0", "\n")),
    ] {
        let result = within(LONG, &text).result;
        assert!(matches!(result, Err(Error::Interrupted { .. })), "{}", &text[..20]);
    }
}
