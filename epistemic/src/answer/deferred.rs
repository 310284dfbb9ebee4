//! A world view that the planner has found without the ground program of its step.
//!
//! That program is the length of the plan times the size of a step, and most callers want only the
//! plan. So such a view starts as that of a stand-in: a program without rules that shows the plan.
//! The real program is grounded when someone asks for more.

use std::sync::{Arc, OnceLock};

use elpis_grounder::ground::Lit;

use super::{Listing, WorldView, WorldViews};
use crate::error::Error;
use crate::limits::Meter;
use crate::options::Options;
use crate::search::Search;

/// The program of the step, and the literals over its subjective atoms that tell this world view
/// from all others.
pub(crate) type Unrolled = (Arc<Listing>, Vec<Lit>);

type Unroll = dyn Fn() -> Result<Unrolled, Error> + Send + Sync;

pub(crate) struct Deferred {
    unroll: Box<Unroll>,
    options: Options,
    meter: Meter,
    /// The step of each symbol that the stand-in shows, if it shows what the world view does.
    pub(super) steps: Option<Vec<usize>>,
    /// Whether the step has no other world view.
    pub(super) is_unique: bool,
    unrolled: OnceLock<Result<Unrolled, Error>>,
    view: OnceLock<Result<WorldView, Error>>,
}

impl Deferred {
    pub(crate) fn new(
        unroll: impl Fn() -> Result<Unrolled, Error> + Send + Sync + 'static,
        steps: Option<Vec<usize>>,
        is_unique: bool,
        options: Options,
        meter: Meter,
    ) -> Self {
        let (unrolled, view) = Default::default();
        Self { unroll: Box::new(unroll), options, meter, steps, is_unique, unrolled, view }
    }

    fn unrolled(&self) -> Result<&Unrolled, Error> {
        self.unrolled.get_or_init(&self.unroll).as_ref().map_err(Error::clone)
    }

    /// The same world view, of the real program.
    pub(super) fn view(&self) -> Result<&WorldView, Error> {
        let view = self.view.get_or_init(|| {
            let (listing, plan) = self.unrolled()?;
            let program = Arc::new(listing.ground.requiring(plan));
            let search = Search::new(program, &self.options, self.meter.clone());
            let mut views = WorldViews::new(search, Arc::clone(listing), self.meter.clone());
            views.next().expect("a valid plan is a world view")
        });
        view.as_ref().map_err(Error::clone)
    }

    /// The stream of the step's other world views.
    pub(super) fn others(&self) -> Result<WorldViews, Error> {
        let (listing, plan) = self.unrolled()?;
        let search = Search::new(Arc::clone(&listing.ground), &self.options, self.meter.clone());
        Ok(WorldViews::new(search, Arc::clone(listing), self.meter.clone()).without(plan.clone()))
    }
}
