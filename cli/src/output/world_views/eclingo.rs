//! The line that eclingo 1.x prints for a world view.

use std::fmt::{self, Display};

use elpis::{Modality, SubjectiveAtom, Symbol, WorldView};

/// A subjective atom as eclingo 1.x prints it. The order of the fields is its order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Eclingo<'a> {
    symbol: Symbol<'a>,
    negations: u8,
    modality: Modality,
}

impl<'a> Eclingo<'a> {
    pub(super) fn new(atom: SubjectiveAtom<'a>, negations: u8, modality: Modality) -> Self {
        Self { symbol: atom.symbol(), negations, modality }
    }
}

/// eclingo reads `M l` as `not K not l`. It lists each `K a` and `K not not a` that holds, and for
/// each `K not a` that does not, `M a`.
pub(super) fn in_terms_of_k(view: &WorldView) -> Vec<Eclingo<'_>> {
    let listed = view.subjective_atoms().filter_map(|(atom, holds)| {
        match (atom.modality(), atom.negations(), holds) {
            (Modality::Known, negations @ (0 | 2), true) => Some((negations, Modality::Known)),
            (Modality::Possible, 1, false) => Some((2, Modality::Known)),
            (Modality::Known, 1, false) | (Modality::Possible, 0 | 2, true) => {
                Some((0, Modality::Possible))
            }
            _ => None,
        }
        .map(|(negations, modality)| Eclingo::new(atom, negations, modality))
    });
    listed.collect()
}

/// Sorts, and leaves out `M a` beside `K a`. The atoms come in a few sorted runs, which are merged.
pub(super) fn sorted(mut atoms: Vec<Eclingo<'_>>) -> Vec<Eclingo<'_>> {
    atoms.sort();
    atoms.dedup_by_key(|atom| (atom.symbol, atom.negations));
    atoms
}

impl Display for Eclingo<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operator = if self.modality == Modality::Known { "&k" } else { "&m" };
        let sign = if self.negations == 0 { "" } else { "not not " };
        write!(f, "{operator}{{{sign}{}}}", self.symbol)
    }
}
