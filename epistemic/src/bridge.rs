//! The grounder's atoms and rules as the solver takes them. Atom `i` of one is atom `i` of the other.

use elpis_grounder::ground::{Atom, Lit, Rule};
use elpis_solver::{self as solver, Body, Head, Solver};

pub(crate) fn solver_atom(atom: Atom) -> solver::Atom {
    solver::Atom::from_index(atom.index())
}

pub(crate) fn solver_lit(lit: Lit) -> solver::Lit {
    solver::Lit::new(solver_atom(lit.atom()), lit.is_positive())
}

pub(crate) fn ground_lit(lit: solver::Lit) -> Lit {
    Lit::new(Atom::from_index(lit.atom().index()), lit.is_positive())
}

/// Room for converted atoms and literals, so that a conversion allocates nothing.
#[derive(Default)]
pub(crate) struct Buffer {
    atoms: Vec<solver::Atom>,
    lits: Vec<solver::Lit>,
}

impl Buffer {
    pub(crate) fn lits(&mut self, lits: &[Lit]) -> &[solver::Lit] {
        self.lits.clear();
        self.lits.extend(lits.iter().copied().map(solver_lit));
        &self.lits
    }

    pub(crate) fn add_rule(&mut self, rule: Rule<'_>, solver: &mut Solver) {
        self.atoms.clear();
        self.atoms.extend(rule.head.iter().copied().map(solver_atom));
        self.lits(rule.body);
        let head = if rule.choice { Head::Choice } else { Head::Disjunction }(&self.atoms);
        let body = match rule.sum {
            Some(sum) => Body::Sum { bound: sum.bound, literals: &self.lits, weights: sum.weights },
            None => Body::Conjunction(&self.lits),
        };
        solver.add_rule(head, body);
    }
}
