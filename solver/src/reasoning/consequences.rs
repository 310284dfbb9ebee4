//! Cautious consequences: narrow the candidates, model by model, until none can be falsified.
//!
//! Brave consequences are the complements that fall out on the way.

use crate::budget::Interrupted;
use crate::cdcl::Literal;
use crate::{Lit, Outcome, Solver};

impl Solver {
    /// Keeps the `candidates` that are true in every answer set that satisfies the assumptions.
    ///
    /// Returns whether there is such an answer set. If not, the candidates are left alone and
    /// [`core`](Self::core) says why. For brave consequences, ask for the complements: those that
    /// are dropped are possible. To stop early, use [`Enumeration::cautious`](crate::Enumeration::cautious).
    ///
    /// ```
    /// use elpis_solver::{Body, Head, Solver};
    ///
    /// // a; b.  c :- a.  c :- b.
    /// let mut solver = Solver::new();
    /// let [a, b, c] = [(); 3].map(|()| solver.new_atom());
    /// solver.add_rule(Head::Disjunction(&[a, b]), Body::Conjunction(&[]));
    /// solver.add_rule(Head::Disjunction(&[c]), Body::Conjunction(&[a.positive()]));
    /// solver.add_rule(Head::Disjunction(&[c]), Body::Conjunction(&[b.positive()]));
    ///
    /// let mut candidates = vec![a.positive(), b.positive(), c.positive()];
    /// assert!(solver.cautious(&[], &mut candidates)?);
    /// assert_eq!(candidates, [c.positive()]);
    /// # Ok::<(), elpis_solver::Interrupted>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the budget runs out. The candidates still include every consequence.
    pub fn cautious(
        &mut self,
        assumptions: &[Lit],
        candidates: &mut Vec<Lit>,
    ) -> Result<bool, Interrupted> {
        self.end_enumeration();
        self.call(|solver| {
            let literals = solver.literals(assumptions);
            if !solver.narrow(&literals, candidates, true)? {
                solver.keep_core(assumptions);
                return Ok(false);
            }
            while solver.narrow(&literals, candidates, false)? {}
            Ok(true)
        })
    }

    /// Finds a model and drops the candidates that are false in it. Unless it is the `first`, it
    /// must drop some. Returns whether there was such a model.
    pub(super) fn narrow(
        &mut self,
        assumptions: &[Literal],
        candidates: &mut Vec<Lit>,
        first: bool,
    ) -> Result<bool, Interrupted> {
        self.engine.assume(assumptions.iter().copied());
        let complements = candidates.iter().map(|&lit| self.program.atoms.literal(!lit));
        let open: Vec<Literal> = complements.collect();
        if !first {
            self.engine.require_any(open.iter().copied());
        }
        // The more candidates each model falsifies, the fewer models are needed.
        self.engine.prioritize(&open);
        if self.search(u64::MAX)? != Outcome::Satisfiable {
            return Ok(false);
        }
        self.keep_model();
        candidates.retain(|&lit| self.value(lit));
        Ok(true)
    }
}
