//! Beam search through the stages.
//!
//! All states of one stage are expanded, repeated successors are dropped, and only if more are left
//! than the beam is wide are they ranked and cut. So a run that never had to cut has seen every
//! state, and refutes the task. After any other failure the next run is wider.

use elpis_grounder::ground::{Atom, Weight};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::Depth;
use super::relaxed::Relaxation;
use super::stage::{MoveId, Operand, Stage};
use super::task::Task;
use crate::limits::Share;
use crate::search::circuit::{GateId, Lanes, Rest, belief};
use crate::search::runtime::{Context, Fallible};

/// Each run is this many times as wide as the one before.
const WIDENING: usize = 4;

/// Up to this many states are not worth comparing as sets.
const FEW_STATES: usize = 64;

/// A beam stops widening when its states take more bytes than this.
const MAX_BYTES: usize = 1 << 26;

/// This many operations on lanes take about as long as a unit of the solver's work.
const OPERATIONS_PER_UNIT: usize = 6;

/// What makes a state promising. Each finds plans that the others do not.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Ranking {
    /// Few pairs of a goal and a scenario in which it fails.
    OpenGoals,
    /// Few variables on which the scenarios disagree. A robot must find a corner before its goal.
    Certainty,
    /// Few distinct cases. A sorting network must merge its inputs before it orders them.
    FewCases,
    /// A short relaxed plan.
    RelaxedPlan,
}

pub(super) enum Outcome {
    /// The decisions to take.
    Plan(Vec<Atom>),
    /// No plan works in all the scenarios.
    Exhausted,
    Unfinished,
    /// The next run would take too much memory.
    TooWide,
}

/// What all runs over one set of scenarios read.
pub(super) struct Space<'a, const W: usize> {
    pub(super) stages: &'a IndexVec<Depth, Stage>,
    pub(super) task: &'a Task,
    pub(super) fixed: &'a IndexVec<GateId, Lanes<W>>,
    pub(super) classes: &'a IndexVec<Depth, Vec<Lanes<W>>>,
}

#[derive(Clone, Copy)]
struct Node {
    /// Its parent's place in the stage before, and the move from there.
    step: (u32, MoveId),
    hash: u64,
    cost: Weight,
    /// Whether the path has what the task asks one decision at least to have.
    differs: bool,
    /// How many distinct cases the state has, if they were counted.
    cases: u16,
}

/// States of one stage, back to back.
#[derive(Default)]
struct Frontier<const W: usize> {
    nodes: Vec<Node>,
    values: Vec<Lanes<W>>,
    width: usize,
}

impl<const W: usize> Frontier<W> {
    fn state(&self, index: usize) -> &[Lanes<W>] {
        &self.values[index * self.width..][..self.width]
    }

    /// The cheapest of the nodes with each set of cases, with its place.
    fn distinct_beliefs(
        &self,
        classes: &[Lanes<W>],
        context: &Context,
    ) -> Fallible<Vec<(usize, Node)>> {
        let mut places = FxHashMap::default();
        let mut distinct: Vec<(usize, Node)> = Vec::new();
        for (index, &node) in self.nodes.iter().enumerate() {
            let belief = belief(self.state(index), classes);
            context.spend((64 + belief.len() * (32 + W * self.width)) / OPERATIONS_PER_UNIT)?;
            let node = Node { cases: belief.len() as u16, ..node };
            let place = *places.entry((belief, node.differs)).or_insert(distinct.len());
            match distinct.get_mut(place) {
                None => distinct.push((index, node)),
                Some(other) if node.cost < other.1.cost => *other = (index, node),
                Some(_) => {}
            }
        }
        Ok(distinct)
    }

    fn memory(&self) -> usize {
        size_of_val(&self.values[..]) + 2 * size_of_val(&self.nodes[..])
    }
}

pub(super) struct Beam<const W: usize> {
    ranking: Ranking,
    pub(super) width: usize,
    frontier: Frontier<W>,
    /// For each stage so far, how its states were reached.
    steps: IndexVec<Depth, Vec<(u32, MoveId)>>,
    /// The hashes of the states kept at earlier stages.
    visited: FxHashSet<u64>,
    has_cut: bool,
    rest: Rest,
    /// The most bytes that the states of one stage took in this run.
    peak: usize,
    /// The bytes of `steps`.
    trail: usize,
    share: Share,
    relaxation: Relaxation<W>,
    registers: Vec<Lanes<W>>,
}

