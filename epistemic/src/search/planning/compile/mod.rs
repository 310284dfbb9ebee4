//! From rules to a transition of the planner.
//!
//! | Module | Gives |
//! |---|---|
//! | [`network`], [`tracked`] | a problem as a circuit over decisions and choices |
//! | [`mutex`] | the decisions that exclude each other |
//! | [`cofactor`], [`draft`] | what a step's gates come to under each action |
//! | [`lower`] | the same in the planner's registers |

mod cofactor;
mod draft;
mod lower;
mod mutex;
mod network;
mod tracked;

pub(super) use cofactor::Cofactors;
pub(super) use draft::{Decisions, Draft, DraftAction, Outputs, conjuncts, copy_gate, substitute};
pub(super) use lower::{Lowering, evaluator};
pub(super) use mutex::{MutexGroup, mutex_groups};
pub(super) use network::{Leaves, Network};
pub(super) use tracked::Tracked;
