//! An answer set solver that speaks in the grounder's atoms.

use elpis_grounder::ground::{Atom, Lit, Rule, Rules};
use elpis_solver::{self as solver, DecisionHeuristic, Outcome, Query, Solver};

use super::Step;
use crate::bridge::{Buffer, ground_lit, solver_lit};
use crate::limits::Meter;

/// What it takes to make a solver.
#[derive(Clone)]
pub(super) struct Workshop {
    pub(super) options: solver::Options,
    pub(super) meter: Meter,
}

impl Workshop {
    /// A solver for `rules`, in which the atoms of `inputs` are free.
    pub(super) fn engine(&self, rules: &Rules, inputs: impl IntoIterator<Item = Atom>) -> Engine {
        let mut engine = self.engine_without_rules(rules.atom_count(), inputs);
        rules.iter().for_each(|rule| engine.add_rule(rule));
        engine
    }

    pub(super) fn engine_without_rules(
        &self,
        atoms: usize,
        inputs: impl IntoIterator<Item = Atom>,
    ) -> Engine {
        let mut solver = Solver::with_options(self.options.clone());
        solver.set_budget(self.meter.solver_budget());
        let mut is_input = vec![false; atoms];
        inputs.into_iter().for_each(|atom| is_input[atom.index()] = true);
        for is_input in is_input {
            let _ = if is_input { solver.new_input() } else { solver.new_atom() };
        }
        Engine { solver, buffer: Buffer::default() }
    }
}

pub(super) struct Engine {
    solver: Solver,
    buffer: Buffer,
}

/// What one call asks for.
#[derive(Clone, Copy, Default)]
pub(super) struct Demand<'a> {
    /// Literals that must all hold.
    pub(super) all: &'a [Lit],
    /// Literals of which one must hold.
    pub(super) any: Option<&'a [Lit]>,
}

impl<'a> Demand<'a> {
    pub(super) fn all(all: &'a [Lit]) -> Self {
        Self { all, any: None }
    }

    pub(super) fn and_any(self, any: &'a [Lit]) -> Self {
        Self { any: Some(any), ..self }
    }
}

impl Engine {
    pub(super) fn new_atom(&mut self) -> Atom {
        Atom::from_index(self.solver.new_atom().index())
    }

    pub(super) fn new_input(&mut self) -> Atom {
        Atom::from_index(self.solver.new_input().index())
    }

    pub(super) fn add_rule(&mut self, rule: Rule<'_>) {
        self.buffer.add_rule(rule, &mut self.solver);
    }

    pub(super) fn add_clause(&mut self, clause: &[Lit]) {
        self.solver.add_clause(self.buffer.lits(clause));
    }

    pub(super) fn prefer(&mut self, lit: Lit) {
        self.solver.set_phase(solver_lit(lit));
    }

    pub(super) fn prioritize(&mut self, lits: &[Lit]) {
        self.solver.prioritize(self.buffer.lits(lits));
    }

    pub(super) fn decide_by(&mut self, heuristic: impl DecisionHeuristic + 'static) {
        self.solver.set_decision_heuristic(Box::new(heuristic));
    }

    /// Whether some answer set meets the demand.
    pub(super) fn solve(&mut self, demand: Demand<'_>) -> Step<bool> {
        Ok(self.solve_within(demand, None)? == Some(true))
    }

    /// The same, but `None` if it takes more than this many conflicts to tell.
    pub(super) fn solve_within(
        &mut self,
        demand: Demand<'_>,
        conflicts: Option<u64>,
    ) -> Step<Option<bool>> {
        let mut any = Buffer::default();
        let mut query = Query::new().assume(self.buffer.lits(demand.all));
        if let Some(clause) = demand.any {
            query = query.require_any(any.lits(clause));
        }
        if let Some(conflicts) = conflicts {
            query = query.conflict_limit(conflicts);
        }
        Ok(match self.solver.solve(query)? {
            Outcome::Satisfiable => Some(true),
            Outcome::Unsatisfiable => Some(false),
            _ => None,
        })
    }

    /// For each of `lits`, whether it is in all answer sets under the assumptions. `None` if
    /// there is no answer set.
    pub(super) fn cautious(
        &mut self,
        assumptions: &[Lit],
        lits: &[Lit],
    ) -> Step<Option<Vec<bool>>> {
        let mut kept: Vec<_> = lits.iter().copied().map(solver_lit).collect();
        if !self.solver.cautious(self.buffer.lits(assumptions), &mut kept)? {
            return Ok(None);
        }
        kept.sort_unstable();
        Ok(Some(lits.iter().map(|&lit| kept.binary_search(&solver_lit(lit)).is_ok()).collect()))
    }

    /// Whether a literal holds in the last answer set.
    pub(super) fn holds(&self, lit: Lit) -> bool {
        self.solver.value(solver_lit(lit))
    }

    /// The atom's literal that holds in the last answer set.
    pub(super) fn literal(&self, atom: Atom) -> Lit {
        Lit::new(atom, self.holds(atom.positive()))
    }

    /// The assumptions that made the last call fail.
    pub(super) fn core(&self) -> impl Iterator<Item = Lit> {
        self.solver.core().iter().copied().map(ground_lit)
    }

    pub(super) fn statistics(&self) -> solver::Statistics {
        self.solver.statistics()
    }

    pub(super) fn into_solver(self) -> Solver {
        self.solver
    }
}
