//! The ground program: rules over numbered atoms, and what the numbers stand for.

mod literal;
mod program;
mod rules;

pub use literal::{Atom, Lit};
pub use program::{External, Heuristic, Knowledge, Level, Modality, Modifier, Program, Subjective};
pub(crate) use program::{Lowered, Round};
pub use rules::{Rule, RuleId, Rules, Sum, Weight};
