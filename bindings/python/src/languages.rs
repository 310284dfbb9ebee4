//! Tasks in PDDL, and programs with quantifiers.

use std::sync::{Mutex, PoisonError};

use elpis::pddl::Condition;
use pyo3::prelude::*;

use crate::answers::{AnswerSet, Running};
use crate::input::Input;
use crate::program::Mode;
use crate::records::{self, Object, location, record};
use crate::watch::Allowance;

/// A task for one question. The mutex is never locked: it makes the task `Sync` for Python.
#[pyclass(module = "elpis._native")]
pub(crate) struct Task(Mutex<elpis::pddl::Task>, Allowance);

impl Task {
    fn parts(&mut self) -> (&mut elpis::pddl::Task, &Allowance) {
        (self.0.get_mut().unwrap_or_else(PoisonError::into_inner), &self.1)
    }
}

#[pymethods]
impl Task {
    #[new]
    fn new(py: Python<'_>, input: Input) -> PyResult<Self> {
        let (builder, allowance) = input.builder(py)?;
        let mut task = allowance.alone().run(py, || Ok(builder.task()?))?;
        input.configure(task.options_mut())?;
        Ok(Self(Mutex::new(task), allowance))
    }

    fn warnings<'py>(&mut self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        records::diagnostics(py, self.parts().0.warnings())
    }

    fn translation(&mut self) -> String {
        self.parts().0.translation().to_owned()
    }

    fn plan<'py>(
        &mut self,
        py: Python<'py>,
        shortest: bool,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (task, allowance) = self.parts();
        let plan =
            allowance.run(py, || Ok(if shortest { task.shortest_plan() } else { task.plan() }?))?;
        plan.map(|it| record(py, "Plan", (it.actions(), it.is_shortest()))).transpose()
    }

    fn validate<'py>(
        &mut self,
        py: Python<'py>,
        plan: &str,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (task, allowance) = self.parts();
        let failure = allowance.run(py, move || Ok(task.validate("<plan>", plan)?))?;
        let Some(it) = failure else { return Ok(None) };
        let ((step, action), outcomes) = (it.step().unzip(), Vec::from_iter(it.outcomes()));
        let unmet = condition(py, it.condition())?;
        record(py, "Failure", (step, action, unmet, it.initial_state(), outcomes, it.to_string()))
            .map(Some)
    }

    fn explain<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (task, allowance) = self.parts();
        let Some(it) = allowance.run(py, || Ok(task.explain()?))? else { return Ok(None) };
        let goals =
            it.goals().iter().map(|goal| condition(py, goal)).collect::<PyResult<Vec<_>>>()?;
        record(py, "Conflict", (goals, it.is_minimal(), it.to_string())).map(Some)
    }
}

fn condition<'py>(py: Python<'py>, it: &Condition) -> Object<'py> {
    record(py, "Condition", (it.text(), location(py, it.location())?))
}

#[pyclass(module = "elpis._native", frozen)]
pub(crate) struct Quantified(elpis::Quantified, Allowance);

#[pymethods]
impl Quantified {
    #[new]
    fn new(py: Python<'_>, input: Input) -> PyResult<Self> {
        let (builder, allowance) = input.builder(py)?;
        let mut program = allowance.alone().run(py, || Ok(builder.quantified()?))?;
        input.configure(program.options_mut())?;
        Ok(Self(program, allowance))
    }

    fn warnings<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        records::diagnostics(py, self.0.warnings())
    }

    fn is_universal(&self) -> bool {
        self.0.is_universal()
    }

    fn is_coherent(&self, py: Python<'_>) -> PyResult<bool> {
        self.1.run(py, || Ok(self.0.is_coherent()?))
    }

    fn answer_sets(&self, mode: Mode) -> PyResult<QuantifiedAnswerSets> {
        let answers = self.0.answer_sets(mode.reasoning()?.optimization);
        Ok(QuantifiedAnswerSets(Running::new(answers, self.1.clone())))
    }
}

#[pyclass(module = "elpis._native")]
pub(crate) struct QuantifiedAnswerSets(Running<elpis::QuantifiedAnswerSets>);

#[pymethods]
impl QuantifiedAnswerSets {
    fn next(&mut self, py: Python<'_>) -> PyResult<Option<AnswerSet>> {
        let answer = self.0.advance(py, |answers| answers.next().transpose())?;
        Ok(answer.map(|answer| AnswerSet(answer, self.0.allowance.clone())))
    }
}
