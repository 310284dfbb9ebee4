//! From rules to the engine's constraints.
//!
//! Rules collect in a batch. The next call closes the batch's atoms and loads it, in time linear
//! in its size: `forced` finds the atoms that constraints fix, `completion` gives every atom a
//! literal and defines it, and `components` and `loops` hand the positive cycles to the
//! stability checks. A later batch cannot be on a cycle with an earlier one, since its heads are
//! new.
//!
//! Every stage can be interrupted. It keeps its place in [`Load`], and the next call goes on.

mod completion;
mod components;
mod forced;
mod gates;
mod loops;
mod rules;

pub use rules::{Body, Head};

pub(crate) use gates::Gates;

use crate::budget::{Interrupted, Meter};
use crate::cdcl::{Engine, Literal};
use crate::ids::{Id, IdVec, bytes};
use crate::stability::Stability;
use crate::{Atom, Lit};
use completion::Completion;
use components::Components;
use rules::Batch;

/// The engine's literal for each atom. Atoms keep theirs for ever, so all stay usable.
#[derive(Clone, Default)]
pub(crate) struct Atoms(IdVec<Atom, Literal>);

impl Atoms {
    fn unmapped() -> Literal {
        Literal::from_index(u32::MAX as usize)
    }

    /// The literal for a [`Lit`] whose atom has been loaded.
    #[inline]
    pub(crate) fn literal(&self, lit: Lit) -> Literal {
        debug_assert!(self.get(lit).is_some());
        self.0[lit.atom()].signed(lit.is_positive())
    }

    #[inline]
    pub(crate) fn get(&self, lit: Lit) -> Option<Literal> {
        let literal = self.0[lit.atom()];
        (literal != Self::unmapped()).then(|| literal.signed(lit.is_positive()))
    }

    #[inline]
    fn set(&mut self, atom: Atom, literal: Literal) {
        self.0[atom] = literal;
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }
}

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) atoms: Atoms,
    batch: Batch,
    /// A batch whose loading was interrupted.
    unfinished: Option<Box<Load>>,
}

impl Program {
    /// A copy of a program that has been loaded, to which nothing will be added.
    pub(crate) fn closed_copy(&self) -> Self {
        Self { atoms: self.atoms.clone(), ..Self::default() }
    }

    /// Makes an atom. An input comes with its literal.
    #[inline]
    pub(crate) fn new_atom(&mut self, input: Option<Literal>) -> Atom {
        assert!(self.atoms.len() < 1 << 30, "too many atoms");
        self.atoms.0.add(input.unwrap_or(Atoms::unmapped()))
    }

    #[inline]
    pub(crate) fn add_rule(&mut self, head: Head<'_>, body: Body<'_>) {
        let (Head::Disjunction(heads) | Head::Choice(heads)) = head;
        for &atom in heads {
            let is_open =
                atom.index() >= self.batch.first_atom && self.atoms.get(atom.positive()).is_none();
            assert!(is_open, "{atom:?} is an input or was closed by an earlier call");
        }
        self.batch.add_rule(head, body);
    }

    #[inline]
    pub(crate) fn add_clause(&mut self, clause: &[Lit]) {
        self.batch.clauses.add(clause.iter().copied());
    }

    /// Brings the engine up to date. Afterwards every atom has a literal.
    pub(crate) fn load(
        &mut self,
        engine: &mut Engine,
        stability: &mut Stability,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        loop {
            let mut load = match self.unfinished.take() {
                Some(load) => *load,
                None if self.batch.is_empty(self.atoms.len()) => return Ok(()),
                None => Load::new(self.batch.close(self.atoms.len()), &self.atoms),
            };
            engine.backtrack(0);
            let result = meter
                .beside(self.memory(), |meter| load.run(&mut self.atoms, engine, stability, meter));
            if result.is_err() {
                self.unfinished = Some(Box::new(load));
                return result;
            }
        }
    }

    pub(crate) fn memory(&self) -> usize {
        let unfinished = self.unfinished.as_ref().map_or(0, |load| load.completion.memory());
        bytes(&self.atoms.0) + self.batch.memory() + unfinished
    }
}

/// A batch on its way into the engine.
struct Load {
    completion: Completion,
    components: Option<Components>,
}

impl Load {
    fn new(batch: Batch, atoms: &Atoms) -> Self {
        Self { completion: Completion::new(batch, atoms), components: None }
    }

    fn run(
        &mut self,
        atoms: &mut Atoms,
        engine: &mut Engine,
        stability: &mut Stability,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let mut loader = Loader { state: &mut self.completion, atoms, engine, stability, meter };
        loader.fix_forced_atoms()?;
        loader.define_atoms()?;
        loader.add_constraints()?;
        let components = match &mut self.components {
            Some(components) => components,
            None => self.components.insert(loader.find_components()?),
        };
        loader.add_loops(components)
    }
}

/// All that loading reads and writes. Each stage is a module with an `impl Loader` block.
struct Loader<'a> {
    state: &'a mut Completion,
    atoms: &'a mut Atoms,
    engine: &'a mut Engine,
    stability: &'a mut Stability,
    meter: &'a mut Meter,
}

impl Loader<'_> {
    #[inline]
    fn spend(&mut self, work: usize) -> Result<(), Interrupted> {
        let memory = || self.state.memory() + self.engine.memory() + self.stability.memory();
        self.meter.spend(work as u64, memory)
    }
}
