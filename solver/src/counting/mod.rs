//! Counting models without listing them: a search that multiplies the counts of independent
//! components, and remembers each (Thurley, *sharpSAT*, 2006; Sharma, Roy, Soos and Meel, *GANAK*,
//! 2019).
//!
//! | Step | File |
//! |---|---|
//! | Replace the positive loops by gates | `loops` |
//! | Read the engine's constraints | `formula` |
//! | Find the variables that others define, and remove most | `definitions`, `elimination` |
//! | Order the variables by a tree decomposition | `order` |
//! | Branch, split and multiply | `search`, on `residual`, `components` and `cache` |
//!
//! Over another `semiring`, the same search says for which inputs there is a model: see `condition`.

mod cache;
mod components;
mod condition;
mod definitions;
mod elimination;
mod formula;
mod loops;
mod order;
mod pace;
mod residual;
mod search;
mod semiring;

pub(crate) use condition::{Circuit, Node};
pub(crate) use pace::Pace;

use crate::cdcl::{Engine, Literal, Var};
use crate::ids::{Id, IdVec};
use crate::stability::Loops;
use crate::{Interrupted, Lit, Statistics};
use condition::{Conditions, Signal};
use formula::Formula;
use num_bigint::BigUint;
use search::Search;
use semiring::Numbers;

/// What the counter holds for each unit of [`Engine::size`] beside its cache, near enough.
const BYTES_PER_CELL: u64 = 150;

/// What is to be counted.
pub(crate) struct Problem {
    /// A copy that holds the question's assumptions as facts.
    pub(crate) engine: Engine,
    pub(crate) loops: Loops,
    /// The bytes that the counter may hold.
    pub(crate) memory: usize,
}

/// The size of the largest engine whose models can be counted within this many bytes.
pub(crate) fn largest_size(memory: usize) -> u64 {
    memory as u64 / BYTES_PER_CELL
}

impl Problem {
    /// The number of models, or of their projections. There must be one. If the pace says to stop,
    /// or the problem is out of reach, the error is a lower bound.
    pub(crate) fn count(
        mut self,
        projection: Option<&[Literal]>,
        statistics: &mut Statistics,
        pace: &mut Pace<'_>,
    ) -> Result<BigUint, BigUint> {
        let memory = self.memory;
        let prepare = |pace: &mut Pace<'_>| {
            let mut formula = self.read(projection, pace)?;
            let spare = definitions::spare_vars(&mut formula, &self.engine, pace)?;
            drop(self);
            let formula = elimination::eliminate(formula, spare, pace)?;
            Ok((order::top_down(&formula, pace)?, formula))
        };
        let (mut order, formula) = prepare(pace).map_err(|Interrupted| BigUint::ZERO)?;
        order.sort_by_key(|&var| !formula.is_counted[var]);
        let mut search = Search::new(&formula, order, Numbers, memory);
        let count = search.run(statistics, pace);
        count.map_err(|Interrupted| search.lower_bound())
    }

    /// A circuit, and its output that says whether these free `inputs` allow a model. Each comes with
    /// its name in the circuit. It gives up like [`Self::count`].
    pub(crate) fn condition(
        mut self,
        inputs: &[(Literal, Lit)],
        statistics: &mut Statistics,
        pace: &mut Pace<'_>,
    ) -> Result<(Circuit, Literal), Interrupted> {
        let formula = self.read(None, pace)?;
        let (mut circuit, mut facts) = (Circuit::new(), Literal::TRUE);
        let mut signals = IdVec::filled(2 * formula.var_count(), None);
        for &(literal, lit) in inputs {
            let signal = circuit.input(lit);
            (signals[literal], signals[!literal]) = (Some(signal), Some(!signal));
            if !self.engine.trail.is_free(literal) {
                facts = circuit.and(facts, signal.signed(self.engine.trail.is_true(literal)));
            }
        }
        let spare = formula.is_counted.ids().filter(|var| signals[var.literal(true)].is_none());
        let spare = spare.filter(|&var| formula.is_counted[var]).collect();
        let formula = elimination::eliminate(formula, spare, pace)?;

        // The order heeds the inputs, so that gates which read the same ones come close together.
        let mut order = order::top_down(&formula, pace)?;
        let (conditions, formula) = Conditions::with_selectors(circuit, &signals, &formula);
        order.extend((order.len()..formula.var_count()).map(Var::from_index));
        let mut search = Search::new(&formula, order, conditions, self.memory);
        let Signal(rest) = search.run(statistics, pace)?;
        let mut circuit = search.semiring.circuit;
        let output = circuit.and(facts, rest);
        Ok((circuit, output))
    }

    fn read(
        &mut self,
        projection: Option<&[Literal]>,
        pace: &mut Pace<'_>,
    ) -> Result<Formula, Interrupted> {
        let Self { engine, loops, memory } = self;
        engine.propagate_facts();
        loops::replace_by_gates(std::mem::take(loops), engine, largest_size(*memory), pace)?;
        engine.propagate_facts();
        let mut is_counted = IdVec::filled(engine.trail.var_count(), projection.is_none());
        projection.into_iter().flatten().for_each(|literal| is_counted[literal.var()] = true);
        Formula::read(engine, is_counted, pace)
    }
}
