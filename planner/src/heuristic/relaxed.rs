//! The length of a relaxed plan (Hoffmann and Nebel, *The FF planning system*, 2001), for all
//! scenarios at once.
//!
//! Going forward, a variable may have any value that some actions could give it, and the actions
//! whose conditions may hold are all taken together. A trail records why each value has become
//! possible in each scenario. At the first level where the goals may hold, the way back along the
//! trail picks the actions that they need. Those count once for each level, however many scenarios
//! they serve.
//!
//! Where the stage repeats, its levels share one table, and each costs only what is new in it.

use super::watchers::{Watcher, Watchers};
use crate::effort::Effort;
use crate::lanes::Lanes;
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
    /// What the present level makes possible on the next.
    offers: Vec<Event<W>>,
    /// Those of the stage that repeats, once it has been reached.
    watchers: Option<Watchers>,
    /// By action: how many of its conditions cannot hold yet.
    missing: Vec<u32>,
    /// The actions that the way back has picked on its present level.
    picked: Vec<ActionId>,
}

/// A fact has become possible in more scenarios.
struct Event<const W: usize> {
    fact: u32,
    lanes: Lanes<W>,
    /// Whether it is now possible in all.
    is_last: bool,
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
        let stages = &task.stages[depth.min(task.stages.len() - 1)..];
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
            let after = match stages.get(level + 1) {
                Some(next) => self.add_table(next),
                None if task.is_stationary(depth + level) => table,
                None => {
                    return Some(1 + self.extract(&transition.actions[enabled].conditions, stages));
                }
            };
            // The defaults go first, so that no action is picked for what idling achieves.
            for (variable, &value) in transition.defaults.iter_enumerated() {
                self.offer_both(variable, value, None, [table, after]);
            }
            for action in transition.actions.indices() {
                self.offer_effects(action, stage, [table, after]);
            }
            if after != table {
                self.accept_offers();
            }
            table = after;
        }
        let stage = stages.last()?;
        let watchers = self.watchers.take().unwrap_or_else(|| Watchers::new(&stage.transition));
        let is_reached = self.repeat(stage, table, &watchers, effort);
        self.watchers = Some(watchers);
        is_reached.then(|| self.extract(&stage.transition.goals, stages))
    }

    pub(super) fn helpful(&self) -> &[ActionId] {
        &self.picked
    }

    /// Adds levels of the stage that repeats, and says whether its goals come to be possible.
    fn repeat(
        &mut self,
        stage: &Stage<W>,
        table: usize,
        watchers: &Watchers,
        effort: &mut Effort,
    ) -> bool {
        let mut open = &stage.transition.goals[..];
        while !self.offers.is_empty() {
            let mut next = self.trail.len();
            self.accept_offers();
            self.levels.push((table, self.trail.len()));
            while let Some(&Event { fact, is_last, .. }) = self.trail.get(next) {
                let operand = Operand::from_index(fact as usize - table);
                for &watcher in watchers.of(operand.index()) {
                    match watcher {
                        Watcher::Operation(index) => self.update(index as usize, stage, table),
                        Watcher::Condition(action) if is_last => {
                            self.missing[action.index()] -= 1;
                            self.offer_effects(action, stage, [table; 2]);
                        }
                        Watcher::Value(literal, by)
                            if by.is_none_or(|it| self.missing[it.index()] == 0) =>
                        {
                            self.offer(literal, operand, by, [table; 2]);
                        }
                        _ => {}
                    }
                }
                effort.spend((2 + W) * (4 + 2 * watchers.of(operand.index()).len()));
                next += 1;
            }
            open = &open[open.iter().take_while(|&&goal| self.may_hold(table, goal)).count()..];
            if open.is_empty() {
                self.offers.clear();
                return true;
            }
        }
        false
    }

    fn add_table(&mut self, Stage { transition, .. }: &Stage<W>) -> usize {
        let table = self.possible.len();
        self.possible.resize(table + 2 * transition.registers(), Lanes::NONE);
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
            let is_last = old | lanes == Lanes::ALL;
            self.trail.push(Event { fact: fact as u32, lanes, is_last, cause });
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

    /// Offers what an action may bring, if it is enabled. `tables` are this level's and the next's.
    fn offer_effects(&mut self, action: ActionId, stage: &Stage<W>, tables: [usize; 2]) {
        if self.missing[action.index()] == 0 {
            for &(variable, value) in &stage.transition.actions[action].effects {
                self.offer_both(variable, value, Some(action), tables);
            }
        }
    }

    #[inline]
    fn offer_both(
        &mut self,
        variable: Variable,
        value: Operand,
        by: Option<ActionId>,
        tables: [usize; 2],
    ) {
        self.offer(Operand::of(variable, true), value, by, tables);
        self.offer(Operand::of(variable, false), !value, by, tables);
    }

    #[inline]
    fn offer(
        &mut self,
        literal: Operand,
        value: Operand,
        by: Option<ActionId>,
        [table, after]: [usize; 2],
    ) {
        let fact = after + literal.index();
        let lanes = self.possible[table + value.index()] & !self.possible[fact];
        if lanes != Lanes::NONE {
            let cause = by.map_or(Cause::Operand(value), |action| Cause::Effect(action, value));
            self.offers.push(Event { fact: fact as u32, lanes, is_last: false, cause });
        }
    }

    fn accept_offers(&mut self) {
        let mut offers = std::mem::take(&mut self.offers);
        offers.drain(..).for_each(|it| self.raise(it.fact as usize, it.lanes, it.cause));
        self.offers = offers;
    }

    /// Counts the actions that make the goals hold on the last level.
    fn extract(&mut self, goals: &[Operand], stages: &[Stage<W>]) -> u32 {
        let Self { needed, levels, trail, picked, .. } = self;
        needed.clear();
        needed.resize(self.possible.len(), Lanes::NONE);
        let mut count = 0;
        for (level, &(table, start)) in levels.iter().enumerate().rev() {
            let transition = &stages[level.min(stages.len() - 1)].transition;
            let need = |needed: &mut [Lanes<W>], operand: Operand, lanes: Lanes<W>| {
                needed[table + operand.index()] = needed[table + operand.index()] | lanes;
            };
            if level + 1 == levels.len() {
                goals.iter().for_each(|&goal| need(needed, goal, Lanes::ALL));
            }
            picked.clear();
            for Event { fact, lanes, cause, .. } in trail.drain(start..).rev() {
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
