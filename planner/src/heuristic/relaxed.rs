//! The length of a relaxed plan (Hoffmann and Nebel, *The FF planning system*, 2001), for all
//! scenarios at once.
//!
//! Going forward, a variable may have any value that some actions could give it, and the actions
//! whose conditions may hold are all taken together. A trail records why each value has become
//! possible in each scenario. At the first level where the goals may hold, the way back along the
//! trail picks the actions that they need. Those count once for each level, however many scenarios
//! they serve.

use crate::lanes::Lanes;
use crate::state::Effort;
use crate::task::{Stage, Task};
use crate::transition::{ActionId, Operand, Operation, Variable};

#[derive(Default)]
pub(crate) struct Relaxation<const W: usize> {
    /// Where a fact may hold, and where the relaxed plan needs it. A *fact* is an operand of one
    /// stage, and each stage has a table of them.
    possible: Vec<Lanes<W>>,
    needed: Vec<Lanes<W>>,
    /// By level: the place of its table, and the length of the trail before it.
    levels: Vec<(usize, usize)>,
    trail: Vec<Event<W>>,
    /// By action: how many of its conditions cannot hold yet.
    missing: Vec<u32>,
    /// The actions that the way back has picked on its present level.
    picked: Vec<ActionId>,
}

/// A fact has become possible in more scenarios.
struct Event<const W: usize> {
    fact: u32,
    lanes: Lanes<W>,
    cause: Cause,
}

/// Its operands and actions are of the level in which the event is recorded.
#[derive(Clone, Copy)]
enum Cause {
    Given,
    /// All operands of this operation.
    Operation(u32),
    Operand(Operand),
    Effect(ActionId, Operand),
}

impl<const W: usize> Relaxation<W> {
    /// The estimate for a state after `depth` stages. `None` if no plan goes on from it.
    pub(super) fn estimate(
        &mut self,
        state: &[Lanes<W>],
        depth: usize,
        task: &Task<W>,
        effort: &mut Effort,
    ) -> Option<u32> {
        let stages = &task.stages[depth..];
        self.possible.clear();
        self.levels.clear();
        self.trail.clear();
        let mut table = self.add_table(&stages[0]);
        for (pair, &value) in self.possible[2..].chunks_mut(2).zip(state) {
            pair.copy_from_slice(&[value, !value]);
        }
        for (level, stage) in stages.iter().enumerate() {
            let transition = &stage.transition;
            effort.spend(3 * W * transition.size());
            self.levels.push((table, self.trail.len()));
            (0..transition.operations.len()).for_each(|it| self.update(it, stage, table));
            if transition.goals.iter().all(|&goal| self.may_hold(table, goal)) {
                return Some(self.extract(&transition.goals, stages));
            }
            let missing = transition.actions.iter().map(|action| {
                action
                    .conditions
                    .iter()
                    .filter(|it| self.possible[table + it.index()] != Lanes::ALL)
            });
            self.missing.clear();
            self.missing.extend(missing.map(|conditions| conditions.count() as u32));
            let enabled = self.missing.iter().position(|&missing| missing == 0)?;
            let Some(next) = stages.get(level + 1) else {
                return Some(1 + self.extract(&transition.actions[enabled].conditions, stages));
            };
            let after = self.add_table(next);
            self.take_all(stage, table, after);
            table = after;
        }
        unreachable!("the last stage gives the result")
    }

    fn add_table(&mut self, Stage { transition, .. }: &Stage<W>) -> usize {
        let table = self.possible.len();
        self.possible
            .resize(table + 2 * (1 + transition.width + transition.operations.len()), Lanes::NONE);
        self.possible[table] = Lanes::ALL;
        table
    }

    fn may_hold(&self, table: usize, operand: Operand) -> bool {
        self.possible[table + operand.index()] == Lanes::ALL
    }

    #[inline]
    fn raise(&mut self, fact: usize, lanes: Lanes<W>, cause: Cause) {
        let (old, lanes) = (self.possible[fact], lanes & !self.possible[fact]);
        if lanes != Lanes::NONE {
            self.possible[fact] = old | lanes;
            self.trail.push(Event { fact: fact as u32, lanes, cause });
        }
    }

