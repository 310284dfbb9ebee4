//! Tarjan's strongly connected components, with a stack of its own so that depth costs no frames.

use super::Groups;

/// The marks of nodes are ordered so that one `min` serves all: an open node has the lowest place
/// on the stack that it reaches, and a closed one has `CLOSED` plus its component.
const CLOSED: u32 = 1 << 31;
const UNSEEN: u32 = u32::MAX;

/// The strongly connected components of a graph. No edge leads to a higher component.
#[derive(Clone, Debug)]
pub struct Components {
    marks: Vec<u32>,
    count: usize,
}

struct Frame<'a> {
    node: u32,
    /// The node's place on the stack of open nodes.
    place: u32,
    unread: &'a [u32],
}

impl Components {
    /// The components of the graph with these successors.
    pub fn new(successors: &Groups<u32>) -> Self {
        let mut found = Self { marks: vec![UNSEEN; successors.keys().len()], count: 0 };
        let (mut open, mut frames) = (Vec::new(), Vec::new());
        for root in successors.keys() {
            if found.marks[root] == UNSEEN {
                found.search(root as u32, successors, &mut open, &mut frames);
            }
        }
        found
    }

    fn search<'a>(
        &mut self,
        root: u32,
        successors: &'a Groups<u32>,
        open: &mut Vec<u32>,
        frames: &mut Vec<Frame<'a>>,
    ) {
        let Self { marks, count } = self;
        let enter = |node: u32, open: &mut Vec<u32>, marks: &mut [u32]| {
            let place = open.len() as u32;
            marks[node as usize] = place;
            open.push(node);
            Frame { node, place, unread: &successors[node as usize] }
        };
        let mut frame = enter(root, open, marks);
        loop {
            let mut low = marks[frame.node as usize];
            while let [next, rest @ ..] = frame.unread
                && marks[*next as usize] != UNSEEN
            {
                (low, frame.unread) = (low.min(marks[*next as usize]), rest);
            }
            marks[frame.node as usize] = low;
            // The edge is read again once its target is done.
            if let Some(&next) = frame.unread.first() {
                frames.push(std::mem::replace(&mut frame, enter(next, open, marks)));
                continue;
            }
            if low == frame.place {
                let mark = CLOSED + *count as u32;
                open.drain(frame.place as usize..).for_each(|node| marks[node as usize] = mark);
                *count += 1;
            }
            let Some(parent) = frames.pop() else { return };
            frame = parent;
        }
    }

    /// The number of components.
    pub fn count(&self) -> usize {
        self.count
    }

    pub(super) fn nodes(&self) -> usize {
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
