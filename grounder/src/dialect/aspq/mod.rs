//! ASP(Q): programs in clingo's syntax, cut into blocks by comments such as `%@forall`.
//!
//! A block is solved with the answer sets of the blocks before it fixed. That is what one step of a
//! [`Session`](crate::Session) means, as long as it derives no atom of an earlier one. So
//! `blocks` reads each block as a part of its own, and `ground` grounds them in turn.
//!
//! The `elpis` crate shares this module. It is no part of the public interface.

mod blocks;
mod ground;

pub(crate) use blocks::{parse, refusal};
pub(crate) use ground::ground;
pub use ground::{Block, Quantified};
