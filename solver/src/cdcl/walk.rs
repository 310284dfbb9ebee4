//! Local search for phases, by constraint weighting (Morris, *The breakout method*, 1993; Luteberget
//! and Sartor, *Feasibility jump*, 2023).
//!
//! Resolution cannot count, so a tight cardinality constraint can keep it busy for ever on a problem
//! that has many models. A walk repairs a total assignment instead. It takes a violated constraint
//! and makes the best flip for it; if that would do harm, the constraint's penalty grows.
//!
//! A walk sees no loops and proves nothing. If it satisfies every constraint, its values become the
//! saved phases, and the search checks them by following them. Otherwise nothing changes.
//!
//! The search earns the time for walks, mostly by conflicts that rest on large weight constraints.
//! Each failure makes the next walk longer and dearer.

use super::Engine;
use super::literal::{Literal, Var};
use super::random::Random;
use super::tally::{RowId, Tally};
use crate::budget::{Interrupted, Meter};
use crate::ids::{IdVec, bytes};
use std::cmp::Reverse;

/// The ticks of the first walk: this many, and some for each cell of the tally.
const SHORTEST: u64 = 20_000;
const TICKS_PER_CELL: u64 = 8;
/// A larger program takes too much memory to copy.
const MOST_CELLS: u64 = 1 << 22;
/// A conflict that rests on no large weight constraint earns this part of its ticks.
const IDLE_DIVISOR: u64 = 16;
/// A walk that never got down to this many violations is unlikely to do better when it is longer.
const NEAR_MISS: usize = 4;
const MOST_RELUCTANCE: u8 = 62;
const MOST_DOUBLINGS: u8 = 24;
/// How many flips compete in one step.
const SAMPLES: usize = 30;

/// When the next walk is due.
#[derive(Clone, Default)]
pub(super) struct Walks {
    /// Whether the conflict being analysed rests on a large weight constraint.
    pub(super) is_counting: bool,
    is_due: bool,
    /// Whether the search is following a walk's values, and has had no conflict since.
    is_followed: bool,
    /// The next walk is this many times doubled.
    failures: u8,
    /// A tick of walking costs one of credit, and half of this more.
    reluctance: u8,
    credit: u64,
    /// The ticks up to which credit has been given.
    credited: u64,
}

impl Walks {
    fn record_failure(&mut self, was_near: bool) {
        let reluctance = if was_near { self.reluctance + 1 } else { 4 * self.reluctance + 6 };
        self.reluctance = reluctance.min(MOST_RELUCTANCE);
        self.failures = MOST_DOUBLINGS.min(self.failures + 1);
    }

