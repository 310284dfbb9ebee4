//! Adjacency lists and strongly connected components, in flat arrays.
//!
//! The other crates of elpis share this one, since the grounder and the solver must not know each
//! other.

mod groups;
mod tarjan;

pub use groups::{Groups, Sink};
pub use tarjan::Components;
