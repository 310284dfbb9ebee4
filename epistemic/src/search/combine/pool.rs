//! The solvers of the parts, one for each shape, built when first needed.
//!
//! The solver of a small part takes many times the memory of the part. Only the latest of those are
//! kept, which loses nothing but what they had learnt.

use std::sync::Arc;

use elpis_grounder::ground::Lit;
use index_vec::IndexVec;

use crate::options::Schedule;
use crate::search::run::{Context, Statistics, Step};
use crate::search::solve::{Searcher, Trace};
use crate::search::split::{Evaluator, Part, SMALL, Shape, ShapeId};
use crate::search::theory::Values;

pub(crate) struct Pool {
    shapes: IndexVec<ShapeId, Arc<Shape>>,
    methods: IndexVec<ShapeId, Option<Method>>,
    /// The small shapes that have a method now.
    small: Vec<ShapeId>,
    /// Its counters include those of the methods that were dropped.
    context: Context,
    trace: Option<Trace>,
}

pub(super) enum Method {
    Evaluate(Box<Evaluator>),
    Guess(Box<Searcher>),
}

impl Pool {
    pub(crate) fn new(
        shapes: IndexVec<ShapeId, Arc<Shape>>,
        context: Context,
        trace: Option<Trace>,
    ) -> Self {
        let methods = shapes.iter().map(|_| None).collect();
        Self { shapes, methods, small: Vec::new(), context, trace }
    }

    /// The inputs of a part, as they stand in `values`.
    pub(super) fn inputs(&self, part: &Part, values: &Values) -> Vec<Lit> {
        part.names.read(&self.shapes[part.shape].theory, values)
    }

    pub(super) fn method(&mut self, part: &Part) -> Step<&mut Method> {
        let mut method = match self.methods[part.shape].take() {
            Some(method) => method,
            None => self.build(part.shape)?,
        };
        if let Method::Guess(searcher) = &mut method {
            searcher.trace = self.trace.as_ref().map(|trace| trace.of_part(&part.names));
        }
        Ok(self.methods[part.shape].insert(method))
    }

    fn build(&mut self, id: ShapeId) -> Step<Method> {
        let shape = &self.shapes[id];
        if shape.theory.rules.len() <= SMALL {
            if self.small.len() >= self.context.schedule.small_solvers {
                let dropped = self.small.drain(..).filter_map(|id| self.methods[id].take());
                dropped.for_each(|method| method.count(&mut self.context.statistics));
            }
            self.small.push(id);
        }
        if shape.guesses {
            return Ok(Method::Guess(Box::new(Searcher::new(shape, self.context.fork())?)));
        }
        self.context.statistics.computed += shape.theory.subjective.len() as u64;
        Ok(Method::Evaluate(Box::new(Evaluator::new(&shape.theory, &self.context))))
    }

    pub(super) fn schedule(&self) -> &Schedule {
        &self.context.schedule
    }

    pub(super) fn spend(&self, work: usize) -> Step<()> {
        self.context.spend(work)
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let mut statistics = self.context.statistics.clone();
        self.methods.iter().flatten().for_each(|method| method.count(&mut statistics));
        statistics
    }
}

impl Method {
    /// Adds what it has done to `statistics`.
    fn count(&self, statistics: &mut Statistics) {
        match self {
            Self::Evaluate(evaluator) => statistics.solver += evaluator.engine.statistics(),
            Self::Guess(searcher) => statistics.absorb(&searcher.statistics()),
        }
    }
}
