//! Explanations, copied into the package's dataclasses.

use elpis::{Explanation, Place, Why};
use pyo3::prelude::*;
use pyo3::types::IntoPyDict;

use crate::records::{Object, location, record};
use crate::symbol::Symbol;
use crate::watch::Allowance;

#[derive(Clone, Copy)]
pub(crate) struct Copier<'a, 'py> {
    pub(crate) py: Python<'py>,
    pub(crate) allowance: &'a Allowance,
}

impl<'py> Copier<'_, 'py> {
    pub(crate) fn explanation(self, it: &Explanation) -> Object<'py> {
        let counterexample = it.counterexample().map(|it| {
            let fields = (
                self.place(it.constraint())?,
                it.literal(),
                self.symbols(it.atoms())?,
                self.symbols(it.choices())?,
            );
            record(self.py, "Counterexample", fields)
        });
        let fields = (
            self.places(it.constraints())?,
            self.places(it.shaping())?,
            self.places(it.rules())?,
            self.places(it.premises())?,
            self.symbols(it.conflicts())?,
            counterexample.transpose()?,
            it.is_minimal(),
            it.to_string(),
        );
        record(self.py, "Explanation", fields)
    }

    pub(crate) fn why(self, it: &Why) -> Object<'py> {
        let definitions =
            it.definitions().iter().map(|it| Ok((it.atom(), self.places(it.rules())?)));
        let fields = (
            it.literal(),
            it.holds(),
            it.answer_set().map(|atoms| self.symbols(atoms)).transpose()?,
            self.symbols(it.choices())?,
            self.places(it.rules())?,
            it.rests_on().into_py_dict(self.py)?,
            definitions.collect::<PyResult<Vec<_>>>()?.into_py_dict(self.py)?,
            it.is_minimal(),
            it.to_string(),
        );
        record(self.py, "Why", fields)
    }

    fn places(self, all: &[Place]) -> PyResult<Vec<Bound<'py, PyAny>>> {
        all.iter().map(|it| self.place(it)).collect()
    }

    fn place(self, it: &Place) -> Object<'py> {
        let (names, values): (Vec<_>, Vec<_>) = it.bindings().unzip();
        let bindings = names.into_iter().zip(self.symbols(values)?).into_py_dict(self.py)?;
        let at = it.location().map(|at| location(self.py, at)).transpose()?;
        record(self.py, "Place", (at, it.statement(), bindings))
    }

    fn symbols<'a>(
        self,
        all: impl IntoIterator<Item = elpis::Symbol<'a>>,
    ) -> PyResult<Vec<Symbol>> {
        let all: Vec<_> = all.into_iter().collect();
        self.allowance.alone().run(self.py, || Symbol::copy_all(all))
    }
}
