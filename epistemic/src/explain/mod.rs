//! Explanations: why a program has no world view, and why a literal holds in one or does not.
//!
//! Each is a set of *places*, the instances of statements. A set is *enough* if the outcome stays
//! whichever of the other places are kept or dropped. Merely dropping all others would not do: with
//! fewer rules there can be fewer answer sets, and with fewer constraints less knowledge, so a line
//! would be blamed that fails only because another is gone. Being enough is monotone, and so a
//! set can be shrunk one member at a time.
//!
//! Each module uses only those above it:
//!
//! | Module | Job |
//! |---|---|
//! | [`ground`] | The traced program, its independent parts, and solving with places switched off |
//! | [`result`] | What users get, and its wording |
//! | [`blame`] | Why there is no world view |
//! | [`why`] | Why a literal holds |

mod blame;
mod ground;
#[cfg(test)]
mod oracle;
mod result;
mod why;

pub(crate) use blame::shrink::shrink;
pub use result::{Counterexample, Definition, Explanation, Place, Quote, Remark, Why};
pub use why::Question;
