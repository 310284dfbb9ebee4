//! What the generator learns from a failed candidate, beyond not to repeat it.
//!
//! | Failure | Technique | The generator learns |
//! |---|---|---|
//! | `K l` is guessed false, but `l` always holds | [`cores`] | a clause over the reason |
//! | the same, time and again | [`witness`] | to find an answer set without `l` itself |
//! | `K l` is guessed true, but `l` can fail | [`scenario`] | to achieve `l` in that case too |
//! | the same, for the first time | [`three_valued`] | to try guesses that need no cases |
//!
//! The last three give it a [`replica`] of the module, built as a [`circuit`]. The last also
//! lets [`subgoals`] make its decisions.

mod blueprint;
mod circuit;
mod cores;
mod replica;
mod scenario;
mod subgoals;
mod support;
mod three_valued;
mod witness;

use elpis_grounder::ground::Lit;

use super::Step;
use super::context::Context;
use super::guess::{Generator, Module};
use blueprint::Blueprint;
pub(super) use circuit::{Circuit, Signal};
use scenario::Scenarios;
pub(super) use support::external_support;
pub(super) use three_valued::Steering;
use witness::Witnesses;

/// The state of learning for one module.
#[derive(Default)]
pub(super) struct Learner {
    blueprint: Option<Box<Blueprint>>,
    scenarios: Option<Box<Scenarios>>,
    witnesses: Witnesses,
    has_steered: bool,
}

impl Learner {
    /// The bytes held, near enough: the blueprint's rules, and its and the scenarios' tables.
    pub(super) fn memory(&self) -> usize {
        const BYTES_PER_ATOM: usize = 80;
        let rules = self.blueprint.as_ref().map(|blueprint| &blueprint.rules);
        rules.map_or(0, |rules| 2 * rules.memory() + BYTES_PER_ATOM * rules.atom_count())
    }

    /// Learns from the module's last answer set, which violates a claim.
    pub(super) fn on_counterexample(
        &mut self,
        module: &Module,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Step<()> {
        let steer =
            context.techniques.three_valued && !std::mem::replace(&mut self.has_steered, true);
        if !steer && !context.techniques.scenarios {
            return Ok(());
        }
        context.meter().spend(module.extract.rules.len() as u64)?;
        let blueprint = self.blueprint.get_or_insert_with(|| Box::new(Blueprint::new(module)));
        if steer {
            three_valued::steer(module, blueprint, generator);
        }
        if context.techniques.scenarios {
            context.statistics.scenarios += 1;
            let start = || Box::new(Scenarios::new(module, blueprint, &mut generator.circuit));
            self.scenarios.get_or_insert_with(start).add(module, blueprint, generator);
        }
        Ok(())
    }

    /// Learns from the claims at the positions `unwitnessed`, which are guessed false, yet hold in
    /// every answer set under `inputs`.
    pub(super) fn on_missing_witnesses(
        &mut self,
        module: &mut Module,
        inputs: &[Lit],
        unwitnessed: &[usize],
        generator: &mut Generator,
        context: &mut Context,
    ) -> Step<()> {
        for &position in unwitnessed {
            let claim = module.claims[position];
            if context.techniques.cores {
                cores::learn(module, inputs, claim, &mut generator.engine, context)?;
            }
            if context.techniques.witnesses && self.witnesses.is_due(position) {
                context.statistics.witnesses += 1;
                context.meter().spend(module.extract.rules.len() as u64)?;
                let blueprint =
                    self.blueprint.get_or_insert_with(|| Box::new(Blueprint::new(module)));
                witness::require(module, blueprint, claim, generator);
            }
        }
        Ok(())
    }
}
