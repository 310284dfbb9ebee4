//! Hands a plain program to a solver.

use elpis_grounder::ground::{self, Program};
use elpis_solver::{Enumeration, Heuristic, Interrupted, Lit, OptMode, Options, Solver};
use rustc_hash::FxHashSet;

use super::domain;
use crate::bridge::{Buffer, solver_atom, solver_lit};
use crate::limits::Meter;
use crate::options::{Consequences, Inclusion, Optimization, Projection, Reasoning};

/// A [`Reasoning`] in terms of a solver's literals.
pub(super) struct Request {
    /// What was asked for, without the parts that have no effect on the program.
    pub(super) reasoning: Reasoning,
    assumptions: Vec<Lit>,
    /// The candidates for consequences, the literals to minimise, or the projection.
    lits: Vec<Lit>,
}

impl Request {
    pub(super) fn new(
        program: &Program,
        mut reasoning: Reasoning,
        assumptions: &[Lit],
        heuristic: Heuristic,
    ) -> Self {
        if program.objective().is_empty() {
            reasoning.optimization = Optimization::Ignore;
        }
        reasoning.steering = reasoning.steering.filter(|_| heuristic == Heuristic::Domain);
        let mut avoided = Vec::new();
        if reasoning.inclusion == Some(Inclusion::Preferred) && heuristic == Heuristic::Domain {
            avoided = domain::avoided(program, reasoning.steering);
        }
        reasoning.inclusion.take_if(|&mut inclusion| {
            reasoning.consequences.is_some()
                || inclusion == Inclusion::Preferred && avoided.is_empty()
        });
        let compared = || projected(program, reasoning.projection.unwrap_or(Projection::Shown));
        let lits = match reasoning.inclusion {
            _ if reasoning.consequences.is_some() => candidates(program, reasoning.projection),
            Some(Inclusion::Preferred) => avoided,
            Some(Inclusion::Minimal) => compared(),
            Some(Inclusion::Maximal) => compared().into_iter().map(|lit| !lit).collect(),
            None => reasoning.projection.map_or(Vec::new(), |atoms| projected(program, atoms)),
        };
        Self { reasoning, assumptions: assumptions.to_vec(), lits }
    }

    pub(super) fn enumeration(&self) -> Enumeration<'_> {
        self.under(self.reasoning.optimization)
    }

    /// What a count is of. Unless all optimal answers are asked for, costs do not choose.
    pub(super) fn counted(&self) -> Enumeration<'_> {
        self.under(match self.reasoning.optimization {
            Optimization::Improving => Optimization::Enumerate,
            other => other,
        })
    }

    fn under(&self, optimization: Optimization) -> Enumeration<'_> {
        let Reasoning { consequences, inclusion, projection, .. } = self.reasoning;
        let all = Enumeration::new().assume(&self.assumptions);
        let all = match optimization {
            Optimization::Improving => all.optimize(OptMode::Optimum),
            Optimization::AllOptimal => all.optimize(OptMode::AllOptimal),
            Optimization::Enumerate | Optimization::Ignore => all,
        };
        match consequences {
            Some(Consequences::Cautious) => all.cautious(&self.lits),
            Some(Consequences::Brave) => all.brave(&self.lits),
            None if inclusion.is_some() => all.minimal(&self.lits),
            None if projection.is_some() => all.project(&self.lits),
            None => all,
        }
    }
}

/// A solver that holds the program.
pub(super) fn prepare(
    program: &Program,
    reasoning: Reasoning,
    options: Options,
    meter: &Meter,
) -> Result<Solver, Interrupted> {
    let mut solver = Solver::with_options(options);
    solver.set_budget(meter.solver_budget());
    add_rules(program.rules(), &mut solver, meter)?;
    domain::add_heuristics(program.heuristics(), &mut solver);

    let has_costs = reasoning.optimization != Optimization::Ignore;
    for level in program.objective().iter().filter(|_| has_costs) {
        let terms = level.literals.iter().map(|&(lit, weight)| (solver_lit(lit), weight));
        let added = solver.minimize(level.priority, &terms.collect::<Vec<_>>());
        added.expect("fewer than 2^31 weights of 32 bits add up within 64");
    }
    Ok(solver)
}

fn add_rules(rules: &ground::Rules, solver: &mut Solver, meter: &Meter) -> Result<(), Interrupted> {
    const RULES_PER_POLL: usize = 1 << 12;
    for _ in rules.atoms() {
        solver.new_atom();
    }
    let mut buffer = Buffer::default();
    for (count, rule) in (1..).zip(rules.iter()) {
        buffer.add_rule(rule, solver);
        if count % RULES_PER_POLL == 0 {
            meter.spend(8 * RULES_PER_POLL as u64)?;
        }
    }
    Ok(())
}

/// The atoms of `#project`, if they are meant.
fn declared(program: &Program, projection: Projection) -> Option<&[ground::Atom]> {
    match projection {
        Projection::Auto => program.projection(),
        Projection::Declared => program.projection().or(Some(&[])),
        Projection::Shown => None,
    }
}

fn projected(program: &Program, projection: Projection) -> Vec<Lit> {
    match declared(program, projection) {
        Some(atoms) => atoms.iter().map(|&atom| solver_atom(atom).positive()).collect(),
        None => program.shown().iter().map(|&(_, lit)| solver_lit(lit)).collect(),
    }
}

/// The literals of the shown symbols that may be consequences.
fn candidates(program: &Program, projection: Option<Projection>) -> Vec<Lit> {
    let declared = declared(program, projection.unwrap_or(Projection::Auto));
    let declared: Option<FxHashSet<_>> = declared.map(|atoms| atoms.iter().copied().collect());
    let is_meant = |lit: &ground::Lit| declared.as_ref().is_none_or(|it| it.contains(&lit.atom()));
    program.shown().iter().map(|&(_, lit)| lit).filter(is_meant).map(solver_lit).collect()
}
