//! What to solve for, and which techniques the search may use.

mod reasoning;
mod techniques;
mod thresholds;

use std::fmt;

pub use reasoning::{
    Consequences, Inclusion, Optimization, Projection, Reasoning, Steered, Steering,
};
pub use techniques::Techniques;
pub(crate) use thresholds::Thresholds;

/// What counts as a world view.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
#[non_exhaustive]
pub enum Semantics {
    /// Gelfond's: a world view is the answer sets of the program reduced by that world view.
    #[default]
    G91,
    /// Kahl's: G91 after reading each `K l` as `K l ∧ l`.
    K15,
    /// The K15 world views with a maximal set of false `K l`: Shen and Eiter's semantics as EP-ASP
    /// computes it.
    S16,
    /// Founded autoepistemic equilibrium logic: the G91 world views without self-support.
    Faeel,
    /// Gelfond's of 2011: G91 after reading each `K l` as `K l ∧ l`, except under exactly one `not`.
    G11,
}

impl fmt::Display for Semantics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::G91 => "g91",
            Self::K15 => "k15",
            Self::S16 => "s16",
            Self::Faeel => "faeel",
            Self::G11 => "g11",
        })
    }
}

/// How a program is solved.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What counts as a world view.
    pub semantics: Semantics,
    /// Which world views to find.
    pub reasoning: Reasoning,
    /// Only world views that cost at most this are found. It is compared from the highest priority
    /// down, and priorities beyond its end are free.
    pub cost_bound: Vec<i64>,
    /// The techniques of the epistemic search.
    pub techniques: Techniques,
    /// The policies of every answer set solver that the search runs.
    pub solver: elpis_solver::Options,
    pub(crate) thresholds: Thresholds,
}
