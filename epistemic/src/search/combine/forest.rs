//! All combinations of the parts' world views.
//!
//! The parts are arranged in a forest in which each reads only its ancestors. Once those have
//! their values, sibling subtrees are independent: their world views multiply, and a subtree
//! without any sends the search straight back to its parent.

use elpis_grounder::graph::Groups;
use index_vec::{IndexVec, index_vec};

use super::Pool;
use super::stream::Stream;
use crate::search::runtime::{Fallible, key};
use crate::search::split::{Part, PartId};
use crate::search::theory::{UnionFind, Values};

key! {
    /// A part, by its place in the preorder of the [`Forest`].
    NodeId
}

pub(crate) struct Forest {
    pub(super) nodes: IndexVec<NodeId, Node>,
    /// The world view that was found last.
    pub(crate) values: Values,
    pub(crate) pool: Pool,
    /// How many world views were found.
    found: u64,
}

pub(super) struct Node {
    pub(super) stream: Stream,
    pub(super) parent: Option<NodeId>,
    /// The value of `found` when the stream was last opened.
    opened_at: u64,
}

impl Forest {
    pub(crate) fn new(parts: IndexVec<PartId, Part>, values: Values, pool: Pool) -> Self {
        let top = parts.len();
        let parents = parents(&parts).into_iter().map(|parent| parent.map_or(top, PartId::index));
        let children = Groups::new(top + 1, parents.zip(parts.indices()));
        let mut parts: IndexVec<PartId, _> = parts.into_iter().map(Some).collect();
        let mut pending: Vec<_> = children[top].iter().rev().map(|&part| (part, None)).collect();
        let mut nodes = IndexVec::with_capacity(top);
        while let Some((part, parent)) = pending.pop() {
            let stream = Stream::new(parts[part].take().expect("a part has one parent"));
            let node = nodes.push(Node { stream, parent, opened_at: 0 });
            pending.extend(children[part.index()].iter().rev().map(|&child| (child, Some(node))));
        }
        Self { nodes, values, pool, found: 0 }
    }

    /// Moves to the next world view, like an odometer. False if there is none.
    pub(crate) fn advance(&mut self) -> Fallible<bool> {
        let before = |node: NodeId| node.index().checked_sub(1).map(NodeId::new);
        let is_first = self.found == 0;
        if is_first && self.pool.threads() > 1 && !self.prefetch()? {
            return Ok(false);
        }
        let mut at =
            if is_first { Some(self.open(NodeId::new(0))) } else { before(self.nodes.next_idx()) };
        while let Some(id) = at {
            self.pool.spend(1)?;
            let Some(node) = self.nodes.get_mut(id) else {
                self.found += 1;
                return Ok(true);
            };
            at = if node.stream.advance(&mut self.values, &mut self.pool)? {
                Some(self.open(id + 1))
            } else if node.opened_at == self.found {
                node.parent
            } else {
                before(id)
            };
        }
        Ok(false)
    }

    /// Solves the roots side by side. False if one of them has no world view.
    fn prefetch(&mut self) -> Fallible<bool> {
        let is_root = |node: &&mut Node| node.parent.is_none();
        self.nodes
            .iter_mut()
            .filter(is_root)
            .for_each(|node| node.stream.open(&self.values, &self.pool));
        let roots = self.nodes.iter_mut().filter(is_root).map(|node| &mut node.stream);
        self.pool.ahead(roots, |stream| &stream.part, |stream, method| stream.prefetch(method))?;
        Ok(!self.nodes.iter().any(|node| node.stream.is_exhausted()))
    }

    pub(super) fn open(&mut self, id: NodeId) -> NodeId {
        if let Some(node) = self.nodes.get_mut(id) {
            node.stream.open(&self.values, &self.pool);
            node.opened_at = self.found;
        }
        id
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.found > 0 && self.nodes.iter().all(|node| node.stream.is_exhausted())
    }
}

/// The elimination tree: from the top down, each part adopts the trees of those that read it.
fn parents(parts: &IndexVec<PartId, Part>) -> IndexVec<PartId, Option<PartId>> {
    let reads = parts.iter_enumerated();
    let reads = reads.flat_map(|(upper, part)| part.below.iter().map(move |l| (l.index(), upper)));
    let readers = Groups::new(parts.len(), reads);
    let mut trees = UnionFind::new(parts.len());
    let mut parents = index_vec![None; parts.len()];
    for part in readers.keys().rev() {
        for reader in &readers[part] {
            let root = trees.find(reader.index());
            if root != part {
                parents[root] = Some(PartId::new(part));
                trees.union(root, part);
            }
        }
    }
    parents
}
