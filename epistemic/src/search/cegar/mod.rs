//! The world views of one part: guess, check and learn.
//!
//! [`Cegar::find_any`] is that loop. [`maximal`], [`optimize`] and [`cubes`] get all else from
//! it, by what they demand.

mod cubes;
mod maximal;
mod optimize;
mod trace;

use elpis_grounder::ground::Lit;

use super::check::{Candidate, Checker, Judgement};
use super::guess::Guesser;
use super::runtime::{Context, Fallible, Query, Statistics};
use super::split::{Problem, Shape};
use super::theory::Valuation;
use crate::limits::Share;
use crate::options::Semantics;
pub(super) use cubes::Enumerator;
pub(super) use trace::Trace;

/// Finds world views of one shape. It keeps what it learns, but nothing that a caller relies on,
/// so parts can share it, and a new one can take its place.
pub(super) struct Cegar {
    problem: Problem,
    guesser: Guesser,
    checker: Checker,
    bounds: optimize::Bounds,
    context: Context,
    pub(super) trace: Option<Trace>,
    /// The memory outside the solvers, which report their own.
    memory: Share,
    fixed_memory: usize,
}

/// A world view of a part.
#[derive(Clone)]
pub(super) struct Solution {
    pub(super) valuation: Valuation,
    candidate: Candidate,
}

impl Cegar {
    pub(super) fn new(shape: &Shape, mut context: Context) -> Fallible<Self> {
        let problem = Problem::new(shape, &mut context)?;
        // How the problem was written must not shift the turns.
        context.reset_clock();
        let guesser = Guesser::new(&problem, &mut context);
        let checker = Checker::new(&problem, &context);
        let fixed_memory = size_of::<Self>() + problem.memory() + checker.memory();
        let (memory, bounds) = (context.meter().share(fixed_memory), optimize::Bounds::default());
        Ok(Self { problem, guesser, checker, bounds, context, trace: None, memory, fixed_memory })
    }

    /// A world view that meets the query, maximal or not.
    fn find_any(&mut self, query: Query<'_>) -> Fallible<Option<Solution>> {
        let Self { problem, guesser, checker, context, .. } = self;
        while let Some((candidate, effort)) = guesser.guess(query, problem, context)? {
            let judgement = checker.check(&candidate, effort, problem, context)?;
            self.trace
                .iter()
                .for_each(|trace| trace.report(&candidate, &judgement, problem, context));
            match judgement {
                Judgement::Accepted(valuation) => {
                    return Ok(Some(Solution { valuation, candidate }));
                }
                Judgement::Rejected(failures) => guesser.learn(&failures, problem, context)?,
            }
            self.memory.resize(self.fixed_memory + guesser.memory());
        }
        Ok(None)
    }

    /// A world view that meets the query, under the chosen semantics. The demanded literals start
    /// with the problem's inputs.
    fn find(&mut self, query: Query<'_>) -> Fallible<Option<Solution>> {
        match self.context.semantics {
            Semantics::S16 => self.find_maximal(query),
            _ => self.find_any(query),
        }
    }

    /// Some world view under these values of the inputs.
    pub(super) fn first(&mut self, inputs: &[Lit]) -> Fallible<Option<Solution>> {
        self.find(Query::all(&self.own_inputs(inputs)))
    }

    /// The inputs of the shape over the atoms of the problem, which may be numbered otherwise.
    fn own_inputs(&self, inputs: &[Lit]) -> Vec<Lit> {
        let atoms = self.problem.theory.inputs.iter();
        atoms.zip(inputs).map(|(&atom, lit)| Lit::new(atom, lit.is_positive())).collect()
    }

    /// The work that it has done.
    pub(super) fn work(&self) -> u64 {
        self.context.now()
    }

    pub(super) fn statistics(&self) -> Statistics {
        let mut statistics = self.context.statistics.clone();
        let engines = self.checker.engines().chain([&self.guesser.generator.engine]);
        engines.for_each(|engine| statistics.solver += engine.statistics());
        statistics
    }
}
