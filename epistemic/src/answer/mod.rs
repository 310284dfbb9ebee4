//! What comes out: world views and answer sets, in terms of the program's own symbols.

mod answer_set;
mod deferred;
mod domain;
mod listing;
mod plain;
mod plan;
mod subjective;
mod symbol;
mod world_view;

pub use answer_set::{AnswerSet, AnswerSets};
pub(crate) use deferred::{Deferred, Unrolled};
pub(crate) use domain::add_heuristics;
pub(crate) use listing::Listing;
pub use subjective::SubjectiveAtom;
pub use symbol::Symbol;
pub use world_view::{WorldView, WorldViews};
