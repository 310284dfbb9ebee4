//! Questions that take more than one search: all models, consequences, and optima.

mod consequences;
mod cores;
mod enumeration;
mod objective;
mod optimize;

pub use enumeration::{Enumeration, OptMode};
pub use objective::CostOverflow;

pub(crate) use enumeration::Enumerator;
pub(crate) use objective::Objective;
