//! How much guessing and testing each subjective atom needs.

use elpis_grounder::ground::Lit;
use index_vec::IndexVec;

use super::one_sided;
use crate::options::Semantics;
use crate::search::runtime::{AtomSet, Context};
use crate::search::theory::{Mark, Slot, Theory};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Role {
    /// Guessed, and tested whichever value it has.
    TwoSided,
    /// Equivalent to its literal, and never tested.
    Definable,
    /// The same, and the normal form has put its literal in its place.
    Replaced,
    /// Tested when it is guessed to have this value, and computed otherwise.
    OneSided(bool),
    /// Read by no rule of the part, so computed once the world view is found.
    Computed,
    /// One of several costs in a region, whose worst sum counts. It gets no value.
    Summand,
}

impl Role {
    /// Whether it is guessed freely and exactly, so that different values mean different world views.
    pub(crate) fn is_projected(self) -> bool {
        matches!(self, Self::TwoSided | Self::Definable)
    }

    /// Whether a guess of this value is tested.
    pub(crate) fn is_tested(self, value: bool) -> bool {
        self == Self::TwoSided || self == Self::OneSided(value)
    }
}

/// The role of each of the theory's subjective atoms. Summands are found with the regions.
pub(super) fn assign(
    theory: &Theory,
    definable: &AtomSet,
    marks: &[(Slot, Mark)],
    context: &mut Context,
) -> IndexVec<Slot, Role> {
    let bodies = theory.rules.iter().flat_map(|rule| rule.body);
    let mut read = AtomSet::of(theory.rules.atom_count(), bodies.map(|lit| lit.atom()));
    let mut helpful = one_sided::helpful(&theory.rules, definable);
    for &(slot, mark) in marks {
        let atom = theory.subjective[slot].atom;
        read.set(atom, true);
        let values = match mark {
            Mark::Price(price) => [price.when == (price.weight < 0); 2],
            Mark::Required => [true; 2],
            Mark::Item(_) => [true, false],
        };
        values.into_iter().for_each(|value| helpful.set(Lit::new(atom, value), true));
    }

    let Context { semantics, techniques, statistics, .. } = context;
    let roles = theory.subjective.iter().map(|k| {
        // Maximality is a constraint on the generator, which therefore needs exact values.
        let is_exact = *semantics == Semantics::S16 && k.kind.is_in_program();
        let is_idle = |value: &bool| !helpful.contains(Lit::new(k.atom, *value));
        let idle = [false, true].into_iter().find(is_idle);
        if definable.contains(k.literal.atom()) {
            statistics.uniform += 1;
            Role::Definable
        } else if !is_exact && techniques.splitting && !read.contains(k.atom) {
            statistics.computed += 1;
            Role::Computed
        } else if let Some(idle) = idle.filter(|_| !is_exact && techniques.one_sided) {
            statistics.one_sided += 1;
            Role::OneSided(!idle)
        } else {
            Role::TwoSided
        }
    });
    roles.collect()
}
