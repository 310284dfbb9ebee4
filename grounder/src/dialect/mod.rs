//! The input syntaxes of other solvers, each read into the one syntax tree.

use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::host::Monitor;
use crate::source::{SourceId, Span};
use crate::symbol::Symbols;
use crate::syntax::tree::Tree;

/// The syntax of a source text.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
#[non_exhaustive]
pub enum Dialect {
    /// gringo's language with subjective literals; or aspif, if the text starts with `asp 1 `.
    #[default]
    Clingo,
    /// The input of Wviews.
    Wviews,
    /// The input of ELPS and EP-ASP.
    Elps,
}

/// Adds a text in a dialect other than clingo's to `tree`.
pub(crate) fn parse(
    dialect: Dialect,
    _text: &str,
    source: SourceId,
    _symbols: &mut Symbols,
    _tree: &mut Tree,
    _monitor: &mut Monitor<'_>,
) -> Fallible {
    let message = format!("the dialect {dialect:?} cannot be read");
    Err(Diagnostic::new(DiagnosticKind::Unsupported, Span::new(source, 0, 0), message).into())
}
