//! The rules that one step adds, laid out for copying.
//!
//! Their heads are new, so all earlier rules form a splitting set below them.

use std::collections::BTreeMap;

use bitvec::vec::BitVec;
use elpis_grounder::ground::{Atom, External, Knowledge, Lit, Program, Rules};
use rustc_hash::FxHashMap;

use crate::options::Semantics;
use crate::search::circuit::{Blueprint, Circuit, Replica, Signal};
use crate::search::run::{AtomSet, Context, Engine};
use crate::search::split::only_required;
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

/// A solver, and the gates over its atoms.
pub(super) struct Board {
    pub(super) engine: Engine,
    pub(super) circuit: Circuit,
}

impl Board {
    pub(super) fn new(context: &Context) -> Self {
        Self { engine: context.workshop.engine(&Rules::default(), []), circuit: Circuit::default() }
    }
}

pub(super) struct Slice {
    /// Its atoms are first the new ones, in order, and then the `borrowed` ones.
    pub(super) blueprint: Blueprint,
    /// The new atoms, as the program numbers them.
    pub(super) first_atom: usize,
    end_atom: usize,
    /// The atoms of earlier steps that it reads, and the least of them.
    borrowed: Vec<Atom>,
    oldest: Option<Atom>,
    /// The new external atoms, each with the solver's literal.
    pub(super) externals: Vec<(Atom, Lit)>,
    pub(super) choices: Vec<Choice>,
    pub(super) claims: Vec<Claim>,
    /// The atoms that rest on no free choice, so that all runs agree on them.
    uniform: AtomSet,
    /// The atoms that it has only negated, in constraints over uniform atoms.
    pub(super) only_required: AtomSet,
    /// Whether it is proved to give a run no varying fault, if that has had no other.
    pub(super) is_harmless: bool,
}

/// When a copy of a slice is not part of an answer set: for uniform reasons, and for others.
pub(super) type Faults = (Vec<Signal>, Vec<Signal>);

/// An atom that the rules leave open.
pub(super) struct Choice {
    pub(super) atom: Atom,
    /// The solver's literal for the side that the own run takes.
    pub(super) side: Lit,
    /// Whether a constraint ties it to knowledge about it. It is then an action, not an outcome,
    /// and all runs take the same side.
    pub(super) is_tied: bool,
}

/// A new subjective atom.
pub(super) struct Claim {
    pub(super) atom: Atom,
    /// What it says is known.
    pub(super) literal: Lit,
    /// The solver's literal for it.
    pub(super) known: Lit,
}

impl Slice {
    pub(super) fn new_atoms(&self) -> impl Iterator<Item = Atom> + use<> {
        (0..self.end_atom - self.first_atom).map(Atom::from_index)
    }

    /// Each borrowed atom, as the slice and as the program numbers it.
    pub(super) fn borrowed(&self) -> impl Iterator<Item = (Atom, Atom)> {
        (self.end_atom - self.first_atom..).map(Atom::from_index).zip(self.borrowed.iter().copied())
    }

    /// The new subjective and external atoms, each with the solver's literal.
    pub(super) fn shared(&self) -> impl Iterator<Item = (Atom, Lit)> {
        let knowledge = self.claims.iter().map(|claim| (claim.atom, claim.known));
        knowledge.chain(self.externals.iter().copied())
    }

    pub(super) fn reads_before(&self, atom: usize) -> bool {
        self.oldest.is_some_and(|oldest| oldest.index() < atom)
    }

    /// The program's number for a new or a borrowed atom.
    pub(super) fn outer(&self, atom: Atom) -> Atom {
        let index = self.first_atom + atom.index();
        index.checked_sub(self.end_atom).map_or(Atom::from_index(index), |it| self.borrowed[it])
    }

    /// The slice's number for an atom of the program, if that is new.
    pub(super) fn inner(&self, atom: Atom) -> Option<Atom> {
        atom.index().checked_sub(self.first_atom).map(Atom::from_index)
    }

    pub(super) fn faults(&self, replica: &Replica) -> Faults {
        let (mut uniform, mut varying) = Faults::default();
        for component in self.blueprint.components().filter(|&c| replica.fault(c) != Signal::FALSE)
        {
            let is_uniform = self.uniform.contains(self.blueprint.members(component)[0]);
            if is_uniform { &mut uniform } else { &mut varying }.push(replica.fault(component));
        }
        (uniform, varying)
    }

    /// The sides of the choices in which runs can differ.
    pub(super) fn free_choices(&self) -> impl Iterator<Item = Lit> {
        self.choices.iter().filter(|choice| !choice.is_tied).map(|choice| choice.side)
    }
}

