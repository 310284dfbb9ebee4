//! One solver for all steps of a plain program, which keeps what it learns.
//!
//! An external atom is an input of the solver, and its value an assumption.

use std::collections::BTreeSet;
use std::sync::Arc;

use elpis_grounder::Session;
use elpis_grounder::ground::{Atom, External, Lit, Program, Rule};
use elpis_solver::{Options, Solver, Statistics};
use rustc_hash::FxHashMap;

use crate::answer::{AnswerSets, Listing, add_heuristics};
use crate::bridge::{Buffer, solver_lit};
use crate::limits::Meter;
use crate::options::{Optimization, Reasoning};

#[derive(Default)]
pub(super) struct Plain {
    /// The solver is in one of these two, once it has been made.
    solver: Option<Solver>,
    stream: Option<AnswerSets>,
    loaded: Loaded,
}

/// How much of the program the solver has.
#[derive(Default)]
struct Loaded {
    atoms: usize,
    rules: usize,
    heuristics: usize,
    /// For each priority, the number of costs.
    costs: FxHashMap<i32, usize>,
    /// The inputs that nothing has fixed for good.
    inputs: BTreeSet<Atom>,
}

impl Plain {
    /// Ends the stream, which lets go of the program, so that the next step need not copy it.
    pub(super) fn rest(&mut self) {
        if let Some(stream) = self.stream.take() {
            self.solver = Some(stream.into_solver());
        }
    }

    /// Gives the solver what is new in `session`, and starts a stream of its answer sets.
    pub(super) fn start(
        &mut self,
        session: &Session,
        listing: Arc<Listing>,
        reasoning: Reasoning,
        options: &Options,
        meter: Meter,
    ) -> &mut AnswerSets {
        self.rest();
        let mut solver =
            self.solver.take().unwrap_or_else(|| Solver::with_options(options.clone()));
        solver.set_budget(meter.solver_budget());
        let program = &*listing.ground;
        self.loaded.add_rules(session, program, &mut solver);
        add_heuristics(&program.heuristics()[self.loaded.heuristics..], &mut solver);
        self.loaded.heuristics = program.heuristics().len();
        if reasoning.optimization != Optimization::Ignore {
            self.loaded.add_costs(program, &mut solver);
        }
        let fixed = session.externals().filter(|it| it.1 != External::Free);
        let assumptions: Vec<_> = fixed
            .map(|(atom, value)| solver_lit(Lit::new(atom, value == External::True)))
            .collect();
        self.stream.insert(AnswerSets::resume(solver, listing, reasoning, &assumptions, meter))
    }

    pub(super) fn stream(&mut self) -> Option<&mut AnswerSets> {
        self.stream.as_mut()
    }

    pub(super) fn statistics(&self) -> Statistics {
        let resting = self.solver.as_ref().map(Solver::statistics);
        resting.or(self.stream.as_ref().map(AnswerSets::statistics)).unwrap_or_default()
    }
}

impl Loaded {
    fn add_rules(&mut self, session: &Session, program: &Program, solver: &mut Solver) {
        let externals: BTreeSet<Atom> = session.externals().map(|it| it.0).collect();
        let first_new = std::mem::replace(&mut self.atoms, program.rules().atom_count());
        for atom in (first_new..self.atoms).map(Atom::from_index) {
            _ = if externals.contains(&atom) { solver.new_input() } else { solver.new_atom() };
        }
        let mut released = &self.inputs - &externals;
        let mut buffer = Buffer::default();
        let first = std::mem::replace(&mut self.rules, session.lasting_rules());
        for rule in program.rules().since(first).take(self.rules - first) {
            match rule {
                // An input that is derived after all follows the atom that has its rules.
                Rule { head: &[input], body: &[lit], .. } if input.index() < first_new => {
                    released.remove(&input);
                    solver.add_clause(buffer.lits(&[input.negative(), lit]));
                    solver.add_clause(buffer.lits(&[input.positive(), !lit]));
                }
                // Only a tautology leaves its head external.
                Rule { head: [head], .. } if externals.contains(head) => {}
                _ => buffer.add_rule(rule, solver),
            }
        }
        released.iter().for_each(|atom| solver.add_clause(&[solver_lit(atom.negative())]));
        self.inputs = externals;
    }

    fn add_costs(&mut self, program: &Program, solver: &mut Solver) {
        for level in program.objective() {
            let first = self.costs.insert(level.priority, level.literals.len()).unwrap_or(0);
            let terms = level.literals[first..].iter().map(|it| (solver_lit(it.0), it.1));
            let added = solver.minimize(level.priority, &terms.collect::<Vec<_>>());
            added.expect("fewer than 2^31 weights of 32 bits add up within 64");
        }
    }
}
