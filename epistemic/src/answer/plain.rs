//! Hands a plain program to a solver.

use elpis_grounder::ground::{self, Program};
use elpis_solver::{Enumeration, Interrupted, Lit, Modifier, OptMode, Options, Solver};

use super::{Consequences, Optimization, Projection, Reasoning};
use crate::bridge::{Buffer, solver_atom, solver_lit};
use crate::limits::Meter;

/// A solver whose enumeration has been started.
pub(super) fn prepare(
    program: &Program,
    reasoning: Reasoning,
    options: Options,
    meter: &Meter,
) -> Result<Solver, Interrupted> {
    let mut solver = Solver::with_options(options);
    solver.set_budget(meter.solver_budget());
    add_rules(program.rules(), &mut solver, meter)?;
    add_heuristics(program.heuristics(), &mut solver);

    let has_costs = reasoning.optimization != Optimization::Ignore;
    for level in program.objective().iter().filter(|_| has_costs) {
        let terms = level.literals.iter().map(|&(lit, weight)| (solver_lit(lit), weight));
        let added = solver.minimize(level.priority, &terms.collect::<Vec<_>>());
        added.expect("fewer than 2^31 weights of 32 bits add up within 64");
    }

    enumerate(program, reasoning, &[], &mut solver);
    Ok(solver)
}

fn opt_mode(reasoning: Reasoning) -> Option<OptMode> {
    match reasoning.optimization {
        Optimization::Improving => Some(OptMode::Optimum),
        Optimization::AllOptimal => Some(OptMode::AllOptimal),
        Optimization::Enumerate | Optimization::Ignore => None,
    }
}

pub(super) fn enumerate(
    program: &Program,
    reasoning: Reasoning,
    assumptions: &[Lit],
    solver: &mut Solver,
) {
    let (lits, all) = (watched(program, reasoning), Enumeration::new().assume(assumptions));
    let all = opt_mode(reasoning).map_or(all, |mode| all.optimize(mode));
    solver.enumerate(match (reasoning.consequences, reasoning.projection) {
        (Some(Consequences::Cautious), _) => all.cautious(&lits),
        (Some(Consequences::Brave), _) => all.brave(&lits),
        (None, Some(_)) => all.project(&lits),
        (None, None) => all,
    });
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

pub(crate) fn add_heuristics(heuristics: &[ground::Heuristic], solver: &mut Solver) {
    for heuristic in heuristics {
        let modifier = match heuristic.modifier {
            ground::Modifier::Level => Modifier::Level,
            ground::Modifier::Sign => Modifier::Sign,
            ground::Modifier::Factor => Modifier::Factor,
            ground::Modifier::Init => Modifier::Init,
            ground::Modifier::True => Modifier::True,
            ground::Modifier::False => Modifier::False,
            other => unreachable!("the grounder has a new modifier: {other:?}"),
        };
        let condition: Vec<_> = heuristic.condition.iter().copied().map(solver_lit).collect();
        let atom = solver_atom(heuristic.atom);
        solver.add_heuristic(atom, modifier, heuristic.bias, heuristic.priority, &condition);
    }
}

/// The literals whose consequences are asked for, or on which answer sets are projected.
fn watched(program: &Program, reasoning: Reasoning) -> Vec<Lit> {
    let declared = match (reasoning.consequences, reasoning.projection) {
        (None, None) => return Vec::new(),
        (None, Some(Projection::Auto)) => program.projection(),
        (None, Some(Projection::Declared)) => program.projection().or(Some(&[])),
        (Some(_), _) | (None, Some(Projection::Shown)) => None,
    };
    match declared {
        Some(atoms) => atoms.iter().map(|&atom| solver_atom(atom).positive()).collect(),
        None => program.shown().iter().map(|&(_, lit)| solver_lit(lit)).collect(),
    }
}
