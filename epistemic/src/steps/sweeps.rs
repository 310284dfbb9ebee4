//! Which step of a growing horizon comes next, and how much work it is allowed.
//!
//! By default that is each step in turn, with no allowance. But refuting a horizon that is a little
//! too short can be far harder than finding a plan for a long one. So on request the steps are
//! tried in *sweeps*. A step that uses up its allowance stays open, and the sweep leaps ahead. If it
//! gets far beyond its first open step without an answer, the next sweep goes back there, with
//! larger allowances and shorter leaps. Each step is thus tried in the end, with as much work as it
//! needs, so an answer is found if any step has one.

use std::collections::BTreeSet;

use elpis_grounder::{Incmode, StopAt};

/// The allowance in the first sweep: some for any step, and more for each of its rules.
const WORK_FOR_A_STEP: u64 = 3_000_000;
const WORK_FOR_A_RULE: u64 = 160;

/// How much larger the allowances of each sweep are than those before.
const GROWTH: u64 = 4;

/// In the first sweep, a leap adds one step and this part of the horizon.
const LEAP: usize = 2;

/// The first sweep goes at least this many times as far as its first open step.
const REACH: usize = 16;

/// What the search has found out about a step.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Verdict {
    /// It has an answer.
    Satisfiable,
    /// It has none.
    Unsatisfiable,
    /// The search gave it up as too hard, for now.
    Open,
}

#[derive(Debug)]
pub(super) struct Sweeps {
    pub(super) incmode: Incmode,
    pub(super) moves_on: bool,
    /// `None` once the run is over.
    pub(super) next: Option<usize>,
    refuted: BTreeSet<usize>,
    /// All steps below this are refuted.
    lower_bound: usize,
    sweep: u32,
    first_open: Option<usize>,
}

impl Sweeps {
    pub(super) fn new(incmode: Incmode) -> Self {
        let (next, refuted) = ((incmode.max != Some(0)).then_some(0), BTreeSet::new());
        Self { incmode, moves_on: false, next, refuted, lower_bound: 0, sweep: 0, first_open: None }
    }

    /// The next step. The run is over unless its verdict is [recorded](Self::record).
    pub(super) fn take(&mut self) -> Option<usize> {
        self.next.take()
    }

    /// The work that a step with this many rules may take, if it may be left open.
    pub(super) fn allowance(&self, step: usize, rules: usize) -> Option<u64> {
        let work = WORK_FOR_A_STEP + WORK_FOR_A_RULE * rules as u64;
        self.may_leave(step).then(|| work.saturating_mul(GROWTH.saturating_pow(self.sweep)))
    }

    /// Only a run that ends at its first answer can do without the steps before that.
    fn may_leave(&self, step: usize) -> bool {
        self.moves_on && self.incmode.stop == StopAt::Satisfiable && step + 1 >= self.incmode.min
    }

    pub(super) fn record(&mut self, step: usize, verdict: Verdict) {
        if verdict == Verdict::Unsatisfiable {
            self.refuted.insert(step);
            self.lower_bound = self.unrefuted_from(self.lower_bound);
        }
        let is_sought = matches!(
            (self.incmode.stop, verdict),
            (StopAt::Satisfiable, Verdict::Satisfiable)
                | (StopAt::Unsatisfiable, Verdict::Unsatisfiable)
        );
        if !is_sought || step + 1 < self.incmode.min {
            self.next = self.after(step, verdict);
        }
    }

    /// Ends a run that waits for an answer, given that no step will have one. A bound on the steps
    /// ends it anyway, and the caller may count on seeing each.
    pub(super) fn stop_waiting(&mut self) {
        let Incmode { min, max, stop, .. } = self.incmode;
        self.next.take_if(|next| max.is_none() && stop == StopAt::Satisfiable && *next >= min);
    }

    fn after(&mut self, step: usize, verdict: Verdict) -> Option<usize> {
        let (end, finer) = (self.incmode.max.unwrap_or(usize::MAX), 1 << self.sweep.min(16));
        let mut next = step + 1;
        if verdict == Verdict::Open && self.may_leave(step) {
            self.first_open.get_or_insert(step);
            next = (next + step / (LEAP * finer)).min(end - 1).max(next);
        }
        next = self.unrefuted_from(next);
        let reach = |open: usize| (open + 2).saturating_mul(REACH * (1 + self.sweep as usize));
        if let Some(open) = self.first_open.take_if(|open| next >= end || step >= reach(*open)) {
            self.sweep += 1;
            return Some(open);
        }
        (next < end).then_some(next)
    }

    fn unrefuted_from(&self, first: usize) -> usize {
        (first..).find(|step| !self.refuted.contains(step)).unwrap_or(first)
    }

    pub(super) fn last_refuted(&self) -> Option<usize> {
        self.refuted.last().copied()
    }

    /// Whether all steps before this one are refuted.
    pub(super) fn is_shortest(&self, step: usize) -> bool {
        self.lower_bound >= step
    }
}

#[test]
fn a_sweep_tries_a_step_at_its_reach_before_it_goes_back() {
    let mut grounder = elpis_grounder::Grounder::new();
    grounder.add_source("main", "#include <incmode>.", elpis_grounder::Dialect::Clingo);
    let session = grounder.session(elpis_grounder::Host::new()).result.unwrap();
    let mut sweeps = Sweeps { moves_on: true, ..Sweeps::new(session.incmode().unwrap()) };
    let mut steps = Vec::new();
    while let Some(step) = sweeps.take().filter(|_| steps.len() < 15) {
        sweeps.record(step, if step < 6 { Verdict::Unsatisfiable } else { Verdict::Open });
        steps.push(step);
    }
    assert_eq!(steps[6..], [6, 10, 16, 25, 38, 58, 88, 133, 6]);
}
