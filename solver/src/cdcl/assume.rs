//! What one search is asked for: assumptions, a temporary clause, and the models not yet seen.
//!
//! Assumption `i` is the decision of level `i + 1`. Enumeration adds levels that hold flipped
//! decisions (Gebser, Kaufmann, Neumann and Schaub, *Conflict-driven answer set enumeration*,
//! 2007). Together they are the *floor*, and neither backjumps nor restarts go below it, so a
//! conflict never costs the time to assume everything again.
//!
//! The temporary clause is never attached. The first decision above the floor satisfies it, as in
//! CaDiCaL. Lemmas therefore do not depend on it, and it needs no guard variable.

use super::Engine;
use super::literal::Literal;
use super::search::Theory;
use super::trail::Reason;
use super::values::{Value, Values};
use crate::ids::bytes;

/// How many free literals of the temporary clause compete for a decision.
const CANDIDATES: usize = 64;

#[derive(Clone, Default)]
pub(super) struct Goal {
    assumptions: Vec<Literal>,
    /// The temporary clause. Empty if there is none.
    required: Vec<Literal>,
    /// Where the search for a literal of the temporary clause resumes.
    cursor: usize,
    /// The highest level that holds a flipped decision, or 0.
    flipped: u32,
    /// Whether decisions have become assumptions, which leaves flipped literals among them.
    is_split: bool,
    failed: bool,
    /// The conflicts since it was set.
    pub(super) conflicts: u64,
    /// After a failure, the positions of the assumptions to blame, in order.
    core: Vec<usize>,
}

impl Goal {
    #[inline]
    pub(super) fn assumption_levels(&self) -> u32 {
        self.assumptions.len() as u32
    }

    #[inline]
    pub(super) fn floor(&self) -> u32 {
        self.flipped.max(self.assumption_levels())
    }

    pub(super) fn required(&self) -> &[Literal] {
        &self.required
    }

    pub(super) fn has_flipped(&self) -> bool {
        self.flipped > 0
    }

    pub(super) fn has_failed(&self) -> bool {
        self.failed
    }

    pub(super) fn memory(&self) -> usize {
        bytes(&self.assumptions) + bytes(&self.required) + bytes(&self.core)
    }
}

impl Engine {
    /// Sets a new goal. The levels of the assumptions that it shares with the last one are kept.
    pub(crate) fn assume(&mut self, assumptions: impl IntoIterator<Item = Literal>) {
        let goal = &mut self.goal;
        let mut assumptions = assumptions.into_iter().peekable();
        let same = |old: &&Literal| assumptions.next_if_eq(old).is_some();
        let mut shared = goal.assumptions.iter().take_while(same).count();
        if goal.has_flipped() && shared == goal.assumptions.len() {
            // The last assumption's level may hold flipped decisions too.
            goal.assumptions.extend(assumptions);
            shared -= 1;
        } else {
            goal.assumptions.truncate(shared);
            goal.assumptions.extend(assumptions);
        }
        if std::mem::take(&mut goal.is_split) {
            shared = 0;
        }
        goal.required.clear();
        goal.core.clear();
        (goal.cursor, goal.flipped, goal.failed, goal.conflicts) = (0, 0, false, 0);
        self.ticks += goal.assumptions.len() as u64 / 8;
        self.backtrack(shared as u32);
        self.phases.forget_target();
        self.forget_walk_credit();
    }

    /// The values that hold throughout the goal, as far as they have been propagated.
    pub(super) fn fixed_values(&self) -> Values {
        let mut fixed = Values::filled(2 * self.trail.var_count(), Value::Free);
        let floor = &self.trail.literals()[..self.trail.len_at(self.goal.floor())];
        self.goal.assumptions.iter().chain(floor).for_each(|&literal| fixed.set(literal));
        fixed
    }

    pub(crate) fn assumptions(&self) -> &[Literal] {
        &self.goal.assumptions
    }

    /// Whether the assumptions alone have made a literal false.
    pub(crate) fn is_ruled_out(&self, literal: Literal) -> bool {
        self.trail.is_false(literal) && self.trail.level_of(literal) <= self.goal.floor()
    }

    /// Adds the temporary clause to a new goal.
    pub(crate) fn require_any(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.goal.required.extend(literals);
        self.goal.failed = self.goal.required.is_empty();
    }

    /// The positions of assumptions that have no model together.
    pub(crate) fn core(&self) -> &[usize] {
        &self.goal.core
    }

    /// Takes the next step that the goal demands, and returns whether there was one.
    #[inline]
    pub(super) fn pursue_goal(&mut self) -> bool {
        let level = self.trail.level() as usize;
        if let Some(&assumption) = self.goal.assumptions.get(level) {
            if self.trail.is_false(assumption) {
                self.analysis.conflict.clear();
                self.analysis.conflict.push(assumption);
                self.fail();
                self.goal.core.push(level);
            } else {
                self.trail.decide(assumption);
            }
            return true;
        }
        level == self.goal.assumptions.len() && !self.goal.required.is_empty() && self.require()
    }

