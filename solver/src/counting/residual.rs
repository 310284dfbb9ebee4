//! What is left of a formula under a partial assignment, with unit propagation and a key.
//!
//! The key is a sum of pseudo-random numbers of 128 bits: one for each free variable, and one for
//! each open sum together with the weight that it still needs. Those determine the residual formula.
//! Being a sum, the key follows an assignment in the time of its propagation, and the key of a
//! large component is that of the whole less the small ones. So no step reads a whole component.
//!
//! Nothing is learnt, since a lemma could reach from one component into another.

use super::formula::{Formula, SumId};
use crate::Weight;
use crate::cdcl::{Literal, Value, Values, Var};
use crate::ids::{Id, IdVec, Lists, bytes};

/// A sum with more free terms than this is never gone through. On a chain of n links, "at most one"
/// would else cost n steps at each link. Branching on its variables finds the conflicts soon enough.
pub(super) const LONG: u32 = 48;

/// For the same reason, a long chain of implications is followed only to the end of the decision's
/// block of ranks. What stays unforced is a unit like any other sum, and goes on when the search gets
/// there. Since the blocks are fixed, such chains stop at the same few places, and the cache hits.
const BLOCK: u32 = 512;
/// A chain of implications up to this length is not long.
const NEAR: usize = 8;

pub(super) type Key = u128;

#[derive(Clone, Copy, Default)]
pub(super) struct Occurrence {
    pub(super) sum: SumId,
    literal: Literal,
    weight: Weight,
}

#[derive(Clone, Copy)]
struct Progress {
    /// The bound, less the true terms. The sum is *open* while this is positive.
    missing: Weight,
    /// How much more weight may turn false.
    slack: Weight,
    free: u32,
}

pub(super) struct Residual<'a> {
    pub(super) formula: &'a Formula,
    pub(super) occurrences: Lists<Var, Occurrence>,
    /// Each variable's place in the order of branching.
    pub(super) ranks: IdVec<Var, u32>,
    /// The rank at which the last decision's block ends.
    horizon: u32,
    values: Values,
    progress: IdVec<SumId, Progress>,
    pub(super) trail: Vec<Literal>,
    /// The sums that were open, and have had a variable assigned since the last decision.
    pub(super) touched: Vec<SumId>,
    /// What the key has changed by since the last decision.
    pub(super) change: Key,
    pub(super) work: usize,
}

impl<'a> Residual<'a> {
    /// All sums start as touched, and the whole key as the change.
    pub(super) fn new(formula: &'a Formula, order: &[Var]) -> Self {
        let mut ranks = IdVec::filled(order.len(), 0);
        order.iter().zip(0..).for_each(|(&var, rank)| ranks[var] = rank);
        let occurrences_in = |sum| {
            let terms = formula.terms[sum].iter();
            terms
                .map(move |&(literal, weight)| (literal.var(), Occurrence { sum, literal, weight }))
        };
        let mut occurrences = Lists::default();
        occurrences.add_grouped(formula.var_count(), formula.sums().flat_map(occurrences_in));
        let mut progress = IdVec::default();
        progress.extend(formula.sums().map(|sum| {
            let (terms, missing) = (&formula.terms[sum], formula.bounds[sum]);
            let total: Weight = terms.iter().map(|term| term.1).sum();
            Progress { missing, slack: total - missing, free: terms.len() as u32 }
        }));
        let sums = formula.sums().map(|sum| sum_key(sum, formula.bounds[sum]));
        let change = formula.is_counted.ids().map(var_key).chain(sums).fold(0, Key::wrapping_add);
        Self {
            formula,
            occurrences,
            ranks,
            horizon: u32::MAX,
            values: Values::filled(2 * formula.var_count(), Value::Free),
            progress,
            trail: Vec::new(),
            touched: formula.sums().collect(),
            change,
            work: formula.memory() / 4,
        }
    }

    #[inline]
    pub(super) fn is_free(&self, var: Var) -> bool {
        self.values[var.literal(true)] == Value::Free
    }

