//! Ground rules that know their places, and the two ways to solve them with some switched off.

mod assignment;
mod choices;
mod excerpt;
mod judge;
mod parts;
mod prover;
mod rotation;
mod trace;

pub(super) use choices::choices_under;
pub(super) use excerpt::{Assembly, Excerpt, Switch, topic};
pub(super) use judge::{Judge, Trial};
pub(super) use parts::Parts;
pub(super) use prover::{Prover, chosen};
pub(super) use trace::Tracer;

/// The result of work that a limit can interrupt.
pub(super) type Fallible<T> = Result<T, elpis_solver::Interrupted>;
