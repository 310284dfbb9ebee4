//! The atoms of one predicate.
//!
//! Rows are the derivable atoms, in the order of their first derivation, so that "the atoms since
//! then" is a range of rows. An atom that a negative literal needs before it is derived, if it
//! ever is, gets its number in a second table.

use super::draft::TRUE;
use super::index::{Index, Shape};
use super::table::Table;
use crate::ground::{Atom, Lit, Rules};
use crate::symbol::Symbol;

#[derive(Debug)]
pub(crate) struct Relation {
    pub(crate) rows: Table,
    /// The literal of each row up to the last that is no fact. That of a fact is [`TRUE`].
    lits: Vec<Lit>,
    reserved: Option<Box<(Table, Vec<Atom>)>>,
    pub(super) indices: Vec<Index>,
    /// How many rows the earlier steps have made, and those of them that this one derives again.
    earlier: (usize, Vec<usize>),
}

impl Relation {
    pub(super) fn new(arity: usize) -> Self {
        let (lits, indices, earlier) = Default::default();
        Self { rows: Table::new(arity), lits, reserved: None, indices, earlier }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub(crate) fn lit(&self, row: usize) -> Lit {
        self.lits.get(row).copied().unwrap_or(TRUE)
    }

    /// The literal of an atom, if it has been derived.
    #[inline]
    pub(crate) fn find(&self, arguments: &[Symbol]) -> Option<Lit> {
        self.rows.find(arguments).map(|row| self.lit(row))
    }

    /// The arguments and the literal of each derivable atom.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&[Symbol], Lit)> {
        (0..self.len()).map(|row| (self.rows.row(row), self.lit(row)))
    }

    /// The same for the atoms that the step in hand derives.
    pub(crate) fn recent(&self) -> impl Iterator<Item = (&[Symbol], Lit)> {
        let rows = self.earlier.1.iter().copied().chain(self.earlier.0..self.len());
        rows.map(|row| (self.rows.row(row), self.lit(row)))
    }

    /// Whether all its atoms are recent.
    pub(crate) fn is_new(&self) -> bool {
        self.earlier.0 == 0
    }

    /// Gives a new number to a row of an earlier step that is no fact.
    pub(super) fn reopen(&mut self, row: usize, atom: Atom) {
        self.lits[row] = atom.positive();
        self.earlier.1.push(row);
    }

    /// Ends a step. An atom that was reserved and not derived stays false, under that number.
    pub(super) fn end_step(&mut self) {
        (self.earlier, self.reserved) = ((self.len(), Vec::new()), None);
    }

    /// Derives a fact. Returns the literal that has stood for the atom so far, or [`TRUE`].
    #[inline]
    pub(super) fn add_fact(&mut self, arguments: &[Symbol]) -> Lit {
        match self.rows.insert(arguments) {
            (_, true) => self.find_reserved(arguments).map_or(TRUE, Atom::positive),
            (row, false) => self.lits.get_mut(row).map_or(TRUE, |lit| std::mem::replace(lit, TRUE)),
        }
    }

    /// Derives an atom that may or may not hold. Returns its literal, which is [`TRUE`] for a fact.
    #[inline]
    pub(super) fn add_atom(&mut self, arguments: &[Symbol], rules: &mut Rules) -> Lit {
        self.find(arguments).unwrap_or_else(|| {
            let atom = self.find_reserved(arguments).unwrap_or_else(|| rules.new_atom());
            self.push(arguments, atom.positive());
            atom.positive()
        })
    }

    /// Adds a row that is known to be new.
    #[inline]
    pub(super) fn push(&mut self, arguments: &[Symbol], lit: Lit) {
        let row = self.rows.push(arguments);
        self.lits.resize(row, TRUE);
        self.lits.push(lit);
    }

    /// The number of an atom that has not been derived.
    pub(super) fn reserve(&mut self, arguments: &[Symbol], rules: &mut Rules) -> Atom {
        let empty = || Box::new((Table::new(arguments.len()), Vec::new()));
        let (table, atoms) = &mut **self.reserved.get_or_insert_with(empty);
        let (row, is_new) = table.insert(arguments);
        if is_new {
            atoms.push(rules.new_atom());
        }
        atoms[row]
    }

    #[inline]
    fn find_reserved(&self, arguments: &[Symbol]) -> Option<Atom> {
        let (table, atoms) = &**self.reserved.as_ref()?;
        table.find(arguments).map(|row| atoms[row])
    }

    /// The number of the index with this shape, which all goals of the shape share.
    pub(super) fn index(&mut self, shape: Shape) -> usize {
        self.indices.iter().position(|index| *index.shape() == shape).unwrap_or_else(|| {
            self.indices.push(Index::new(shape));
            self.indices.len() - 1
        })
    }

    /// Whether terms can be computed from all its rows, as far as the indices have tried.
    pub(super) fn admits_computed_keys(&self) -> bool {
        self.indices.iter().all(Index::is_complete)
    }

    /// Frees what only joins need.
    pub(super) fn close(&mut self) {
        (self.indices, self.reserved) = (Vec::new(), None);
    }

    pub(crate) fn memory(&self) -> usize {
        size_of::<Self>()
            + self.rows.memory()
            + self.lits.capacity() * size_of::<Lit>()
            + self
                .reserved
                .as_ref()
                .map_or(0, |it| it.0.memory() + it.1.capacity() * size_of::<Atom>())
            + self.indices.iter().map(Index::memory).sum::<usize>()
    }
}
