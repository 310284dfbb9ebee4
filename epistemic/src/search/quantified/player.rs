//! The refinement loop for one game, which calls itself for the replies.
//!
//! A player's solver proposes a move, and each *challenge*, a reply with signals for its inputs, is
//! put to that reply's player. A countermove becomes a [`Scenario`], as a counterexample to a world
//! view does. Where the scenario is valid, the player must win one of the replies to it. So the solver
//! gets a free copy of each of those, whose own replies are further challenges.
//!
//! Inputs are assumptions, and all that is learnt is a circuit over them. So it holds in every later
//! call, and each game needs only one solver however many challenges lead to it.
//!
//! Inputs under which a reply has won are always blocked, so the loop ends. The newest challenge is
//! put first, since it is an easier game than the one whose countermove has led to it.

use std::collections::BTreeMap;

use elpis_grounder::ground::{Lit, Rule, Weight};

use super::game::{Game, GameId, Games, Reply, Sums};
use crate::limits::Share;
use crate::search::circuit::{Circuit, Instance, Scenario, Signal};
use crate::search::runtime::{AtomSet, Context, Engine, Fallible, Query};

/// From this round on, every second one starts from the game's favourite literals. The others keep the
/// solver's own order, which is better where finding any move is hard.
const PLAIN_ROUNDS: u64 = 8;

pub(super) struct Player {
    /// Its first atoms are those of the game.
    pub(super) engine: Engine,
    pub(super) circuit: Circuit,
    challenges: Vec<Challenge>,
    /// How often the solver has been asked for a move.
    rounds: u64,
    /// The bytes of the game and the challenges.
    bytes: usize,
    memory: Share,
}

/// A game of the opponent, which has to be lost wherever `guard` holds.
struct Challenge {
    game: GameId,
    guard: Wire,
    /// The values of its inputs.
    arguments: Vec<Wire>,
    /// That of the last countermove.
    scenario: Option<Box<Scenario>>,
    /// Literals under which the opponent has lost last, and so would again.
    core: Option<Vec<Lit>>,
}

/// A signal of the circuit, and the solver's literal for it.
type Wire = (Signal, Lit);

pub(super) enum Outcome {
    Won(AtomSet),
    /// With some of the assumptions that are enough for that.
    Lost(Vec<Lit>),
}

/// Plays the game of the last of `players`. The assumptions start with the values of its inputs.
pub(super) fn play(
    players: &mut [Player],
    games: &Games,
    assumptions: Vec<Lit>,
    context: &mut Context,
) -> Fallible<Outcome> {
    let (player, others) = players.split_last_mut().expect("the game has a player");
    let game = &games[GameId::new(others.len())];
    loop {
        player.rounds += 1;
        if player.rounds >= PLAIN_ROUNDS && player.rounds.is_multiple_of(2) {
            player.engine.prioritize(&game.polarity.favourites);
        }
        if !player.engine.solve(Query::all(&assumptions))? {
            return Ok(Outcome::Lost(player.engine.core().collect()));
        }
        context.statistics.candidates += 1;
        let Some((challenge, countermove)) = player.defend(others, games, context)? else {
            return player.best_move(game, assumptions).map(Outcome::Won);
        };
        player.refine(challenge, &countermove, games, context)?;
    }
}

impl Player {
    pub(super) fn new(game: &Game, context: &Context) -> Self {
        let engine = context.solvers.engine(&game.rules, game.inputs.iter().copied());
        let (circuit, bytes) = (Circuit::default(), 4 * game.rules.memory());
        let memory = context.meter().share(bytes);
        let mut player = Self { engine, circuit, challenges: Vec::new(), rounds: 0, bytes, memory };
        let values: Vec<_> =
            game.rules.atoms().map(|it| player.circuit.input(it.positive())).collect();
        player.demand_win(game, &values, Signal::TRUE);
        player
    }

