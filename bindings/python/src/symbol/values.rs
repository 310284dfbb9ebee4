//! From Python values to terms. Nothing here parses.

use elpis::SymbolError;
use elpis_grounder::Symbols;
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyString, PyTuple};

use super::Symbol;
use super::tree::{Node, Tree};

/// The term that starts with `nodes`, and goes on with those of `values`.
pub(super) fn tree(mut nodes: Vec<Node>, mut values: Vec<Bound<'_, PyAny>>) -> PyResult<Tree> {
    values.reverse();
    while let Some(value) = values.pop() {
        if let Ok(symbol) = value.cast::<Symbol>() {
            nodes.extend_from_slice(&symbol.get().0.0);
        } else if let Ok(content) = value.cast::<PyString>() {
            nodes.push(Node::String(content.to_str()?.into()));
        } else if let Ok(items) = value.cast::<PyTuple>() {
            nodes.push(Node::function("", false, items.len()));
            values.extend(items.iter().rev());
        } else {
            nodes.push(Node::Number(number(&value)?));
        }
        if nodes.len() > Symbols::MAX_SIZE {
            return Err(PyValueError::new_err(SymbolError::TooLarge.to_string()));
        }
    }
    let tree = Tree(nodes);
    tree.intern(&mut Symbols::new()).map_err(|why| PyValueError::new_err(why.to_string()))?;
    Ok(tree)
}

/// Anything with `__index__` is an integer, as NumPy's are. But `True` is more likely a mistake.
fn number(value: &Bound<'_, PyAny>) -> PyResult<i32> {
    if value.is_instance_of::<PyBool>() || !value.hasattr(pyo3::intern!(value.py(), "__index__"))? {
        let kind = value.get_type().name()?;
        return Err(PyTypeError::new_err(format!(
            "a term is an int, a str, a tuple or a Symbol, not {kind}"
        )));
    }
    value.extract().map_err(|_: PyErr| {
        PyOverflowError::new_err(format!("integers range from {} to {}", i32::MIN, i32::MAX))
    })
}

/// A [`Node`] as a Python value.
#[derive(FromPyObject, IntoPyObject)]
pub(crate) enum Pickled {
    /// Whether it is `#sup` and not `#inf`. It comes first, since a `bool` is also an `int`.
    Bound(bool),
    Number(i32),
    String(String),
    /// The name, whether it is negated, and the arity.
    Function(String, bool, usize),
}

impl From<&Node> for Pickled {
    fn from(node: &Node) -> Self {
        match node {
            Node::Infimum => Self::Bound(false),
            Node::Supremum => Self::Bound(true),
            Node::Number(number) => Self::Number(*number),
            Node::String(content) => Self::String(content.to_string()),
            Node::Constant(it) | Node::Function(it) => {
                Self::Function(it.name.to_string(), it.negative, it.arity)
            }
        }
    }
}

pub(super) fn unpickle(pickled: Vec<Pickled>) -> PyResult<Tree> {
    let node = |pickled| match pickled {
        Pickled::Bound(false) => Node::Infimum,
        Pickled::Bound(true) => Node::Supremum,
        Pickled::Number(number) => Node::Number(number),
        Pickled::String(content) => Node::String(content.into()),
        Pickled::Function(name, negative, arity) => Node::function(&name, negative, arity),
    };
    let nodes: Vec<_> = pickled.into_iter().map(node).collect();
    let still_owed = |owed: usize, node: &Node| owed.checked_sub(1)?.checked_add(node.arity());
    match nodes.iter().try_fold(1, still_owed) {
        Some(0) => tree(nodes, Vec::new()),
        _ => Err(PyValueError::new_err("the nodes are not those of one term")),
    }
}
