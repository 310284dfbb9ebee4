//! The question of one call, and its answer.

use crate::Lit;

/// What [`Solver::solve`](crate::Solver::solve) looks for. By default, any answer set.
#[derive(Clone, Copy, Default, Debug)]
#[must_use]
pub struct Query<'a> {
    pub(crate) assumptions: &'a [Lit],
    pub(crate) required: Option<&'a [Lit]>,
    pub(crate) conflict_limit: Option<u64>,
}

impl<'a> Query<'a> {
    /// Any answer set.
    pub fn new() -> Self {
        Self::default()
    }

    /// All these literals must hold. Assuming an atom does not support it.
    ///
    /// The propagation of a prefix that the last call shared is reused, unless the program has
    /// grown since. So put the assumptions that change least first.
    pub fn assume(self, assumptions: &'a [Lit]) -> Self {
        Self { assumptions, ..self }
    }

    /// One of these literals must hold: a clause for this call only. It leaves nothing behind.
    pub fn require_any(self, clause: &'a [Lit]) -> Self {
        Self { required: Some(clause), ..self }
    }

    /// Gives up with [`Outcome::Undecided`] after more than this many conflicts.
    pub fn conflict_limit(self, conflicts: u64) -> Self {
        Self { conflict_limit: Some(conflicts), ..self }
    }
}

/// The answer to a [`Query`].
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Outcome {
    /// There is an answer set, and [`Solver::value`](crate::Solver::value) reads it.
    Satisfiable,
    /// There is none, and [`Solver::core`](crate::Solver::core) says which assumptions are to blame.
    Unsatisfiable,
    /// The query's conflict limit ran out.
    Undecided,
}
