//! Answer sets that differ widely.

use elpis_grounder::ground::Lit;
use fastrand::Rng;

use super::{Bits, Context, Engine, Fallible, Query};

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
        let mut unseen: Vec<Lit> = lits.iter().map(|&lit| !lit).chain(lits.to_vec()).collect();
        let (mut ways, mut covering, mut rng) = (Vec::new(), 0, Rng::with_seed(0));
        loop {
            context.spend(8 * lits.len())?;
            let mut order: Vec<_> = lits.iter().map(|&l| if rng.bool() { l } else { !l }).collect();
            rng.shuffle(&mut order);
            engine.prioritize(&order);
            engine.prioritize(unseen.pop().as_slice());
            let is_complete = !engine.solve(Query::default())?;
            if is_complete || ways.len() == limit {
                return Ok(Self { ways, covering, is_complete });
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
