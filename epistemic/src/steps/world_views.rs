//! The search for the world views of one step after another.
//!
//! Each step hands its whole ground program, with the externals fixed, to a search. From one step
//! to the next, atoms keep their numbers and the lasting rules only grow, until the driver is
//! replaced because the steps start again.

use std::sync::Arc;

use crate::answer::{Listing, WorldViews};
use crate::limits::Meter;
use crate::options::Options;
use crate::search::{Search, Statistics};

#[derive(Default)]
pub(super) struct Driver {
    stream: Option<WorldViews>,
    /// Those of the last stream that has ended.
    statistics: Statistics,
    is_staged: bool,
}

impl Driver {
    /// Ends the stream, which lets go of the program, so that the next step need not copy it.
    pub(super) fn rest(&mut self) {
        self.statistics = self.statistics();
        self.stream = None;
    }

    /// Starts a stream of the world views of a step.
    pub(super) fn start(
        &mut self,
        listing: Arc<Listing>,
        options: &Options,
        meter: Meter,
    ) -> &mut WorldViews {
        let mut options = options.clone();
        // Once a step has needed the search by stages, the longer ones will too.
        self.is_staged |= self.statistics.stages > 0;
        if self.is_staged {
            options.schedule.long_plan = 0;
        }
        // And if it has refuted the last step, it is the best bet for this one.
        if self.statistics.exhausted > 0 {
            options.schedule.stages_lead *= 16;
        }
        let search = Search::new(Arc::clone(&listing.ground), &options, meter.clone());
        self.stream.insert(WorldViews::new(search, listing, meter))
    }

    pub(super) fn stream(&mut self) -> Option<&mut WorldViews> {
        self.stream.as_mut()
    }

    pub(super) fn statistics(&self) -> Statistics {
        self.stream.as_ref().map_or_else(|| self.statistics.clone(), WorldViews::statistics)
    }
}
