//! Tarjan's strongly connected components, with a stack of its own so that depth costs no frames.

use std::convert::Infallible;

use crate::Groups;

/// The marks of nodes are ordered so that one `min` serves all: an open node has the lowest place
/// on the stack that it reaches, and a closed one has `CLOSED` plus its component.
const CLOSED: u32 = 1 << 31;
const UNSEEN: u32 = u32::MAX;

/// The strongly connected components of a graph. No edge leads to a higher component.
#[derive(Clone, Default, Debug)]
pub struct Components {
    marks: Vec<u32>,
    count: usize,
}

/// A node on the depth-first path.
struct Frame {
    node: u32,
    /// The node's place on the stack of open nodes.
    place: u32,
    cursor: usize,
}

impl Components {
    /// The components of the graph with these successors.
    pub fn new(successors: &Groups<u32>) -> Self {
        let Ok(found) = Self::search::<Infallible>(successors.keys().len(), |node, cursor| {
            let next = successors[node].get(*cursor);
            *cursor += 1;
            Ok(next.map(|&next| next as usize))
        });
        found
    }

    /// The components of a graph that is not stored. `follow` gives the next successor of a node,
    /// and moves that node's cursor on, which starts at 0.
    ///
    /// # Errors
    ///
    /// The first error of `follow`.
    pub fn search<E>(
        nodes: usize,
        mut follow: impl FnMut(usize, &mut usize) -> Result<Option<usize>, E>,
    ) -> Result<Self, E> {
        let mut found = Self { marks: vec![UNSEEN; nodes], count: 0 };
        let (mut open, mut path) = (Vec::new(), Vec::new());
        for root in 0..nodes {
            if found.marks[root] != UNSEEN {
                continue;
            }
            let mut frame = found.enter(root, &mut open);
            loop {
                let reached = match follow(frame.node as usize, &mut frame.cursor)? {
                    Some(next) if found.marks[next] == UNSEEN => {
                        path.push(std::mem::replace(&mut frame, found.enter(next, &mut open)));
                        continue;
                    }
                    Some(next) => next,
                    None => {
                        found.leave(&frame, &mut open);
                        let Some(parent) = path.pop() else { break };
                        std::mem::replace(&mut frame, parent).node as usize
                    }
                };
                let node = frame.node as usize;
                found.marks[node] = found.marks[node].min(found.marks[reached]);
            }
        }
        Ok(found)
    }

    #[inline]
    fn enter(&mut self, node: usize, open: &mut Vec<u32>) -> Frame {
        let place = open.len() as u32;
        self.marks[node] = place;
        open.push(node as u32);
        Frame { node: node as u32, place, cursor: 0 }
    }

    /// Closes a component, if the node reaches no open one before it.
    #[inline]
    fn leave(&mut self, frame: &Frame, open: &mut Vec<u32>) {
        if self.marks[frame.node as usize] == frame.place {
            let mark = CLOSED + self.count as u32;
            open.drain(frame.place as usize..).for_each(|node| self.marks[node as usize] = mark);
            self.count += 1;
        }
    }

    /// The number of components.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.marks.len()
    }

    /// The component of a node.
    #[inline]
    pub fn of(&self, node: usize) -> usize {
        (self.marks[node] - CLOSED) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn components(nodes: usize, edges: impl IntoIterator<Item = (usize, u32)>) -> Vec<usize> {
        let found = Components::new(&Groups::new(nodes, edges));
        (0..nodes).map(|node| found.of(node)).collect()
    }

    #[test]
    fn cycles_merge_and_successors_come_first() {
        let edges = [(0, 1), (1, 2), (2, 1), (2, 3), (4, 0), (0, 4), (5, 3)];
        assert_eq!(components(6, edges), [2, 1, 1, 0, 2, 3]);
    }

    #[test]
    fn a_long_ring_is_one_component() {
        let n = 300_000;
        let ring = (0..n).map(|node| (node, ((node + 1) % n) as u32));
        assert!(components(n, ring).iter().all(|&component| component == 0));
    }
}
