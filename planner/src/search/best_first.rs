//! Greedy best-first search, for a stage that repeats.
//!
//! [Novel](crate::heuristic::Novelty) states go first, and then a list of heuristics decides. A relaxed
//! plan is dear, so it is used as in LAMA (Richter and Westphal, 2010). *Deferred evaluation*: a state
//! has its parent's estimate until it is expanded. *Helpful actions*: their successors have a queue
//! of their own, which is preferred after progress. The other successors are not even made before
//! the second queue gets to them.
//!
//! No state is dropped but a dead end or a repeated one, so empty queues prove that there is no plan.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::{MAX_BYTES, Outcome, Search};
use crate::effort::Effort;
use crate::fingerprint::Fingerprint;
use crate::heuristic::{Estimator, Heuristic, Novelty};
use crate::state::{StateId, Store, Successors};
use crate::task::Task;
use crate::transition::ActionId;

/// After progress, the helpful queue has this many turns in a row.
const BOOST: i32 = 256;

const HELPFUL: usize = 0;
const OTHER: usize = 1;

index_vec::define_index_type! {
    struct NodeId = u32;
}

/// The heuristics of a search. The second and the third break ties.
pub(super) type Ranking = [Heuristic; 3];

struct Node {
    state: StateId,
    /// Its parent, and the action from there.
    step: Option<(NodeId, ActionId)>,
    depth: u32,
}

/// A place in a queue. Less is better, and among equals the older node.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_familiar: bool,
    estimates: [u32; 3],
    node: u32,
    /// Whether the node has been expanded by its helpful actions, and waits for the others.
    is_rest: bool,
}

pub(super) struct BestFirst<const W: usize> {
    ranking: Ranking,
    store: Store<W>,
    nodes: IndexVec<NodeId, Node>,
    seen: FxHashSet<Fingerprint>,
    queues: [BinaryHeap<Reverse<Entry>>; 2],
    /// The helpful queue goes next if this is positive.
    credit: i32,
    best: [u32; 2],
    /// The node in hand, the queue for its successors, and the actions that it has yet to try.
    parent: Entry,
    queue: usize,
    untried: Vec<ActionId>,
    successors: Successors<W>,
    estimator: Estimator<W>,
    novelty: Novelty<W>,
}

impl<const W: usize> BestFirst<W> {
    pub(super) fn new(ranking: Ranking, task: &Task<W>) -> Self {
        let mut store = Store::default();
        let root = Node { state: store.add(&task.initial), step: None, depth: 0 };
        Self {
            ranking,
            store,
            nodes: IndexVec::from_vec(vec![root]),
            seen: FxHashSet::default(),
            queues: [BinaryHeap::new(), BinaryHeap::from([Reverse(Entry::default())])],
            credit: 0,
            best: [u32::MAX; 2],
            parent: Entry::default(),
            queue: OTHER,
            untried: Vec::new(),
            successors: Successors::default(),
            estimator: Estimator::default(),
            novelty: Novelty::default(),
        }
    }

    fn pop(&mut self) -> Option<Entry> {
        let is_helpful =
            self.queues[OTHER].is_empty() || self.credit > 0 && !self.queues[HELPFUL].is_empty();
        self.credit = if is_helpful { self.credit - 1 } else { self.credit.max(0) + 1 };
        self.queues[if is_helpful { HELPFUL } else { OTHER }].pop().map(|entry| entry.0)
    }

