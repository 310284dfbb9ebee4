//! Unit propagation over binary clauses, long clauses and weight constraints.
//!
//! A long clause watches its first two literals. If one of them is false, then the other, or the
//! watch's blocker, is true. The search for a new watch resumes where it last ended, which keeps
//! long clauses linear (Gent, *Optimal implementation of watched literals*, 2013).

use super::Engine;
use super::literal::Literal;
use super::trail::{Conflict, Reason, Trail};
use super::watches::Watcher;
use crate::ids::Id;

impl Engine {
    /// Propagates until nothing changes.
    pub(super) fn propagate_units(&mut self) -> Result<(), Conflict> {
        while let Some(&literal) = self.trail.literals().get(self.trail.propagated) {
            self.trail.propagated += 1;
            self.statistics.propagations += 1;
            self.propagate_binaries(!literal)?;
            self.propagate_watches(!literal)?;
        }
        Ok(())
    }

    #[inline]
    fn propagate_binaries(&mut self, falsified: Literal) -> Result<(), Conflict> {
        let binaries = self.watches.binaries(falsified);
        self.ticks += 1 + binaries.len() as u64 / 8;
        for &other in binaries {
            self.trail.imply(other, Reason::Binary(falsified))?;
        }
        Ok(())
    }

    #[inline]
    fn propagate_watches(&mut self, falsified: Literal) -> Result<(), Conflict> {
        let Self { watches, trail, arena, weights, moved_watches, .. } = self;
        let list = watches.watches_mut(falsified);
        if list.is_empty() {
            return Ok(());
        }
        let mut ticks = list.len() as u64 / 4;
        let mut result = Ok(());
        let (mut kept, mut next) = (0, 0);
        while next < list.len() {
            let watch = list[next];
            list[kept] = watch;
            next += 1;
            kept += 1;
            if trail.is_true(watch[0]) {
                continue;
            }
            ticks += 1;
            result = match Watcher::of(watch) {
                Watcher::Clause(clause) => {
                    let (literals, cursor) = arena.visit(clause);
                    let other = falsified.other_of(literals[0], literals[1]);
                    if trail.is_true(other) {
                        list[kept - 1][0] = other;
                        continue;
                    }
                    if let Some(index) = find_watch(literals, cursor.index(), trail) {
                        *cursor = Literal::from_index(index);
                        let replacement = literals[index];
                        if trail.is_true(replacement) {
                            list[kept - 1][0] = replacement;
                            continue;
                        }
                        (literals[0], literals[1]) = (other, replacement);
                        literals[index] = falsified;
                        moved_watches.push((replacement, [other, watch[1]]));
                        kept -= 1;
                        continue;
                    }
                    trail.imply(other, Reason::Clause(clause))
                }
                Watcher::Term(term) => weights.falsify(term, trail),
                Watcher::Condition(constraint) => weights.enforce(constraint, trail),
            };
            if result.is_err() {
                break;
            }
        }
        if kept < next {
            list.copy_within(next.., kept);
            let len = list.len() - (next - kept);
            watches.truncate(falsified, len);
            for (literal, watch) in moved_watches.drain(..) {
                watches.add_watch(literal, watch);
            }
        }
        self.ticks += ticks;
        result
    }
}

/// The index of an unwatched literal that is not false, searching round from `cursor`.
#[inline]
fn find_watch(literals: &[Literal], cursor: usize, trail: &Trail) -> Option<usize> {
    let open = |&literal: &Literal| !trail.is_false(literal);
    match literals[cursor..].iter().position(open) {
        Some(offset) => Some(cursor + offset),
        None => literals[2..cursor].iter().position(open).map(|offset| 2 + offset),
    }
}
