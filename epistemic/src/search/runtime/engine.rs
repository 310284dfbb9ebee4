//! An answer set solver that speaks in the grounder's atoms.

use bitvec::vec::BitVec;
use elpis_grounder::ground::{Atom, Lit, Rule, Rules, Weight};
use elpis_solver::{self as solver, Enumeration, Outcome, Solver};

use super::clock::Clock;
use super::{AtomSet, Fallible};
use crate::bridge::{Buffer, ground_lit, solver_lit};
use crate::limits::Meter;

/// What it takes to make a solver.
#[derive(Clone)]
pub(crate) struct SolverFactory {
    pub(super) options: solver::Options,
    pub(super) meter: Meter,
    pub(super) clock: Clock,
}

impl SolverFactory {
    /// A solver for `rules`, in which the atoms of `inputs` are free.
    pub(crate) fn engine(&self, rules: &Rules, inputs: impl IntoIterator<Item = Atom>) -> Engine {
        let mut solver = Solver::with_options(self.options.clone());
        solver.set_budget(self.clock.watch(self.meter.solver_budget()));
        let mut inputs: Vec<_> = inputs.into_iter().collect();
        inputs.sort_unstable();
        let mut inputs = inputs.into_iter().peekable();
        for atom in rules.atoms() {
            let is_input = inputs.next_if_eq(&atom).is_some();
            let _ = if is_input { solver.new_input() } else { solver.new_atom() };
        }
        let mut engine = Engine { solver, buffer: Buffer::default(), clock: self.clock.clone() };
        rules.iter().for_each(|rule| engine.add_rule(rule));
        engine
    }

    /// Counts work that no solver does, and fails if the run has to stop.
    pub(crate) fn spend(&self, work: u64) -> Fallible<()> {
        self.clock.advance(work);
        if self.clock.is_halted() { Err(solver::Interrupted) } else { self.meter.spend(work) }
    }
}

pub(crate) struct Engine {
    solver: Solver,
    buffer: Buffer,
    clock: Clock,
}

/// What one call asks for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Query<'a> {
    /// Literals that must all hold.
    pub(crate) all: &'a [Lit],
    /// Literals of which one must hold.
    pub(crate) any: Option<&'a [Lit]>,
}

impl<'a> Query<'a> {
    pub(crate) fn all(all: &'a [Lit]) -> Self {
        Self { all, any: None }
    }

    pub(crate) fn and_any(self, any: &'a [Lit]) -> Self {
        Self { any: Some(any), ..self }
    }
}

/// Literals with their weights, for each priority from the highest down.
pub(crate) type Objective = Vec<Vec<(Lit, Weight)>>;

impl Engine {
    pub(crate) fn new_atom(&mut self) -> Atom {
        Atom::from_index(self.solver.new_atom().index())
    }

    pub(crate) fn new_input(&mut self) -> Atom {
        Atom::from_index(self.solver.new_input().index())
    }

    pub(crate) fn add_rule(&mut self, rule: Rule<'_>) {
        self.buffer.add_rule(rule, &mut self.solver);
    }

    pub(crate) fn add_clause(&mut self, clause: &[Lit]) {
        self.solver.add_clause(self.buffer.lits(clause));
    }

    pub(crate) fn prefer(&mut self, lit: Lit) {
        self.solver.set_phase(solver_lit(lit));
    }

    pub(crate) fn prioritize(&mut self, lits: &[Lit]) {
        self.solver.prioritize(self.buffer.lits(lits));
    }

    /// Whether some answer set meets the query.
    pub(crate) fn solve(&mut self, query: Query<'_>) -> Fallible<bool> {
        self.ask(query, |solver, query| solver.solve(query))
    }

