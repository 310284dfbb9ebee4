//! The sources of candidates.
//!
//! | Source | Looks for |
//! |---|---|
//! | [`refiner`] | an answer set of a generator that learns in its own way |
//! | [`stages`] | a plan, forward through the states of some scenarios |
//!
//! A new source is a [`Source`] in a file of its own, and a line in the [portfolio](super::portfolio).

mod refiner;
mod repair;
mod stages;

use elpis_grounder::ground::Weight;

use super::generator::Generator;
use super::{Goal, Lemma};
use crate::search::check::{Candidate, Failure};
use crate::search::runtime::{Context, Fallible};
use crate::search::split::{Problem, RegionId};
pub(super) use refiner::Refiner;
pub(super) use stages::Stages;

/// The share of a source whose prospects are as good as any.
pub(super) const EVEN_SHARE: u64 = 8;

pub(super) trait Source: Send {
    /// Whether it should have the first time slice on this problem.
    fn is_eager(&self, _problem: &Problem, _context: &Context) -> bool {
        false
    }

    /// The length of its time slices, against the [`EVEN_SHARE`]. It gets none while this is 0.
    fn share(&self, commons: &Commons) -> u64;

    /// Searches, or gets ready to, until the clock reaches the deadline.
    fn propose(
        &mut self,
        goal: Goal<'_>,
        deadline: u64,
        commons: &mut Commons,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<Proposal>;

    /// Hears what speaks against its last candidate.
    fn learn(
        &mut self,
        failures: Vec<Failure>,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<()>;

    fn generator(&self) -> Option<&Generator>;

    /// The bytes that it holds outside its generator, unless it reports them itself.
    fn memory(&self) -> usize {
        0
    }
}

pub(super) enum Proposal {
    /// A candidate that meets the goal.
    Found(Candidate),
    /// No world view meets the goal.
    Refuted,
    /// It has more to try.
    Undecided,
    /// It has no use for the rest of its time slice.
    Passed,
}

/// What all sources know.
#[derive(Default)]
pub(super) struct Commons {
    /// A generator that has only nogoods yet. Whoever next needs one takes it, and saves loading.
    pub(super) spare: Option<Box<Generator>>,
    pub(super) lemmas: Vec<Lemma>,
    /// The regions that have had a counterexample or a worst case, in that order.
    pub(super) refuted: Vec<RegionId>,
    /// Whether two counterexamples differ so much that there are likely too many cases to list.
    pub(super) is_wide: bool,
    /// Whether the problem looks like one of planning, for all that the planner has seen of it.
    pub(super) is_a_plan: bool,
    pub(super) has_counterexample: bool,
    pub(super) has_failure: bool,
    /// The work that the last candidate's generator has put into searching for it.
    pub(super) effort: u64,
    /// Whether some generator has all cases or all witnesses.
    pub(super) is_expanded: bool,
    /// No world view with the inputs of the present goal costs less.
    pub(super) lower: Vec<Weight>,
}
