//! Refutes the steps of a growing horizon incrementally, as in bounded model checking.
//!
//! A search takes time for each rule before it starts, so a search for each of many easy steps is
//! quadratic. The refuter cuts the program into one [`Increment`] for each step, and carries one
//! solver along, with its copies of the program and all its lemmas: see [`bounded`].
//!
//! It checks only what is necessary for a world view: no false `K l`, no foundedness and no
//! maximality. So a step that it does not refute is left to the search.

mod bounded;
mod increment;
mod induction;
mod reader;
mod run;
#[cfg(test)]
mod tests;

use crate::limits::{Meter, Share};
use crate::options::{Options, Semantics};
use crate::search::runtime::{Context, Fallible, Statistics};
use bounded::BoundedCheck;
use increment::Increment;
use reader::Reader;
pub(crate) use reader::Snapshot;

/// What a unit of the solver's work is charged.
const PRICE: u64 = 3;

/// The same after a step that it has not refuted, since its steps then only get harder.
const PENALTY: u64 = 32;

pub(crate) struct Refuter {
    reader: Reader,
    increments: Vec<Increment>,
    bounded: BoundedCheck,
    price: u64,
    context: Context,
    memory: Share,
}

impl Refuter {
    pub(crate) fn new(options: &Options, meter: Meter) -> Self {
        let context = Context::new(options, meter);
        Self {
            reader: Reader::default(),
            increments: Vec::new(),
            bounded: BoundedCheck::new(&context),
            price: PRICE,
            memory: context.meter().share(0),
            context,
        }
    }

    /// Takes in what the step adds. False if it changes more than that, which ends the refuter's use.
    pub(crate) fn extend(&mut self, step: Snapshot<'_>, semantics: Semantics) -> Fallible<bool> {
        let Self { reader, increments, bounded, context, .. } = self;
        let increment = reader.next(step, semantics, &mut bounded.encoder.engine);
        let Some(mut increment) = increment.filter(|_| semantics == context.semantics) else {
            return Ok(false);
        };
        bounded.extend(&mut increment, increments.last(), context)?;
        increments.push(increment);
        Ok(true)
    }

    /// What it has been charged, if it refutes the last step within about this allowance.
    pub(crate) fn refute(&mut self, allowance: u64) -> Fallible<Option<u64>> {
        let Self { reader, increments, bounded, price, context, memory } = self;
        let (externals, start) = (Vec::from_iter(reader.externals()), context.now());
        let is_refuted =
            bounded.refutes(increments, &externals, start + allowance / *price, context)?;
        memory.resize(reader.memory() + bounded.memory());
        context.statistics.carried += u64::from(is_refuted);
        let charged = (context.now() - start) * *price;
        *price = if is_refuted { PRICE } else { PENALTY };
        Ok(is_refuted.then_some(charged))
    }

    /// What it has done in all steps.
    pub(crate) fn statistics(&self) -> Statistics {
        let solver = self.bounded.encoder.engine.statistics();
        Statistics { solver, ..self.context.statistics.clone() }
    }
}
