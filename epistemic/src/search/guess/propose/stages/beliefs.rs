//! States as sets of cases.
//!
//! It does not matter which scenario has come to which case, nor how many have, unless later stages
//! tell the scenarios apart. Two states with the same set of cases have the same plans. An automaton
//! with eight states has 256 such sets, where the lanes can be in 16 million ways.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::cells::Depth;
use super::lanes::Lanes;
use super::stage::{Operation, Stage};
use crate::search::circuit::GateId;

/// A case: the value of each variable in one scenario.
type Case = SmallVec<[u64; 2]>;

/// The distinct cases of a state, in order.
pub(super) type Belief = Vec<Case>;

/// By stage: the classes of scenarios that no stage from there on tells apart.
pub(super) fn classes<const W: usize>(
    stages: &IndexVec<Depth, Stage>,
    fixed: &IndexVec<GateId, Lanes<W>>,
) -> IndexVec<Depth, Vec<Lanes<W>>> {
    let (mut classes, mut seen) = (vec![Lanes::ALL], FxHashSet::default());
    let backwards = stages.iter().rev().map(|stage| {
        for operation in &stage.operations {
            let &Operation::Fixed(gate) = operation else { continue };
            if seen.insert(gate) {
                let halves =
                    classes.iter().flat_map(|&class| [class & fixed[gate], class & !fixed[gate]]);
                classes = halves.filter(|&half| half != Lanes::NONE).collect();
            }
        }
        classes.clone()
    });
    let mut by_stage: Vec<_> = backwards.collect();
    by_stage.reverse();
    by_stage.into()
}

/// Each case starts with the number of its class.
pub(super) fn belief<const W: usize>(state: &[Lanes<W>], classes: &[Lanes<W>]) -> Belief {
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
