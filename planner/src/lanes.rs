//! A truth value for each scenario, so that one instruction evaluates a gate in 64 of them.

use std::ops::{BitAnd, BitOr, Not};

/// The words of the widest lanes.
pub(crate) const WIDEST: usize = 16;

/// The most scenarios that a task can have.
pub const MAX_SCENARIOS: usize = 64 * WIDEST;

/// The scenarios in which something holds. Lanes beyond the last scenario repeat earlier ones.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Lanes<const W: usize = WIDEST>(pub(crate) [u64; W]);

impl<const W: usize> Lanes<W> {
    /// True in every scenario.
    pub const ALL: Self = Self([u64::MAX; W]);
    /// False in every scenario.
    pub const NONE: Self = Self([0; W]);

    /// The same value in every scenario.
    pub fn splat(value: bool) -> Self {
        if value { Self::ALL } else { Self::NONE }
    }

    /// The value in each of so many scenarios.
    pub fn from_fn(scenarios: usize, holds: impl Fn(usize) -> bool) -> Self {
        let mut lanes = Self::NONE;
        for first in (0..scenarios).filter(|&scenario| holds(scenario)) {
            (first..64 * W).step_by(scenarios).for_each(|it| lanes.0[it / 64] |= 1 << (it % 64));
        }
        lanes
    }

    /// The value in one scenario.
    pub fn contains(self, lane: usize) -> bool {
        self.0[lane / 64] >> (lane % 64) & 1 == 1
    }

    pub(crate) fn count(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    pub(crate) fn is_constant(self) -> bool {
        self == Self::ALL || self == Self::NONE
    }

    /// Calls `visit` on the lanes below `end` in which it holds.
    pub(crate) fn each_below(self, end: usize, mut visit: impl FnMut(usize)) {
        for (first, mut word) in (0..end).step_by(64).zip(self.0) {
            word &= u64::MAX >> (first + 64).saturating_sub(end);
            while word != 0 {
                visit(first + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }

    /// Itself or its negation, without a branch.
    pub(crate) fn signed(self, is_positive: bool) -> Self {
        let mask = u64::from(is_positive).wrapping_sub(1);
        Self(self.0.map(|word| word ^ mask))
    }

    /// Its first lanes.
    pub(crate) fn narrow<const V: usize>(self) -> Lanes<V> {
        Lanes(std::array::from_fn(|w| self.0[w]))
    }
}

impl<const W: usize> Not for Lanes<W> {
    type Output = Self;

    fn not(self) -> Self {
        self.signed(false)
    }
}

impl<const W: usize> BitAnd for Lanes<W> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|w| self.0[w] & other.0[w]))
    }
}

impl<const W: usize> BitOr for Lanes<W> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|w| self.0[w] | other.0[w]))
    }
}