/// How much of the program has been cut into slices.
#[derive(Default)]
pub(super) struct Slicer {
    atoms: usize,
    rules: usize,
    knowledge: Vec<Knowledge>,
    meanings: FxHashMap<Atom, Subjective>,
    /// For each external atom, the solver's literal that gives it its present value.
    externals: BTreeMap<Atom, Lit>,
    /// The first of the older externals whose value the last step has changed.
    pub(super) first_changed: Option<Atom>,
    /// By atom: whether it is uniform.
    uniform: BitVec,
    /// The bytes of all slices.
    memory: usize,
}

impl Slicer {
    /// What the step adds, unless it also changes what an earlier atom means.
    pub(super) fn next(
        &mut self,
        step: Snapshot<'_>,
        semantics: Semantics,
        engine: &mut Engine,
    ) -> Option<Slice> {
        let knowledge = step.program.knowledge().strip_prefix(&self.knowledge[..])?;
        let externals = self.update_externals(step.externals, engine)?;
        self.meanings.extend(knowledge.iter().map(|k| (k.atom, Subjective::of(k))));
        let (first_atom, end_atom) = (self.atoms, step.program.rules().atom_count());
        let (mut theory, borrowed) = self.extract(step, knowledge)?;
        if let Some(rules) = k15::translate(&theory, semantics, false) {
            theory.rules = rules;
        }
        let new = theory.subjective.iter().filter(|k| k.atom.index() < end_atom - first_atom);
        let claim = |k: &Subjective| Claim {
            atom: k.atom,
            literal: k.literal,
            known: engine.new_input().positive(),
        };
        let claims: Vec<_> = new.map(claim).collect();
        let old = (end_atom - first_atom..).map(Atom::from_index).zip(&borrowed);
        let inputs = old.clone().map(|it| it.0).chain(externals.iter().map(|it| it.0));
        let inputs: Vec<_> = inputs.chain(claims.iter().map(|claim| claim.atom)).collect();
        let blueprint = Blueprint::new(&theory.rules, &inputs);
        let tied = tied_atoms(&theory);
        let choices = theory.rules.atoms().filter(|&atom| blueprint.is_open(atom)).map(|atom| {
            Choice { atom, side: engine.new_input().positive(), is_tied: tied.contains(atom) }
        });
        let varying = old.filter(|(_, atom)| !self.uniform[atom.index()]).map(|it| it.0);
        let uniform = uniform_atoms(&blueprint, varying, &tied);
        let slice = Slice {
            first_atom,
            end_atom,
            oldest: borrowed.iter().copied().min(),
            only_required: only_required(&theory.rules, &uniform),
            is_harmless: false,
            choices: choices.collect(),
            blueprint,
            borrowed,
            externals,
            claims,
            uniform,
        };
        (self.atoms, self.rules) = (end_atom, step.lasting);
        self.knowledge.extend_from_slice(knowledge);
        self.uniform.extend(slice.new_atoms().map(|atom| slice.uniform.contains(atom)));
        self.memory += slice.blueprint.memory() + 64 * slice.claims.len();
        Some(slice)
    }

    /// An atom's number in the next slice, if it is new.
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
        let is_true = |atom| self.externals.get(atom).is_some_and(|lit| lit.is_positive());
        self.first_changed =
            old.iter().find(|it| it.1.is_positive() != is_true(it.0)).map(|it| *it.0);
        Some(new)
    }

    /// The new rules over the atoms of the slice, and the atoms that they borrow.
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

/// The atoms that depend neither on a `varying` input nor on a choice that is not `tied`.
fn uniform_atoms(
    blueprint: &Blueprint,
    varying: impl Iterator<Item = Atom>,
    tied: &AtomSet,
) -> AtomSet {
    let mut uniform: AtomSet = blueprint.rules.atoms().map(|_| true).collect();
    varying.for_each(|atom| uniform.set(atom, false));
    for component in blueprint.components() {
        let members = blueprint.members(component);
        let mut read = blueprint.rules_in(component).flat_map(|rule| rule.body);
        if members.iter().any(|&atom| blueprint.is_open(atom) && !tied.contains(atom))
            || read.any(|lit| !uniform.contains(lit.atom()))
        {
            members.iter().for_each(|&atom| uniform.set(atom, false));
        }
    }
    uniform
}

/// The atoms that a constraint mentions together with knowledge about them.
fn tied_atoms(theory: &Theory) -> AtomSet {
    let slots = theory.slots();
    let mut tied = AtomSet::new(theory.rules.atom_count());
    for rule in theory.rules.iter().filter(|rule| rule.is_constraint() && rule.body.len() <= 4) {
        let topics = rule.body.iter().filter_map(|lit| slots[lit.atom().index()]);
        for topic in topics.map(|slot| theory.subjective[slot].literal.atom()) {
            if rule.body.iter().any(|lit| lit.atom() == topic) {
                tied.set(topic, true);
            }
        }
    }
    tied
}
