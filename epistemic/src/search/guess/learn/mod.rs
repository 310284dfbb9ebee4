//! What a generator learns from a failed candidate, beyond its nogoods.
//!
//! | Failure | Learner | The generator learns |
//! |---|---|---|
//! | `K l` is guessed true, but `l` can fail | [`scenario`] | to achieve `l` in that case too |
//! | | [`cases`] | all such cases at once, if they are few |
//! | | [`approximation`] | to achieve `l` without reasoning by cases |
//! | `K l` is guessed false, but `l` always holds | [`witness`] | to find an answer set without `l` itself |
//! | The worst case costs more than it seemed | [`scenario`] | what that case costs under any guess |
//! | | [`cuts`] | that all guesses with the same reason cost as much |
//!
//! A new way to learn is a [`Learner`] in a file of its own, and a place in one of the lists of the
//! [portfolio](super::portfolio).

mod approximation;
mod cases;
mod cuts;
mod scenario;
mod witness;

use super::generator::Generator;
use crate::search::check::Fault;
use crate::search::circuit::Template;
use crate::search::runtime::{Context, Fallible};
use crate::search::split::{Problem, RegionId};
pub(super) use approximation::Approximation;
pub(super) use cases::Cases;
pub(super) use cuts::Cuts;
pub(super) use scenario::Scenarios;
pub(super) use witness::Witnesses;

pub(super) trait Learner: Send {
    /// Takes note of the fault of one of the generator's own candidates.
    fn learn(&mut self, fault: &Fault, lesson: &mut Lesson<'_>) -> Fallible<()>;

    /// Does what must come before the generator's search, until the clock reaches the deadline.
    fn prepare(&mut self, _deadline: u64, _lesson: &mut Lesson<'_>) -> Fallible<Readiness> {
        Ok(Readiness::NothingAdded)
    }

    /// The bytes held, where that can be much.
    fn memory(&self) -> usize {
        0
    }
}

/// How far a learner has come with what it adds ahead of need.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Readiness {
    NothingAdded,
    Added,
    Unfinished,
}

/// What a learner works on. What it adds to the generator must hold in every world view, unless the
/// generator is [incomplete](super::propose::Refiner).
pub(super) struct Lesson<'a> {
    pub(super) problem: &'a Problem,
    pub(super) generator: &'a mut Generator,
    pub(super) context: &'a mut Context,
    /// The regions in which any candidate of the portfolio has had a counterexample, in that order.
    pub(super) refuted: &'a [RegionId],
}

impl<'a> Lesson<'a> {
    /// A region laid out for copying. This charges the work of going through it once.
    fn template(&self, id: RegionId) -> Fallible<&'a Template> {
        let region = &self.problem.regions[id];
        self.context.spend(region.extract.rules.len())?;
        Ok(region.template())
    }
}
