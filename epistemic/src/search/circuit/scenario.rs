//! An instance with the choices of an answer set `M` frozen.
//!
//! Under the inputs of `M` it is `M`, and under any others it is what the same choices lead to.
//!
//! A choice that `M` never faced, such as the outcome of an action that was not taken, keeps the
//! value of the last counterexample that did face it. Any value is sound, but that one is likely
//! to leave the scenario valid when a later guess takes the action. But if other rules give the atom
//! its value, as they do the output of a gate that may be broken, the choice takes that value.
//!
//! An atom that `M` would have had anyway is not chosen. So `{ b(X) }.  b(X) :- a(X).` freezes to
//! what `M` has added to the `a`s, and that addition is tried on any other guess.
//!
//! A frozen choice gives way to a constraint that ties it to the guess, as in
//! `{ a }.  :- a, not &k{a}.  :- not a, &m{a}.` `M` satisfies those, so it stays the same.
//!
//! Each scenario is built by updating the one before, so only what the new choices change is
//! visited, and the circuit shares all gates that come out the same.

use elpis_grounder::ground::{Atom, Lit, Rule};

use super::gates::{Circuit, Signal};
use super::instance::{Instance, Minimality};
use super::template::{ComponentId, Loop, Template};
use crate::search::runtime::{AtomSet, Bits};

pub(crate) struct Scenario {
    pub(crate) instance: Instance,
    /// By atom: its side in the instance, if the counterexample has it false and if it has it true.
    sides: Vec<[Signal; 2]>,
    /// The components where the instance is out of date.
    stale: Bits<ComponentId>,
}

impl Scenario {
    /// `instance` has the values of the `inputs`, which are in order, and no others.
    pub(crate) fn new(
        mut instance: Instance,
        inputs: &[Atom],
        template: &Template,
        circuit: &mut Circuit,
    ) -> Self {
        instance.lean_to_first_atoms(template);
        let sides = sides(&instance, inputs, template, circuit);
        for frozen in [&mut instance.chosen, &mut instance.leaning] {
            for (side, sides) in frozen.iter_mut().zip(&sides) {
                *side = sides[usize::from(*side == Signal::TRUE)];
            }
        }
        Self { instance, sides, stale: Bits::of(template.component_count(), template.components()) }
    }

    /// Turns this into the scenario of an answer set.
    pub(crate) fn adopt(
        &mut self,
        answer_set: &AtomSet,
        template: &Template,
        circuit: &mut Circuit,
    ) {
        self.freeze(template, |lit| answer_set.satisfies(lit));
        for component in template.components() {
            if self.stale.remove(component) {
                self.update(template, component, circuit);
            }
        }
    }

    /// The bytes held, near enough.
    pub(crate) fn memory(&self) -> usize {
        self.instance.memory() + size_of_val(&self.sides[..])
    }

    /// Takes over the choices that the answer set faced.
    fn freeze(&mut self, template: &Template, holds: impl Fn(Lit) -> bool + Copy) {
        let Self { instance, sides, stale } = self;
        let mut copy = |frozen: &mut [Signal], atom: Atom, side: bool| {
            let value = sides[atom.index()][usize::from(side)];
            if std::mem::replace(&mut frozen[atom.index()], value) != value {
                stale.set(template.component_of(atom), true);
            }
        };
        for rule in template.choice_rules().filter(|rule| !rule.body_holds(holds)) {
            for &atom in rule.head.iter().filter(|&&atom| template.has_normal_rule(atom)) {
                copy(&mut instance.chosen, atom, holds(atom.positive()));
            }
        }
        for rule in template.choice_rules().filter(|rule| rule.body_holds(holds)) {
            for &atom in rule.head {
                let is_chosen = holds(atom.positive()) && !template.is_forced(atom, holds);
                copy(&mut instance.chosen, atom, is_chosen);
            }
        }
        for component in template.components().filter(|&c| template.kind(c) != Loop::Stratified) {
            let outside_holds =
                |lit: Lit| template.component_of(lit.atom()) == component || holds(lit);
            let mut branching =
                template.rules_in(component).filter(|&rule| template.branches(rule, component));
            // A head cycle has no bounds that would overrule a leaning which is out of date.
            if template.kind(component) == Loop::HeadCycle
                || branching.any(|rule| rule.body_holds(outside_holds))
            {
                template
                    .members(component)
                    .iter()
                    .for_each(|&atom| copy(&mut instance.leaning, atom, holds(atom.positive())));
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
fn sides(
    instance: &Instance,
    inputs: &[Atom],
    template: &Template,
    circuit: &mut Circuit,
) -> Vec<[Signal; 2]> {
    let mut sides = vec![[Signal::FALSE, Signal::TRUE]; template.first_violation];
    let is_constraint =
        |rule: &Rule<'_>| rule.head.iter().any(|it| it.index() >= template.first_violation);
    for rule in template.rules.iter().filter(|rule| is_constraint(rule) && rule.sum.is_none()) {
        let mut varying = rule.body.iter().filter(|lit| inputs.binary_search(&lit.atom()).is_err());
        let (Some(&tied), None) = (varying.next(), varying.next()) else { continue };
        let others = rule.body.iter().filter(|&&lit| lit != tied);
        let forbids = circuit.and(others.map(|&lit| instance.value(lit)));
        let side = &mut sides[tied.atom().index()][usize::from(tied.is_positive())];
        *side = circuit.select(forbids, Signal::constant(!tied.is_positive()), *side);
    }
    sides
}
