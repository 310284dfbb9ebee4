//! Lemma minimisation: drop each literal that the others imply (Sörensson and Biere, 2009).
//!
//! The walk through reasons has its own stack and remembers both answers, so it is linear in the
//! implication graph. It gives up at a level that the lemma does not touch, since it would end at
//! that level's decision.

use super::Engine;
use super::analyze::{Analysis, Mark, Reasons};
use super::literal::Var;
use super::trail::Reason;

impl Engine {
    pub(super) fn minimize(&mut self) {
        let Self { trail, arena, weights, analysis, .. } = self;
        let reasons = Reasons { trail, arena, weights };
        let marked_before = analysis.marked.len();
        analysis.levels.collect(&analysis.lemma, trail, 0);
        let mut kept = 1;
        for index in 1..analysis.lemma.len() {
            let literal = analysis.lemma[index];
            if !analysis.is_redundant(literal.var(), reasons) {
                analysis.lemma[kept] = literal;
                kept += 1;
            }
        }
        self.ticks += (analysis.lemma.len() + analysis.marked.len() - marked_before) as u64;
        analysis.lemma.truncate(kept);
    }
}

impl Analysis {
    /// Whether the other literals of the lemma imply the value of `root`.
    pub(super) fn is_redundant(&mut self, root: Var, reasons: Reasons<'_>) -> bool {
        // An entry is a variable, and whether its antecedents have been stacked above it.
        self.stack.clear();
        let mut possible = self.expand(root, reasons);
        while let Some((var, expanded)) = self.stack.pop() {
            if expanded {
                self.marks[var] = if possible { Mark::Implied } else { Mark::Needed };
                self.marked.push(var);
            } else if possible && self.marks[var] == Mark::Unseen {
                self.stack.push((var, true));
                possible = self.expand(var, reasons);
            }
        }
        possible
    }

    /// Stacks the antecedents that are in doubt. Returns false if one is plainly needed.
    #[inline]
    fn expand(&mut self, var: Var, reasons: Reasons<'_>) -> bool {
        let reason = reasons.trail.reason(var);
        if reason == Reason::Decision {
            return false;
        }
        for &literal in reasons.literals(reason, &mut self.buffer) {
            match self.marks[literal.var()] {
                Mark::Implied => {}
                Mark::Needed => return false,
                Mark::Unseen if literal.var() == var => {}
                Mark::Unseen => match reasons.trail.level_of(literal) {
                    0 => {}
                    level if self.levels.contains(level) => self.stack.push((literal.var(), false)),
                    _ => return false,
                },
            }
        }
        true
    }
}
