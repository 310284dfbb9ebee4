//! Tarjan's strongly connected components, with a stack of its own so that depth costs no frames.

use super::Groups;

const UNSET: u32 = u32::MAX;

/// The strongly connected components of a graph. No edge leads to a higher component.
#[derive(Clone, Debug)]
pub struct Components {
    of: Vec<u32>,
    count: usize,
}

struct Frame {
    node: u32,
    next_edge: u32,
    /// The node's place on the stack of open nodes.
    place: u32,
}

impl Components {
    /// The components of the graph with these successors.
    pub fn new(successors: &Groups<u32>) -> Self {
        let nodes = successors.keys().len();
        let mut found = Self { of: vec![UNSET; nodes], count: 0 };
        // For an open node, the lowest place on the stack that it reaches.
        let mut low = vec![UNSET; nodes];
        let mut open = Vec::new();
        let mut frames: Vec<Frame> = Vec::new();
        for root in 0..nodes {
            let mut entering = (low[root] == UNSET).then_some(root as u32);
            loop {
                if let Some(node) = entering.take() {
                    low[node as usize] = open.len() as u32;
                    frames.push(Frame { node, next_edge: 0, place: open.len() as u32 });
                    open.push(node);
                }
                let Some(frame) = frames.last_mut() else { break };
                let node = frame.node as usize;
                match successors[node].get(frame.next_edge as usize) {
                    // The edge is read again once its target is done.
                    Some(&next) if low[next as usize] == UNSET => entering = Some(next),
                    Some(&next) => {
                        frame.next_edge += 1;
                        if found.of[next as usize] == UNSET {
                            low[node] = low[node].min(low[next as usize]);
                        }
                    }
                    None => {
                        if low[node] == frame.place {
                            found.close(open.drain(frame.place as usize..));
                        }
                        frames.pop();
                    }
                }
            }
        }
        found
    }

    fn close(&mut self, members: impl Iterator<Item = u32>) {
        members.for_each(|node| self.of[node as usize] = self.count as u32);
        self.count += 1;
    }

    /// The number of components.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The component of a node.
    #[inline]
    pub fn of(&self, node: usize) -> usize {
        self.of[node] as usize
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
