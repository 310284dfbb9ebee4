//! Questions that take more than one search: all models, consequences, and optima.

mod consequences;
mod cores;
mod cubes;
mod enumeration;
mod listing;
mod narrowing;
mod objective;
mod optimize;
mod team;

pub use enumeration::{Enumeration, OptMode};
pub use objective::CostOverflow;

pub(crate) use enumeration::Enumerator;
pub(crate) use objective::Objective;
