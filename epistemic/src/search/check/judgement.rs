//! What goes into the check, and what comes out.

use elpis_grounder::ground::Lit;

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

#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) fault: Fault,
    /// Literals that hold in the candidate, and never all together in a world view. At least one
    /// failure of a judgement has them.
    pub(crate) nogood: Option<Vec<Lit>>,
}

#[derive(Debug)]
pub(crate) enum Fault {
    /// `K l` is guessed true, but this answer set of the region lacks `l`.
    Counterexample { region: RegionId, answer_set: AtomSet },
    /// `K l` is guessed false, but `l` holds in every answer set.
    NoWitness { region: RegionId, claim: Claim },
    /// The candidate is a G91 world view in which some knowledge rests on itself.
    Unfounded,
}
