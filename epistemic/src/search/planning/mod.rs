//! Reads planning tasks off the rules, for the planner crate to search.
//!
//! Conflict-driven search is the wrong tool for a long sequence of steps. It cannot see that two
//! prefixes lead to the same state, so it refutes each order of the same actions anew.
//!
//! | Folder | Reads | Gives |
//! |---|---|---|
//! | [`compile`] | a circuit | a transition of the planner |
//! | [`fixed`] | a problem with a fixed horizon | candidates, or a proof that there is none |
//! | [`growing`] | one step of a growing horizon whose steps are all the same | plans, and the steps that have none |
//! | [`unrolled`] | the steps of any growing horizon, one by one | those that are refuted without a search |

mod compile;
mod fixed;
mod growing;
mod team;
mod unrolled;

pub(crate) use fixed::steps_of;
pub(super) use fixed::{FixedHorizon, Progress};
pub(crate) use growing::{Finding, GrowingHorizon, Plan};
pub(crate) use unrolled::{Refuter, Snapshot};
