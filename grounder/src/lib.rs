//! A grounder for answer set programs with subjective literals.

#![allow(dead_code)]

mod diagnostic;
mod dialect;
#[doc(hidden)]
pub mod graph;
pub mod ground;
mod grounder;
mod host;
mod output;
mod source;
mod symbol;
mod syntax;
mod well_founded;

pub use diagnostic::{Diagnostic, DiagnosticKind, Error, Note};
pub use dialect::Dialect;
pub use grounder::{Grounder, Grounding};
pub use host::{Budget, Host, Included, Resolver};
pub use output::Text;
pub use source::{Position, SourceId, Sources, Span};
pub use symbol::{Symbol, SymbolError, Symbols, Value};
pub use well_founded::WellFounded;
