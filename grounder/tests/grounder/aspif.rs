//! aspif as other tools write and read it. Reading back is checked with every program.

use elpis_grounder::{Dialect, Host};

use crate::check::{check, errors, ground, ground_text, grounder, refuse, solve};

/// A program with these statements, which `;` separates.
fn aspif(statements: &str) -> String {
    format!("asp 1 0 0\n{}\n0\n", statements.replace("; ", "\n"))
}

#[test]
fn a_program_is_written_statement_by_statement() {
    let program = ground("{a}. b :- not a. c. :~ b. [3@2]");
    let rules = "1 0 1 1 0 0; 1 0 1 3 0 1 -2; 1 1 1 2 0 0";
    let directives = "2 2 1 3 3; 4 1 c 0; 4 1 a 1 2; 4 1 b 1 3";
    assert_eq!(program.aspif().to_string(), aspif(&format!("{rules}; {directives}")));
}

#[test]
fn each_kind_of_statement_is_read() {
    const CHOICE: &str = "1 1 2 1 2 0 0";
    for (statements, expected) in [
        ("1 0 2 1 2 0 0", "{a} {b}"),
        ("1 1 1 1 0 0; 1 0 1 2 0 1 -1", "{a} {b}"),
        (&format!("{CHOICE}; 1 0 0 1 3 3 1 2 -2 1 2 0"), "{a b} {b} {}"),
        (&format!("{CHOICE}; 6 2 1 -2"), "{a}"),
        ("1 0 2 1 2 0 0; 2 0 1 1 -4; 2 5 1 2 1; 2 0 1 -2 1", "{a}=0,-3 {b}=1,0"),
        ("5 1 0; 5 2 2; 5 2 1", "{a b} {b}"),
        ("5 1 3; 5 1 1", "{}"),
        (&format!("{CHOICE}; 8 0 7 1 1; 8 7 0 1 -2; 4 0  0"), "{a b} {b} {}"),
        ("10 a comment; 1 0 1 2147483647 0 0; 4 8 p(\"a b\") 1 2147483647", "{p(\"a b\")}"),
    ] {
        check(&[(&aspif(&format!("{statements}; 4 1 a 1 1; 4 1 b 1 2")), expected)]);
    }
}

#[test]
fn untidy_text_reads_as_clean_text_does() {
    check(&[
        ("asp 1 0 0 incremental\r\n\r\n4 1 a 0 \r0", "{a}"),
        ("\nasp\u{a0}1 0 0\n\u{a0}4\u{a0} 1\u{a0}a\u{a0}0\u{a0}\n0", "{a}"),
        // The second length is that of the string in Latin-1.
        (&aspif("4 4 \"é\" 0; 4 4 \"éé\" 0"), "{\"é\" \"éé\"}"),
    ]);
}

#[test]
fn a_name_that_is_no_term_is_kept_and_becomes_a_string_in_ground_text() {
    let text = aspif("4 5 -G(1) 0; 4 2 -g 0");
    assert_eq!(solve(&ground(&text)), "{-G(1) -g}");
    assert_eq!(solve(&ground(&ground_text(&text))), r#"{"-G(1)" -g}"#);
}

#[test]
fn a_malformed_statement_is_located() {
    for (statements, words) in [
        ("«11»", "expected a statement"),
        ("1 0 1 «0» 0 0", "expected an atom"),
        ("1 0 2 1«»", "expected an atom"),
        ("1 0 0 0 1 «0»", "0 is no literal"),
        ("1 0 0 1 1 1 1 «-1»", "expected a weight"),
        ("1 0 0 0 0 «7»", "the end of the line"),
        ("4 «99» a 0", "no string of this length"),
        ("4 «1» ab 0", "no string of this length"),
        ("1 0 0 0 1 «−»1", "typographic minus"),
        ("«9» 2 0 0 0", "theory atoms"),
        ("0; «1» 0 0 0 0", "several steps"),
    ] {
        refuse(&[(&aspif(statements), words)]);
    }
    refuse(&[("asp «2» 0 0\n0", "version 1"), ("asp 1 0 0\n«»", "the final 0")]);
}

#[test]
fn a_subjective_atom_stands_only_in_a_plain_body() {
    const KNOWN: &str = "9 1 0 1 k; 9 0 1 0; 9 1 2 1 a; 9 4 0 2 1 2 1 1; 9 5 2 0 1 «0»";
    for statement in ["1 0 1 2 0 0", "1 0 0 1 1 1 2 1", "3 1 2", "4 1 b 1 2", "7 0 1 1 0 1 2"] {
        refuse(&[(&aspif(&format!("{KNOWN}; {statement}")), "only in the body")]);
    }
}

#[test]
fn text_beside_aspif_shares_the_atoms_that_it_shows() {
    let first = aspif("1 1 2 1 2 0 0; 4 1 a 1 1; 4 4 p(1) 2 1 2; 4 1 c 0; 4 1 7 1 2; 4 1 n 1 -1");
    for (second, expected) in [
        ("y :- p(X), c. w :- n.", "{7 a c p(1) y} {7 c n w} {a c} {c n w}"),
        ("x :- a. #show x/0.", "{7 x} {7} {x} {}"),
        ("a.", "{7 a c p(1)} {a c}"),
        (&aspif("1 0 1 1 0 0; 4 1 a 1 1; 1 0 1 2 0 1 1; 4 1 b 1 2"), "{7 a b c p(1)} {a b c}"),
    ] {
        let both = || {
            let mut grounder = grounder(&first);
            grounder.add_source("more", second, Dialect::Clingo);
            grounder
        };
        let grounding = both().ground(Host::new());
        assert_eq!(solve(&grounding.result.unwrap()), expected, "{second}");
        assert_eq!(grounding.warnings, []);
        let text = both().ground_text(Host::new()).result.unwrap().to_string();
        assert_eq!(solve(&ground(&text)), expected, "{text}");
    }
}

#[test]
fn aspif_with_subjective_atoms_stands_alone() {
    let mut grounder = grounder(&ground("a :- &k{b}.").aspif().to_string());
    grounder.add_source("more", "b.", Dialect::Clingo);
    assert!(errors(&grounder.ground(Host::new()))[0].message.contains("cannot be combined"));
}
