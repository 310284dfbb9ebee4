//! `elpis._native`, on which the Python files in `elpis/` build. Each module uses only those above:
//!
//! | Module | What it does |
//! |---|---|
//! | [`records`] | Makes the package's dataclasses and exceptions |
//! | [`watch`] | Runs the library without the GIL, under a time limit and an eye on Ctrl-C |
//! | [`symbol`] | Ground terms, from Python values and from answers |
//! | [`input`] | Fills a `Builder`, and calls back for `#include` and `@f` |
//! | [`explain`] | Copies explanations |
//! | [`answers`] | World views, answer sets and their streams |
//! | [`program`], [`steps`] | What is solved: once, or step by step |
//! | [`languages`] | Tasks in PDDL, and programs with quantifiers |

mod answers;
mod explain;
mod input;
mod languages;
mod program;
mod records;
mod steps;
mod symbol;
mod watch;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::exceptions::PyImportError;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        answers::{AnswerSet, AnswerSets, Question, WorldView, WorldViews},
        input::decode,
        languages::{Quantified, QuantifiedAnswerSets, Task},
        program::Program,
        steps::{Horizon, Session, prepare},
        symbol::{Symbol, bounds, function, parse_term, unpickle_symbol},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn check_profile() -> PyResult<()> {
        let message = "elpis was built with panic=abort, which would end the interpreter";
        if cfg!(panic = "abort") { Err(PyImportError::new_err(message)) } else { Ok(()) }
    }

    /// Runs the `elpis` command, and ends the process.
    #[pyfunction]
    fn run_command(py: Python<'_>, words: Vec<OsString>) {
        py.detach(|| elpis_cli::main(words))
    }
}
