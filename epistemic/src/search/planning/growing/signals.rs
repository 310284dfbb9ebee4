//! The one step as a circuit, and the signals in it of the atoms that the search must know.

use elpis_grounder::graph::{AtomComponents, Edges};
use elpis_grounder::ground::{Atom, Rule};
use elpis_grounder::{AnyStep, Belongs, Symbol};

use crate::search::circuit::{GateId, Signal};
use crate::search::planning::compile::{Leaves, Network, Tracked};
use crate::search::runtime::{AtomSet, Context, Fallible};
use crate::search::theory::{Fragment, Theory};
use crate::search::translate::exclusions;

pub(super) struct Signals {
    pub(super) query: Signal,
    /// The atoms of step 0.
    pub(super) start: Vec<Signal>,
    pub(super) carried: Vec<Variable>,
    /// The shown atoms of step 0, and those of the later step.
    pub(super) shown: [Vec<(Symbol, Signal)>; 2],
    /// The later step's subjective atoms about definable atoms, by their places in the program.
    pub(super) guesses: Vec<(usize, Signal)>,
}

/// A variable of the state.
#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub(super) initial: Signal,
    /// The leaf for its value before the step.
    pub(super) before: GateId,
    pub(super) after: Signal,
}

/// The circuit of step 0 and the later step, if the guess comes down to decisions.
pub(super) fn read(step: &AnyStep, context: &mut Context) -> Fallible<Option<(Network, Signals)>> {
    let program = &*step.program;
    let start = (0..step.start_atoms).map(Atom::from_index);
    let carried =
        step.carried.iter().flat_map(|it| [it.initial.atom(), it.before, it.after.atom()]);
    let shown = program.shown().iter().map(|(_, lit)| lit.atom());
    let atoms = start.clone().chain(carried).chain(shown);
    let Some(tracked) = Tracked::new(theory(step), atoms, Leaves::Guessed, context)? else {
        return Ok(None);
    };
    let signal = |lit| tracked.signal(lit);
    let shown = |step_of: Belongs| {
        let facts = program.always_shown().iter().map(|&atom| (atom, Signal::TRUE));
        let all = facts.chain(program.shown().iter().map(|&(atom, lit)| (atom, signal(lit))));
        all.filter(|&(atom, _)| step.belongs(atom) == step_of).collect()
    };
    let guesses = program.subjective().iter().enumerate().filter(|(_, it)| {
        step.belongs(it.symbol) == Belongs::ToStep && tracked.is_definable(it.holds)
    });
    let variable = |it: &elpis_grounder::Carried| Variable {
        initial: signal(it.initial),
        before: signal(it.before.positive()).gate(),
        after: signal(it.after),
    };
    let signals = Signals {
        query: tracked.input(),
        start: start.map(|atom| signal(atom.positive())).collect(),
        carried: step.carried.iter().map(variable).collect(),
        shown: [Belongs::ToStart, Belongs::ToStep].map(shown),
        guesses: guesses.map(|(place, it)| (place, signal(it.holds))).collect(),
    };
    Ok(Some((tracked.network, signals)))
}

/// The two sides of inertia are taken to exclude each other in the state before the step. Where
/// they do not, that is a fault, which no plan may come to and which no proof overlooks.
fn theory(step: &AnyStep) -> Theory {
    let mut theory = Fragment::whole(&step.program).theory;
    theory.inputs.push(step.query);
    let state = AtomSet::of(theory.rules.atom_count(), step.carried.iter().map(|it| it.before));
    let components = AtomComponents::new(&theory.rules, Edges::All, []);
    for pair in exclusions::unconstrained_pairs(&theory, &components) {
        if pair.iter().all(|lit| lit.is_positive() && state.contains(lit.atom())) {
            theory.rules.push(Rule::new(&[], &pair));
        }
    }
    theory
}
