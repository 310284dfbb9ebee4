//! The source pointers under a total assignment that is flipped rather than undone.
//!
//! An atom that turns true may have a stale pointer, so it is suspect as well. Suspects that find
//! no source stay suspect until a later review finds one, or finds them false.

use super::{NodeId, Status, Support, UnfoundedCheck};
use crate::cdcl::{Literal, Values};
use crate::ids::Lists;

impl UnfoundedCheck {
    /// A copy whose pointers are good for an answer set, and the atoms that each literal stands for.
    pub(in crate::stability) fn fresh_copy(
        &self,
        model: &Values,
    ) -> (Self, Lists<Literal, NodeId>) {
        let mut nodes = Lists::default();
        nodes.add_grouped(model.len(), self.nodes.ids().map(|id| (self.nodes[id].literal, id)));
        let mut copy = self.clone();
        copy.undo(0);
        copy.first_new = 0;
        let remedies = copy.review(model, &[], &nodes, &mut 0);
        debug_assert!(remedies.is_empty());
        (copy, nodes)
    }

    /// Looks for unfounded atoms, now that the `changes` have been made true. Returns what could
    /// mend that: their complements, and then the literals that would support them.
    pub(in crate::stability) fn review(
        &mut self,
        values: &Values,
        changes: &[Literal],
        nodes: &Lists<Literal, NodeId>,
        work: &mut u64,
    ) -> Vec<Literal> {
        self.release_suspects(values);
        let changes = changes.iter().copied().filter(|&literal| values.is_true(literal));
        changes
            .clone()
            .flat_map(|literal| &nodes[literal])
            .for_each(|&id| self.suspect(id, values));
        self.suspect_lost_sources(changes, values);
        self.find_new_sources(values);
        self.release_suspects(values);
        let mut remedies: Vec<_> =
            self.suspects.iter().map(|&id| !self.nodes[id].literal).collect();
        for &id in self.suspects.iter().flat_map(|&node| &self.supports_of[node]) {
            let Support { literal, sum, .. } = self.supports[id];
            let terms = sum.iter().flat_map(|&sum| &self.sum_rest[sum]).map(|term| term.0);
            remedies.extend([literal].into_iter().chain(terms).filter(|&it| values.is_false(it)));
        }
        *work += std::mem::take(&mut self.work) + remedies.len() as u64;
        remedies
    }

    /// Keeps those that are true and still have no source.
    fn release_suspects(&mut self, values: &Values) {
        self.suspects.retain(|&id| {
            let node = &mut self.nodes[id];
            if values.is_false(node.literal) {
                node.status = Status::Sourced;
            }
            node.status == Status::Suspect
        });
    }
}
