//! Weight constraints: `condition → Σ weight · literal ≥ bound`, propagated by counting.
//!
//! The *slack* is how much more weight may turn false. A term heavier than the slack must be true,
//! and a negative slack refutes the condition. Nothing is recorded when that happens: each
//! constraint stacks its false terms in trail order, and the reason is read off that stack if
//! conflict analysis asks for it. It is the shortest prefix that suffices, so it never holds a
//! literal younger than the one that it explains.

use super::handles::{ConstraintId, TermId};
use super::linear::Linear;
use super::literal::Literal;
use super::trail::{Conflict, Reason, Trail};
use super::watches::{Watcher, Watches};
use crate::Weight;
use crate::ids::{Id, IdVec, bytes};
use std::cmp::Reverse;

#[derive(Clone, Copy)]
struct Term {
    literal: Literal,
    constraint: ConstraintId,
    weight: Weight,
}

#[derive(Clone)]
struct Constraint {
    slack: i128,
    /// The slack when no term is false.
    full_slack: i128,
    condition: Literal,
    /// The terms are `start..end`, heaviest first.
    start: u32,
    end: u32,
    /// The terms in `start..settled` are assigned.
    settled: u32,
    /// The stack of false terms is `start..top` of [`WeightConstraints::falsified`].
    top: u32,
    /// Whether its terms have had their slack-aware phases.
    has_phases: bool,
}

/// How to take back one event.
#[derive(Clone)]
struct Undo {
    level: u32,
    constraint: ConstraintId,
    settled: u32,
    top: u32,
}

#[derive(Clone, Default)]
pub(super) struct WeightConstraints {
    constraints: IdVec<ConstraintId, Constraint>,
    terms: IdVec<TermId, Term>,
    falsified: Vec<TermId>,
    undo: Vec<Undo>,
}

impl WeightConstraints {
    /// Adds a constraint over distinct free variables. [`Self::enforce`] must follow.
    pub(super) fn add(
        &mut self,
        condition: Literal,
        linear: &mut Linear,
        watches: &mut Watches,
    ) -> ConstraintId {
        assert!(self.terms.len() + linear.terms.len() < 1 << 30, "the weights exceed 16 GiB");
        linear.terms.sort_unstable_by_key(|&(literal, weight)| (Reverse(weight), literal));
        let slack = linear.total() - linear.bound;
        let start = self.terms.len() as u32;
        let end = start + linear.terms.len() as u32;
        let constraint = self.constraints.add(Constraint {
            slack,
            full_slack: slack,
            condition,
            start,
            end,
            settled: start,
            top: start,
            has_phases: false,
        });
        for &(literal, weight) in &linear.terms {
            let term = self.terms.add(Term { literal, constraint, weight });
            watches.add_watch(literal, Watcher::Term(term).blocked_by(!condition));
        }
        self.falsified.resize(end as usize, TermId::default());
        watches.add_watch(!condition, Watcher::Condition(constraint).blocked_by(Literal::FALSE));
        constraint
    }

    pub(super) fn raise_bound(&mut self, id: ConstraintId, amount: Weight) {
        self.constraints[id].slack -= i128::from(amount);
        self.constraints[id].full_slack -= i128::from(amount);
    }

    /// Counts a term that has become false.
    ///
    /// The watch is blocked while the condition is false. No count is missed by that: the
    /// condition was assigned at this level or before, so the term is undone no later than it.
    #[inline]
    pub(super) fn falsify(&mut self, term: TermId, trail: &mut Trail) -> Result<(), Conflict> {
        let Term { constraint: id, weight, .. } = self.terms[term];
        self.remember(id, trail);
        let constraint = &mut self.constraints[id];
        constraint.slack -= i128::from(weight);
        self.falsified[constraint.top as usize] = term;
        constraint.top += 1;
        self.propagate(id, trail)
    }

    /// Propagates a constraint whose condition or bound has changed.
    pub(super) fn enforce(&mut self, id: ConstraintId, trail: &mut Trail) -> Result<(), Conflict> {
        self.remember(id, trail);
        self.propagate(id, trail)
    }

    #[inline]
    fn remember(&mut self, id: ConstraintId, trail: &Trail) {
        let Constraint { settled, top, .. } = self.constraints[id];
        if trail.level() > 0 {
            self.undo.push(Undo { level: trail.level(), constraint: id, settled, top });
        }
    }

