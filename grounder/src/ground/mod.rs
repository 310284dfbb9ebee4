//! The ground program: rules over numbered atoms, and what the numbers stand for.

mod literal;
mod program;
mod rules;

pub use literal::{Atom, Lit};
pub(crate) use program::Round;
pub use program::{External, Heuristic, Knowledge, Level, Modality, Modifier, Program, Subjective};
pub use rules::{Rule, RuleId, Rules, Sum, Weight};
