//! The values of one part's subjective atoms, a bit each.

use smallvec::SmallVec;

/// Indexed by position in the part's list of subjective atoms.
#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub(crate) struct Valuation(SmallVec<[u64; 2]>);

impl Valuation {
    pub(crate) fn get(&self, position: usize) -> bool {
        self.0[position / 64] >> (position % 64) & 1 == 1
    }

    pub(crate) fn set(&mut self, position: usize, value: bool) {
        let word = &mut self.0[position / 64];
        *word = *word & !(1 << (position % 64)) | u64::from(value) << (position % 64);
    }
}

impl FromIterator<bool> for Valuation {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        let mut valuation = Self::default();
        for (position, value) in values.into_iter().enumerate() {
            valuation.0.resize(position / 64 + 1, 0);
            valuation.set(position, value);
        }
        valuation
    }
}
