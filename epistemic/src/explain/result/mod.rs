//! What users get: places in their own program, and the words that go with them.

mod explanation;
mod place;
mod remark;
mod why;
mod witness;

pub use explanation::{Counterexample, Explanation};
pub use place::Place;
pub use remark::{Quote, Remark};
pub use why::{Definition, Why};
pub(super) use witness::{Witness, as_written, spell};
