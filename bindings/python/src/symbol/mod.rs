//! `elpis.Symbol`.

mod tree;
mod values;

use std::fmt::{self, Display};

use elpis_grounder::Symbols;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::watch::{self, Allowance, Failure};
use tree::{Node, Tree};
use values::Pickled;

/// A ground atom or term. `str()` spells it as clingo does, and `<` is that of a program.
///
/// `Symbol(value)` makes a number of an `int`, a quoted string of a `str` and a tuple of a `tuple`.
#[pyclass(module = "elpis", frozen, eq, ord, hash, str)]
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol(Tree);

impl Symbol {
    pub(crate) fn copy(symbol: elpis::Symbol<'_>) -> Result<Self, Failure> {
        Tree::copy(symbol).map(Self)
    }

    pub(crate) fn copy_all<'a>(
        symbols: impl IntoIterator<Item = elpis::Symbol<'a>>,
    ) -> Result<Vec<Self>, Failure> {
        symbols.into_iter().map(Self::copy).collect()
    }

    pub(crate) fn to_term(&self) -> elpis::Term {
        self.0.to_term()
    }

    fn is_not(&self, expected: &str) -> PyErr {
        PyTypeError::new_err(format!("the symbol is {} and not {expected}", self.kind()))
    }
}

#[pymethods]
impl Symbol {
    #[new]
    #[pyo3(signature = (value, /))]
    fn new(value: Bound<'_, PyAny>) -> PyResult<Self> {
        values::tree(Vec::new(), vec![value]).map(Self)
    }

    /// `"number"`, `"string"`, `"infimum"`, `"supremum"`, or for all the rest `"function"`.
    #[getter]
    fn kind(&self) -> &'static str {
        match self.0.root() {
            Node::Infimum => "infimum",
            Node::Number(_) => "number",
            Node::String(_) => "string",
            Node::Constant(_) | Node::Function(_) => "function",
            Node::Supremum => "supremum",
        }
    }

    /// The name of an atom, a constant or a function term. That of a tuple is empty.
    #[getter]
    fn name(&self) -> Option<&str> {
        self.0.root().functor().map(|functor| &*functor.name)
    }

    /// The arguments of an atom, a function term or a tuple. Anything else has none.
    #[getter]
    fn arguments(&self) -> Vec<Self> {
        self.0.arguments().map(Self).collect()
    }

    /// Whether it stands under strong negation, as `-p` does. No number does.
    #[getter]
    fn negative(&self) -> bool {
        self.0.root().functor().is_some_and(|functor| functor.negative)
    }

    /// The opposite of `negative`.
    #[getter]
    fn positive(&self) -> bool {
        !self.negative()
    }

    /// The value of an integer. Anything else raises `TypeError`.
    #[getter]
    fn number(&self) -> PyResult<i32> {
        match self.0.root() {
            Node::Number(number) => Ok(*number),
            _ => Err(self.is_not("number")),
        }
    }

    /// The content of a string, without quotes and escapes. Anything else raises `TypeError`.
    #[getter]
    fn string(&self) -> PyResult<&str> {
        match self.0.root() {
            Node::String(content) => Ok(content),
            _ => Err(self.is_not("string")),
        }
    }

    /// Whether it has this name, this number of arguments and this sign.
    #[pyo3(name = "match", signature = (name, arity, positive = true))]
    fn matches(&self, name: &str, arity: usize, positive: bool) -> bool {
        *self.0.root() == Node::function(name, !positive, arity)
    }

    fn __repr__(&self) -> String {
        self.to_string()
    }

    /// The nodes go in one flat list, since `pickle` and `copy` recurse into what is nested.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let nodes: Vec<_> = self.0.0.iter().map(Pickled::from).collect();
        (py.import("elpis._native")?.getattr("unpickle_symbol")?, (nodes,)).into_pyobject(py)
    }
}

impl Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut symbols = Symbols::new();
        let symbol = self.0.intern(&mut symbols).expect("it was checked when it was made");
        symbols.display(symbol).fmt(f)
    }
}

/// The atom or term `name(arguments)`, or a constant. `positive=False` negates it strongly.
#[pyfunction]
#[pyo3(name = "Function", signature = (name, arguments = None, positive = true))]
pub(crate) fn function(
    name: &str,
    arguments: Option<Bound<'_, PyAny>>,
    positive: bool,
) -> PyResult<Symbol> {
    let arguments = match arguments {
        None => Vec::new(),
        Some(text) if text.is_instance_of::<PyString>() => {
            return Err(PyTypeError::new_err("the arguments go in a list, even a single str"));
        }
        Some(all) => all.try_iter()?.collect::<PyResult<_>>()?,
    };
    values::tree(vec![Node::function(name, !positive, arguments.len())], arguments).map(Symbol)
}

/// The inverse of `Symbol.__reduce__`.
#[pyfunction]
pub(crate) fn unpickle_symbol(nodes: Vec<Pickled>) -> PyResult<Symbol> {
    values::unpickle(nodes).map(Symbol)
}

/// `#inf` and `#sup`.
#[pyfunction]
pub(crate) fn bounds() -> [Symbol; 2] {
    [Node::Infimum, Node::Supremum].map(|node| Symbol(Tree(vec![node])))
}

/// The one ground term that `text` spells, with its arithmetic done.
#[pyfunction]
pub(crate) fn parse_term(py: Python<'_>, text: &str) -> PyResult<Symbol> {
    // The value of a constant is parsed as a term and nothing else. No identifier is likely to be
    // this one, and if it is, the definition is refused as a cycle.
    const NAME: &str = "_'term'";
    let builder = elpis::Program::builder().text(format!("#show {NAME}.")).constant(NAME, text);
    let shown = Allowance { time: None, memory: Some(1 << 30), team: None }.run(py, || {
        let program = builder.on_progress(|_| watch::poll()).ground()?;
        let answer = program.into_answer_sets(Default::default())?.next().transpose()?;
        Symbol::copy_all(answer.iter().flat_map(elpis::AnswerSet::symbols))
    })?;
    shown.into_iter().next().ok_or_else(|| PyValueError::new_err("the term has no value"))
}
