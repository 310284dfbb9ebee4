//! Guess and check: the world views of one part.
//!
//! The [`generator`] proposes values for the subjective atoms, together with one answer set under
//! them. The [`tester`] compares those values with the consequences of all such answer sets. A
//! failed guess is always blocked, so the search ends whatever else is learnt from the failure.
//!
//! Before that, [`false_loops`], [`uniform`] and [`one_sided`] find out from the rules alone which
//! subjective atoms need less than a full test.

mod enumerate;
mod false_loops;
mod generator;
mod one_sided;
mod optimize;
mod roles;
mod tester;
mod uniform;
mod valuation;

use elpis_grounder::ground::Lit;

use super::Step;
use super::context::Context;
use super::engine::{Demand, Engine};
use super::semantics::faeel::Foundedness;
use super::semantics::s16;
use super::split::Part;
use super::theory::Theory;
use crate::limits::Share;
use crate::options::Semantics;
pub(super) use enumerate::Enumerator;
pub(super) use generator::Generator;
pub(super) use optimize::Optimizer;
pub(super) use roles::Role;
use tester::Tester;
pub(super) use tester::{Claim, Module};
pub(super) use valuation::Valuation;

pub(super) struct GuessAndCheck {
    pub(super) theory: Theory,
    roles: Vec<Role>,
    pub(super) generator: Generator,
    tester: Tester,
    foundedness: Option<Foundedness>,
    /// The memory outside the solvers, which report their own.
    memory: Share,
}

impl GuessAndCheck {
    pub(super) fn new(part: &Part, context: &mut Context) -> Step<Self> {
        let mut theory = part.theory.clone();
        if context.techniques.false_loops {
            context.statistics.false_loops += false_loops::unfold(&mut theory.rules);
        }
        context.meter().spend(theory.rules.len() as u64)?;
        let uniform = uniform::find(&theory, context.techniques.uniform);
        let roles = roles::assign(&theory, &uniform, &part.prices, context);
        context.meter().spend(theory.rules.len() as u64)?;
        let generator = Generator::new(&theory, &roles, context);
        let tester = Tester::new(&theory, &uniform, &roles, context.techniques.splitting);
        let foundedness = match context.semantics {
            Semantics::Faeel => Foundedness::new(&theory, &uniform, context),
            _ => None,
        };
        Ok(Self { theory, roles, generator, tester, foundedness, memory: context.meter().share(0) })
    }

    /// A world view that meets the demand, under the chosen semantics. The first `inputs` of the
    /// demanded literals are the part's inputs.
    fn find(
        &mut self,
        demand: Demand<'_>,
        inputs: usize,
        context: &mut Context,
    ) -> Step<Option<Valuation>> {
        match context.semantics {
            Semantics::S16 => s16::find_maximal(self, demand, &demand.all[..inputs], context),
            _ => self.find_any(demand, context),
        }
    }

    /// A world view that meets the demand, maximal or not.
    pub(super) fn find_any(
        &mut self,
        demand: Demand<'_>,
        context: &mut Context,
    ) -> Step<Option<Valuation>> {
        while self.generator.propose(&self.theory, demand, context)? {
            context.statistics.candidates += 1;
            let accepted =
                self.tester.accepts(&mut self.generator, context)? && self.is_founded(context)?;
            self.memory.resize(
                self.theory.rules.memory() + self.tester.memory() + self.generator.circuit.memory(),
            );
            context.meter().trace(|| self.describe_candidate(accepted, context));
            if accepted {
                return self.valuation(context).map(Some);
            }
        }
        Ok(None)
    }

    fn is_founded(&mut self, context: &mut Context) -> Step<bool> {
        self.foundedness
            .as_mut()
            .map_or(Ok(true), |check| check.accepts(&mut self.generator.engine, context))
    }

    /// The exact values under the accepted candidate, also of the atoms that were not guessed.
    fn valuation(&mut self, context: &mut Context) -> Step<Valuation> {
        let engine = &self.generator.engine;
        let values = self.theory.subjective.iter().zip(&self.roles).map(|(k, role)| {
            engine.holds(if *role == Role::Uniform { k.literal } else { k.atom.positive() })
        });
        let mut valuation = values.collect();
        self.tester.complete(&mut valuation, engine, context)?;
        Ok(valuation)
    }

    /// The literal that gives the subjective atom at `position` its value in `valuation`.
    pub(super) fn literal(&self, position: usize, valuation: &Valuation) -> Lit {
        Lit::new(self.theory.subjective[position].atom, valuation.get(position))
    }

    /// The positions of the subjective atoms that tell world views apart.
    fn projection(&self) -> impl Iterator<Item = usize> {
        (0..self.roles.len()).filter(|&position| self.roles[position].is_projected())
    }

    fn describe_candidate(&self, accepted: bool, context: &Context) -> String {
        let known = self
            .theory
            .subjective
            .iter()
            .filter(|k| self.generator.engine.holds(k.atom.positive()));
        let names = context.describe(known.map(|k| k.id));
        let verdict = if accepted { "accepted" } else { "rejected" };
        format!("candidate {} {verdict}:{names}", context.statistics.candidates)
    }

    pub(super) fn engines(&self) -> impl Iterator<Item = &Engine> {
        let foundedness = self.foundedness.iter().map(|check| &check.engine);
        self.tester.engines().chain([&self.generator.engine]).chain(foundedness)
    }
}
