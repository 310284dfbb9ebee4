//! What every step of a search can reach: its settings, its counters, and the answer set solver.

mod adversary;
mod bits;
mod clock;
mod context;
mod engine;
mod precedent;
mod sampling;
mod statistics;
mod threads;

pub(super) use adversary::{Adversary, costs_in};
pub(crate) use bits::LitSet;
pub(super) use bits::{AtomSet, Bits, Key, key};
pub(super) use context::Context;
pub(super) use engine::{Engine, Objective, Query, SolverFactory};
pub(crate) use precedent::{PlannerUse, Precedent};
pub(super) use sampling::Draw;
pub use statistics::Statistics;

/// The result of any step that a limit can stop.
pub(super) type Fallible<T> = Result<T, elpis_solver::Interrupted>;
