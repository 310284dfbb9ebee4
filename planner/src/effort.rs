//! The work of a search, counted and never timed.

/// This many operations on a word of lanes take about as long as a unit of work.
const OPERATIONS_PER_UNIT: u64 = 6;

/// What a search has done so far.
#[derive(Clone, Copy, Default, Debug)]
pub struct Effort {
    operations: u64,
    /// The states that were expanded.
    pub states: u64,
    /// The least number of actions that a relaxed plan has lately left to do, if that is known.
    pub estimate: Option<u32>,
}

impl Effort {
    /// The work done. A second is in the order of 100 million units.
    pub fn work(&self) -> u64 {
        self.operations / OPERATIONS_PER_UNIT
    }

    pub(crate) fn spend(&mut self, operations: usize) {
        self.operations += operations as u64;
    }
}
