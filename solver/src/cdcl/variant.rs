//! Copies of an engine that search in other ways, for a portfolio.

use super::Engine;
use super::random::Random;
use super::search::Limits;
use crate::{Options, SearchMode, Statistics};

/// The modes and decays of the copies, in turn. The first suits a portfolio of two.
const VARIANTS: [(SearchMode, f64); 6] = [
    (SearchMode::Alternate, 0.95),
    (SearchMode::Focused, 0.85),
    (SearchMode::Stable, 0.95),
    (SearchMode::Plain, 0.92),
    (SearchMode::Focused, 0.97),
    (SearchMode::Alternate, 0.88),
];

impl Engine {
    /// The copy of this `number`, from 1 on. It has the same goal, and counts from nothing.
    pub(crate) fn variant(&self, number: usize) -> Self {
        let (mode, decay) = VARIANTS[(number - 1) % VARIANTS.len()];
        let seed = self.options.seed.wrapping_add(number as u64);
        let mut copy = self.clone();
        copy.configure(Options { mode, decay, seed, threads: 1, ..self.options.clone() });
        copy.statistics = Statistics::default();
        copy.limits = Limits::default();
        copy.backtrack(copy.goal.floor());
        copy.order.shuffle(Random(seed ^ self.ticks));
        copy.restarts.switch(self.ticks);
        copy
    }

    /// Changes places with a copy, but keeps the options, the limits and the counters.
    pub(crate) fn adopt(&mut self, copy: &mut Self) {
        std::mem::swap(self, copy);
        self.configure(copy.options.clone());
        (self.statistics, self.limits) = (copy.statistics, copy.limits);
    }

    fn configure(&mut self, options: Options) {
        self.order.set_decay(options.decay);
        self.options = options;
    }
}