    fn require(&mut self) -> bool {
        let (before, after) = self.goal.required.split_at(self.goal.cursor);
        let open = (after.iter().chain(before).enumerate())
            .filter(|&(_, &literal)| !self.trail.is_false(literal))
            .take(CANDIDATES);
        let (mut first, mut best) = (None, None);
        for (offset, &literal) in open {
            if self.trail.value(literal) == Value::True {
                return false;
            }
            first = first.or(Some(offset));
            if best.is_none_or(|best: Literal| self.order.precedes(literal.var(), best.var())) {
                best = Some(literal);
            }
        }
        if let (Some(offset), Some(best)) = (first, best) {
            self.goal.cursor = (self.goal.cursor + offset) % self.goal.required.len();
            self.statistics.choices += 1;
            self.trail.decide(best);
        } else {
            self.analysis.conflict.clone_from(&self.goal.required);
            self.fail();
        }
        true
    }

    /// Handles a conflict at a level that no backjump may undo.
    pub(super) fn resolve_below_floor(&mut self) {
        let level = self.trail.level();
        if level > self.goal.assumption_levels() {
            self.flip();
        } else {
            self.fail();
            self.backtrack(level - 1);
        }
    }

    /// Gives the goal up, and blames the assumptions behind the loaded conflict.
    fn fail(&mut self) {
        self.goal.failed = true;
        if !self.goal.has_flipped() {
            self.trace_to_decisions();
            let levels = self.analysis.lemma.iter().map(|&literal| self.trail.level_of(literal));
            self.goal.core.extend(levels.map(|level| level as usize - 1));
            self.goal.core.sort_unstable();
        }
    }

    /// Leaves the current assignment behind for good, by flipping its last decision.
    /// There must be an assumption, so that nothing flipped lands on level 0.
    pub(crate) fn flip(&mut self) {
        debug_assert!(self.goal.assumption_levels() > 0);
        let level = self.trail.level();
        if level <= self.goal.assumption_levels() {
            self.goal.failed = true;
            return;
        }
        let decision = self.trail.decision(level);
        self.backtrack(level - 1);
        self.goal.flipped = level - 1;
        self.trail.assign(!decision, Reason::Decision);
    }

    /// Replaces the model on the trail by decisions on `projection` alone that give it the same
    /// values. A [`Self::flip`] then leaves behind every model that agrees with this one on it.
    pub(crate) fn retrace(
        &mut self,
        projection: &[Literal],
        is_projected: impl Fn(Literal) -> bool,
        theory: &mut dyn Theory,
    ) {
        let mut level = self.goal.floor();
        while level < self.trail.level() && is_projected(self.trail.decision(level + 1)) {
            level += 1;
        }
        let undone = projection.iter().filter(|&&literal| self.trail.level_of(literal) > level);
        let path: Vec<Literal> =
            undone.map(|&literal| literal.signed(self.trail.is_true(literal))).collect();
        self.ticks += projection.len() as u64;
        self.backtrack(level);
        for literal in path {
            // Propagation cannot fail on the way to a model, unless a user's propagator has
            // changed its mind. Then the branch has no model, and flipping is right too.
            if self.propagate(theory).is_err() || self.trail.is_false(literal) {
                return;
            }
            if self.trail.is_free(literal) {
                self.trail.decide(literal);
            }
        }
    }

    /// Gives away the models on the other side of the first decision, if that `may_split`. Returns
    /// the assumptions for them, and keeps the decision as an assumption of its own.
    pub(crate) fn split(&mut self, may_split: impl Fn(Literal) -> bool) -> Option<Vec<Literal>> {
        let level = self.goal.assumption_levels() + 1;
        let decision = (level <= self.trail.level()).then(|| self.trail.decision(level));
        let decision = decision.filter(|&decision| may_split(decision))?;
        let before =
            self.trail.literals()[self.trail.len_at(0)..self.trail.len_at(level - 1)].iter();
        let path =
            before.copied().filter(|literal| self.trail.reason(literal.var()) == Reason::Decision);
        let cube = path.chain([!decision]).collect();
        self.goal.assumptions.push(decision);
        self.goal.is_split = true;
        Some(cube)
    }

    /// Whether a model of the goal has been left behind.
    pub(crate) fn is_listing(&self) -> bool {
        self.goal.has_flipped()
    }

    /// The more assumptions a goal has, the fewer models it is likely to have.
    pub(crate) fn goal_depth(&self) -> u32 {
        self.goal.assumption_levels()
    }

    /// Leaves the goal's models to another engine.
    pub(crate) fn abandon_goal(&mut self) {
        self.goal.failed = true;
    }

    /// Whether the search is known to find no further model.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.inconsistent || self.goal.failed
    }
}
