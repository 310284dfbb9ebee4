//! Grounding and solving in steps.
//!
//! A [`Session`] grounds the parts that the host chooses, and [`plain`] keeps one solver in step
//! with it. A [`Horizon`] drives a session as `#include <incmode>` asks: [`sweeps`] says which
//! step comes next, and [`plain`], [`one_step`] or [`world_views`] searches it.

mod horizon;
mod one_step;
mod plain;
mod session;
mod sweeps;
mod world_views;

pub use horizon::{Horizon, Prepared, Step};
pub use session::Session;
pub use sweeps::Verdict;
