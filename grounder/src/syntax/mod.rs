//! From text to the syntax tree.

pub(crate) mod term;
pub(crate) mod tree;
