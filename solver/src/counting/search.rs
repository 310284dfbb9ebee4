//! The count of a component is the sum over both values of its first variable, and for each value
//! the product over the components that are left.
//!
//! Counted variables come before hidden ones. The stack is explicit, since a chain is as deep as it is long.

use super::cache::Cache;
use super::components::Splitter;
use super::formula::Formula;
use super::pace::Pace;
use super::residual::{Key, Residual, var_key};
use super::semiring::{Numbers, Semiring};
use crate::cdcl::{Literal, Var};
use crate::ids::{IdVec, bytes};
use crate::{Interrupted, Statistics};
use num_bigint::BigUint;

/// The work of a step, beside its propagation and its split: the cache, and allocating numbers.
const STEP_WORK: usize = 40;

/// Its variables are the free ones that it owns, in a list that is sorted by rank. The rest of a
/// component goes on with the same list, and only the parts that are cut off get new ones.
#[derive(Clone, Copy)]
struct Component {
    key: Key,
    /// Where its list starts in [`Search::lists`]. That is also the mark of the variables it owns.
    list: usize,
    /// No variable of it stands before this place.
    first: usize,
}

/// A component that is being counted.
struct Frame<Value> {
    component: Component,
    /// The branch that is yet to be taken.
    other: Option<Literal>,
    /// The count of the branch that is done, and the product so far of the one in hand.
    sum: Value,
    product: Value,
    /// The lengths of the stacks before the branch.
    trail: usize,
    lists: usize,
    pending: usize,
}

pub(super) struct Search<'a, S: Semiring> {
    pub(super) semiring: S,
    residual: Residual<'a>,
    splitter: Splitter,
    cache: Cache<S>,
    lists: Vec<Var>,
    owners: IdVec<Var, usize>,
    /// The components that the frames have yet to multiply in.
    pending: Vec<Component>,
    frames: Vec<Frame<S::Value>>,
}

impl<'a, S: Semiring> Search<'a, S> {
    /// The cache gets what the rest leaves of this much `memory`.
    pub(super) fn new(formula: &'a Formula, order: Vec<Var>, semiring: S, memory: usize) -> Self {
        let residual = Residual::new(formula, &order);
        let beside = 2 * residual.memory() + size_of::<Frame<S::Value>>() * order.len();
        let mut search = Self {
            semiring,
            splitter: Splitter::new(&residual),
            residual,
            cache: Cache::new(memory.saturating_sub(beside).max(memory / 4)),
            owners: IdVec::filled(order.len(), 0),
            lists: order,
            pending: Vec::new(),
            frames: Vec::new(),
        };
        search.push_frame(Component { key: 0, list: 0, first: 0 }, None);
        search.begin_branch();
        search
    }

    pub(super) fn run(
        &mut self,
        statistics: &mut Statistics,
        pace: &mut Pace<'_>,
    ) -> Result<S::Value, Interrupted> {
        loop {
            let frame = self.frames.last().expect("the search ends with its first frame");
            let mut work = STEP_WORK + S::bytes(&frame.product) / 8;
            if frame.product != S::Value::default() && self.pending.len() > frame.pending {
                let component = self.pending.pop().expect("it has just been seen");
                self.multiply_by(component, statistics);
            } else if let Some(count) = self.end_branch() {
                return Ok(count);
            }
            work +=
                std::mem::take(&mut self.residual.work) + std::mem::take(&mut self.splitter.work);
            pace.spend(work, || self.memory())?;
        }
    }

    fn top(&mut self) -> &mut Frame<S::Value> {
        self.frames.last_mut().expect("the search ends with its first frame")
    }

