//! The form of ground text. That it reads back is checked with every program of these tests.

use crate::check::ground_text;

#[test]
fn ground_text_has_the_program_s_atoms_and_no_others() {
    for (text, expected) in [
        ("p(1..2). q(X) :- p(X), not r(X).", "p(1). p(2). q(1). q(2)."),
        ("{a}. b :- not not a, not c.", "b :- not not a. { a }."),
        ("{p(1..2)}. :- not p(_).", ":- not p(1), not p(2). { p(1); p(2) }."),
        ("{a}. :- 1 < #sum { 2,x : a } < 3.", ":- 1 < #sum { 2,0 : a } < 3. { a }."),
        ("{a;c}. b :- a : c.", "b :- a : c. { a; c }."),
        ("a :- not &m{ ~ -b(1+1) }.", "a :- not &m{ not -b(2) }."),
        ("a :- b, &k{ c }.", ":- &k{ c }, #false."),
        (
            "{p(1..2)}. a :- not not p(_), not not p(_).",
            "a :- not not 1 { p(1); p(2) }, not not 1 { p(1); p(2) }. { p(1); p(2) }.",
        ),
        ("a. :- a.", ":- #true. a."),
        ("{a}. :~ a. [1,x] #show a/0.", "#show a/0. :~ a. [1@0,x] { a }."),
    ] {
        let written = ground_text(text);
        let mut lines: Vec<_> = written.lines().collect();
        lines.sort_unstable();
        assert_eq!(lines.join(" "), expected, "{text}");
    }
}
