//! A ground program.

use elpis::{Consequences, Inclusion, Optimization, Projection, Reasoning};
use pyo3::prelude::*;

use crate::answers::{AnswerSets, Question, Running, WorldViews};
use crate::explain::Copier;
use crate::input::{set_semantics, unknown};
use crate::records;
use crate::watch::Allowance;

#[pyclass(module = "elpis._native", frozen)]
pub(crate) struct Program(pub(crate) elpis::Program, pub(crate) Allowance);

#[pymethods]
impl Program {
    /// The same rules under another semantics.
    fn under(&self, semantics: Option<&str>) -> PyResult<Self> {
        let mut program = self.0.clone();
        set_semantics(program.options_mut(), semantics)?;
        Ok(Self(program, self.1.clone()))
    }

    /// The same rules, with another question about their world views.
    fn asking(&self, mode: Mode, bound: Vec<i64>) -> PyResult<Self> {
        let mut program = self.0.clone();
        mode.ask(program.options_mut(), bound)?;
        Ok(Self(program, self.1.clone()))
    }

    fn warnings<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        records::diagnostics(py, self.0.warnings())
    }

    fn is_epistemic(&self) -> bool {
        self.0.is_epistemic()
    }

    fn world_views(&self, py: Python<'_>) -> PyResult<WorldViews> {
        let views = self.1.run(py, || Ok(self.0.world_views()?))?;
        Ok(WorldViews(Running::new(views, self.1.clone())))
    }

    fn answer_sets(&self, py: Python<'_>, mode: Mode) -> PyResult<AnswerSets> {
        let reasoning = mode.reasoning()?;
        let answers = self.1.run(py, || Ok(self.0.clone().into_answer_sets(reasoning)?))?;
        Ok(AnswerSets(Running::new(answers, self.1.clone())))
    }

    fn question(&self, py: Python<'_>, text: &str) -> PyResult<Question> {
        self.1.run(py, || Ok(Question(self.0.question(text)?)))
    }

    fn explain<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let explanation = self.1.run(py, || Ok(self.0.explain()?))?;
        explanation.map(|it| Copier { py, allowance: &self.1 }.explanation(&it)).transpose()
    }
}

/// What is asked of a program: `elpis._answers.Mode`.
#[derive(FromPyObject)]
pub(crate) struct Mode {
    optimize: String,
    project: bool,
    consequences: Option<String>,
    only: Option<String>,
}

impl Mode {
    pub(crate) fn ask(&self, options: &mut elpis::Options, bound: Vec<i64>) -> PyResult<()> {
        options.reasoning = self.reasoning()?;
        options.cost_bound = bound;
        Ok(())
    }

    pub(crate) fn reasoning(&self) -> PyResult<Reasoning> {
        let mut reasoning = Reasoning::default();
        reasoning.projection = self.project.then_some(Projection::Auto);
        reasoning.optimization = match &*self.optimize {
            "improving" => Optimization::Improving,
            "all" => Optimization::AllOptimal,
            "ignore" => Optimization::Ignore,
            other => return Err(unknown("way to optimize", other, "improving, all, ignore")),
        };
        reasoning.consequences = match self.consequences.as_deref() {
            None => None,
            Some("cautious") => Some(Consequences::Cautious),
            Some("brave") => Some(Consequences::Brave),
            Some(other) => return Err(unknown("kind of consequences", other, "cautious, brave")),
        };
        reasoning.inclusion = match self.only.as_deref() {
            None => None,
            Some("minimal") => Some(Inclusion::Minimal),
            Some("maximal") => Some(Inclusion::Maximal),
            Some(other) => return Err(unknown("kind of answers", other, "minimal, maximal")),
        };
        Ok(reasoning)
    }
}
