//! The program's constraints, for a reader other than the search.

use super::Engine;
use super::arena::ClauseRef;
use super::linear::Linear;
use super::literal::{Literal, Var};
use crate::ids::Id;
use crate::{Interrupted, Weight};

impl Engine {
    /// A copy at level 0, in which these literals are facts.
    pub(crate) fn with_facts(&self, facts: &[Literal]) -> Self {
        let mut copy = self.clone();
        copy.disconnect();
        copy.assume([]);
        facts.iter().for_each(|&fact| copy.add_clause([fact]));
        copy
    }

    pub(crate) fn propagate_facts(&mut self) {
        self.backtrack(0);
        self.inconsistent = self.inconsistent || self.propagate_units().is_err();
    }

    /// Visits each constraint as an inequality. Lemmas are left out, except the binary ones, which
    /// look like any other. It gives up on a bound that is too large for a [`Weight`].
    pub(crate) fn each_constraint(
        &self,
        mut visit: impl FnMut(&mut Linear) -> Result<(), Interrupted>,
    ) -> Result<(), Interrupted> {
        let mut linear = Linear::default();
        let mut visit_clause = |literals: &[Literal]| {
            linear.terms.clear();
            linear.terms.extend(literals.iter().map(|&literal| (literal, 1)));
            linear.bound = 1;
            visit(&mut linear)
        };
        if self.inconsistent {
            return visit_clause(&[]);
        }
        let mut others = Vec::new();
        for first in (0..2 * self.trail.var_count()).map(Literal::from_index) {
            others.extend(self.watches.binaries(first).iter().filter(|&&second| first < second));
            others.sort_unstable();
            others.dedup();
            others.drain(..).try_for_each(|second| visit_clause(&[first, second]))?;
        }
        let mut clause = ClauseRef::default();
        while clause < self.arena.end() {
            let info = self.arena.info(clause);
            if !info.is_learnt() && !info.garbage {
                visit_clause(self.arena.literals(clause))?;
            }
            clause = self.arena.next(clause);
        }
        for (condition, terms, slack) in self.weights.constraints() {
            let mut sum = Linear { terms: terms.collect(), bound: 0 };
            sum.bound = (sum.total() - slack).max(0);
            Weight::try_from(sum.total() + sum.bound).map_err(|_| Interrupted)?;
            sum.terms.push((!condition, sum.bound as Weight));
            visit(&mut sum)?;
        }
        Ok(())
    }

    /// For each variable that stands for an inequality: itself, and then the variables of that.
    pub(crate) fn defined_sums(&self) -> impl Iterator<Item = &[Var]> {
        self.defined_sums.ids().map(|id| &self.defined_sums[id])
    }
}
