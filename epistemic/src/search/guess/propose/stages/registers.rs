//! From the signals of a draft to the registers of a stage.

use elpis_grounder::graph::Groups;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::draft::{Draft, DraftMove, Settled, new_gates};
use super::stage::{Move, Operand, Operation, Stage, Variable};
use crate::search::circuit::{Circuit, Gate, GateId, Signal};

/// Gives the signals of a draft their registers.
pub(super) struct Registers<'a> {
    settled: Settled<'a>,
    of_gate: FxHashMap<GateId, usize>,
}

impl<'a> Registers<'a> {
    pub(super) fn new(settled: Settled<'a>) -> Self {
        Self { settled, of_gate: FxHashMap::default() }
    }

    fn operand(&self, signal: Signal) -> Operand {
        Operand::new(self.of_gate[&signal.gate()], signal.is_positive())
    }

    /// The stage, and the gates that make up the state before it.
    pub(super) fn allocate(
        &mut self,
        draft: &Draft,
        circuit: &Circuit,
    ) -> (Stage, IndexVec<Variable, GateId>) {
        let mut roots = draft.defaults.raw.clone();
        for DraftMove { conditions, effects, charges, .. } in &draft.moves {
            roots.extend(conditions.iter().copied().chain(effects.iter().map(|effect| effect.1)));
            roots.extend(charges.iter().map(|charge| charge.0));
        }
        let [for_goals, for_moves] =
            [&draft.goals, &roots].map(|roots| self.gates_behind(roots, circuit));
        let is_variable =
            |gate: &GateId| self.settled.contains(*gate) && self.settled.depths[*gate] > 0;
        let mut state: IndexVec<Variable, _> =
            for_goals.iter().chain(&for_moves).copied().filter(is_variable).collect();
        state.raw.sort_unstable();
        state.raw.dedup();

        self.of_gate
            .extend([Signal::TRUE.gate()].into_iter().chain(state.iter().copied()).zip(0..));
        let mut operations = Vec::new();
        self.add_operations(&for_goals, circuit, &mut operations);
        let goal_operations = operations.len();
        self.add_operations(&for_moves, circuit, &mut operations);

        let operands =
            |signals: &[Signal]| signals.iter().map(|&s| self.operand(s)).collect::<Vec<_>>();
        let moves = draft.moves.iter().map(|draft| Move {
            decision: draft.decision,
            conditions: operands(&draft.conditions),
            effects: draft
                .effects
                .iter()
                .map(|&(variable, s)| (variable, self.operand(s)))
                .collect(),
            charges: draft.charges.iter().map(|&(s, weight)| (self.operand(s), weight)).collect(),
        });
        let moves: IndexVec<_, _> = moves.collect();
        let setters = moves.iter_enumerated().flat_map(|(id, step)| {
            step.effects.iter().map(move |&(variable, value)| (variable.index(), (id, value)))
        });
        let stage = Stage {
            width: state.len(),
            operations,
            goals: operands(&draft.goals),
            goal_operations,
            defaults: operands(&draft.defaults.raw).into(),
            setters: Groups::new(draft.defaults.len(), setters),
            moves,
            keys: IndexVec::new(),
        };
        (stage, state)
    }

    /// The cofactors behind these signals and the gates that they read, in order.
    fn gates_behind(&self, roots: &[Signal], circuit: &Circuit) -> Vec<GateId> {
        let cofactors = new_gates(roots, self.settled, circuit);
        let read = cofactors.iter().flat_map(|&gate| circuit.gate(gate).inputs());
        let mut gates: Vec<_> = read.chain(roots.iter().copied()).map(Signal::gate).collect();
        gates.sort_unstable();
        gates.dedup();
        gates
    }

    fn add_operations(
        &mut self,
        gates: &[GateId],
        circuit: &Circuit,
        operations: &mut Vec<Operation>,
    ) {
        for &gate in gates {
            if self.of_gate.contains_key(&gate) {
                continue;
            }
            operations.push(match circuit.gate(gate) {
                _ if self.settled.contains(gate) => Operation::Fixed(gate),
                Gate::Always(input) => Operation::Always(self.operand(*input)),
                and => Operation::And(and.inputs().map(|input| self.operand(input)).collect()),
            });
            self.of_gate.insert(gate, self.of_gate.len());
        }
    }
}
