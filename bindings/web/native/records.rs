//! The plain values that come out. `src/types.ts` describes each.

use std::fmt::Display;

use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::JsValue;

pub(crate) fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&Serializer::json_compatible()).expect("records hold only what JSON can")
}

pub(crate) fn spell(all: impl IntoIterator<Item = impl Display>) -> Vec<String> {
    all.into_iter().map(|it| it.to_string()).collect()
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Progress<'a> {
    work: f64,
    memory: usize,
    growing: Option<&'a str>,
    step: Option<usize>,
    states: f64,
    estimate: Option<usize>,
    /// In decimal, since JSON has no integers of 64 bits.
    costs: Option<Vec<String>>,
    lower_bound: Option<Vec<String>>,
}

impl<'a> From<elpis::Progress<'a>> for Progress<'a> {
    fn from(it: elpis::Progress<'a>) -> Self {
        Self {
            work: it.work as f64,
            memory: it.memory,
            growing: it.growing,
            step: it.step,
            states: it.states as f64,
            estimate: it.estimate,
            costs: it.costs.map(spell),
            lower_bound: it.lower_bound.map(spell),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct Location<'a> {
    source: &'a str,
    line: usize,
    column: usize,
    from: usize,
    to: usize,
}

impl<'a> From<&'a elpis::Location> for Location<'a> {
    fn from(it: &'a elpis::Location) -> Self {
        // JavaScript counts in UTF-16.
        let units = |bytes: std::ops::Range<usize>| it.source_text()[bytes].encode_utf16().count();
        let from = units(0..it.range().start);
        let to = from + units(it.range());
        Self { source: it.source_name(), line: it.line(), column: it.column(), from, to }
    }
}

#[derive(Serialize)]
pub(crate) struct Diagnostic<'a> {
    severity: &'static str,
    message: &'a str,
    help: Option<&'a str>,
    location: Location<'a>,
}

pub(crate) fn diagnostics<'a>(
    severity: &'static str,
    all: &'a [elpis::Diagnostic],
) -> Vec<Diagnostic<'a>> {
    let convert = |it: &'a elpis::Diagnostic| Diagnostic {
        severity,
        message: it.message(),
        help: it.help(),
        location: it.location().into(),
    };
    all.iter().map(convert).collect()
}

#[derive(Serialize)]
struct Place<'a> {
    location: Option<Location<'a>>,
    statement: &'a str,
    bindings: Vec<(&'a str, String)>,
}

impl<'a> From<&'a elpis::Place> for Place<'a> {
    fn from(it: &'a elpis::Place) -> Self {
        Self {
            location: it.location().map(Location::from),
            statement: it.statement(),
            bindings: it.bindings().map(|(name, value)| (name, value.to_string())).collect(),
        }
    }
}

fn places(all: &[elpis::Place]) -> Vec<Place<'_>> {
    all.iter().map(Place::from).collect()
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Explanation<'a> {
    constraints: Vec<Place<'a>>,
    shaping: Vec<Place<'a>>,
    rules: Vec<Place<'a>>,
    premises: Vec<Place<'a>>,
    conflicts: Vec<String>,
    counterexample: Option<Counterexample<'a>>,
    is_minimal: bool,
    text: String,
}

#[derive(Serialize)]
struct Counterexample<'a> {
    constraint: Place<'a>,
    literal: &'a str,
    atoms: Vec<String>,
    steps: Vec<Vec<String>>,
    choices: Vec<String>,
}

impl<'a> Explanation<'a> {
    pub(crate) fn new(it: &'a elpis::Explanation, program: &elpis::Program) -> Self {
        Self {
            constraints: places(it.constraints()),
            shaping: places(it.shaping()),
            rules: places(it.rules()),
            premises: places(it.premises()),
            conflicts: spell(it.conflicts()),
            counterexample: it.counterexample().map(|it| Counterexample {
                constraint: it.constraint().into(),
                literal: it.literal(),
                atoms: spell(it.atoms()),
                // A limit that strikes now must not cost the explanation.
                steps: program.plan(spell(it.atoms())).unwrap_or_else(|_| vec![spell(it.atoms())]),
                choices: spell(it.choices()),
            }),
            is_minimal: it.is_minimal(),
            text: it.to_string(),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Reason<'a> {
    literal: &'a str,
    holds: bool,
    answer_set: Option<Vec<String>>,
    choices: Vec<String>,
    rules: Vec<Place<'a>>,
    rests_on: &'a [(String, bool)],
    definitions: Vec<Definition<'a>>,
    is_minimal: bool,
    text: String,
}

#[derive(Serialize)]
struct Definition<'a> {
    atom: &'a str,
    rules: Vec<Place<'a>>,
}

impl<'a> From<&'a elpis::Why> for Reason<'a> {
    fn from(it: &'a elpis::Why) -> Self {
        let definitions = it.definitions().iter();
        Self {
            literal: it.literal(),
            holds: it.holds(),
            answer_set: it.answer_set().map(spell),
            choices: spell(it.choices()),
            rules: places(it.rules()),
            rests_on: it.rests_on(),
            definitions: definitions
                .map(|it| Definition { atom: it.atom(), rules: places(it.rules()) })
                .collect(),
            is_minimal: it.is_minimal(),
            text: it.to_string(),
        }
    }
}