    fn ask(
        &mut self,
        query: Query<'_>,
        call: impl FnOnce(&mut Solver, solver::Query<'_>) -> Fallible<Outcome>,
    ) -> Fallible<bool> {
        let mut any = Buffer::default();
        let mut converted = solver::Query::new().assume(self.buffer.lits(query.all));
        if let Some(clause) = query.any {
            converted = converted.require_any(any.lits(clause));
        }
        Ok(call(&mut self.solver, converted)? == Outcome::Satisfiable)
    }

    /// The same, but `None` if it takes more than this much work to tell.
    pub(crate) fn solve_within(&mut self, query: Query<'_>, work: u64) -> Fallible<Option<bool>> {
        self.within(work, |engine| engine.solve(query))
    }

    /// Makes a call, which gives `None` if it takes more than this much work.
    pub(crate) fn within<T>(
        &mut self,
        work: u64,
        call: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<Option<T>> {
        self.clock.clone().within(work, || call(self))
    }

    pub(crate) fn minimize(&mut self, objective: &Objective) {
        for (terms, priority) in objective.iter().rev().zip(0..) {
            let added = self.solver.minimize(priority, &solver_terms(terms));
            added.expect("fewer than 2^31 weights of 32 bits add up within 64");
        }
    }

    /// Where the condition holds, an answer set costs at least this much more than its objective.
    pub(crate) fn add_cost_case(&mut self, condition: Lit, terms: &Objective) {
        let terms = terms.iter().map(|level| solver_terms(level)).collect();
        self.solver.add_cost_case(solver_lit(condition), terms);
    }

    /// Finds an answer set on the way below `best`, which is optimal at its first `settled`
    /// priorities. It may cost more. False if none costs less. Each call goes on from the last.
    pub(crate) fn improve(
        &mut self,
        all: &[Lit],
        best: &[Weight],
        settled: usize,
    ) -> Fallible<bool> {
        self.solver.improve(self.buffer.lits(all), best, settled)
    }

    /// Whether the query is met at the `optimum` of its first `fixed` literals.
    pub(crate) fn solve_optimal(
        &mut self,
        query: Query<'_>,
        fixed: usize,
        optimum: &[Weight],
    ) -> Fallible<bool> {
        self.ask(query, |solver, query| solver.solve_optimal(query, fixed, optimum))
    }

    /// What the last answer set costs.
    pub(crate) fn costs(&self) -> Vec<Weight> {
        self.solver.costs()
    }

    /// What the calls of [`Self::improve`] have proved under these assumptions.
    pub(crate) fn lower_bound(&mut self, all: &[Lit]) -> Vec<Weight> {
        self.solver.lower_bound(self.buffer.lits(all))
    }

    /// Starts a listing of the answer sets, one for each way to value these atoms.
    pub(crate) fn enumerate(&mut self, atoms: &[Atom]) {
        let lits: Vec<_> = atoms.iter().map(|atom| solver_lit(atom.positive())).collect();
        self.solver.enumerate(Enumeration::new().project(&lits));
    }

    /// Whether the listing has another answer set, or `None` if it takes more work to tell. An
    /// answer set that is found just as the work runs out may be passed over.
    pub(crate) fn next_within(&mut self, work: u64) -> Fallible<Option<bool>> {
        self.clock.within(work, || self.solver.next_model())
    }

    /// For each of `lits`, whether it is in all answer sets under the assumptions. `None` if
    /// there is no answer set.
    pub(crate) fn cautious(
        &mut self,
        assumptions: &[Lit],
        lits: &[Lit],
    ) -> Fallible<Option<BitVec>> {
        let mut kept: Vec<_> = lits.iter().copied().map(solver_lit).collect();
        if !self.solver.cautious(self.buffer.lits(assumptions), &mut kept)? {
            return Ok(None);
        }
        kept.sort_unstable();
        Ok(Some(lits.iter().map(|&lit| kept.binary_search(&solver_lit(lit)).is_ok()).collect()))
    }

    /// Whether a literal holds in the last answer set.
    pub(crate) fn holds(&self, lit: Lit) -> bool {
        self.solver.value(solver_lit(lit))
    }

    /// Which of the atoms of `rules` the last answer set has.
    pub(crate) fn answer_set(&self, rules: &Rules) -> AtomSet {
        rules.atoms().map(|atom| self.holds(atom.positive())).collect()
    }

    /// The assumptions that made the last call fail.
    pub(crate) fn core(&self) -> impl Iterator<Item = Lit> {
        self.solver.core().iter().copied().map(ground_lit)
    }

    pub(crate) fn statistics(&self) -> solver::Statistics {
        self.solver.statistics()
    }

    pub(crate) fn into_solver(self) -> Solver {
        self.solver
    }
}

fn solver_terms(terms: &[(Lit, Weight)]) -> Vec<(solver::Lit, Weight)> {
    terms.iter().map(|&(lit, weight)| (solver_lit(lit), weight)).collect()
}
