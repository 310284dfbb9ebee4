//! A list of items, each with a conjunction of literals.

use crate::ground::Lit;

#[derive(Debug)]
pub(crate) struct Guarded<T> {
    items: Vec<(T, usize)>,
    /// All conjunctions, one after the other.
    pub(super) lits: Vec<Lit>,
}

impl<T> Default for Guarded<T> {
    fn default() -> Self {
        Self { items: Vec::new(), lits: Vec::new() }
    }
}

impl<T: Copy> Guarded<T> {
    #[inline]
    pub(crate) fn push(&mut self, item: T, lits: &[Lit]) {
        self.lits.extend_from_slice(lits);
        self.items.push((item, self.lits.len()));
    }

    pub(crate) fn get(&self, place: usize) -> (T, &[Lit]) {
        let start = place.checked_sub(1).map_or(0, |before| self.items[before].1);
        (self.items[place].0, &self.lits[start..self.items[place].1])
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (T, &[Lit])> {
        (0..self.items.len()).map(|place| self.get(place))
    }

    pub(crate) fn memory(&self) -> usize {
        self.items.capacity() * size_of::<(T, usize)>() + self.lits.capacity() * size_of::<Lit>()
    }
}