    #[inline]
    fn propagate(&mut self, id: ConstraintId, trail: &mut Trail) -> Result<(), Conflict> {
        let constraint = &mut self.constraints[id];
        if constraint.slack < 0 {
            return trail.imply(!constraint.condition, Reason::Violated(id));
        }
        if !trail.is_true(constraint.condition) {
            return Ok(());
        }
        let slack = Weight::try_from(constraint.slack).unwrap_or(Weight::MAX);
        let mut index = constraint.settled as usize;
        for term in &self.terms.as_slice()[index..constraint.end as usize] {
            if term.weight <= slack {
                break;
            }
            if trail.is_free(term.literal) {
                trail.assign(term.literal, Reason::Term(TermId::from_index(index)));
            }
            index += 1;
        }
        constraint.settled = index as u32;
        Ok(())
    }

    pub(super) fn backtrack(&mut self, level: u32) {
        while let Some(undo) = self.undo.pop_if(|undo| undo.level > level) {
            let constraint = &mut self.constraints[undo.constraint];
            if undo.top < constraint.top {
                constraint.slack +=
                    i128::from(self.terms[self.falsified[undo.top as usize]].weight);
            }
            (constraint.settled, constraint.top) = (undo.settled, undo.top);
        }
    }

    /// Appends the false literals that made a term true.
    pub(super) fn explain_term(&self, term: TermId, reason: &mut Vec<Literal>) {
        let Term { constraint, weight, .. } = self.terms[term];
        reason.push(!self.constraints[constraint].condition);
        self.explain(constraint, weight, reason);
    }

    /// Appends false terms that leave a slack below `limit`.
    pub(super) fn explain(&self, id: ConstraintId, limit: Weight, reason: &mut Vec<Literal>) {
        let constraint = &self.constraints[id];
        let stack = &self.falsified[constraint.start as usize..constraint.top as usize];
        let mut surplus = i128::from(limit) - 1 - constraint.full_slack;
        let mut len = 0;
        while surplus < 0 {
            surplus += i128::from(self.terms[stack[len]].weight);
            len += 1;
        }
        // The last term may overshoot by enough to do without some earlier ones.
        for &term in stack[..len].iter().rev() {
            let Term { literal, weight, .. } = self.terms[term];
            if i128::from(weight) <= surplus {
                surplus -= i128::from(weight);
            } else {
                reason.push(literal);
            }
        }
    }

    #[inline]
    pub(super) fn constraint_of(&self, term: TermId) -> ConstraintId {
        self.terms[term].constraint
    }

    #[inline]
    pub(super) fn false_terms(&self, id: ConstraintId) -> impl ExactSizeIterator<Item = Literal> {
        let Constraint { start, top, .. } = self.constraints[id];
        self.falsified[start as usize..top as usize].iter().map(|&term| self.terms[term].literal)
    }

    pub(super) fn has_phases(&self, id: ConstraintId) -> bool {
        self.constraints[id].has_phases
    }

    /// Returns the terms, which decisions are to make true.
    pub(super) fn take_phases(&mut self, id: ConstraintId) -> impl Iterator<Item = Literal> {
        self.constraints[id].has_phases = true;
        let Constraint { start, end, .. } = self.constraints[id];
        self.terms.as_slice()[start as usize..end as usize].iter().map(|term| term.literal)
    }

    /// Each constraint's condition, its terms, and its slack when none of them is false.
    pub(super) fn constraints(
        &self,
    ) -> impl Iterator<Item = (Literal, impl Iterator<Item = (Literal, Weight)> + Clone, i128)>
    {
        self.constraints.iter().map(|it| {
            let terms = self.terms.as_slice()[it.start as usize..it.end as usize].iter();
            (it.condition, terms.map(|term| (term.literal, term.weight)), it.full_slack)
        })
    }

    pub(super) fn term_count(&self) -> usize {
        self.terms.len()
    }

    pub(super) fn condition_of(&self, term: TermId) -> Literal {
        self.constraints[self.terms[term].constraint].condition
    }

    pub(super) fn memory(&self) -> usize {
        bytes(&self.constraints) + bytes(&self.terms) + bytes(&self.falsified) + bytes(&self.undo)
    }
}
