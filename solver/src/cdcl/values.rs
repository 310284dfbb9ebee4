//! A truth value for each literal, so that reading one needs no test of its sign.

use super::literal::Literal;
use crate::ids::{IdVec, bytes};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Value {
    Free,
    True,
    False,
}

pub(crate) type Values = IdVec<Literal, Value>;

impl Values {
    #[inline]
    pub(crate) fn is_true(&self, literal: Literal) -> bool {
        self[literal] == Value::True
    }

    #[inline]
    pub(crate) fn is_false(&self, literal: Literal) -> bool {
        self[literal] == Value::False
    }

    /// Makes a literal true, and its complement false.
    #[inline]
    pub(crate) fn set(&mut self, literal: Literal) {
        self[literal] = Value::True;
        self[!literal] = Value::False;
    }

    pub(crate) fn memory(&self) -> usize {
        bytes(self)
    }
}