impl<const W: usize> Beam<W> {
    pub(super) fn new(ranking: Ranking, width: usize, task: &Task, context: &Context) -> Self {
        let root = Node {
            step: (0, MoveId::new(0)),
            hash: 0,
            cost: 0,
            differs: task.starts_different,
            cases: 0,
        };
        Self {
            ranking,
            width,
            frontier: Frontier { nodes: vec![root], values: Vec::new(), width: 0 },
            steps: IndexVec::new(),
            visited: FxHashSet::default(),
            has_cut: false,
            rest: Rest::default(),
            peak: 0,
            trail: 0,
            share: context.meter().share(0),
            relaxation: Relaxation::default(),
            registers: Vec::new(),
        }
    }

    /// About the work of the next [`advance`](Self::advance).
    pub(super) fn next_work(&self, task: &Task) -> u64 {
        let successors = self.frontier.nodes.len() * task.moves[self.steps.next_idx()].len();
        (successors * (16 + W * self.frontier.width / 4) / OPERATIONS_PER_UNIT) as u64
    }

    /// Goes one stage further.
    pub(super) fn advance(
        &mut self,
        space: &Space<'_, W>,
        context: &mut Context,
    ) -> Fallible<Outcome> {
        let depth = self.steps.next_idx();
        let Some(mut next) = self.expand(depth, space, context)? else {
            return Ok(Outcome::TooWide);
        };
        let is_last = depth + 1 == space.stages.len();
        self.peak = self.peak.max(next.memory());
        if is_last {
            next.nodes.retain(|node| node.differs);
        } else if next.nodes.len() > self.width.min(FEW_STATES) {
            next = self.narrow(&next, depth + 1, space, context)?;
        }
        self.visited.extend(next.nodes.iter().map(|node| node.hash));
        self.steps.push(next.nodes.iter().map(|node| node.step).collect());
        self.trail += next.nodes.len() * size_of::<(u32, MoveId)>();
        self.frontier = next;
        Ok(match self.frontier.nodes.is_empty() {
            false if is_last => Outcome::Plan(self.plan(space.stages)),
            false => Outcome::Unfinished,
            true if !self.has_cut => Outcome::Exhausted,
            true if self.memory() * WIDENING > MAX_BYTES => Outcome::TooWide,
            true => {
                *self = Self::new(
                    self.ranking,
                    self.width.saturating_mul(WIDENING),
                    space.task,
                    context,
                );
                Outcome::Unfinished
            }
        })
    }

    /// The distinct successors of the frontier, each with its cheapest path, unless they are too many.
    fn expand(
        &mut self,
        depth: Depth,
        space: &Space<'_, W>,
        context: &mut Context,
    ) -> Fallible<Option<Frontier<W>>> {
        let held = self.memory();
        let Self { frontier, registers, share, .. } = self;
        let (stage, allowed) = (&space.stages[depth], &space.task.moves[depth]);
        let mut next = Frontier { width: stage.defaults.len(), ..Frontier::default() };
        let mut places: FxHashMap<(u64, bool), usize> = FxHashMap::default();
        let mut idle = Vec::new();
        for (parent, node) in frontier.nodes.iter().enumerate() {
            context.statistics.states += 1;
            stage.evaluate(frontier.state(parent), stage.operations.len(), space.fixed, registers);
            let holds = |operand: Operand| registers[operand.index()] == Lanes::ALL;
            idle.clear();
            idle.extend(stage.defaults.iter().map(|default| registers[default.index()]));
            let idle_hash =
                idle.iter().zip(&stage.keys).fold(0, |hash, (v, &key)| hash ^ v.hash(key));
            let mut work = W * stage.size();
            for &(id, differs) in allowed {
                let step = &stage.moves[id];
                let due = step.charges.iter().filter(|charge| holds(charge.0));
                let cost = node.cost + due.map(|charge| charge.1).sum::<Weight>();
                if cost > space.task.ceiling || !step.conditions.iter().copied().all(holds) {
                    continue;
                }
                work += 16 + W * (next.width / 4 + 4 * step.effects.len());
                let (start, mut hash) = (next.values.len(), idle_hash);
                next.values.extend_from_slice(&idle);
                for &(variable, value) in &step.effects {
                    let (slot, key) =
                        (&mut next.values[start + variable.index()], stage.keys[variable]);
                    let old = std::mem::replace(slot, registers[value.index()]);
                    hash ^= if old == *slot { 0 } else { old.hash(key) ^ slot.hash(key) };
                }
                let child = Node {
                    step: (parent as u32, id),
                    hash,
                    cost,
                    differs: differs || node.differs,
                    cases: 0,
                };
                let place = *places.entry((hash, child.differs)).or_insert(next.nodes.len());
                if place == next.nodes.len() || next.state(place) != &next.values[start..] {
                    next.nodes.push(child);
                    continue;
                }
                next.values.truncate(start);
                if cost < next.nodes[place].cost {
                    next.nodes[place] = child;
                }
            }
            share.resize(held + next.memory());
            context.spend(work / OPERATIONS_PER_UNIT)?;
            if held + next.memory() > 2 * MAX_BYTES {
                return Ok(None);
            }
        }
        Ok(Some(next))
    }

