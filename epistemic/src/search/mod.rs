//! The search for world views.
//!
//! A world view is determined by the values of the subjective atoms, so those are all that the
//! search looks for. Data passes through the folders in this order, and each uses only those above:
//!
//! | Folder | Takes | Gives |
//! |---|---|---|
//! | [`runtime`] | options | settings, counters, and answer set solvers |
//! | [`theory`] | a ground program | rules with their subjective atoms, and facts about their structure |
//! | [`translate`] | a theory | a simpler one, or one for G91 |
//! | [`circuit`] | rules | copies of them as gates, and justifications |
//! | [`split`] | a theory | parts, and the roles of their atoms |
//! | [`check`] | a candidate | a judgement |
//! | [`planning`] | a problem, or the steps of a growing horizon | a task for the planner, and its plans |
//! | [`guess`] | failures | candidates |
//! | [`cegar`] | a part | its world views |
//! | [`combine`] | parts | all world views, their number, or an optimum |
//!
//! [`quantified`] solves ASP(Q) with the same solvers, circuits and scenarios.

mod analysis;
mod cegar;
mod check;
mod circuit;
mod combine;
mod guess;
mod planning;
mod quantified;
mod runtime;
mod split;
mod theory;
mod translate;

use std::sync::Arc;

use elpis_grounder::ground::{Program, Weight};
use elpis_solver::{AtLeast, Interrupted};
use index_vec::IndexVec;
use num_bigint::BigUint;

use crate::limits::{CostBounds, Meter};
use crate::options::{Optimization, Options, Reasoning, Semantics};
pub(crate) use analysis::{as_g91, rejecting_loops};
use cegar::Trace;
pub(crate) use combine::View;
use combine::{Aim, Base, Forest, Pool, Rounds};
pub(crate) use planning::{Finding, GrowingHorizon, Plan, Refuter, Snapshot, steps_of};
pub(crate) use quantified::{Move, Tournament};
pub use runtime::Statistics;
use runtime::{Context, Fallible};
pub(crate) use runtime::{LitSet, PlannerUse, Precedent};
use split::{Part, PartId, Purpose, Split};
use theory::Values;

/// A lazy stream of the world views of one program.
pub(crate) struct Search {
    program: Arc<Program>,
    context: Context,
    /// The most that a world view may cost.
    bound: Vec<Weight>,
    state: State,
}

enum State {
    Unstarted,
    Improving(Arc<Base>, Box<Rounds>),
    Listing(Arc<Base>, Box<Forest>),
    /// Each world view changes the consequences.
    Covering(Arc<Base>, Box<Rounds>),
    Finished,
}

impl Search {
    pub(crate) fn new(program: Arc<Program>, options: &Options, meter: Meter) -> Self {
        let (context, bound) = (Context::new(options, meter), options.cost_bound.clone());
        Self { program, context, bound, state: State::Unstarted }
    }

    /// The next world view that the question asks for. While costs fall, `None` proves the last one
    /// optimal.
    pub(crate) fn next(&mut self) -> Fallible<Option<View>> {
        let reasoning = self.context.reasoning;
        if let State::Unstarted = self.state {
            self.start(false)?;
        }
        // Those on the way to the optimum have no place among answers that sum up the optimal ones.
        while let Some(view) = self.improve()? {
            if !reasoning.sums_up() {
                return Ok(Some(view));
            }
        }
        let (base, values) = match &mut self.state {
            State::Listing(base, all) => (base, all.advance()?.then_some(&all.values)),
            State::Covering(base, some) => (base, some.advance()?.then_some(&some.values)),
            _ => return Ok(None),
        };
        let mut view = values.map(|values| View::new(base, values)).transpose()?;
        match &mut view {
            Some(view) => view.is_optimal = self.context.bounds().is_some(),
            None => self.finish(),
        }
        Ok(view)
    }

