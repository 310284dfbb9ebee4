//! Conflict analysis: resolve back to the first unique implication point, and learn the result.

use super::Engine;
use super::arena::{Arena, Info};
use super::literal::{Literal, Var};
use super::trail::{Conflict, Reason, Trail};
use super::weight::WeightConstraints;
use crate::ids::{IdVec, bytes};
use std::collections::BinaryHeap;

/// Long backjumps are the rule while there is one for every this many short ones.
const LONG_JUMP_WEIGHT: u32 = 4;

/// What the current analysis knows about a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Unseen,
    /// It is in the lemma, or follows from literals that are.
    Implied,
    /// It does not follow from the lemma's literals.
    Needed,
}

/// Working memory. Between analyses every mark is `Unseen`.
#[derive(Clone, Default)]
pub(super) struct Analysis {
    /// The false literals of the conflict.
    pub(super) conflict: Vec<Literal>,
    /// The clause being learnt. Its first literal is the one that it asserts.
    pub(super) lemma: Vec<Literal>,
    pub(super) marks: IdVec<Var, Mark>,
    pub(super) marked: Vec<Var>,
    /// Room for a reason that has to be worked out.
    pub(super) buffer: Vec<Literal>,
    /// The stack of minimisation.
    pub(super) stack: Vec<(Var, bool)>,
    pub(super) levels: LevelSet,
    /// The trail positions that shrinking has yet to resolve, and room for one of their reasons.
    pub(super) open: BinaryHeap<u32>,
    pub(super) antecedents: Vec<Literal>,
    /// Rises with each long backjump, and falls with each short one.
    long_jumps: u32,
}

/// A set of decision levels that is emptied in constant time.
#[derive(Clone, Default)]
pub(super) struct LevelSet {
    stamps: Vec<u64>,
    stamp: u64,
}

impl LevelSet {
    /// Makes this the levels of some false literals. Returns their glue: how many levels there
    /// are above those `assumed`, with one more for any literals that are not false.
    pub(super) fn collect(&mut self, literals: &[Literal], trail: &Trail, assumed: u32) -> u32 {
        self.stamp += 1;
        if self.stamps.len() <= trail.level() as usize {
            self.stamps.resize(trail.level() as usize + 1, 0);
        }
        let mut glue = 0;
        for &literal in literals {
            let level =
                if trail.is_free(literal) { trail.level() } else { trail.level_of(literal) };
            let stamp = std::mem::replace(&mut self.stamps[level as usize], self.stamp);
            glue += u32::from(stamp != self.stamp && level > assumed);
        }
        glue
    }

    #[inline]
    pub(super) fn contains(&self, level: u32) -> bool {
        self.stamps[level as usize] == self.stamp
    }
}

impl Analysis {
    #[inline]
    pub(super) fn clear_marks(&mut self) {
        self.marked.drain(..).for_each(|var| self.marks[var] = Mark::Unseen);
    }

    pub(super) fn memory(&self) -> usize {
        bytes(&self.conflict)
            + bytes(&self.lemma)
            + bytes(&self.marks)
            + bytes(&self.marked)
            + bytes(&self.levels.stamps)
    }
}

/// The parts of the engine that hold reasons.
#[derive(Clone, Copy)]
pub(super) struct Reasons<'a> {
    pub(super) trail: &'a Trail,
    pub(super) arena: &'a Arena,
    pub(super) weights: &'a WeightConstraints,
}

impl<'a> Reasons<'a> {
    /// The false literals behind a reason. A clause also yields the literal that it implied.
    #[inline]
    pub(super) fn literals(self, reason: Reason, buffer: &'a mut Vec<Literal>) -> &'a [Literal] {
        buffer.clear();
        match reason {
            Reason::Clause(clause) => return self.arena.literals(clause),
            Reason::Stored(stored) => return self.trail.stored_reason(stored),
            Reason::Binary(other) => buffer.push(other),
            Reason::Term(term) => self.weights.explain_term(term, buffer),
            Reason::Violated(constraint) => self.weights.explain(constraint, 0, buffer),
            Reason::Decision | Reason::Unit => {}
        }
        buffer
    }
}

impl Engine {
    /// Spells a conflict out for analysis, and returns its highest level.
    pub(super) fn load_conflict(&mut self, conflict: Conflict) -> u32 {
        self.record_use(conflict.reason);
        let Self { trail, arena, weights, analysis, .. } = self;
        let reason =
            Reasons { trail, arena, weights }.literals(conflict.reason, &mut analysis.buffer);
        analysis.conflict.clear();
        analysis.conflict.push(conflict.literal);
        analysis.conflict.extend_from_slice(reason);
        analysis.conflict.iter().map(|&literal| trail.level_of(literal)).max().unwrap_or(0)
    }

