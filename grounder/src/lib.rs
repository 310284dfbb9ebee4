//! A grounder for answer set programs with subjective literals.

#[doc(hidden)]
pub mod graph;
pub mod ground;
