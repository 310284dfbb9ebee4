//! The planner under a search's limits. It has no budget of its own, but pauses when told to.

use elpis_planner::{Effort, Outcome, Planner};

use crate::limits::Share;
use crate::search::runtime::{Context, Fallible};

/// The work between two looks at the limits: under a millisecond.
const WORK_AT_ONCE: u64 = 1 << 16;

/// Searches until the planner has a result, or the clock has passed the deadline.
pub(super) fn run(
    planner: &mut Planner,
    deadline: u64,
    memory: &mut Share,
    context: &mut Context,
) -> Fallible<Outcome> {
    loop {
        let (mut effort, rest) = (Effort::default(), deadline.saturating_sub(context.now()));
        let outcome = planner.run(rest.clamp(1, WORK_AT_ONCE), &mut effort);
        memory.resize(planner.memory());
        context.statistics.states += effort.states;
        context.spend(effort.work() as usize)?;
        if outcome != Outcome::Paused || context.now() >= deadline {
            return Ok(outcome);
        }
    }
}
