//! Each help text is followed, and leads to a program that works.

use elpis_grounder::{Dialect, Grounder, Host};

use crate::check::{errors, ground, grounder, solve};

fn help(grounder: Grounder) -> String {
    errors(&grounder.ground(Host::new()))[0].help.clone().expect("there is no advice")
}

/// What a help text has between backquotes.
fn quoted(help: &str) -> Vec<&str> {
    help.split('`').skip(1).step_by(2).collect()
}

#[test]
fn advice_in_the_program_s_own_words_can_be_pasted() {
    const FACTS: &str = "a(1); b(1). c(1). d(1). domain(1). #show h/0.";
    for (wrong, expected) in [
        ("&k{ a(1) ; b(1) }", "[{h} {h}]"),
        ("&k{ (a(X) | b(X)) }", "[{h} {h}]"),
        ("&k{ c(X) , not -d(f(X,1)) }", "[{h} {h}]"),
        ("&k{ a(X) , c(X) }", "[{} {}]"),
        ("&m{ a(1) , b(1) }", "[{} {}]"),
        ("&m{ a(2) ; b(X) }", "[{h} {h}]"),
        ("not &k{ a(X) , c(X) }", "[{h} {h}]"),
        ("not &m{ a(2) ; ~ c(X) }", "[{h} {h}]"),
    ] {
        let help = help(grounder(&format!("h :- d(X), {wrong}.")));
        let sign = if wrong.starts_with("not") { "not " } else { "" };
        let mended = match quoted(&help)[..] {
            [literals] => format!("h :- d(X), {literals}."),
            [rules, literal] => format!("{rules} h :- d(X), {sign}{literal}."),
            _ => panic!("{help}"),
        };
        assert_eq!(solve(&ground(&format!("{FACTS} {mended}"))), expected, "{help}");
    }
}

#[test]
fn an_anonymous_variable_in_a_subjective_literal_is_projected_away() {
    for (text, expected) in [
        ("s(1). h :- not &k{ s(_) }. #show h/0.", "[{}]"),
        ("d(1;2). -s(1,f(a)). h(X) :- d(X), &m{ -s(X,f(_)) }. #show h/1.", "[{h(1)}]"),
    ] {
        let help = help(grounder(text));
        let [rule, atom, old] = quoted(&help)[..] else { panic!("{help}") };
        assert_eq!(solve(&ground(&format!("{} {rule}", text.replace(old, atom)))), expected);
    }
}

#[test]
fn a_dialect_is_offered_only_if_it_reads_the_file() {
    for (text, dialect) in [
        ("a v b. c :- ~Ka.", Some(("--dialect wviews", Dialect::Wviews))),
        (
            "sorts #s = {a}. predicates p(#s). rules p(a) :- K$ p(a).",
            Some(("--dialect elps", Dialect::Elps)),
        ),
        ("g(a). c(X) :- g(X), not K$ not c(X).", None),
        ("g(\"a\"). c(X) :- g(X), not K h(X).", None),
    ] {
        let help = help(grounder(text));
        assert_eq!(
            quoted(&help).into_iter().find(|it| it.starts_with("--")),
            dialect.map(|it| it.0)
        );
        let mut grounder = Grounder::new();
        grounder.add_source("main", text, dialect.map_or(Dialect::Clingo, |it| it.1));
        assert_eq!(grounder.ground(Host::new()).result.is_ok(), dialect.is_some());
    }
}

#[test]
fn an_elp_file_in_neither_syntax_gets_the_error_of_the_one_that_reads_further() {
    assert_eq!(Dialect::detect("a.elp", "o(\"Ada\"). a(X) :- o(X), not K h(X)."), Dialect::Clingo);
    assert_eq!(Dialect::detect("a.elp", "a :- Kb. c :- d(."), Dialect::Wviews);
}

