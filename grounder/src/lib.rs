//! A grounder for answer set programs with subjective literals.

pub mod ground;
