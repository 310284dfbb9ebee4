//! From the options of a program to a `Builder`.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use elpis::{Builder, Dialect, Included, Limits, Semantics, Term};
use serde::Deserialize;
use wasm_bindgen::prelude::*;

use crate::failure::{Fallible, bad_value};
use crate::records::{Progress, to_js};

const SEMANTICS: &[Semantics] =
    &[Semantics::G91, Semantics::G11, Semantics::K15, Semantics::S16, Semantics::Faeel];

#[wasm_bindgen]
extern "C" {
    /// `Watcher` in `src/input.ts`.
    pub type Watcher;

    /// Whether to go on. It never throws.
    #[wasm_bindgen(method)]
    fn poll(this: &Watcher, progress: JsValue) -> bool;
}

/// `Input` in `src/input.ts`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Input {
    text: String,
    dialect: String,
    semantics: Option<String>,
    /// Each value is spelled as a term.
    constants: Vec<(String, String)>,
    /// The nodes of all facts, in postfix order.
    facts: Vec<Node>,
    files: Vec<(String, String)>,
    ignore_shows: bool,
    memory_limit: f64,
    work_limit: f64,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Node {
    Number(i32),
    String(String),
    /// The name, the arity and whether it is negated.
    Function(String, usize, bool),
}

impl Input {
    pub(crate) fn semantics(&self) -> Fallible<Option<Semantics>> {
        let Some(name) = &self.semantics else { return Ok(None) };
        let found = SEMANTICS.iter().find(|it| it.to_string() == *name);
        Ok(Some(*found.ok_or_else(|| bad_value(format!("there is no semantics {name:?}")))?))
    }

    pub(crate) fn builder(self, watcher: Option<Watcher>) -> Fallible<Builder> {
        let dialect = match &*self.dialect {
            "clingo" => Dialect::Clingo,
            "wviews" => Dialect::Wviews,
            "elps" => Dialect::Elps,
            other => return Err(bad_value(format!("there is no dialect {other:?}"))),
        };
        let files = BTreeMap::from_iter(self.files);
        let mut builder = elpis::Program::builder()
            .source("<text>", self.text, dialect)
            .facts(terms(self.facts))
            .ignore_shows(self.ignore_shows)
            .limits(Limits::new().memory(self.memory_limit as usize).work(self.work_limit as u64))
            .resolver(move |path, _| match files.get(path) {
                Some(text) => Ok(Included::new(path, text)),
                None => Err("no such file was given".into()),
            });
        if let Some(watcher) = watcher {
            builder = builder.on_progress(move |progress| {
                let goes_on = watcher.poll(to_js(&Progress::from(progress)));
                if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
        }
        Ok(self
            .constants
            .iter()
            .fold(builder, |builder, (name, term)| builder.constant(name, term)))
    }
}

fn terms(postfix: Vec<Node>) -> Vec<Term> {
    let mut stack = Vec::new();
    for node in postfix {
        let term = match node {
            Node::Number(number) => Term::from(number),
            Node::String(content) => Term::from(content),
            Node::Function(name, arity, negative) => {
                let term = Term::function(name, stack.drain(stack.len() - arity..));
                if negative { -term } else { term }
            }
        };
        stack.push(term);
    }
    stack
}
