//! The form of a program that the search works on, and analyses that read nothing but its rules.

mod extract;
mod fragment;
mod hazards;
mod modules;
mod union_find;

use elpis_grounder::graph::{AtomComponents, Edges, Groups};
use elpis_grounder::ground::{Atom, Knowledge, Lit, RuleId, Rules, Weight};
use index_vec::IndexVec;

use super::runtime::{Bits, key};
pub(super) use extract::{Extract, Extractor};
pub(super) use fragment::{Fragment, Names, SubjectiveId, Values};
pub(super) use hazards::Hazards;
pub(super) use modules::{ModuleId, Modules};
pub(super) use union_find::UnionFind;

key! {
    /// The place of a subjective atom in its own [`Theory`].
    Slot
}

/// The values of one theory's subjective atoms.
pub(super) type Valuation = Bits<Slot>;

/// An atom that stands for `K literal`. The literal's atom is its *topic*.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Subjective {
    pub(super) atom: Atom,
    pub(super) literal: Lit,
    pub(super) kind: Kind,
}

impl Subjective {
    pub(super) fn of(k: &Knowledge) -> Self {
        let kind = if k.negations == 0 { Kind::Atom } else { Kind::Negation };
        Self { atom: k.atom, literal: Lit::new(k.about, k.negations != 1), kind }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) enum Kind {
    /// `K a`: the one form that can take part in self-support.
    Atom,
    /// `K not a` or `K not not a`.
    Negation,
    /// Not in the program. The question needs its value, for a cost or for an item of the line.
    Asked,
    /// Not in the program. It says that a cost is due in no answer set.
    Spared,
}

impl Kind {
    pub(super) fn is_in_program(self) -> bool {
        matches!(self, Self::Atom | Self::Negation)
    }
}

/// Ground rules and the meaning of the subjective atoms in them, which are in no head.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Theory {
    pub(super) rules: Rules,
    /// The subjective atoms about this theory's own atoms.
    pub(super) subjective: IndexVec<Slot, Subjective>,
    /// The subjective atoms that are decided elsewhere.
    pub(super) inputs: Vec<Atom>,
}

/// What a subjective atom costs on one priority level, if it has the given value.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Price {
    pub(super) level: usize,
    pub(super) when: bool,
    pub(super) weight: Weight,
}

/// What the question makes of a subjective atom.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) enum Mark {
    /// This is to be minimised.
    Price(Price),
    /// The line has an item if the atom has this value.
    Item(bool),
    /// Only world views in which it is true are wanted.
    Required,
}

impl Theory {
    /// The atoms that stand for knowledge, own or from elsewhere.
    pub(super) fn subjective_atoms(&self) -> impl Iterator<Item = Atom> {
        self.subjective.iter().map(|k| k.atom).chain(self.inputs.iter().copied())
    }

    /// By atom: the slot of the subjective atom that it is, if any.
    pub(super) fn slots(&self) -> Vec<Option<Slot>> {
        let mut slots = vec![None; self.rules.atom_count()];
        self.subjective.iter_enumerated().for_each(|(slot, k)| slots[k.atom.index()] = Some(slot));
        slots
    }

    /// The positive components if `K a` depends on `a`, and the subjective atoms that lie on a
    /// cycle of one. `None` if there are none, so that no knowledge can support itself.
    pub(super) fn self_support(&self) -> Option<(AtomComponents, Vec<Subjective>)> {
        let supporting = || self.subjective.iter().filter(|k| k.kind == Kind::Atom);
        supporting().next()?;
        let edges = supporting().map(|k| (k.atom, k.literal.atom()));
        let components = AtomComponents::new(&self.rules, Edges::Positive, edges);
        let cyclic = supporting().filter(|k| components.together(k.atom, k.literal.atom()));
        let cyclic: Vec<_> = cyclic.copied().collect();
        (!cyclic.is_empty()).then_some((components, cyclic))
    }

    /// The bytes held on the heap.
    pub(super) fn memory(&self) -> usize {
        self.rules.memory() + size_of_val(&self.subjective.raw[..]) + size_of_val(&self.inputs[..])
    }
}

/// By atom: the rules that have it in the head.
pub(super) fn rules_by_head(rules: &Rules) -> Groups<RuleId> {
    Groups::gather(rules.atom_count(), |heads| {
        for (id, rule) in rules.enumerate() {
            rule.head.iter().for_each(|atom| heads.add(atom.index(), id));
        }
    })
}
