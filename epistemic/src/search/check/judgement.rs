//! What goes into the check, and what comes out.

use elpis_grounder::ground::{Lit, Weight};

use crate::search::runtime::AtomSet;
use crate::search::split::{Claim, RegionId};
use crate::search::theory::Valuation;

/// A guess, together with one answer set under it: the atoms of the problem that hold.
pub(crate) type Candidate = AtomSet;

#[derive(Debug)]
pub(crate) enum Judgement {
    /// The candidate is a world view, with these exact values.
    Accepted(Valuation),
    /// There is at least one failure.
    Rejected(Vec<Failure>),
}

/// The costs of a world view, and a worst answer set of each region that has costs.
#[derive(Clone, Debug)]
pub(crate) struct Appraisal {
    pub(crate) costs: Vec<Weight>,
    pub(crate) worst: Vec<(RegionId, AtomSet)>,
    /// Literals of the candidate with which those regions cost at least as much as here.
    pub(crate) reason: Vec<Lit>,
}

#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub(crate) fault: Fault,
    /// Each has literals that hold in the candidate, and never all together in a world view. A
    /// rejected candidate has at least one.
    pub(crate) nogoods: Vec<Vec<Lit>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Fault {
    /// `K l` is guessed true, but this answer set of the region lacks `l`.
    Counterexample((RegionId, AtomSet)),
    /// `K l` is guessed false, but `l` holds in every answer set.
    NoWitness { region: RegionId, claim: Claim },
    /// The candidate is a G91 world view in which some knowledge rests on itself.
    Unfounded,
    /// The candidate is a world view, but costs no less than the best so far.
    Costly(Appraisal),
}

impl Fault {
    /// The answer sets that speak against the candidate, each with its region.
    pub(crate) fn answer_sets(&self) -> &[(RegionId, AtomSet)] {
        match self {
            Self::Counterexample(one) => std::slice::from_ref(one),
            Self::Costly(appraisal) => &appraisal.worst,
            Self::NoWitness { .. } | Self::Unfounded => &[],
        }
    }
}
