//! Whether some rules have an answer set under assumptions, and the fewest that rule one out.

use elpis_grounder::ground::{Atom, Lit, Rules};
use elpis_solver::{Outcome, Query, Solver};
use rustc_hash::FxHashSet;

use super::Fallible;
use crate::bridge::{Buffer, ground_lit, solver_lit};
use crate::limits::Meter;

pub(crate) struct Prover {
    solver: Solver,
    meter: Meter,
    buffer: Buffer,
    /// How many conflicts one call may take.
    pub(crate) patience: u64,
}

impl Prover {
    /// The `inputs` are free unless they are assumed.
    pub(crate) fn new(
        rules: &Rules,
        inputs: impl IntoIterator<Item = Atom>,
        options: &elpis_solver::Options,
        meter: &Meter,
    ) -> Fallible<Self> {
        meter.spend(8 * rules.len() as u64)?;
        let mut solver = Solver::with_options(options.clone());
        solver.set_budget(meter.solver_budget());
        let mut is_input = vec![false; rules.atom_count()];
        inputs.into_iter().for_each(|atom| is_input[atom.index()] = true);
        for is_input in is_input {
            let _ = if is_input { solver.new_input() } else { solver.new_atom() };
        }
        let mut buffer = Buffer::default();
        rules.iter().for_each(|rule| buffer.add_rule(rule, &mut solver));
        Ok(Self::of(solver, meter))
    }

    pub(crate) fn of(solver: Solver, meter: &Meter) -> Self {
        Self { solver, meter: meter.clone(), buffer: Buffer::default(), patience: u64::MAX }
    }

    pub(crate) fn solve(&mut self, assumptions: &[Lit]) -> Fallible<Outcome> {
        self.meter.spend(assumptions.len() as u64)?;
        let query = Query::new().assume(self.buffer.lits(assumptions));
        self.solver.solve(if self.patience < u64::MAX {
            query.conflict_limit(self.patience)
        } else {
            query
        })
    }

    pub(crate) fn finds(&mut self, assumptions: &[Lit]) -> Fallible<bool> {
        Ok(self.solve(assumptions)? == Outcome::Satisfiable)
    }

    /// For each literal, whether it holds in all answer sets under the assumptions.
    pub(crate) fn cautious(&mut self, assumptions: &[Lit], lits: &[Lit]) -> Fallible<Vec<bool>> {
        let mut kept: Vec<_> = lits.iter().copied().map(solver_lit).collect();
        self.solver.cautious(self.buffer.lits(assumptions), &mut kept)?;
        let kept: FxHashSet<_> = kept.into_iter().map(ground_lit).collect();
        Ok(lits.iter().map(|lit| kept.contains(lit)).collect())
    }

    /// Whether a literal holds in the last answer set.
    pub(crate) fn holds(&self, lit: Lit) -> bool {
        self.solver.value(solver_lit(lit))
    }

    /// Drops the literals that the last refutation did not use.
    pub(crate) fn keep_core(&self, lits: &mut Vec<Lit>) {
        let core: FxHashSet<_> = self.solver.core().iter().copied().map(ground_lit).collect();
        lits.retain(|lit| core.contains(lit));
    }

    /// Drops spare literals from `kept`, the last first. With `fixed` they must leave no answer
    /// set, and do so throughout. Returns whether every call was decided.
    pub(crate) fn minimize(&mut self, fixed: &[Lit], kept: &mut Vec<Lit>) -> Fallible<bool> {
        // Those from `open` on are needed.
        let (mut open, mut is_decided) = (kept.len(), true);
        while let Some(last) = open.checked_sub(1) {
            let outcome = self.solve(&[fixed, &kept[..last], &kept[open..]].concat())?;
            if outcome == Outcome::Unsatisfiable {
                let needed = kept.split_off(open);
                self.keep_core(kept);
                open = kept.len();
                kept.extend(needed);
            } else {
                is_decided &= outcome == Outcome::Satisfiable;
                open = last;
            }
        }
        Ok(is_decided)
    }
}

/// The things whose literals are among those `kept`.
pub(crate) fn chosen<T: Copy>(all: &[(T, Lit)], kept: &[Lit]) -> Vec<T> {
    let kept: FxHashSet<_> = kept.iter().collect();
    all.iter().filter(|it| kept.contains(&it.1)).map(|it| it.0).collect()
}
