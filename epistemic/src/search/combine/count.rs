//! Counts world views: a sum over those of a part, of the product over its subtrees.

use elpis_grounder::graph::Groups;
use num_bigint::BigUint;

use super::forest::{Forest, NodeId};
use crate::search::runtime::Fallible;

/// A node whose subtree is being counted.
struct Frame {
    node: NodeId,
    /// The count for the node's earlier world views.
    sum: BigUint,
    /// The count for its current world view, over the children before `next_child`.
    product: BigUint,
    next_child: usize,
}

impl Forest {
    pub(crate) fn count(&mut self) -> Fallible<BigUint> {
        // One part without a world view would make it futile to count the others.
        if !self.advance()? {
            return Ok(BigUint::ZERO);
        }
        let top = self.nodes.next_idx();
        let parents = self.nodes.iter().map(|node| node.parent.unwrap_or(top).index());
        let children = Groups::new(top.index() + 1, parents.zip(self.nodes.indices()));
        let mut current =
            Frame { node: top, sum: BigUint::ZERO, product: 1u8.into(), next_child: 0 };
        let mut waiting = Vec::new();
        loop {
            self.pool.spend(1)?;
            let child = children[current.node.index()].get(current.next_child);
            if let Some(&child) = child.filter(|_| current.product != BigUint::ZERO) {
                current.next_child += 1;
                let node = self.open(child);
                let opened =
                    Frame { node, sum: BigUint::ZERO, product: BigUint::ZERO, next_child: 0 };
                waiting.push(std::mem::replace(&mut current, opened));
            } else if current.node == top {
                return Ok(current.product);
            } else {
                current.sum += &current.product;
                if self.nodes[current.node].stream.advance(&mut self.values, &mut self.pool)? {
                    (current.product, current.next_child) = (1u8.into(), 0);
                } else {
                    let parent = waiting.pop().expect("only the top has no parent");
                    let done = std::mem::replace(&mut current, parent);
                    current.product *= done.sum;
                }
            }
        }
    }
}
