//! A truth value for each scenario, so that one instruction evaluates a gate in 64 of them.

use std::ops::{BitAnd, BitOr, Not};

/// The scenarios in which something holds. Lanes beyond the last scenario repeat the first.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Lanes<const W: usize>([u64; W]);

impl<const W: usize> Lanes<W> {
    pub(crate) const COUNT: usize = 64 * W;
    pub(crate) const ALL: Self = Self([u64::MAX; W]);
    pub(crate) const NONE: Self = Self([0; W]);

    pub(crate) fn splat(value: bool) -> Self {
        if value { Self::ALL } else { Self::NONE }
    }

    pub(crate) fn from_fn(holds: impl Fn(usize) -> bool) -> Self {
        let word = |w| (0..64).fold(0, |word, bit| word | u64::from(holds(64 * w + bit)) << bit);
        Self(std::array::from_fn(word))
    }

    pub(crate) fn contains(self, lane: usize) -> bool {
        self.0[lane / 64] >> (lane % 64) & 1 == 1
    }

    pub(crate) fn first(self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(64 * word + self.0[word].trailing_zeros() as usize)
    }

    pub(crate) fn count(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// Its share in the hash of a state, as the value of the variable with this key.
    pub(crate) fn hash(self, key: u64) -> u64 {
        self.0.iter().fold(key, |hash, &word| mix(hash ^ word))
    }
}

/// A bijection that spreads each bit over all (the finaliser of SplitMix64).
pub(crate) fn mix(mut x: u64) -> u64 {
    x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ x >> 31
}

impl<const W: usize> Not for Lanes<W> {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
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
