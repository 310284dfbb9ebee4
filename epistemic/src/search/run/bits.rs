//! Sets and truth assignments over dense indices, a bit for each.

use std::marker::PhantomData;

use bitvec::vec::BitVec;
use elpis_grounder::ground::{Atom, Lit, Rule, RuleId};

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

        impl crate::search::run::Key for $name {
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
        self.0[key.index()]
    }

    #[inline]
    pub(crate) fn set(&mut self, key: K, value: bool) {
        self.0.set(key.index(), value);
    }

    /// Adds a key, and says whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, key: K) -> bool {
        !self.0.replace(key.index(), true)
    }

    /// Takes a key out, and says whether it was there.
    #[inline]
    pub(crate) fn remove(&mut self, key: K) -> bool {
        self.0.replace(key.index(), false)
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
    fn from(bits: BitVec) -> Self {
        Self(bits, PhantomData)
    }
}

/// Takes the values in the order of the keys.
impl<K> FromIterator<bool> for Bits<K> {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        // Filling whole words is several times faster than pushing bits.
        let values = values.into_iter();
        let mut words = Vec::with_capacity(values.size_hint().0.div_ceil(usize::BITS as usize));
        let (mut word, mut len) = (0, 0);
        for value in values {
            word |= usize::from(value) << (len % usize::BITS as usize);
            len += 1;
            if len % usize::BITS as usize == 0 {
                words.push(std::mem::take(&mut word));
            }
        }
        words.extend((len % usize::BITS as usize != 0).then_some(word));
        let mut bits = BitVec::from_vec(words);
        bits.truncate(len);
        bits.into()
    }
}
