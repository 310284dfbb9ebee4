//! Tasks in PDDL, and programs with quantifiers. `src/languages.ts` describes their methods.

use elpis::{Dialect, Optimization, pddl};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::failure::{Fallible, bad_value, throw};
use crate::input::{Input, Watcher};
use crate::records::{Location, diagnostics, spell, to_js};

/// `"pddl"` or `"aspq"`, if a text is either.
#[wasm_bindgen]
pub fn detect_language(text: &str) -> Option<String> {
    match Dialect::detect("", text) {
        Dialect::Pddl => Some("pddl".into()),
        Dialect::Aspq => Some("aspq".into()),
        _ => None,
    }
}

/// A task for one question.
#[wasm_bindgen]
pub struct Task(pddl::Task);

#[wasm_bindgen]
impl Task {
    /// `problem` is a second text, if the first does not hold both.
    #[wasm_bindgen(constructor)]
    pub fn new(
        input: JsValue,
        watcher: Option<Watcher>,
        problem: Option<String>,
    ) -> Fallible<Self> {
        let builder = read(input)?.builder(watcher)?;
        let builder = builder.source("<problem>", problem.unwrap_or_default(), Dialect::Pddl);
        builder.task().map(Self).map_err(throw)
    }

    /// A `Diagnostic[]`.
    pub fn warnings(&self) -> JsValue {
        to_js(&diagnostics("warning", self.0.warnings()))
    }

    /// The program that it stands for.
    pub fn translation(&self) -> String {
        self.0.translation().to_owned()
    }

    /// A `Plan`, or `null`.
    pub fn plan(&mut self, shortest: bool) -> Fallible<JsValue> {
        let plan = if shortest { self.0.shortest_plan() } else { self.0.plan() }.map_err(throw)?;
        Ok(to_js(
            &plan.as_ref().map(|it| Plan { actions: it.actions(), is_shortest: it.is_shortest() }),
        ))
    }

    /// A `PlanFailure`, or `null`.
    pub fn validate(&self, plan: String) -> Fallible<JsValue> {
        Ok(to_js(&self.0.validate("<plan>", plan).map_err(throw)?.as_ref().map(Failure::from)))
    }

    /// A `Conflict`, or `null`.
    pub fn explain(&mut self) -> Fallible<JsValue> {
        Ok(to_js(&self.0.explain().map_err(throw)?.as_ref().map(Conflict::from)))
    }
}

/// A ground program with quantifiers.
#[wasm_bindgen]
pub struct Quantified(elpis::Quantified);

#[wasm_bindgen]
impl Quantified {
    /// Grounds it.
    #[wasm_bindgen(constructor)]
    pub fn new(input: JsValue, watcher: Option<Watcher>) -> Fallible<Self> {
        read(input)?.builder(watcher)?.quantified().map(Self).map_err(throw)
    }

    /// A `Diagnostic[]`.
    pub fn warnings(&self) -> JsValue {
        to_js(&diagnostics("warning", self.0.warnings()))
    }

    /// Whether it starts with `%@forall`.
    pub fn is_universal(&self) -> bool {
        self.0.is_universal()
    }

    /// Whether `%@global` has a weak constraint.
    pub fn has_costs(&self) -> bool {
        self.0.has_costs()
    }

    /// Whether it holds.
    pub fn is_coherent(&self) -> Fallible<bool> {
        self.0.is_coherent().map_err(throw)
    }

    /// Starts a stream of its quantified answer sets.
    pub fn answer_sets(&self, optimize: &str) -> Fallible<QuantifiedAnswerSets> {
        Ok(QuantifiedAnswerSets(self.0.answer_sets(match optimize {
            "improving" => Optimization::Improving,
            "all" => Optimization::AllOptimal,
            "ignore" => Optimization::Ignore,
            other => {
                return Err(bad_value(format!("there is no way to optimize called {other:?}")));
            }
        })))
    }
}

/// A stream of quantified answer sets.
#[wasm_bindgen]
pub struct QuantifiedAnswerSets(elpis::QuantifiedAnswerSets);

#[wasm_bindgen]
impl QuantifiedAnswerSets {
    /// The atoms, the costs in decimal, and whether they are optimal; or `null`.
    pub fn find(&mut self) -> Fallible<JsValue> {
        let found = self.0.next().transpose().map_err(throw)?;
        Ok(to_js(&found.map(|it| (spell(it.symbols()), spell(it.costs()), it.is_optimal()))))
    }
}

fn read(input: JsValue) -> Fallible<Input> {
    serde_wasm_bindgen::from_value(input).map_err(bad_value)
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Plan<'a> {
    actions: &'a [String],
    is_shortest: bool,
}

#[derive(Serialize)]
struct Condition<'a> {
    text: &'a str,
    location: Location<'a>,
}

impl<'a> From<&'a pddl::Condition> for Condition<'a> {
    fn from(it: &'a pddl::Condition) -> Self {
        Self { text: it.text(), location: it.location().into() }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Failure<'a> {
    step: Option<usize>,
    action: Option<&'a str>,
    condition: Condition<'a>,
    initial_state: &'a [String],
    outcomes: Vec<(usize, &'a str)>,
    text: String,
}

impl<'a> From<&'a pddl::Failure> for Failure<'a> {
    fn from(it: &'a pddl::Failure) -> Self {
        let (step, action) = it.step().unzip();
        Self {
            step,
            action,
            condition: it.condition().into(),
            initial_state: it.initial_state(),
            outcomes: it.outcomes().collect(),
            text: it.to_string(),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Conflict<'a> {
    goals: Vec<Condition<'a>>,
    is_minimal: bool,
    text: String,
}

impl<'a> From<&'a pddl::Conflict> for Conflict<'a> {
    fn from(it: &'a pddl::Conflict) -> Self {
        let goals = it.goals().iter().map(Condition::from).collect();
        Self { goals, is_minimal: it.is_minimal(), text: it.to_string() }
    }
}
