//! Decisions made by the user.

use super::Assignment;
use crate::Lit;

/// Chooses decisions in place of the solver's own heuristic.
///
/// ```
/// use elpis_solver::{Assignment, DecisionHeuristic, Lit, Query, Solver};
///
/// /// Makes as many of its literals true as it can, from left to right.
/// struct Greedy(Vec<Lit>);
///
/// impl DecisionHeuristic for Greedy {
///     fn decide(&mut self, assignment: Assignment<'_>) -> Option<Lit> {
///         self.0.iter().copied().find(|&lit| assignment.value(lit).is_none())
///     }
/// }
///
/// let mut solver = Solver::new();
/// let [a, b, c] = [(); 3].map(|()| solver.new_input().positive());
/// solver.add_clause(&[!a, !b]);
/// solver.set_decision_heuristic(Box::new(Greedy(vec![b, a, c])));
/// solver.solve(Query::new())?;
/// assert_eq!([a, b, c].map(|lit| solver.value(lit)), [false, true, true]);
/// # Ok::<(), elpis_solver::Interrupted>(())
/// ```
pub trait DecisionHeuristic: Send {
    /// The literal to make true next. With `None`, or one that has a value, the solver chooses.
    fn decide(&mut self, assignment: Assignment<'_>) -> Option<Lit>;
}
