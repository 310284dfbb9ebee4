//! One run of the system, step by step, as a formula over its choices for a solver of its own.

use elpis_grounder::ground::{Lit, Rules};
use index_vec::{IndexVec, index_vec};

use super::system::System;
use crate::search::circuit::{Circuit, Gate, GateId, Signal};
use crate::search::planning::compile::{Lowering, copy_gate};
use crate::search::runtime::{Context, Engine, Fallible, Query};

pub(super) struct Execution<'a> {
    system: &'a System,
    pub(super) circuit: Circuit,
    pub(super) engine: Engine,
    /// By gate of the system: its value in the present step. A static gate keeps its first.
    values: IndexVec<GateId, Signal>,
    cones: Lowering,
}

/// Tells the value of a gate of knowledge, given that of its input.
pub(super) type Knows<'k> = dyn FnMut(Signal, &mut Execution<'_>) -> Fallible<Signal> + 'k;

/// Any knowledge may be there or not.
pub(super) fn anything(_: Signal, execution: &mut Execution<'_>) -> Fallible<Signal> {
    Ok(execution.circuit.free())
}

impl<'a> Execution<'a> {
    /// A run in any initial state.
    pub(super) fn new(
        system: &'a System,
        knows: &mut Knows<'_>,
        context: &Context,
    ) -> Fallible<Self> {
        let mut this = Self {
            system,
            circuit: Circuit::default(),
            engine: context.solvers.engine(&Rules::default(), []),
            values: index_vec![Signal::TRUE; system.circuit.ids().len()],
            cones: Lowering::default(),
        };
        let start = system.circuit.ids().skip(1).filter(|&gate| system.is_static(gate));
        let (choices, others): (Vec<_>, Vec<_>) =
            start.partition(|&it| *system.circuit.gate(it) == Gate::Free);
        choices.into_iter().for_each(|leaf| this.set_free(leaf));
        // Knowledge is about the answer sets, so the faults come first.
        let mut faults =
            this.cones.cone(system.start_faults.iter().copied(), |_| false, &system.circuit);
        faults.retain(|&gate| *system.circuit.gate(gate) != Gate::Free);
        this.compute(&faults, knows, context)?;
        system.start_faults.iter().for_each(|&fault| this.require(this.value(!fault)));
        this.compute(&others, knows, context)?;
        system.variables.iter().for_each(|it| this.set(it.before, this.value(it.initial)));
        Ok(this)
    }

    /// What a signal of the system has come to.
    pub(super) fn value(&self, signal: Signal) -> Signal {
        self.values[signal.gate()].signed(signal.is_positive())
    }

    pub(super) fn set(&mut self, leaf: GateId, value: Signal) {
        self.values[leaf] = value;
    }

    pub(super) fn set_free(&mut self, leaf: GateId) {
        self.values[leaf] = self.circuit.free();
    }

    /// The gates that have to be computed for these signals.
    pub(super) fn cone(&mut self, roots: impl Iterator<Item = Signal>) -> Vec<GateId> {
        let system = self.system;
        let is_leaf =
            |gate| system.is_given(gate) || matches!(system.circuit.gate(gate), Gate::Input(_));
        let mut cone = self.cones.cone(roots, is_leaf, &system.circuit);
        cone.retain(|&gate| !is_leaf(gate));
        cone
    }

    pub(super) fn compute(
        &mut self,
        cone: &[GateId],
        knows: &mut Knows<'_>,
        context: &Context,
    ) -> Fallible<()> {
        for &id in cone {
            self.values[id] = match self.system.circuit.gate(id) {
                &Gate::Always(known) => knows(self.value(known), self)?,
                gate => {
                    let value = |it: Signal| self.values[it.gate()].signed(it.is_positive());
                    copy_gate(gate, value, &mut self.circuit)
                }
            };
        }
        context.spend(16 * (1 + cone.len()))
    }

    /// Gives variables the values of signals, all at once.
    pub(super) fn assign(&mut self, changes: impl Iterator<Item = (GateId, Signal)>) {
        let values: Vec<_> = changes.map(|(leaf, signal)| (leaf, self.value(signal))).collect();
        values.into_iter().for_each(|(leaf, value)| self.set(leaf, value));
    }

    pub(super) fn require(&mut self, value: Signal) {
        self.circuit.require_any(&[value], &mut self.engine);
    }

    pub(super) fn emit(&mut self, values: &[Signal]) -> Vec<Lit> {
        values.iter().map(|&value| self.circuit.emit(value, &mut self.engine)).collect()
    }

    /// Whether some run has one of the values, or `None` if it takes more than this much work to tell.
    pub(super) fn may_have(&mut self, values: &[Signal], work: u64) -> Fallible<Option<bool>> {
        let open: Vec<_> = values.iter().copied().filter(|&value| value != Signal::FALSE).collect();
        if open.is_empty() {
            return Ok(Some(false));
        }
        let lits = self.emit(&open);
        self.engine.solve_within(Query::default().and_any(&lits), work)
    }
}
