//! Rules: heads, bodies and recursion.

use crate::check::check;

#[test]
fn facts_rules_and_constraints() {
    check(&[
        ("% nothing", "{}"),
        ("a. b :- a. c :- not b. d :- .", "{a b d}"),
        ("a :- not b. b :- not a.", "{a} {b}"),
        ("a :- not not a.", "{a} {}"),
        ("a :- not a.", ""),
        ("{a;b}. :- a, not b. #false :- b; not a.", "{a b} {}"),
        (":- .", ""),
        ("a :- #true, not #false. b :- not #true. #true :- b.", "{a}"),
        ("a. %* b. %* c. *% *% d. % e.", "{a d}"),
    ]);
}

#[test]
fn no_answer_set_has_an_atom_and_its_strong_negation() {
    check(&[
        ("p(1). -p(1).", ""),
        ("p(1). -p(2). -p.", "{-p -p(2) p(1)}"),
        ("{p; -p}.", "{-p} {p} {}"),
    ]);
}

#[test]
fn recursion_reaches_its_fixpoint() {
    check(&[
        ("e(1,2;2,3;3,4). e(X,Z) :- e(X,Y), e(Y,Z). #show X : e(1,X). #show.", "{2 3 4}"),
        ("n(z). n(s(X)) :- n(X), X != s(s(z)).", "{n(s(s(z))) n(s(z)) n(z)}"),
        ("p(X) :- X = 1..4, not p(X-1).", "{p(1) p(3)}"),
        ("{c}. a :- b. b :- a. b :- c.", "{a b c} {}"),
        ("p(3) :- p(2). p(2) :- p(1). p(1) :- p(3). p(1) :- not p(0).", "{p(1) p(2) p(3)}"),
        ("a :- not b. b :- not a. b :- c. c :- not d.", "{b c}"),
    ]);
}

#[test]
fn anonymous_variables() {
    check(&[
        ("q(1,2). a :- q(_,_). b :- q(X,X).", "{a q(1,2)}"),
        ("{q(1,1..2)}. a :- not q(1,_). #show a/0.", "{a} {} {} {}"),
        ("q(f(1)). a :- not q(g(_)). b :- not not q(f(_)).", "{a b q(f(1))}"),
        ("p(1) :- not not p(_).", "{p(1)} {}"),
        ("q(2,a). p(X) :- X = 1..2, not q(X+1,_).", "{p(2) q(2,a)}"),
    ]);
}

#[test]
fn pools_and_intervals_make_a_rule_for_each_value() {
    check(&[
        ("p(1). a :- p(1..2). b :- not p(1;2).", "{a b p(1)}"),
        ("p(1..2); q.", "{p(1) p(2)} {q}"),
        ("p(1;2); q.", "{p(1) p(2)} {q}"),
        ("{p(1..2)} = 1.", "{p(1)} {p(2)}"),
        ("{p(X)} = 1 :- X = 1..2.", "{p(1) p(2)}"),
        ("(1;2) {p(1..2)}.", "{p(1) p(2)}"),
    ]);
}

#[test]
fn disjunctions() {
    check(&[
        ("a; b | c, d.", "{a} {b} {c} {d}"),
        ("a; b. a :- b. b :- a.", "{a b}"),
        ("a; b. a.", "{a}"),
        ("p(X); p(Y) :- X = 1, Y = 1..2.", "{p(1)}"),
        ("a; not a.", "{a} {}"),
        ("{b}. a; not not b.", "{a} {b}"),
        ("p(X); X > 1 :- X = 1..2.", "{p(1)}"),
        ("p(1/X); q :- X = 0.", "{}"),
    ]);
}

#[test]
fn conditional_disjunctions() {
    check(&[
        ("p(X) : X = 1..2.", "{p(1)} {p(2)}"),
        ("{c}. a : c; b.", "{a c} {b c} {b}"),
        ("a : c.", ""),
        ("{c}. a. a : c.", "{a c}"),
        ("p(1..2) : c; q. c.", "{c p(1) p(2)} {c q}"),
        ("{c;b}. not b : c.", "{c}"),
        ("a : b. b :- a.", ""),
        ("{p(2)}. p(1) : p(X).", "{p(1) p(2)}"),
    ]);
}

#[test]
fn a_conditional_disjunction_may_depend_on_its_own_head() {
    check(&[
        ("q(1). q : r; q(3) :- X = #count {}, q(Y).", "{q(1) q(3)}"),
        ("{p(2)}. p(X) : p(X) :- p(Y).", "{p(2)} {}"),
    ]);
}

#[test]
fn conditional_literals() {
    check(&[
        ("{p(1..2)}. :- not a. a :- p(X) : X = 1..2.", "{a p(1) p(2)}"),
        ("{c}. a :- b : c.", "{a} {c}"),
        ("{c}. a :- not c : c; #true.", "{a} {c}"),
        ("d(1..3). #show X : d(X), X <= Y : d(Y). #show.", "{1}"),
        ("p(1). a :- p(1..2) : #true. b :- p(X) : X = (1;2).", "{a p(1)}"),
        ("p(1). a :- p(X) : #true.", "{a p(1)}"),
    ]);
}

#[test]
fn conditional_literals_are_implications() {
    check(&[
        ("a :- a : a.", "{a}"),
        ("a :- b : a.", ""),
        ("a :- b : c. b :- a. c :- a.", ""),
        ("a :- b : c. b :- c. c :- b. c :- a.", "{a b c}"),
        ("e(1,2;2,3;4,4). s(X) :- X = 1..4, s(Y) : e(Y,X). #show s/1.", "{s(1) s(2) s(3)}"),
    ]);
}

#[test]
fn pairwise_exclusions_keep_their_meaning() {
    check(&[
        ("{p(1..3)}. :- p(A), p(B), A != B.", "{p(1)} {p(2)} {p(3)} {}"),
        ("2 {p(1..2,1..2)}. :- p(A,T), p(B,T), A < B. :- p(2,_).", "{p(1,1) p(1,2)}"),
        ("p(1..2,a;1,b). two(T) :- p(A,T), p(B,T), A > B. #show two/1.", "{two(a)}"),
        ("2 {p(1..3)}. :- p(A), p(B), A/2 != B/2.", "{p(2) p(3)}"),
        ("p(1;a). :- p(A), p(B), A+1 != B+1.", "{p(1) p(a)}"),
        ("p(1..2). p(3) :- p(A), p(B), A != B.", "{p(1) p(2) p(3)}"),
        ("p(1). p(2) :- p(A), p(B), A != B.", "{p(1)}"),
    ]);
}

#[test]
fn no_predicate_name_is_reserved() {
    check(&[(
        "aux_p. not_p. sn_p. x(1). sets(1). default.",
        "{aux_p default not_p sets(1) sn_p x(1)}",
    )]);
}
