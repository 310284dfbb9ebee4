//! Puts the world views of the parts together.
//!
//! A [`Forest`] lists or counts all combinations, and an [`Optimum`] improves one. Both get their
//! solvers from a [`Pool`]. A [`View`] answers questions about the result.

mod count;
mod forest;
mod optimum;
mod pool;
mod stream;
mod team;
mod view;

pub(super) use forest::Forest;
pub(super) use optimum::Optimum;
pub(super) use pool::Pool;
pub(super) use view::Base;
pub(crate) use view::View;
