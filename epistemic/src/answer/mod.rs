//! What comes out: world views and answer sets, in terms of the program's own symbols.

mod answer_set;
mod listing;
mod plain;
mod reasoning;
mod subjective;
mod symbol;
mod world_view;

pub use answer_set::{AnswerSet, AnswerSets};
pub(crate) use listing::Listing;
pub(crate) use plain::add_heuristics;
pub use reasoning::{Consequences, Optimization, Projection, Reasoning};
pub use subjective::SubjectiveAtom;
pub use symbol::Symbol;
pub use world_view::{Count, WorldView, WorldViews};
