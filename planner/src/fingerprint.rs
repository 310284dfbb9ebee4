//! How a state is known again: by 128 bits that stand for it, as model checkers do it.
//!
//! The fingerprint of a state is the exclusive or of those of its variables, so an action updates it
//! in proportion to what it changes (Zobrist hashing). Among a billion states, two share one with a
//! chance below 10⁻²⁰.

use std::ops::{BitXor, BitXorAssign};

use crate::effort::Effort;
use crate::lanes::Lanes;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) struct Fingerprint([u64; 2]);

impl Fingerprint {
    /// Its share in the fingerprint of a state, if the variable with this key has this value.
    #[inline]
    pub(crate) fn of<const W: usize>(key: u64, value: Lanes<W>) -> Self {
        let add = |[a, b]: [u64; 2], word: u64| [mix(a ^ word), mix(b.wrapping_add(word))];
        Self(value.0.into_iter().fold([key, !key.rotate_left(32)], add))
    }

    pub(crate) fn of_key(key: u64) -> Self {
        Self::of(key, Lanes::<1>::NONE)
    }

    /// Another fingerprint, which has no linear relation to this one.
    fn scrambled(self) -> Self {
        Self::of(0, Lanes(self.0))
    }
}

impl BitXor for Fingerprint {
    type Output = Self;

    fn bitxor(self, other: Self) -> Self {
        Self([self.0[0] ^ other.0[0], self.0[1] ^ other.0[1]])
    }
}

impl BitXorAssign for Fingerprint {
    fn bitxor_assign(&mut self, other: Self) {
        *self = *self ^ other;
    }
}

/// A bijection that spreads each bit over all (the finaliser of SplitMix64).
pub(crate) fn mix(mut x: u64) -> u64 {
    x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ x >> 31
}

/// A state as a set of *cases*, each the values of all variables in one scenario.
///
/// It does not matter which scenario has come to which case, nor how many have, unless later inputs
/// tell the scenarios apart. Two states with the same set have the same plans. An automaton with
/// eight states has 256 such sets, where the lanes can be in 16 million ways.
#[derive(Default)]
pub(crate) struct Cases(Vec<Fingerprint>);

impl Cases {
    /// Turns to a state, given a fingerprint of each scenario's later inputs.
    pub(crate) fn read<const W: usize>(
        &mut self,
        state: &[Lanes<W>],
        futures: &[Fingerprint],
        effort: &mut Effort,
    ) {
        let (cases, mut common) = (&mut self.0, Fingerprint::default());
        futures.clone_into(cases);
        for (key, &value) in (1..).zip(state).filter(|it| *it.1 != Lanes::NONE) {
            // Going over the lanes of the minority is enough.
            let (name, is_rare) = (Fingerprint::of_key(key), value.count() as usize <= 32 * W);
            value.signed(is_rare).each_below(cases.len(), |lane| cases[lane] ^= name);
            if !is_rare {
                common ^= name;
            }
            effort.spend(8 + value.signed(is_rare).count() as usize * cases.len() / (64 * W));
        }
        effort.spend(W * state.len() + 8 * cases.len());
        cases.sort_unstable_by_key(|case| case.0[0]);
        cases.dedup();
        cases.iter_mut().for_each(|case| *case ^= common);
    }

    pub(crate) fn count(&self) -> u32 {
        self.0.len() as u32
    }

    pub(crate) fn fingerprint(&self) -> Fingerprint {
        let mut all = Fingerprint::default();
        self.0.iter().for_each(|case| all ^= case.scrambled());
        all
    }
}
