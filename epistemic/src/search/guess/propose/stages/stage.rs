//! A stage as a planner sees it: state variables, and moves with conditions and effects.
//!
//! Everything is a function of the state before the stage, and is computed into *registers* once for
//! all moves: first the constant true, then the variables, then one for each operation.

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Atom, Weight};
use index_vec::IndexVec;

use crate::search::circuit::{GateId, Lanes};
use crate::search::runtime::key;

key! {
    /// A variable of the state before or after a stage.
    Variable
}

key! {
    /// One of the moves of a stage.
    MoveId
}

/// A register or its negation. Tables hold a value for each operand, so that reading is one load.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Operand(u32);

impl Operand {
    pub(super) fn new(register: usize, is_positive: bool) -> Self {
        Self((register as u32) << 1 | u32::from(!is_positive))
    }

    pub(super) fn of(variable: Variable, is_positive: bool) -> Self {
        Self::new(variable.index() + 1, is_positive)
    }

    pub(super) fn register(self) -> usize {
        self.0 as usize >> 1
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::ops::Not for Operand {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

pub(super) enum Operation {
    /// A gate that no decision reaches, so that each scenario has one value for it.
    Fixed(GateId),
    And(Box<[Operand]>),
    Always(Operand),
}

pub(super) struct Move {
    /// `None` for the idle move.
    pub(super) decision: Option<Atom>,
    /// Each must hold in all scenarios.
    pub(super) conditions: Vec<Operand>,
    /// The variables of the next state that do not get their default.
    pub(super) effects: Vec<(Variable, Operand)>,
    pub(super) charges: Vec<(Operand, Weight)>,
}

pub(super) struct Stage {
    /// The number of variables before the stage.
    pub(super) width: usize,
    pub(super) operations: Vec<Operation>,
    /// What must hold now if all later moves are idle, and how many operations that takes.
    pub(super) goals: Vec<Operand>,
    pub(super) goal_operations: usize,
    /// The next state if nothing is done.
    pub(super) defaults: IndexVec<Variable, Operand>,
    /// Those whose conditions are not plainly false.
    pub(super) moves: IndexVec<MoveId, Move>,
    /// By variable of the next state: the moves that set it, each with the value.
    pub(super) setters: Groups<(MoveId, Operand)>,
    /// By variable of the next state: a name that it shares with the one whose value it inherits.
    pub(super) keys: IndexVec<Variable, u64>,
}

impl Stage {
    /// Fills `values`, by operand, from a state and the first `operations`.
    pub(super) fn evaluate<const W: usize>(
        &self,
        state: &[Lanes<W>],
        operations: usize,
        fixed: &IndexVec<GateId, Lanes<W>>,
        values: &mut Vec<Lanes<W>>,
    ) {
        values.clear();
        values.extend([Lanes::ALL, Lanes::NONE]);
        values.extend(state.iter().flat_map(|&value| [value, !value]));
        for operation in &self.operations[..operations] {
            let value = match operation {
                Operation::Fixed(gate) => fixed[*gate],
                Operation::And(inputs) => {
                    inputs.iter().fold(Lanes::ALL, |all, o| all & values[o.index()])
                }
                Operation::Always(input) => Lanes::splat(values[input.index()] == Lanes::ALL),
            };
            values.extend([value, !value]);
        }
    }

    /// The work of going over all its operations and moves.
    pub(super) fn size(&self) -> usize {
        self.width + 2 * self.operations.len() + self.defaults.len() + 4 * self.moves.len()
    }
}
