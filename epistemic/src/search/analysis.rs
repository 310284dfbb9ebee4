//! What the search knows about a program's structure, for explanations. Atoms keep their numbers.

use elpis_grounder::ground::{Program, Rules};

use super::theory::{Fragment, Hazards};
use super::translate::k15;
use crate::options::Semantics;

/// Rules that have the answer sets of a world view once their subjective atoms have its values.
pub(crate) fn as_g91(program: &Program, semantics: Semantics) -> Rules {
    let theory = Fragment::whole(program).theory;
    k15::translate(&theory, semantics, false).unwrap_or(theory.rules)
}

/// By atom: a number for the loop that it is on, if that loop may have no solution.
pub(crate) fn rejecting_loops(program: &Program) -> Vec<Option<usize>> {
    let theory = Fragment::whole(program).theory;
    let hazards = Hazards::new(&theory);
    let number = |atom| hazards.is_on_rejecting_loop(atom).then(|| hazards.components.of(atom));
    theory.rules.atoms().map(number).collect()
}
