//! States as sets of cases.
//!
//! It does not matter which scenario has come to which case, nor how many have, unless later stages
//! tell the scenarios apart. Two states with the same set of cases have the same plans. An automaton
//! with eight states has 256 such sets, where the lanes can be in 16 million ways.

use smallvec::SmallVec;

use super::Lanes;

/// A case: the value of each variable in one scenario.
type Case = SmallVec<[u64; 2]>;

/// The distinct cases of a state, in order.
pub(crate) type Belief = Vec<Case>;

/// Comparing states as sets is dear, so it rests ever longer while it finds too few equal.
#[derive(Default)]
pub(crate) struct Rest {
    /// The stages until the next try, and those that the last rest had.
    left: u32,
    length: u32,
}

impl Rest {
    /// Whether this stage is one to try it on.
    pub(crate) fn is_over(&mut self) -> bool {
        let is_over = self.left == 0;
        self.left = self.left.saturating_sub(1);
        is_over
    }

    /// Takes note of how many states a try has left.
    pub(crate) fn record(&mut self, before: usize, after: usize) {
        let has_paid = after < before - before / 16;
        self.length = if has_paid { 0 } else { self.length.saturating_mul(2).max(1) };
        self.left = self.length;
    }
}

/// Each case starts with the number of its class: the lanes that nothing later tells apart.
pub(crate) fn belief<const W: usize>(state: &[Lanes<W>], classes: &[Lanes<W>]) -> Belief {
    let mut cases = Belief::new();
    for (number, &class) in (0..).zip(classes) {
        let mut rest = class;
        while let Some(lane) = rest.first() {
            let (mut case, mut alike) = (Case::from_slice(&[number]), rest);
            for variables in state.chunks(64) {
                case.push(variables.iter().fold(0, |word, &value| {
                    let holds = value.contains(lane);
                    alike = alike & if holds { value } else { !value };
                    word << 1 | u64::from(holds)
                }));
            }
            cases.push(case);
            rest = rest & !alike;
        }
    }
    cases.sort_unstable();
    cases
}
