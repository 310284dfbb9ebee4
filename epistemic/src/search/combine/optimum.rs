//! Ever cheaper world views.
//!
//! The parts are independent here, and a sum is lexicographically least if each term is.

use index_vec::IndexVec;

use super::pool::{Method, Pool};
use crate::search::run::Step;
use crate::search::split::{Part, PartId};
use crate::search::theory::{Valuation, Values};

pub(crate) struct Optimum {
    /// The parts that may yet get cheaper, each with its best world view so far.
    open: Vec<(Part, Option<Valuation>)>,
    /// The world view that was found last.
    pub(crate) values: Values,
    pub(crate) pool: Pool,
    is_started: bool,
}

impl Optimum {
    pub(crate) fn new(parts: IndexVec<PartId, Part>, values: Values, pool: Pool) -> Self {
        let open = parts.into_iter().map(|part| (part, None)).collect();
        Self { open, values, pool, is_started: false }
    }

    /// Moves to a cheaper world view, or to the first. False if there is none.
    pub(crate) fn improve(&mut self) -> Step<bool> {
        let mut has_moved = !std::mem::replace(&mut self.is_started, true);
        let mut open = Vec::new();
        for (part, best) in std::mem::take(&mut self.open) {
            let inputs = self.pool.inputs(&part, &self.values);
            let (found, is_final) = match (self.pool.method(&part)?, &best) {
                (Method::Evaluate(evaluator), _) => (evaluator.evaluate(&inputs)?.cloned(), true),
                (Method::Guess(searcher), Some(best)) => (searcher.improve(best, &inputs)?, false),
                (Method::Guess(searcher), None) => {
                    (searcher.first(&inputs)?.map(|first| first.valuation), false)
                }
            };
            let Some(found) = found else {
                if best.is_none() {
                    return Ok(false);
                }
                continue;
            };
            part.names.write(&found, &mut self.values);
            has_moved = true;
            open.extend((!is_final).then_some((part, Some(found))));
        }
        self.open = open;
        Ok(has_moved)
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.is_started && self.open.is_empty()
    }
}
