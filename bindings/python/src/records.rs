//! The dataclasses of `elpis/_records.py` and the exceptions of `elpis/_errors.py`.

use elpis::{Diagnostic, Error, Location, StopReason};
use pyo3::call::PyCallArgs;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub(crate) type Object<'py> = PyResult<Bound<'py, PyAny>>;

pub(crate) fn record<'py>(
    py: Python<'py>,
    class: &str,
    fields: impl PyCallArgs<'py>,
) -> Object<'py> {
    py.import("elpis._records")?.call_method1(class, fields)
}

pub(crate) fn exception<'py>(py: Python<'py>, class: &str, fields: impl PyCallArgs<'py>) -> PyErr {
    let made = py.import("elpis._errors").and_then(|module| module.call_method1(class, fields));
    made.map_or_else(|error| error, PyErr::from_value)
}

pub(crate) fn location<'py>(py: Python<'py>, at: &Location) -> Object<'py> {
    record(py, "Location", (at.source_name(), at.line(), at.column()))
}

pub(crate) fn diagnostics<'py>(
    py: Python<'py>,
    all: &[Diagnostic],
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let convert = |it: &Diagnostic| {
        let notes = it.notes().map(|(at, message)| Ok((location(py, at)?, message)));
        let notes = pyo3::types::PyTuple::new(py, notes.collect::<PyResult<Vec<_>>>()?)?;
        record(py, "Diagnostic", (location(py, it.location())?, it.message(), it.help(), notes))
    };
    all.iter().map(convert).collect()
}

/// The exception for an error of the library. Only the time limit cancels a run without one.
pub(crate) fn error(py: Python<'_>, error: &Error) -> PyErr {
    let made = || match error {
        Error::Input(all) => Ok(exception(py, "InputError", (diagnostics(py, all)?,))),
        Error::Stopped(stop) => {
            let class = match stop.reason() {
                StopReason::MemoryLimit => "MemoryLimitError",
                _ => "TimeLimitError",
            };
            let rule = stop.rule().map(|at| location(py, at)).transpose()?;
            let at_least = stop.at_least().map(ToString::to_string);
            Ok(exception(py, class, (stop.growing(), rule, at_least)))
        }
        _ => Err(PyValueError::new_err(error.to_string())),
    };
    made().unwrap_or_else(|error| error)
}
