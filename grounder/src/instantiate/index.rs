//! The rows of a relation that match a shape, grouped by the values that a goal already knows.
//!
//! A row is matched once, when it is imported. Its entry holds its number and the values that the
//! goal binds, so a join reads a bucket from front to back and never touches the relation. Rows
//! come in order, which lets a binary search cut a bucket down to a range of rows.
//!
//! A key may go on with terms that are computed from the row. With `U/2` as such a key,
//! `t(U) :- user(U), t(U/2).` finds the users for each new `t` in one probe.

use std::ops::Range;

use super::table::Table;
use crate::flat::{Evaluator, Expr, Fault};
use crate::symbol::{Signature, Symbol, Symbols};

/// One node of a goal's arguments, in preorder.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Cell {
    /// A symbol, or a variable that is bound.
    Key,
    /// The first occurrence of a variable that the goal binds.
    Free,
    /// The same as the n-th free cell.
    Repeat(usize),
    Function(Signature),
}

#[derive(PartialEq, Eq, Debug)]
pub(super) struct Shape {
    pub(super) cells: Vec<Cell>,
    /// The rest of the key. Its variables number the key cells, and then the free ones.
    pub(super) computed: Vec<Expr>,
}

#[derive(Debug)]
pub(super) struct Index {
    shape: Shape,
    /// Whether a row is missing since its key overflows. Only a join can tell if that matters.
    has_gap: bool,
    /// The length of an entry.
    stride: usize,
    imported: usize,
    keys: Table,
    buckets: Vec<Bucket>,
    /// The buckets. Each has room for a power of two of entries, and moves when that is used up.
    arena: Vec<Symbol>,
}

#[derive(Clone, Copy, Default, Debug)]
struct Bucket {
    start: usize,
    len: usize,
}

impl Index {
    pub(super) fn new(shape: Shape) -> Self {
        let count = |kind| shape.cells.iter().filter(|&&cell| cell == kind).count();
        let keys = Table::new(count(Cell::Key) + shape.computed.len());
        let (stride, buckets, arena) = (1 + count(Cell::Free), Vec::new(), Vec::new());
        Self { shape, has_gap: false, stride, imported: 0, keys, buckets, arena }
    }

    pub(super) fn shape(&self) -> &Shape {
        &self.shape
    }

    pub(super) fn is_complete(&self) -> bool {
        !self.has_gap
    }

    /// Imports up to `limit` new rows, and says how many there were. It uses up the variables.
    pub(super) fn import(&mut self, rows: &Table, limit: usize, eval: &mut Evaluator) -> usize {
        let new = self.imported..rows.len().min(self.imported + limit);
        let (mut key, mut entry) = (Parts::new(), Parts::new());
        for row in new.clone() {
            key.clear();
            entry.clear();
            entry.push(Symbol::from_row(row));
            if split(
                &mut self.shape.cells.iter(),
                rows.row(row),
                &eval.symbols,
                &mut key,
                &mut entry,
            ) && (self.shape.computed.is_empty() || self.compute(&mut key, &entry[1..], eval))
            {
                self.append(&key, &entry);
            }
        }
        self.imported = new.end;
        new.len()
    }

    /// Completes a key, if that has a value.
    fn compute(&mut self, key: &mut Parts, free: &[Symbol], eval: &mut Evaluator) -> bool {
        eval.values.clear();
        eval.values.extend(key.iter().chain(free));
        key.extend(self.shape.computed.iter().map_while(|expr| eval.eval(expr)));
        let fault = eval.fault.take();
        self.has_gap |= matches!(fault, Some(Fault::Overflow(..) | Fault::Limit(_)));
        fault.is_none()
    }

    fn append(&mut self, key: &[Symbol], entry: &[Symbol]) {
        let (number, is_new) = self.keys.insert(key);
        if is_new {
            self.buckets.push(Bucket::default());
        }
        let bucket = &mut self.buckets[number];
        let used = bucket.len * self.stride;
        if bucket.len & bucket.len.wrapping_sub(1) == 0 {
            if bucket.start + used != self.arena.len() {
                self.arena.extend_from_within(bucket.start..bucket.start + used);
                bucket.start = self.arena.len() - used;
            }
            self.arena.resize(self.arena.len() + used.max(self.stride), Symbol::BLANK);
        }
        self.arena[bucket.start + used..]
            .iter_mut()
            .zip(entry)
            .for_each(|(cell, value)| *cell = *value);
        bucket.len += 1;
    }

    /// Where the entries are that have this key and one of these rows.
    #[inline]
    pub(super) fn probe(&self, key: &[Symbol], rows: &Range<usize>) -> Range<usize> {
        let Some(bucket) = self.keys.find(key).map(|number| self.buckets[number]) else {
            return 0..0;
        };
        let first = if rows.start == 0 { 0 } else { self.count_before(bucket, rows.start) };
        let end = if rows.end >= self.imported {
            bucket.len
        } else {
            self.count_before(bucket, rows.end)
        };
        bucket.start + first * self.stride..bucket.start + end * self.stride
    }

    fn count_before(&self, bucket: Bucket, row: usize) -> usize {
        let (mut low, mut high) = (0, bucket.len);
        while low < high {
            let middle = (low + high) / 2;
            if self.arena[bucket.start + middle * self.stride].row() < row {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    /// The row and the free values of the entry at a place.
    #[inline]
    pub(super) fn entry(&self, place: usize) -> (usize, &[Symbol]) {
        let entry = &self.arena[place..place + self.stride];
        (entry[0].row(), &entry[1..])
    }

    pub(super) fn memory(&self) -> usize {
        self.keys.memory()
            + self.buckets.capacity() * size_of::<Bucket>()
            + self.arena.capacity() * size_of::<Symbol>()
    }
}

type Parts = smallvec::SmallVec<[Symbol; 8]>;

/// Matches values against the next cells of a shape, and sorts their parts into key and entry.
fn split(
    shape: &mut std::slice::Iter<'_, Cell>,
    values: &[Symbol],
    symbols: &Symbols,
    key: &mut Parts,
    entry: &mut Parts,
) -> bool {
    values.iter().all(|&value| match shape.next() {
        Some(Cell::Key) => {
            key.push(value);
            true
        }
        Some(Cell::Free) => {
            entry.push(value);
            true
        }
        Some(Cell::Repeat(free)) => entry[1 + free] == value,
        Some(Cell::Function(wanted)) => {
            symbols.as_function(value).is_some_and(|(top, arguments)| {
                top == *wanted && split(shape, arguments, symbols, key, entry)
            })
        }
        None => false,
    })
}
