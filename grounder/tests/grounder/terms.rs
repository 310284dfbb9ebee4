//! Terms: their values, their order, and how they bind variables.

use crate::check::{check, check_values, ground};

#[test]
fn literals_read_as_in_gringo() {
    check_values(&[
        ("(0x1F;0b11;0o17)", "15 3 31"),
        ("(-2147483648;2147483647)", "-2147483648 2147483647"),
        ("(a';'a;_a;nota)", "'a _a a' nota"),
        (r#""a\"b\\c\n""#, r#""a\"b\\c\n""#),
        ("(();(1,);(1,2,);(3);f())", "() (1,) (1,2) 3 f"),
        ("(#infimum;#sup)", "#inf #sup"),
    ]);
}

#[test]
fn arithmetic() {
    check_values(&[
        ("1+2*3-4", "3"),
        (r"(7/2,-7/2,7\2,-7\2,7\-2)", "(3,-3,1,-1,1)"),
        ("(2**3**2,-2**2,0**0,2**-1,1**-1)", "(512,4,1,0,0)"),
        ("(~5,6&3,6?3,6^3,1^2?4&12)", "(-6,2,7,5,7)"),
        ("|1-|-4||", "3"),
        ("(-a,--a,-f(1),-(1,2))", "(-a,a,-f(1),-(1,2))"),
        ("1073741823+1+1073741823", "2147483647"),
    ]);
}

#[test]
fn an_undefined_operation_has_no_value() {
    check_values(&[(r#"(1/0;1\0;0**-1;a+1;|a|;~a;-"s";-#inf;a..b;5)"#, "5"), ("f(1/0)", "")]);
}

#[test]
fn intervals_and_pools() {
    check_values(&[
        ("1+1..2*2", "2 3 4"),
        ("2..1", ""),
        ("(1..2)*(1..2)", "1 2 4"),
        ("1..(1..2)", "1 2"),
        ("2147483646..2147483647", "2147483646 2147483647"),
        ("f(1,2;3;)", "f f(1,2) f(3)"),
        ("f((a;b),(1;2))", "f(a,1) f(a,2) f(b,1) f(b,2)"),
        ("|1;-2|", "1 2"),
    ]);
}

#[test]
fn comparisons_and_chains() {
    check(&[
        ("p(X) :- X = 1..4, X != 1, X <> 2, not X == 3.", "{p(4)}"),
        ("p(X) :- X = 0..3, 0 < X <= 2 != X.", "{p(1)}"),
        ("p(X) :- X = 0..3, not 0 < X < 3.", "{p(0) p(3)}"),
        ("a :- 1 < (1..2) < 2. b :- 1 < (1;2) < 2.", "{}"),
        ("a :- not 1/0 >= 1 >= 2.", "{a}"),
    ]);
}

#[test]
fn equations_bind_either_side() {
    check(&[
        ("p(X,Y) :- (X,f(Y)) = (1,f(2)).", "{p(1,2)}"),
        ("p(X) :- X = Y+1, 2 = Y.", "{p(3)}"),
        ("p(X) :- not X != 1. q(X) :- not not X = 2.", "{p(1) q(2)}"),
        ("p(X) :- f(X) = (f(1);g(2);3).", "{p(1)}"),
    ]);
}

#[test]
fn linear_arithmetic_is_inverted() {
    check(&[
        ("q(2..5;a). #show X : q(2*X+1). #show.", "{1 2}"),
        ("q(2;a). #show X : q(5-X). #show.", "{3}"),
        (r#"q(2;a;"s";-f(1)). #show X : q(-X). #show."#, "{-2 -a f(1)}"),
        ("q(1;a). #show X : q(X+0). #show.", "{1}"),
        ("q(1,2;2,2). #show X : q(X,X+X). #show.", "{1}"),
        ("q(-2147483648;2147483647). #show X : q(X+1). #show.", "{2147483646}"),
    ]);
}

#[test]
fn integer_bounds_bind() {
    check(&[
        ("p(X) :- 0 < X < 3.", "{p(1) p(2)}"),
        ("p(X) :- 0 < -2*X <= 5.", "{p(-1) p(-2)}"),
        ("p(X,Y) :- X+Y = 1, 0 <= X, 0 <= Y.", "{p(0,1) p(1,0)}"),
        ("p(Y) :- X = 1..2, X < Y < 4.", "{p(2) p(3)}"),
        ("p(X) :- not X < 0, not X > 0.", "{p(0)}"),
        ("p(X) :- X < 1, X > 2.", "{}"),
        ("a(Y) :- Y = 1..3, #count { X : 0 < X < Y } = 2.", "{a(3)}"),
    ]);
}

#[test]
fn terms_have_gringo_s_order() {
    let ascending = r#"#inf -2147483648 -1 2 10 2147483647 () a b -() -a "" "B" "a"
        (2,) f(9) f(a) g(1) (1,1) f(1,1) f(1,2) f(2,1) -f(1) -a(1,1) #sup"#;
    let terms: Vec<_> = ascending.split_whitespace().collect();
    let facts: String = terms.iter().zip(0..).map(|(it, n)| format!("t({n},{it}). ")).collect();
    let program = ground(&format!("{facts} #show (M,N) : t(M,X), t(N,Y), M < N, X < Y. #show."));
    assert_eq!(program.always_shown().len(), terms.len() * (terms.len() - 1) / 2);
}
