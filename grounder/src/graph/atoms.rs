//! The components of a ground program's dependency graph.

use super::{Components, Groups};
use crate::ground::{Atom, Rules};

/// What the head atoms of a rule depend on.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Edges {
    /// The positive body. Cycles are those that an unfounded set can follow.
    Positive,
    /// The whole body and, in a disjunction, each other. Every prefix of the components is then
    /// a splitting set.
    All,
}

/// Atoms grouped into strongly connected components, each after all that it depends on.
#[derive(Clone, Debug)]
pub struct AtomComponents {
    components: Components,
    members: Groups<Atom>,
}

impl AtomComponents {
    /// The components under `edges` and the `extra` edges, which lead to what is depended on.
    pub fn new(rules: &Rules, edges: Edges, extra: impl IntoIterator<Item = (Atom, Atom)>) -> Self {
        let node = |atom: &Atom| atom.index() as u32;
        let mut arcs: Vec<_> = extra.into_iter().map(|(a, b)| (node(&a), node(&b))).collect();
        let mut nodes = rules.atom_count() as u32;
        for rule in rules.iter() {
            let from = match rule.head {
                [] => continue,
                [head] => node(head),
                // A node for the rule keeps the number of edges linear.
                heads => {
                    arcs.extend(heads.iter().map(|head| (node(head), nodes)));
                    if edges == Edges::All && !rule.choice {
                        arcs.extend(heads.iter().map(|head| (nodes, node(head))));
                    }
                    nodes += 1;
                    nodes - 1
                }
            };
            let body = rule.body.iter().filter(|lit| edges == Edges::All || lit.is_positive());
            arcs.extend(body.map(|lit| (from, node(&lit.atom()))));
        }
        let arcs = arcs.into_iter().map(|(from, to)| (from as usize, to));
        let components = Components::new(&Groups::new(nodes as usize, arcs));
        let members = rules.atoms().map(|atom| (components.of(atom.index()), atom));
        Self { members: Groups::new(components.count(), members), components }
    }

    /// The component of an atom.
    #[inline]
    pub fn of(&self, atom: Atom) -> usize {
        self.components.of(atom.index())
    }

    /// Whether two atoms share a component.
    #[inline]
    pub fn together(&self, a: Atom, b: Atom) -> bool {
        self.of(a) == self.of(b)
    }

    /// The atoms of each component. Some components have none.
    pub fn members(&self) -> &Groups<Atom> {
        &self.members
    }
}
