//! Answer sets that differ widely.

use elpis_grounder::ground::Lit;
use fastrand::Rng;

use super::{Bits, Context, Engine, Fallible, Query};

/// The solver's work for all draws: some for any, and more for each literal in each. Where answer
/// sets are hard to find, a few must do.
const WORK: u64 = 1 << 18;
const WORK_PER_LITERAL: u64 = 256;

/// Distinct ways to value some literals. The first ones make each literal true and false.
pub(crate) struct Draw<K> {
    pub(crate) ways: Vec<Bits<K>>,
    /// How many of them that takes.
    pub(crate) covering: usize,
    /// Whether there is no other way.
    pub(crate) is_complete: bool,
}

impl<K> Draw<K> {
    /// Draws up to `limit` of them, and rules each out in the engine.
    pub(crate) fn new(
        engine: &mut Engine,
        lits: &[Lit],
        limit: usize,
        context: &Context,
    ) -> Fallible<Self> {
        Self::with(false, engine, lits, limit, context)
    }

    /// The same, but the first ones have few true literals. "In one of these places or more" is
    /// hardest to plan for where it is in just one.
    pub(crate) fn sparse_first(
        engine: &mut Engine,
        lits: &[Lit],
        limit: usize,
        context: &Context,
    ) -> Fallible<Self> {
        Self::with(true, engine, lits, limit, context)
    }

    fn with(
        starts_sparse: bool,
        engine: &mut Engine,
        lits: &[Lit],
        limit: usize,
        context: &Context,
    ) -> Fallible<Self> {
        let mut unseen: Vec<Lit> = lits.iter().map(|&lit| !lit).chain(lits.to_vec()).collect();
        let (mut ways, mut covering, mut rng) = (Vec::new(), 0, Rng::with_seed(0));
        let mut deadline = context.now() + WORK;
        loop {
            context.spend(8 * lits.len())?;
            deadline += WORK_PER_LITERAL * lits.len() as u64;
            let is_sparse = starts_sparse && !unseen.is_empty();
            let mut order: Vec<_> =
                lits.iter().map(|&l| if !is_sparse && rng.bool() { l } else { !l }).collect();
            rng.shuffle(&mut order);
            engine.prioritize(&order);
            engine.prioritize(unseen.pop().as_slice());
            let found =
                engine.solve_within(Query::default(), deadline.saturating_sub(context.now()))?;
            if found != Some(true) || ways.len() == limit {
                return Ok(Self { ways, covering, is_complete: found == Some(false) });
            }
            ways.push(lits.iter().map(|&lit| engine.holds(lit)).collect());
            unseen.retain(|&lit| !engine.holds(lit));
            covering = if unseen.is_empty() { covering } else { ways.len() + 1 };
            let other: Vec<_> =
                lits.iter().map(|&l| if engine.holds(l) { !l } else { l }).collect();
            engine.add_clause(&other);
        }
    }
}
