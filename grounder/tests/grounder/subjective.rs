//! Subjective literals: what binds them, and which atoms a program has.

use crate::check::{check, ground, ground_text, subjective_atoms};

#[test]
fn every_form_has_its_g91_meaning() {
    check(&[
        ("a :- &k{a}.", "[{a}] [{}]"),
        ("a :- not &k{b}. b :- not &k{a}.", "[{a}] [{b}]"),
        ("a; b. c :- &m{a}, not &m{ ~ -a }. d :- not not &m{ not a }.", "[{a d} {b d}]"),
        ("-a. b :- &k{ -a }, &k{ not a }, &k{ ~ not -a }.", "[{-a b}]"),
        ("a; b. a :- &m{b}.", ""),
        ("{c} :- &k{ p(1+1) }. p(2).", "[{c p(2)} {p(2)}]"),
        ("p(1). a :- &k{ p(1..2) }. b :- not &k{ p(1;2) }.", "[{a b p(1)}]"),
        ("a; b. :~ &m{a}. [2] :~ &k{a}, &m{b}. [3]", "[{a}=2 {b}=2]"),
    ]);
}

#[test]
fn parentheses_and_double_minus_are_read_between_the_braces() {
    check(&[
        ("a. b :- &k{ (a) }, &k{ not (c) }, &k{ - -a }, &m{ (~ (-(a))) }.", "[{a b}]"),
        ("-p(1). b :- &k{ - - -p((1)) }, &k{ ~(not (-p(1))) }.", "[{-p(1) b}]"),
    ]);
}

#[test]
fn a_subjective_literal_stands_wherever_a_body_literal_does() {
    check(&[
        ("p(1). p(2); p(3). n(N) :- N = #count { X : &k{ p(X) } }. #show n/1.", "[{n(1)} {n(1)}]"),
        ("p(1..3). :- #count { S : &k{ p(S) } } > 2.", ""),
        (
            "d(1;2). p(1). p(2); q. a :- &k{ p(X) } : d(X). b :- &m{ p(X) } : d(X). #show a/0. #show b/0.",
            "[{b} {b}]",
        ),
        ("p(1). a :- q(X) : &k{ p(X) }. b :- p(X) : &k{ p(X) }.", "[{b p(1)}]"),
        ("p(1). { q(X) : &k{ p(X) }; r : not &m{ p(1) } }.", "[{p(1) q(1)} {p(1)}]"),
        ("a : &k{ c }; b : not &k{ c }.", "[{b}]"),
        ("a; b. c :- 2 { &m{ a }; &m{ b }; &k{ a }; &m{ a } } 2.", "[{a c} {b c}]"),
        (
            "a; b. #show maybe : &m{ a }, not not &m{ b }. #show sure : &k{ a }. #show.",
            "[{maybe} {maybe}]",
        ),
        ("a :- #sum { 1 : &k{ a } } > 0.", "[{a}] [{}]"),
        ("a. #edge (1,1) : not &k{ a }. #external e : &k{ b }. [true]", "[{a e}]"),
    ]);
}

#[test]
fn knowledge_binds_only_what_nothing_else_does() {
    check(&[
        ("p(1). p(2); p(3). #show q/1. q(X) :- &k{ p(X) }.", "[{q(1)} {q(1)}]"),
        ("p(2). q(X) :- &k{ p(X+1) }.", "[{p(2) q(1)}]"),
        ("p(X) :- &k{ p(X) }, X = 1.", "[{p(1)}] [{}]"),
        ("p(X) :- &k{ p(X) }, 0 < X < 2.", "[{p(1)}] [{}]"),
        ("p(1). p(Y) :- &k{ p(X) }, Y = X+1, X < 3.", "[{p(1) p(2) p(3)}]"),
    ]);
}

#[test]
fn exclusions_over_subjective_literals_keep_their_meaning() {
    check(&[(
        "p(X) :- X = 1..2, &k{p(X)}. :- &k{p(A)}, &k{p(B)}, A != B.",
        "[{p(1)}] [{p(2)}] [{}]",
    )]);
}

#[test]
fn the_subjective_atoms_are_the_ground_ones_and_those_of_kept_instances() {
    for (text, expected) in [
        ("a :- b, &k{ c }, not &m{ ~ -d(1+1) }.", "&k{c} &m{not -d(2)}"),
        ("a :- &k{ not b }, &m{ b }, #false.", "&k{not b} &m{b}"),
        ("d(1..3). e(2). a :- d(X), not e(X), &m{ p(X) }.", "&m{p(1)} &m{p(3)}"),
        ("a. d(1..2). a :- d(X), &k{ p(X) }.", "&k{p(1)} &k{p(2)}"),
        ("d(1..2). {} :- d(X), &k{ p(X) }.", "&k{p(1)} &k{p(2)}"),
        ("d(0..1). a :- d(X), &k{ p(X) }, &k{ q(1/X) }.", "&k{p(1)} &k{q(1)}"),
        ("d(1). :- b, #count { 1 : &k{ c } } > 0. { e : d(X), &m{ p(X) } }.", "&k{c} &m{p(1)}"),
        ("d(1). :- d(A), d(B), &k{ p(A) }, &k{ p(B) }, A != B.", ""),
    ] {
        for form in [&ground(text).aspif().to_string(), &ground_text(text), text] {
            assert_eq!(subjective_atoms(&ground(form)), expected, "{form}");
        }
    }
}

#[test]
fn whether_a_program_has_show_survives_both_formats() {
    for (text, has_show) in [
        ("a :- &k{b}.", false),
        ("a :- d(X), &k{ b(X) }.", false),
        ("a :- &k{b}. #show a/0.", true),
        ("a :- &k{b}. #show X : d(X).", true),
    ] {
        for form in [&ground(text).aspif().to_string(), &ground_text(text), text] {
            assert_eq!(ground(form).has_show(), has_show, "{form}");
        }
    }
}

#[test]
fn a_cost_is_objective_only_if_an_instance_keeps_an_objective_literal() {
    for (body, is_objective) in [("&k{a}, b", false), ("&k{a}, not c", false), ("&k{a}, a", true)] {
        let text = format!("{{a}}. b. :~ {body}. [1]");
        for form in [ground(&text).aspif().to_string(), text] {
            let program = ground(&form);
            assert_eq!(program.objective_cost().is_some(), is_objective, "{form}");
        }
    }
}
