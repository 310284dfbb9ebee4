//! Learning from a counterexample.
//!
//! Let the answer set `M` violate a claim. A *scenario* is an instance of the region with the
//! choices of `M` frozen: under the failed guess it is `M`, and under any other it is what the
//! same choices lead to. Wherever the instance is valid it is an answer set, so each true `K l`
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
use crate::search::circuit::{Circuit, ComponentId, Instance, Loop, Minimality, Signal, Template};
use crate::search::guess::generator::Generator;
use crate::search::runtime::{AtomSet, Bits, Context, Fallible};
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
    ) -> Fallible<()> {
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
    ) -> Fallible<()> {
        let (region, template) = (&problem.regions[id], generator.template(id, problem, context)?);
        let scenario = self.latest.entry(id).or_insert_with(|| {
            let first = Scenario::new(region, &template, &mut generator.circuit);
            self.memory += first.instance.memory() + size_of_val(&first.sides[..]);
            first
        });
        scenario.add(answer_set, region, &template, generator);
        Ok(())
    }
}

struct Scenario {
    instance: Instance,
    /// By atom: its side in the instance, if the counterexample has it false and if it has it true.
    sides: Vec<[Signal; 2]>,
    /// The components where the instance is out of date.
    stale: Bits<ComponentId>,
}

impl Scenario {
    fn new(region: &Region, template: &Template, circuit: &mut Circuit) -> Self {
        let mut instance = Instance::new(region, template, circuit);
        instance.lean_to_first_atoms(template);
        let sides = sides(region, &instance, circuit);
        for frozen in [&mut instance.chosen, &mut instance.leaning] {
            for (side, sides) in frozen.iter_mut().zip(&sides) {
                *side = sides[usize::from(*side == Signal::TRUE)];
            }
        }
        Self { instance, sides, stale: Bits::of(template.component_count(), template.components()) }
    }

    /// Turns this into the scenario of an answer set, and adds it to the generator.
    fn add(
        &mut self,
        answer_set: &AtomSet,
        region: &Region,
        template: &Template,
        generator: &mut Generator,
    ) {
        let Generator { engine, circuit, .. } = generator;
        self.freeze(template, |lit| answer_set.satisfies(lit));
        for component in template.components() {
            if self.stale.remove(component) {
                self.update(template, component, circuit);
            }
        }
        let invalid = self.instance.invalid(circuit);
        for claim in region.guessed_claims() {
            let unknown = circuit.input(claim.atom.negative());
            circuit.require_any(&[unknown, self.instance.value(claim.literal), invalid], engine);
        }
    }

    /// Takes over the choices that the answer set faced.
    fn freeze(&mut self, template: &Template, holds: impl Fn(Lit) -> bool + Copy) {
        let Self { instance, sides, stale } = self;
        let mut copy = |frozen: &mut [Signal], atom: Atom| {
            let value = sides[atom.index()][usize::from(holds(atom.positive()))];
            if std::mem::replace(&mut frozen[atom.index()], value) != value {
                stale.set(template.component_of(atom), true);
            }
        };
        for rule in template.choice_rules().filter(|rule| rule.body_holds(holds)) {
            rule.head.iter().for_each(|&atom| copy(&mut instance.chosen, atom));
        }
        for component in template.components().filter(|&c| template.kind(c) != Loop::Stratified) {
            let outside_holds =
                |lit: Lit| template.component_of(lit.atom()) == component || holds(lit);
            let mut branching =
                template.rules_in(component).filter(|&rule| template.branches(rule, component));
            if branching.any(|rule| rule.body_holds(outside_holds)) {
                template
                    .members(component)
                    .iter()
                    .for_each(|&atom| copy(&mut instance.leaning, atom));
            }
        }
    }

    fn update(&mut self, template: &Template, component: ComponentId, circuit: &mut Circuit) {
        let members = template.members(component);
        let before: smallvec::SmallVec<[Signal; 4]> =
            members.iter().map(|atom| self.instance.value(atom.positive())).collect();
        self.instance.evaluate(template, component, Minimality::Checked, circuit);
        for (&atom, before) in members.iter().zip(before) {
            if self.instance.value(atom.positive()) != before {
                template
                    .readers(atom)
                    .filter(|&c| c != component)
                    .for_each(|c| self.stale.set(c, true));
            }
        }
    }
}

/// Each atom keeps its value, unless a constraint over it and the inputs alone forbids that.
fn sides(region: &Region, instance: &Instance, circuit: &mut Circuit) -> Vec<[Signal; 2]> {
    let rules = &region.extract.rules;
    let mut sides = vec![[Signal::FALSE, Signal::TRUE]; rules.atom_count()];
    for rule in rules.iter().filter(|rule| rule.is_constraint() && rule.sum.is_none()) {
        let mut varying =
            rule.body.iter().filter(|lit| region.inputs.binary_search(&lit.atom()).is_err());
        let (Some(&tied), None) = (varying.next(), varying.next()) else { continue };
        let others = rule.body.iter().filter(|&&lit| lit != tied);
        let forbids = circuit.and(others.map(|&lit| instance.value(lit)));
        let side = &mut sides[tied.atom().index()][usize::from(tied.is_positive())];
        *side = circuit.select(forbids, Signal::constant(!tied.is_positive()), *side);
    }
    sides
}
