//! Programs, with and without `#include <incmode>`. `src/program.ts` describes their methods.

use std::rc::Rc;

use elpis::Verdict;
use wasm_bindgen::prelude::*;

use crate::answers::{AnswerSet, AnswerSets, WorldView, WorldViews};
use crate::failure::{Fallible, bad_value, throw};
use crate::input::{Input, Watcher};
use crate::reasoning;
use crate::records::{Explanation, diagnostics, to_js};

/// A `Program`, or with `#include <incmode>` a `Horizon`.
#[wasm_bindgen(unchecked_return_type = "Program | Horizon")]
pub fn prepare(input: JsValue, watcher: Option<Watcher>) -> Fallible<JsValue> {
    let input: Input = serde_wasm_bindgen::from_value(input).map_err(bad_value)?;
    let semantics = input.semantics()?;
    let configure = |options: &mut elpis::Options| {
        options.semantics = semantics.unwrap_or(options.semantics);
    };
    Ok(match input.builder(watcher)?.prepare().map_err(throw)? {
        elpis::Prepared::Program(mut program) => {
            configure(program.options_mut());
            Program(Rc::new(program)).into()
        }
        elpis::Prepared::Horizon(mut horizon) => {
            configure(horizon.options_mut());
            Horizon { horizon, solved: None }.into()
        }
    })
}

/// A ground program.
#[wasm_bindgen]
pub struct Program(Rc<elpis::Program>);

#[wasm_bindgen]
impl Program {
    /// A `Diagnostic[]`.
    pub fn warnings(&self) -> JsValue {
        to_js(&diagnostics("warning", self.0.warnings()))
    }

    /// Whether it has a subjective literal.
    pub fn is_epistemic(&self) -> bool {
        self.0.is_epistemic()
    }

    /// Whether it has a weak constraint.
    pub fn has_costs(&self) -> bool {
        self.0.has_costs()
    }

    /// Starts a stream of world views.
    pub fn world_views(&self, asked: JsValue) -> Fallible<WorldViews> {
        let mut program = elpis::Program::clone(&self.0);
        reasoning::ask(program.options_mut(), asked)?;
        Ok(WorldViews(program.world_views().map_err(throw)?, Rc::clone(&self.0)))
    }

    /// The consequences of all world views, if there is one.
    pub fn consequences(&self, asked: JsValue) -> Fallible<Option<Vec<String>>> {
        let mut views = self.world_views(asked)?.0;
        views.by_ref().try_for_each(|view| view.map(drop)).map_err(throw)?;
        Ok(views.consequences().map(|items| items.iter().map(ToString::to_string).collect()))
    }

    /// Starts a stream of the answer sets of a plain program.
    pub fn answer_sets(&self, asked: JsValue) -> Fallible<AnswerSets> {
        let answers = elpis::Program::clone(&self.0).into_answer_sets(reasoning::read(asked)?);
        Ok(AnswerSets(answers.map_err(throw)?, Rc::clone(&self.0)))
    }

    /// The number of world views, in decimal.
    pub fn count(&self, asked: JsValue) -> Fallible<String> {
        Ok(self.world_views(asked)?.0.total().map_err(throw)?.to_string())
    }

    /// The number of answer sets of a plain program, in decimal.
    pub fn count_answer_sets(&self, asked: JsValue) -> Fallible<String> {
        Ok(self.answer_sets(asked)?.0.total().map_err(throw)?.to_string())
    }

    /// An `Explanation`, or `null`.
    pub fn explain(&self) -> Fallible<JsValue> {
        Ok(to_js(
            &self.0.explain().map_err(throw)?.as_ref().map(|it| Explanation::new(it, &self.0)),
        ))
    }
}

/// One pass through the steps of `#include <incmode>`.
#[wasm_bindgen]
pub struct Horizon {
    horizon: Box<elpis::Horizon>,
    /// The program of the last step, if that has an answer.
    solved: Option<Rc<elpis::Program>>,
}

#[wasm_bindgen]
impl Horizon {
    /// A `Diagnostic[]`.
    pub fn warnings(&self) -> JsValue {
        to_js(&diagnostics("warning", self.horizon.warnings()))
    }

    /// Whether any part has a subjective literal.
    pub fn is_epistemic(&self) -> bool {
        self.horizon.is_epistemic()
    }

    /// Goes on to the next step that has an answer, and gives its number.
    pub fn advance(&mut self, is_plain: bool, asked: JsValue) -> Fallible<Option<usize>> {
        self.solved = None;
        let reasoning = reasoning::read(asked.clone())?;
        if !is_plain {
            reasoning::ask(self.horizon.options_mut(), asked)?;
        }
        loop {
            let step = if is_plain {
                let step = self.horizon.next_answer_sets(reasoning).map_err(throw)?;
                step.map(|step| (step.number, step.verdict))
            } else {
                self.horizon.next_world_views().map_err(throw)?.map(|it| (it.number, it.verdict))
            };
            match step {
                None => return Ok(None),
                Some((number, Verdict::Satisfiable)) => {
                    self.solved = Some(self.program()?.0);
                    return Ok(Some(number));
                }
                Some(_) => {}
            }
        }
    }

    /// The next world view of this step.
    pub fn find_world_view(&mut self) -> Fallible<Option<WorldView>> {
        let stream = self.horizon.world_views_mut().zip(self.solved.as_ref());
        stream.map_or(Ok(None), |(views, program)| WorldView::next(views, program))
    }

    /// The next answer set of this step.
    pub fn find_answer_set(&mut self) -> Fallible<Option<AnswerSet>> {
        let stream = self.horizon.answer_sets_mut().zip(self.solved.as_ref());
        stream.map_or(Ok(None), |(answers, program)| AnswerSet::next(answers, program))
    }

    /// The program of the last step.
    pub fn program(&mut self) -> Fallible<Program> {
        Ok(Program(Rc::new(self.horizon.program().map_err(throw)?)))
    }
}
