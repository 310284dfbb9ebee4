//! The search for the world views of one step after another.
//!
//! Each step goes to the [`Refuter`] first, which carries its scenarios and lemmas along. A step that
//! the refuter does not refute hands its whole ground program, with the externals fixed, to a search.
//! The driver is replaced when the steps start again.

use std::sync::Arc;

use elpis_grounder::Session;
use elpis_solver::Interrupted;

use crate::answer::{Listing, WorldViews};
use crate::limits::Meter;
use crate::options::Options;
use crate::search::{PlannerUse, Precedent, Refuter, Search, Snapshot, Statistics};

/// About the work that a search spends on each rule, and on any program, before it gets anywhere.
const WORK_FOR_A_RULE: u64 = 200;
const WORK_FOR_A_SEARCH: u64 = 200_000;

/// The refuter may take this many times as long for a step as for all that it has refuted in a row.
const GROWTH: u64 = 2;

/// The refuter's allowance for a step that may be left open.
const WORK_IN_A_HURRY: u64 = 12_000_000;

#[derive(Default)]
pub(super) struct Driver {
    stream: Option<WorldViews>,
    /// Those of the last step, once its stream has ended or if it had none.
    statistics: Statistics,
    refuter: Option<Box<Refuter>>,
    /// Whether the refuter has been given up: a step has changed the meaning of an earlier one, or has
    /// been left open.
    is_past_refuting: bool,
    /// What the refuter was charged for the steps since the last search.
    charged: u64,
    /// The work of the last search, and that of all searches before it.
    last_work: u64,
    earlier_work: u64,
    has_needed_stages: bool,
    /// What the planner has done for the last search.
    precedent: Precedent,
}

impl Driver {
    /// Ends the stream, which lets go of the program, so that the next step need not copy it.
    pub(super) fn rest(&mut self) {
        self.statistics = self.statistics();
        self.stream = None;
    }

    /// Whether the refuter refutes the step.
    pub(super) fn refute(
        &mut self,
        session: &Session,
        listing: &Listing,
        options: &Options,
        may_leave: bool,
        meter: &Meter,
    ) -> Result<bool, Interrupted> {
        if !options.techniques.carry_over || self.is_past_refuting {
            return Ok(false);
        }
        let lasting = session.lasting_rules();
        let allowance = if may_leave { WORK_IN_A_HURRY } else { self.allowance(lasting) };
        let refuter =
            self.refuter.get_or_insert_with(|| Box::new(Refuter::new(options, meter.clone())));
        let externals: Vec<_> = session.externals().collect();
        let step = Snapshot { program: &listing.ground, lasting, externals: &externals };
        if !refuter.extend(step, options.semantics)? {
            self.stop_refuting();
            return Ok(false);
        }
        let charge = refuter.refute(allowance)?;
        if charge.is_some() {
            self.statistics = refuter.statistics();
        }
        self.charged = charge.map_or(0, |charge| self.charged + charge);
        Ok(charge.is_some())
    }

    /// The work that is worth putting into the refuter. While each search takes twice as long as the
    /// one before, they add up to little more than the last, and there is not much to save.
    fn allowance(&self, rules: usize) -> u64 {
        let Self { last_work, earlier_work, charged, .. } = *self;
        let stake = earlier_work.saturating_sub(last_work).min(4 * last_work);
        WORK_FOR_A_SEARCH + WORK_FOR_A_RULE * rules as u64 + stake.max(GROWTH * charged)
    }

    fn stop_refuting(&mut self) {
        (self.refuter, self.is_past_refuting) = (None, true);
    }

    /// Starts a stream of the world views of a step, and says whether there is one.
    pub(super) fn search(
        &mut self,
        listing: Arc<Listing>,
        options: &Options,
        meter: Meter,
    ) -> Result<bool, Interrupted> {
        let mut options = options.clone();
        // Once a step has needed the search by stages, the longer ones will too.
        self.has_needed_stages |= self.precedent.has(PlannerUse::Needed);
        options.thresholds.stages_first |= self.has_needed_stages;
        // And if it has refuted the last step, it is the best bet for this one.
        if self.precedent.has(PlannerUse::Refuted) {
            options.thresholds.stages_lead *= 16;
        }
        let search = Search::new(Arc::clone(&listing.ground), &options, meter.clone());
        self.precedent = search.precedent();
        let start = meter.work();
        let found = self.stream.insert(WorldViews::new(search, listing, meter.clone())).peek();
        self.earlier_work += std::mem::replace(&mut self.last_work, meter.work() - start);
        found.inspect_err(|Interrupted| self.stop_refuting())
    }

    pub(super) fn stream(&mut self) -> Option<&mut WorldViews> {
        self.stream.as_mut()
    }

    pub(super) fn statistics(&self) -> Statistics {
        self.stream.as_ref().map_or_else(|| self.statistics.clone(), WorldViews::statistics)
    }
}
