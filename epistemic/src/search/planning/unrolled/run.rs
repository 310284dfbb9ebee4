//! One copy of the whole program as a circuit, which grows increment by increment.
//!
//! It is a [`Instance`] of each increment, so under any guess it has one value for each atom, and is an
//! answer set unless it has a fault. Which sides it takes is thus a matter of strength alone. Runs
//! share all gates that come out the same, such as those of the actions.
//!
//! The trap is that a later step can add a fault, and so free a scenario from the claims of earlier
//! ones. So claims bind a run only if it `is_answer_set`, which each step derives anew.

use elpis_grounder::ground::Lit;

use super::increment::{Encoder, Increment, OpenAtom, Violations};
use crate::search::circuit::{Instance, Minimality, Signal};

pub(super) struct Run {
    /// By atom of the program.
    pub(super) values: Vec<Signal>,
    /// When it has had a fault so far.
    invalid: Signal,
    pub(super) is_answer_set: Lit,
    /// The sides of the free choices to come, as far as its counterexample had them.
    sides: std::vec::IntoIter<bool>,
    /// Whether choice rules derive their heads after that.
    takes_all: bool,
}

impl Run {
    pub(super) fn new(sides: Vec<bool>, takes_all: bool, encoder: &mut Encoder) -> Self {
        let (sides, is_answer_set) = (sides.into_iter(), encoder.engine.new_input().positive());
        Self { values: Vec::new(), invalid: Signal::FALSE, is_answer_set, sides, takes_all }
    }

    /// The value of a literal of one of its increments.
    pub(super) fn value(&self, lit: Lit, increment: &Increment) -> Signal {
        self.values[increment.outer(lit.atom()).index()].signed(lit.is_positive())
    }

    /// Adds an increment in which the solver picks each side.
    pub(super) fn extend_freely(
        &mut self,
        increment: &Increment,
        encoder: &mut Encoder,
    ) -> Violations {
        let mut instance = Instance::without_inputs(&increment.template);
        for &OpenAtom { atom, side, .. } in &increment.choices {
            instance.take_side(atom, encoder.circuit.input(side));
        }
        self.evaluate(instance, increment, encoder)
    }

    /// Adds an increment with its own sides. Its definable faults are those of the own run.
    pub(super) fn extend(&mut self, increment: &Increment, encoder: &mut Encoder) {
        let mut instance = Instance::without_inputs(&increment.template);
        instance.lean_to_first_atoms(&increment.template);
        instance.chosen.fill(Signal::constant(self.takes_all));
        for &OpenAtom { atom, side, is_tied } in &increment.choices {
            if is_tied {
                instance.take_side(atom, encoder.circuit.input(side));
            } else if let Some(side) = self.sides.next() {
                instance.take_side(atom, Signal::constant(side));
            }
        }
        let (_, varying) = self.evaluate(instance, increment, encoder);
        if !increment.is_inductive {
            self.invalid = encoder.circuit.or(varying.into_iter().chain([self.invalid]));
        }
    }

    /// Makes it an answer set if the step is the last, and it has had no fault.
    pub(super) fn close(&self, is_last: Lit, Encoder { engine, circuit }: &mut Encoder) {
        let invalid = circuit.emit(self.invalid, engine);
        engine.add_clause(&[!is_last, invalid, self.is_answer_set]);
    }

    /// Gives the new atoms their values, and binds them by the new claims.
    fn evaluate(
        &mut self,
        mut instance: Instance,
        increment: &Increment,
        encoder: &mut Encoder,
    ) -> Violations {
        let (Encoder { engine, circuit }, template) = (encoder, &increment.template);
        increment.borrowed().for_each(|(own, atom)| instance.set(own, self.values[atom.index()]));
        increment.shared().for_each(|(atom, lit)| instance.set(atom, circuit.input(lit)));
        instance.evaluate_all(template, Minimality::Checked, circuit);
        self.values.extend(increment.new_atoms().map(|atom| instance.value(atom.positive())));

        let is_exempt = circuit.input(!self.is_answer_set);
        for claim in &increment.claims {
            let [unknown, holds] =
                [claim.atom.negative(), claim.literal].map(|l| instance.value(l));
            circuit.require_any(&[is_exempt, unknown, holds], engine);
        }
        increment.faults(&instance)
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&self.values[..])
    }
}
