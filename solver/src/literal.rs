//! Ground atoms, literals and weights, as numbers.

use std::fmt;
use std::ops::Not;

/// A weight, a bound or a cost.
pub type Weight = i64;

/// A ground atom. A solver numbers its atoms densely from 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Atom(u32);

impl Atom {
    /// The atom with this number.
    #[inline]
    pub const fn from_index(index: usize) -> Self {
        debug_assert!(index < 1 << 31);
        Self(index as u32)
    }

    /// The atom's number.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal `a`.
    #[inline]
    pub const fn positive(self) -> Lit {
        Lit(self.0 << 1)
    }

    /// The literal `not a`.
    #[inline]
    pub const fn negative(self) -> Lit {
        Lit(self.0 << 1 | 1)
    }
}

/// An atom or its default negation. `!lit` is the complement, not `not not`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    /// `a` if `positive`, otherwise `not a`.
    #[inline]
    pub const fn new(atom: Atom, positive: bool) -> Self {
        Self(atom.0 << 1 | !positive as u32)
    }

    /// The literal's atom.
    #[inline]
    pub const fn atom(self) -> Atom {
        Atom(self.0 >> 1)
    }

    /// Whether this is `a` rather than `not a`.
    #[inline]
    pub const fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// A dense number for the literal, below twice the number of atoms.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_positive() { "" } else { "not " };
        write!(f, "{sign}x{}", self.atom().0)
    }
}