    /// At most as many of the states as the beam is wide.
    fn narrow(
        &mut self,
        all: &Frontier<W>,
        depth: Depth,
        space: &Space<'_, W>,
        context: &Context,
    ) -> Fallible<Frontier<W>> {
        let mut kept: Vec<_> = all.nodes.iter().copied().enumerate().collect();
        if self.width > 1 && self.rest.is_over() || self.ranking == Ranking::FewCases {
            kept = all.distinct_beliefs(&space.classes[depth], context)?;
            self.rest.record(all.nodes.len(), kept.len());
        }
        if kept.len() > self.width {
            self.has_cut = true;
            kept = self.most_promising(&kept, all, depth, space, context)?;
        }
        Ok(Frontier {
            nodes: kept.iter().map(|&(_, node)| node).collect(),
            values: kept.iter().flat_map(|&(index, _)| all.state(index)).copied().collect(),
            width: all.width,
        })
    }

    /// A state that an earlier stage had comes last, unless it is a goal.
    fn most_promising(
        &mut self,
        nodes: &[(usize, Node)],
        all: &Frontier<W>,
        depth: Depth,
        space: &Space<'_, W>,
        context: &Context,
    ) -> Fallible<Vec<(usize, Node)>> {
        let stage = &space.stages[depth];
        let mut ranked = Vec::with_capacity(nodes.len());
        for (place, &(index, node)) in nodes.iter().enumerate() {
            let state = all.state(index);
            stage.evaluate(state, stage.goal_operations, space.fixed, &mut self.registers);
            let open: u32 =
                stage.goals.iter().map(|&goal| self.registers[(!goal).index()].count()).sum();
            let is_stale = open > 0 && self.visited.contains(&node.hash);
            let is_unsure = |value: &&Lanes<W>| **value != Lanes::ALL && **value != Lanes::NONE;
            let estimate = match self.ranking {
                _ if is_stale || open == 0 => Some(0),
                Ranking::OpenGoals => Some(open),
                Ranking::Certainty => Some(state.iter().filter(is_unsure).count() as u32),
                Ranking::FewCases => Some(node.cases.into()),
                Ranking::RelaxedPlan => {
                    self.relaxation.estimate(state, &space.stages.raw[depth.index()..], space.fixed)
                }
            };
            ranked.extend(estimate.map(|estimate| (is_stale, estimate, open, node.cost, place)));
            let work = W * (stage.width + stage.goal_operations + stage.goals.len()) + 16;
            context
                .spend((work + std::mem::take(&mut self.relaxation.work)) / OPERATIONS_PER_UNIT)?;
        }
        if ranked.len() > self.width {
            ranked.select_nth_unstable(self.width);
            ranked.truncate(self.width);
        }
        ranked.sort_unstable();
        Ok(ranked.iter().map(|&(.., place)| nodes[place]).collect())
    }

    /// The decisions on the way to the first state of the last stage.
    fn plan(&self, stages: &IndexVec<Depth, Stage>) -> Vec<Atom> {
        let mut place = 0;
        let decisions = self.steps.iter().zip(stages).rev().filter_map(|(steps, stage)| {
            let (parent, id) = steps[place];
            place = parent as usize;
            stage.moves[id].decision
        });
        decisions.collect()
    }

    fn memory(&self) -> usize {
        self.peak + 24 * self.visited.len() + self.trail
    }
}
