//! What is grounded with a warning, and what without.

use elpis_grounder::Host;

use crate::check::{grounder, warn};

#[test]
fn undefined_operations() {
    warn(&[
        ("p(«1/0»).", "operation undefined: `1 / 0`"),
        ("q(a;b). p(«X+1») :- q(X).", "`a + 1`"),
        ("p(«1..n»).", "`1 .. n`"),
        ("p(«|a|»).", "`|a|`"),
    ]);
}

#[test]
fn an_operation_that_no_instance_defines_comes_before_safety() {
    warn(&[
        ("q(1). p(X) :- q(«X*n»).", "no integer"),
        ("p(«X/n»).", "no integer"),
        ("p(«~f(X)»).", "no integer"),
        (r"p(«X\0»).", "the divisor is 0"),
    ]);
}

#[test]
fn ignored_tuples_and_statements() {
    warn(&[
        (":- «#sum { a }» > 0.", "not an integer"),
        (":- «#sum+ { -1 }» > 0.", "negative"),
        (":- «#min { : #true }» < 0.", "empty"),
        ("«:~ . [a]»", "must be integers"),
        ("«#external a. [maybe]»", "true, false, free or release"),
        ("{a}. «#heuristic a. [1,up]»", "a modifier"),
        ("#program «step(t)». p(t-1) :- q.", "only the part `base`"),
    ]);
}

#[test]
fn predicates_in_no_head() {
    warn(&[
        ("a :- «b», not b.", "`b/0` does not occur in any rule head"),
        ("p(1). a :- not «-p(1)».", "`-p/1`"),
        ("p(1). a :- &k{ «p(1,2)» }.", "`p/2`"),
        ("«#show p/1.»", "`p/1`"),
    ]);
}

#[test]
fn global_variables_in_tuples() {
    warn(&[("p(1). :- p(X), #count { «X» : p(X) } > 1.", "global variable in tuple")]);
}

#[test]
fn these_programs_deserve_no_warning() {
    for text in [
        "#defined b/0. a :- b.",
        "#external b. a :- b.",
        "#const mode = 0. { b } :- mode = 1. a :- b.",
        "b : 1 > 2; c. a :- b.",
        "q(a;1). p(X) :- q(X+1).",
        "p(1). :- p(X), { p(X) } > 1.",
    ] {
        assert_eq!(grounder(text).ground(Host::new()).warnings, [], "{text}");
    }
}

#[test]
fn a_flood_of_warnings_is_cut_off() {
    assert_eq!(grounder(&"p(1/0). ".repeat(99)).ground(Host::new()).warnings.len(), 20);
}
