//! Guessing: candidates for one problem, and what is learnt when they fail.
//!
//! Candidates are answer sets of a [`generator`], and the ways to [`learn`] add constraints to one.
//! What helps on one problem is ballast on another, so the [`portfolio`] keeps generators that learn
//! in different ways, beside the other ways to [`propose`] a candidate.

mod generator;
mod goal;
mod learn;
mod portfolio;
mod propose;

pub(super) use generator::Lemma;
pub(super) use goal::{Bound, Goal};
pub(super) use portfolio::Portfolio;
