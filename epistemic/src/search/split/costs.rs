//! The costs of a problem: those that all answer sets share, and those of each region.
//!
//! The regions are independent, so the worst case is the shared costs plus the worst of each region.
//! A region with a single cost has that if the cost is possible, which is a subjective atom like any
//! other.

use std::collections::BTreeSet;

use elpis_grounder::ground::Weight;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{Region, RegionId, Role};
use crate::search::runtime::Context;
use crate::search::theory::{Kind, Mark, Price, Slot, Theory};

/// A subjective atom, the value at which it costs, and a positive weight.
pub(crate) type Term = (Slot, bool, Weight);

/// They are less than those of the program by a constant, and never negative.
#[derive(Default)]
pub(crate) struct PartCosts {
    /// The priorities of the program that have costs here, highest first.
    pub(crate) levels: Vec<usize>,
    /// For each of those, the shared costs.
    pub(crate) shared: Vec<Vec<Term>>,
}

impl PartCosts {
    /// Gives the regions their objectives, and the summands their role.
    pub(super) fn new(
        marks: &[(Slot, Mark)],
        theory: &Theory,
        roles: &mut IndexVec<Slot, Role>,
        regions: &mut IndexVec<RegionId, Region>,
    ) -> Self {
        let levels = levels(marks);
        let mut summands = FxHashMap::default();
        for (id, region) in regions.iter_mut_enumerated() {
            let is_cost = |slot: Slot| theory.subjective[slot].kind == Kind::Spared;
            if region.claims.iter().filter(|claim| is_cost(claim.slot)).count() > 1 {
                region.objective = vec![Vec::new(); levels.len()];
                for claim in region.claims.iter_mut().filter(|claim| is_cost(claim.slot)) {
                    (claim.role, roles[claim.slot]) = (Role::Summand, Role::Summand);
                    summands.insert(claim.slot, (id, !claim.literal));
                }
            }
        }
        let mut shared = vec![Vec::new(); levels.len()];
        for (slot, Price { level, when, weight }) in prices(marks) {
            let level = levels.partition_point(|&higher| higher < level);
            match summands.get(&slot) {
                Some(&(id, due)) => regions[id].objective[level].push((due, weight)),
                // A negative weight is a positive one on the complement, less a constant.
                None => shared[level].push((slot, when == (weight > 0), weight.abs())),
            }
        }
        Self { levels, shared }
    }

    /// Moves the lower bound of the whole program as that of this part has moved.
    pub(crate) fn report(&self, before: &[Weight], after: &[Weight], context: &Context) {
        context.move_bounds(|bounds| {
            for ((&level, before), after) in self.levels.iter().zip(before).zip(after) {
                bounds.iter_mut().for_each(|bounds| bounds.lower[level] += after - before);
            }
        });
    }
}

fn prices(marks: &[(Slot, Mark)]) -> impl Iterator<Item = (Slot, Price)> {
    marks.iter().filter_map(|&(slot, mark)| match mark {
        Mark::Price(price) => Some((slot, price)),
        _ => None,
    })
}

/// The priorities of the program that have costs among the marks, highest first.
pub(super) fn levels(marks: &[(Slot, Mark)]) -> Vec<usize> {
    BTreeSet::from_iter(prices(marks).map(|(_, price)| price.level)).into_iter().collect()
}
