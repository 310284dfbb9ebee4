//! The assignment: which literals are true, in what order, at what level, and why.
//!
//! Levels never decrease along the trail. A literal may sit at a higher level than its reason
//! requires, since backjumps stop at assumptions and flipped decisions, and long ones are cut short.
//! Such *late* literals are assigned again when backtracking removes them but not their reason.

use super::arena::ClauseRef;
use super::handles::{ConstraintId, TermId};
use super::literal::{Literal, Var};
use super::values::{Value, Values};
use crate::ids::{Id, IdVec, bytes, id};

id! {
    /// A reason that the trail holds until its level is undone.
    pub(crate) struct StoredReason
}

/// Why a literal is true.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Reason {
    /// A decision, an assumption, or a decision that enumeration has flipped.
    Decision,
    /// It holds in every model.
    Unit,
    /// The other literal of a binary clause is false.
    Binary(Literal),
    Clause(ClauseRef),
    /// A weight constraint cannot do without this term.
    Term(TermId),
    /// A weight constraint cannot reach its bound, so its condition is false.
    Violated(ConstraintId),
    Stored(StoredReason),
}

/// A false literal, and a reason for it to be true.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conflict {
    pub(super) literal: Literal,
    pub(super) reason: Reason,
}

#[derive(Clone, Copy)]
struct Origin {
    level: u32,
    /// Its place among the true literals.
    position: u32,
    reason: Reason,
}

/// The lengths of the trail's stacks when a level was opened.
#[derive(Clone, Copy)]
struct Level {
    literals: u32,
    stored: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Trail {
    values: Values,
    origins: IdVec<Var, Origin>,
    literals: Vec<Literal>,
    levels: Vec<Level>,
    /// Stored reasons: each is a length, then that many false literals.
    stored: Vec<Literal>,
    /// Late literals in trail order, each with the level at which its reason holds.
    late: Vec<(Literal, u32)>,
    /// How many literals unit propagation has seen.
    pub(super) propagated: usize,
    /// The shortest that backtracking has made the trail since a theory last asked.
    pub(super) undone_to: Option<usize>,
}

impl Trail {
    pub(super) fn reserve(&mut self, vars: usize) {
        self.values.reserve(2 * vars);
        self.origins.reserve(vars);
        self.literals.reserve(vars);
    }

    #[inline]
    pub(super) fn new_var(&mut self) -> Var {
        self.values.extend([Value::Free; 2]);
        self.origins.add(Origin { level: 0, position: 0, reason: Reason::Decision })
    }

    #[inline]
    pub(crate) fn var_count(&self) -> usize {
        self.origins.len()
    }

    pub(super) fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        self.origins.ids()
    }

    #[inline]
    pub(crate) fn value(&self, literal: Literal) -> Value {
        self.values[literal]
    }

    #[inline]
    pub(crate) fn is_true(&self, literal: Literal) -> bool {
        self.values[literal] == Value::True
    }

    #[inline]
    pub(crate) fn is_false(&self, literal: Literal) -> bool {
        self.values[literal] == Value::False
    }

    #[inline]
    pub(crate) fn is_free(&self, literal: Literal) -> bool {
        self.values[literal] == Value::Free
    }

    pub(crate) fn values(&self) -> &Values {
        &self.values
    }

    /// The true literals, oldest first.
    #[inline]
    pub(crate) fn literals(&self) -> &[Literal] {
        &self.literals
    }

    pub(crate) fn is_total(&self) -> bool {
        self.literals.len() == self.var_count()
    }

    #[inline]
    pub(crate) fn is_propagated(&self) -> bool {
        self.propagated == self.literals.len()
    }

    /// The current decision level.
    #[inline]
    pub(crate) fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    #[inline]
    pub(crate) fn level_of(&self, literal: Literal) -> u32 {
        self.origins[literal.var()].level
    }

    #[inline]
    pub(super) fn position_of(&self, literal: Literal) -> u32 {
        self.origins[literal.var()].position
    }

    #[inline]
    pub(super) fn reason(&self, var: Var) -> Reason {
        self.origins[var].reason
    }

