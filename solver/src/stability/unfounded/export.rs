//! The rules on positive cycles, for a reader other than the check.

use super::{NodeId, SupportId, UnfoundedCheck};
use crate::Weight;
use crate::cdcl::Literal;
use crate::ids::IdVec;

/// In a stable model, the true atoms are just those that the derivations give.
#[derive(Default)]
pub(crate) struct Loops {
    pub(crate) atoms: IdVec<NodeId, Literal>,
    pub(crate) derivations: Vec<Derivation>,
}

/// The head is derived if the conditions hold, and the subgoals are derived.
pub(crate) struct Derivation {
    pub(crate) head: NodeId,
    pub(crate) conditions: Vec<Literal>,
    pub(crate) subgoals: Vec<(NodeId, Weight)>,
    /// If not all subgoals are needed: the bound that they must reach, together with other terms.
    pub(crate) sum: Option<(Weight, Vec<(Literal, Weight)>)>,
}

impl UnfoundedCheck {
    pub(in crate::stability) fn loops(&self) -> Loops {
        let mut loops = Loops::default();
        loops.atoms.extend(self.nodes.iter().map(|node| node.literal));
        for id in self.supports.ids() {
            loops.derivations.extend(self.heads[id].iter().map(|&head| self.derivation(id, head)));
        }
        loops
    }

    fn derivation(&self, id: SupportId, head: NodeId) -> Derivation {
        let support = self.supports[id];
        let conditions = if support.is_normal {
            self.conditions[id].to_vec()
        } else {
            vec![support.literal, self.nodes[head].literal]
        };
        let weight = |position| support.sum.map_or(1, |sum| self.sum_weights[sum][1 + position]);
        let subgoals = self.subgoals[id].iter().copied().zip((0_usize..).map(weight)).collect();
        let sum = support.sum.map(|sum| (self.sum_weights[sum][0], self.sum_rest[sum].to_vec()));
        Derivation { head, conditions, subgoals, sum }
    }
}
