//! Shrinking: replace a lemma's literals of one level by a single literal that implies them all
//! (Fleury and Biere, *Efficient all-UIP learned clause minimization*, 2021).
//!
//! An at-most-one constraint makes hundreds of literals false at once, and a lemma that lists many
//! of them is long and rarely used again. A level is resolved only as far as its reasons need no
//! new literal of a lower level, so the glue never rises.

use super::Engine;
use super::analyze::{Analysis, Mark, Reasons};
use super::literal::Literal;
use super::trail::Reason;
use std::cmp::Reverse;

impl Engine {
    /// Follows minimisation, whose marks it reads.
    pub(super) fn shrink(&mut self) {
        let Self { trail, arena, weights, analysis, .. } = self;
        let mut lemma = std::mem::take(&mut analysis.lemma);
        lemma[1..].sort_unstable_by_key(|&literal| Reverse(trail.level_of(literal)));
        let (mut kept, mut start) = (1, 1);
        while let Some(level) = lemma.get(start).map(|&literal| trail.level_of(literal)) {
            let end = start + lemma[start..].partition_point(|&it| trail.level_of(it) == level);
            let reasons = Reasons { trail, arena, weights };
            if let Some(point) =
                analysis.implication_point(&lemma[start..end], reasons, &mut self.ticks)
            {
                start = end - 1;
                lemma[start] = point;
            }
            lemma.copy_within(start..end, kept);
            (kept, start) = (kept + end - start, end);
        }
        self.statistics.shrunken += (lemma.len() - kept) as u64;
        lemma.truncate(kept);
        analysis.lemma = lemma;
    }
}

impl Analysis {
    /// The last false literal of the block's level that, with the lower levels of the lemma,
    /// makes the whole block false.
    fn implication_point(
        &mut self,
        block: &[Literal],
        reasons: Reasons<'_>,
        ticks: &mut u64,
    ) -> Option<Literal> {
        let (trail, level) = (reasons.trail, reasons.trail.level_of(block[0]));
        let mut buffer = std::mem::take(&mut self.antecedents);
        self.open.clear();
        self.open.extend(block.iter().map(|&literal| trail.position_of(literal)));
        let point = loop {
            let position = self.open.pop().expect("the walk ends at the last open literal");
            while self.open.peek() == Some(&position) {
                self.open.pop();
            }
            let pivot = trail.literals()[position as usize];
            let reason = trail.reason(pivot.var());
            if self.open.is_empty() || reason == Reason::Decision {
                break self.open.is_empty().then_some(!pivot);
            }
            *ticks += 2;
            let mut antecedents = reasons.literals(reason, &mut buffer).iter();
            if !antecedents.all(|&it| it == pivot || self.admit(it, level, reasons)) {
                break None;
            }
        };
        self.antecedents = buffer;
        point
    }

    /// Opens an antecedent of this level. One of a lower level must follow from the lemma.
    #[inline]
    fn admit(&mut self, literal: Literal, level: u32, reasons: Reasons<'_>) -> bool {
        match (reasons.trail.level_of(literal), self.marks[literal.var()]) {
            (own, _) if own == level => self.open.push(reasons.trail.position_of(literal)),
            (0, _) | (_, Mark::Implied) => {}
            (_, Mark::Needed) => return false,
            (own, Mark::Unseen) => {
                return self.levels.contains(own) && self.is_redundant(literal.var(), reasons);
            }
        }
        true
    }
}
