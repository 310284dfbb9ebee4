//! Atoms whose value unit constraints force, found from the top down.
//!
//! A grounder writes `1 { a; b; c } 1.` as `x :- 1 { .. }. y :- 2 { .. }. z :- x, not y.
//! :- not z.` Knowing first that `z` and `x` are true and `y` is false saves their variables,
//! and half of each weight constraint.
//!
//! The trap: an atom that must be true is not a fact. `a :- b. b :- a. :- not a.` has no answer
//! set. So the atom only gets the constant for its literal. Completion still defines it, and it
//! still needs a source.

use super::Loader;
use super::rules::ClauseId;
use crate::Lit;
use crate::budget::Interrupted;
use crate::cdcl::Literal;
use crate::ids::Id;

impl Loader<'_> {
    pub(super) fn fix_forced_atoms(&mut self) -> Result<(), Interrupted> {
        if !self.engine.options.equivalences || self.state.batch.atom_count == 0 {
            return Ok(());
        }
        let mut forced = Vec::new();
        while self.state.progress.units < self.state.batch.clauses.len() {
            self.spend(1)?;
            if let [unit] =
                self.state.batch.clauses[ClauseId::from_index(self.state.progress.units)]
            {
                forced.push(unit);
                while let Some(lit) = forced.pop() {
                    self.force(lit, &mut forced);
                }
            }
            self.state.progress.units += 1;
        }
        Ok(())
    }

    /// Makes `lit` true, and appends the body literals that this forces in turn.
    fn force(&mut self, lit: Lit, forced: &mut Vec<Lit>) {
        if let Some(literal) = self.atoms.get(lit) {
            return self.engine.add_clause([literal]);
        }
        self.atoms.set(lit.atom(), Literal::TRUE.signed(lit.is_positive()));
        let batch = &self.state.batch;
        let rules = &self.state.definitions[batch.position(lit.atom()).expect("it was unmapped")];
        for rule in rules.iter().map(|&rule| batch.rule(rule)).filter(|rule| rule.sum.is_none()) {
            match rule.body {
                body if lit.is_positive() && rules.len() == 1 => forced.extend(body),
                &[only] if !lit.is_positive() && rule.is_normal() => forced.push(!only),
                _ => {}
            }
        }
    }
}
