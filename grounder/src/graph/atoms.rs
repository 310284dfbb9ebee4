//! The components of a ground program's dependency graph.

use std::sync::OnceLock;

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
    atoms: usize,
    members: OnceLock<Groups<Atom>>,
}

impl AtomComponents {
    /// The components under `edges` and the `extra` edges, which lead to what is depended on.
    pub fn new(rules: &Rules, edges: Edges, extra: impl IntoIterator<Item = (Atom, Atom)>) -> Self {
        let extra: Vec<_> = extra.into_iter().collect();
        let hubs = rules.iter().filter(|rule| rule.head.len() > 1).count();
        let successors = Groups::gather(rules.atom_count() + hubs, |arcs| {
            each_arc(rules, edges, &extra, |from, to| arcs.add(from, to as u32));
        });
        let members = OnceLock::new();
        Self { components: Components::new(&successors), atoms: rules.atom_count(), members }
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

    /// The number of components.
    pub fn count(&self) -> usize {
        self.components.count()
    }

    /// Whether no two atoms depend on each other.
    pub fn is_acyclic(&self) -> bool {
        self.count() == self.components.nodes()
    }

    /// The atoms of each component. Some components have none.
    pub fn members(&self) -> &Groups<Atom> {
        let atoms = (0..self.atoms).map(Atom::from_index);
        self.members.get_or_init(|| Groups::scan(self.count(), atoms.map(|a| (self.of(a), a))))
    }
}

/// A rule with several heads has a node of its own, which keeps the number of arcs linear.
#[inline]
fn each_arc(
    rules: &Rules,
    edges: Edges,
    extra: &[(Atom, Atom)],
    mut arc: impl FnMut(usize, usize),
) {
    extra.iter().for_each(|(from, to)| arc(from.index(), to.index()));
    let mut next_hub = rules.atom_count();
    for rule in rules.iter() {
        let from = match rule.head {
            [] => continue,
            [head] => head.index(),
            heads => {
                heads.iter().for_each(|head| arc(head.index(), next_hub));
                if edges == Edges::All && !rule.choice {
                    heads.iter().for_each(|head| arc(next_hub, head.index()));
                }
                next_hub += 1;
                next_hub - 1
            }
        };
        let body = rule.body.iter().filter(|lit| edges == Edges::All || lit.is_positive());
        body.for_each(|lit| arc(from, lit.atom().index()));
    }
}
