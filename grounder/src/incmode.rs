//! `#include <incmode>.`: which parts make up a step, and when the steps end.

use crate::diagnostic::{Diagnostic, Fallible};
use crate::rewrite::Constants;
use crate::source::Span;
use crate::symbol::{Symbol, Symbols, Value};

/// The constants that steer a growing horizon, as clingo reads them.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Incmode {
    /// `imin`: the least number of steps.
    pub min: usize,
    /// `imax`: the greatest number of steps.
    pub max: Option<usize>,
    /// `istop`: the outcome that ends the run.
    pub stop: StopAt,
}

/// The outcome of a step that ends a growing horizon.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum StopAt {
    /// `"SAT"`, the default.
    Satisfiable,
    /// `"UNSAT"`.
    Unsatisfiable,
    /// Any other word.
    Never,
}

impl Incmode {
    pub(crate) fn new(constants: &Constants, symbols: &mut Symbols) -> Self {
        let [min, max, stop] =
            ["imin", "imax", "istop"].map(|it| constants.value(symbols.name(it)));
        let count = |value: Option<Symbol>| Some(symbols.as_number(value?)?.max(0) as usize);
        let word = match stop.map(|it| symbols.value(it)) {
            Some(Value::String(word) | Value::Function { name: word, arguments: [], .. }) => word,
            _ => "SAT",
        };
        let stop = match word {
            "SAT" => StopAt::Satisfiable,
            "UNSAT" => StopAt::Unsatisfiable,
            _ => StopAt::Never,
        };
        Self { min: count(min).unwrap_or(0), max: count(max), stop }
    }
}

/// The two parts that a step adds, whose one argument is its `number`.
pub(crate) fn parts(number: &[Symbol; 1]) -> [(&'static str, &[Symbol]); 2] {
    [if *number == [Symbol::ZERO] { ("base", &[]) } else { ("step", number) }, ("check", number)]
}

/// The atom `query(step)`.
pub(crate) fn query(step: usize, symbols: &mut Symbols) -> Fallible<Symbol> {
    let (name, step) = (symbols.name("query"), symbols.number(step as i32));
    let atom = symbols.apply(name, false, &[step]);
    Ok(atom.map_err(|error| Diagnostic::large_term(Span::default(), error))?)
}
