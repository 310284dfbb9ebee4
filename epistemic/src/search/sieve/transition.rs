//! All moves of a slice, worked out for 64 lanes at once.
//!
//! Each move has its own circuit over the state, and they all share their gates.

use elpis_grounder::ground::Weight;
use fastrand::Rng;
use index_vec::{IndexVec, index_vec};

use super::brief::{Brief, Move};
use super::slice::Board;
use crate::search::circuit::{Circuit, Gate, GateId, Lanes, Signal};
use crate::search::runtime::{Bits, Context, Draw, Fallible, key};

key! {
    /// One of a slice's free choices.
    Outcome
}

/// A slice with more moves than this has several independent decisions, and is better left to a
/// search that takes those one by one.
const MAX_MOVES: usize = 1 << 10;

/// The work for finding or for copying one move, by rule.
const WORK_PER_RULE: usize = 8;

pub(super) type Word = Lanes<1>;

pub(super) struct Transition {
    circuit: Circuit,
    /// The leaves for the variables of the state.
    variables: Vec<Signal>,
    /// The gates that the moves need, but for the leaves.
    gates: Vec<GateId>,
    values: IndexVec<GateId, Word>,
    pub(super) moves: Vec<Move>,
}

impl Transition {
    /// `None` if the moves are too many or too large.
    pub(super) fn new(brief: &Brief<'_>, context: &Context) -> Fallible<Option<Self>> {
        let Some((guesses, outcomes)) = brief.survey(context)? else { return Ok(None) };
        let rules = brief.slice.template.rules.len();
        let mut circuit = Circuit::acyclic(brief.room() * (1 + guesses.len()));
        let mut leaves = brief.free_leaves(&mut circuit);
        let mut moves = Vec::new();
        for guess in guesses {
            context.spend(WORK_PER_RULE * rules)?;
            leaves.decisions = guess;
            moves.push(brief.copy(&leaves, &mut circuit));
        }
        let mut values = index_vec![Word::ALL; circuit.ids().len()];
        for (leaf, lanes) in leaves.outcomes.iter().zip(outcomes) {
            values[leaf.gate()] = lanes;
        }
        let roots =
            moves.iter().flat_map(|it| it.next.iter().chain([&it.is_allowed, &it.is_invalid]));
        let cone = circuit.cone(roots.copied());
        let gates = cone.iter().filter(|&id| *circuit.gate(id) != Gate::Free).collect();
        let variables = leaves.variables;
        Ok((!circuit.is_full()).then_some(Self { circuit, variables, gates, values, moves }))
    }

    /// Works out all moves from a state.
    pub(super) fn enter(&mut self, state: &[Word]) {
        for (leaf, &lanes) in self.variables.iter().zip(state) {
            self.values[leaf.gate()] = lanes;
        }
        for &id in &self.gates {
            self.values[id] = match self.circuit.gate(id) {
                Gate::Sum(bound, terms) => Word::from_fn(|lane| {
                    let reached = terms.iter().filter(|term| self.value(term.0).contains(lane));
                    reached.map(|term| term.1).sum::<Weight>() >= *bound
                }),
                Gate::And(inputs) => inputs.iter().fold(Word::ALL, |all, &it| all & self.value(it)),
                _ => unreachable!("the circuit is acyclic, and has no knowledge"),
            };
        }
    }

    #[inline]
    pub(super) fn value(&self, signal: Signal) -> Word {
        let lanes = self.values[signal.gate()];
        if signal.is_positive() { lanes } else { !lanes }
    }

    /// About the operations of one [`enter`](Self::enter).
    pub(super) fn size(&self) -> usize {
        let size = |&id: &GateId| match self.circuit.gate(id) {
            Gate::Sum(_, terms) => Word::COUNT * terms.len(),
            and => 4 + and.inputs().count(),
        };
        self.variables.len() + self.moves.len() + self.gates.iter().map(size).sum::<usize>()
    }

    pub(super) fn memory(&self) -> usize {
        let moves = self.moves.iter().map(|it| size_of_val(&it.next[..]));
        self.circuit.memory() + size_of_val(&self.values.raw[..]) + moves.sum::<usize>()
    }
}

/// The decisions of each move, and the lanes of each free choice.
type Survey = (Vec<Vec<Signal>>, Vec<Word>);

impl Brief<'_> {
    /// Lists the moves that some state allows, and deals outcomes to the lanes.
    fn survey(&self, context: &Context) -> Fallible<Option<Survey>> {
        let Board { mut engine, .. } = Board::new(context);
        let mut circuit = Circuit::acyclic(self.room());
        let leaves = self.free_leaves(&mut circuit);
        let any = self.copy(&leaves, &mut circuit);
        if circuit.is_full() {
            return Ok(None);
        }
        circuit.require_any(&[any.is_allowed], &mut engine);
        let [decisions, outcomes] = [&leaves.decisions, &leaves.outcomes].map(|leaves| {
            leaves.iter().map(|&it| circuit.emit(it, &mut engine)).collect::<Vec<_>>()
        });

        engine.enumerate(&decisions.iter().map(|lit| lit.atom()).collect::<Vec<_>>());
        let work = (1 << 16) + 8 * WORK_PER_RULE * self.slice.template.rules.len();
        let mut guesses = Vec::new();
        loop {
            match engine.next_within(work as u64)? {
                Some(false) => break,
                Some(true) if guesses.len() < MAX_MOVES => {}
                _ => return Ok(None),
            }
            guesses.push(decisions.iter().map(|&l| Signal::constant(engine.holds(l))).collect());
        }
        circuit.require_any(&[!any.is_invalid], &mut engine);
        let ways = Draw::new(&mut engine, &outcomes, Word::COUNT, context)?.ways;
        Ok(Some((guesses, deal(&ways, outcomes.len()))))
    }
}

/// By free choice: the lanes that take it. Each way gets a lane, and those left are dealt at random,
/// so that the outcomes of a step do not go with those of the start. They are the same at each step,
/// so that states can recur.
fn deal(ways: &[Bits<Outcome>], outcomes: usize) -> Vec<Word> {
    let mut rng = Rng::with_seed(outcomes as u64);
    let mut lanes: Vec<_> = ways.iter().cycle().take(Word::COUNT).collect();
    rng.shuffle(&mut lanes);
    let takes =
        |outcome| Word::from_fn(|lane| lanes.get(lane).is_some_and(|way| way.contains(outcome)));
    (0..outcomes).map(Outcome::new).map(takes).collect()
}
