//! The rules that one step adds, laid out for copying.
//!
//! Their heads are new, so all earlier rules form a splitting set below them.

use std::ops::Range;

use elpis_grounder::ground::{Atom, Lit, Rules};

use crate::search::circuit::{Circuit, Instance, Signal, Template};
use crate::search::runtime::{AtomSet, Context, Engine};
use crate::search::theory::{Subjective, Theory};

/// A solver, and the gates over its atoms.
pub(super) struct Encoder {
    pub(super) engine: Engine,
    pub(super) circuit: Circuit,
}

impl Encoder {
    pub(super) fn new(context: &Context) -> Self {
        Self { engine: context.solvers.engine(&Rules::default(), []), circuit: Circuit::default() }
    }
}

pub(super) struct Increment {
    /// Its atoms are first the new ones, in order, and then the `borrowed` ones.
    pub(super) template: Template,
    /// The new atoms, as the program numbers them.
    pub(super) first_atom: usize,
    end_atom: usize,
    /// The atoms of earlier steps that it reads.
    borrowed: Vec<Atom>,
    /// The new external atoms, each with the solver's literal.
    pub(super) externals: Vec<(Atom, Lit)>,
    pub(super) choices: Vec<OpenAtom>,
    pub(super) claims: Vec<Guess>,
    /// The atoms that rest on no free choice, so that all runs agree on them.
    pub(super) definable: AtomSet,
    /// Whether it is proved to give a run no varying fault, if that has had no other.
    pub(super) is_inductive: bool,
}

/// When a copy of an increment is not part of an answer set: for definable reasons, and for others.
pub(super) type Violations = (Vec<Signal>, Vec<Signal>);

/// An atom that the rules leave open.
pub(super) struct OpenAtom {
    pub(super) atom: Atom,
    /// The solver's literal for the side that the own run takes.
    pub(super) side: Lit,
    /// Whether a constraint ties it to knowledge about it. It is then an action, not an outcome,
    /// and all runs take the same side.
    pub(super) is_tied: bool,
}

/// A new subjective atom.
pub(super) struct Guess {
    pub(super) atom: Atom,
    /// What it says is known.
    pub(super) literal: Lit,
    /// The solver's literal for it.
    pub(super) known: Lit,
}

impl Increment {
    /// The increment of a theory over the program's `new` atoms and the `borrowed` ones.
    pub(super) fn new(
        theory: &Theory,
        new: Range<usize>,
        borrowed: Vec<Atom>,
        externals: Vec<(Atom, Lit)>,
        is_definable: impl Fn(Atom) -> bool,
        engine: &mut Engine,
    ) -> Self {
        let mut input = || engine.new_input().positive();
        let own = theory.subjective.iter().filter(|k| k.atom.index() < new.len());
        let claim = |k: &Subjective| Guess { atom: k.atom, literal: k.literal, known: input() };
        let claims: Vec<_> = own.map(claim).collect();
        let old = (new.len()..).map(Atom::from_index).zip(&borrowed);
        let inputs = old.clone().map(|it| it.0).chain(externals.iter().map(|it| it.0));
        let inputs: Vec<_> = inputs.chain(claims.iter().map(|claim| claim.atom)).collect();
        let (template, tied) = (Template::new(&theory.rules, &inputs), tied_atoms(theory));
        let open = theory.rules.atoms().filter(|&atom| template.is_open(atom));
        let choices =
            open.map(|atom| OpenAtom { atom, side: input(), is_tied: tied.contains(atom) });
        let varying = old.filter(|(_, atom)| !is_definable(**atom)).map(|it| it.0);
        let definable = definable_atoms(&template, varying, &tied);
        Self {
            first_atom: new.start,
            end_atom: new.end,
            is_inductive: false,
            choices: choices.collect(),
            template,
            borrowed,
            externals,
            claims,
            definable,
        }
    }

    pub(super) fn new_atoms(&self) -> impl Iterator<Item = Atom> + use<> {
        (0..self.end_atom - self.first_atom).map(Atom::from_index)
    }

    /// Each borrowed atom, as the increment and as the program numbers it.
    pub(super) fn borrowed(&self) -> impl Iterator<Item = (Atom, Atom)> {
        (self.end_atom - self.first_atom..).map(Atom::from_index).zip(self.borrowed.iter().copied())
    }

    /// The new subjective and external atoms, each with the solver's literal.
    pub(super) fn shared(&self) -> impl Iterator<Item = (Atom, Lit)> {
        let knowledge = self.claims.iter().map(|claim| (claim.atom, claim.known));
        knowledge.chain(self.externals.iter().copied())
    }

    /// The program's number for a new or a borrowed atom.
    pub(super) fn outer(&self, atom: Atom) -> Atom {
        let index = self.first_atom + atom.index();
        index.checked_sub(self.end_atom).map_or(Atom::from_index(index), |it| self.borrowed[it])
    }

    pub(super) fn faults(&self, instance: &Instance) -> Violations {
        let (mut definable, mut varying) = Violations::default();
        for component in self.template.components().filter(|&c| instance.fault(c) != Signal::FALSE)
        {
            let is_definable = self.definable.contains(self.template.members(component)[0]);
            if is_definable { &mut definable } else { &mut varying }
                .push(instance.fault(component));
        }
        (definable, varying)
    }

    /// The sides of the choices in which runs can differ.
    pub(super) fn free_choices(&self) -> impl Iterator<Item = Lit> {
        self.choices.iter().filter(|choice| !choice.is_tied).map(|choice| choice.side)
    }
}

/// The atoms that depend neither on a `varying` input nor on a choice that is not `tied`.
fn definable_atoms(
    template: &Template,
    varying: impl Iterator<Item = Atom>,
    tied: &AtomSet,
) -> AtomSet {
    let mut definable: AtomSet = template.rules.atoms().map(|_| true).collect();
    varying.for_each(|atom| definable.set(atom, false));
    for component in template.components() {
        let members = template.members(component);
        let mut read = template.rules_in(component).flat_map(|rule| rule.body);
        if members.iter().any(|&atom| template.is_open(atom) && !tied.contains(atom))
            || read.any(|lit| !definable.contains(lit.atom()))
        {
            members.iter().for_each(|&atom| definable.set(atom, false));
        }
    }
    definable
}

/// The atoms that a short constraint mentions together with knowledge about them.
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
