//! One part as a stream of world views that can be started over, under new inputs or the same.

use elpis_grounder::ground::Lit;

use super::pool::{Method, Pool};
use crate::search::run::Step;
use crate::search::solve::Enumerator;
use crate::search::split::Part;
use crate::search::theory::{Valuation, Values};

pub(super) struct Stream {
    part: Part,
    inputs: Vec<Lit>,
    /// The search under these inputs, or `None` once it has produced all world views.
    enumerator: Option<Enumerator>,
    produced: usize,
    /// The first of those, for replay.
    seen: Vec<Valuation>,
    /// How many were handed out since the stream was opened.
    handed_out: usize,
}

impl Stream {
    pub(super) fn new(part: Part) -> Self {
        let (inputs, seen, enumerator) = (Vec::new(), Vec::new(), Some(Enumerator::new(&[])));
        Self { part, inputs, enumerator, produced: 0, seen, handed_out: 0 }
    }

    /// Starts over, with the inputs that stand in `values`.
    pub(super) fn open(&mut self, values: &Values, pool: &Pool) {
        let inputs = pool.inputs(&self.part, values);
        self.handed_out = 0;
        if inputs != self.inputs || self.produced > self.seen.len() {
            self.enumerator = Some(Enumerator::new(&inputs));
            (self.inputs, self.produced) = (inputs, 0);
            self.seen.clear();
        }
    }

    /// Writes the next world view to `values`. False if there is none.
    pub(super) fn advance(&mut self, values: &mut Values, pool: &mut Pool) -> Step<bool> {
        if let Some(view) = self.seen.get(self.handed_out) {
            self.part.names.write(view, values);
        } else if let Some(view) = self.search(pool)? {
            self.part.names.write(&view, values);
            self.produced += 1;
            if self.seen.len() < pool.schedule().replay_limit {
                self.seen.push(view);
            }
        } else {
            return Ok(false);
        }
        self.handed_out += 1;
        Ok(true)
    }

    fn search(&mut self, pool: &mut Pool) -> Step<Option<Valuation>> {
        let Some(enumerator) = &mut self.enumerator else { return Ok(None) };
        let (view, may_have_more) = match pool.method(&self.part)? {
            Method::Evaluate(evaluator) => (evaluator.evaluate(&self.inputs)?.cloned(), false),
            Method::Guess(searcher) => (enumerator.next(searcher)?, true),
        };
        if view.is_none() || !may_have_more {
            self.enumerator = None;
        }
        Ok(view)
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.enumerator.is_none() && self.handed_out == self.produced
    }
}
