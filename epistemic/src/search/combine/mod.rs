//! Puts the world views of the parts together.
//!
//! The parts are arranged in a forest in which each reads only its ancestors. Once those have
//! their values, sibling subtrees are independent: their world views multiply, and a subtree
//! without any sends the search straight back to its parent.

mod count;
mod stage;

use elpis_grounder::graph::Groups;

use super::Step;
use super::context::Context;
use super::engine::Engine;
use super::split::Part;
use super::theory::Values;
pub(super) use stage::Evaluator;
use stage::Stage;

pub(super) struct Forest {
    /// In preorder.
    nodes: Vec<Node>,
    values: Values,
    /// How many world views were found.
    found: u64,
}

struct Node {
    stage: Stage,
    parent: Option<usize>,
    /// The value of `found` when the stage was last opened.
    opened_at: u64,
}

impl Forest {
    pub(super) fn new(parts: Vec<Part>, values: Values) -> Self {
        let parents = parents(&parts);
        let top = parts.len();
        let children = Groups::new(top + 1, parents.iter().map(|p| p.unwrap_or(top)).zip(0..top));
        let mut parts: Vec<_> = parts.into_iter().map(Some).collect();
        let mut pending: Vec<_> = children[top].iter().rev().map(|&part| (part, None)).collect();
        let mut nodes = Vec::with_capacity(top);
        while let Some((part, parent)) = pending.pop() {
            pending.extend(children[part].iter().rev().map(|&child| (child, Some(nodes.len()))));
            let stage = Stage::new(parts[part].take().expect("a part has one parent"));
            nodes.push(Node { stage, parent, opened_at: 0 });
        }
        Self { nodes, values, found: 0 }
    }

    /// The world view that was found last.
    pub(super) fn values(&self) -> &Values {
        &self.values
    }

    /// Moves to the next world view, like an odometer. False if there is none.
    pub(super) fn advance(&mut self, context: &mut Context) -> Step<bool> {
        let mut at =
            if self.found == 0 { Some(self.open(0)) } else { self.nodes.len().checked_sub(1) };
        while let Some(position) = at {
            context.meter().spend(1)?;
            let Some(node) = self.nodes.get_mut(position) else {
                self.found += 1;
                return Ok(true);
            };
            at = if node.stage.advance(&mut self.values, context)? {
                Some(self.open(position + 1))
            } else if node.opened_at == self.found {
                node.parent
            } else {
                position.checked_sub(1)
            };
        }
        Ok(false)
    }

    fn open(&mut self, position: usize) -> usize {
        if let Some(node) = self.nodes.get_mut(position) {
            node.stage.open(&self.values);
            node.opened_at = self.found;
        }
        position
    }

    /// Moves to a cheaper world view. False if there is none.
    ///
    /// The parts are independent here, and a sum is lexicographically least if each term is.
    pub(super) fn improve(&mut self, context: &mut Context) -> Step<bool> {
        if self.found == 0 {
            return self.advance(context);
        }
        let mut improved = false;
        for node in &mut self.nodes {
            improved |= node.stage.improve(&mut self.values, context)?;
        }
        Ok(improved)
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.found > 0 && self.nodes.iter().all(|node| node.stage.is_exhausted())
    }

    pub(super) fn engines(&self) -> impl Iterator<Item = &Engine> {
        self.nodes.iter().flat_map(|node| node.stage.engines())
    }
}

/// The elimination tree: from the top down, each part adopts the trees of those that read it.
fn parents(parts: &[Part]) -> Vec<Option<usize>> {
    let reads =
        parts.iter().zip(0..).flat_map(|(part, upper)| part.below.iter().map(move |&l| (l, upper)));
    let readers: Groups<usize> = Groups::new(parts.len(), reads);
    let mut trees = super::structure::UnionFind::new(parts.len());
    let mut parents = vec![None; parts.len()];
    for part in readers.keys().rev() {
        for &reader in &readers[part] {
            let root = trees.find(reader);
            if root != part {
                parents[root] = Some(part);
                trees.union(root, part);
            }
        }
    }
    parents
}
