//! How much guessing and testing each subjective atom needs.

use index_vec::IndexVec;

use super::one_sided;
use crate::options::Semantics;
use crate::search::runtime::{AtomSet, Context};
use crate::search::theory::{Price, Slot, Theory, Valuation};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Role {
    /// Guessed, and tested whichever value it has.
    TwoSided,
    /// Equivalent to its literal, and never tested.
    Definable,
    /// The same, and the normal form has put its literal in its place.
    Replaced,
    /// Tested when it is guessed true, and computed otherwise.
    OneSided,
    /// Read by no rule of the part, so computed once the world view is found.
    Computed,
}

impl Role {
    /// Whether it is guessed freely and exactly, so that different values mean different world views.
    pub(crate) fn is_projected(self) -> bool {
        matches!(self, Self::TwoSided | Self::Definable)
    }
}

/// The role of each of the theory's subjective atoms.
pub(super) fn assign(
    theory: &Theory,
    definable: &AtomSet,
    prices: &[(Slot, Price)],
    context: &mut Context,
) -> IndexVec<Slot, Role> {
    let priced = Valuation::of(theory.subjective.len(), prices.iter().map(|&(slot, _)| slot));
    let compares_all = context.semantics == Semantics::S16;
    let bodies = theory.rules.iter().flat_map(|rule| rule.body);
    let read = AtomSet::of(theory.rules.atom_count(), bodies.map(|lit| lit.atom()));
    let only_required = one_sided::only_required(&theory.rules, definable);

    let Context { techniques, statistics, .. } = context;
    let roles = theory.subjective.iter_enumerated().map(|(slot, k)| {
        // Maximality and costs are constraints on the generator, which therefore needs exact values.
        let exact = compares_all || priced.contains(slot);
        if definable.contains(k.literal.atom()) {
            statistics.uniform += 1;
            Role::Definable
        } else if !exact && techniques.splitting && !read.contains(k.atom) {
            statistics.computed += 1;
            Role::Computed
        } else if !exact && techniques.one_sided && only_required.contains(k.atom) {
            statistics.one_sided += 1;
            Role::OneSided
        } else {
            Role::TwoSided
        }
    });
    roles.collect()
}
