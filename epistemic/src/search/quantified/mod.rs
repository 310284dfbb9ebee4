//! The quantified answer sets of a program in ASP(Q).
//!
//! The blocks become a tree of [`game`]s, and each game has a [`player`] that runs the refinement
//! loop against the players below it. The answers are the winning moves at the root.

mod game;
mod player;
mod polarity;

use elpis_grounder::aspq::Block;
use elpis_grounder::ground::{Atom, Level, Lit, Program, Weight};
use rustc_hash::FxHashMap;

use super::circuit::Signal;
use super::runtime::{AtomSet, Context, Fallible, Statistics};
use crate::limits::Meter;
use crate::options::Options;
use game::Games;
use player::{Outcome, Player};

/// A search for the moves with which the first quantifier wins.
pub(crate) struct Tournament {
    games: Games,
    /// One for each game, the root last.
    players: Vec<Player>,
    /// The root's number for each atom of the program that it has.
    numbers: FxHashMap<Atom, Atom>,
    /// The atoms of the first block that tell its answer sets apart, by the root's numbers.
    choices: Vec<Atom>,
    context: Context,
}

/// A move that wins.
pub(crate) struct Move(AtomSet);

impl Tournament {
    pub(crate) fn new(blocks: &[Block], options: &Options, meter: Meter) -> Fallible<Self> {
        let context = Context::new(options, meter);
        let (games, numbers) = game::games(blocks, &context)?;
        let players = games.iter().map(|game| Player::new(game, &context)).collect();
        let root = &games.last().expect("there is a first block").template;
        let heads = blocks[0].rules.iter().flat_map(|rule| rule.head).map(|atom| numbers[atom]);
        let mut choices: Vec<_> = heads.filter(|&atom| root.is_open(atom)).collect();
        choices.sort_unstable();
        choices.dedup();
        Ok(Self { games, players, numbers, choices, context })
    }

    /// A winning move that meets all that has been demanded, and `condition`.
    pub(crate) fn next(&mut self, condition: Option<Lit>) -> Fallible<Option<Move>> {
        // What no block derives is false.
        let inputs = self.games.last().into_iter().flat_map(|root| &root.inputs);
        let assumptions = inputs.map(|atom| atom.negative()).chain(condition).collect();
        Ok(match player::play(&mut self.players, &self.games, assumptions, &mut self.context)? {
            Outcome::Won(answer_set) => Some(Move(answer_set)),
            Outcome::Lost(_) => None,
        })
    }

    /// Whether a literal of the first block holds in a move.
    pub(crate) fn holds(&self, Move(answer_set): &Move, lit: Lit) -> bool {
        self.numbers.get(&lit.atom()).is_some_and(|&it| answer_set.contains(it))
            == lit.is_positive()
    }

    pub(crate) fn costs(&self, found: &Move, program: &Program) -> Vec<Weight> {
        let cost = |level: &Level| {
            level.literals.iter().filter(|term| self.holds(found, term.0)).map(|term| term.1).sum()
        };
        program.objective().iter().map(cost).collect()
    }

    /// Demands that later moves differ from this one in the first block.
    pub(crate) fn exclude(&mut self, Move(answer_set): &Move) {
        let clause: Vec<_> = self.choices.iter().map(|&atom| !answer_set.literal(atom)).collect();
        self.root().engine.add_clause(&clause);
    }

    /// The condition that a move costs less than `costs`, or if it `may_tie` no more.
    pub(crate) fn bound(&mut self, costs: &[Weight], may_tie: bool, program: &Program) -> Lit {
        let Player { engine, circuit, .. } = self.players.last_mut().expect("there is a root");
        let mut gains = Vec::new();
        for (level, &cost) in program.objective().iter().zip(costs) {
            let mut gain = vec![(Signal::TRUE, cost)];
            for &(lit, weight) in &level.literals {
                let atom = self.numbers.get(&lit.atom());
                let own = atom.map(|&atom| Lit::new(atom, lit.is_positive()));
                own.into_iter().for_each(|own| engine.prefer(if weight > 0 { !own } else { own }));
                let signal =
                    own.map_or(Signal::constant(!lit.is_positive()), |it| circuit.input(it));
                gain.push((signal, -weight));
            }
            gains.push(gain);
        }
        gains.push(vec![(Signal::TRUE, Weight::from(may_tie))]);
        let is_cheaper = player::is_positive(&gains, circuit);
        circuit.emit(is_cheaper, engine)
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let mut statistics = self.context.statistics.clone();
        self.players.iter().for_each(|player| statistics.solver += player.engine.statistics());
        statistics
    }

    fn root(&mut self) -> &mut Player {
        self.players.last_mut().expect("there is a root")
    }
}
