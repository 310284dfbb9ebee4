//! When the search changes course. None of these values changes the world views.

/// The thresholds of the search. Tests lower them, so that small programs reach every branch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Schedule {
    /// The work of the first turn of a source of candidates. Each later one gets twice as much.
    pub(crate) first_turn: u64,
    /// What each rule of the part adds to that, since even a search without conflicts reads it.
    pub(crate) turn_per_rule: u64,
    /// After this many backjumps, a walk back from the goal knows less than the conflicts do.
    pub(crate) max_walks: u32,
    /// A witness copy costs as much as its region, while a few cores often settle the matter.
    pub(crate) failures_before_a_witness: u32,
    /// A stream of up to this many world views is replayed rather than searched again.
    pub(crate) replay_limit: usize,
    /// How many solvers of small parts are kept for their next use.
    pub(crate) small_solvers: usize,
}

impl Default for Schedule {
    fn default() -> Self {
        Self {
            first_turn: 1 << 20,
            turn_per_rule: 128,
            max_walks: 200,
            failures_before_a_witness: 3,
            replay_limit: 64,
            small_solvers: 256,
        }
    }
}

#[cfg(test)]
impl Schedule {
    pub(crate) const HASTY: Self = Self {
        first_turn: 1,
        turn_per_rule: 0,
        max_walks: 1,
        failures_before_a_witness: 1,
        replay_limit: 1,
        small_solvers: 1,
    };
}
