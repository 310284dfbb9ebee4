//! The order of branching: top down through a tree decomposition (Korhonen and Järvisalo,
//! *Integrating tree decompositions into decision heuristics of propositional model counters*, 2021).
//!
//! Only a few variables then stand between the assigned ones and the rest, so that few different
//! components come up. The decomposition is that of eliminating a node of least degree each time.

use super::formula::Formula;
use super::pace::Pace;
use crate::Interrupted;
use crate::cdcl::Var;
use crate::ids::Id;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A longer sum is a node of its own. Its state is one number, which no clique would show.
const LONGEST_CLIQUE: usize = 16;
/// The neighbours of a node that has more are not linked. No order would make that width tractable.
const WIDEST: usize = 128;
/// Hidden variables are branched on last, so they are eliminated first unless they have this many
/// more neighbours.
const HIDDEN_LEAD: usize = 8;
/// The work of changing a set of neighbours.
const LINK_WORK: usize = 6;

/// The variables, each before its descendants in the tree.
pub(super) fn top_down(formula: &Formula, pace: &mut Pace<'_>) -> Result<Vec<Var>, Interrupted> {
    let mut graph = Graph::new(formula.var_count());
    for sum in formula.sums() {
        let vars = formula.vars(sum).map(Id::index);
        let links = graph.links;
        if formula.terms[sum].len() > LONGEST_CLIQUE {
            let hub = graph.neighbours.len();
            graph.neighbours.push(FxHashSet::default());
            vars.for_each(|var| graph.link(hub, var));
        } else {
            graph.link_all(vars);
        }
        pace.spend(LINK_WORK * (1 + graph.links - links), || formula.memory() + graph.memory())?;
    }
    let is_hidden = |node| formula.is_counted.as_slice().get(node) == Some(&false);
    let delay = |node| if is_hidden(node) { 0 } else { HIDDEN_LEAD };
    let places = graph.eliminate(delay, pace)?.preorder();
    let mut order: Vec<_> = formula.is_counted.ids().collect();
    order.sort_unstable_by_key(|var| places[var.index()]);
    Ok(order)
}

/// An undirected graph.
pub(super) struct Graph {
    neighbours: Vec<FxHashSet<u32>>,
    links: usize,
}

/// An elimination tree: of two linked nodes, one is an ancestor of the other.
pub(super) struct Tree {
    /// The nodes, each before its parent.
    pub(super) order: Vec<usize>,
    parents: Vec<Option<usize>>,
}

impl Graph {
    pub(super) fn new(nodes: usize) -> Self {
        Self { neighbours: vec![FxHashSet::default(); nodes], links: 0 }
    }

    pub(super) fn link(&mut self, first: usize, second: usize) {
        if self.neighbours[first].insert(second as u32) {
            self.neighbours[second].insert(first as u32);
            self.links += 1;
        }
    }

    fn link_all(&mut self, mut nodes: impl Iterator<Item = usize> + Clone) {
        while let Some(first) = nodes.next() {
            nodes.clone().for_each(|second| self.link(first, second));
        }
    }

    /// A node counts as having `delay` more neighbours. Among equals the one goes first that has lost
    /// a neighbour last, so that a long strip is swept from one end and not cut into pieces.
    pub(super) fn eliminate(
        mut self,
        delay: impl Fn(usize) -> usize,
        pace: &mut Pace<'_>,
    ) -> Result<Tree, Interrupted> {
        let nodes = self.neighbours.len();
        let urgency =
            |graph: &Self, node: usize| Reverse(graph.neighbours[node].len() + delay(node));
        let mut queue: BinaryHeap<_> = (0..nodes).map(|it| (urgency(&self, it), 0, it)).collect();
        let (mut order, mut places) = (Vec::new(), vec![None; nodes]);
        while let Some((known, _, node)) = queue.pop() {
            if places[node].is_some() || known != urgency(&self, node) {
                continue;
            }
            places[node] = Some(order.len());
            order.push(node);
            // It keeps its own set, which then holds the neighbours that go later.
            let later: Vec<_> = self.neighbours[node].iter().map(|&it| it as usize).collect();
            later.iter().for_each(|&other| _ = self.neighbours[other].remove(&(node as u32)));
            let linked = if later.len() <= WIDEST { &later[..] } else { &[] };
            self.link_all(linked.iter().copied());
            queue.extend(later.iter().map(|&other| (urgency(&self, other), order.len(), other)));
            let work = 8 + 8 * later.len() + linked.len().pow(2) / 2;
            pace.spend(LINK_WORK * work, || self.memory() + 24 * queue.capacity())?;
        }
        let first = |later: &FxHashSet<u32>| {
            later.iter().map(|&node| node as usize).min_by_key(|&node| places[node])
        };
        Ok(Tree { order, parents: self.neighbours.iter().map(first).collect() })
    }

    fn memory(&self) -> usize {
        64 * self.neighbours.len() + 16 * self.links
    }
}

impl Tree {
    /// Each node's place in a walk that visits a parent first, and small subtrees before large ones.
    /// Where a long sum keeps the subtrees together, few of them are then waiting at any time.
    fn preorder(&self) -> Vec<usize> {
        let root = self.order.len();
        let parent = |node: usize| self.parents[node].unwrap_or(root);
        let mut sizes = vec![1; root + 1];
        self.order.iter().for_each(|&node| sizes[parent(node)] += sizes[node]);

        let mut by_size = self.order.clone();
        by_size.sort_by_key(|&node| sizes[node]);
        let (mut places, mut taken) = (vec![0; root + 1], vec![1; root + 1]);
        for node in by_size {
            places[node] = taken[parent(node)];
            taken[parent(node)] += sizes[node];
        }
        self.order.iter().rev().for_each(|&node| places[node] += places[parent(node)]);
        places
    }
}
