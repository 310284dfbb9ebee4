//! One part as a stream of world views that can be started over, under new inputs or the same.

use elpis_grounder::ground::Lit;

use super::pool::{Method, Pool};
use super::team::Team;
use crate::search::cegar::Enumerator;
use crate::search::runtime::Fallible;
use crate::search::split::Part;
use crate::search::theory::{Valuation, Values};

pub(super) struct Stream {
    pub(super) part: Part,
    inputs: Vec<Lit>,
    search: Listing,
    /// How many world views the search has produced under these inputs.
    produced: usize,
    /// The first of those, for replay.
    seen: Vec<Valuation>,
    /// How many were handed out since the stream was opened.
    handed_out: usize,
}

enum Listing {
    /// With the work that it has taken since the first world view.
    Alone(Enumerator, u64),
    Shared(Box<Team>),
    Complete,
}

impl Stream {
    pub(super) fn new(part: Part) -> Self {
        let (inputs, seen, search) =
            (Vec::new(), Vec::new(), Listing::Alone(Enumerator::new(&[]), 0));
        Self { part, inputs, search, produced: 0, seen, handed_out: 0 }
    }

    /// Starts over, with the inputs that stand in `values`.
    pub(super) fn open(&mut self, values: &Values, pool: &Pool) {
        let inputs = pool.inputs(&self.part, values);
        self.handed_out = 0;
        if inputs != self.inputs || self.produced > self.seen.len() {
            self.search = Listing::Alone(Enumerator::new(&inputs), 0);
            (self.inputs, self.produced) = (inputs, 0);
            self.seen.clear();
        }
    }

    /// Finds the first world view of a stream that was just opened, and says whether there is one.
    pub(super) fn prefetch(&mut self, method: &mut Method) -> Fallible<bool> {
        let first = self.search_alone(method)?;
        self.seen.extend(first);
        self.produced = self.seen.len();
        Ok(self.produced > 0)
    }

    /// Writes the next world view to `values`. False if there is none.
    pub(super) fn advance(&mut self, values: &mut Values, pool: &mut Pool) -> Fallible<bool> {
        if let Some(view) = self.seen.get(self.handed_out) {
            self.part.names.write(view, values);
        } else if let Some(view) = self.search(pool)? {
            self.part.names.write(&view, values);
            self.produced += 1;
            if self.seen.len() < pool.thresholds().replay_limit {
                self.seen.push(view);
            }
        } else {
            return Ok(false);
        }
        self.handed_out += 1;
        Ok(true)
    }

    fn search(&mut self, pool: &mut Pool) -> Fallible<Option<Valuation>> {
        if let Listing::Alone(enumerator, work) = &mut self.search
            && pool.threads() > 1
            && *work > pool.thresholds().work_before_threads
        {
            self.search = Listing::Shared(Box::new(Team::new(std::mem::take(enumerator))));
        }
        match &mut self.search {
            Listing::Alone(..) => self.search_alone(pool.method(&self.part)?),
            Listing::Shared(team) => {
                let view = team.next(&self.part, self.produced, pool)?;
                if view.is_none() {
                    self.search = Listing::Complete;
                }
                Ok(view)
            }
            Listing::Complete => Ok(None),
        }
    }

    fn search_alone(&mut self, method: &mut Method) -> Fallible<Option<Valuation>> {
        let Listing::Alone(enumerator, work) = &mut self.search else { return Ok(None) };
        let (view, may_have_more) = match method {
            Method::Evaluate(evaluator, _) => (evaluator.evaluate(&self.inputs)?.cloned(), false),
            Method::Guess(cegar) => {
                let start = cegar.work();
                let view = enumerator.next(cegar, self.part.optimum.as_deref())?;
                *work += if self.produced > 0 { cegar.work() - start } else { 0 };
                (view, true)
            }
        };
        if view.is_none() || !may_have_more {
            self.search = Listing::Complete;
        }
        Ok(view)
    }

    /// Whether all its world views under these inputs have been found, and are kept.
    pub(super) fn is_replayed(&self) -> bool {
        matches!(self.search, Listing::Complete) && self.produced == self.seen.len()
    }

    pub(super) fn is_exhausted(&self) -> bool {
        matches!(self.search, Listing::Complete) && self.handed_out == self.produced
    }
}
