//! World views, answer sets and their streams.

use std::sync::{Mutex, PoisonError};

use elpis::Error;
use pyo3::prelude::*;

use crate::explain::Copier;
use crate::records::{self, Object};
use crate::symbol::Symbol;
use crate::watch::{Allowance, Failure};

/// A search that is advanced by one call after another, all under one allowance.
pub(crate) struct Running<Search> {
    /// `None` after an error. The mutex is never locked: it makes the search `Sync` for Python.
    search: Option<Mutex<Search>>,
    left: Allowance,
    /// What each question to one of its answers gets.
    pub(crate) allowance: Allowance,
}

impl<Search: Send> Running<Search> {
    pub(crate) fn new(search: Search, allowance: Allowance) -> Self {
        Self { search: Some(Mutex::new(search)), left: allowance.clone(), allowance }
    }

    /// An error frees the search, so that its earlier answers have the memory to be read.
    pub(crate) fn advance<T: Send>(
        &mut self,
        py: Python<'_>,
        step: impl FnOnce(&mut Search) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let Some(mut held) = self.search.take() else {
            return Err(records::exception(py, "Error", ("an earlier error has ended this",)));
        };
        let search = held.get_mut().unwrap_or_else(PoisonError::into_inner);
        let result = self.left.spend(py, || Ok(step(search)?))?;
        self.search = Some(held);
        Ok(result)
    }

    /// Gives the next call the whole allowance.
    pub(crate) fn renew(&mut self) -> &mut Self {
        self.left = self.allowance.clone();
        self
    }
}

#[pyclass(module = "elpis._native")]
pub(crate) struct WorldViews(pub(crate) Running<elpis::WorldViews>);

#[pymethods]
impl WorldViews {
    fn next(&mut self, py: Python<'_>) -> PyResult<Option<WorldView>> {
        let view = self.0.advance(py, |views| views.next().transpose())?;
        Ok(view.map(|view| WorldView(view, self.0.allowance.clone())))
    }

    /// In decimal, since it may be of any size.
    fn total(&mut self, py: Python<'_>) -> PyResult<String> {
        self.0.advance(py, |views| Ok(views.total()?.to_string()))
    }

    /// Runs the stream to its end.
    fn consequences(&mut self, py: Python<'_>) -> PyResult<Option<Vec<String>>> {
        self.0.advance(py, |views| {
            views.by_ref().try_for_each(|view| view.map(drop))?;
            Ok(views.consequences().map(|items| items.iter().map(ToString::to_string).collect()))
        })
    }
}

#[pyclass(module = "elpis._native")]
pub(crate) struct AnswerSets(pub(crate) Running<elpis::AnswerSets>);

#[pymethods]
impl AnswerSets {
    fn next(&mut self, py: Python<'_>) -> PyResult<Option<AnswerSet>> {
        let answer = self.0.advance(py, |answers| answers.next().transpose())?;
        Ok(answer.map(|answer| AnswerSet(answer, self.0.allowance.clone())))
    }

    /// In decimal, since it may be of any size.
    fn total(&mut self, py: Python<'_>) -> PyResult<String> {
        self.0.advance(py, |answers| Ok(answers.total()?.to_string()))
    }
}

#[pyclass(module = "elpis._native", frozen)]
pub(crate) struct WorldView(pub(crate) elpis::WorldView, pub(crate) Allowance);

#[pymethods]
impl WorldView {
    fn known(&self, py: Python<'_>) -> PyResult<Vec<Symbol>> {
        self.1.run(py, || Symbol::copy_all(self.0.known()?))
    }

    fn possible(&self, py: Python<'_>) -> PyResult<Vec<Symbol>> {
        self.1.run(py, || Symbol::copy_all(self.0.possible()?))
    }

    fn plan(&self, py: Python<'_>) -> PyResult<Vec<Vec<Symbol>>> {
        self.1.run(py, || self.0.plan()?.into_iter().map(Symbol::copy_all).collect())
    }

    fn worst_case(&self, py: Python<'_>) -> PyResult<Option<Vec<Symbol>>> {
        self.1.alone().run(py, || self.0.worst_case().map(Symbol::copy_all).transpose())
    }

    fn literals(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.1.run(py, || {
            let spell = |atom: elpis::SubjectiveAtom<'_>| {
                // The copy counts against the memory limit what the text will take.
                Symbol::copy(atom.symbol())?;
                Ok::<_, Failure>(atom.to_string())
            };
            self.0.literals()?.into_iter().map(spell).collect()
        })
    }

    fn costs(&self) -> Vec<i64> {
        self.0.costs().to_vec()
    }

    fn is_optimal(&self) -> bool {
        self.0.is_optimal()
    }

    fn answer_sets(&self, py: Python<'_>) -> PyResult<AnswerSets> {
        let answers = self.1.run(py, || Ok(self.0.answer_sets()))?;
        Ok(AnswerSets(Running::new(answers, self.1.clone())))
    }

    fn why<'py>(&self, py: Python<'py>, question: &Question) -> Object<'py> {
        let why = self.1.run(py, || Ok(self.0.why(&question.0)?))?;
        Copier { py, allowance: &self.1 }.why(&why)
    }
}

#[pyclass(module = "elpis._native", frozen)]
pub(crate) struct AnswerSet(pub(crate) elpis::AnswerSet, pub(crate) Allowance);

#[pymethods]
impl AnswerSet {
    fn symbols(&self, py: Python<'_>) -> PyResult<Vec<Symbol>> {
        let mut symbols = self.1.alone().run(py, || Symbol::copy_all(self.0.symbols()))?;
        symbols.sort_unstable();
        Ok(symbols)
    }

    fn costs(&self) -> Vec<i64> {
        self.0.costs().to_vec()
    }

    fn is_optimal(&self) -> bool {
        self.0.is_optimal()
    }

    fn why<'py>(&self, py: Python<'py>, question: &Question) -> Object<'py> {
        let why = self.1.run(py, || Ok(self.0.why(&question.0)?))?;
        Copier { py, allowance: &self.1 }.why(&why)
    }
}

#[pyclass(module = "elpis._native", frozen)]
pub(crate) struct Question(pub(crate) elpis::Question);
