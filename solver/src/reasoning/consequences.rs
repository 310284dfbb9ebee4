//! Cautious consequences in one call. Brave ones are the complements that fall out on the way.

use super::narrowing::{Estimate, Narrowing};
use crate::{Interrupted, Lit, Solver};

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
            let mut narrowing = Narrowing::new(literals, candidates, solver);
            let mut estimate = Estimate { kept: candidates, dropped: None };
            while narrowing.advance(&mut estimate, solver)? {}
            if !narrowing.has_model {
                solver.keep_core(assumptions);
            }
            Ok(narrowing.has_model)
        })
    }
}
