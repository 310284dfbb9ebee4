//! Beam search through the stages, and breadth-first search as the beam without a bound.
//!
//! All states of one stage are expanded, repeated successors are dropped, and if more are left than
//! the beam is wide, the best are kept. So a run that never had to cut has seen every state, and
//! refutes the task. After any other failure the next run is wider.
//!
//! Where the stage repeats, the beam has no bound, and its first goal state ends a shortest plan.

use rustc_hash::FxHashSet;

use super::frontier::{Expansion, Frontier};
use super::{MAX_BYTES, Outcome, Search};
use crate::effort::Effort;
use crate::fingerprint::Fingerprint;
use crate::heuristic::{Estimator, Heuristic};
use crate::task::{Length, Task};
use crate::transition::ActionId;

/// Each run is this many times as wide as the one before.
const WIDENING: usize = 4;

/// The width of a beam that never cuts.
pub(super) const UNBOUNDED: usize = usize::MAX;

/// Whether an earlier stage had the state, its estimate, and its open goals. Less is better.
type Rank = (bool, u32, u32);

pub(super) struct Beam<const W: usize> {
    heuristic: Heuristic,
    width: usize,
    frontier: Frontier<W>,
    expansion: Expansion<W>,
    /// By successor: its rank, unless it is a dead end.
    ranks: Vec<Option<Rank>>,
    /// For each stage so far, how its states were reached.
    steps: Vec<Vec<(u32, ActionId)>>,
    /// The states kept at earlier stages.
    visited: FxHashSet<Fingerprint>,
    has_cut: bool,
    /// Whether it has given a plan that ends among the present successors.
    has_plan: bool,
    /// The bytes of `steps`, and the most that this run has held.
    trail: usize,
    peak: usize,
    estimator: Estimator<W>,
}

impl<const W: usize> Beam<W> {
    pub(super) fn new(heuristic: Heuristic, width: usize, task: &Task<W>) -> Self {
        let frontier = Frontier::new(&task.initial, task.needs_mark, task.max_cost);
        Self {
            heuristic,
            width,
            expansion: Expansion::new(&frontier),
            frontier,
            ranks: Vec::new(),
            steps: Vec::new(),
            visited: FxHashSet::default(),
            has_cut: false,
            has_plan: false,
            trail: 0,
            peak: 0,
            estimator: Estimator::default(),
        }
    }

    /// Turns the estimator to the latest successor.
    fn open_goals(&mut self, task: &Task<W>, effort: &mut Effort) -> u32 {
        let Self { expansion, estimator, steps, .. } = self;
        expansion.successors.with_state(|it| estimator.enter(it, steps.len() + 1, task, effort))
    }

    /// The rank of the latest successor. A state that an earlier stage had comes last, unless it is
    /// a goal.
    fn rank(&mut self, task: &Task<W>, effort: &mut Effort) -> Option<Rank> {
        let (open, node) = (self.open_goals(task, effort), self.expansion.next.nodes.last()?);
        let is_stale = open > 0 && self.visited.contains(&node.fingerprint);
        let is_settled = is_stale || open == 0;
        let estimate =
            if is_settled { 0 } else { self.estimator.estimate(self.heuristic, task, effort)? };
        Some((is_stale, estimate, open))
    }

    /// Makes the successors the present frontier, as many as the beam is wide.
    fn descend(&mut self, task: &Task<W>) {
        self.peak = self.peak.max(self.memory());
        std::mem::swap(&mut self.frontier, &mut self.expansion.next);
        let nodes = &mut self.frontier.nodes;
        if !self.ranks.is_empty() {
            let ranked = self.ranks.drain(..).zip(nodes.iter()).enumerate();
            let ranked = ranked.filter_map(|(place, (rank, node))| Some((rank?, node.cost, place)));
            let mut ranked: Vec<_> = ranked.collect();
            if ranked.len() > self.width {
                self.has_cut = true;
                ranked.select_nth_unstable(self.width);
                ranked.truncate(self.width);
            }
            ranked.sort_unstable();
            *nodes = ranked.iter().map(|&(.., place)| nodes[place]).collect();
            self.visited.extend(nodes.iter().map(|node| node.fingerprint));
        }
        self.steps.push(nodes.iter().map(|node| node.step).collect());
        self.trail += nodes.len() * size_of::<(u32, ActionId)>();
        let earlier = std::mem::replace(&mut self.expansion, Expansion::new(&self.frontier));
        if task.length != Length::Each && task.is_stationary(self.steps.len()) {
            self.expansion.exclude_those_of(earlier, &self.frontier);
        }
        self.has_plan = false;
    }

    /// The actions on the way to a successor.
    fn plan(&self, (mut parent, last): (u32, ActionId)) -> Vec<ActionId> {
        let mut plan = vec![last];
        for steps in self.steps.iter().rev() {
            plan.push(steps[parent as usize].1);
            parent = steps[parent as usize].0;
        }
        plan.reverse();
        plan
    }

    fn widen(&mut self, task: &Task<W>) -> Outcome {
        if !self.has_cut {
            return Outcome::NoPlan;
        } else if 2 * self.peak * WIDENING > MAX_BYTES {
            return Outcome::GaveUp;
        }
        *self = Self::new(self.heuristic, self.width.saturating_mul(WIDENING), task);
        Outcome::Paused
    }
}

impl<const W: usize> Search<W> for Beam<W> {
    fn advance(&mut self, task: &Task<W>, effort: &mut Effort) -> Outcome {
        let depth = self.steps.len();
        let is_last = task.length == Length::Fixed && depth + 1 == task.stages.len();
        match self.expansion.advance(&self.frontier, task.stage(depth), effort) {
            Some(_) if self.memory() > MAX_BYTES => return Outcome::GaveUp,
            Some(true) if task.length != Length::Fixed => {
                if !self.has_plan && self.open_goals(task, effort) == 0 {
                    self.has_plan = true;
                    let end = self.expansion.next.nodes.last().expect("one has just been added");
                    return Outcome::Plan(self.plan(end.step));
                }
            }
            Some(true) if !is_last && self.width != UNBOUNDED => {
                let rank = self.rank(task, effort);
                self.ranks.push(rank);
            }
            Some(_) => {}
            None if is_last => {
                let end = self.expansion.next.nodes.iter().find(|node| !node.needs_mark);
                let plan = end.map(|node| Outcome::Plan(self.plan(node.step)));
                return plan.unwrap_or_else(|| self.widen(task));
            }
            None if self.frontier.is_empty() => return self.widen(task),
            None => self.descend(task),
        }
        Outcome::Paused
    }

    fn lower_bound(&self) -> usize {
        if self.width == UNBOUNDED { self.steps.len() + 1 } else { 0 }
    }

    fn memory(&self) -> usize {
        self.frontier.memory() + self.expansion.memory() + 24 * self.visited.len() + self.trail
    }
}