    /// Makes possible what an operation may come to.
    fn update(&mut self, index: usize, stage: &Stage<W>, table: usize) {
        let holds = table + Operand::new(1 + stage.transition.width + index, true).index();
        let (fails, cause) = (holds + 1, Cause::Operation(index as u32));
        match &stage.transition.operations[index] {
            &Operation::Input(input) => {
                self.raise(holds, stage.inputs[input], Cause::Given);
                self.raise(fails, !stage.inputs[input], Cause::Given);
            }
            Operation::And(operands) => {
                let mut all = Lanes::ALL;
                for &operand in operands {
                    all = all & self.possible[table + operand.index()];
                    self.raise(
                        fails,
                        self.possible[table + (!operand).index()],
                        Cause::Operand(!operand),
                    );
                }
                self.raise(holds, all, cause);
            }
            Operation::AtLeast(..) => {
                [holds, fails].into_iter().for_each(|it| self.raise(it, Lanes::ALL, Cause::Given));
            }
            &Operation::Always(operand) => {
                let may_fail = self.possible[table + (!operand).index()] != Lanes::NONE;
                self.raise(holds, Lanes::splat(self.may_hold(table, operand)), cause);
                self.raise(fails, Lanes::splat(may_fail), Cause::Operand(!operand));
            }
        }
    }

    /// Makes possible in the table `after` what the defaults and the enabled actions may bring. The
    /// defaults go first, so that no action is picked for what idling achieves.
    fn take_all(&mut self, Stage { transition, .. }: &Stage<W>, table: usize, after: usize) {
        for (variable, &value) in transition.defaults.iter_enumerated() {
            self.assign(variable, value, None, table, after);
        }
        for (id, action) in transition.actions.iter_enumerated() {
            if self.missing[id.index()] == 0 {
                for &(variable, value) in &action.effects {
                    self.assign(variable, value, Some(id), table, after);
                }
            }
        }
    }

    #[inline]
    fn assign(
        &mut self,
        variable: Variable,
        value: Operand,
        by: Option<ActionId>,
        table: usize,
        after: usize,
    ) {
        for (is_true, value) in [(true, value), (false, !value)] {
            let cause = by.map_or(Cause::Operand(value), |action| Cause::Effect(action, value));
            let fact = after + Operand::of(variable, is_true).index();
            self.raise(fact, self.possible[table + value.index()], cause);
        }
    }

    /// Counts the actions that make the goals hold on the last level.
    fn extract(&mut self, goals: &[Operand], stages: &[Stage<W>]) -> u32 {
        let Self { needed, levels, trail, picked, .. } = self;
        needed.clear();
        needed.resize(self.possible.len(), Lanes::NONE);
        let mut count = 0;
        for (level, &(table, start)) in levels.iter().enumerate().rev() {
            let transition = &stages[level].transition;
            let need = |needed: &mut [Lanes<W>], operand: Operand, lanes: Lanes<W>| {
                needed[table + operand.index()] = needed[table + operand.index()] | lanes;
            };
            if level + 1 == levels.len() {
                goals.iter().for_each(|&goal| need(needed, goal, Lanes::ALL));
            }
            picked.clear();
            for Event { fact, lanes, cause } in trail.drain(start..).rev() {
                let lanes = lanes & needed[fact as usize];
                match cause {
                    _ if lanes == Lanes::NONE => {}
                    Cause::Given => {}
                    Cause::Operand(operand) => need(needed, operand, lanes),
                    Cause::Operation(index) => {
                        let operands = transition.operations[index as usize].operands();
                        operands.for_each(|operand| need(needed, operand, lanes));
                    }
                    Cause::Effect(action, value) => {
                        need(needed, value, lanes);
                        picked.push(action);
                        let conditions = &transition.actions[action].conditions;
                        conditions.iter().for_each(|&it| need(needed, it, Lanes::ALL));
                    }
                }
            }
            picked.sort_unstable();
            picked.dedup();
            count += picked.len() as u32;
        }
        count
    }
}
