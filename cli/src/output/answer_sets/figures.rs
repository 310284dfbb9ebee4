//! What clingo's layouts have in common: the figures of a summary.

use std::time::Duration;

use elpis::Consequences;

use crate::arguments::Arguments;
use crate::output::summary::{Ending, Summary};
use crate::stand_in::{Quiet, Role};
use crate::stop::{self, Reason};

/// What the call has fixed.
pub(super) struct Setting {
    pub(super) role: Role,
    pub(super) inputs: Vec<String>,
    pub(super) is_terse: bool,
    /// The calls that get a summary of their own.
    pub(super) calls: Quiet,
    pub(super) threads: usize,
    consequences: Option<Consequences>,
    enumerates_costs: bool,
}

impl Setting {
    pub(super) fn new(arguments: &Arguments, inputs: Vec<String>) -> Self {
        Self {
            role: arguments.role,
            inputs,
            is_terse: arguments.extras.is_terse,
            calls: arguments.levels().calls,
            threads: arguments.threads,
            consequences: arguments.reasoning().consequences,
            enumerates_costs: arguments.extras.enumerates_costs,
        }
    }

    pub(super) fn sums_up_call(&self, is_last: bool) -> bool {
        self.calls == Quiet::All || self.calls == Quiet::Last && is_last
    }

    /// Whether anything follows the result.
    pub(super) fn has_figures(&self, summary: &Summary<'_>) -> bool {
        !self.is_terse || !summary.statistics.is_empty()
    }

    /// What the last answer is claimed to be, and whether that is proven.
    pub(super) fn claims(
        &self,
        summary: &Summary<'_>,
    ) -> impl Iterator<Item = (&'static str, &'static str)> {
        let proven = |is_proven| if is_proven { "yes" } else { "unknown" };
        let consequences = self.consequences.filter(|_| summary.call.found > 0).map(|kind| {
            let label = if kind == Consequences::Brave { "Brave" } else { "Cautious" };
            (label, proven(summary.is_exhausted()))
        });
        let has_costs = !self.best_costs(summary).is_empty();
        consequences
            .into_iter()
            .chain(has_costs.then(|| ("Optimum", proven(summary.has_optimum()))))
    }

    /// Under `--opt-mode=enum` the last answer is no better than any other.
    pub(super) fn best_costs<'a>(&self, summary: &Summary<'a>) -> &'a [i64] {
        if self.enumerates_costs { &[] } else { &summary.last.costs }
    }
}

pub(in crate::output) fn exit_status(summary: &Summary<'_>) -> i32 {
    10 * i32::from(summary.call.found > 0) + 20 * i32::from(summary.is_exhausted())
}

pub(super) fn stop_label(summary: &Summary<'_>) -> Option<&'static str> {
    let label =
        if stop::reason() == Some(Reason::TimeLimit) { "TIME LIMIT" } else { "INTERRUPTED" };
    (summary.call.ending == Ending::Stopped).then_some(label)
}

/// Once the search is exhausted, what is still open is decided: cautious consequences hold, and
/// brave ones do not. Either way the last answer lists just those that hold.
pub(super) fn final_consequences(summary: &Summary<'_>) -> Option<(usize, usize)> {
    let (certain, open) = summary.last.consequences?;
    Some(if summary.is_exhausted() { (summary.last.size, 0) } else { (certain, open) })
}

/// In seconds: in all, solving, to the first answer, after the last, and on the processor.
pub(super) fn seconds(summary: &Summary<'_>) -> [f64; 5] {
    let (times, totals) = (summary.call.times, summary.totals);
    let first = times.first_answer.unwrap_or(times.grounded) - times.grounded;
    let last = times.end - times.last_answer.unwrap_or(times.grounded);
    let last = if summary.is_exhausted() { last } else { Duration::ZERO };
    let processor = processor_time().unwrap_or(times.end);
    [totals.time, totals.solving, first, last, processor].map(|time| time.as_secs_f64())
}

#[cfg(unix)]
fn processor_time() -> Option<Duration> {
    rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime).try_into().ok()
}

#[cfg(not(unix))]
fn processor_time() -> Option<Duration> {
    None
}