    /// A challenge that the solver's model does not meet, and the countermove that shows it.
    fn defend(
        &mut self,
        others: &mut [Self],
        games: &Games,
        context: &mut Context,
    ) -> Fallible<Option<(usize, AtomSet)>> {
        let holds = |lit: &Lit| self.engine.holds(*lit);
        context.spend(self.challenges.len())?;
        for (position, challenge) in self.challenges.iter_mut().enumerate().rev() {
            let Challenge { game, guard, arguments, core, .. } = challenge;
            if !holds(&guard.1) || core.as_ref().is_some_and(|core| core.iter().all(holds)) {
                continue;
            }
            context.statistics.tests += 1;
            let inputs = games[*game].inputs.iter().zip(&*arguments);
            let values = inputs.map(|(&input, (_, lit))| Lit::new(input, holds(lit))).collect();
            match play(&mut others[..=game.index()], games, values, context)? {
                Outcome::Won(countermove) => return Ok(Some((position, countermove))),
                Outcome::Lost(inputs) => {
                    let argument =
                        |it: &Lit| signed(arguments[it.atom().index()].1, it.is_positive());
                    *core = Some(inputs.iter().map(argument).collect());
                }
            }
        }
        Ok(None)
    }

    /// The solver's model; or if it undercuts a move, the cheapest, whose scenario says the most.
    fn best_move(&mut self, game: &Game, mut inputs: Vec<Lit>) -> Fallible<AtomSet> {
        loop {
            let best = self.engine.answer_set(&game.rules);
            let Some(undercut) = &game.undercut else { return Ok(best) };
            for &(rival, own) in &undercut.rivals {
                inputs[rival.index()] = Lit::new(rival, best.contains(own));
            }
            if !self.engine.solve(Query::all(&inputs))? {
                return Ok(best);
            }
        }
    }

    /// Demands that the countermove to a challenge is no move, or has a reply that wins.
    fn refine(
        &mut self,
        challenge: usize,
        countermove: &AtomSet,
        games: &Games,
        context: &mut Context,
    ) -> Fallible<()> {
        let Self { engine, circuit, challenges, bytes, .. } = self;
        let Challenge { game, guard, arguments, scenario, .. } = &mut challenges[challenge];
        let lits = arguments.iter().chain([&*guard]).map(|wire| wire.1);
        engine.add_clause(&lits.map(|it| signed(it, !engine.holds(it))).collect::<Vec<_>>());
        let game = &games[*game];
        let scenario = scenario.get_or_insert_with(|| {
            let mut instance = Instance::without_inputs(&game.template);
            game.inputs.iter().zip(arguments).for_each(|(&input, it)| instance.set(input, it.0));
            let first = Scenario::new(instance, &game.inputs, &game.template, circuit);
            *bytes += first.memory();
            Box::new(first)
        });
        scenario.adopt(countermove, &game.template, circuit);
        let values: Vec<_> =
            game.rules.atoms().map(|it| scenario.instance.value(it.positive())).collect();
        let is_move =
            [guard.0, !scenario.instance.invalid(circuit), undercuts(game, &values, circuit)];
        let mut is_open = circuit.and(is_move);
        context.statistics.scenarios += 1;
        context.spend(game.rules.len())?;

        for (position, reply) in game.replies.iter().enumerate() {
            let is_last = position + 1 == game.replies.len();
            let is_picked = if is_last { Signal::TRUE } else { self.circuit.free() };
            let guard = self.circuit.and([is_open, is_picked]);
            is_open = self.circuit.and([is_open, !is_picked]);
            context.statistics.witnesses += 1;
            context.spend(games[reply.game].rules.len())?;
            let values = self.copy(&games[reply.game], reply.values(&values), guard);
            self.demand_win(&games[reply.game], &values, guard);
        }
        self.circuit.require_any(&[!is_open], &mut self.engine);
        self.memory.resize(self.bytes + self.circuit.memory());
        Ok(())
    }