    pub(super) fn set_reason(&mut self, var: Var, reason: Reason) {
        self.origins[var].reason = reason;
    }

    /// The number of literals at this level and below.
    #[inline]
    pub(super) fn len_at(&self, level: u32) -> usize {
        self.levels.get(level as usize).map_or(self.literals.len(), |next| next.literals as usize)
    }

    /// The decision of a level above the assumptions.
    pub(super) fn decision(&self, level: u32) -> Literal {
        self.literals[self.len_at(level - 1)]
    }

    /// Opens a level. It stays empty if the literal is true already.
    #[inline]
    pub(super) fn decide(&mut self, literal: Literal) {
        let (literals, stored) = (self.literals.len() as u32, self.stored.len() as u32);
        self.levels.push(Level { literals, stored });
        if !self.is_true(literal) {
            self.assign(literal, Reason::Decision);
        }
    }

    #[inline]
    pub(super) fn assign(&mut self, literal: Literal, reason: Reason) {
        debug_assert!(self.is_free(literal));
        self.values.set(literal);
        self.origins[literal.var()] =
            Origin { level: self.level(), position: self.literals.len() as u32, reason };
        self.literals.push(literal);
    }

    /// Assigns a literal whose reason holds from `level` on.
    pub(super) fn assign_since(&mut self, level: u32, literal: Literal, reason: Reason) {
        if level < self.level() {
            self.late.push((literal, level));
        }
        self.assign(literal, reason);
    }

    /// Whether a true literal of the current level is implied at a lower one.
    pub(super) fn is_late(&self, literal: Literal) -> bool {
        let recent =
            self.late.iter().rev().take_while(|late| self.level_of(late.0) == self.level());
        recent.into_iter().any(|late| late.0 == literal)
    }

    /// Makes a literal true, whatever its value.
    #[inline]
    pub(crate) fn imply(&mut self, literal: Literal, reason: Reason) -> Result<(), Conflict> {
        match self.value(literal) {
            Value::True => {}
            Value::Free => self.assign(literal, reason),
            Value::False => return Err(Conflict { literal, reason }),
        }
        Ok(())
    }

    /// Makes a reason of false literals, which any number of literals at this level may share.
    pub(crate) fn store_reason(&mut self, literals: &[Literal]) -> Reason {
        debug_assert!(literals.iter().all(|&literal| self.is_false(literal)));
        if self.levels.is_empty() {
            return Reason::Unit;
        }
        let reason = StoredReason::from_index(self.stored.len());
        self.stored.push(Literal::from_index(literals.len()));
        self.stored.extend_from_slice(literals);
        Reason::Stored(reason)
    }

    #[inline]
    pub(super) fn stored_reason(&self, reason: StoredReason) -> &[Literal] {
        &self.stored[reason.index() + 1..][..self.stored[reason.index()].index()]
    }

    /// Undoes the levels above `level`, and reports each literal that they held.
    #[inline]
    pub(super) fn backtrack(&mut self, level: u32, mut unassigned: impl FnMut(Literal)) {
        let kept = self.levels[level as usize];
        let len = kept.literals as usize;
        for &literal in &self.literals[len..] {
            self.values[literal] = Value::Free;
            self.values[!literal] = Value::Free;
            unassigned(literal);
        }
        self.literals.truncate(len);
        self.stored.truncate(kept.stored as usize);
        self.levels.truncate(level as usize);
        self.propagated = self.propagated.min(len);
        self.undone_to = Some(self.undone_to.map_or(len, |before| before.min(len)));
        self.restore_late_literals();
    }

    fn restore_late_literals(&mut self) {
        let undone = self.late.iter().rev().take_while(|late| self.is_free(late.0)).count();
        let end = self.late.len();
        for index in end - undone..end {
            let (literal, level) = self.late[index];
            if level <= self.level() {
                self.assign_since(level, literal, self.reason(literal.var()));
            }
        }
        self.late.drain(end - undone..end);
    }

    pub(super) fn memory(&self) -> usize {
        bytes(&self.values)
            + bytes(&self.origins)
            + bytes(&self.literals)
            + bytes(&self.levels)
            + bytes(&self.stored)
            + bytes(&self.late)
    }
}
