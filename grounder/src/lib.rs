//! A grounder for answer set programs with subjective literals.

mod aspif;
mod dependency;
mod diagnostic;
mod dialect;
mod flat;
#[doc(hidden)]
pub mod graph;
pub mod ground;
mod grounder;
mod host;
mod instantiate;
mod rewrite;
mod source;
mod symbol;
mod syntax;
mod text;
mod translate;
mod well_founded;

pub use diagnostic::{Diagnostic, DiagnosticKind, Error, Note};
pub use dialect::Dialect;
pub use grounder::{Grounder, Grounding};
pub use host::{Budget, Host, Included, Resolver};
pub use source::{Position, SourceId, Sources, Span};
pub use symbol::{Symbol, SymbolError, Symbols, Value};
pub use text::Text;
pub use well_founded::WellFounded;
