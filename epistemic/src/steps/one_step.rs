//! The search with one step, grounded once, and how it shares the work with the unrolled route.
//!
//! The planner answers for a step without grounding it. Where it is the wrong tool, as for a
//! combinatorial puzzle, the steps still get their own searches. So the two take turns by work.

use std::sync::Arc;

use elpis_grounder::ground::Lit;
use elpis_grounder::{AnyStep, Incmode, StopAt};
use elpis_planner::{Length, Scheduler};
use elpis_solver::Interrupted;
use rustc_hash::FxHashMap;

use super::session::Session;
use crate::answer::{Deferred, Listing, Unrolled, WorldViews};
use crate::error::Error;
use crate::input::{Callbacks, Grounded};
use crate::limits::Meter;
use crate::options::{Options, Semantics};
use crate::search::{Finding, GrowingHorizon, Plan, Search, Statistics};

/// Grounding the one step has no end where the steps reach ever new atoms. It may take this much
/// work, and so many times as much as all before it, up to a few seconds.
const WORK_FOR_THE_STEP: u64 = 4_000_000;
const WORK_AGAINST_THE_START: u64 = 64;
const MAX_WORK_FOR_THE_STEP: u64 = 400_000_000;

/// The entries of the portfolio.
const PLANNER: usize = 0;
const UNROLLED: usize = 1;

/// The planner's share if any plan will do, which is what it is best at. Otherwise they are even.
const SHARE_FOR_ANY_PLAN: u64 = 32;

pub(super) struct OneStep {
    step: Arc<AnyStep>,
    planner: GrowingHorizon,
    scheduler: Scheduler,
    /// The work that it may still put into a shortest plan, though any will do.
    ambition: u64,
    /// Whether it has found a plan with more steps than `imax` allows.
    has_overshot: bool,
    /// Whether no step from here on has a world view.
    pub(super) is_refuted: bool,
}

impl OneStep {
    /// Whether a plan's being a world view can be told from the one step.
    pub(super) fn suits(options: &Options) -> bool {
        let Options { semantics, techniques, .. } = options;
        matches!(semantics, Semantics::G91 | Semantics::Faeel)
            && techniques.stages
            && techniques.carry_over
    }

    /// Grounds the one step of a stationary session, which then starts again.
    pub(super) fn new(session: &mut Session) -> Result<Option<Self>, Interrupted> {
        let Grounded { options, meter, .. } = session.context.clone();
        let allowed = meter.branch();
        let work = WORK_FOR_THE_STEP + WORK_AGAINST_THE_START * meter.work();
        allowed.allow(Some(work.min(MAX_WORK_FOR_THE_STEP)));
        let Some(step) = session.ground_any_step(&allowed) else {
            return meter.stopped().map_or(Ok(None), |_| Err(Interrupted));
        };
        let planner = GrowingHorizon::new(&step, &options, meter)?;
        Ok(planner.map(|planner| Self {
            step: Arc::new(step),
            planner,
            scheduler: Scheduler::new(2 * options.thresholds.first_slice, [1, 1]),
            ambition: options.thresholds.first_slice / 4,
            has_overshot: false,
            is_refuted: false,
        }))
    }

