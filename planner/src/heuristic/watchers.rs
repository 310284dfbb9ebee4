//! Who reads each operand of a transition, so that a change costs only what it touches.

use crate::transition::{ActionId, Operand, Transition, Variable};

#[derive(Clone, Copy)]
pub(super) enum Watcher {
    Operation(u32),
    Condition(ActionId),
    /// The operand is the next value of this literal: by this action, or by default.
    Value(Operand, Option<ActionId>),
}

pub(super) struct Watchers {
    /// By operand: where its watchers start. One more says where the last end.
    starts: Vec<u32>,
    all: Vec<Watcher>,
}

impl Watchers {
    pub(super) fn new(transition: &Transition) -> Self {
        let mut pairs = Vec::new();
        for (index, operation) in (0..).zip(&transition.operations) {
            let read = operation.operands().flat_map(|operand| [operand, !operand]);
            pairs.extend(read.map(|operand| (operand, Watcher::Operation(index))));
        }
        let values = |variable: Variable, value: Operand, by| {
            let literal = Operand::of(variable, true);
            let both =
                [(value, Watcher::Value(literal, by)), (!value, Watcher::Value(!literal, by))];
            both.into_iter().filter(move |_| value != literal && value.register() > 0)
        };
        pairs.extend(
            transition.defaults.iter_enumerated().flat_map(|(it, &value)| values(it, value, None)),
        );
        for (id, action) in transition.actions.iter_enumerated() {
            pairs.extend(action.conditions.iter().map(|&it| (it, Watcher::Condition(id))));
            pairs
                .extend(action.effects.iter().flat_map(|&(it, value)| values(it, value, Some(id))));
        }
        pairs.sort_by_key(|pair| pair.0.index());
        let start = |operand| pairs.partition_point(|pair| pair.0.index() < operand) as u32;
        let starts = (0..=2 * transition.registers()).map(start).collect();
        Self { starts, all: pairs.into_iter().map(|pair| pair.1).collect() }
    }

    pub(super) fn of(&self, operand: usize) -> &[Watcher] {
        &self.all[self.starts[operand] as usize..self.starts[operand + 1] as usize]
    }
}
