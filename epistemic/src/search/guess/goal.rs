//! What a candidate is wanted to be like.

use elpis_grounder::ground::{Lit, Weight};

use crate::search::runtime::Query;

#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    /// Its literals start with the problem's inputs.
    pub(crate) query: Query<'a>,
    pub(crate) bound: Bound<'a>,
    /// Literals to try first.
    pub(crate) preferred: &'a [Lit],
}

/// What a world view may cost.
#[derive(Clone, Copy)]
pub(crate) enum Bound<'a> {
    Any,
    Below(&'a [Weight]),
    /// These costs, which no world view with the same inputs is below.
    Optimal(&'a [Weight]),
}

impl<'a> Goal<'a> {
    pub(crate) fn new(query: Query<'a>, bound: Bound<'a>) -> Self {
        Self { query, bound, preferred: &[] }
    }
}

impl Bound<'_> {
    pub(crate) fn admits(self, costs: &[Weight]) -> bool {
        match self {
            Self::Any => true,
            Self::Below(best) => costs < best,
            Self::Optimal(optimum) => costs <= optimum,
        }
    }

    /// The most that it admits on the highest priority.
    pub(crate) fn ceiling(self) -> Weight {
        match self {
            Self::Below(&[only]) => only - 1,
            Self::Below(&[highest, ..]) | Self::Optimal(&[highest, ..]) => highest,
            _ => Weight::MAX,
        }
    }
}
