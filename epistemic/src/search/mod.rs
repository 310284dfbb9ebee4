//! The search for world views.
//!
//! A world view is determined by the values of the subjective atoms, so those are all that the
//! search looks for. It works in this order:
//!
//! 1. [`theory`] takes the ground program, and [`semantics`] rewrites it where that is needed.
//! 2. [`split`] decides what needs no guess and cuts the rest into parts.
//! 3. [`guess`] finds the world views of one part, and [`learn`] turns each failure into
//!    constraints on the guesses to come.
//! 4. [`combine`] puts the parts' world views together; [`view`] answers questions about one.
//!
//! [`structure`] holds the graph analyses that these share, and [`engine`] their way to the solver.

mod combine;
mod context;
mod engine;
mod guess;
mod learn;
mod semantics;
mod split;
mod statistics;
mod structure;
mod theory;
mod view;

use std::sync::Arc;

use elpis_grounder::ground::Program;
use elpis_solver::Interrupted;
use num_bigint::BigUint;

use crate::limits::Meter;
use crate::options::Options;
use combine::Forest;
use context::Context;
use split::Purpose;
pub use statistics::Statistics;
use view::Base;
pub(crate) use view::View;

/// The result of any step that a limit can stop.
type Step<T> = Result<T, Interrupted>;

/// A lazy stream of the world views of one program.
pub(crate) struct Search {
    context: Context,
    state: State,
}

enum State {
    Unstarted,
    Running { base: Arc<Base>, forest: Box<Forest> },
    Finished,
}

impl Search {
    pub(crate) fn new(program: Arc<Program>, options: &Options, meter: Meter) -> Self {
        Self { context: Context::new(program, options, meter), state: State::Unstarted }
    }

    /// The next world view. With an objective, each is better than the one before, and `None`
    /// proves the last one optimal.
    pub(crate) fn next(&mut self) -> Step<Option<View>> {
        let optimizing = !self.context.program.objective().is_empty();
        if let State::Unstarted = self.state {
            self.start(if optimizing { Purpose::Optimize } else { Purpose::Enumerate })?;
        }
        let State::Running { base, forest } = &mut self.state else { return Ok(None) };
        let context = &mut self.context;
        if if optimizing { forest.improve(context)? } else { forest.advance(context)? } {
            return Ok(Some(View::new(base, forest.values())));
        }
        self.finish();
        Ok(None)
    }

    /// Whether it is known, without further search, that there is no next world view.
    pub(crate) fn is_exhausted(&self) -> bool {
        match &self.state {
            State::Unstarted => false,
            State::Running { forest, .. } => forest.is_exhausted(),
            State::Finished => true,
        }
    }

    /// The number of all world views, whatever they cost. This ends the stream.
    pub(crate) fn count(&mut self) -> Step<BigUint> {
        self.finish();
        self.start(Purpose::Count)?;
        let State::Running { forest, .. } = &mut self.state else { return Ok(BigUint::ZERO) };
        let count = forest.count(&mut self.context)?;
        self.finish();
        Ok(count)
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let mut statistics = self.context.statistics.clone();
        if let State::Running { forest, .. } = &self.state {
            forest.engines().for_each(|engine| statistics.solver += engine.statistics());
        }
        statistics
    }

    fn start(&mut self, purpose: Purpose) -> Step<()> {
        self.state = match split::plan(purpose, &mut self.context)? {
            None => State::Finished,
            Some(plan) => State::Running {
                base: Arc::new(plan.base),
                forest: Box::new(Forest::new(plan.parts, plan.values)),
            },
        };
        Ok(())
    }

    fn finish(&mut self) {
        self.context.statistics = self.statistics();
        self.state = State::Finished;
    }
}
