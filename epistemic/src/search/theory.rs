//! The form of a program that the search works on, for the whole and for each part alike.

use elpis_grounder::ground::{Atom, Lit, Program, Rules, Weight};

/// Names a subjective atom across all parts, whatever its number within one.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct SubjectiveId(u32);

impl SubjectiveId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// An atom that stands for `K literal`. It is in no head.
#[derive(Clone, Copy, Debug)]
pub(super) struct Subjective {
    pub(super) id: SubjectiveId,
    pub(super) atom: Atom,
    pub(super) literal: Lit,
    pub(super) origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Origin {
    /// `K a`: the one form that can take part in self-support.
    Atom,
    /// `K not a` or `K not not a`.
    Negation,
    /// Not in the program. It says that a cost is due.
    Cost,
}

/// Ground rules and the meaning of the subjective atoms in them.
#[derive(Clone, Default)]
pub(super) struct Theory {
    pub(super) rules: Rules,
    /// The subjective atoms about this theory's own atoms.
    pub(super) subjective: Vec<Subjective>,
    /// The subjective atoms that parts below decide.
    pub(super) inputs: Vec<(Atom, SubjectiveId)>,
}

/// What a subjective atom costs on one priority level, if it has the given value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Price {
    pub(super) level: usize,
    pub(super) when: bool,
    pub(super) weight: Weight,
}

impl Theory {
    /// The whole program, and the prices of its subjective atoms.
    pub(super) fn new(program: &Program) -> (Self, Vec<(SubjectiveId, Price)>) {
        let mut theory = Self { rules: program.rules().clone(), ..Self::default() };
        for k in program.knowledge() {
            let origin = if k.negations == 0 { Origin::Atom } else { Origin::Negation };
            theory.add_subjective(k.atom, Lit::new(k.about, k.negations != 1), origin);
        }
        let prices = theory.add_costs(program);
        (theory, prices)
    }

    fn add_subjective(&mut self, atom: Atom, literal: Lit, origin: Origin) -> SubjectiveId {
        let id = SubjectiveId(self.subjective.len() as u32);
        self.subjective.push(Subjective { id, atom, literal, origin });
        id
    }

    /// A cost's literal has one value in all answer sets of a world view. Giving it a subjective
    /// atom makes the cost a function of what the search finds anyway.
    fn add_costs(&mut self, program: &Program) -> Vec<(SubjectiveId, Price)> {
        let mut prices = Vec::new();
        let ids = if program.objective().is_empty() { Vec::new() } else { self.ids_by_atom() };
        for (level, costs) in program.objective().iter().enumerate() {
            for &(lit, weight) in &costs.literals {
                let id = ids[lit.atom().index()].unwrap_or_else(|| {
                    let atom = self.rules.new_atom();
                    self.add_subjective(atom, lit.atom().positive(), Origin::Cost)
                });
                prices.push((id, Price { level, when: lit.is_positive(), weight }));
            }
        }
        prices
    }

    /// The atoms that stand for knowledge, own or from below.
    pub(super) fn subjective_atoms(&self) -> impl Iterator<Item = Atom> {
        self.subjective.iter().map(|k| k.atom).chain(self.inputs.iter().map(|&(atom, _)| atom))
    }

    /// By atom: the subjective atom that it is, if any.
    pub(super) fn ids_by_atom(&self) -> Vec<Option<SubjectiveId>> {
        let mut ids = vec![None; self.rules.atom_count()];
        self.subjective.iter().for_each(|k| ids[k.atom.index()] = Some(k.id));
        self.inputs.iter().for_each(|&(atom, id)| ids[atom.index()] = Some(id));
        ids
    }

    /// By atom: the entry of `subjective` that it is, if any.
    pub(super) fn meanings(&self) -> Vec<Option<&Subjective>> {
        let mut meanings = vec![None; self.rules.atom_count()];
        self.subjective.iter().for_each(|k| meanings[k.atom.index()] = Some(k));
        meanings
    }

    /// The inputs as they stand in `values`.
    pub(super) fn assumptions(&self, values: &Values) -> Vec<Lit> {
        self.inputs.iter().map(|&(atom, id)| Lit::new(atom, values.get(id))).collect()
    }
}

/// A value for each subjective atom of the program.
#[derive(Clone, Debug)]
pub(super) struct Values(Vec<bool>);

impl Values {
    pub(super) fn new(count: usize) -> Self {
        Self(vec![false; count])
    }

    pub(super) fn get(&self, id: SubjectiveId) -> bool {
        self.0[id.index()]
    }

    pub(super) fn set(&mut self, id: SubjectiveId, value: bool) {
        self.0[id.index()] = value;
    }
}
