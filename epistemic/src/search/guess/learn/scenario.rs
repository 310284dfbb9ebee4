//! Learning from a counterexample.
//!
//! Let the answer set `M` violate a claim. A *scenario* is a replica of the region with the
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

use elpis_grounder::ground::{Atom, Lit};
use rustc_hash::FxHashMap;

use super::Learner;
use crate::search::check::{Failure, Fault};
use crate::search::circuit::{Blueprint, Circuit, ComponentId, Loop, Minimality, Replica, Signal};
use crate::search::guess::generator::Generator;
use crate::search::run::{AtomSet, Bits, Context, Step};
use crate::search::split::{Problem, Region, RegionId};

/// The latest scenario of each region that has had a counterexample.
#[derive(Default)]
pub(super) struct Scenarios {
    latest: FxHashMap<RegionId, Scenario>,
    memory: usize,
}

impl Learner for Scenarios {
    fn learn(
        &mut self,
        failure: &Failure,
        problem: &Problem,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Step<()> {
        let Fault::Counterexample { region, answer_set } = &failure.fault else { return Ok(()) };
        context.statistics.scenarios += 1;
        self.add(*region, answer_set, problem, generator, context)
    }

    fn memory(&self) -> usize {
        self.memory
    }
}

impl Scenarios {
    /// Gives the generator the scenario of one of a region's answer sets.
    pub(super) fn add(
        &mut self,
        id: RegionId,
        answer_set: &AtomSet,
        problem: &Problem,
        generator: &mut Generator,
        context: &Context,
    ) -> Step<()> {
        let (region, blueprint) =
            (&problem.regions[id], generator.blueprint(id, problem, context)?);
        let scenario = self.latest.entry(id).or_insert_with(|| {
            let first = Scenario::new(region, &blueprint, &mut generator.circuit);
            self.memory += first.replica.memory() + size_of_val(&first.sides[..]);
            first
        });
        scenario.add(answer_set, region, &blueprint, generator);
        Ok(())
    }
}

struct Scenario {
    replica: Replica,
    /// By atom: its side in the replica, if the counterexample has it false and if it has it true.
    sides: Vec<[Signal; 2]>,
    /// The components where the replica is out of date.
    stale: Bits<ComponentId>,
}

impl Scenario {
    fn new(region: &Region, blueprint: &Blueprint, circuit: &mut Circuit) -> Self {
        let mut replica = Replica::new(region, blueprint, circuit);
        replica.lean_to_first_atoms(blueprint);
        let sides = sides(region, &replica, circuit);
        for frozen in [&mut replica.chosen, &mut replica.leaning] {
            for (side, sides) in frozen.iter_mut().zip(&sides) {
                *side = sides[usize::from(*side == Signal::TRUE)];
            }
        }
        Self {
            replica,
            sides,
            stale: Bits::of(blueprint.component_count(), blueprint.components()),
        }
    }

    /// Turns this into the scenario of an answer set, and adds it to the generator.
    fn add(
        &mut self,
        answer_set: &AtomSet,
        region: &Region,
        blueprint: &Blueprint,
        generator: &mut Generator,
    ) {
        let Generator { engine, circuit, .. } = generator;
        self.freeze(blueprint, |lit| answer_set.satisfies(lit));
        for component in blueprint.components() {
            if self.stale.remove(component) {
                self.update(blueprint, component, circuit);
            }
        }
        let invalid = self.replica.invalid(circuit);
        for claim in region.guessed_claims() {
            let unknown = circuit.input(claim.atom.negative());
            circuit.require_any(&[unknown, self.replica.value(claim.literal), invalid], engine);
        }
    }

    /// Takes over the choices that the answer set faced.
    fn freeze(&mut self, blueprint: &Blueprint, holds: impl Fn(Lit) -> bool + Copy) {
        let Self { replica, sides, stale } = self;
        let mut copy = |frozen: &mut [Signal], atom: Atom| {
            let value = sides[atom.index()][usize::from(holds(atom.positive()))];
            if std::mem::replace(&mut frozen[atom.index()], value) != value {
                stale.set(blueprint.component_of(atom), true);
            }
        };
        for rule in blueprint.choice_rules().filter(|rule| rule.body_holds(holds)) {
            rule.head.iter().for_each(|&atom| copy(&mut replica.chosen, atom));
        }
        for component in blueprint.components().filter(|&c| blueprint.kind(c) != Loop::Stratified) {
            let outside_holds =
                |lit: Lit| blueprint.component_of(lit.atom()) == component || holds(lit);
            let mut branching =
                blueprint.rules_in(component).filter(|&rule| blueprint.branches(rule, component));
            if branching.any(|rule| rule.body_holds(outside_holds)) {
                blueprint
                    .members(component)
                    .iter()
                    .for_each(|&atom| copy(&mut replica.leaning, atom));
            }
        }
    }

    fn update(&mut self, blueprint: &Blueprint, component: ComponentId, circuit: &mut Circuit) {
        let members = blueprint.members(component);
        let before: smallvec::SmallVec<[Signal; 4]> =
            members.iter().map(|atom| self.replica.value(atom.positive())).collect();
        self.replica.evaluate(blueprint, component, Minimality::Checked, circuit);
        for (&atom, before) in members.iter().zip(before) {
            if self.replica.value(atom.positive()) != before {
                blueprint
                    .readers(atom)
                    .filter(|&c| c != component)
                    .for_each(|c| self.stale.set(c, true));
            }
        }
    }
}

/// Each atom keeps its value, unless a constraint over it and the inputs alone forbids that.
fn sides(region: &Region, replica: &Replica, circuit: &mut Circuit) -> Vec<[Signal; 2]> {
    let rules = &region.extract.rules;
    let mut sides = vec![[Signal::FALSE, Signal::TRUE]; rules.atom_count()];
    for rule in rules.iter().filter(|rule| rule.is_constraint() && rule.sum.is_none()) {
        let mut varying =
            rule.body.iter().filter(|lit| region.inputs.binary_search(&lit.atom()).is_err());
        let (Some(&tied), None) = (varying.next(), varying.next()) else { continue };
        let others = rule.body.iter().filter(|&&lit| lit != tied);
        let forbids = circuit.and(others.map(|&lit| replica.value(lit)));
        let side = &mut sides[tied.atom().index()][usize::from(tied.is_positive())];
        *side = circuit.select(forbids, Signal::constant(!tied.is_positive()), *side);
    }
    sides
}
