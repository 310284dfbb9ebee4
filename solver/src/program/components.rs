//! The cyclic components of the positive dependency graph.
//!
//! Rules are nodes too, between their heads and their positive body atoms. That keeps the graph
//! linear for a rule with many of both.

use super::Loader;
use super::rules::{NewAtom, RuleId};
use crate::budget::Interrupted;
use crate::ids::{Id, Lists, id};

id! {
    pub(super) struct ComponentId
}

#[derive(Default)]
pub(super) struct Components {
    /// The atoms of each component, sorted.
    pub(super) atoms: Lists<ComponentId, NewAtom>,
    /// How many components the stability checks have been given.
    pub(super) loaded: usize,
    /// The graph's nodes are the atoms of the batch, and then its rules.
    all: elpis_graph::Components,
    first_rule: usize,
    /// For each component of the graph that has a cycle, its number in `all`.
    cyclic: Vec<usize>,
}

impl Components {
    fn new(all: elpis_graph::Components, first_rule: usize) -> Self {
        let mut sizes = vec![0_u8; all.count()];
        for node in 0..all.nodes() {
            sizes[all.of(node)] = sizes[all.of(node)].saturating_add(1);
        }
        let cyclic: Vec<_> = (0..all.count()).filter(|&number| sizes[number] > 1).collect();
        let on_cycles = (0..first_rule).filter(|&atom| sizes[all.of(atom)] > 1).map(|atom| {
            let id = cyclic.partition_point(|&number| number < all.of(atom));
            (ComponentId::from_index(id), NewAtom::from_index(atom))
        });
        let mut atoms = Lists::default();
        atoms.add_grouped(cyclic.len(), on_cycles);
        Self { atoms, loaded: 0, all, first_rule, cyclic }
    }

    pub(super) fn has_atom(&self, component: ComponentId, atom: NewAtom) -> bool {
        self.all.of(atom.index()) == self.cyclic[component.index()]
    }

    /// Whether the rule has both a head and a positive body atom in the component.
    pub(super) fn has_rule(&self, component: ComponentId, rule: RuleId) -> bool {
        self.all.of(self.first_rule + rule.index()) == self.cyclic[component.index()]
    }
}

impl Loader<'_> {
    pub(super) fn find_components(&mut self) -> Result<Components, Interrupted> {
        if self.is_ordered() {
            return Ok(Components::default());
        }
        let first_rule = self.state.batch.atom_count;
        let nodes = first_rule + self.state.batch.rule_count();
        let all = elpis_graph::Components::search(nodes, |node, cursor| {
            self.spend(1).map(|()| self.follow_edge(node, cursor))
        })?;
        Ok(Components::new(all, first_rule))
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
    fn follow_edge(&self, node: usize, cursor: &mut usize) -> Option<usize> {
        let batch = &self.state.batch;
        let Some(rule) = node.checked_sub(batch.atom_count) else {
            let atom = NewAtom::from_index(node);
            if self.engine.trail.is_false(self.atoms.literal(batch.atom(atom).positive())) {
                return None;
            }
            let rule = self.state.definitions[atom].get(*cursor)?;
            *cursor += 1;
            return Some(batch.atom_count + rule.index());
        };
        batch.body(RuleId::from_index(rule))[*cursor..].iter().find_map(|lit| {
            *cursor += 1;
            batch.position(lit.atom()).filter(|_| lit.is_positive()).map(Id::index)
        })
    }
}
