//! The searches. Each can pause after any successor, and go on from there.

mod beam;
mod best_first;
mod elimination;
mod frontier;
mod portfolio;

pub use portfolio::Planner;

use crate::effort::Effort;
use crate::task::Task;
use crate::transition::ActionId;

/// A search gives up when it takes more bytes than this.
const MAX_BYTES: usize = 1 << 28;

/// What a search has come to.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Outcome {
    /// An action for each step.
    Plan(Vec<ActionId>),
    /// It has seen every state, and no plan works in all the scenarios.
    NoPlan,
    /// It has more to try.
    Paused,
    /// Going on would take too much memory.
    GaveUp,
}

trait Search<const W: usize>: Send {
    /// Does a little more.
    fn advance(&mut self, task: &Task<W>, effort: &mut Effort) -> Outcome;

    /// It has given the plans with fewer steps than this, if there are any.
    fn lower_bound(&self) -> usize {
        0
    }

    /// The bytes held, near enough.
    fn memory(&self) -> usize;
}
