//! Steering by three-valued propagation.
//!
//! A replica with every choice unknown gives each atom two signals: certainly true, and possibly
//! true. A guess whose claims are all certain in it is right without any reasoning by cases, and
//! many conformant plans are of that kind. The generator is therefore asked for such a guess
//! first, under an assumption of its own.
//!
//! The method is incomplete, so it never ends the search: once the assumption is in a core it is
//! given up. Nor is it trusted, as the tester checks these candidates like any other. So that a
//! hard proof of its failure cannot hold up an easy search without it, the two take turns under
//! growing conflict limits.

use elpis_grounder::ground::Lit;

use super::blueprint::Blueprint;
use super::circuit::{Circuit, Signal};
use super::replica::Replica;
use super::subgoals::Subgoals;
use crate::search::engine::{Demand, Engine};
use crate::search::guess::{Generator, Module, Role};
use crate::search::theory::Theory;
use crate::search::{Statistics, Step};

/// The conflicts of the first turn. Each later one gets twice as many.
const FIRST_TURN: u64 = 2000;

/// Makes the generator's steering cover the claims of this module.
pub(super) fn steer(module: &Module, blueprint: &Blueprint, generator: &mut Generator) {
    let Generator { engine, circuit, steering } = generator;
    let Some(assumption) = steering.assumption(engine) else { return };
    let claims = || module.claims.iter().filter(|claim| claim.role != Role::Computed);

    // A choice is unknown, unless the guess itself claims to know it.
    let atoms = blueprint.rules.atom_count();
    let (mut certain, mut possible) = (vec![Signal::FALSE; atoms], vec![Signal::TRUE; atoms]);
    for claim in claims() {
        let bounds = if claim.literal.is_positive() { &mut certain } else { &mut possible };
        bounds[claim.literal.atom().index()] =
            circuit.input(Lit::new(claim.atom, claim.literal.is_positive()));
    }
    let mut replica = Replica::new(module, blueprint, circuit);
    for component in blueprint.components() {
        replica.bound(blueprint, component, [&certain, &possible], circuit);
    }
    let unsteered = circuit.input(!assumption);
    for claim in claims() {
        let (unknown, certain) =
            (circuit.input(claim.atom.negative()), replica.certain(claim.literal));
        circuit.require_any(&[unsteered, unknown, certain], engine);
        if certain != Signal::FALSE {
            steering.goals.push(circuit.emit(certain, engine));
        }
    }
}

/// Decides when the generator runs under the steering assumption.
#[derive(Default)]
pub(crate) struct Steering {
    /// The literals that say a claim is certain, and how many of them the subgoals cover.
    goals: Vec<Lit>,
    covered: usize,
    state: State,
}

#[derive(Default)]
enum State {
    #[default]
    Unused,
    Active {
        assumption: Lit,
        /// The length of the current turns, in conflicts.
        turn: u64,
        /// The engine's conflict count at which steering takes its next turn.
        resumes_at: u64,
    },
    GivenUp,
}

impl Steering {
    fn assumption(&mut self, engine: &mut Engine) -> Option<Lit> {
        if let State::Unused = self.state {
            let assumption = engine.new_input().positive();
            self.state = State::Active { assumption, turn: FIRST_TURN, resumes_at: 0 };
        }
        match self.state {
            State::Active { assumption, .. } => Some(assumption),
            State::Unused | State::GivenUp => None,
        }
    }

    /// Makes the engine work back from the goals, if there are new ones.
    pub(crate) fn direct(
        &mut self,
        engine: &mut Engine,
        theory: &Theory,
        circuit: &Circuit,
        statistics: &mut Statistics,
    ) {
        let State::Active { assumption, .. } = self.state else { return };
        if self.covered < self.goals.len() {
            statistics.goals += (self.goals.len() - self.covered) as u64;
            self.covered = self.goals.len();
            let atoms = engine.statistics().atoms as usize;
            engine.decide_by(Subgoals::new(theory, circuit, atoms, assumption, self.goals.clone()));
        }
    }

    /// Whether the engine has an answer set that meets the demand, a steered one if it can.
    pub(crate) fn solve(
        &mut self,
        engine: &mut Engine,
        demand: Demand<'_>,
        statistics: &mut Statistics,
    ) -> Step<bool> {
        while let State::Active { assumption, turn, resumes_at } = &mut self.state {
            let pause = resumes_at.saturating_sub(engine.statistics().conflicts);
            let (lit, limit) = if pause > 0 { (!*assumption, pause) } else { (*assumption, *turn) };
            let all = [&[lit], demand.all].concat();
            match engine.solve_within(Demand { all: &all, ..demand }, Some(limit))? {
                Some(true) => {
                    statistics.three_valued += u64::from(pause == 0);
                    return Ok(true);
                }
                Some(false) if !engine.core().any(|failed| failed == *assumption) => {
                    return Ok(false);
                }
                Some(false) => {
                    engine.add_clause(&[!*assumption]);
                    self.state = State::GivenUp;
                }
                None if pause > 0 => (*resumes_at, *turn) = (0, *turn * 2),
                None => *resumes_at = engine.statistics().conflicts + *turn,
            }
        }
        engine.solve(demand)
    }
}
