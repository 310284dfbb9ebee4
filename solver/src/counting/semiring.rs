//! What the search adds and multiplies (Kimmig, Van den Broeck and De Raedt, *Algebraic model
//! counting*, 2017): numbers here, and conditions in `condition`.

use crate::cdcl::Literal;
use num_bigint::BigUint;

pub(super) trait Semiring {
    /// The default is zero.
    type Value: Clone + Default + PartialEq;

    /// What a branch starts with, in which these literals have been assigned.
    fn weight(&mut self, assigned: &[Literal]) -> Self::Value;

    fn add(&mut self, sum: &mut Self::Value, term: Self::Value);

    fn multiply(&mut self, product: &mut Self::Value, factor: &Self::Value);

    /// Multiplies by a counted variable that is in no sum.
    fn multiply_by_free(&mut self, product: &mut Self::Value);

    /// Whether the other value of a variable cannot add to this sum.
    fn is_saturated(sum: &Self::Value, is_counted: bool) -> bool;

    /// The bytes that a value holds on the heap.
    fn bytes(value: &Self::Value) -> usize;

    /// The bytes that it holds itself.
    fn memory(&self) -> usize;
}

/// A component of hidden variables counts as 1 or 0, so its first model ends its search.
pub(super) struct Numbers;

impl Semiring for Numbers {
    type Value = BigUint;

    fn weight(&mut self, _: &[Literal]) -> BigUint {
        BigUint::from(1_u8)
    }

    fn add(&mut self, sum: &mut BigUint, term: BigUint) {
        *sum = std::mem::take(sum) + term;
    }

    fn multiply(&mut self, product: &mut BigUint, factor: &BigUint) {
        *product *= factor;
    }

    fn multiply_by_free(&mut self, product: &mut BigUint) {
        *product <<= 1_u8;
    }

    fn is_saturated(sum: &BigUint, is_counted: bool) -> bool {
        !is_counted && *sum != BigUint::ZERO
    }

    fn bytes(value: &BigUint) -> usize {
        value.bits() as usize / 8
    }

    fn memory(&self) -> usize {
        0
    }
}