    /// Gives the solver a game's rules over new atoms, in force where `guard` holds. Returns the values
    /// of all its atoms, given those of the inputs.
    fn copy(&mut self, game: &Game, mut values: Vec<Signal>, guard: Signal) -> Vec<Signal> {
        let Self { engine, circuit, .. } = self;
        let atoms: Vec<_> =
            (values.len()..game.rules.atom_count()).map(|_| engine.new_atom()).collect();
        values.extend(atoms.iter().map(|atom| circuit.input(atom.positive())));
        for rule in game.rules.iter() {
            let mut body: Vec<_> = rule.body.iter().map(|&lit| value(&values, lit)).collect();
            if let Some(sum) = rule.sum {
                let terms: Vec<_> = body.iter().map(|&it| circuit.emit(it, engine)).collect();
                let is_reached = engine.new_atom();
                engine.add_rule(Rule::new(&[is_reached], &terms).with_sum(sum.bound, sum.weights));
                body = vec![circuit.input(is_reached.positive())];
            }
            body.push(guard);
            if !body.contains(&Signal::FALSE) {
                body.retain(|&signal| signal != Signal::TRUE);
                let body: Vec<_> = body.into_iter().map(|it| circuit.emit(it, engine)).collect();
                let head: Vec<_> =
                    rule.head.iter().map(|it| atoms[it.index() - game.inputs.len()]).collect();
                engine.add_rule(if rule.choice {
                    Rule::choice(&head, &body)
                } else {
                    Rule::new(&head, &body)
                });
            }
        }
        values
    }

    /// Demands that the answer set of a game in `values` wins, wherever `guard` holds.
    fn demand_win(&mut self, game: &Game, values: &[Signal], guard: Signal) {
        let Self { engine, circuit, challenges, bytes, .. } = self;
        let undercuts = undercuts(game, values, circuit);
        circuit.require_any(&[!guard, undercuts], engine);
        for reply in &game.replies {
            let mut wire = |signal| (signal, circuit.emit(signal, engine));
            let guard = wire(guard);
            let arguments: Vec<_> = reply.values(values).into_iter().map(wire).collect();
            *bytes += size_of::<Challenge>() + 2 * size_of_val(&arguments[..]);
            challenges.push(Challenge {
                game: reply.game,
                guard,
                arguments,
                scenario: None,
                core: None,
            });
        }
    }
}

impl Reply {
    /// Those of its inputs, from those of the game above.
    fn values(&self, above: &[Signal]) -> Vec<Signal> {
        self.arguments.iter().map(|atom| above[atom.index()]).collect()
    }
}

/// When a move is as cheap as its game asks.
fn undercuts(game: &Game, values: &[Signal], circuit: &mut Circuit) -> Signal {
    let Some(undercut) = &game.undercut else { return Signal::TRUE };
    let sum =
        |terms: &Vec<(Lit, Weight)>| terms.iter().map(|it| (value(values, it.0), it.1)).collect();
    is_positive(&undercut.gain.iter().map(sum).collect(), circuit)
}

/// When the first of the sums that is not 0 is positive.
pub(super) fn is_positive(sums: &Sums<Signal>, circuit: &mut Circuit) -> Signal {
    sums.iter().rev().fold(Signal::FALSE, |is_rest_positive, terms| {
        let (is_above, is_level) = (at_least(1, terms, circuit), at_least(0, terms, circuit));
        let gains = circuit.or([is_above, is_rest_positive]);
        if is_rest_positive == Signal::FALSE { is_above } else { circuit.and([is_level, gains]) }
    })
}

/// When a sum with weights of any sign reaches a bound. Equal signals cancel out.
fn at_least(mut bound: Weight, terms: &[(Signal, Weight)], circuit: &mut Circuit) -> Signal {
    let mut weights: BTreeMap<Signal, Weight> = BTreeMap::new();
    for &(signal, weight) in terms {
        let (entry, is_positive) = (weights.entry(Signal::of(signal.gate())), signal.is_positive());
        *entry.or_default() += if is_positive { weight } else { -weight };
        bound -= if is_positive { 0 } else { weight };
    }
    bound -= weights.values().map(|&weight| weight.min(0)).sum::<Weight>();
    let terms = weights.into_iter().filter(|term| term.1 != 0);
    circuit.sum(
        bound,
        &terms.map(|(it, weight)| (it.signed(weight > 0), weight.abs())).collect::<Vec<_>>(),
    )
}

fn value(values: &[Signal], lit: Lit) -> Signal {
    values[lit.atom().index()].signed(lit.is_positive())
}

fn signed(lit: Lit, is_positive: bool) -> Lit {
    if is_positive { lit } else { !lit }
}
