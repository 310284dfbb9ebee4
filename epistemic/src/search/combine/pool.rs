//! The solvers of the parts, one for each shape, built when first needed.
//!
//! The solver of a small part takes many times the memory of the part. Only the latest of those are
//! kept, which loses nothing but what they had learnt.

use std::sync::Arc;

use elpis_grounder::ground::Lit;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::options::Thresholds;
use crate::search::cegar::{Cegar, Trace};
use crate::search::runtime::{Context, Fallible, Statistics};
use crate::search::split::{Evaluator, Part, Shape, ShapeId};
use crate::search::theory::Values;

pub(crate) struct Pool {
    shapes: IndexVec<ShapeId, Arc<Shape>>,
    methods: IndexVec<ShapeId, Option<Method>>,
    /// Further searchers, for the other threads of a listing.
    helpers: FxHashMap<ShapeId, Vec<Cegar>>,
    /// The small shapes that have a method now.
    small: Vec<ShapeId>,
    /// Its counters include those of the methods that were dropped.
    context: Context,
    trace: Option<Trace>,
}

pub(super) enum Method {
    /// With the number of subjective atoms that it computes.
    Evaluate(Box<Evaluator>, usize),
    Guess(Box<Cegar>),
}

impl Pool {
    pub(crate) fn new(
        shapes: IndexVec<ShapeId, Arc<Shape>>,
        context: Context,
        trace: Option<Trace>,
    ) -> Self {
        let methods = shapes.iter().map(|_| None).collect();
        Self { shapes, methods, helpers: FxHashMap::default(), small: Vec::new(), context, trace }
    }

    /// The inputs of a part, as they stand in `values`.
    pub(super) fn inputs(&self, part: &Part, values: &Values) -> Vec<Lit> {
        part.names.read(&self.shapes[part.shape].theory, values)
    }

    /// The priorities of the program on which a part has costs.
    pub(super) fn levels(&self, part: &Part) -> Vec<usize> {
        self.shapes[part.shape].levels()
    }

    pub(super) fn method(&mut self, part: &Part) -> Fallible<&mut Method> {
        let mut method = match self.methods[part.shape].take() {
            Some(method) => method,
            None => {
                self.make_room(part.shape);
                Method::new(&self.shapes[part.shape], self.context.fork())?
            }
        };
        method.set_trace(self.trace.as_ref(), part);
        Ok(self.methods[part.shape].insert(method))
    }

    fn is_small(&self, shape: ShapeId) -> bool {
        self.shapes[shape].theory.rules.len() <= self.context.thresholds.small_rules
    }

    fn make_room(&mut self, shape: ShapeId) {
        if self.is_small(shape) {
            if self.small.len() >= self.context.thresholds.small_solvers {
                let dropped = self.small.drain(..).filter_map(|id| self.methods[id].take());
                dropped.for_each(|method| method.count(&mut self.context.statistics));
            }
            self.small.push(shape);
        }
    }

    /// With several threads, does `work` on independent parts side by side, until it says to stop.
    /// It passes over small parts, and all but one of each shape.
    pub(super) fn ahead<J: Send>(
        &mut self,
        jobs: impl Iterator<Item = J>,
        part: impl Fn(&J) -> &Part + Sync,
        work: impl Fn(&mut J, &mut Method) -> Fallible<bool> + Sync,
    ) -> Fallible<()> {
        if self.context.threads() == 1 {
            return Ok(());
        }
        let mut shapes = FxHashSet::default();
        let jobs =
            jobs.filter(|job| !self.is_small(part(job).shape) && shapes.insert(part(job).shape));
        let jobs: Vec<_> = jobs.collect();
        let mut jobs: Vec<_> =
            jobs.into_iter().map(|job| (self.methods[part(&job).shape].take(), job)).collect();
        let count = jobs.len();
        let result = self.context.side_by_side(&mut jobs, |(method, job)| {
            let method = match method {
                Some(method) => method,
                None => method.insert(Method::new(
                    &self.shapes[part(job).shape],
                    self.context.fork_among(count),
                )?),
            };
            method.set_trace(self.trace.as_ref(), part(job));
            work(job, method)
        });
        jobs.into_iter().for_each(|(method, job)| self.methods[part(&job).shape] = method);
        result
    }

    /// Does `work` on each job with a refinement loop for the part that is its own, side by side.
    pub(super) fn with_helpers<J: Send>(
        &mut self,
        part: &Part,
        jobs: &mut [J],
        work: impl Fn(&mut J, &mut Cegar) -> Fallible<()> + Sync,
    ) -> Fallible<()> {
        let Self { shapes, helpers, context, trace, .. } = self;
        let helpers = helpers.entry(part.shape).or_default();
        while helpers.len() < jobs.len() {
            helpers.push(Cegar::new(&shapes[part.shape], context.fork_among(context.threads()))?);
        }
        let mut jobs: Vec<_> = jobs.iter_mut().zip(helpers).collect();
        context.side_by_side(&mut jobs, |(job, cegar)| {
            cegar.trace = trace.as_ref().map(|trace| trace.of_part(&part.names));
            work(job, cegar).map(|()| true)
        })
    }

    pub(super) fn threads(&self) -> usize {
        self.context.threads()
    }

    pub(super) fn thresholds(&self) -> &Thresholds {
        &self.context.thresholds
    }

    pub(super) fn spend(&self, work: usize) -> Fallible<()> {
        self.context.spend(work)
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let mut statistics = self.context.statistics.clone();
        self.methods.iter().flatten().for_each(|method| method.count(&mut statistics));
        self.helpers.values().flatten().for_each(|helper| statistics.absorb(&helper.statistics()));
        statistics
    }
}

impl Method {
    fn new(shape: &Shape, context: Context) -> Fallible<Self> {
        if shape.guesses {
            return Ok(Self::Guess(Box::new(Cegar::new(shape, context)?)));
        }
        Ok(Self::Evaluate(
            Box::new(Evaluator::new(&shape.theory, &context)),
            shape.theory.subjective.len(),
        ))
    }

    fn set_trace(&mut self, trace: Option<&Trace>, part: &Part) {
        if let Self::Guess(cegar) = self {
            cegar.trace = trace.map(|trace| trace.of_part(&part.names));
        }
    }

    /// Adds what it has done to `statistics`.
    fn count(&self, statistics: &mut Statistics) {
        match self {
            Self::Evaluate(evaluator, atoms) => {
                statistics.computed += *atoms as u64;
                statistics.solver += evaluator.engine.statistics();
            }
            Self::Guess(cegar) => statistics.absorb(&cegar.statistics()),
        }
    }
}