#[test]
fn general_advice_leads_to_a_program_that_grounds() {
    let nested = |depth| format!("{}X{}", "f(".repeat(depth), ")".repeat(depth));
    let (deep, halves) =
        (nested(600), format!("Y = {}, Z = {}", nested(300), nested(300).replace('X', "Y")));
    let pools = format!("p({}).", ["(1;2;3;4;5;6;7;8)"; 8].join(","));
    for (wrong, advice, mended) in [
        ("a :- b", "ends with `.`", "a :- b."),
        ("a :- Pred.", "lower-case letter", "a :- pred."),
        ("a :- ~b.", "write `not`", "a :- not b."),
        ("a :- 1+2.", "a comparison such as `X < 3`", "a :- 1+2 < 3."),
        ("a v b.", "write `;`", "a ; b."),
        ("a :- K b, 1 < 2.", "`&k{ p }` for K p", "a :- &k{ b }, 1 < 2."),
        ("a :- &K{ b }.", "in lower case", "a :- &k{ b }."),
        ("a :- &k{ - not b }.", "as in `not -p`", "a :- &k{ not -b }."),
        ("a. %* b.", "end it with `*%`", "a. %* b. *%"),
        ("p(\"a).", "end it with `\"`", "p(\"a\")."),
        ("a ← b.", "write `:-`", "a :- b."),
        ("café.", "write ASCII", "cafe."),
        ("#shwo a/0.", "#show", "#show a/0."),
        ("#defined p.", "`#defined p/2.`", "#defined p/2."),
        ("not {a}.", "move it to the body", ":- not not {a}."),
        ("#sum { 1 }.", "`tuple : atom : condition`", "#sum { 1 : a : #true }."),
        (":- #sum { 1 : a : b } > 0.", "`tuple : condition`", ":- #sum { 1 : a, b } > 0."),
        ("#heuristic a. [1]", "`[1, true]`", "#heuristic a. [1, true]"),
        ("#const n = 1. [always]", "`[override]`", "#const n = 1. [override]"),
        ("#const n = 1. #const n = 2.", "remove one", "#const n = 2."),
        ("#const a = b. #const b = a.", "a value of its own", "#const a = b. #const b = 1."),
        ("#const n = 1..2.", "cannot hold", "#const n = 2."),
        ("#theory t {}. a :- &k{ b }.", "need no `#theory`", "a :- &k{ b }."),
        ("#script (python) #end. p(1).", "compute the facts", "p(1)."),
        ("p(@f(1)).", "list its values as facts", "f(1,2). p(X) :- f(1,X)."),
        ("&k{ p } :- q.", "`:- not &k{ p }.`", ":- not &k{ p }, q."),
        ("#show &k{ p }.", "derive an atom", "known :- &k{ p }. #show known."),
        ("#include <inc>.", "`<incmode>`", "#include <incmode>. #const imax = 1."),
        ("#include <incmode>.", "`#const imax = 5.`", "#include <incmode>. #const imax = 5."),
        (
            "#include <incmode>. #const imax = 2. #program step(T).",
            "`#program step(t).`",
            "#include <incmode>. #const imax = 2. #program step(t).",
        ),
        ("p(X).", "in the body, such as `domain(X)`", "p(X) :- domain(X)."),
        ("{ p(X) }.", "in its condition, such as `domain(X)`", "{ p(X) : domain(X) }."),
        ("p(_).", "`domain(Any)`", "p(Any) :- domain(Any)."),
        ("a :- &m{ p(_+1) }.", "`domain(Any)`", "a :- &m{ p(Any+1) }, domain(Any)."),
        ("p(1..2000000000).", "narrow its bounds", "p(1..2)."),
        ("p(a). p(f(X,X)) :- p(X).", "give it a bound", "p(a,0). p(f(X,X),N+1) :- p(X,N), N < 3."),
        (&format!("p({deep}) :- d(X)."), "`X = ...`", &format!("p(Z) :- d(X), {halves}.")),
        (&pools, "as facts", "d(1..2). p(A,B) :- d(A), d(B)."),
        ("asp 1 0 0\n1 0 0 0 1 0\n0", "from 1", "asp 1 0 0\n1 0 0 0 1 1\n0"),
        ("asp 1 0 0\n4 2 a 0\n0", "count its bytes", "asp 1 0 0\n4 1 a 0\n0"),
    ] {
        let help = help(grounder(wrong));
        assert!(help.contains(advice), "{wrong} gets: {help}");
        ground(mended);
    }
}

#[test]
fn a_cost_on_an_aggregate_of_subjective_literals_goes_through_an_atom() {
    let wrong = ground("p(1). :~ #count { X : &k{ p(X) } } > 0. [1]");
    assert!(wrong.objective_cost().unwrap().help.as_ref().unwrap().contains("deriving an atom"));
    let mended = ground("p(1). l :- #count { X : &k{ p(X) } } > 0. :~ &k{ l }. [1]");
    assert!(mended.objective_cost().is_none());
    assert_eq!(solve(&mended), "[{l p(1)}=1]");
}

#[test]
fn data_is_told_from_a_program() {
    for (name, text, format) in [
        ("edges.CSV", "from\n1\n", Some("CSV")),
        ("edges.json", "17", Some("JSON")),
        ("main", "from,to\r\n1,2\r\n2,3\r\n", Some("CSV")),
        ("main", "Name;Grade\nAna;9.5\n", Some("CSV")),
        ("main", "{ \"edges\": [[1, 2]] }", Some("JSON")),
        ("main", "[{\"from\": 1}]", Some("JSON")),
        ("main", "edge(1,2)\nedge(2,3)\n", None),
        ("main", "a :- b, c\nd :- e, f\n", None),
    ] {
        let mut grounder = Grounder::new();
        grounder.add_source(name, text, Dialect::Clingo);
        let help = help(grounder);
        assert_eq!(help.contains("`facts=`"), format.is_some(), "{text}: {help}");
        assert!(help.contains(format.unwrap_or_default()), "{text}: {help}");
    }
}
