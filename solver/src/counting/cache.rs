//! The counts of the components that have been seen, within a limit on memory.
//!
//! It has two generations. When the young one has its half of the memory, the old one is forgotten.
//! An entry that is found there moves to the young one, so what is in use stays.

use super::residual::Key;
use super::semiring::Semiring;
use rustc_hash::FxHashMap;

/// A place in a table that may be less than half full, and what an allocation adds to its size.
const ENTRY_BYTES: usize = 128;

#[derive(Default)]
struct Generation<Value> {
    counts: FxHashMap<Key, Value>,
    bytes: usize,
}

pub(super) struct Cache<S: Semiring> {
    young: Generation<S::Value>,
    old: Generation<S::Value>,
    limit: usize,
}

impl<S: Semiring> Cache<S> {
    pub(super) fn new(limit: usize) -> Self {
        Self { young: Generation::default(), old: Generation::default(), limit }
    }

    pub(super) fn get(&mut self, key: Key) -> Option<&S::Value> {
        if let Some(count) = self.old.counts.remove(&key) {
            self.insert(key, count);
        }
        self.young.counts.get(&key)
    }

    pub(super) fn insert(&mut self, key: Key, count: S::Value) {
        if self.young.bytes > self.limit / 2 {
            self.old = std::mem::take(&mut self.young);
        }
        self.young.bytes += ENTRY_BYTES + S::bytes(&count);
        self.young.counts.insert(key, count);
    }

    pub(super) fn memory(&self) -> usize {
        self.young.bytes + self.old.bytes
    }
}
