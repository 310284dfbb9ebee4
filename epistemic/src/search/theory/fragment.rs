//! A theory together with its place in the whole program.
//!
//! The two are kept apart so that equal theories from different places can share one solver.

use elpis_grounder::ground::{Atom, Lit, Program};
use index_vec::IndexVec;

use super::{Slot, Subjective, Theory, Valuation};
use crate::search::runtime::{Bits, key};

key! {
    /// Names a subjective atom across the whole program, whatever its slot in a theory.
    SubjectiveId
}

/// The values of all subjective atoms of the program.
pub(crate) type Values = Bits<SubjectiveId>;

/// Which of the program's subjective atoms those of a theory are.
#[derive(Clone, Default)]
pub(crate) struct Names {
    pub(crate) own: IndexVec<Slot, SubjectiveId>,
    /// In the order of the theory's inputs.
    pub(crate) inputs: Vec<SubjectiveId>,
}

impl Names {
    /// The theory's inputs as they stand in `values`.
    pub(crate) fn read(&self, theory: &Theory, values: &Values) -> Vec<Lit> {
        let inputs = theory.inputs.iter().zip(&self.inputs);
        inputs.map(|(&atom, &id)| Lit::new(atom, values.contains(id))).collect()
    }

    pub(crate) fn write(&self, valuation: &Valuation, values: &mut Values) {
        self.own.iter_enumerated().for_each(|(slot, &id)| values.set(id, valuation.contains(slot)));
    }
}

#[derive(Clone, Default)]
pub(crate) struct Fragment {
    pub(crate) theory: Theory,
    pub(crate) names: Names,
}

impl Fragment {
    pub(crate) fn whole(program: &Program) -> Self {
        let mut whole = Self::default();
        whole.theory.rules = program.rules().clone();
        for k in program.knowledge() {
            whole.add_new(Subjective::of(k));
        }
        whole
    }

    pub(crate) fn add_new(&mut self, k: Subjective) -> SubjectiveId {
        let id = SubjectiveId::new(self.names.own.len());
        self.add(k, id);
        id
    }

    pub(crate) fn add(&mut self, k: Subjective, id: SubjectiveId) {
        self.theory.subjective.push(k);
        self.names.own.push(id);
    }

    pub(crate) fn add_input(&mut self, atom: Atom, id: SubjectiveId) {
        self.theory.inputs.push(atom);
        self.names.inputs.push(id);
    }

    /// The theory's own subjective atoms, with their names.
    pub(crate) fn own(&self) -> impl Iterator<Item = (Subjective, SubjectiveId)> {
        self.theory.subjective.iter().copied().zip(self.names.own.iter().copied())
    }

    /// By atom: the subjective atom that it is, if any.
    pub(crate) fn ids_by_atom(&self) -> Vec<Option<SubjectiveId>> {
        let mut ids = vec![None; self.theory.rules.atom_count()];
        let names = self.names.own.iter().chain(&self.names.inputs);
        for (atom, &id) in self.theory.subjective_atoms().zip(names) {
            ids[atom.index()] = Some(id);
        }
        ids
    }
}
