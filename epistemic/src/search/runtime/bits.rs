//! Sets and truth assignments over dense indices, a bit for each.

use std::marker::PhantomData;

use bitvec::vec::BitVec;
use elpis_grounder::ground::{Atom, Lit, Rule, RuleId};

const WORD: usize = usize::BITS as usize;

/// An index that counts from 0.
pub(crate) trait Key: Copy {
    fn index(self) -> usize;
    fn at(index: usize) -> Self;
}

/// Declares an index type of its own.
macro_rules! key {
    ($(#[$doc:meta])* $name:ident) => {
        index_vec::define_index_type! {
            $(#[$doc])*
            pub(crate) struct $name = u32;
        }

        impl crate::search::runtime::Key for $name {
            fn index(self) -> usize {
                self.index()
            }

            fn at(index: usize) -> Self {
                Self::new(index)
            }
        }
    };
}
pub(crate) use key;

impl Key for Atom {
    fn index(self) -> usize {
        self.index()
    }

    fn at(index: usize) -> Self {
        Self::from_index(index)
    }
}

impl Key for Lit {
    fn index(self) -> usize {
        self.index()
    }

    fn at(index: usize) -> Self {
        Self::new(Atom::from_index(index / 2), index.is_multiple_of(2))
    }
}

impl Key for RuleId {
    fn index(self) -> usize {
        self.index()
    }

    fn at(index: usize) -> Self {
        Self::from_index(index)
    }
}

/// A truth value for each of the first keys; the set of those that are true.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Bits<K>(BitVec, PhantomData<K>);

pub(crate) type AtomSet = Bits<Atom>;
pub(crate) type LitSet = Bits<Lit>;

impl<K: Key> Bits<K> {
    /// The empty set over this many keys.
    pub(crate) fn new(keys: usize) -> Self {
        BitVec::repeat(false, keys).into()
    }

    /// The set of `members`, over this many keys.
    pub(crate) fn of(keys: usize, members: impl IntoIterator<Item = K>) -> Self {
        let mut set = Self::new(keys);
        members.into_iter().for_each(|key| set.set(key, true));
        set
    }

    #[inline]
    pub(crate) fn contains(&self, key: K) -> bool {
        // Indexing a `BitVec` takes three times the instructions, since it allows for an offset.
        debug_assert!(key.index() < self.0.len());
        self.0.as_raw_slice()[key.index() / WORD] >> (key.index() % WORD) & 1 == 1
    }

    #[inline]
    pub(crate) fn set(&mut self, key: K, value: bool) {
        debug_assert!(key.index() < self.0.len());
        let (word, bit) = (&mut self.0.as_raw_mut_slice()[key.index() / WORD], key.index() % WORD);
        *word = *word & !(1 << bit) | usize::from(value) << bit;
    }

    /// Adds a key, and says whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, key: K) -> bool {
        let is_new = !self.contains(key);
        self.set(key, true);
        is_new
    }

    /// Takes a key out, and says whether it was there.
    #[inline]
    pub(crate) fn remove(&mut self, key: K) -> bool {
        let was_there = self.contains(key);
        self.set(key, false);
        was_there
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = K> {
        self.0.iter_ones().map(K::at)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.not_any()
    }
}

impl AtomSet {
    /// Whether a literal holds if just these atoms do.
    #[inline]
    pub(crate) fn satisfies(&self, lit: Lit) -> bool {
        self.contains(lit.atom()) == lit.is_positive()
    }

    pub(crate) fn satisfies_body(&self, rule: Rule<'_>) -> bool {
        rule.body_holds(|lit| self.satisfies(lit))
    }

    /// The atom's literal that holds.
    pub(crate) fn literal(&self, atom: Atom) -> Lit {
        Lit::new(atom, self.contains(atom))
    }
}

impl<K> From<BitVec> for Bits<K> {
    fn from(mut bits: BitVec) -> Self {
        bits.force_align();
        Self(bits, PhantomData)
    }
}

/// Takes the values in the order of the keys.
impl<K> FromIterator<bool> for Bits<K> {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        // Filling whole words is several times faster than pushing bits.
        let values = values.into_iter();
        let mut words = Vec::with_capacity(values.size_hint().0.div_ceil(WORD));
        let (mut word, mut len) = (0, 0);
        for value in values {
            word |= usize::from(value) << (len % WORD);
            len += 1;
            if len % WORD == 0 {
                words.push(std::mem::take(&mut word));
            }
        }
        words.extend((len % WORD != 0).then_some(word));
        let mut bits = BitVec::from_vec(words);
        bits.truncate(len);
        bits.into()
    }
}
