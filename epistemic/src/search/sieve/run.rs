//! One copy of the whole program as a circuit, which grows slice by slice.
//!
//! It is a [`Instance`] of each slice, so under any guess it has one value for each atom, and is an
//! answer set unless it has a fault. Which sides it takes is thus a matter of strength alone. Runs
//! share all gates that come out the same, such as those of the actions.
//!
//! The trap is that a later step can add a fault, and so free a scenario from the claims of earlier
//! ones. So claims bind a run only if it `is_answer_set`, which each step derives anew.

use elpis_grounder::ground::Lit;

use super::slice::{Board, Choice, Faults, Slice};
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
    pub(super) fn new(sides: Vec<bool>, takes_all: bool, board: &mut Board) -> Self {
        let (sides, is_answer_set) = (sides.into_iter(), board.engine.new_input().positive());
        Self { values: Vec::new(), invalid: Signal::FALSE, is_answer_set, sides, takes_all }
    }

    /// The value of a literal of one of its slices.
    pub(super) fn value(&self, lit: Lit, slice: &Slice) -> Signal {
        self.values[slice.outer(lit.atom()).index()].signed(lit.is_positive())
    }

    /// Adds a slice in which the solver picks each side.
    pub(super) fn extend_freely(&mut self, slice: &Slice, board: &mut Board) -> Faults {
        let mut instance = Instance::without_inputs(&slice.template);
        for &Choice { atom, side, .. } in &slice.choices {
            instance.take_side(atom, board.circuit.input(side));
        }
        self.evaluate(instance, slice, board)
    }

    /// Adds a slice with its own sides. Its definable faults are those of the own run.
    pub(super) fn extend(&mut self, slice: &Slice, board: &mut Board) {
        let mut instance = Instance::without_inputs(&slice.template);
        instance.lean_to_first_atoms(&slice.template);
        instance.chosen.fill(Signal::constant(self.takes_all));
        for &Choice { atom, side, is_tied } in &slice.choices {
            if is_tied {
                instance.take_side(atom, board.circuit.input(side));
            } else if let Some(side) = self.sides.next() {
                instance.take_side(atom, Signal::constant(side));
            }
        }
        let (_, varying) = self.evaluate(instance, slice, board);
        if !slice.is_harmless {
            self.invalid = board.circuit.or(varying.into_iter().chain([self.invalid]));
        }
    }

    /// Makes it an answer set if the step is the last, and it has had no fault.
    pub(super) fn close(&self, is_last: Lit, Board { engine, circuit }: &mut Board) {
        let invalid = circuit.emit(self.invalid, engine);
        engine.add_clause(&[!is_last, invalid, self.is_answer_set]);
    }

    /// Gives the new atoms their values, and binds them by the new claims.
    fn evaluate(&mut self, mut instance: Instance, slice: &Slice, board: &mut Board) -> Faults {
        let (Board { engine, circuit }, template) = (board, &slice.template);
        slice.borrowed().for_each(|(own, atom)| instance.set(own, self.values[atom.index()]));
        slice.shared().for_each(|(atom, lit)| instance.set(atom, circuit.input(lit)));
        instance.evaluate_all(template, Minimality::Checked, circuit);
        self.values.extend(slice.new_atoms().map(|atom| instance.value(atom.positive())));

        let is_exempt = circuit.input(!self.is_answer_set);
        for claim in &slice.claims {
            let [unknown, holds] =
                [claim.atom.negative(), claim.literal].map(|l| instance.value(l));
            circuit.require_any(&[is_exempt, unknown, holds], engine);
        }
        slice.faults(&instance)
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&self.values[..])
    }
}
