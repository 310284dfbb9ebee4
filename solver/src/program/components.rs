//! The cyclic components of the positive dependency graph, by Tarjan's algorithm without recursion.
//!
//! Rules are nodes too, between their heads and their positive body atoms. That keeps the graph
//! linear for a rule with many of both.

use super::Loader;
use super::rules::{NewAtom, RuleId};
use crate::budget::Interrupted;
use crate::ids::{Id, IdVec, Lists, id};

id! {
    pub(super) struct ComponentId
}

id! {
    /// The atoms of the batch, and then its rules.
    struct Node
}

const UNVISITED: u32 = 0;
/// Marks from here up belong to finished nodes. They compare above every open node's number.
const FINISHED: u32 = 1 << 31;
const ACYCLIC: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Components {
    /// The atoms of each component, sorted.
    pub(super) atoms: Lists<ComponentId, NewAtom>,
    /// How many components the stability checks have been given.
    pub(super) loaded: usize,
    /// An open node's number in visiting order. Later, its component added to [`FINISHED`].
    marks: IdVec<Node, u32>,
    first_rule: usize,
}

/// A node on the depth-first path.
struct Frame {
    node: Node,
    next_edge: usize,
    /// The lowest number of an open node that it reaches.
    low: u32,
}

impl Components {
    pub(super) fn has_atom(&self, component: ComponentId, atom: NewAtom) -> bool {
        self.marks[Node::from_index(atom.index())] == FINISHED + component.index() as u32
    }

    /// Whether the rule has both a head and a positive body atom in the component.
    pub(super) fn has_rule(&self, component: ComponentId, rule: RuleId) -> bool {
        self.marks[Node::from_index(self.first_rule + rule.index())]
            == FINISHED + component.index() as u32
    }

    fn finish(&mut self, nodes: &mut [Node]) {
        let mut mark = ACYCLIC;
        if nodes.len() > 1 {
            nodes.sort_unstable();
            let atoms =
                nodes.iter().map(|node| node.index()).take_while(|&node| node < self.first_rule);
            mark = FINISHED + self.atoms.add(atoms.map(NewAtom::from_index)).index() as u32;
        }
        nodes.iter().for_each(|&node| self.marks[node] = mark);
    }
}

impl Loader<'_> {
    pub(super) fn find_components(&mut self) -> Result<Components, Interrupted> {
        if self.is_ordered() {
            return Ok(Components::default());
        }
        let first_rule = self.state.batch.atom_count;
        let marks = IdVec::filled(first_rule + self.state.batch.rule_count(), UNVISITED);
        let mut components = Components { marks, first_rule, ..Components::default() };
        let (mut path, mut open) = (Vec::<Frame>::new(), Vec::new());
        for root in (0..first_rule).map(Node::from_index) {
            let mut next = Some(root).filter(|&root| components.marks[root] == UNVISITED);
            loop {
                self.spend(1)?;
                if let Some(node) = next.take() {
                    open.push(node);
                    components.marks[node] = open.len() as u32;
                    path.push(Frame { node, next_edge: 0, low: open.len() as u32 });
                }
                let Some(frame) = path.last_mut() else { break };
                if let Some(successor) = self.follow_edge(frame) {
                    match components.marks[successor] {
                        UNVISITED => next = Some(successor),
                        mark => frame.low = frame.low.min(mark),
                    }
                    continue;
                }
                let Frame { node, low, .. } = *frame;
                path.pop();
                if low == components.marks[node] {
                    components.finish(&mut open[low as usize - 1..]);
                    open.truncate(low as usize - 1);
                } else if let Some(parent) = path.last_mut() {
                    parent.low = parent.low.min(low);
                }
            }
        }
        Ok(components)
    }

    /// Whether each atom depends only on lower ones, which shows cheaply that there is no cycle.
    fn is_ordered(&self) -> bool {
        let batch = &self.state.batch;
        (0..batch.rule_count()).map(|rule| batch.rule(RuleId::from_index(rule))).all(|rule| {
            let Some(&lowest) = rule.heads.first() else { return true };
            rule.body.iter().all(|lit| !lit.is_positive() || lit.atom() < lowest)
        })
    }

    /// The node's next successor. An atom that is false for good has none.
    fn follow_edge(&self, frame: &mut Frame) -> Option<Node> {
        let batch = &self.state.batch;
        let Some(rule) = frame.node.index().checked_sub(batch.atom_count) else {
            let atom = NewAtom::from_index(frame.node.index());
            if self.engine.trail.is_false(self.atoms.literal(batch.atom(atom).positive())) {
                return None;
            }
            let rule = self.state.definitions[atom].get(frame.next_edge)?;
            frame.next_edge += 1;
            return Some(Node::from_index(batch.atom_count + rule.index()));
        };
        batch.body(RuleId::from_index(rule))[frame.next_edge..].iter().find_map(|lit| {
            frame.next_edge += 1;
            let atom = batch.position(lit.atom()).filter(|_| lit.is_positive())?;
            Some(Node::from_index(atom.index()))
        })
    }
}
