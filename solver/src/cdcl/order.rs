//! VSIDS: variables in a heap, by their activity in recent conflicts.
//!
//! Every free variable is in the heap. Assigned ones are removed only when they reach the top.

use super::literal::{Literal, Var};
use super::random::Random;
use crate::Options;
use crate::ids::{Id, IdVec, bytes};

const ABSENT: u32 = u32::MAX;
const RESCALE_ABOVE: f64 = 1e100;

/// What the domain heuristic and the preferences say about a variable.
#[derive(Clone, Copy)]
struct Bias {
    /// Whether its negative and its positive literal are to be avoided. Either puts it first.
    is_avoided: [bool; 2],
    /// A higher level goes first, whatever the activities.
    level: i32,
    /// Multiplies each bump.
    factor: f32,
}

const NO_BIAS: Bias = Bias { is_avoided: [false; 2], level: 0, factor: 1.0 };

impl Bias {
    #[inline]
    fn rank(self) -> (bool, i32) {
        (self.is_avoided != [false; 2], self.level)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Order {
    heap: Vec<Var>,
    positions: IdVec<Var, u32>,
    activities: IdVec<Var, f64>,
    /// Empty until a variable has one.
    biases: IdVec<Var, Bias>,
    /// What a bump adds. Growing it makes all earlier bumps fade.
    increment: f64,
    growth: f64,
    highest: f64,
    /// The state of the generator that shuffles new variables, or 0.
    random: u64,
}

impl Order {
    pub(super) fn new(options: &Options) -> Self {
        let random = options.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut order = Self { increment: 1.0, random, ..Self::default() };
        order.set_decay(options.decay);
        order
    }

    pub(super) fn set_decay(&mut self, decay: f64) {
        self.growth = 1.0 / decay.clamp(0.5, 1.0);
    }

    /// Scales each activity by chance, so that a copy of the order goes another way.
    pub(super) fn shuffle(&mut self, mut random: Random) {
        for var in self.activities.ids() {
            let factor = random.below(1 << 20) as f64 / f64::from(1 << 20);
            self.activities[var] = (self.activities[var] + self.increment * 1e-9) * factor;
        }
        for position in (0..self.heap.len() / 2).rev() {
            self.sift_down(self.heap[position], position);
        }
    }

    pub(super) fn reserve(&mut self, vars: usize) {
        self.heap.reserve(vars);
        self.positions.reserve(vars);
        self.activities.reserve(vars);
    }

    #[inline]
    pub(super) fn new_var(&mut self) {
        // Marsaglia's xorshift, which stays at 0 if it starts there.
        self.random ^= self.random << 13;
        self.random ^= self.random >> 7;
        self.random ^= self.random << 17;
        self.activities.push((self.random >> 32) as f64 * 1e-20);
        if !self.biases.is_empty() {
            self.biases.push(NO_BIAS);
        }
        let var = self.positions.add(ABSENT);
        self.insert(var);
    }

    #[inline]
    pub(super) fn insert(&mut self, var: Var) {
        if self.positions[var] == ABSENT {
            self.heap.push(var);
            self.sift_up(var, self.heap.len() - 1);
        }
    }

    /// The first variable that is free. It stays in the heap.
    #[inline]
    pub(super) fn first(&mut self, is_free: impl Fn(Var) -> bool) -> Option<Var> {
        loop {
            let &top = self.heap.first()?;
            if is_free(top) {
                return Some(top);
            }
            self.positions[top] = ABSENT;
            if let Some(last) = self.heap.pop().filter(|&last| last != top) {
                self.sift_down(last, 0);
            }
        }
    }

    /// Whether `first` is strictly more urgent than `second`.
    #[inline]
    pub(super) fn precedes(&self, first: Var, second: Var) -> bool {
        if !self.biases.is_empty() && self.biases[first].rank() != self.biases[second].rank() {
            return self.biases[first].rank() > self.biases[second].rank();
        }
        self.activities[first] > self.activities[second]
    }

    pub(super) fn bump_all(&mut self, vars: &[Var]) {
        for &var in vars {
            let factor = self.biases.get(var).map_or(1.0, |bias| bias.factor.into());
            self.raise(var, self.activities[var] + self.increment * factor);
        }
    }

    pub(super) fn decay(&mut self) {
        self.increment *= self.growth;
        if self.increment > RESCALE_ABOVE {
            self.activities.iter_mut().for_each(|activity| *activity /= RESCALE_ABOVE);
            self.increment /= RESCALE_ABOVE;
            self.highest /= RESCALE_ABOVE;
        }
    }

    /// Puts variables ahead of all others, in this order, by about one bump.
    pub(crate) fn promote(
        &mut self,
        vars: impl ExactSizeIterator<Item = Var> + DoubleEndedIterator,
    ) {
        let step = self.increment / vars.len() as f64;
        for var in vars.rev() {
            self.raise(var, self.highest + step);
        }
        // Conflicts must be able to catch up, however often this is called.
        self.increment = self.increment.max(self.highest / 16.0);
        self.decay();
    }

    /// Adds to an activity, in units of one bump.
    pub(crate) fn add_activity(&mut self, var: Var, bumps: f64) {
        self.activities[var] += bumps * self.increment;
        self.highest = self.highest.max(self.activities[var]);
        self.reposition(var);
    }

    pub(crate) fn set_level(&mut self, var: Var, level: i32) {
        self.biases.resize(self.positions.len(), NO_BIAS);
        self.biases[var].level = level;
        self.reposition(var);
    }

    /// An avoided literal is decided false, and before all that are not avoided.
    pub(crate) fn set_avoided(&mut self, literal: Literal, is_avoided: bool) {
        self.biases.resize(self.positions.len(), NO_BIAS);
        self.biases[literal.var()].is_avoided[usize::from(literal.is_positive())] = is_avoided;
        self.reposition(literal.var());
    }

    /// The decision, given the first free variable and what a theory has `chosen`.
    #[inline]
    pub(super) fn overrule(&self, first: Var, chosen: Literal) -> Literal {
        match self.biases.get(first).map_or([false; 2], |bias| bias.is_avoided) {
            [false, false] => chosen,
            [true, true] if chosen.var() == first => chosen,
            [avoids_negative, _] => first.literal(avoids_negative),
        }
    }

    pub(crate) fn set_factor(&mut self, var: Var, factor: i32) {
        self.biases.resize(self.positions.len(), NO_BIAS);
        self.biases[var].factor = factor.max(0) as f32;
    }

    #[inline]
    fn raise(&mut self, var: Var, activity: f64) {
        self.activities[var] = activity;
        self.highest = self.highest.max(activity);
        if self.positions[var] != ABSENT {
            self.sift_up(var, self.positions[var] as usize);
        }
    }

    fn reposition(&mut self, var: Var) {
        if self.positions[var] != ABSENT {
            self.sift_up(var, self.positions[var] as usize);
            self.sift_down(var, self.positions[var] as usize);
        }
    }

    #[inline]
    fn sift_up(&mut self, var: Var, mut hole: usize) {
        while hole > 0 && self.precedes(var, self.heap[(hole - 1) / 2]) {
            self.place(self.heap[(hole - 1) / 2], hole);
            hole = (hole - 1) / 2;
        }
        self.place(var, hole);
    }

    #[inline]
    fn sift_down(&mut self, var: Var, mut hole: usize) {
        while let Some(&left) = self.heap.get(2 * hole + 1) {
            let right = self.heap.get(2 * hole + 2).copied().unwrap_or(left);
            let child = 2 * hole + 1 + usize::from(self.precedes(right, left));
            if !self.precedes(self.heap[child], var) {
                break;
            }
            self.place(self.heap[child], hole);
            hole = child;
        }
        self.place(var, hole);
    }

    #[inline]
    fn place(&mut self, var: Var, position: usize) {
        self.heap[position] = var;
        self.positions[var] = position as u32;
        debug_assert!(var.index() < self.activities.len());
    }

    pub(super) fn memory(&self) -> usize {
        bytes(&self.heap) + bytes(&self.positions) + bytes(&self.activities) + bytes(&self.biases)
    }
}