    /// What the planner says of a step by the end of its time slice. `Paused` leaves the step to the
    /// unrolled route, which is then [charged](Self::charge_unrolled).
    pub(super) fn decide(
        &mut self,
        step: usize,
        incmode: Incmode,
        may_skip: bool,
        meter: &Meter,
    ) -> Result<Finding, Interrupted> {
        let ends_at_first = incmode.stop == StopAt::Satisfiable && incmode.min <= 2;
        loop {
            meter.spend(64)?;
            let length = match ends_at_first {
                _ if self.is_refuted => return Ok(Finding::Refuted),
                // Steps that are skipped come again, and the planner cannot go back.
                false if may_skip => return Ok(Finding::GaveUp),
                false => Length::Each,
                true if may_skip && self.ambition == 0 && !self.has_overshot => Length::Any,
                true => Length::Shortest,
            };
            let is_ambitious = may_skip && self.ambition > 0;
            self.scheduler
                .set_share(PLANNER, if length == Length::Any { SHARE_FOR_ANY_PLAN } else { 1 });
            let slice = self.scheduler.next_slice().filter(|slice| slice.0 == PLANNER);
            let work = if is_ambitious { self.ambition } else { slice.map_or(0, |slice| slice.1) };
            let start = meter.work();
            let finding = self.planner.decide(step, length, work)?;
            self.scheduler.charge(PLANNER, meter.work() - start);
            self.ambition = self.ambition.saturating_sub(meter.work() - start);
            match finding {
                Finding::Paused | Finding::GaveUp if is_ambitious => self.ambition = 0,
                Finding::Paused if slice.is_some() => self.scheduler.charge(PLANNER, 1),
                Finding::Plan(plan) if incmode.max.is_some_and(|max| plan.steps >= max) => {
                    self.has_overshot = true
                }
                Finding::NoPlan => self.is_refuted = true,
                finding => return Ok(finding),
            }
        }
    }

    pub(super) fn charge_unrolled(&mut self, work: u64) {
        self.scheduler.charge(UNROLLED, work);
    }

    pub(super) fn has_costs(&self) -> bool {
        self.step.has_costs
    }

    /// Whether any world view of a step can be its first. If some are better, or they are to be
    /// summed up, the plan only tells which step to search.
    pub(super) fn may_answer(&self, Options { reasoning, .. }: &Options) -> bool {
        !self.has_costs() && !reasoning.reads_lines()
    }

    /// The world views of the plan's step, of which the plan's is the first.
    pub(super) fn world_views(
        &self,
        mut plan: Plan,
        context: &Grounded<()>,
    ) -> Result<WorldViews, Interrupted> {
        let Grounded { options, meter, sources, .. } = context;
        let shown =
            plan.shown.take().filter(|_| self.step.program.has_show() && !self.step.shows_terms);
        let steps = shown.as_ref().map(|all| all.iter().map(|&(_, step)| step).collect());
        let is_unique = plan.is_unique;
        let stand_in = Arc::new(self.step.listing(shown.unwrap_or_default()));
        let (step, unrolling) = (Arc::clone(&self.step), context.clone());
        let unroll = move || unroll(&step, &plan, unrolling.clone());
        let deferred = Deferred::new(unroll, steps, is_unique, options.clone(), meter.clone());
        let search = Search::new(Arc::clone(&stand_in), options, meter.clone());
        let listing = Arc::new(Listing::new(stand_in, sources, meter));
        let mut views = WorldViews::new(search, listing, meter.clone()).standing_for(deferred);
        views.peek()?;
        Ok(views)
    }

    pub(super) fn statistics(&self) -> &Statistics {
        self.planner.statistics()
    }
}

/// Grounds the steps of a plan, and finds its guesses among their subjective atoms.
fn unroll(step: &AnyStep, plan: &Plan, context: Grounded<()>) -> Result<Unrolled, Error> {
    let mut session = Session::new(context.map(|()| step.session()), Callbacks::default());
    for number in 0..=plan.steps {
        session.run(|grounder, host| grounder.ground_step(number, host))?;
    }
    let symbols = session.grounder.symbols_mut();
    let idle = (1..=plan.steps)
        .flat_map(|number| (0..plan.guesses.len()).map(move |it| (number, it, false)));
    let mut values = FxHashMap::default();
    for (number, guess, is_taken) in
        idle.chain(plan.taken.iter().map(|&(number, it)| (number, it, true)))
    {
        let (place, holds_when_idle) = plan.guesses[guess];
        let atom = &step.program.subjective()[place];
        let symbol = step.at_step(atom.symbol, number, symbols);
        values.insert((atom.modality, atom.negations, symbol), holds_when_idle != is_taken);
    }
    let listing = session.program()?.listing;
    let pinned = listing.ground.subjective().iter().filter_map(|atom| -> Option<Lit> {
        let holds = *values.get(&(atom.modality, atom.negations, atom.symbol))?;
        Some(if holds { atom.holds } else { !atom.holds })
    });
    let pinned = pinned.collect();
    Ok((listing, pinned))
}
