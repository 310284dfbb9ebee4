//! Refutes the steps of a growing horizon, each at the cost of what it adds.
//!
//! A search takes time for each rule before it starts, so a search for each of many easy steps is
//! quadratic. The sieve cuts the program into one [`Slice`] for each step, and carries two things
//! along:
//!
//! | Module | Keeps | Suits |
//! |---|---|---|
//! | [`scenarios`] | one solver, with copies of the program and all its lemmas | a goal that is out of reach in some case |
//! | [`frontier`] | all states that a plan can reach | few states, in many orders |
//!
//! They take turns by work. Both check only what is necessary for a world view: no false `K l`, no
//! foundedness and no maximality. So a step that they do not refute is left to the search.

mod brief;
mod dead_ends;
mod frontier;
mod induction;
mod run;
mod scenarios;
mod slice;
mod slicer;
#[cfg(test)]
mod tests;
mod transition;

use elpis_grounder::ground::Lit;

use super::runtime::{Context, Fallible, Statistics};
use crate::limits::{Meter, Share};
use crate::options::{Options, Semantics};
use brief::Outlook;
use frontier::Frontier;
use scenarios::Scenarios;
use slice::Slice;
use slicer::Slicer;
pub(crate) use slicer::Snapshot;

/// What a unit of the solver's work is charged. It takes longer than one of the frontier's.
const PRICE: u64 = 3;

/// The same after a step that the solver has not refuted. Its steps then only get harder, while the
/// frontier loses nothing that it has done.
const PENALTY: u64 = 32;

/// For each new rule, the frontier lets the solver be charged this much before it asks for a turn.
/// While that is enough, the whole run is linear anyway.
const CREDIT_PER_RULE: i64 = 2048;

pub(crate) struct Sieve {
    slicer: Slicer,
    slices: Vec<Slice>,
    scenarios: Scenarios,
    /// `None` once it is of no use.
    frontier: Option<Frontier>,
    /// How much more work the scenarios have been charged than the frontier.
    lead: i64,
    /// What a unit of their work is charged.
    price: u64,
    context: Context,
    memory: Share,
}

/// What a turn has shown of the last step.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Finding {
    Refuted,
    /// It may well have a world view.
    Possible,
    Unfinished,
    /// The method does not suit the program.
    Unfit,
}

impl Sieve {
    pub(crate) fn new(options: &Options, meter: Meter) -> Self {
        let context = Context::new(options, meter);
        Self {
            slicer: Slicer::default(),
            slices: Vec::new(),
            scenarios: Scenarios::new(&context),
            frontier: options.techniques.stages.then(Frontier::default),
            lead: 0,
            price: PRICE,
            memory: context.meter().share(0),
            context,
        }
    }

    /// Takes in what the step adds. False if it changes more than that, which ends the sieve's use.
    pub(crate) fn extend(&mut self, step: Snapshot<'_>, semantics: Semantics) -> Fallible<bool> {
        let Self { slicer, slices, scenarios, frontier, context, .. } = self;
        let slice = slicer.next(step, semantics, &mut scenarios.board.engine);
        let Some(mut slice) = slice.filter(|_| semantics == context.semantics) else {
            return Ok(false);
        };
        scenarios.extend(&mut slice, slices.last(), context)?;
        let is_unfit = slice.template.has_head_cycle() || !slices.is_empty() && !slice.is_harmless;
        frontier.take_if(|_| is_unfit);
        slices.push(slice);
        let outlook = Outlook { slices, externals: &[], names: &scenarios.own.values };
        frontier.iter_mut().for_each(|frontier| frontier.extend(outlook, slicer.first_changed));
        Ok(true)
    }

    /// What it has been charged, if it refutes the last step within about this allowance.
    pub(crate) fn refute(&mut self, allowance: u64) -> Fallible<Option<u64>> {
        if self.price == PRICE {
            let rules = self.slices.last().map_or(0, |slice| slice.template.rules.len());
            self.lead = self.lead.max(0) - CREDIT_PER_RULE * rules as i64;
        }
        let externals: Vec<_> = self.slicer.externals().collect();
        let (mut charged, mut finding, mut is_frontier) = (0, Finding::Unfinished, false);
        while charged < allowance && matches!(finding, Finding::Unfinished | Finding::Unfit) {
            // The one that is behind goes on until it is a little ahead.
            let turn = self.lead.unsigned_abs() + self.context.thresholds.first_slice / 8;
            let (before, turn) = (self.lead, turn.min(allowance - charged));
            is_frontier = self.frontier.is_some() && self.lead > 0;
            finding = match is_frontier {
                true => self.advance_frontier(&externals, turn)?,
                false => self.advance_scenarios(&externals, turn)?,
            };
            charged += self.lead.abs_diff(before).max(1);
            let frontier = self.frontier.as_ref().map_or(0, Frontier::memory);
            self.memory.resize(self.slicer.memory() + self.scenarios.memory() + frontier);
        }
        let is_refuted = finding == Finding::Refuted;
        self.price = if is_refuted && !is_frontier { PRICE } else { PENALTY };
        self.context.statistics.carried += u64::from(is_refuted);
        Ok(is_refuted.then_some(charged))
    }

    fn advance_scenarios(&mut self, externals: &[Lit], turn: u64) -> Fallible<Finding> {
        let Self { slices, scenarios, lead, price, context, .. } = self;
        let start = context.now();
        let finding = scenarios.advance(slices, externals, start + turn / *price, context)?;
        *lead += ((context.now() - start) * *price) as i64;
        Ok(finding)
    }

    fn advance_frontier(&mut self, externals: &[Lit], turn: u64) -> Fallible<Finding> {
        let Self { slices, scenarios, frontier, lead, context, .. } = self;
        let (Some(states), start) = (frontier.as_mut(), context.now()) else {
            return Ok(Finding::Unfit);
        };
        let outlook = Outlook { slices, externals, names: &scenarios.own.values };
        let finding = states.advance(outlook, start + turn, context)?;
        *lead -= (context.now() - start) as i64;
        context.statistics.exhausted += u64::from(finding == Finding::Refuted);
        // Lanes that allow a plan now are too few to refute a longer one.
        frontier.take_if(|_| matches!(finding, Finding::Possible | Finding::Unfit));
        Ok(finding)
    }

    /// What it has done in all steps.
    pub(crate) fn statistics(&self) -> Statistics {
        let solver = self.scenarios.board.engine.statistics();
        Statistics { solver, ..self.context.statistics.clone() }
    }
}
