//! When the search changes course. None of these values changes the world views.

/// The thresholds of the search. Tests lower them, so that small programs reach every branch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Thresholds {
    /// The work of the first time slice of a source of candidates. Each later one gets twice as much.
    pub(crate) first_slice: u64,
    /// What each rule of the part adds to that, since even a search without conflicts reads it.
    pub(crate) slice_per_rule: u64,
    /// A witness copy costs as much as its region, while a few cores often settle the matter.
    pub(crate) failures_before_a_witness: u32,
    /// A region with more cases than this learns them only as they refute a guess.
    pub(crate) max_cases: usize,
    /// The planner starts with all scenarios, if there are no more than this.
    pub(crate) max_samples: usize,
    /// The planner has the first time slice on a planning problem of this many rules.
    pub(crate) long_plan: usize,
    /// In a program of that size, this many rules `a :- b.` for one atom become one.
    pub(crate) many_links: u8,
    /// Whether the planner has the first time slice on any planning problem.
    pub(crate) stages_first: bool,
    /// On a planning problem, its time slices are this many times as long as those of other sources.
    pub(crate) stages_lead: u64,
    /// A region of this many rules gets its first solver for one candidate only.
    pub(crate) large_region: usize,
    /// A stream of up to this many world views is replayed rather than searched again.
    pub(crate) replay_limit: usize,
    /// A part of up to this many rules is *small*: its solver takes more memory than it does, and
    /// a thread more time.
    pub(crate) small_rules: usize,
    /// The work that listing a part's world views must have taken before threads share it.
    pub(crate) work_before_threads: u64,
    /// The work that listing those of a small part must have taken before they are counted otherwise.
    pub(crate) work_before_counting: u64,
    /// How many solvers of small parts are kept for their next use.
    pub(crate) small_solvers: usize,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            first_slice: 1 << 19,
            slice_per_rule: 128,
            failures_before_a_witness: 3,
            max_cases: 1 << 14,
            max_samples: 256,
            long_plan: 1 << 14,
            many_links: 8,
            stages_first: false,
            stages_lead: 5,
            large_region: 1 << 14,
            replay_limit: 64,
            small_rules: 128,
            work_before_threads: 1 << 20,
            work_before_counting: 1 << 16,
            small_solvers: 256,
        }
    }
}

#[cfg(test)]
impl Thresholds {
    pub(crate) const HASTY: Self = Self {
        first_slice: 1,
        slice_per_rule: 0,
        failures_before_a_witness: 1,
        max_cases: 3,
        max_samples: 2,
        long_plan: 0,
        many_links: 2,
        stages_first: true,
        stages_lead: 4,
        large_region: 0,
        replay_limit: 1,
        small_rules: 4,
        work_before_threads: 0,
        work_before_counting: 0,
        small_solvers: 1,
    };
}
