//! An answer set solver that speaks in the grounder's atoms: atom `i` here is atom `i` there.

use elpis_grounder::ground::{Atom, Lit, Rule, Rules};
use elpis_solver::{self as solver, Body, Head, Outcome, Query, Solver};

use super::Step;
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
        Engine { solver, atoms: Vec::new(), lits: Vec::new() }
    }
}

pub(super) struct Engine {
    solver: Solver,
    atoms: Vec<solver::Atom>,
    lits: Vec<solver::Lit>,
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
        self.atoms.clear();
        self.atoms.extend(rule.head.iter().map(|atom| solver::Atom::from_index(atom.index())));
        let head = if rule.choice { Head::Choice } else { Head::Disjunction }(&self.atoms);
        let literals = convert(rule.body, &mut self.lits);
        let body = rule.sum.map_or(Body::Conjunction(literals), |sum| Body::Sum {
            bound: sum.bound,
            literals,
            weights: sum.weights,
        });
        self.solver.add_rule(head, body);
    }

    pub(super) fn add_clause(&mut self, clause: &[Lit]) {
        self.solver.add_clause(convert(clause, &mut self.lits));
    }

    pub(super) fn prefer(&mut self, lit: Lit) {
        self.solver.set_phase(to_solver(lit));
    }

    pub(super) fn prioritize(&mut self, lits: &[Lit]) {
        self.solver.prioritize(convert(lits, &mut self.lits));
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
        let mut any = Vec::new();
        let mut query = Query::new().assume(convert(demand.all, &mut self.lits));
        if let Some(clause) = demand.any {
            query = query.require_any(convert(clause, &mut any));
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
        let mut kept: Vec<_> = lits.iter().copied().map(to_solver).collect();
        if !self.solver.cautious(convert(assumptions, &mut self.lits), &mut kept)? {
            return Ok(None);
        }
        kept.sort_unstable();
        Ok(Some(lits.iter().map(|&lit| kept.binary_search(&to_solver(lit)).is_ok()).collect()))
    }

    /// Whether a literal holds in the last answer set.
    pub(super) fn holds(&self, lit: Lit) -> bool {
        self.solver.value(to_solver(lit))
    }

    /// The atom's literal that holds in the last answer set.
    pub(super) fn literal(&self, atom: Atom) -> Lit {
        Lit::new(atom, self.holds(atom.positive()))
    }

    /// The assumptions that made the last call fail.
    pub(super) fn core(&self) -> impl Iterator<Item = Lit> {
        let core = self.solver.core().iter();
        core.map(|lit| Lit::new(Atom::from_index(lit.atom().index()), lit.is_positive()))
    }

    pub(super) fn statistics(&self) -> solver::Statistics {
        self.solver.statistics()
    }

    pub(super) fn into_solver(self) -> Solver {
        self.solver
    }
}

fn to_solver(lit: Lit) -> solver::Lit {
    solver::Lit::new(solver::Atom::from_index(lit.atom().index()), lit.is_positive())
}

fn convert<'a>(lits: &[Lit], buffer: &'a mut Vec<solver::Lit>) -> &'a [solver::Lit] {
    buffer.clear();
    buffer.extend(lits.iter().copied().map(to_solver));
    buffer
}
