//! What is refused, where, and with what advice.

use elpis_grounder::{DiagnosticKind, Host, Position};

use crate::check::{errors, grounder, refuse};

#[test]
fn syntax_errors() {
    refuse(&[
        ("a :- b «c».", "unexpected `c`; expected"),
        ("a :- b«»", "a statement ends with `.`"),
        ("p(1,«)».", "expected a term"),
        ("a. «=» b.", "unexpected `=`"),
        ("a :- «X».", "lower-case letter"),
        ("a :- «1+2».", "is not an atom"),
        ("a :- «~b».", "write `not`"),
        ("a :- not not «not» b.", "unexpected `not`"),
        (r#"p(«"»a)."#, "not closed"),
        (r#"p(«"»\t")."#, "unknown escape"),
        ("a. «%*» b.", "never closed"),
        ("«#shwo» a/0.", "unknown directive"),
        ("#defined «a».", "`#defined p/2.`"),
        ("not «{a}».", "cannot be negated"),
        ("#sum { «1» }.", "exactly one atom"),
        (":- #sum { «1 : a : b» } > 0.", "only one `:`"),
        ("#heuristic a. [«1»]", "a bias and a modifier"),
        ("#const n = 1. [«always»]", "`[override]`"),
    ]);
}

#[test]
fn the_syntax_of_other_solvers_is_recognised() {
    refuse(&[
        ("a :- «K» b.", "`&k{ p }`"),
        ("a :- not «M»$ b.", "`--dialect elps`"),
        ("a :- «~Kb».", "`--dialect wviews`"),
        ("a «v» b.", "write `;`"),
        ("a :- &«K»{b}.", "lower case"),
        ("sorts «#s» = {a}.", "`--dialect elps`"),
    ]);
}

#[test]
fn pasted_characters_are_named() {
    refuse(&[
        ("a «←» b.", "an arrow; write `:-`"),
        ("a :- &k{ «∼» b }.", "`~` or `not`"),
        ("«¬»a.", "negation sign"),
        ("p(«−»1).", "write `-`"),
        ("p(«“»a”).", "curly quote"),
        ("caf«é».", "U+00E9"),
        ("a.«\u{1}»", "control character"),
        ("«\u{1b}»[31ma.", "colour codes"),
    ]);
}

#[test]
fn some_constructs_are_refused_on_purpose() {
    refuse(&[
        ("«#script» (python) pass #end.", "scripts are not supported"),
        ("p(«@f(1)»).", "no external function `@f`"),
        ("«#theory» t {}.", "need no `#theory`"),
        ("a :- «&sum» { x } > 1.", "theory atoms"),
        ("«&diff» { x } <= 1.", "theory atoms"),
        ("a :- «&t» { b }.", "theory atoms"),
        ("«#include <clingcon>».", "no built-in `<clingcon>`"),
        (r#"#include «"a.lp"»."#, "allows no includes"),
        ("&k{«a»} :- b.", "cannot be a head"),
        ("{ not &m{«a»} : b }.", "cannot be a head"),
        ("#show «&k»{b}.", "cannot stand here"),
    ]);
}

#[test]
fn unsafe_variables_are_named() {
    refuse(&[
        ("p(«X»).", "unsafe variable `X`"),
        ("p(«_»).", "unsafe variable `_`"),
        ("a :- not p(«X»).", "`domain(X)`"),
        ("a :- «X» < 3.", "`X`"),
        ("a :- p(«X»*X).", "`X`"),
        ("a :- p(0*«X»).", "`X`"),
        ("a :- p(«X»+Y), q(Y).", "`X`"),
        ("a :- p(1..«X»).", "`X`"),
        ("a :- not p(«_»+1).", "`_`"),
        ("p(«X») :- 1 { q(X) }.", "`X`"),
        ("p(«X») :- q(X) : r(X).", "`X`"),
        ("p(«X») :- X = #count { X : q(X) }.", "`X`"),
        ("p(«X») :- not X = #count {}.", "`X`"),
        ("a :- #sum { «W» : b } > 0.", "its condition"),
        ("{ p(«X») }.", "its condition"),
        ("#sum { : p(«X») } 1.", "its condition"),
        (":~ a. [«W»]", "`W`"),
        ("a :- &m{ p(«X») }.", "`X`"),
        ("a :- &k{ not p(«X») }.", "`X`"),
        ("a :- not &k{ p(«X») }.", "`X`"),
        ("#program other. p(«X»).", "`X`"),
        (":- #count { «X» : &m{ p(X) } } > 0.", "its condition"),
    ]);
}

#[test]
fn a_constant_has_one_definition_and_one_value() {
    refuse(&[
        ("#const n = 1. «#const n = 2.»", "defined twice"),
        ("«#const a = f(b).» #const b = a.", "in terms of itself"),
        ("#const n = «1..2».", "one value"),
        ("#const n = f(«X»).", "one value"),
    ]);
}

#[test]
fn integers_never_wrap() {
    refuse(&[
        ("p(«2147483648»).", "overflow in `2147483648`"),
        ("p(«99999999999»).", "range from -2147483648 to 2147483647"),
        ("p(«2**31»).", "`2 ** 31`"),
        ("p(«|-2147483648|»).", "overflow"),
        ("p(«-2147483648/-1»).", "overflow"),
        ("p(2). p(«X*X») :- p(X).", "`65536 * 65536`"),
        ("p(S) :- S = «#sum { 2147483647; 1 }».", "`#sum = 2147483648`"),
    ]);
}

#[test]
fn each_unsafe_rule_is_reported_with_all_its_variables() {
    let grounding = grounder("p(X,Y).\r\nq.\r  % é\nr(\"é\",Z).").ground(Host::new());
    let [first, second] = errors(&grounding) else { panic!("{grounding:?}") };
    assert_eq!(first.notes[0].message, "`Y` is unsafe too");
    assert_eq!(second.kind, DiagnosticKind::UnsafeVariable);
    assert_eq!(grounding.sources.position(second.span), Position { line: 4, column: 7 });
    assert_eq!(errors(&grounder(&"p(X). ".repeat(99)).ground(Host::new())).len(), 20);
}
