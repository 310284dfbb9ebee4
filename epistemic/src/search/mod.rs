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
//! | [`split`] | a theory | parts, and the roles of their atoms |
//! | [`circuit`] | rules | copies of them as gates |
//! | [`check`] | a candidate | a judgement |
//! | [`guess`] | verdicts | candidates |
//! | [`cegar`] | a part | its world views |
//! | [`combine`] | parts | all world views, their number, or an optimum |
//!
//! Beside them, [`sieve`] refutes the steps of a growing horizon that need no search of their own.
//! [`quantified`] solves ASP(Q) with the same solvers, circuits and scenarios.

mod analysis;
mod cegar;
mod check;
mod circuit;
mod combine;
mod guess;
mod quantified;
mod runtime;
mod sieve;
mod split;
mod theory;
mod translate;

use std::sync::Arc;

use elpis_grounder::ground::Program;
use num_bigint::BigUint;

use crate::limits::Meter;
use crate::options::{Options, Semantics};
pub(crate) use analysis::{as_g91, rejecting_loops};
use cegar::Trace;
pub(crate) use combine::View;
use combine::{Base, Forest, Optimum, Pool};
pub(crate) use quantified::{Move, Tournament};
pub(crate) use runtime::LitSet;
pub use runtime::Statistics;
use runtime::{Context, Fallible};
pub(crate) use sieve::{Sieve, Snapshot};
use split::{Purpose, Split};

/// A lazy stream of the world views of one program.
pub(crate) struct Search {
    program: Arc<Program>,
    context: Context,
    state: State,
}

enum State {
    Unstarted,
    Listing(Arc<Base>, Box<Forest>),
    Improving(Arc<Base>, Box<Optimum>),
    Finished,
}

impl Search {
    pub(crate) fn new(program: Arc<Program>, options: &Options, meter: Meter) -> Self {
        Self { program, context: Context::new(options, meter), state: State::Unstarted }
    }

    /// The next world view. With an objective, each is better than the one before, and `None`
    /// proves the last one optimal.
    pub(crate) fn next(&mut self) -> Fallible<Option<View>> {
        if let State::Unstarted = self.state {
            let has_costs = !self.program.objective().is_empty();
            self.start(if has_costs { Purpose::Optimize } else { Purpose::Enumerate })?;
        }
        let view = match &mut self.state {
            State::Listing(base, all) => all.advance()?.then(|| View::new(base, &all.values)),
            State::Improving(base, best) => best.improve()?.then(|| View::new(base, &best.values)),
            State::Unstarted | State::Finished => None,
        };
        if view.is_none() {
            self.finish();
        }
        Ok(view)
    }

    /// Whether it is known, without further search, that there is no next world view.
    pub(crate) fn is_exhausted(&self) -> bool {
        match &self.state {
            State::Unstarted => false,
            State::Listing(_, forest) => forest.is_exhausted(),
            State::Improving(_, optimum) => optimum.is_exhausted(),
            State::Finished => true,
        }
    }

    /// The number of all world views, whatever they cost. This ends the stream.
    pub(crate) fn count(&mut self) -> Fallible<BigUint> {
        self.finish();
        self.start(Purpose::Count)?;
        let State::Listing(_, forest) = &mut self.state else { return Ok(BigUint::ZERO) };
        let count = forest.count()?;
        self.finish();
        Ok(count)
    }

    pub(crate) fn semantics(&self) -> Semantics {
        self.context.semantics
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let mut statistics = self.context.statistics.clone();
        match &self.state {
            State::Listing(_, forest) => statistics.absorb(&forest.pool.statistics()),
            State::Improving(_, optimum) => statistics.absorb(&optimum.pool.statistics()),
            State::Unstarted | State::Finished => {}
        }
        statistics
    }

    fn start(&mut self, purpose: Purpose) -> Fallible<()> {
        let Self { program, context, .. } = self;
        let Some(split) = Split::new(program, purpose, context)? else {
            self.state = State::Finished;
            return Ok(());
        };
        let _memory = context.meter().share(split.memory());
        let Split { whole, values, parts } = split;
        let base = Arc::new(Base { whole, solvers: context.solvers.clone(), _memory });
        let trace = context.meter().trace_sink().map(|_| Trace::new(program));
        let pool = Pool::new(parts.shapes, context.fork(), trace);
        self.state = match purpose {
            Purpose::Optimize => {
                State::Improving(base, Box::new(Optimum::new(parts.parts, values, pool)))
            }
            _ => State::Listing(base, Box::new(Forest::new(parts.parts, values, pool))),
        };
        Ok(())
    }

    fn finish(&mut self) {
        self.context.statistics = self.statistics();
        self.state = State::Finished;
    }
}
