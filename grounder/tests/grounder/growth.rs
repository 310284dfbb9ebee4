//! Grounding costs what its result needs. Work is counted, not timed.

use std::fmt::Write;
use std::ops::ControlFlow;

use elpis_grounder::{Budget, Host};

use crate::check::{check, ground, ground_text, grounder, refuse};

struct Counter(u64);

impl Budget for Counter {
    fn poll(&mut self, work: u64, _memory: usize) -> ControlFlow<()> {
        self.0 += work;
        ControlFlow::Continue(())
    }
}

/// Asserts that four times the size takes less than six times the work.
#[track_caller]
fn assert_linear(program: impl Fn(usize) -> String) {
    let [small, large] = [300, 1200].map(|size| {
        let mut counter = Counter(0);
        grounder(&program(size)).ground(Host::new().budget(&mut counter)).result.unwrap();
        counter.0
    });
    assert!(large < 6 * small, "{small} and {large} for {}", program(3));
}

fn repeat(count: usize, item: impl Fn(usize) -> String) -> String {
    (1..=count).fold(String::new(), |mut all, number| {
        write!(all, "{}", item(number)).unwrap();
        all
    })
}

#[test]
fn an_assignment_gets_rules_only_for_the_values_that_are_read() {
    for test in ["N = #count { X : p(X) }, N < 3", "N = #sum { 2,X : p(X) }, small(N)"] {
        let text = |n| format!("small(0..4). {{ p(1..{n}) }}. few :- {test}.");
        assert_linear(text);
        assert!(ground(&text(50)).rules().iter().filter(|rule| rule.sum.is_some()).count() < 6);
    }
}

#[test]
fn a_join_looks_up_a_computed_term() {
    for rule in [
        "t(U) :- d(U), t(U/2).",
        "t(U) :- d(U), P = U*2/3, t(P), not e(U,U).",
        "t(U) :- U = 1..n, s(U/2). s(U) :- t(U).",
        "s(X,Y) :- d(X), d(Y), X/2 = Y/2.",
        "s(Z) :- d(Z), e(X,Y), X+Y = Z*Z/Z.",
        "d(admin). t(U) :- d(U), t(|U-1|).",
    ] {
        let chain = rule.replace("U/2", "(2*U-1)/2");
        assert_linear(|n| format!("#const n = {n}. d(1..n). e(X,X+1) :- d(X). {{t(1)}}. {chain}"));
    }
}

#[test]
fn a_computed_key_finds_the_same_instances() {
    check(&[
        ("d(1..6;a). t(1). t(U) :- d(U), t(U/2), U != 2. #show t/1.", "{t(1) t(3) t(6)}"),
        ("t(1). t(U) :- U = 1..7, t(U/2), U != 3.", "{t(1) t(2) t(4) t(5)}"),
        (
            "e(1,f(2);3,f(4);3,g(2)). k(2;12). s(X) :- k(K), e(X,f(Y)), X*Y = K. #show s/1.",
            "{s(1) s(3)}",
        ),
        ("d(2;4;99999). t(2). t(X) :- d(X), X < 9, t(X*X/8). #show t/1.", "{t(2) t(4)}"),
    ]);
    refuse(&[("d(99999;1;2). k(1). s(X) :- k(K), d(X), «X*X»/9 = K.", "overflow")]);
}

#[test]
fn a_long_recursive_body_takes_linear_work() {
    assert_linear(|n| {
        let body = repeat(n, |i| format!(", p({i},X)"));
        format!("d(1..3). {{p(1,X)}} :- d(X). p(I+1,X) :- p(I,X), I < {n}. p(0,X) :- d(X){body}.")
    });
    assert_linear(|n| format!("{{p(1)}}. p(X+1) :- X < 5{}.", repeat(n, |_| ", p(X)".into())));
    let body = repeat(20, |i| format!(", p(X+{})", i % 2));
    check(&[(&format!("p(0). {{p(1)}}. p(X+2) :- X < 2{body}."), "{p(0) p(1) p(2) p(3)} {p(0)}")]);
}

#[test]
fn a_ring_of_rules_wakes_only_the_one_that_can_go_on() {
    assert_linear(|n| {
        let ring = repeat(n, |i| format!("p({},X) :- p({i},X). ", i - 1));
        format!("{{p({n},a)}}. p({n},X) :- p(0,X). {ring}")
    });
}

#[test]
fn ground_text_does_not_multiply_out_projections() {
    let body = "not not p(_), not not q(_), not not r(_)";
    let rules = format!("a :- {body}. :- {body}, not a.");
    assert!(ground_text(&format!("{{ p(1..40); q(1..40); r(1..40) }}. {rules}")).len() < 4000);
    check(&[(
        &format!("{{ p(1..2) }} = 1. q(X) :- p(X). r(X) :- p(X). {rules} #show a/0."),
        "{a} {a}",
    )]);
}