    /// A cheaper world view that keeps to the bound. If there is none, the search goes on to the
    /// optimal ones, or ends.
    fn improve(&mut self) -> Fallible<Option<View>> {
        let State::Improving(base, rounds) = &mut self.state else { return Ok(None) };
        let is_within = |costs: &[Weight]| costs.iter().take(self.bound.len()).le(&self.bound);
        while self.context.bounds().is_none_or(|it| is_within(&it.lower)) && rounds.advance()? {
            let view = View::new(base, &rounds.values)?;
            self.context.move_bounds(|bounds| {
                let lower =
                    bounds.take().map_or_else(|| rounds.fixed_costs(view.costs()), |it| it.lower);
                *bounds = Some(CostBounds { lower, best: view.costs().to_vec() });
            });
            if is_within(view.costs()) {
                return Ok(Some(view));
            }
        }
        let has_optimum = self.context.bounds().is_some_and(|bounds| is_within(&bounds.best));
        if !has_optimum || !self.context.reasoning.wants_all_optimal() {
            self.finish();
        } else if let State::Improving(base, rounds) =
            std::mem::replace(&mut self.state, State::Finished)
        {
            let (parts, values, pool) = rounds.into_optima();
            self.list(base, parts, values, pool);
        }
        Ok(None)
    }

    /// Whether it is known, without further search, that there is no next world view.
    pub(crate) fn is_exhausted(&self) -> bool {
        match &self.state {
            State::Unstarted => false,
            State::Improving(_, rounds) => {
                rounds.is_exhausted() && !self.context.reasoning.wants_all_optimal()
            }
            State::Listing(_, forest) => forest.is_exhausted(),
            State::Covering(_, rounds) => rounds.is_exhausted(),
            State::Finished => true,
        }
    }

    /// The number of the world views that the question is about. This ends the stream.
    pub(crate) fn count(&mut self) -> Result<BigUint, AtLeast> {
        let stopped = |Interrupted| AtLeast(BigUint::ZERO);
        self.finish();
        self.context.reasoning.consequences = None;
        self.start(true).map_err(stopped)?;
        while self.improve().map_err(stopped)?.is_some() {}
        let State::Listing(_, forest) = &mut self.state else { return Ok(BigUint::ZERO) };
        let count = forest.count()?;
        self.finish();
        Ok(count)
    }

    /// Tells what the planner does for it.
    pub(crate) fn precedent(&self) -> Precedent {
        self.context.planning.clone()
    }

    pub(crate) fn semantics(&self) -> Semantics {
        self.context.semantics
    }

    pub(crate) fn reasoning(&self) -> Reasoning {
        self.context.reasoning
    }

    /// Costs that no world view is below, once the first has been found on the way to an optimum.
    pub(crate) fn lower_bound(&self) -> Option<Vec<Weight>> {
        self.context.bounds().map(|bounds| bounds.lower)
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let mut statistics = self.context.statistics.clone();
        match &self.state {
            State::Listing(_, forest) => statistics.absorb(&forest.pool.statistics()),
            State::Improving(_, rounds) | State::Covering(_, rounds) => {
                statistics.absorb(&rounds.pool.statistics());
            }
            State::Unstarted | State::Finished => {}
        }
        statistics
    }

    fn start(&mut self, counts: bool) -> Fallible<()> {
        let Self { program, context, bound, .. } = self;
        context.move_bounds(|bounds| *bounds = None);
        let improves = context.reasoning.optimization == Optimization::Improving && !counts;
        let minimizes =
            !program.objective().is_empty() && (improves || context.reasoning.wants_all_optimal());
        let Some(split) = Split::new(program, Purpose { counts, minimizes, bound }, context)?
        else {
            self.state = State::Finished;
            return Ok(());
        };
        let _memory = context.meter().share(split.memory());
        let Split { whole, values, parts } = split;
        let base = Arc::new(Base { whole, solvers: context.solvers.clone(), _memory });
        let trace = context.meter().trace_sink().map(|_| Trace::new(program));
        let pool = Pool::new(parts.shapes, context.fork(), trace);
        if minimizes {
            let rounds = Rounds::new(Aim::Optimum, parts.parts, values, pool);
            self.state = State::Improving(base, Box::new(rounds));
        } else {
            self.list(base, parts.parts, values, pool);
        }
        Ok(())
    }

    fn list(&mut self, base: Arc<Base>, parts: IndexVec<PartId, Part>, values: Values, pool: Pool) {
        self.state = match self.context.reasoning.consequences.map(Aim::Consequences) {
            Some(aim) => State::Covering(base, Box::new(Rounds::new(aim, parts, values, pool))),
            None => State::Listing(base, Box::new(Forest::new(parts, values, pool))),
        };
    }

    fn finish(&mut self) {
        self.context.statistics = self.statistics();
        self.state = State::Finished;
        self.context.meter().set_bounds(None);
    }
}
