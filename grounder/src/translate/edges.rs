//! Rules for `#edge`: the edges whose conditions hold must form no cycle.
//!
//! A node is *settled* once each edge into it is absent or comes from a settled node, and all
//! nodes must be. Those on a cycle would only support each other, so the check for unfounded sets
//! is the check for cycles. That takes a few rules for an edge, and none if it is on no cycle of
//! the whole graph.

use rustc_hash::FxHashMap;

use super::circuit::Circuit;
use crate::diagnostic::Fallible;
use crate::graph::{Components, Groups};
use crate::ground::{Atom, Lit, Lowered};
use crate::host::Monitor;
use crate::symbol::Symbol;

/// The edges of all steps so far.
#[derive(Default, Debug)]
pub(crate) struct Graph {
    nodes: FxHashMap<Symbol, u32>,
    /// From, to, and the literal that says it is there.
    edges: Vec<(u32, u32, Lit)>,
}

impl Graph {
    /// Takes in the edges of the draft, and forbids the cycles through them.
    pub(crate) fn extend(
        &mut self,
        circuit: &mut Circuit,
        lowered: &mut Lowered,
        monitor: &mut Monitor<'_>,
    ) -> Fallible {
        let old = self.edges.len();
        for (ends, condition) in std::mem::take(&mut circuit.draft.edges).iter() {
            let [from, to] = ends.map(|node| {
                let next = self.nodes.len() as u32;
                *self.nodes.entry(node).or_insert(next)
            });
            self.edges.push((from, to, circuit.all(condition)));
            monitor.spend(4, || circuit.memory())?;
        }
        if old == self.edges.len() {
            return Ok(());
        }
        lowered.edges.extend(&self.edges[old..]);
        let first = circuit.draft.rules.len();
        let incoming = self.on_cycles_through(&self.edges[old..]);
        let settled: Vec<Option<Atom>> =
            incoming.iter().map(|edges| (!edges.is_empty()).then(|| circuit.new_atom())).collect();
        for (edges, node) in incoming.iter().zip(&settled) {
            let Some(node) = *node else { continue };
            let harmless = |&(from, _, lit): &(u32, u32, Lit)| {
                let from = settled[from as usize].expect("a node on a cycle has an edge into it");
                circuit.some(&[!lit, from.positive()])
            };
            let body: Vec<Lit> = edges.iter().map(harmless).collect();
            circuit.rule(&[node], &body);
            circuit.rule(&[], &[node.negative()]);
            monitor.spend(8 * edges.len(), || circuit.memory())?;
        }
        lowered.rules.push(first..circuit.draft.rules.len());
        Ok(())
    }

    /// By the node that they lead to, the edges within the components that have a `new` one.
    fn on_cycles_through(&self, new: &[(u32, u32, Lit)]) -> Groups<(u32, u32, Lit)> {
        let arcs = self.edges.iter().map(|edge| (edge.0 as usize, edge.1));
        let components = Components::new(&Groups::new(self.nodes.len(), arcs));
        let within = |edge: &(u32, u32, Lit)| {
            Some(components.of(edge.0 as usize)).filter(|&it| it == components.of(edge.1 as usize))
        };
        let mut is_changed = vec![false; components.count()];
        new.iter().filter_map(within).for_each(|component| is_changed[component] = true);
        let changed =
            self.edges.iter().filter(|edge| within(edge).is_some_and(|it| is_changed[it]));
        Groups::new(self.nodes.len(), changed.map(|&edge| (edge.1 as usize, edge)))
    }
}
