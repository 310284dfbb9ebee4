//! The generator: the part's rules with the subjective atoms left free, and all that was learnt.
//!
//! Invariant: every world view is the guess of some answer set of the generator. The consistency
//! constraint `:- k, not l.` keeps that, since a world view in which `K l` holds has `l` in each
//! of its answer sets.

use super::{Role, one_sided};
use crate::options::Semantics;
use crate::search::Step;
use crate::search::context::Context;
use crate::search::engine::{Demand, Engine};
use crate::search::learn::{Circuit, Steering};
use crate::search::semantics::faeel;
use crate::search::theory::Theory;

pub(crate) struct Generator {
    pub(crate) engine: Engine,
    /// The gates over the engine's atoms that learning has built.
    pub(crate) circuit: Circuit,
    pub(crate) steering: Steering,
}

impl Generator {
    pub(super) fn new(theory: &Theory, roles: &[Role], context: &mut Context) -> Self {
        let with_roles = || theory.subjective.iter().zip(roles.iter().copied());
        let guessed = || with_roles().filter(|(_, role)| role.is_projected()).map(|(k, _)| k.atom);
        let free = guessed().chain(theory.inputs.iter().map(|&(atom, _)| atom));
        let mut engine = context.workshop.engine_without_rules(theory.rules.atom_count(), free);
        match context.semantics {
            Semantics::Faeel => faeel::add_founded_rules(theory, &mut engine),
            _ => theory.rules.iter().for_each(|rule| engine.add_rule(rule)),
        }

        let mut is_one_sided = vec![false; theory.rules.atom_count()];
        for (k, role) in with_roles() {
            is_one_sided[k.atom.index()] = role == Role::OneSided;
            if role == Role::Uniform {
                engine.add_clause(&[k.atom.negative(), k.literal]);
                engine.add_clause(&[k.atom.positive(), !k.literal]);
            } else if role != Role::Computed && context.techniques.consistency {
                context.statistics.consistency += 1;
                engine.add_clause(&[k.atom.negative(), k.literal]);
            }
        }
        if roles.contains(&Role::OneSided) {
            one_sided::allow_where_needed(&theory.rules, &is_one_sided, &mut engine);
        }
        // World views tend to come in the order of the program, with the least knowledge first.
        engine.prioritize(&guessed().map(|atom| atom.negative()).collect::<Vec<_>>());
        Self { engine, circuit: Circuit::default(), steering: Steering::default() }
    }

    /// Finds a candidate that meets the demand. It is then the engine's last answer set.
    pub(super) fn propose(
        &mut self,
        theory: &Theory,
        demand: Demand<'_>,
        context: &mut Context,
    ) -> Step<bool> {
        if context.techniques.subgoals {
            self.steering.direct(&mut self.engine, theory, &self.circuit, &mut context.statistics);
        }
        self.steering.solve(&mut self.engine, demand, &mut context.statistics)
    }
}
