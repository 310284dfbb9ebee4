//! One model for each set of literals that is minimal under inclusion (Castell, Cayrol, Cayrol and
//! Le Berre, 1996; Di Rosa, Giunchiglia and Maratea, *Solving satisfiability problems with
//! preferences*, 2010).
//!
//! The literals are decided first, and false. Each that is true in a model was then forced by those
//! that are false, so no model has fewer. A clause rules out the model's supersets. It hides no
//! smaller model from a later one, which would then be such a superset itself.

use crate::cdcl::Literal;
use crate::{Interrupted, Lit, Outcome, Solver};

pub(super) struct Minimal {
    /// The caller's assumptions, and then the guard.
    assumptions: Vec<Literal>,
    /// The clauses against supersets hang on this.
    guard: Literal,
    literals: Vec<Literal>,
}

impl Minimal {
    pub(super) fn new(mut assumptions: Vec<Literal>, lits: &[Lit], solver: &mut Solver) -> Self {
        let (guard, literals) = (solver.new_guard(), solver.literals(lits));
        literals.iter().for_each(|&literal| solver.engine.order.set_avoided(literal, true));
        assumptions.push(guard);
        Self { assumptions, guard, literals }
    }

    /// Makes the next model the solver's last, if there is one.
    pub(super) fn next(&self, solver: &mut Solver) -> Result<bool, Interrupted> {
        solver.engine.assume(self.assumptions.iter().copied());
        if solver.search(u64::MAX)? != Outcome::Satisfiable {
            return Ok(false);
        }
        solver.keep_model();
        let held = self.literals.iter().filter(|&&literal| solver.model.is_true(literal));
        solver.engine.add_clause(held.chain([&self.guard]).map(|&literal| !literal));
        Ok(true)
    }

    /// After a model: whether it is known that all others are its supersets.
    pub(super) fn is_exhausted(&self, solver: &Solver) -> bool {
        solver.engine.trail.is_false(self.guard)
    }

    /// Gives the engine its freedom to decide back.
    pub(super) fn end(&self, solver: &mut Solver) {
        self.literals.iter().for_each(|&literal| solver.engine.order.set_avoided(literal, false));
    }
}
