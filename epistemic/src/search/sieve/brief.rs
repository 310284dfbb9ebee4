//! A slice as a circuit from one state to the next.
//!
//! A *move* gives a value to each tied choice and to each subjective atom that is not one-sided. A
//! one-sided `K l` takes the value of `l` in each lane, which asks no more than that it is known.

use elpis_grounder::ground::{Atom, Lit};

use super::slice::Slice;
use crate::search::circuit::{Circuit, GateId, Instance, Minimality, Signal};

/// Unrolled loops may give each move this many gates for each rule.
const MAX_GROWTH: usize = 12;

/// A slice, and the states on either side of it.
#[derive(Clone, Copy)]
pub(super) struct Brief<'a> {
    pub(super) slice: &'a Slice,
    pub(super) outlook: Outlook<'a>,
    /// The variables of the state before it, and after it. Both are sorted.
    pub(super) before: &'a [Variable],
    pub(super) after: &'a [Variable],
}

/// The program of the present step.
#[derive(Clone, Copy)]
pub(super) struct Outlook<'a> {
    pub(super) slices: &'a [Slice],
    /// The solver's literals that give the externals their values.
    pub(super) externals: &'a [Lit],
    /// By atom: its value in the own run. Atoms that share a gate there need only one variable.
    pub(super) names: &'a [Signal],
}

/// A gate of the own run, and a literal of the program that has its value.
pub(super) type Variable = (GateId, Lit);

impl Outlook<'_> {
    /// The sorted variables for all that the last slices read of the earlier ones.
    pub(super) fn read_by(self, last: &[Slice]) -> Vec<Variable> {
        let end = last.first().map_or(0, |slice| slice.first_atom);
        let read = last.iter().filter(|slice| slice.reads_before(end)).flat_map(Slice::borrowed);
        let read = read.map(|(_, atom)| atom).filter(|atom| atom.index() < end);
        let mut variables: Vec<_> = read.filter_map(|atom| self.variable(atom)).collect();
        variables.sort_unstable();
        variables.dedup_by_key(|variable| variable.0);
        variables
    }

    /// The variable that tells an atom's value, unless that is constant.
    pub(super) fn variable(self, atom: Atom) -> Option<Variable> {
        let name = self.names[atom.index()];
        (!name.is_constant()).then_some((name.gate(), Lit::new(atom, name.is_positive())))
    }
}

/// Where a sorted list has the variable of a gate.
pub(super) fn place(variables: &[Variable], gate: GateId) -> Option<usize> {
    variables.binary_search_by_key(&gate, |variable| variable.0).ok()
}

pub(super) struct Move {
    /// When it has no definable fault, and meets its claims.
    pub(super) is_allowed: Signal,
    /// When it has a fault that depends on the lane, which only the first slice can have.
    pub(super) is_invalid: Signal,
    pub(super) next: Vec<Signal>,
}

/// The signals that the circuit of a move starts from.
pub(super) struct Leaves {
    pub(super) variables: Vec<Signal>,
    pub(super) outcomes: Vec<Signal>,
    pub(super) decisions: Vec<Signal>,
}

impl Brief<'_> {
    pub(super) fn room(&self) -> usize {
        MAX_GROWTH * self.slice.template.rules.len() + self.before.len() + 1024
    }

    pub(super) fn free_leaves(&self, circuit: &mut Circuit) -> Leaves {
        let outcomes = self.slice.free_choices().count();
        let claims = self.slice.claims.iter().filter(|claim| !self.is_passive(claim.atom));
        let decisions = self.slice.choices.len() - outcomes + claims.count();
        let [variables, outcomes, decisions] = [self.before.len(), outcomes, decisions]
            .map(|count| (0..count).map(|_| circuit.free()).collect());
        Leaves { variables, outcomes, decisions }
    }

    /// Whether a subjective atom is one-sided, as far as the program has been read.
    fn is_passive(&self, atom: Atom) -> bool {
        let name = self.outlook.names[self.slice.outer(atom).index()];
        self.slice.only_required.contains(atom) && place(self.after, name.gate()).is_none()
    }

    /// The slice under these leaves.
    pub(super) fn copy(&self, leaves: &Leaves, circuit: &mut Circuit) -> Move {
        let (slice, template) = (self.slice, &self.slice.template);
        let mut instance = self.start(leaves);
        let is_constraint = |&c: &_| template.members(c)[0].index() >= template.first_violation;
        for component in template.components().filter(|component| !is_constraint(component)) {
            instance.evaluate(template, component, Minimality::Ignored, circuit);
        }
        for claim in slice.claims.iter().filter(|claim| self.is_passive(claim.atom)) {
            instance.set(claim.atom, instance.value(claim.literal));
        }
        for component in template.components().filter(is_constraint) {
            instance.evaluate(template, component, Minimality::Ignored, circuit);
        }
        let (mut broken, varying) = slice.faults(&instance);
        for claim in &slice.claims {
            let breach = [claim.atom.positive(), !claim.literal];
            broken.push(circuit.and(breach.map(|lit| instance.value(lit))));
        }
        let next = self.after.iter().map(|(_, lit)| match slice.inner(lit.atom()) {
            Some(atom) => instance.value(Lit::new(atom, lit.is_positive())),
            None => self.earlier(lit.atom(), leaves).signed(lit.is_positive()),
        });
        Move {
            is_allowed: !circuit.or(broken),
            is_invalid: circuit.or(varying.into_iter().filter(|_| !slice.is_harmless)),
            next: next.collect(),
        }
    }

    /// An instance that has its inputs and its sides.
    fn start(&self, leaves: &Leaves) -> Instance {
        let slice = self.slice;
        let mut instance = Instance::without_inputs(&slice.template);
        slice.borrowed().for_each(|(own, atom)| instance.set(own, self.earlier(atom, leaves)));
        for (atom, lit) in &slice.externals {
            instance.set(*atom, Signal::constant(self.outlook.externals.contains(lit)));
        }
        let (tied, free): (Vec<_>, Vec<_>) = slice.choices.iter().partition(|it| it.is_tied);
        for (choice, &side) in
            free.iter().zip(&leaves.outcomes).chain(tied.iter().zip(&leaves.decisions))
        {
            instance.take_side(choice.atom, side);
        }
        let guessed = slice.claims.iter().filter(|claim| !self.is_passive(claim.atom));
        for (claim, &value) in guessed.zip(&leaves.decisions[tied.len()..]) {
            instance.set(claim.atom, value);
        }
        instance
    }

    /// The value of an atom of an earlier slice.
    fn earlier(&self, atom: Atom, leaves: &Leaves) -> Signal {
        let name = self.outlook.names[atom.index()];
        if name.is_constant() {
            return name;
        }
        let place = place(self.before, name.gate()).expect("the state has all that is read");
        leaves.variables[place].signed(name.is_positive())
    }
}
