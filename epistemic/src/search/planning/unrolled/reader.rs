//! Cuts a growing program into increments, for as long as each step only adds to it.

use std::collections::BTreeMap;

use bitvec::vec::BitVec;
use elpis_grounder::ground::{Atom, External, Knowledge, Lit, Program};
use rustc_hash::FxHashMap;

use super::increment::Increment;
use crate::options::Semantics;
use crate::search::runtime::Engine;
use crate::search::theory::{Subjective, Theory};
use crate::search::translate::k15;

/// The program of one step. From step to step, atoms keep their numbers.
#[derive(Clone, Copy)]
pub(crate) struct Snapshot<'a> {
    pub(crate) program: &'a Program,
    /// How many of its rules the later steps have too. The others fix the externals.
    pub(crate) lasting: usize,
    pub(crate) externals: &'a [(Atom, External)],
}

/// How much of the program has been cut into increments.
#[derive(Default)]
pub(super) struct Reader {
    atoms: usize,
    rules: usize,
    knowledge: Vec<Knowledge>,
    meanings: FxHashMap<Atom, Subjective>,
    /// For each external atom, the solver's literal that gives it its present value.
    externals: BTreeMap<Atom, Lit>,
    /// By atom: whether it is definable.
    definable: BitVec,
    /// The bytes of all increments.
    memory: usize,
}

impl Reader {
    /// What the step adds, unless it also changes what an earlier atom means.
    pub(super) fn next(
        &mut self,
        step: Snapshot<'_>,
        semantics: Semantics,
        engine: &mut Engine,
    ) -> Option<Increment> {
        let knowledge = step.program.knowledge().strip_prefix(&self.knowledge[..])?;
        let externals = self.update_externals(step.externals, engine)?;
        self.meanings.extend(knowledge.iter().map(|k| (k.atom, Subjective::of(k))));
        let (first_atom, end_atom) = (self.atoms, step.program.rules().atom_count());
        let (mut theory, borrowed) = self.extract(step, knowledge)?;
        if let Some(rules) = k15::translate(&theory, semantics, false) {
            theory.rules = rules;
        }
        let is_definable = |atom: Atom| self.definable[atom.index()];
        let increment = Increment::new(
            &theory,
            first_atom..end_atom,
            borrowed,
            externals,
            is_definable,
            engine,
        );
        (self.atoms, self.rules) = (end_atom, step.lasting);
        self.knowledge.extend_from_slice(knowledge);
        self.definable.extend(increment.new_atoms().map(|atom| increment.definable.contains(atom)));
        self.memory += increment.template.memory() + 64 * increment.claims.len();
        Some(increment)
    }

    /// An atom's number in the next increment, if it is new.
    fn new_atom(&self, atom: Atom) -> Option<Atom> {
        atom.index().checked_sub(self.atoms).map(Atom::from_index)
    }

    /// Returns the new externals. A free one would be a choice that a later step can take away.
    fn update_externals(
        &mut self,
        externals: &[(Atom, External)],
        engine: &mut Engine,
    ) -> Option<Vec<(Atom, Lit)>> {
        let (old, mut new) = (std::mem::take(&mut self.externals), Vec::new());
        for &(atom, value) in externals {
            let input = match old.get(&atom) {
                _ if value == External::Free => return None,
                Some(lit) => lit.atom(),
                None => {
                    let input = engine.new_input();
                    new.push((self.new_atom(atom)?, input.positive()));
                    input
                }
            };
            self.externals.insert(atom, Lit::new(input, value == External::True));
        }
        let released = old.iter().filter(|(atom, _)| !self.externals.contains_key(atom));
        released.for_each(|(_, lit)| engine.add_clause(&[lit.atom().negative()]));
        Some(new)
    }

    /// The new rules over the atoms of the increment, and the atoms that they borrow.
    fn extract(&self, step: Snapshot<'_>, knowledge: &[Knowledge]) -> Option<(Theory, Vec<Atom>)> {
        let new_atoms = step.program.rules().atom_count() - self.atoms;
        let (mut borrowed, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut local = |atom: Atom| {
            self.new_atom(atom).unwrap_or_else(|| {
                *numbers.entry(atom).or_insert_with(|| {
                    borrowed.push(atom);
                    Atom::from_index(new_atoms + borrowed.len() - 1)
                })
            })
        };
        let mut theory = Theory::default();
        let mut read: BTreeMap<_, _> =
            knowledge.iter().filter_map(|k| self.meanings.get_key_value(&k.atom)).collect();
        for rule in step.program.rules().since(self.rules).take(step.lasting - self.rules) {
            let is_own = |a: &Atom| a.index() >= self.atoms && !self.externals.contains_key(a);
            if !rule.head.iter().all(is_own) {
                return None;
            }
            read.extend(rule.body.iter().filter_map(|l| self.meanings.get_key_value(&l.atom())));
            theory.rules.push_renamed(rule, &mut local);
        }
        theory.subjective.extend(read.into_values().map(|k| {
            let literal = Lit::new(local(k.literal.atom()), k.literal.is_positive());
            Subjective { atom: local(k.atom), literal, ..*k }
        }));
        theory.rules.grow_atoms(new_atoms + borrowed.len());
        Some((theory, borrowed))
    }

    /// The solver's literals that give the externals their present values.
    pub(super) fn externals(&self) -> impl Iterator<Item = Lit> {
        self.externals.values().copied()
    }

    pub(super) fn memory(&self) -> usize {
        self.memory
    }
}
