//! Directives, and what the host adds to a program.

use elpis_grounder::ground::{Lit, Modifier, Program};
use elpis_grounder::{Grounder, Grounding, Host, Included, Resolver};

use crate::check::{check, errors, ground, ground_text, grounder, solve, sorted};

#[test]
fn show() {
    check(&[
        ("a. p(1). -p(2). #show p/1.", "{p(1)}"),
        ("a. p(1). -p(2). #show -p/1. #show a / 0.", "{-p(2) a}"),
        ("a. #show.", "{}"),
        (r#"a. #show 1..2. #show "s"."#, r#"{"s" 1 2 a}"#),
        ("{p(1)}. #show f(X) : p(X). #show n : not p(1). #show.", "{f(1)} {n}"),
        ("{a;b}. #show a : b. #show a/0.", "{a} {a} {a} {}"),
        ("#show 6/2. #show -1.", "{-1 3}"),
    ]);
}

#[test]
fn constants() {
    check(&[
        ("p(n,f(n),-n). q(1..n). #const n = m-1. #const m = 3.", "{p(2,f(2),-2) q(1) q(2)}"),
        ("#const n = 1. n. p(n(n)).", "{n p(n(1))}"),
        ("#const n = 1. [default] #const n = 2. [override] p(n).", "{p(2)}"),
        ("#const n = 1/0. p(n). q.", "{q}"),
    ]);
}

#[test]
fn externals() {
    check(&[
        ("#external a. b :- not a.", "{b}"),
        ("#external a. [true] #external b. [false]", "{a}"),
        ("#external p(X) : X = 1..2, not c. [free] c :- d.", "{p(1) p(2)} {p(1)} {p(2)} {}"),
        ("{b}. #external a : b. [true]", "{a b} {a}"),
        ("{b}. #external a. [true] a :- b.", "{a b} {}"),
        ("#external a. [true] a :- a.", "{a}"),
        ("#external a. [true] #external a. [release]", "{}"),
    ]);
}

#[test]
fn a_rule_that_cannot_derive_an_external_leaves_it_external() {
    for (rules, expected) in [
        ("a :- b, not b.", "{a b} {a}"),
        ("a :- not a.", "{a b} {a}"),
        ("a :- not a, b.", "{a b} {a}"),
        ("{a} :- not a.", "{a b} {a}"),
        ("{a} :- a.", "{a b} {a}"),
        ("a ; c :- not a.", "{a b} {a}"),
        ("a ; b :- b.", "{a b} {a}"),
        ("a :- b. :- b.", "{a}"),
        ("{a; b} :- b.", "{a b} {b} {}"),
        ("a :- c. c :- b, not b.", "{b} {}"),
    ] {
        check(&[(&format!("#external a. [true] {{b}}. {rules}"), expected)]);
    }
    for (rules, expected) in [
        ("1 0 1 1 0 2 2 -2", "{a b} {a}"),
        ("1 0 1 1 1 2 2 2 1 -2 1", "{a b} {a}"),
        ("1 0 1 1 1 2 2 2 1 -1 1", "{a b} {a}"),
        ("1 0 1 1 1 1 2 2 1 1 1", "{a b} {}"),
        ("1 0 1 3 0 0\n1 0 1 1 0 1 -3", "{a b} {a}"),
        ("1 0 1 3 0 0\n1 0 2 1 3 0 0", "{a b} {a}"),
    ] {
        let aspif = format!("asp 1 0 0\n5 1 1\n1 1 1 2 0 0\n{rules}\n4 1 a 1 1\n4 1 b 1 2\n0\n");
        check(&[(&aspif, expected)]);
    }
}

#[test]
fn costs() {
    check(&[
        ("{a}. :~ a. [2@1] :~ not a. [3]", "{a}=2,0 {}=0,3"),
        ("{a;b}. :~ a. [1] :~ b. [1]", "{a b}=1 {a}=1 {b}=1 {}=0"),
        ("{a;b}. #minimize { 1,a : a; 1,b : b }.", "{a b}=2 {a}=1 {b}=1 {}=0"),
        ("{a}. #maximize { 1..2@-1 : a; 4 }.", "{a}=-4,-3 {}=-4,0"),
        ("{a}. :~ not not a, { a } = 1. [0]", "{a}=0 {}=0"),
        ("a. :~ a. [x] :~ b. [1]", "{a}"),
    ]);
}

#[test]
fn edges_form_no_cycle() {
    check(&[
        ("{a;b}. #edge (1,2) : a. #edge (2,1) : b.", "{a} {b} {}"),
        ("{a}. #edge (x,x) : not a.", "{a}"),
        ("{a}. #edge (1,2; 2,f(3)). #edge (f(3),1) : not not a.", "{}"),
        ("{p(1..3)}. #edge (X,X\\3+1) : p(X). :- not p(1). :- not p(2).", "{p(1) p(2)}"),
        ("#edge ((1;2),3). #edge (1,2).", "{}"),
        ("#edge (1,2;2,1).", ""),
        ("{a}. #edge (1,1) : a. b :- &k{ not a }.", "[{b}]"),
    ]);
}

#[test]
fn two_corner_cases_follow_clingo_on_request() {
    for (text, own, clingo) in [
        ("#const c = l. -l. c. d :- -c.", "{-l c}", Some("{-l c d}")),
        ("#const c = -f(1). -c.", "{-c}", Some("{f(1)}")),
        ("g(a). s(a). h :- g(X;Y), #count { 1 : s(X) } > 0.", "{g(a) h s(a)}", None),
        ("g(a). h :- g(X;a), g(X) : g(X).", "{g(a) h}", None),
        ("g(a). h :- g(X;a), g(Y) : g(Y).", "{g(a) h}", Some("{g(a) h}")),
    ] {
        assert_eq!(solve(&ground(text)), own);
        let mut grounder = grounder(text);
        grounder.set_like_clingo(true);
        assert_eq!(
            grounder.ground(Host::new()).result.ok().map(|it| solve(&it)).as_deref(),
            clingo
        );
    }
}

#[test]
fn only_the_base_part_is_grounded() {
    check(&[
        ("a. #program step(t). b(t-1). #show t. #program base. c.", "{a c}"),
        ("#program other. #const n = 1. #show p/1. #program base. p(n). q.", "{p(1)}"),
    ]);
}

#[test]
fn projections_name_derivable_atoms() {
    let projection = |program: &Program| {
        let is_projected = |it: &&(_, Lit)| program.projection().unwrap().contains(&it.1.atom());
        let shown = program.shown().iter().filter(is_projected);
        sorted(shown.map(|it| program.symbols().display(it.0).to_string()))
    };
    for (directive, expected) in [
        ("#project p/1.", "p(1) p(2)"),
        ("#project p(X) : X > 1. #project a.", "a p(2)"),
        ("b. #project b.", ""),
    ] {
        let text = format!("{{ a; p(1..2) }}. {directive}");
        for form in [ground(&text).aspif().to_string(), ground_text(&text), text] {
            assert_eq!(projection(&ground(&form)), expected, "{form}");
        }
    }
    assert!(ground("{a}. #project a/1. #project b.").projection().is_none());
}

#[test]
fn heuristics_are_grounded_over_derivable_atoms() {
    let text = "{ c; p(1) }. p(2). #heuristic p(X) : c. [-X@2,false] #heuristic q. [1,sign]";
    for form in [&ground(text).aspif().to_string(), &ground_text(text), text] {
        let program = ground(form);
        let [it] = program.heuristics() else { panic!("{:?}", program.heuristics()) };
        let lit = |name: &str| {
            program.shown().iter().find(|it| program.symbols().display(it.0).to_string() == name)
        };
        assert_eq!((it.modifier, it.bias, it.priority), (Modifier::False, -1, 2));
        assert_eq!(it.atom.positive(), lit("p(1)").unwrap().1);
        assert_eq!(it.condition, [lit("c").unwrap().1]);
    }
}

#[test]
fn the_caller_s_constants_override_and_leave_its_facts_alone() {
    let mut grounder = grounder("#const n = 1. p(n). r(X) :- q(X).");
    grounder.define("n", "f(1+1)");
    let symbols = grounder.symbols_mut();
    let (number, n) = (symbols.number(1), symbols.function("n", false, &[]).unwrap());
    let fact = symbols.function("q", false, &[n]).unwrap();
    assert!(grounder.add_fact(fact) && !grounder.add_fact(number));
    assert_eq!(solve(&grounder.ground(Host::new()).result.unwrap()), "{p(f(2)) q(n) r(n)}");
}

/// Files by name. Besides those, the file `n` includes the file `n+1`.
struct Files(&'static [(&'static str, &'static str)]);

impl Resolver for Files {
    fn resolve(&mut self, path: &str, _from: &str) -> Result<Included, String> {
        if let Ok(link) = path.parse::<u32>() {
            return Ok(Included::new(path, format!("#include \"{}\".", link + 1)));
        }
        let file = self.0.iter().find(|file| file.0 == path).ok_or("no such file")?;
        Ok(Included::new(path, file.1))
    }
}

fn with_files(grounder: Grounder) -> Grounding<Program> {
    let mut files =
        Files(&[("a", r#"a. #include "b"."#), ("b", r#"b. #include "a"."#), ("bad", "p.\nq(X).")]);
    grounder.ground(Host::new().resolver(&mut files))
}

#[test]
fn a_cycle_of_includes_reads_each_file_once() {
    let grounding = with_files(grounder(r#"#include "a". c."#));
    assert_eq!(solve(&grounding.result.unwrap()), "{a b c}");
    assert_eq!(grounding.warnings[0].message, r#""a" is already included"#);
}

#[test]
fn a_failed_include_is_located() {
    for (path, file, line, words) in [
        ("c", "main", 1, "no such file"),
        ("bad", "bad", 2, "unsafe"),
        ("1", "64", 1, "more than 64 deep"),
    ] {
        let grounding = with_files(grounder(&format!("#include {path:?}.")));
        let (error, sources) = (&errors(&grounding)[0], &grounding.sources);
        assert!(error.message.contains(words), "{error}");
        assert_eq!(sources.name(error.span.source()), file);
        assert_eq!(sources.position(error.span).line, line);
    }
}
