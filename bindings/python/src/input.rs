//! From `elpis._input.Input` to a `Builder`.

use std::sync::Arc;
use std::time::Duration;

use elpis::{Builder, Dialect, Included, Limits, Options, Semantics, Techniques, Term};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::records;
use crate::symbol::Symbol;
use crate::watch::{self, Allowance, Team};

const SEMANTICS: &[Semantics] =
    &[Semantics::G91, Semantics::G11, Semantics::K15, Semantics::S16, Semantics::Faeel];

#[derive(FromPyObject)]
pub(crate) struct Input {
    /// The name, the text and the dialect, which is otherwise told from the other two.
    sources: Vec<(String, String, Option<String>)>,
    facts: Vec<Py<Symbol>>,
    constants: Vec<(String, Py<Symbol>)>,
    /// What has the methods `include` and `call`.
    host: Py<PyAny>,
    ignore_shows: bool,
    semantics: Option<String>,
    threads: usize,
    level: u8,
    techniques: Vec<(String, bool)>,
    solver: Vec<(String, String)>,
    seed: Option<u64>,
    time_limit: Option<f64>,
    memory_limit: Option<usize>,
}

impl Input {
    /// A builder, and the allowance for all calls on what it builds.
    pub(crate) fn builder(&self, py: Python<'_>) -> PyResult<(Builder, Allowance)> {
        let team = Arc::new(Team::default());
        let allowance = Allowance {
            time: self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            memory: self.memory_limit,
            team: (self.threads > 1).then(|| Arc::clone(&team)),
        };
        let (includer, caller) = (self.host.clone_ref(py), self.host.clone_ref(py));
        let mut builder = elpis::Program::builder()
            .techniques(self.techniques()?)
            .ignore_shows(self.ignore_shows)
            .limits(self.memory_limit.map_or(Limits::new(), |bytes| Limits::new().memory(bytes)))
            .on_progress(move |_| team.poll())
            .resolver(move |path, from| include(&includer, path, from))
            .functions(move |name, arguments| call(&caller, name, arguments).transpose())
            .facts(self.facts.iter().map(|fact| fact.get().to_term()));
        for (name, value) in &self.constants {
            builder = builder.constant(name, &value.get().to_string());
        }
        for (name, text, dialect) in &self.sources {
            let dialect = match dialect.as_deref() {
                None => Dialect::detect(name, text),
                Some("clingo") => Dialect::Clingo,
                Some("wviews") => Dialect::Wviews,
                Some("elps") => Dialect::Elps,
                Some("pddl") => Dialect::Pddl,
                Some("aspq") => Dialect::Aspq,
                Some(other) => {
                    return Err(unknown("dialect", other, "clingo, wviews, elps, pddl, aspq"));
                }
            };
            builder = builder.source(name, text, dialect);
        }
        Ok((builder, allowance))
    }

    pub(crate) fn configure(&self, options: &mut Options) -> PyResult<()> {
        for (name, value) in &self.solver {
            options.solver.set(name, value).map_err(|it| PyValueError::new_err(it.to_string()))?;
        }
        options.solver.threads = self.threads;
        options.solver.seed = self.seed.unwrap_or(options.solver.seed);
        set_semantics(options, self.semantics.as_deref())
    }

    fn techniques(&self) -> PyResult<Techniques> {
        let mut techniques = Techniques::level(self.level);
        match self.techniques.iter().find(|(name, on)| !techniques.set(name, *on)) {
            Some((name, _)) => Err(unknown("technique", name, &Techniques::NAMES.join(", "))),
            None => Ok(techniques),
        }
    }
}

pub(crate) fn set_semantics(options: &mut Options, name: Option<&str>) -> PyResult<()> {
    let Some(name) = name else { return Ok(()) };
    let found = SEMANTICS.iter().find(|it| it.to_string().eq_ignore_ascii_case(name));
    let names = || SEMANTICS.iter().map(Semantics::to_string).collect::<Vec<_>>().join(", ");
    options.semantics = *found.ok_or_else(|| unknown("semantics", name, &names()))?;
    Ok(())
}

pub(crate) fn unknown(what: &str, name: &str, choices: &str) -> PyErr {
    PyValueError::new_err(format!("there is no {what} {name:?}; choose from {choices}"))
}

/// The text of a file, as the command reads it.
#[pyfunction]
pub(crate) fn decode(py: Python<'_>, name: &str, bytes: &[u8]) -> PyResult<String> {
    elpis_cli::decode(bytes.to_vec()).or_else(|zero| {
        let at = records::record(py, "Location", (name, zero.line, zero.column))?;
        let error =
            records::record(py, "Diagnostic", (at, "this is not text: it has a zero byte"))?;
        Err(records::exception(py, "InputError", ([error],)))
    })
}

fn include(host: &Py<PyAny>, path: &str, from: &str) -> Result<Included, String> {
    let found = call_back(|py| host.call_method1(py, "include", (path, from))?.extract(py));
    found.map(|(name, text): (String, String)| Included::new(name, text))
}

fn call(
    host: &Py<PyAny>,
    name: &str,
    arguments: &[elpis::Symbol<'_>],
) -> Result<Option<Vec<Term>>, String> {
    let arguments = Symbol::copy_all(arguments.iter().copied()).map_err(|_| "it was stopped")?;
    let values: Option<Vec<Py<Symbol>>> =
        call_back(|py| host.call_method1(py, "call", (name, arguments))?.extract(py))?;
    Ok(values.map(|values| values.iter().map(|value| value.get().to_term()).collect()))
}

/// The library counts a callback as little work, so a slow one has to look at the clock itself.
fn call_back<T>(callback: impl FnOnce(Python<'_>) -> PyResult<T>) -> Result<T, String> {
    if watch::poll().is_break() {
        return Err("it was stopped".into());
    }
    Python::attach(|py| callback(py).map_err(|error| watch::keep(py, error)))
}