    /// Takes a node in hand, with the actions that it is to try now.
    fn expand(&mut self, mut entry: Entry, task: &Task<W>, effort: &mut Effort) {
        let Self { successors, estimator, untried, .. } = self;
        let Node { state, depth, .. } = self.nodes[entry.node as usize];
        let stage = task.stage(depth as usize);
        successors.enter(state, &self.store, stage, effort);
        successors.share_store(state);
        let deferred = self.ranking.iter().position(|&it| it == Heuristic::RelaxedPlan);
        let Some(place) = deferred.filter(|_| !entry.is_rest) else {
            let actions = stage.allowed.iter().rev().map(|&(action, _)| action);
            untried.extend(actions.filter(|&action| successors.is_applicable(action, stage)));
            (self.parent, self.queue) = (entry, OTHER);
            return;
        };
        estimator.enter(successors.parent(), depth as usize, task, effort);
        let Some(estimate) = estimator.estimate(Heuristic::RelaxedPlan, task, effort) else {
            return;
        };
        entry.estimates[place] = estimate;
        if entry.estimates[..2] < self.best[..] {
            (self.best, self.credit) = ([entry.estimates[0], entry.estimates[1]], BOOST);
        }
        effort.estimate = Some(effort.estimate.map_or(estimate, |least| least.min(estimate)));
        // The relaxation takes any sum to be possible, so not all of these need be applicable.
        let helpful = estimator.helpful().iter().rev().copied();
        untried.extend(helpful.filter(|&action| successors.is_applicable(action, stage)));
        self.queues[OTHER].push(Reverse(Entry { is_rest: true, ..entry }));
        (self.parent, self.queue) = (entry, HELPFUL);
    }

    /// Queues the successor by an action if it is new, and returns it if it is a goal.
    fn generate(
        &mut self,
        action: ActionId,
        task: &Task<W>,
        effort: &mut Effort,
    ) -> Option<NodeId> {
        let Self { successors, estimator, novelty, .. } = self;
        let parent = NodeId::from_raw(self.parent.node);
        let depth = self.nodes[parent].depth + 1;
        let (mut fingerprint, _) = successors.apply(action, task.stage(depth as usize - 1), effort);
        if !task.is_stationary(depth as usize) {
            fingerprint ^= Fingerprint::of_key(depth.into());
        }
        self.seen.insert(fingerprint).then_some(())?;
        let state = successors.save(&mut self.store);
        let node = self.nodes.push(Node { state, step: Some((parent, action)), depth });
        if successors.with_state(|it| estimator.enter(it, depth as usize, task, effort)) == 0 {
            return Some(node);
        }
        let mut estimates = self.parent.estimates;
        for (estimate, heuristic) in estimates.iter_mut().zip(self.ranking) {
            if heuristic != Heuristic::RelaxedPlan {
                *estimate = estimator.estimate(heuristic, task, effort)?;
            }
        }
        let (mut is_familiar, partition) = (true, estimates[0] ^ estimates[1].rotate_left(16));
        for &(variable, new) in &successors.changes {
            is_familiar &=
                !novelty.record(partition, variable, successors.parent()[variable.index()], new);
        }
        effort.spend(96 + 16 * successors.changes.len());
        self.queues[self.queue].push(Reverse(Entry {
            is_familiar,
            estimates,
            node: node.raw(),
            is_rest: false,
        }));
        None
    }

    fn plan(&self, end: NodeId) -> Vec<ActionId> {
        let steps =
            std::iter::successors(self.nodes[end].step, |&(parent, _)| self.nodes[parent].step);
        let mut plan: Vec<_> = steps.map(|(_, action)| action).collect();
        plan.reverse();
        plan
    }
}

impl<const W: usize> Search<W> for BestFirst<W> {
    fn advance(&mut self, task: &Task<W>, effort: &mut Effort) -> Outcome {
        if let Some(action) = self.untried.pop() {
            let goal = self.generate(action, task, effort);
            return goal.map_or(Outcome::Paused, |goal| Outcome::Plan(self.plan(goal)));
        } else if self.memory() > MAX_BYTES {
            return Outcome::GaveUp;
        }
        let Some(entry) = self.pop() else { return Outcome::NoPlan };
        self.expand(entry, task, effort);
        Outcome::Paused
    }

    fn memory(&self) -> usize {
        let node = size_of::<Node>() + size_of::<Entry>();
        self.store.memory()
            + self.novelty.memory()
            + node * self.nodes.len()
            + 17 * self.seen.capacity()
    }
}
