//! The dependency graph of a ground program, and the containers that it is made of.
//!
//! The `elpis` crate shares this module. It is no part of the public interface.

mod atoms;

pub use atoms::{AtomComponents, Edges};
pub use elpis_graph::{Components, Groups, Sink};