    /// A call has found a model, perhaps thanks to a walk.
    pub(super) fn record_model(&mut self) {
        if std::mem::take(&mut self.is_followed) {
            (self.failures, self.reluctance) =
                (self.failures.saturating_sub(1), self.reluctance / 2);
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Penalty {
    /// The cost of each unit of weight that the row lacks.
    cost: f32,
    /// By how much that grows: one over the row's mean weight.
    step: f32,
}

struct Walk {
    tally: Tally,
    penalties: IdVec<RowId, Penalty>,
    /// The step in which each variable was last flipped.
    flipped_at: IdVec<Var, u64>,
    steps: u64,
    random: Random,
}

impl Walk {
    fn new(tally: Tally, random: Random) -> Self {
        let mut sums = IdVec::filled(tally.rows.len(), (0.0_f32, 0.0_f32));
        let terms = tally.values.ids().flat_map(|literal| &tally.occurrences[literal]);
        for term in terms.filter(|term| term.weight > 0) {
            let (count, total) = &mut sums[term.row];
            (*count, *total) = (*count + 1.0, *total + term.weight as f32);
        }
        let steps = sums.iter().map(|&(count, total)| count / total.max(1.0));
        let mut penalties = IdVec::default();
        penalties.extend(steps.map(|step| Penalty { cost: step, step }));
        let flipped_at = IdVec::filled(tally.values.len() / 2, 0);
        Self { tally, penalties, flipped_at, steps: 1, random }
    }

    /// Returns the work that it took.
    fn step(&mut self) -> u64 {
        self.steps += 1;
        let row = self.tally.violated[self.random.below(self.tally.violated.len())];
        let remedies = self.tally.remedies(row).len();
        let (mut best, mut work) = (None, 4);
        for turn in 0..remedies.min(SAMPLES) {
            let index = if remedies > SAMPLES { self.random.below(remedies) } else { turn };
            let literal = self.tally.remedy(row, index);
            work += 1 + self.tally.degree(literal) / 4;
            // Among equals, the one that has rested longest.
            let flip = Some((self.gain(literal), Reverse(self.flipped_at[literal.var()]), literal));
            if flip > best {
                best = flip;
            }
        }
        if best.is_none_or(|(gain, ..)| gain <= 0.0) {
            let penalty = &mut self.penalties[row];
            penalty.cost += penalty.step;
        }
        if let Some((_, _, literal)) = best.filter(|&(gain, ..)| gain >= 0.0) {
            self.tally.flip(literal);
            self.flipped_at[literal.var()] = self.steps;
            work += self.tally.degree(literal) / 2;
        }
        work as u64
    }

    /// By how much making a false literal true would lower the sum of the penalties.
    #[inline]
    fn gain(&self, literal: Literal) -> f32 {
        let Tally { rows, occurrences, values, .. } = &self.tally;
        let mut gain = 0.0;
        for term in &occurrences[literal] {
            let row = &rows[term.row];
            if row.slack < 0 && values.is_true(row.condition) {
                let mended =
                    if term.weight == 0 { -row.slack } else { term.weight.min(-row.slack) };
                gain += self.penalties[term.row].cost * mended as f32;
            }
        }
        for term in &occurrences[!literal] {
            let row = &rows[term.row];
            if row.slack < term.weight && (term.weight == 0 || values.is_true(row.condition)) {
                let lost =
                    if term.weight == 0 { -row.slack } else { term.weight - row.slack.max(0) };
                gain -= self.penalties[term.row].cost * lost as f32;
            }
        }
        gain
    }

    fn memory(&self) -> usize {
        self.tally.memory() + bytes(&self.penalties) + bytes(&self.flipped_at)
    }
}

impl Engine {
    /// Gives credit for the conflict that has just been analysed.
    pub(super) fn earn_walk(&mut self) {
        if std::mem::take(&mut self.walks.is_followed) {
            // The values were no answer set, for a reason that no walk can see.
            self.walks.record_failure(false);
        }
        let price = self.walk_length() * u64::from(2 + self.walks.reluctance) / 2;
        let walks = &mut self.walks;
        let ticks = self.ticks - std::mem::replace(&mut walks.credited, self.ticks);
        let is_counting = std::mem::take(&mut walks.is_counting);
        walks.credit += if is_counting { ticks } else { ticks / IDLE_DIVISOR };
        self.walks.is_due = walks.credit >= price && self.options.walk && self.size() <= MOST_CELLS;
    }

    /// Work that ended in no conflict earns nothing, and a walk waits for the next one.
    pub(super) fn forget_walk_credit(&mut self) {
        (self.walks.credited, self.walks.is_due) = (self.ticks, false);
    }

    fn walk_length(&self) -> u64 {
        (SHORTEST + TICKS_PER_CELL * self.size().min(MOST_CELLS)) << self.walks.failures
    }

    #[inline]
    pub(super) fn is_walk_due(&self) -> bool {
        self.walks.is_due
    }

    pub(super) fn walk(&mut self, meter: &mut Meter) -> Result<(), Interrupted> {
        let deadline = self.ticks + self.walk_length();
        (self.walks.credit, self.walks.is_due) = (0, false);
        self.statistics.walks += 1;
        let fewest = match self.start_walk() {
            Some(walk) => meter.beside(walk.memory(), |meter| self.roam(walk, deadline, meter))?,
            None => usize::MAX,
        };
        match fewest {
            0 => self.walks.is_followed = true,
            _ => self.walks.record_failure(fewest <= NEAR_MISS),
        }
        self.walks.credited = self.ticks;
        Ok(())
    }

    /// Starts from the trail and the saved phases. What the goal has assigned stays as it is.
    fn start_walk(&mut self) -> Option<Walk> {
        let mut values = self.trail.values().clone();
        for var in self.trail.vars().filter(|var| self.trail.is_free(var.literal(true))) {
            values.set(self.phases.saved(var));
        }
        let fixed = self.fixed_values();
        fixed.ids().filter(|&literal| fixed.is_true(literal)).for_each(|it| values.set(it));
        self.ticks += 2 * self.size();
        let tally = self.tally(values, &fixed, self.goal.required())?;
        Some(Walk::new(tally, Random(self.ticks ^ self.options.seed)))
    }

    /// Returns the fewest violations that it saw.
    fn roam(
        &mut self,
        mut walk: Walk,
        deadline: u64,
        meter: &mut Meter,
    ) -> Result<usize, Interrupted> {
        let mut fewest = walk.tally.violated.len();
        while fewest > 0 && self.ticks < deadline {
            self.ticks += walk.step();
            fewest = fewest.min(walk.tally.violated.len());
            self.charge(meter)?;
        }
        if fewest == 0 {
            self.follow(&walk.tally.values);
        }
        Ok(fewest)
    }
}