    #[inline]
    pub(super) fn is_open(&self, sum: SumId) -> bool {
        self.progress[sum].missing > 0
    }

    #[inline]
    pub(super) fn free_terms(&self, sum: SumId) -> u32 {
        self.progress[sum].free
    }

    pub(super) fn key_of(&self, sum: SumId) -> Key {
        sum_key(sum, self.progress[sum].missing)
    }

    pub(super) fn decide(&mut self, literal: Literal) {
        self.touched.clear();
        self.change = 0;
        self.horizon = (self.ranks[literal.var()] + 1).next_multiple_of(BLOCK);
        self.assign(literal);
    }

    fn assign(&mut self, literal: Literal) {
        self.values.set(literal);
        self.trail.push(literal);
        self.change = self.change.wrapping_sub(var_key(literal.var()));
        let occurrences = &self.occurrences[literal.var()];
        self.work += 2 + 2 * occurrences.len();
        for &Occurrence { sum, literal: term, weight } in occurrences {
            let progress = &mut self.progress[sum];
            let before = progress.missing;
            progress.free -= 1;
            *(if term == literal { &mut progress.missing } else { &mut progress.slack }) -= weight;
            if before > 0 {
                self.touched.push(sum);
                if term == literal {
                    let difference =
                        sum_key(sum, progress.missing).wrapping_sub(sum_key(sum, before));
                    self.change = self.change.wrapping_add(difference);
                }
            }
        }
    }

    /// Returns false on a conflict.
    pub(super) fn propagate(&mut self) -> bool {
        let (mut next, mut distance, mut end_of_wave) = (0, 0, 0);
        while let Some(&sum) = self.touched.get(next) {
            if next == end_of_wave {
                (distance, end_of_wave) = (distance + 1, self.touched.len());
            }
            next += 1;
            let Progress { missing, slack, free } = self.progress[sum];
            if slack < 0 {
                return false;
            } else if missing <= 0 {
                continue;
            }
            let terms = &self.formula.terms[sum];
            if free > LONG && terms[LONG as usize].1 > slack {
                continue;
            }
            for &(literal, _) in terms.iter().take_while(|term| term.1 > slack) {
                self.work += 1;
                let var = literal.var();
                let is_due = || {
                    distance <= NEAR
                        || self.ranks[var] < self.horizon
                        || !self.formula.is_counted[var]
                };
                if self.is_free(var) && is_due() {
                    self.assign(literal);
                }
            }
        }
        true
    }

    /// Shortens the trail to this length.
    pub(super) fn undo(&mut self, len: usize) {
        for literal in self.trail.drain(len..) {
            (self.values[literal], self.values[!literal]) = (Value::Free, Value::Free);
            for &Occurrence { sum, literal: term, weight } in &self.occurrences[literal.var()] {
                let progress = &mut self.progress[sum];
                progress.free += 1;
                *(if term == literal { &mut progress.missing } else { &mut progress.slack }) +=
                    weight;
            }
        }
    }

    pub(super) fn memory(&self) -> usize {
        self.formula.memory()
            + self.occurrences.memory()
            + bytes(&self.ranks)
            + bytes(&self.values)
            + bytes(&self.progress)
            + bytes(&self.trail)
            + bytes(&self.touched)
    }
}

#[inline]
pub(super) fn var_key(var: Var) -> Key {
    scramble(var.index() as Key + 1)
}

/// A sum that holds is no part of the residual formula.
#[inline]
fn sum_key(sum: SumId, missing: Weight) -> Key {
    if missing > 0 { scramble((missing as Key) << 64 | sum.index() as Key) } else { 0 }
}

/// A bijection in which each bit of the result depends on all of the argument.
#[inline]
fn scramble(mut key: Key) -> Key {
    const ODD: Key = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835;
    for _ in 0..3 {
        key = (key ^ key >> 64).wrapping_mul(ODD);
    }
    key ^ key >> 64
}
