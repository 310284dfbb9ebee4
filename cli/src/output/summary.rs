//! What the report knows of a run, as the layouts read it.

use std::ops::Range;
use std::time::Duration;

/// One answer as the report takes it: its text, and what the summary needs of it.
#[derive(Default)]
pub(crate) struct Answer {
    pub(super) text: Vec<u8>,
    /// The part of the text that lists the atoms, which `--quiet` may cut out.
    pub(super) atoms: Range<usize>,
    /// The later part that gives the costs and the size of the consequences, likewise.
    pub(super) measures: Range<usize>,
    /// What ends the answer. More text may be added before it.
    pub(super) ending: &'static str,
    pub(super) costs: Vec<i64>,
    /// Whether it was known to be optimal when it was found.
    pub(super) is_optimal: bool,
    /// For consequences: how many are certain, and how many more there may be.
    pub(super) consequences: Option<(usize, usize)>,
    /// For consequences: how many the answer lists.
    pub(super) size: usize,
    /// Costs that no answer is below, as far as was known when the next had not yet come.
    pub(super) lower_bound: Vec<i64>,
}

impl Answer {
    /// Starts a new answer in the buffers of an old one.
    pub(super) fn reset(&mut self, costs: &[i64]) {
        self.text.clear();
        (self.atoms, self.measures) = (0..0, 0..0);
        costs.clone_into(&mut self.costs);
        self.consequences = None;
        self.lower_bound.clear();
    }

    /// Adds to the text, and returns where.
    pub(super) fn write(
        &mut self,
        write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>,
    ) -> Range<usize> {
        let start = self.text.len();
        write(&mut self.text).expect("a vector takes any write");
        start..self.text.len()
    }
}

/// How a search ended.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Ending {
    /// There is no further answer.
    Exhausted,
    /// It has done as much as was asked for.
    #[default]
    Enough,
    /// By a limit or a signal.
    Stopped,
    /// The input is wrong, so there was no search.
    Refused,
}

/// A heading and its counters, for `--stats`.
pub(crate) type Counters = (&'static str, Vec<(&'static str, u64)>);

/// A step of a growing horizon.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(super) number: usize,
    pub(super) has_answers: bool,
    /// Whether all steps before it have been refuted.
    pub(super) is_shortest: bool,
}

impl<Answers> From<&elpis::Step<'_, Answers>> for Step {
    fn from(step: &elpis::Step<'_, Answers>) -> Self {
        let elpis::Step { number, is_shortest, .. } = *step;
        Self { number, has_answers: step.answers.is_some(), is_shortest }
    }
}

/// One search. A run has one, or one for each step of a growing horizon.
#[derive(Clone, Copy, Default)]
pub(super) struct Call {
    /// From 1.
    pub(super) number: u64,
    pub(super) step: Option<Step>,
    /// Whether it got past grounding.
    pub(super) is_solved: bool,
    pub(super) ending: Ending,
    pub(super) found: u64,
    pub(super) printed: u64,
    /// How many answers were known to be optimal when they were found.
    pub(super) optimal: u64,
    pub(super) times: Times,
}

/// Moments of a call, from the start of the run.
#[derive(Clone, Copy, Default)]
pub(super) struct Times {
    pub(super) start: Duration,
    pub(super) grounded: Duration,
    pub(super) first_answer: Option<Duration>,
    pub(super) last_answer: Option<Duration>,
    pub(super) end: Duration,
}

/// The sums over some calls.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    pub(super) found: u64,
    pub(super) printed: u64,
    pub(super) time: Duration,
    /// The time after grounding.
    pub(super) solving: Duration,
    /// The greatest step that has no answer.
    pub(super) last_refuted: Option<usize>,
}

impl Totals {
    pub(super) fn with(self, call: &Call) -> Self {
        let refuted =
            call.step.filter(|step| !step.has_answers && call.ending == Ending::Exhausted);
        Self {
            last_refuted: self.last_refuted.max(refuted.map(|step| step.number)),
            found: self.found + call.found,
            printed: self.printed + call.printed,
            time: self.time + (call.times.end - call.times.start),
            solving: self.solving + (call.times.end - call.times.grounded),
        }
    }
}

/// All that is known at the end of a call, or of the run. As in clingo, the last call decides the
/// result of a run.
#[derive(Clone, Copy)]
pub(super) struct Summary<'a> {
    pub(super) call: &'a Call,
    /// The call's last answer, or an empty one.
    pub(super) last: &'a Answer,
    pub(super) totals: Totals,
    pub(super) statistics: &'a [Counters],
    /// Why there is no answer, as JSON, or nothing.
    pub(super) explanation: &'a [u8],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Unknown,
    Unsatisfiable,
    Satisfiable,
    Optimum,
}

impl Call {
    /// Whether it has shown that there is no answer.
    pub(super) fn is_refuted(&self) -> bool {
        self.found == 0 && self.ending == Ending::Exhausted
    }

    /// The step that its answers belong to.
    pub(super) fn answered_step(&self) -> Option<Step> {
        self.step.filter(|step| step.has_answers)
    }
}

impl Summary<'_> {
    pub(super) fn is_exhausted(&self) -> bool {
        self.call.ending == Ending::Exhausted
    }

    pub(super) fn has_optimum(&self) -> bool {
        !self.last.costs.is_empty() && (self.is_exhausted() || self.call.optimal > 0)
    }

    /// The lower bound, if the search for an optimum was cut short.
    pub(super) fn lower_bound(&self) -> &[i64] {
        if self.call.ending == Ending::Stopped && !self.has_optimum() {
            &self.last.lower_bound
        } else {
            &[]
        }
    }

    pub(super) fn verdict(&self) -> Verdict {
        match self.call.found {
            _ if self.call.is_refuted() => Verdict::Unsatisfiable,
            0 => Verdict::Unknown,
            _ if self.has_optimum() => Verdict::Optimum,
            _ => Verdict::Satisfiable,
        }
    }
}

impl Verdict {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Unknown => "UNKNOWN",
            Self::Unsatisfiable => "UNSATISFIABLE",
            Self::Satisfiable => "SATISFIABLE",
            Self::Optimum => "OPTIMUM FOUND",
        }
    }
}
