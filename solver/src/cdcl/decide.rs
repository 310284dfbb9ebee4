//! Decisions: the order gives the variable, and the phases give its sign.

use super::Engine;
use super::literal::{Literal, Var};

impl Engine {
    /// The next decision, unless the assignment is total.
    #[inline]
    pub(super) fn propose_decision(&mut self) -> Option<Literal> {
        let var = self.next_var()?;
        Some(self.phases.literal(var, self.mode()))
    }

    #[inline]
    pub(super) fn next_var(&mut self) -> Option<Var> {
        // Asking the order would empty it, only for backtracking to fill it again.
        if self.trail.is_total() {
            return None;
        }
        self.order.first(|var| self.trail.is_free(var.literal(true)))
    }

    /// Makes these the next decisions, until conflicts put others first.
    pub(crate) fn prioritize(&mut self, literals: &[Literal]) {
        literals.iter().rev().for_each(|&literal| self.phases.set(literal));
        self.order.promote(literals.iter().map(|literal| literal.var()));
        self.ticks += literals.len() as u64;
    }
}
