//! Vivification: shorten a lemma by assuming its literals false, one after the other (Luo, Li,
//! Xiao, Manyà and Lü, *An effective learnt clause minimization approach*, 2017).
//!
//! If that ends in a conflict, or makes one of them true, the decisions that were needed for it
//! are a clause of their own. Literals and lemmas are sorted so that neighbours share decisions.

use super::Engine;
use super::arena::{ClauseRef, Info};
use super::literal::Literal;
use super::reduce::TIER2_GLUE;
use super::trail::Conflict;
use super::values::Value;
use crate::budget::{Interrupted, Meter};
use crate::ids::IdVec;
use std::cmp::Reverse;

/// Vivification gets one tick for this many of the search.
const SEARCH_PER_TICK: u64 = 10;

#[derive(Clone, Default)]
pub(super) struct Vivification {
    /// The number of reductions at the last round.
    reductions: u64,
    /// The ticks at the end of the last round.
    last: u64,
}

impl Engine {
    /// A round follows each reduction. It needs level 0, which an enumeration cannot return to.
    #[inline]
    pub(super) fn is_vivification_due(&self) -> bool {
        self.vivification.reductions < self.reductions.count
            && self.options.vivify
            && !self.goal.has_flipped()
    }

    pub(super) fn vivify(&mut self, meter: &mut Meter) -> Result<(), Interrupted> {
        self.backtrack(0);
        let deadline = self.ticks + (self.ticks - self.vivification.last) / SEARCH_PER_TICK;
        let mut result = Ok(());
        for (literals, clause) in self.vivification_candidates() {
            if self.trail.level() == 0 {
                self.inconsistent |= self.propagate_units().is_err();
            }
            result = self.charge(meter);
            if self.inconsistent || self.ticks > deadline || result.is_err() {
                break;
            }
            self.vivify_clause(clause, &literals);
        }
        self.unassign(0);
        self.collect_garbage();
        self.vivification = Vivification { reductions: self.reductions.count, last: self.ticks };
        result
    }

    /// The good lemmas that have not been tried, each with its most frequent literals first.
    fn vivification_candidates(&self) -> Vec<(Vec<Literal>, ClauseRef)> {
        let is_candidate = |info: Info| info.glue <= TIER2_GLUE && !info.vivified;
        let mut candidates: Vec<_> = (self.arena.learnt().iter())
            .filter(|&&clause| is_candidate(self.arena.info(clause)))
            .map(|&clause| (self.arena.literals(clause).to_vec(), clause))
            .collect();
        let mut counts = IdVec::filled(2 * self.trail.var_count(), 0_u32);
        candidates
            .iter()
            .flat_map(|(literals, _)| literals)
            .for_each(|&literal| counts[literal] += 1);
        let rank = |&literal: &Literal| (Reverse(counts[literal]), literal);
        candidates.iter_mut().for_each(|(literals, _)| literals.sort_unstable_by_key(rank));
        candidates.sort_by(|a, b| a.0.iter().map(rank).cmp(b.0.iter().map(rank)));
        candidates
    }

    fn vivify_clause(&mut self, clause: ClauseRef, literals: &[Literal]) {
        self.arena.set_info(clause, Info { vivified: true, ..self.arena.info(clause) });
        let mut shorter = match self.refute(literals) {
            Some((conflict, implied)) => {
                self.load_conflict(conflict);
                if implied {
                    self.analysis.conflict.retain(|&literal| literal != conflict.literal);
                }
                self.trace_to_decisions();
                let mut shorter = self.analysis.lemma.clone();
                shorter.extend(implied.then_some(conflict.literal));
                if !implied {
                    self.unassign(self.trail.level() - 1);
                }
                shorter
            }
            None => return,
        };
        if shorter.len() < literals.len() {
            self.statistics.vivified += 1;
            self.unassign(0);
            shorter.reverse();
            self.replace(clause, shorter);
        }
    }

    /// Decides the literals false until that fails. The flag says that it failed because one of
    /// them is implied, which the conflict then names.
    fn refute(&mut self, literals: &[Literal]) -> Option<(Conflict, bool)> {
        let mut level = 0;
        for &literal in literals {
            if level < self.trail.level() && self.trail.decision(level + 1) == !literal {
                level += 1;
                continue;
            }
            if self.trail.is_free(literal) || self.trail.level_of(literal) > level {
                self.unassign(level);
            }
            match self.trail.value(literal) {
                Value::False => {}
                Value::True if self.trail.level_of(literal) == 0 => return None,
                Value::True => {
                    return Some((
                        Conflict { literal, reason: self.trail.reason(literal.var()) },
                        true,
                    ));
                }
                Value::Free => {
                    self.trail.decide(!literal);
                    level += 1;
                    if let Err(conflict) = self.propagate_units() {
                        return Some((conflict, false));
                    }
                }
            }
        }
        None
    }
}
