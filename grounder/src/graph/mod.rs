//! Adjacency lists and strongly connected components, in flat arrays.
//!
//! The `elpis` crate shares this module. It is no part of the public interface.

mod atoms;
mod groups;
mod tarjan;

pub use atoms::{AtomComponents, Edges};
pub use groups::{Groups, Sink};
pub use tarjan::Components;
