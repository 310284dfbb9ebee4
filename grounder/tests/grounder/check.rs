//! The one way in which the tests ground programs and spell the results.

use elpis_grounder::ground::{Modality, Program};
use elpis_grounder::{Diagnostic, Dialect, Error, Grounder, Grounding, Host, Sources};

use crate::oracle::{self, Model};

pub(crate) fn grounder(text: &str) -> Grounder {
    let mut grounder = Grounder::new();
    grounder.add_source("main", text, Dialect::Clingo);
    grounder
}

#[track_caller]
pub(crate) fn ground(text: &str) -> Program {
    grounder(text).ground(Host::new()).result.unwrap_or_else(|error| panic!("{text}\n{error}"))
}

#[track_caller]
pub(crate) fn ground_text(text: &str) -> String {
    grounder(text).ground_text(Host::new()).result.unwrap().to_string()
}

/// Asserts what each program gives, as [`solve`] spells it: directly, and when it is read back
/// from aspif and from ground text.
#[track_caller]
pub(crate) fn check(cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        let program = ground(text);
        assert_eq!(solve(&program), expected, "{text}");
        for form in [program.aspif().to_string(), ground_text(text)] {
            assert_eq!(solve(&ground(&form)), expected, "{text}\nread back from\n{form}");
        }
    }
}

/// Asserts the values that each term has, in the order of their spellings.
#[track_caller]
pub(crate) fn check_values(cases: &[(&str, &str)]) {
    for &(term, values) in cases {
        // The first is folded while it is rewritten, and the second is matched against a variable.
        for text in [format!("#show {term}."), format!("v({term}). #show X : v(X). #show.")] {
            check(&[(&text, &format!("{{{values}}}"))]);
        }
    }
}

/// The shown atoms of each answer set, with its costs: `{a}=1,0 {b}=0,2`. With subjective atoms,
/// the answer sets of each world view are in brackets: `[{a} {b}] [{}]`.
pub(crate) fn solve(program: &Program) -> String {
    sorted(oracle::world_views(program).iter().map(|view| {
        let sets = sorted(view.iter().map(|model| answer_set(program, model)));
        if program.knowledge().is_empty() { sets } else { format!("[{sets}]") }
    }))
}

fn answer_set(program: &Program, model: &Model) -> String {
    let shown = program.shown().iter().filter(|it| oracle::holds(it.1, model)).map(|it| &it.0);
    let shown = shown.chain(program.always_shown());
    let atoms = sorted(shown.map(|&it| program.symbols().display(it).to_string()));
    let costs = program.objective().iter().map(|level| {
        let paid = level.literals.iter().filter(|it| oracle::holds(it.0, model));
        paid.map(|it| it.1).sum::<i64>().to_string()
    });
    let costs = costs.collect::<Vec<_>>().join(",");
    format!("{{{atoms}}}{}{costs}", if costs.is_empty() { "" } else { "=" })
}

/// The program's subjective atoms: `&k{not p} &m{q}`.
pub(crate) fn subjective_atoms(program: &Program) -> String {
    sorted(program.subjective().iter().map(|it| {
        let operator = if it.modality == Modality::Known { 'k' } else { 'm' };
        let negations = "not ".repeat(it.negations.into());
        format!("&{operator}{{{negations}{}}}", program.symbols().display(it.symbol))
    }))
}

pub(crate) fn sorted(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items.join(" ")
}

/// The errors of a grounding that must have failed.
#[track_caller]
pub(crate) fn errors<T>(grounding: &Grounding<T>) -> &[Diagnostic] {
    let Err(Error::Input(errors)) = &grounding.result else { panic!("the input was not refused") };
    errors
}

/// Asserts that each program is refused with one error, at its mark and with these words.
#[track_caller]
pub(crate) fn refuse(cases: &[(&str, &str)]) {
    for &(marked, words) in cases {
        let grounding = grounder(&unmarked(marked)).ground(Host::new());
        assert!(grounding.result.is_err(), "{marked} is accepted");
        expect_one(errors(&grounding), &grounding.sources, marked, words);
        assert!(errors(&grounding)[0].help.is_some(), "{marked} gets no advice");
    }
}

/// Asserts that each program is grounded with one warning, at its mark and with these words.
#[track_caller]
pub(crate) fn warn(cases: &[(&str, &str)]) {
    for &(marked, words) in cases {
        let grounding = grounder(&unmarked(marked)).ground(Host::new());
        assert!(grounding.result.is_ok(), "{marked} is refused");
        expect_one(&grounding.warnings, &grounding.sources, marked, words);
    }
}

/// A test marks the place of a diagnostic like this: `p(«X»).`
fn unmarked(marked: &str) -> String {
    marked.replace(['«', '»'], "")
}

#[track_caller]
fn expect_one(found: &[Diagnostic], sources: &Sources, marked: &str, words: &str) {
    let [diagnostic] = found else { panic!("{marked} gives {found:?}") };
    let said = format!("{diagnostic}; {}", diagnostic.help.as_deref().unwrap_or_default());
    let (text, range) = (sources.text(diagnostic.span.source()), diagnostic.span.range());
    let (before, after) = (&text[..range.start], &text[range.end..]);
    assert_eq!(format!("{before}«{}»{after}", &text[range]), marked, "{said}");
    assert!(said.contains(words), "{marked} gives: {said}");
}
