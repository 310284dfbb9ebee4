//! Counts world views: a sum over those of a part, of the product over its subtrees. A part that no
//! other reads need not be listed for that.

use elpis_grounder::graph::Groups;
use elpis_solver::{AtLeast, Interrupted};
use num_bigint::BigUint;

use super::forest::{Forest, NodeId};
use super::pool::Method;

/// A node whose subtree is being counted.
struct Frame {
    node: NodeId,
    /// The count for the node's earlier world views.
    sum: BigUint,
    /// The count for its current world view, over the children before `next_child`.
    product: BigUint,
    next_child: usize,
}

impl Frame {
    fn new(node: NodeId, product: u8) -> Self {
        Self { node, sum: BigUint::ZERO, product: product.into(), next_child: 0 }
    }
}

impl Forest {
    pub(crate) fn count(&mut self) -> Result<BigUint, AtLeast> {
        // One part without a world view would make it futile to count the others.
        let has_several = self.nodes.len() > 1;
        if has_several && !self.advance().map_err(|Interrupted| AtLeast(BigUint::ZERO))? {
            return Ok(BigUint::ZERO);
        }
        let top = self.nodes.next_idx();
        let parents = self.nodes.iter().map(|node| node.parent.unwrap_or(top).index());
        let children = Groups::new(top.index() + 1, parents.zip(self.nodes.indices()));
        let mut frames = vec![Frame::new(top, 1)];
        self.walk(&mut frames, &children).map_err(|AtLeast(found)| {
            // A child that has not been looked at may have no world view, unless it is a root.
            let bound = frames[1..].iter().rev().fold(found, |below, frame| {
                let is_last = frame.next_child == children[frame.node.index()].len();
                if is_last { &frame.sum + &frame.product * below } else { frame.sum.clone() }
            });
            AtLeast(&frames[0].product * bound.max(u8::from(has_several).into()))
        })
    }

    /// The error is about the child that the last frame is at.
    fn walk(
        &mut self,
        frames: &mut Vec<Frame>,
        children: &Groups<NodeId>,
    ) -> Result<BigUint, AtLeast> {
        let stopped = |Interrupted| AtLeast(BigUint::ZERO);
        while let Some((current, waiting)) = frames.split_last_mut() {
            self.pool.spend(1).map_err(stopped)?;
            let child = children[current.node.index()].get(current.next_child);
            if let Some(&child) = child.filter(|_| current.product != BigUint::ZERO) {
                current.next_child += 1;
                self.open(child);
                if children[child.index()].is_empty() {
                    current.product *= self.count_leaf(child)?;
                } else {
                    frames.push(Frame::new(child, 0));
                }
                continue;
            }
            let Some(parent) = waiting.last_mut() else { break };
            current.sum += std::mem::take(&mut current.product);
            let stream = &mut self.nodes[current.node].stream;
            if stream.advance(&mut self.values, &mut self.pool).map_err(stopped)? {
                (current.product, current.next_child) = (1_u8.into(), 0);
            } else {
                parent.product *= &current.sum;
                frames.pop();
            }
        }
        Ok(std::mem::take(&mut frames[0].product))
    }

    /// Lists the world views of a part, until it can count them.
    fn count_leaf(&mut self, id: NodeId) -> Result<BigUint, AtLeast> {
        let Self { nodes, values, pool, .. } = self;
        let stream = &mut nodes[id].stream;
        let (inputs, only_optimal) =
            (pool.inputs(&stream.part, values), stream.part.optimum.is_some());
        let mut listed = 0_u64;
        loop {
            let stopped = |AtLeast(found)| AtLeast(BigUint::max(found, listed.into()));
            let interrupted = |Interrupted| AtLeast(listed.into());
            if !stream.is_replayed()
                && let Method::Guess(cegar) = pool.method(&stream.part).map_err(interrupted)?
                && let Some(count) = cegar.count(&inputs, only_optimal).map_err(stopped)?
            {
                return Ok(count);
            }
            if !stream.advance(values, pool).map_err(interrupted)? {
                return Ok(listed.into());
            }
            listed += 1;
        }
    }
}
