//! Rids a plan of needless actions (Nakhost and Müller, *Action elimination*, 2010).
//!
//! An action is left out, and with it each later one that then cannot be taken. If the rest still
//! reaches the goal, it is the new plan. That goes on until no action can be left out.

use super::{Outcome, Search};
use crate::effort::Effort;
use crate::lanes::Lanes;
use crate::task::Task;
use crate::transition::{ActionId, Operand, Registers, Variable};

pub(super) struct Elimination<const W: usize> {
    plan: Vec<ActionId>,
    /// The place of the action to try next, and the state before it.
    next: usize,
    state: Vec<Lanes<W>>,
    /// How many actions in a row have been found necessary.
    needed: usize,
    registers: Registers<W>,
    /// The variables that change by default.
    drifting: Vec<Variable>,
    updates: Vec<(Variable, Lanes<W>)>,
}

impl<const W: usize> Elimination<W> {
    pub(super) fn new(plan: Vec<ActionId>, task: &Task<W>) -> Self {
        let drifts = |&it: &Variable| {
            task.stages.iter().any(|stage| stage.transition.defaults[it] != Operand::of(it, true))
        };
        Self {
            plan,
            next: 0,
            state: task.initial.clone(),
            needed: 0,
            registers: Registers::default(),
            drifting: (0..task.initial.len()).map(Variable::new).filter(drifts).collect(),
            updates: Vec::new(),
        }
    }

    /// Takes an action in the state of the registers, after `depth` steps, if it is applicable.
    fn take(&mut self, id: ActionId, depth: usize, task: &Task<W>, effort: &mut Effort) -> bool {
        let Self { registers, updates, .. } = self;
        let stage = task.stage(depth);
        let (transition, action) = (&stage.transition, &stage.transition.actions[id]);
        registers.load(transition);
        effort.spend(8 + 2 * W * registers.compute_shared(transition, &stage.inputs));
        if !action.conditions.iter().all(|&condition| registers.is_known(condition)) {
            return false;
        }
        let operations = registers.compute_action(transition, id, &stage.inputs);
        let values = self
            .drifting
            .iter()
            .map(|&it| (it, transition.defaults[it]))
            .chain(action.effects.iter().copied());
        updates.extend(values.map(|(variable, value)| (variable, registers.get(value))));
        effort.spend(2 * W * (operations + updates.len()));
        updates.drain(..).for_each(|(variable, value)| registers.set(variable, value));
        true
    }

    /// The plan without the next action and those that need it, if that reaches the goal.
    fn without_next(&mut self, task: &Task<W>, effort: &mut Effort) -> Option<Vec<ActionId>> {
        let mut shorter = self.plan[..self.next].to_vec();
        self.registers.load(&task.stage(self.next).transition).copy_from_slice(&self.state);
        for place in self.next + 1..self.plan.len() {
            if self.take(self.plan[place], shorter.len(), task, effort) {
                shorter.push(self.plan[place]);
            }
        }
        let stage = task.stage(shorter.len());
        self.registers.load(&stage.transition);
        self.registers.compute_goals(&stage.transition, &stage.inputs);
        let is_plan = stage.transition.goals.iter().all(|&goal| self.registers.is_known(goal));
        (is_plan && !shorter.is_empty()).then_some(shorter)
    }
}

impl<const W: usize> Search<W> for Elimination<W> {
    fn advance(&mut self, task: &Task<W>, effort: &mut Effort) -> Outcome {
        if self.needed >= self.plan.len() {
            return Outcome::Plan(self.plan.clone());
        } else if self.next == self.plan.len() {
            (self.next, self.state) = (0, task.initial.clone());
        }
        if let Some(shorter) = self.without_next(task, effort) {
            (self.plan, self.needed) = (shorter, 0);
        } else {
            self.registers.load(&task.stage(self.next).transition).copy_from_slice(&self.state);
            self.take(self.plan[self.next], self.next, task, effort);
            self.state.copy_from_slice(self.registers.state());
            (self.next, self.needed) = (self.next + 1, self.needed + 1);
        }
        effort.spend(W * self.state.len());
        Outcome::Paused
    }

    fn memory(&self) -> usize {
        3 * size_of_val(&self.state[..])
    }
}