    /// Learns from the loaded conflict, backjumps, and asserts the lemma.
    ///
    /// If the implication point is a late literal, the backjump may restore it. Then the lemma is
    /// the next conflict.
    pub(super) fn learn(&mut self) -> Result<(), Conflict> {
        self.resolve_to_first_uip();
        self.order.bump_all(&self.analysis.marked);
        self.minimize();
        if self.options.shrink {
            self.shrink();
        }
        self.analysis.clear_marks();

        let mut lemma = std::mem::take(&mut self.analysis.lemma);
        let mut level = 0;
        if let Some(second) = (1..lemma.len()).max_by_key(|&i| self.trail.level_of(lemma[i])) {
            lemma.swap(1, second);
            level = self.trail.level_of(lemma[1]);
        }
        let info = self.lemma_info(&lemma);
        if let Some(port) = &mut self.port {
            port.offer(&lemma, info);
        }
        self.restarts.record_conflict(info.glue.into());
        let target = self.backjump_level(level, lemma[0]);
        self.backtrack(target);
        let (literal, reason) = (lemma[0], self.attach(&lemma, info));
        self.statistics.lemmas += 1;
        self.statistics.lemma_literals += lemma.len() as u64;
        self.analysis.lemma = lemma;
        if self.trail.is_false(literal) {
            return Err(Conflict { literal, reason });
        }
        self.trail.assign_since(level, literal, reason);
        Ok(())
    }

    /// Where to assert a literal that is implied from `level` on. If long jumps are the rule, they
    /// undo decisions that have nothing to do with the conflicts, only to make them again. Then
    /// each is one step instead (Nadel and Ryvchin, *Chronological backtracking*, 2018).
    fn backjump_level(&mut self, level: u32, asserted: Literal) -> u32 {
        let (level, previous) = (level.max(self.goal.floor()), self.trail.level() - 1);
        let (longest, recent) = (self.options.longest_jump, &mut self.analysis.long_jumps);
        if previous - level <= longest {
            *recent = recent.saturating_sub(1);
            return level;
        }
        *recent = recent.saturating_add(LONG_JUMP_WEIGHT).min(longest.saturating_mul(2));
        if *recent >= longest && !self.trail.is_late(!asserted) { previous } else { level }
    }

    pub(super) fn lemma_info(&mut self, lemma: &[Literal]) -> Info {
        let glue = self.analysis.levels.collect(lemma, &self.trail, self.glue_free_levels());
        Info::learnt(glue)
    }

    /// The levels that add nothing to a glue.
    #[inline]
    pub(super) fn glue_free_levels(&self) -> u32 {
        if self.has_fleeting_assumptions { 0 } else { self.goal.assumption_levels() }
    }

    fn resolve_to_first_uip(&mut self) {
        self.analysis.marks.resize(self.trail.var_count(), Mark::Unseen);
        self.analysis.lemma.clear();
        self.analysis.lemma.push(Literal::FALSE);
        let mut position = self.trail.literals().len();
        let mut reason = None;
        // The marked literals of the conflict level that are still to be resolved.
        let mut open = 0;
        loop {
            let Self { trail, arena, weights, analysis, .. } = self;
            let literals = match reason {
                Some(reason) => {
                    Reasons { trail, arena, weights }.literals(reason, &mut analysis.buffer)
                }
                None => &analysis.conflict,
            };
            self.ticks += 1 + literals.len() as u64 / 4;
            for &literal in literals {
                let var = literal.var();
                if analysis.marks[var] != Mark::Unseen || trail.level_of(literal) == 0 {
                    continue;
                }
                analysis.marks[var] = Mark::Implied;
                analysis.marked.push(var);
                if trail.level_of(literal) == trail.level() {
                    open += 1;
                } else {
                    analysis.lemma.push(literal);
                }
            }
            let is_marked = |literal: &Literal| analysis.marks[literal.var()] != Mark::Unseen;
            position =
                trail.literals()[..position].iter().rposition(is_marked).expect("one is open");
            let pivot = trail.literals()[position];
            open -= 1;
            if open == 0 {
                analysis.lemma[0] = !pivot;
                return;
            }
            let pivot_reason = trail.reason(pivot.var());
            self.record_use(pivot_reason);
            self.notice_wasted_slack(pivot_reason);
            reason = Some(pivot_reason);
        }
    }

    /// Resolves the loaded conflict until the lemma holds only negated decisions.
    pub(super) fn trace_to_decisions(&mut self) {
        let Self { trail, arena, weights, analysis, .. } = self;
        analysis.marks.resize(trail.var_count(), Mark::Unseen);
        analysis.lemma.clear();
        while let Some(literal) = analysis.conflict.pop() {
            let var = literal.var();
            if analysis.marks[var] != Mark::Unseen || trail.level_of(literal) == 0 {
                continue;
            }
            analysis.marks[var] = Mark::Implied;
            analysis.marked.push(var);
            match trail.reason(var) {
                Reason::Decision => analysis.lemma.push(literal),
                reason => {
                    let reasons = Reasons { trail, arena, weights };
                    analysis.conflict.extend(reasons.literals(reason, &mut analysis.buffer));
                }
            }
        }
        self.ticks += analysis.marked.len() as u64;
        analysis.clear_marks();
    }
}
