//! Learning from a counterexample.
//!
//! Let the answer set `M` violate a claim. A *scenario* is a replica of the module with the
//! choices of `M` frozen: under the failed guess it is `M`, and under any other it is what the
//! same choices lead to. Wherever the replica is valid it is an answer set, so each true `K l`
//! needs `l` in it. That holds in every world view, and the failed guess violates it. This is
//! expansion in QBF solving and sampling in conformant planning, for any program.
//!
//! A choice that `M` never faced, such as the outcome of an action that was not taken, keeps the
//! value of the last counterexample that did face it. Any value is sound, but that one is likely
//! to leave the scenario valid when a later guess takes the action.
//!
//! For the same reason a frozen choice gives way to a constraint that ties it to the guess, as in
//! `{ a }.  :- a, not &k{a}.  :- not a, &m{a}.` `M` satisfies those, so it stays the same.
//!
//! Each scenario is built by updating the one before, so only what the new choices change is
//! visited, and the circuit shares all gates that come out the same.

use elpis_grounder::ground::{Atom, Lit, Rule};

use super::blueprint::{Blueprint, Shape};
use super::circuit::{Circuit, Signal};
use super::replica::{Minimality, Replica};
use crate::search::guess::{Generator, Module, Role};

pub(super) struct Scenarios {
    replica: Replica,
    /// By atom: its side in the replica, if the counterexample has it false and if it has it true.
    sides: Vec<[Signal; 2]>,
    /// By component: whether the replica is out of date there.
    stale: Vec<bool>,
}

impl Scenarios {
    pub(super) fn new(module: &Module, blueprint: &Blueprint, circuit: &mut Circuit) -> Self {
        let mut replica = Replica::new(module, blueprint, circuit);
        for component in blueprint.components().filter(|&c| blueprint.shape(c) != Shape::Stratified)
        {
            lean_to_first_atoms(blueprint, component, &mut replica.leaning);
        }
        let sides = sides(module, &replica, circuit);
        for frozen in [&mut replica.chosen, &mut replica.leaning] {
            for (side, sides) in frozen.iter_mut().zip(&sides) {
                *side = sides[usize::from(*side == Signal::TRUE)];
            }
        }
        Self { replica, sides, stale: vec![true; blueprint.component_count()] }
    }

    /// Adds the scenario of the module's last answer set to the generator.
    pub(super) fn add(
        &mut self,
        module: &Module,
        blueprint: &Blueprint,
        generator: &mut Generator,
    ) {
        let Generator { engine, circuit, .. } = generator;
        self.freeze(blueprint, |lit| module.last_model_has(lit));
        for component in blueprint.components() {
            if std::mem::take(&mut self.stale[component]) {
                self.update(blueprint, component, circuit);
            }
        }
        let invalid = self.replica.invalid(circuit);
        for claim in module.claims.iter().filter(|claim| claim.role != Role::Computed) {
            let unknown = circuit.input(claim.atom.negative());
            circuit.require_any(&[unknown, self.replica.value(claim.literal), invalid], engine);
        }
    }

    /// Takes over the choices that the answer set faced.
    fn freeze(&mut self, blueprint: &Blueprint, holds: impl Fn(Lit) -> bool + Copy) {
        let Self { replica, sides, stale } = self;
        let mut copy = |frozen: &mut [Signal], atom: Atom| {
            let value = sides[atom.index()][usize::from(holds(atom.positive()))];
            stale[blueprint.component_of(atom)] |=
                std::mem::replace(&mut frozen[atom.index()], value) != value;
        };
        for rule in blueprint.choice_rules().filter(|&rule| can_hold(rule, holds)) {
            rule.head.iter().for_each(|&atom| copy(&mut replica.chosen, atom));
        }
        for component in blueprint.components().filter(|&c| blueprint.shape(c) != Shape::Stratified)
        {
            let outside_holds =
                |lit: Lit| blueprint.component_of(lit.atom()) == component || holds(lit);
            let mut branching =
                blueprint.rules_in(component).filter(|&rule| blueprint.branches(rule, component));
            if branching.any(|rule| can_hold(rule, outside_holds)) {
                blueprint
                    .members(component)
                    .iter()
                    .for_each(|&atom| copy(&mut replica.leaning, atom));
            }
        }
    }

    fn update(&mut self, blueprint: &Blueprint, component: usize, circuit: &mut Circuit) {
        let members = blueprint.members(component);
        let before: smallvec::SmallVec<[Signal; 4]> =
            members.iter().map(|atom| self.replica.value(atom.positive())).collect();
        self.replica.evaluate(blueprint, component, Minimality::Checked, circuit);
        for (&atom, before) in members.iter().zip(before) {
            if self.replica.value(atom.positive()) != before {
                blueprint
                    .readers(atom)
                    .filter(|&c| c != component)
                    .for_each(|c| self.stale[c] = true);
            }
        }
    }
}

/// Each atom keeps its value, unless a constraint over it and the inputs alone forbids that.
fn sides(module: &Module, replica: &Replica, circuit: &mut Circuit) -> Vec<[Signal; 2]> {
    let rules = &module.extract.rules;
    let mut sides = vec![[Signal::FALSE, Signal::TRUE]; rules.atom_count()];
    for rule in rules.iter().filter(|rule| rule.is_constraint() && rule.sum.is_none()) {
        let mut varying = rule.body.iter().filter(|lit| !module.is_input(lit.atom()));
        let (Some(&tied), None) = (varying.next(), varying.next()) else { continue };
        let others = rule.body.iter().filter(|&&lit| lit != tied);
        let forbids = circuit.and(others.map(|&lit| replica.value(lit)));
        let side = &mut sides[tied.atom().index()][usize::from(tied.is_positive())];
        *side = circuit.select(forbids, Signal::constant(!tied.is_positive()), *side);
    }
    sides
}

fn can_hold(rule: Rule<'_>, holds: impl Fn(Lit) -> bool) -> bool {
    let reached = rule.weighted_body().filter(|&(lit, _)| holds(lit)).map(|(_, weight)| weight);
    reached.sum::<i64>() >= rule.bound()
}

/// Until a counterexample says otherwise, a loop takes each atom that no earlier one blocks.
fn lean_to_first_atoms(blueprint: &Blueprint, component: usize, leaning: &mut [Signal]) {
    for &atom in blueprint.members(component) {
        let is_taken =
            |a: Atom| blueprint.component_of(a) == component && leaning[a.index()] == Signal::TRUE;
        let is_open = |rule: Rule<'_>| {
            let negated = rule.body.iter().filter(|lit| !lit.is_positive()).map(|lit| lit.atom());
            let rivals = rule.head.iter().copied().filter(|_| !rule.choice);
            !negated.chain(rivals).any(is_taken)
        };
        leaning[atom.index()] = Signal::constant(blueprint.rules_for(atom).any(is_open));
    }
}
