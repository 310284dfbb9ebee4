//! The rows of a relation that match a shape, grouped by the values that a goal already knows.
//!
//! A row is matched once, when it is imported. Its entry holds its number and the values that the
//! goal binds, so a join reads a bucket from front to back and never touches the relation. Rows
//! come in order, which lets a binary search cut a bucket down to a range of rows.

use std::ops::Range;

use super::table::Table;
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

#[derive(Debug)]
pub(super) struct Index {
    shape: Vec<Cell>,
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
    pub(super) fn new(shape: Vec<Cell>) -> Self {
        let count = |kind| shape.iter().filter(|&&cell| cell == kind).count();
        let (keys, stride) = (Table::new(count(Cell::Key)), 1 + count(Cell::Free));
        Self { shape, stride, imported: 0, keys, buckets: Vec::new(), arena: Vec::new() }
    }

    pub(super) fn shape(&self) -> &[Cell] {
        &self.shape
    }

    /// Imports up to `limit` new rows, and says how many there were.
    pub(super) fn import(&mut self, rows: &Table, limit: usize, symbols: &Symbols) -> usize {
        let new = self.imported..rows.len().min(self.imported + limit);
        let (mut key, mut entry) = (Parts::new(), Parts::new());
        for row in new.clone() {
            key.clear();
            entry.clear();
            entry.push(Symbol::from_row(row));
            if split(&mut self.shape.iter(), rows.row(row), symbols, &mut key, &mut entry) {
                self.append(&key, &entry);
            }
        }
        self.imported = new.end;
        new.len()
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
