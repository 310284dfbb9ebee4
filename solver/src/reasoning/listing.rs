//! All models of a goal, or one for each projection, by flipping decisions.

use crate::cdcl::{Literal, Var};
use crate::ids::IdVec;
use crate::{Lit, Solver};

/// What tells two models apart.
pub(super) enum Listing {
    All,
    Projected { literals: Vec<Literal>, is_projected: IdVec<Var, bool> },
}

impl Listing {
    pub(super) fn projected(lits: &[Lit], solver: &Solver) -> Self {
        let literals = solver.literals(lits);
        let mut is_projected = IdVec::filled(solver.engine.trail.var_count(), false);
        literals.iter().for_each(|literal| is_projected[literal.var()] = true);
        Self::Projected { literals, is_projected }
    }

    pub(super) fn tells_apart(&self, literal: Literal) -> bool {
        match self {
            Self::All => true,
            Self::Projected { is_projected, .. } => is_projected[literal.var()],
        }
    }

    /// Moves the engine past the model on its trail.
    pub(super) fn move_on(&self, solver: &mut Solver) {
        if let Self::Projected { literals, .. } = self {
            let (engine, mut participants, _) = solver.parts();
            engine.retrace(literals, |literal| self.tells_apart(literal), &mut participants);
        }
        solver.engine.flip();
    }
}
