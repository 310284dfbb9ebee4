//! What makes a state promising. Each heuristic finds plans that the others do not.
//!
//! A new one is a variant of [`Heuristic`], an arm in [`Estimator::estimate`], and an entry in the
//! portfolio.

mod novelty;
mod relaxed;
mod watchers;

use crate::effort::Effort;
use crate::fingerprint::Cases;
use crate::lanes::Lanes;
use crate::task::Task;
use crate::transition::{ActionId, Registers};
pub(crate) use novelty::Novelty;
use relaxed::Relaxation;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Heuristic {
    /// Few pairs of a goal and a scenario in which it fails.
    OpenGoals,
    /// Few variables on which the scenarios disagree. A robot must find a corner before its goal.
    Certainty,
    /// Few distinct cases. A sorting network must merge its inputs before it orders them.
    FewCases,
    /// A short relaxed plan.
    RelaxedPlan,
}

#[derive(Default)]
pub(crate) struct Estimator<const W: usize> {
    registers: Registers<W>,
    /// The number of stages before the state.
    depth: usize,
    open_goals: u32,
    cases: Cases,
    relaxation: Relaxation<W>,
}

impl<const W: usize> Estimator<W> {
    /// Turns to a state after `depth` stages, and gives its [open goals](Heuristic::OpenGoals).
    pub(crate) fn enter(
        &mut self,
        state: &[Lanes<W>],
        depth: usize,
        task: &Task<W>,
        effort: &mut Effort,
    ) -> u32 {
        let (stage, registers) = (task.stage(depth), &mut self.registers);
        let goals = &stage.transition.goals;
        registers.load(&stage.transition).copy_from_slice(state);
        let operations = registers.compute_goals(&stage.transition, &stage.inputs);
        effort.spend(16 + W * (state.len() / 4 + 2 * operations + goals.len()));
        self.open_goals = goals.iter().map(|&goal| registers.get(!goal).count()).sum();
        self.depth = depth;
        self.open_goals
    }

    /// The estimate for that state, or `None` if it is a dead end: if no plan goes on from it.
    pub(crate) fn estimate(
        &mut self,
        heuristic: Heuristic,
        task: &Task<W>,
        effort: &mut Effort,
    ) -> Option<u32> {
        let state = self.registers.state();
        match heuristic {
            Heuristic::OpenGoals => Some(self.open_goals),
            Heuristic::Certainty => {
                effort.spend(W * state.len() / 2);
                Some(state.iter().filter(|value| !value.is_constant()).count() as u32)
            }
            Heuristic::FewCases => {
                self.cases.read(state, &task.stage(self.depth.max(1) - 1).futures, effort);
                Some(self.cases.count())
            }
            Heuristic::RelaxedPlan => self.relaxation.estimate(state, self.depth, task, effort),
        }
    }

    /// The *helpful* actions: those with which the last relaxed plan starts, in order.
    pub(crate) fn helpful(&self) -> &[ActionId] {
        self.relaxation.helpful()
    }
}
