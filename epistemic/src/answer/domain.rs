//! The domain heuristic of a plain program: its `#heuristic` statements, the [`Steering`] that fills
//! their gaps, and the preference that the two express.

use std::collections::BTreeMap;

use elpis_grounder::ground::{self, Program};
use elpis_solver::{Atom, Lit, Modifier, Solver};

use crate::bridge::{solver_atom, solver_lit};
use crate::options::{Steered, Steering};

pub(crate) fn add_heuristics(heuristics: &[ground::Heuristic], solver: &mut Solver) {
    for heuristic in heuristics {
        let condition: Vec<_> = heuristic.condition.iter().copied().map(solver_lit).collect();
        // Priority 0 is left to the steering.
        let (atom, priority) = (solver_atom(heuristic.atom), heuristic.priority.saturating_add(1));
        solver.add_heuristic(atom, modifier(heuristic), heuristic.bias, priority, &condition);
    }
}

pub(super) fn add_steering(program: &Program, steering: Steering, solver: &mut Solver) {
    for (atom, modifier, value) in steered(program, steering) {
        solver.add_heuristic(atom, modifier, value, 0, &[]);
    }
}

fn modifier(heuristic: &ground::Heuristic) -> Modifier {
    match heuristic.modifier {
        ground::Modifier::Level => Modifier::Level,
        ground::Modifier::Sign => Modifier::Sign,
        ground::Modifier::Factor => Modifier::Factor,
        ground::Modifier::Init => Modifier::Init,
        ground::Modifier::True => Modifier::True,
        ground::Modifier::False => Modifier::False,
        other => unreachable!("the grounder has a new modifier: {other:?}"),
    }
}

/// The statements that a steering stands for.
fn steered(program: &Program, steering: Steering) -> impl Iterator<Item = (Atom, Modifier, i32)> {
    let lits: Vec<_> = match steering.atoms {
        Steered::All => program.rules().atoms().map(ground::Atom::positive).collect(),
        Steered::Shown => program.shown().iter().map(|&(_, lit)| lit).collect(),
        Steered::Costs => {
            let terms = program.objective().iter().flat_map(|level| &level.literals);
            terms.map(|&(lit, weight)| if weight < 0 { !lit } else { lit }).collect()
        }
    };
    lits.into_iter().map(move |lit| {
        let (modifier, value) = match (steering.modifier, lit.is_positive()) {
            (Modifier::True, false) => (Modifier::False, steering.value),
            (Modifier::False, false) => (Modifier::True, steering.value),
            (Modifier::Sign, false) => (Modifier::Sign, -steering.value.signum()),
            (modifier, _) => (modifier, steering.value),
        };
        (solver_atom(lit.atom()), modifier, value)
    })
}

/// What the statements so far say of an atom.
#[derive(Default)]
struct Preference {
    has_level: bool,
    sign: i32,
    /// Whether the sign depends on a condition.
    varies: bool,
}

/// The literals that [`Inclusion::Preferred`](super::Inclusion::Preferred) minimises.
pub(super) fn avoided(program: &Program, steering: Option<Steering>) -> Vec<Lit> {
    let mut own: Vec<_> = program.heuristics().iter().collect();
    own.sort_by_key(|it| it.priority);
    let own = own.iter().map(|it| ((solver_atom(it.atom), modifier(it), it.bias), &*it.condition));
    let defaults = steering.into_iter().flat_map(|steering| steered(program, steering));

    let mut preferences = BTreeMap::<Atom, Preference>::new();
    for ((atom, modifier, value), condition) in defaults.map(|it| (it, &[][..])).chain(own) {
        let preference = preferences.entry(atom).or_default();
        preference.has_level |=
            matches!(modifier, Modifier::Level | Modifier::True | Modifier::False);
        preference.sign = match modifier {
            Modifier::Sign => value,
            Modifier::True => 1,
            Modifier::False => -1,
            _ => continue,
        };
        preference.varies = !condition.is_empty();
    }

    let mut lits = Vec::new();
    for (atom, Preference { has_level, sign, varies }) in preferences {
        lits.extend((has_level && (varies || sign <= 0)).then(|| atom.positive()));
        lits.extend((has_level && (varies || sign >= 0)).then(|| atom.negative()));
    }
    lits
}
