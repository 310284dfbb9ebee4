//! World views, answer sets and their streams. `src/answers.ts` describes their methods.

use std::rc::Rc;

use elpis::{Modality, Program};
use wasm_bindgen::prelude::*;

use crate::failure::{Fallible, throw};
use crate::records::{Reason, spell, to_js};

/// A stream of world views. Each answer keeps its program, which reads the questions put to it.
#[wasm_bindgen]
pub struct WorldViews(pub(crate) elpis::WorldViews, pub(crate) Rc<Program>);

#[wasm_bindgen]
impl WorldViews {
    /// The next one, if there is one.
    pub fn find(&mut self) -> Fallible<Option<WorldView>> {
        WorldView::next(&mut self.0, &self.1)
    }
}

/// A stream of answer sets.
#[wasm_bindgen]
pub struct AnswerSets(pub(crate) elpis::AnswerSets, pub(crate) Rc<Program>);

#[wasm_bindgen]
impl AnswerSets {
    /// The next one, if there is one.
    pub fn find(&mut self) -> Fallible<Option<AnswerSet>> {
        AnswerSet::next(&mut self.0, &self.1)
    }
}

/// A world view.
#[wasm_bindgen]
pub struct WorldView(elpis::WorldView, Rc<Program>);

impl WorldView {
    pub(crate) fn next(from: &mut elpis::WorldViews, of: &Rc<Program>) -> Fallible<Option<Self>> {
        Ok(from.next().transpose().map_err(throw)?.map(|view| Self(view, Rc::clone(of))))
    }
}

#[wasm_bindgen]
impl WorldView {
    /// What is in every answer set.
    pub fn known(&self) -> Fallible<Vec<String>> {
        self.0.known().map(spell).map_err(throw)
    }

    /// What is in some answer sets, but not in all.
    pub fn possible(&self) -> Fallible<Vec<String>> {
        self.0.possible().map(spell).map_err(throw)
    }

    /// All that the program can show.
    pub fn shown(&self) -> Vec<String> {
        spell(self.0.shown())
    }

    /// The known symbols in the order of their steps, as a `string[][]`.
    pub fn plan(&self) -> Fallible<JsValue> {
        Ok(to_js(&self.0.plan().map_err(throw)?.into_iter().map(spell).collect::<Vec<_>>()))
    }

    /// What a dearest answer set shows, if costs differ between them.
    pub fn worst_case(&self) -> Option<Vec<String>> {
        self.0.worst_case().map(spell)
    }

    /// The line that the command prints.
    pub fn literals(&self) -> Fallible<Vec<String>> {
        self.0.literals().map(spell).map_err(throw)
    }

    /// The cost at each priority.
    pub fn costs(&self) -> Vec<i64> {
        self.0.costs().to_vec()
    }

    /// Whether its costs were already proven optimal when it was found.
    pub fn is_optimal(&self) -> bool {
        self.0.is_optimal()
    }

    /// Starts a stream of its answer sets.
    pub fn answer_sets(&self) -> AnswerSets {
        AnswerSets(self.0.answer_sets(), Rc::clone(&self.1))
    }

    /// A `Reason`.
    pub fn why(&self, literal: &str) -> Fallible<JsValue> {
        let why = self.1.question(literal).and_then(|question| self.0.why(&question));
        Ok(to_js(&Reason::from(&why.map_err(throw)?)))
    }

    /// A `Reason` for a symbol being shown in all answer sets, or else in some.
    pub fn why_shown(&self, symbol: &str, in_all: bool) -> Fallible<JsValue> {
        let modality = if in_all { Modality::Known } else { Modality::Possible };
        let why = self.0.why(&self.1.question_on_shown(symbol, Some(modality)));
        Ok(to_js(&Reason::from(&why.map_err(throw)?)))
    }
}

/// An answer set.
#[wasm_bindgen]
pub struct AnswerSet(elpis::AnswerSet, Rc<Program>);

impl AnswerSet {
    pub(crate) fn next(from: &mut elpis::AnswerSets, of: &Rc<Program>) -> Fallible<Option<Self>> {
        Ok(from.next().transpose().map_err(throw)?.map(|set| Self(set, Rc::clone(of))))
    }
}

#[wasm_bindgen]
impl AnswerSet {
    /// The shown atoms and terms, in the order of terms.
    pub fn atoms(&self) -> Vec<String> {
        let mut symbols: Vec<_> = self.0.symbols().collect();
        symbols.sort_unstable();
        spell(symbols)
    }

    /// The cost at each priority.
    pub fn costs(&self) -> Vec<i64> {
        self.0.costs().to_vec()
    }

    /// Whether its costs were already proven optimal when it was found.
    pub fn is_optimal(&self) -> bool {
        self.0.is_optimal()
    }

    /// A `Reason`.
    pub fn why(&self, atom: &str) -> Fallible<JsValue> {
        let why = self.1.question(atom).and_then(|question| self.0.why(&question));
        Ok(to_js(&Reason::from(&why.map_err(throw)?)))
    }

    /// A `Reason` for a symbol being shown.
    pub fn why_shown(&self, symbol: &str) -> Fallible<JsValue> {
        let why = self.0.why(&self.1.question_on_shown(symbol, None));
        Ok(to_js(&Reason::from(&why.map_err(throw)?)))
    }
}
