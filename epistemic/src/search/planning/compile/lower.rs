//! From the signals of a draft to the registers of a transition.

use elpis_planner::{Action, Operand, Operation, Transition};
use index_vec::IndexVec;

use super::draft::Draft;
use crate::search::circuit::{Circuit, Gate, GateId, Signal};

/// Room for lowering one draft after another, each at the cost of its own gates.
#[derive(Default)]
pub(crate) struct Lowering {
    /// By gate: its register. Between calls all are 0, which is that of the constant.
    registers: IndexVec<GateId, u32>,
}

impl Lowering {
    /// The gates behind the roots down to the leaves, each after its inputs. The constant is none.
    pub(crate) fn cone(
        &mut self,
        roots: impl Iterator<Item = Signal>,
        is_leaf: impl Fn(GateId) -> bool,
        circuit: &Circuit,
    ) -> Vec<GateId> {
        self.registers.resize(circuit.ids().len(), 0);
        let mut is_new = |it: &Signal| {
            !it.is_constant() && std::mem::replace(&mut self.registers[it.gate()], 1) == 0
        };
        let mut cone: Vec<_> = roots.filter(&mut is_new).map(Signal::gate).collect();
        let mut next = 0;
        while let Some(&gate) = cone.get(next) {
            if !is_leaf(gate) {
                cone.extend(circuit.gate(gate).inputs().filter(&mut is_new).map(Signal::gate));
            }
            next += 1;
        }
        cone.iter().for_each(|&gate| self.registers[gate] = 0);
        cone.sort_unstable();
        cone
    }

    /// The transition for a draft with this `cone`, and the gates that are its inputs: the leaves
    /// that are no `variables`.
    pub(crate) fn lower(
        &mut self,
        draft: &Draft,
        cone: &[GateId],
        variables: &[GateId],
        is_leaf: impl Fn(GateId) -> bool,
        circuit: &Circuit,
    ) -> (Transition, Vec<GateId>) {
        variables.iter().zip(1..).for_each(|(&gate, register)| self.registers[gate] = register);
        let (mut operations, mut inputs) = (Vec::new(), Vec::new());
        for &gate in cone {
            operations.push(match circuit.gate(gate) {
                _ if self.registers[gate] != 0 => continue,
                _ if is_leaf(gate) => {
                    inputs.push(gate);
                    Operation::Input(inputs.len() - 1)
                }
                Gate::Always(input) => Operation::Always(self.operand(*input)),
                Gate::Sum(bound, terms) => Operation::AtLeast(
                    *bound,
                    terms.iter().map(|it| (self.operand(it.0), it.1)).collect(),
                ),
                and => Operation::And(and.inputs().map(|input| self.operand(input)).collect()),
            });
            self.registers[gate] = (variables.len() + operations.len()) as u32;
        }
        let operands =
            |signals: &[Signal]| signals.iter().map(|&it| self.operand(it)).collect::<Vec<_>>();
        let actions = draft.actions.iter().map(|action| Action {
            conditions: operands(&action.conditions),
            effects: action.effects.iter().map(|it| (it.0, self.operand(it.1))).collect(),
            costs: action.charges.iter().map(|it| (self.operand(it.0), it.1)).collect(),
        });
        let (goals, defaults) = (operands(&draft.goals), operands(&draft.defaults.raw).into());
        let transition =
            Transition::new(variables.len(), operations, goals, defaults, actions.collect());
        cone.iter().chain(variables).for_each(|&gate| self.registers[gate] = 0);
        (transition, inputs)
    }

    fn operand(&self, signal: Signal) -> Operand {
        Operand::new(self.registers[signal.gate()] as usize, signal.is_positive())
    }
}

/// A transition whose [defaults](Transition::idle) take the values of all leaves to those of the
/// `signals`.
pub(crate) fn evaluator(signals: Vec<Signal>, leaves: &[GateId], circuit: &Circuit) -> Transition {
    let cone = circuit.cone(signals.iter().copied());
    let cone: Vec<_> = cone.iter().filter(|&gate| gate != Signal::TRUE.gate()).collect();
    let mut lowering = Lowering { registers: circuit.ids().map(|_| 0).collect() };
    let draft = Draft { defaults: signals.into(), ..Draft::default() };
    lowering.lower(&draft, &cone, leaves, |_| false, circuit).0
}
