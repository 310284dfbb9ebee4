//! Programs that are grounded in steps: as `#include <incmode>` asks, or as the caller does.

use elpis::{Error, External, Prepared, Step, Verdict};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::answers::{AnswerSet, Running, WorldView};
use crate::input::{Input, set_semantics};
use crate::program::{Mode, Program};
use crate::records::{self, Object};
use crate::symbol::Symbol;
use crate::watch::Allowance;

/// A `Program`, or with `#include <incmode>` a `Horizon`.
#[pyfunction]
#[pyo3(signature = (input, semantics = None, move_on = false))]
pub(crate) fn prepare<'py>(
    py: Python<'py>,
    input: Input,
    semantics: Option<&str>,
    move_on: bool,
) -> Object<'py> {
    let (builder, allowance) = input.builder(py)?;
    match allowance.alone().run(py, || Ok(builder.prepare()?))? {
        Prepared::Program(mut program) => {
            input.configure(program.options_mut())?;
            Program(program, allowance).into_bound_py_any(py)
        }
        Prepared::Horizon(mut horizon) => {
            input.configure(horizon.options_mut())?;
            set_semantics(horizon.options_mut(), semantics)?;
            horizon.set_move_on(move_on);
            Horizon(Running::new(*horizon, allowance)).into_bound_py_any(py)
        }
    }
}

#[pyclass(module = "elpis._native")]
pub(crate) struct Horizon(Running<elpis::Horizon>);

/// A step's number, its verdict, and whether all before it are refuted.
type Outline = (usize, &'static str, bool);

fn outline<Answers>(step: Step<'_, Answers>) -> Outline {
    let verdict = match step.verdict {
        Verdict::Satisfiable => "satisfiable",
        Verdict::Unsatisfiable => "unsatisfiable",
        Verdict::Open => "open",
    };
    (step.number, verdict, step.is_shortest)
}

#[pymethods]
impl Horizon {
    /// Puts another question about the world views of the steps to come.
    fn ask(&mut self, py: Python<'_>, mode: Mode, bound: Vec<i64>) -> PyResult<()> {
        self.0.advance(py, |horizon| Ok(mode.ask(horizon.options_mut(), bound)))?
    }

    /// Searches the next step for answer sets in the given mode, or else for world views.
    fn next_step(&mut self, py: Python<'_>, mode: Option<Mode>) -> PyResult<Option<Outline>> {
        let reasoning = mode.as_ref().map(Mode::reasoning).transpose()?;
        self.0.advance(py, |horizon| match reasoning {
            Some(reasoning) => Ok(horizon.next_answer_sets(reasoning)?.map(outline)),
            None => Ok(horizon.next_world_views()?.map(outline)),
        })
    }

    fn next_world_view(&mut self, py: Python<'_>) -> PyResult<Option<WorldView>> {
        let view =
            self.0.advance(py, |it| it.world_views_mut().and_then(Iterator::next).transpose());
        Ok(view?.map(|view| WorldView(view, self.0.allowance.clone())))
    }

    fn next_answer_set(&mut self, py: Python<'_>) -> PyResult<Option<AnswerSet>> {
        let set =
            self.0.advance(py, |it| it.answer_sets_mut().and_then(Iterator::next).transpose());
        Ok(set?.map(|set| AnswerSet(set, self.0.allowance.clone())))
    }

    fn program(&mut self, py: Python<'_>) -> PyResult<Program> {
        Ok(Program(self.0.advance(py, elpis::Horizon::program)?, self.0.allowance.clone()))
    }

    fn warnings<'py>(&mut self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        records::diagnostics(py, &self.0.advance(py, |it| Ok(it.warnings().to_vec()))?)
    }

    fn is_epistemic(&mut self, py: Python<'_>) -> PyResult<bool> {
        self.0.advance(py, |it| Ok(it.is_epistemic()))
    }
}

/// The session, which only grounds, and the allowance for the searches on its programs.
#[pyclass(module = "elpis._native")]
pub(crate) struct Session(Running<elpis::Session>, Allowance);

#[pymethods]
impl Session {
    #[new]
    fn new(py: Python<'_>, input: Input) -> PyResult<Self> {
        let (builder, allowance) = input.builder(py)?;
        let mut session = allowance.alone().run(py, || Ok(builder.session()?))?;
        input.configure(session.options_mut())?;
        Ok(Self(Running::new(session, allowance.alone()), allowance))
    }

    fn ground(&mut self, py: Python<'_>, parts: Vec<Py<Symbol>>) -> PyResult<()> {
        let parts = parts.iter().map(|part| part.get().to_term());
        // A bad name leaves the session as it was.
        let outcome = self.0.renew().advance(py, |session| match session.ground(parts) {
            Err(error @ Error::Term(_)) => Ok(Err(error)),
            other => other.map(Ok),
        });
        outcome?.map_err(|error| records::error(py, &error))
    }

    /// `None` leaves the atom free.
    fn assign(&mut self, py: Python<'_>, atom: &Symbol, value: Option<bool>) -> PyResult<bool> {
        let value =
            value.map_or(External::Free, |it| if it { External::True } else { External::False });
        self.0.renew().advance(py, |session| session.set_external(&atom.to_term(), value))
    }

    fn release(&mut self, py: Python<'_>, atom: &Symbol) -> PyResult<bool> {
        self.0.renew().advance(py, |it| it.set_external(&atom.to_term(), External::Released))
    }

    fn program(&mut self, py: Python<'_>) -> PyResult<Program> {
        Ok(Program(self.0.renew().advance(py, elpis::Session::program)?, self.1.clone()))
    }
}
