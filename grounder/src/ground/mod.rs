//! The ground program: rules over numbered atoms, and what the numbers stand for.

mod literal;
mod rules;

pub use literal::{Atom, Lit};
pub use rules::{Rule, RuleId, Rules, Sum, Weight};
