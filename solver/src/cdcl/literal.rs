//! Variables of the search and their literals.
//!
//! They are not the program's [`Atom`](crate::Atom)s and [`Lit`](crate::Lit)s: bodies have
//! variables too, and equivalent atoms share one.

use crate::ids::{Id, id};
use std::ops::Not;

id! {
    /// A propositional variable. Variable 0 is always true.
    pub(crate) struct Var
}

impl Var {
    #[inline]
    pub(crate) fn literal(self, positive: bool) -> Literal {
        Literal(self.0 << 1 | u32::from(!positive))
    }
}

id! {
    /// A variable or its negation.
    pub(crate) struct Literal
}

impl Literal {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    #[inline]
    pub(crate) fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    #[inline]
    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// The literal itself if `positive`, otherwise its complement.
    #[inline]
    pub(crate) fn signed(self, positive: bool) -> Self {
        Self(self.0 ^ u32::from(!positive))
    }

    /// Of two literals, the one that this is not. It needs no branch.
    #[inline]
    pub(super) fn other_of(self, first: Self, second: Self) -> Self {
        Self::from_index(self.index() ^ first.index() ^ second.index())
    }
}

impl Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
