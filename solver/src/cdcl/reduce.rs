//! Deleting learnt clauses, by tiers of glue (Audemard and Simon, 2009; Oh, 2015).
//!
//! A clause that takes part in a conflict is spared for some reductions: the lower its glue, the
//! longer. Of the clauses whose grace has run out, the worse ones go.

use super::Engine;
use super::arena::{ClauseRef, Info};
use super::literal::Literal;
use super::trail::Reason;
use super::watches::Watcher;
use crate::ids::{Id, IdVec};
use std::cmp::Reverse;

const TIER1_GLUE: u8 = 2;
pub(super) const TIER2_GLUE: u8 = 6;
const DELETED_PERCENT: usize = 75;
/// How many times more often a hasty engine reduces.
const HASTE: u64 = 20;

#[derive(Clone, Default)]
pub(super) struct Reductions {
    pub(super) count: u64,
    /// The conflicts since the last reduction.
    pub(super) conflicts: u64,
}

impl Info {
    /// A clause that has just been learnt or used.
    pub(super) fn learnt(glue: u32) -> Self {
        let glue = glue.clamp(1, u8::MAX.into()) as u8;
        let grace = if glue <= TIER1_GLUE {
            30
        } else if glue <= TIER2_GLUE {
            2
        } else {
            0
        };
        Self { glue, grace, ..Self::default() }
    }
}

impl Engine {
    /// Renews the grace of a clause that takes part in a conflict, and lowers its glue.
    #[inline]
    pub(super) fn record_use(&mut self, reason: Reason) {
        let Reason::Clause(clause) = reason else { return };
        let old = self.arena.info(clause);
        if !old.is_learnt() {
            return;
        }
        let mut glue = old.glue.into();
        if old.glue > TIER1_GLUE {
            let (literals, assumed) = (self.arena.literals(clause), self.glue_free_levels());
            glue = self.analysis.levels.collect(literals, &self.trail, assumed).min(glue);
        }
        let Info { glue, grace, .. } = Info::learnt(glue);
        self.arena.set_info(clause, Info { glue, grace: grace.max(1), ..old });
    }

    #[inline]
    pub(super) fn is_reduction_due(&self) -> bool {
        let first = u64::from(self.options.reduce_interval.max(1));
        let interval = match self.is_hasty() {
            true => first.div_ceil(HASTE),
            false => first + first * self.reductions.count.isqrt() / 4,
        };
        self.reductions.conflicts >= interval
    }

    /// Whether to keep few lemmas. Under fleeting assumptions, most serve one call and then only
    /// slow down the thousands that follow. A call that turns out hard keeps them as usual.
    #[inline]
    fn is_hasty(&self) -> bool {
        self.has_fleeting_assumptions && self.goal.conflicts < self.options.reduce_interval.into()
    }

    pub(super) fn reduce(&mut self) {
        let is_hasty = self.is_hasty();
        self.reductions.count += u64::from(!is_hasty);
        self.reductions.conflicts = 0;
        let mut candidates = Vec::new();
        for index in 0..self.arena.learnt().len() {
            let clause = self.arena.learnt()[index];
            let info = self.arena.info(clause);
            if info.grace > 0 && (!is_hasty || info.glue <= TIER1_GLUE) {
                self.arena.set_info(clause, Info { grace: info.grace - 1, ..info });
            } else if self.implied_by(clause).is_none() {
                candidates.push((Reverse((info.glue, self.arena.literals(clause).len())), clause));
            }
        }
        candidates.sort_unstable();
        candidates.truncate(candidates.len() * DELETED_PERCENT / 100);
        self.statistics.deleted += candidates.len() as u64;
        candidates.into_iter().for_each(|(_, clause)| self.arena.delete(clause));
        self.collect_garbage();
    }

    /// The literal for which the clause is the reason.
    fn implied_by(&self, clause: ClauseRef) -> Option<Literal> {
        self.arena.literals(clause)[..2].iter().copied().find(|&literal| {
            self.trail.is_true(literal)
                && self.trail.reason(literal.var()) == Reason::Clause(clause)
        })
    }

    /// Closes the gaps in the arena. Clauses before the first gap, and the lists that watch only
    /// them, are not touched, so a large program does not make reductions slow.
    pub(super) fn collect_garbage(&mut self) {
        let Self { arena, watches, trail, .. } = self;
        let mut is_stale = IdVec::filled(2 * trail.var_count(), false);
        let mut stale = Vec::new();
        let any = arena.plan_compaction(|literals| {
            let watched = literals[..2].iter().copied();
            stale.extend(
                watched.filter(|&literal| !std::mem::replace(&mut is_stale[literal], true)),
            );
        });
        if !any {
            return;
        }
        for literal in stale {
            watches.update(literal, |watcher| match watcher {
                Watcher::Clause(clause) => arena.destination(clause).map(Watcher::Clause),
                other => Some(other),
            });
            if let (true, Reason::Clause(clause)) =
                (trail.is_true(literal), trail.reason(literal.var()))
            {
                // Only at level 0, where nobody asks for it, may a reason be deleted.
                let reason = arena.destination(clause).map_or(Reason::Unit, Reason::Clause);
                trail.set_reason(literal.var(), reason);
            }
        }
        arena.compact();
        self.ticks += arena.end().index() as u64 / 1024;
    }
}
