//! Tells the caller of the counter's work, so that it can do as much of its own.

use crate::Interrupted;

/// The work between two reports: some tens of microseconds.
const INTERVAL: usize = 1 << 13;

/// Takes the work since the last report, and the bytes that the counter holds.
type Report<'a> = dyn FnMut(u64, usize) -> Result<(), Interrupted> + 'a;

pub(crate) struct Pace<'a> {
    report: &'a mut Report<'a>,
    unreported: usize,
}

impl<'a> Pace<'a> {
    pub(crate) fn new(report: &'a mut Report<'a>) -> Self {
        Self { report, unreported: 0 }
    }

    #[inline]
    pub(super) fn spend(
        &mut self,
        work: usize,
        memory: impl FnOnce() -> usize,
    ) -> Result<(), Interrupted> {
        self.unreported += work;
        if self.unreported < INTERVAL {
            return Ok(());
        }
        (self.report)(std::mem::take(&mut self.unreported) as u64, memory())
    }
}
