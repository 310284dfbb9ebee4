//! Restarts, and the modes that differ in how often they restart and which phases they follow.
//!
//! *Focused* mode restarts as soon as recent lemmas have a higher glue than usual (Biere and
//! Fröhlich, *Evaluating CDCL restart schemes*, 2015). *Stable* and *plain* mode follow the Luby
//! sequence. By default every other stretch is focused, and each stretch between them gets the
//! ticks that the focused one before it took (Oh, *Between SAT and UNSAT*, 2015).
//!
//! Where each conflict follows a long propagation, as in planning, so does each restart. A focused
//! stretch then runs out of ticks before it has had its conflicts, and the next gets a larger share.

use super::Engine;
use crate::SearchMode;

const FAST_WINDOW: f64 = 33.0;
const SLOW_WINDOW: f64 = 10_000.0;
/// By how much the fast average must exceed the slow one.
const MARGIN: f64 = 1.1;
/// The fewest conflicts between restarts. In a large program each one costs a long propagation.
const SHORTEST_RUN: u64 = 20;
const LUBY_UNIT: u64 = 100;
/// The conflicts in the first focused stretch. The n-th has n² times as many.
const MODE_INTERVAL: u64 = 1000;
/// A focused stretch is cut short if it takes more ticks than this for each of those conflicts.
const DEAR_CONFLICT: u64 = 2500;
/// The conflicts of one call that show them to be dear. The ticks of many easy calls show nothing.
const SAMPLE: u64 = 100;
/// How many times its ticks the stretch after it gets.
const DEAR_SHARE: u64 = 3;

#[derive(Clone, Default)]
pub(super) struct Restarts {
    fast_glue: f64,
    slow_glue: f64,
    conflicts: u64,
    conflicts_since_restart: u64,
    luby_index: u64,
    /// Whether the next restart comes early, and keeps no decision.
    is_demanded: bool,
    /// How often the mode has changed. Even stretches are focused.
    switches: u64,
    /// The conflicts and the ticks when this stretch began.
    stretch_start: (u64, u64),
    /// The ticks for a stretch that is not focused.
    stretch_ticks: u64,
}

impl Restarts {
    pub(super) fn record_conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        self.conflicts_since_restart += 1;
        // Until a window has filled, its average is the plain mean.
        let seen = self.conflicts as f64;
        self.fast_glue += (f64::from(glue) - self.fast_glue) / FAST_WINDOW.min(seen);
        self.slow_glue += (f64::from(glue) - self.slow_glue) / SLOW_WINDOW.min(seen);
    }

    pub(super) fn demand(&mut self) {
        self.is_demanded = true;
    }

    /// Begins the next stretch.
    pub(super) fn switch(&mut self, ticks: u64) {
        let (first_conflict, first_tick) = self.stretch_start;
        let is_dear = self.conflicts - first_conflict < self.focused_conflicts()
            && ticks - first_tick >= self.focused_conflicts() * DEAR_CONFLICT;
        self.stretch_ticks = (ticks - first_tick) * if is_dear { DEAR_SHARE } else { 1 };
        self.switches += 1;
        self.stretch_start = (self.conflicts, ticks);
    }

    fn focused_conflicts(&self) -> u64 {
        MODE_INTERVAL * (self.switches / 2 + 1).pow(2)
    }

    fn is_stretch_over(&self, ticks: u64, is_hard_call: bool) -> bool {
        let (first_conflict, first_tick) = self.stretch_start;
        if self.switches % 2 == 1 {
            ticks - first_tick >= self.stretch_ticks
        } else {
            self.conflicts - first_conflict >= self.focused_conflicts()
                || is_hard_call && ticks - first_tick >= self.focused_conflicts() * DEAR_CONFLICT
        }
    }
}

impl Engine {
    /// The mode of the current stretch.
    #[inline]
    pub(super) fn mode(&self) -> SearchMode {
        use SearchMode::{Alternate, Focused, Plain, Stable};
        match self.options.mode {
            Alternate => [Focused, Plain, Focused, Stable][self.restarts.switches as usize % 4],
            mode => mode,
        }
    }

    #[inline]
    pub(super) fn is_restart_due(&self) -> bool {
        let restarts = &self.restarts;
        if restarts.conflicts_since_restart < SHORTEST_RUN {
            return false;
        }
        let is_due = match self.mode() {
            SearchMode::Focused => restarts.fast_glue > MARGIN * restarts.slow_glue,
            _ => restarts.conflicts_since_restart >= LUBY_UNIT * luby(restarts.luby_index),
        };
        is_due || restarts.is_demanded || self.is_switch_due()
    }

    fn is_switch_due(&self) -> bool {
        self.options.mode == SearchMode::Alternate
            && self.restarts.is_stretch_over(self.ticks, self.goal.conflicts >= SAMPLE)
    }

    pub(super) fn restart(&mut self) {
        self.statistics.restarts += 1;
        self.restarts.conflicts_since_restart = 0;
        self.restarts.luby_index += u64::from(self.mode() != SearchMode::Focused);
        let mut level = self.goal.floor();
        let is_demanded = std::mem::take(&mut self.restarts.is_demanded);
        if self.is_switch_due() {
            self.restarts.switch(self.ticks);
        } else if let Some(next) = self.next_var().filter(|_| !is_demanded) {
            // These decisions would be made again (van der Tak, Ramos and Heule, 2011).
            while level < self.trail.level()
                && self.order.precedes(self.trail.decision(level + 1).var(), next)
            {
                level += 1;
            }
        }
        self.backtrack(level);
    }
}

/// The sequence 1, 1, 2, 1, 1, 2, 4, 1, ... from index 0.
fn luby(index: u64) -> u64 {
    let mut position = index + 1;
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}

#[test]
fn luby_doubles_reluctantly() {
    let start: Vec<u64> = (0..16).map(luby).collect();
    assert_eq!(start, [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, 1]);
}
