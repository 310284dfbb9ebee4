//! A set of rows of symbols, numbered in the order in which they came.

use hashbrown::HashTable;

use crate::symbol::{Symbol, hash_row};

/// Up to this many rows are searched one by one, and need no hash table.
const SMALL: usize = 4;

#[derive(Default, Debug)]
pub(crate) struct Table {
    width: usize,
    len: usize,
    cells: Vec<Symbol>,
    rows: HashTable<u32>,
}

impl Table {
    pub(crate) fn new(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[Symbol] {
        &self.cells[row * self.width..][..self.width]
    }

    #[inline]
    pub(crate) fn find(&self, values: &[Symbol]) -> Option<usize> {
        // A call to `memcmp` costs more than comparing a few words.
        let is_it = |row: usize| self.row(row).iter().zip(values).all(|(a, b)| a == b);
        if self.len <= SMALL {
            return (0..self.len).find(|&row| is_it(row));
        }
        self.rows.find(hash_row(values), |&row| is_it(row as usize)).map(|&row| row as usize)
    }

    /// The number of a row, and whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, values: &[Symbol]) -> (usize, bool) {
        self.find(values).map_or_else(|| (self.push(values), true), |row| (row, false))
    }

    /// Adds a row that is known to be new.
    #[inline]
    pub(crate) fn push(&mut self, values: &[Symbol]) -> usize {
        debug_assert_eq!(values.len(), self.width);
        self.cells.extend(values.iter().copied());
        self.len += 1;
        if self.rows.len() < self.rows.capacity() {
            self.enter(self.len - 1);
        } else if self.len > SMALL {
            self.rebuild();
        }
        self.len - 1
    }

    /// Adds a row to a table that is never searched.
    #[inline]
    pub(crate) fn push_unlisted(&mut self, values: &[Symbol]) {
        self.cells.extend(values.iter().copied());
        self.len += 1;
    }

    /// Growing in place would visit the rows in hash order, with a cache miss for each.
    #[cold]
    fn rebuild(&mut self) {
        self.rows = HashTable::new();
        self.rows = HashTable::with_capacity(self.len * 3 / 2);
        (0..self.len).for_each(|row| self.enter(row));
    }

    #[inline]
    fn enter(&mut self, row: usize) {
        let Self { cells, width, rows, .. } = self;
        let hash = |&row: &u32| hash_row(&cells[row as usize * *width..][..*width]);
        rows.insert_unique(hash(&(row as u32)), row as u32, hash);
    }

    pub(crate) fn memory(&self) -> usize {
        self.cells.capacity() * size_of::<Symbol>() + self.rows.allocation_size()
    }
}
