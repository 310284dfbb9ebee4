//! Puts the world views of the parts together.
//!
//! A [`Forest`] lists or counts all combinations, and [`Rounds`] move on from one. Both get their
//! solvers from a [`Pool`]. A [`View`] answers questions about the result.

mod count;
mod forest;
mod pool;
mod rounds;
mod stream;
mod team;
mod view;

pub(super) use forest::Forest;
pub(super) use pool::Pool;
pub(super) use rounds::{Aim, Rounds};
pub(super) use view::Base;
pub(crate) use view::View;
