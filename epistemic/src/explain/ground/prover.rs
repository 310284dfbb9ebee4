//! Whether some rules have an answer set under assumptions, and the fewest that rule one out.

use std::cell::OnceCell;
use std::rc::Rc;

use elpis_grounder::ground::{Atom, Lit, Rules};
use elpis_solver::{Outcome, Query, Solver};
use rustc_hash::FxHashSet;

use super::assignment::{Assignment, Index};
use super::{Fallible, rotation};
use crate::bridge::{Buffer, ground_lit, solver_lit};
use crate::limits::Meter;

pub(crate) struct Prover {
    solver: Solver,
    meter: Meter,
    buffer: Buffer,
    /// The rules, and by atom whether it is an input.
    source: Rc<(Rules, Vec<bool>)>,
    /// The assumptions that the last refutation used.
    core: FxHashSet<Lit>,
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
        for &is_input in &is_input {
            let _ = if is_input { solver.new_input() } else { solver.new_atom() };
        }
        let mut buffer = Buffer::default();
        rules.iter().for_each(|rule| buffer.add_rule(rule, &mut solver));
        Ok(Self { source: Rc::new((rules.clone(), is_input)), ..Self::of(solver, meter) })
    }

    pub(crate) fn of(solver: Solver, meter: &Meter) -> Self {
        let (buffer, source, core) = Default::default();
        Self { solver, meter: meter.clone(), buffer, source, core, patience: u64::MAX }
    }

    pub(crate) fn solve(&mut self, assumptions: &[Lit]) -> Fallible<Outcome> {
        self.meter.spend(assumptions.len() as u64)?;
        let query = Query::new().assume(self.buffer.lits(assumptions));
        let is_limited = self.patience < u64::MAX;
        let query = if is_limited { query.conflict_limit(self.patience) } else { query };
        let outcome = self.solver.solve(query)?;
        if outcome == Outcome::Unsatisfiable {
            self.core = self.solver.core().iter().copied().map(ground_lit).collect();
        }
        Ok(outcome)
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
        lits.retain(|lit| self.core.contains(lit));
    }

    /// Drops spare literals from `kept`, the last first. With `fixed` they must leave no answer
    /// set, and do so throughout. Returns whether every call was decided.
    pub(crate) fn minimize(&mut self, fixed: &[Lit], kept: &mut Vec<Lit>) -> Fallible<bool> {
        let (source, index) = (Rc::clone(&self.source), OnceCell::new());
        let (mut is_decided, mut calls, mut next_walk) = (true, 0_usize, 0);
        // Those from `open` on are needed. A core may be no guide to what is spare, so the stretch
        // that is dropped grows for as long as that works.
        let (mut open, mut stretch) = (kept.len(), 1_usize);
        while open > 0 {
            let start = open.saturating_sub(stretch);
            let outcome = self.solve(&[fixed, &kept[..start], &kept[open..]].concat())?;
            if outcome == Outcome::Unsatisfiable {
                let needed = kept.split_off(open);
                self.keep_core(kept);
                (open, stretch) = (kept.len(), stretch.saturating_mul(16));
                kept.extend(needed);
                continue;
            } else if start + 1 < open {
                stretch = 1;
                continue;
            }
            (open, stretch, calls) = (start, 1, calls + 1);
            is_decided &= outcome == Outcome::Satisfiable;
            if outcome == Outcome::Satisfiable && open > 0 && calls > next_walk {
                let index = index.get_or_init(|| Index::new(&source.0, &source.1));
                let needed = FxHashSet::from_iter(self.rotate(index, fixed, kept)?);
                kept[..open].sort_by_key(|lit| needed.contains(&lit.atom()));
                open = kept[..open].partition_point(|lit| !needed.contains(&lit.atom()));
                // A walk costs about as much as a call, so those that find nothing become rare.
                next_walk = if open < start { calls } else { calls + calls / 2 };
            }
        }
        Ok(is_decided)
    }

    /// The atoms of `kept` literals that are seen to be needed from the last answer set.
    fn rotate(&self, index: &Index<'_>, fixed: &[Lit], kept: &[Lit]) -> Fallible<Vec<Atom>> {
        let mut values: Vec<_> = index.rules.atoms().map(|it| self.holds(it.positive())).collect();
        kept.iter().for_each(|lit| values[lit.atom().index()] = lit.is_positive());
        rotation::needed(Assignment::new(index, values), fixed, kept, &self.meter)
    }
}

/// The things whose literals are among those `kept`.
pub(crate) fn chosen<T: Copy>(all: &[(T, Lit)], kept: &[Lit]) -> Vec<T> {
    let kept: FxHashSet<_> = kept.iter().collect();
    all.iter().filter(|it| kept.contains(&it.1)).map(|it| it.0).collect()
}