    /// Multiplies the branch in hand by a component's count, or starts to count it.
    fn multiply_by(&mut self, mut component: Component, statistics: &mut Statistics) {
        let Some(Frame { product, .. }) = self.frames.last_mut() else { return };
        if let Some(count) = self.cache.get(component.key) {
            statistics.cache_hits += 1;
            return self.semiring.multiply(product, count);
        }
        let is_its = |&var: &Var| self.owners[var] == component.list && self.residual.is_free(var);
        let skipped = self.lists[component.first..].iter().position(is_its);
        let skipped = skipped.expect("a component has a variable");
        component.first += skipped;
        self.residual.work += skipped;
        let var = self.lists[component.first];
        if component.key == var_key(var) {
            if self.residual.formula.is_counted[var] {
                self.semiring.multiply_by_free(product);
            }
            return;
        }
        statistics.components += 1;
        self.push_frame(component, Some(var.literal(true)));
        self.residual.decide(var.literal(false));
        self.begin_branch();
    }

    fn push_frame(&mut self, component: Component, other: Option<Literal>) {
        self.frames.push(Frame {
            component,
            other,
            sum: S::Value::default(),
            product: S::Value::default(),
            trail: self.residual.trail.len(),
            lists: self.lists.len(),
            pending: self.pending.len(),
        });
    }

    /// Propagates the top frame's decision, and stacks the components that are left. The small ones
    /// come first, since one of them may have no model.
    fn begin_branch(&mut self) {
        if !self.residual.propagate() {
            return;
        }
        let start = self.top().trail;
        self.top().product = self.semiring.weight(&self.residual.trail[start..]);
        // At the start, a variable may be in no sum at all.
        let loose = if self.frames.len() == 1 { &self.lists[..] } else { &[] };
        self.splitter.split(&self.residual, loose);
        self.splitter
            .cut_off
            .sort_unstable_by_key(|&(group, var)| (group, self.residual.ranks[var]));

        let (mut rest, place) = (self.top().component, self.pending.len());
        rest.key = rest.key.wrapping_add(self.residual.change);
        for part in self.splitter.cut_off.chunk_by(|a, b| a.0 == b.0) {
            let (key, list) = (self.splitter.key(part[0].0), self.lists.len());
            self.lists.extend(part.iter().map(|&(_, var)| var));
            part.iter().for_each(|&(_, var)| self.owners[var] = list);
            self.pending.push(Component { key, list, first: list });
            rest.key = rest.key.wrapping_sub(key);
        }
        if rest.key != 0 {
            self.pending.insert(place, rest);
        }
    }

    /// Goes on with the top frame's other branch, or with the frame below. If there is neither,
    /// returns the count.
    fn end_branch(&mut self) -> Option<S::Value> {
        let frame = self.frames.last_mut()?;
        self.residual.undo(frame.trail);
        self.lists.drain(frame.lists..).for_each(|var| self.owners[var] = frame.component.list);
        self.pending.truncate(frame.pending);
        self.semiring.add(&mut frame.sum, std::mem::take(&mut frame.product));

        let is_counted = &self.residual.formula.is_counted;
        let matters = |other: &Literal| !S::is_saturated(&frame.sum, is_counted[other.var()]);
        if let Some(other) = frame.other.take().filter(matters) {
            self.residual.decide(other);
            self.begin_branch();
            return None;
        }
        let Frame { component, sum, .. } = self.frames.pop()?;
        let Some(below) = self.frames.last_mut() else { return Some(sum) };
        self.semiring.multiply(&mut below.product, &sum);
        self.cache.insert(component.key, sum);
        None
    }

    fn memory(&self) -> usize {
        self.residual.memory()
            + self.splitter.memory()
            + self.cache.memory()
            + self.semiring.memory()
            + bytes(&self.lists)
            + bytes(&self.owners)
            + bytes(&self.pending)
            + bytes(&self.frames)
    }
}

impl Search<'_, Numbers> {
    /// The models that are certain, if the formula has one. A component that has not been looked at
    /// may have none, except in the first frame.
    pub(super) fn lower_bound(&self) -> BigUint {
        let (mut bound, mut waiting) = (BigUint::from(1_u8), self.pending.len());
        for frame in self.frames[1..].iter().rev() {
            if waiting > frame.pending {
                bound = BigUint::ZERO;
            }
            bound *= &frame.product;
            bound += &frame.sum;
            waiting = frame.pending;
        }
        &self.frames[0].product * bound.max(BigUint::from(1_u8))
    }
}
