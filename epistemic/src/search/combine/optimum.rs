//! Ever cheaper world views.
//!
//! The parts are independent here, and a sum is lexicographically least if each term is.

use elpis_grounder::ground::Lit;
use index_vec::IndexVec;

use super::pool::{Method, Pool};
use crate::search::runtime::Fallible;
use crate::search::split::{Part, PartId};
use crate::search::theory::{Valuation, Values};

pub(crate) struct Optimum {
    /// The parts that may yet get cheaper.
    open: Vec<Descent>,
    /// The world view that was found last.
    pub(crate) values: Values,
    pub(crate) pool: Pool,
    is_started: bool,
}

/// One part on its way down.
struct Descent {
    part: Part,
    inputs: Vec<Lit>,
    best: Option<Valuation>,
    /// Whether this round has found it a better world view, once that was tried.
    has_moved: Option<bool>,
    is_final: bool,
}

impl Optimum {
    pub(crate) fn new(parts: IndexVec<PartId, Part>, values: Values, pool: Pool) -> Self {
        let descent = |part| {
            let inputs = pool.inputs(&part, &values);
            Descent { part, inputs, best: None, has_moved: None, is_final: false }
        };
        Self { open: parts.into_iter().map(descent).collect(), values, pool, is_started: false }
    }

    /// Moves to a cheaper world view, or to the first. False if there is none.
    pub(crate) fn improve(&mut self) -> Fallible<bool> {
        let mut has_moved = !std::mem::replace(&mut self.is_started, true);
        self.pool.ahead(
            self.open.iter_mut(),
            |descent| &descent.part,
            |descent, method| descent.step(method),
        )?;
        for descent in &mut self.open {
            if descent.has_moved.is_none() {
                descent.step(self.pool.method(&descent.part)?)?;
            }
            let Some(best) = &descent.best else { return Ok(false) };
            descent.part.names.write(best, &mut self.values);
            has_moved |= descent.has_moved.take() == Some(true);
        }
        self.open.retain(|descent| !descent.is_final);
        Ok(has_moved)
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.is_started && self.open.is_empty()
    }
}

impl Descent {
    /// Looks for a better world view, and says whether the part has any.
    fn step(&mut self, method: &mut Method) -> Fallible<bool> {
        self.is_final = matches!(method, Method::Evaluate(..));
        let better = match (method, &self.best) {
            (Method::Evaluate(evaluator, _), _) => evaluator.evaluate(&self.inputs)?.cloned(),
            (Method::Guess(cegar), Some(best)) => cegar.improve(best, &self.inputs)?,
            (Method::Guess(cegar), None) => cegar.first(&self.inputs)?.map(|s| s.valuation),
        };
        self.has_moved = Some(better.is_some());
        self.is_final |= better.is_none();
        self.best = better.or(self.best.take());
        Ok(self.best.is_some())
    }
}
