//! Aggregates in bodies and heads.

use crate::check::{check, ground};

#[test]
fn each_function_has_its_value() {
    check(&[
        ("p(-2;1;3). #show N : N = #count { X : p(X) }. #show.", "{3}"),
        ("p(-2;1;3;a). #show N : N = #sum { X : p(X) }. #show.", "{2}"),
        ("p(-2;1;3). #show N : N = #sum+ { X : p(X) }. #show.", "{4}"),
        (
            "p(-2;1;a). #show (L,H) : L = #min { X : p(X) }, H = #max { X : p(X) }. #show.",
            "{(-2,a)}",
        ),
        (
            "p(C,S,L,H) :- C = #count {}, S = #sum {}, L = #min {}, H = #max {}.",
            "{p(0,0,#sup,#inf)}",
        ),
    ]);
}

#[test]
fn tuples_form_a_set() {
    check(&[
        ("a. b. #show N : N = #sum { 2 : a; 2 : b; 2,x : b }. #show.", "{4}"),
        ("a. #show N : N = #count { : a; () : a; 1..2 : a; (2;3) }. #show.", "{5}"),
        ("a. #show N : N = { a; a : a; not not a; not b }. #show.", "{3}"),
        ("#show N : N = { X < 3 : X = 1..3 }.", "{2}"),
    ]);
}

#[test]
fn guards() {
    check(&[
        ("{a;b}. :- not 1 { a; b } 1.", "{a} {b}"),
        ("{a;b}. :- 0 < #count { 1 : a; 2 : b } != 2.", "{a b} {}"),
        ("{a;b}. :- 2 > #sum { 3 : a; -2 : b } >= 0.", "{a} {b}"),
        ("{a;b}. :- #min { 1 : a; x : b } != x.", "{b}"),
        ("{a;b}. :- not not #max { 1 : a; 2 : b } <= 1.", "{a b} {b}"),
        ("a :- #inf < #count { 1 } < z. b :- #sum { 1 } > z.", "{a}"),
        ("a :- #count { 1 : c }. b :- not #count { X }.", "{a}"),
        ("{a;b}. :- #sum { 2147483647,1 : a; 2147483647,2 : b } <= 2147483647.", "{a b}"),
    ]);
}

#[test]
fn assignments_take_each_possible_value() {
    check(&[
        ("{a;b}. s(S) :- S = #sum { 3 : a; -1 : b }. #show s/1.", "{s(-1)} {s(0)} {s(2)} {s(3)}"),
        ("{a;b}. s(S) :- #max { 1 : a; x : b } = S. #show s/1.", "{s(#inf)} {s(1)} {s(x)} {s(x)}"),
        ("{a;b}. s(S) :- S+1 = { a; b } < 2. #show s/1.", "{s(-1)} {s(0)} {s(0)} {}"),
        ("p(1,a;2,b). s(Y) :- (_,Y) = #max { (A,B) : p(A,B) }. #show s/1.", "{s(b)}"),
        ("p(1..3). s(M) :- M = { p(X) : X < N }, N = { p(X) }. #show s/1.", "{s(2)}"),
    ]);
}

#[test]
fn recursion_through_monotone_aggregates() {
    check(&[
        ("a :- 1 { a; b }.", "{}"),
        ("{b}. a :- 1 { a; b }.", "{a b} {}"),
        ("p(1). p(N) :- N = 2..3, #count { X : p(X) } >= N-1.", "{p(1) p(2) p(3)}"),
        ("a :- not 0 = { a }.", "{a} {}"),
    ]);
}

#[test]
fn recursion_through_other_aggregates_has_ferraris_s_meaning() {
    check(&[
        ("a :- #sum { 1 : a; -1,x : a } >= 0.", "{a}"),
        ("a :- { a } 0.", ""),
        ("a :- { a; b } != 1. b :- a. a :- b.", "{a b}"),
        ("a :- { a; b } != 1. b :- a.", ""),
        ("a :- #sum { -1 : not a } >= 0.", "{a} {}"),
        ("a :- #min { 1 : a; 2 : b } != 2. b :- a. a :- b.", "{a b}"),
        ("p(1). p(N) :- N = #max { X : p(X) }.", "{p(1)}"),
    ]);
}

#[test]
fn choices_and_head_aggregates() {
    check(&[
        ("1 { a; b }.", "{a b} {a} {b}"),
        ("{ a; b } != 1.", "{a b} {}"),
        ("1 {}.", ""),
        ("{c}. 1 { a : c; b } 1.", "{a c} {b c} {b}"),
        ("a. { a; b } = 1.", "{a}"),
        ("{b}. 2 { a; not b }.", "{a}"),
        ("#sum { X : p(X) : X = 1..3 } = 3.", "{p(1) p(2)} {p(3)}"),
        ("#count { t : a; t : b } = 1.", "{a b} {a} {b}"),
        ("#min { 1 : a; 2 : b } = 2.", "{b}"),
        ("#sum+ { -1 : a; 1 : b } = 1.", "{a b} {b}"),
        ("{ p(X+1) : p(X), X < 3 }. p(1).", "{p(1) p(2) p(3)} {p(1) p(2)} {p(1)}"),
    ]);
}

#[test]
fn a_head_element_without_a_weight_is_ignored() {
    check(&[
        ("#sum { x : a; 1 : b } 5.", "{b} {}"),
        ("#sum { x : a }.", "{}"),
        ("p(x). #sum { X : q(X) : p(X) }.", "{p(x)}"),
        ("#max { : a; 1 : b } 5.", "{b} {}"),
    ]);
}

#[test]
fn equal_sums_share_a_weight_rule() {
    let text = "{ p(1..3) }. a :- 2 { p(X) }. b :- 2 { p(X) }. c :- 3 #sum { X : p(X) }.";
    assert_eq!(ground(text).rules().iter().filter(|rule| rule.sum.is_some()).count(), 2);
    check(&[(&format!("{text} :- p(3). #show b/0. #show c/0."), "{b c} {} {} {}")]);
}
