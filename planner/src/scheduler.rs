//! Shares out work among methods of which none is best on every problem.
//!
//! Each entry of the portfolio gets a time slice in each round, and the slices double from round to
//! round. So the whole is within a constant factor of the best entry, even if that cannot resume
//! and starts afresh each time. Time is counted work, which keeps a run deterministic.

/// Says whose time slice it is. The caller runs that entry, and [charges](Self::charge) it.
///
/// ```
/// use elpis_planner::Scheduler;
///
/// let mut scheduler = Scheduler::new(100, [1, 3]);
/// let mut slices = Vec::new();
/// for _ in 0..4 {
///     let (entry, work) = scheduler.next_slice().unwrap();
///     scheduler.charge(entry, work);
///     slices.push((entry, work));
/// }
/// assert_eq!(slices, [(0, 100), (1, 300), (0, 200), (1, 600)]);
/// scheduler.retire(0);
/// assert_eq!(scheduler.next_slice(), Some((1, u64::MAX)));
/// ```
#[derive(Clone, Debug)]
pub struct Scheduler {
    /// Among those that are in the same round, the first goes first.
    entries: Vec<Entry>,
    first_slice: u64,
}

#[derive(Clone, Debug)]
struct Entry {
    share: u64,
    round: u32,
    /// The work that it has done in this round.
    spent: u64,
}

impl Scheduler {
    /// An entry for each share, numbered from 0. In the first round, each gets `first_slice` times
    /// its share.
    pub fn new(first_slice: u64, shares: impl IntoIterator<Item = u64>) -> Self {
        let entries = shares.into_iter().map(|share| Entry { share, round: 0, spent: 0 });
        Self { entries: entries.collect(), first_slice: first_slice.max(1) }
    }

    /// The entry to run and the rest of its slice, which has no end if the entry has no rival.
    /// `None` if all have retired.
    pub fn next_slice(&self) -> Option<(usize, u64)> {
        let ready = || self.entries.iter().enumerate().filter(|(_, entry)| entry.share > 0);
        let (next, entry) = ready().min_by_key(|(_, entry)| entry.round)?;
        let rest = self.slice(entry).saturating_sub(entry.spent);
        Some((next, if ready().count() == 1 { u64::MAX } else { rest }))
    }

    /// Counts work towards an entry's slice, and ends the slice if that uses it up.
    pub fn charge(&mut self, entry: usize, work: u64) {
        self.entries[entry].spent = self.entries[entry].spent.saturating_add(work);
        if self.entries[entry].spent >= self.slice(&self.entries[entry]) {
            self.pass(entry);
        }
    }

    /// Ends the slice of an entry that has no use for the rest of it.
    pub fn pass(&mut self, entry: usize) {
        let entry = &mut self.entries[entry];
        (entry.round, entry.spent) = (entry.round.saturating_add(1), 0);
    }

    /// Changes the length of an entry's slices. One that had retired catches up on the rounds that
    /// it has missed.
    pub fn set_share(&mut self, entry: usize, share: u64) {
        self.entries[entry].share = share;
    }

    /// Gives an entry no more slices, until it gets a share again.
    pub fn retire(&mut self, entry: usize) {
        self.set_share(entry, 0);
    }

    fn slice(&self, entry: &Entry) -> u64 {
        self.first_slice.saturating_mul(entry.share).saturating_mul(1 << entry.round.min(62))
    }
}
