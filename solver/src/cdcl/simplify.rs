//! Removing what the literals fixed at level 0 have made useless.

use super::Engine;
use super::arena::ClauseRef;
use super::literal::Literal;
use super::watches::Watcher;
use crate::ids::Id;

/// The search does this many times the work of a sweep before the next one.
const SEARCH_PER_SWEEP: u64 = 4;

#[derive(Clone, Default)]
pub(super) struct Simplification {
    /// The number of fixed literals at the last sweep.
    fixed: usize,
    /// The ticks at the last sweep.
    last: u64,
}

impl Engine {
    #[inline]
    pub(super) fn is_simplification_due(&self) -> bool {
        self.trail.level() == 0
            && self.trail.literals().len() > self.simplification.fixed.max(1)
            && self.ticks - self.simplification.last
                > SEARCH_PER_SWEEP
                    * (self.arena.end().index() / 4 + self.trail.var_count() + 256) as u64
    }

    /// Everything must have been propagated.
    pub(super) fn simplify(&mut self) {
        self.simplification =
            Simplification { fixed: self.trail.literals().len(), last: self.ticks };
        let (mut clause, end) = (ClauseRef::default(), self.arena.end());
        while clause < end {
            if !self.arena.literals(clause).iter().all(|&literal| self.trail.is_free(literal)) {
                let literals = self.arena.literals(clause).to_vec();
                self.replace(clause, literals);
            }
            clause = self.arena.next(clause);
        }
        self.collect_garbage();

        let Self { watches, trail, weights, .. } = self;
        for literal in (0..2 * trail.var_count()).map(Literal::from_index) {
            watches.retain_binaries(literal, |other| !trail.is_true(other));
            watches.update(literal, |watcher| match watcher {
                Watcher::Term(term) if trail.is_false(weights.condition_of(term)) => None,
                other => Some(other),
            });
        }
    }

    /// Replaces a clause by some of its literals, at level 0.
    pub(super) fn replace(&mut self, clause: ClauseRef, mut literals: Vec<Literal>) {
        let mut info = self.arena.info(clause);
        self.arena.delete(clause);
        if !info.garbage && !literals.iter().any(|&literal| self.trail.is_true(literal)) {
            literals.retain(|&literal| self.trail.is_free(literal));
            info.glue = usize::from(info.glue).min(literals.len()) as u8;
            self.attach_at_root(&literals, info);
        }
    }
}
