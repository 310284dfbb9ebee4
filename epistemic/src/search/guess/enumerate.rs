//! Enumerates the world views of a part without a blocking clause for each.
//!
//! The space of guesses is cut into cubes, each of which holds exactly one world view that was
//! already found. If a cube holds another, a subjective atom on which the two differ cuts it in
//! half; if not, it is done. Cubes nest no deeper than there are subjective atoms, so memory does
//! not grow with the number of world views, and the generator is left fit for other inputs.

use elpis_grounder::ground::Lit;

use super::{GuessAndCheck, Valuation};
use crate::search::Step;
use crate::search::context::Context;
use crate::search::engine::Demand;

#[derive(Default)]
pub(crate) struct Enumerator {
    /// The part's inputs, and then the literals that define the current cube.
    cube: Vec<Lit>,
    inputs: usize,
    /// The world view that the current cube is known to hold.
    known: Option<Valuation>,
    postponed: Vec<Half>,
}

/// The cube made of the first `depth` literals of the current one, and `lit`.
struct Half {
    depth: usize,
    lit: Lit,
    known: Valuation,
}

impl Enumerator {
    pub(crate) fn restart(&mut self, inputs: &[Lit]) {
        *self = Self { cube: inputs.to_vec(), inputs: inputs.len(), ..Self::default() };
    }

    pub(crate) fn next(
        &mut self,
        search: &mut GuessAndCheck,
        context: &mut Context,
    ) -> Step<Option<Valuation>> {
        let Some(known) = &mut self.known else {
            self.known = search.find(Demand::all(&self.cube), self.inputs, context)?;
            return Ok(self.known.clone());
        };
        loop {
            let differs: Vec<_> = search.projection().map(|p| !search.literal(p, known)).collect();
            let demand = Demand::all(&self.cube).and_any(&differs);
            if let Some(found) = search.find(demand, self.inputs, context)? {
                let position = search.projection().find(|&p| found.get(p) != known.get(p));
                let lit = search.literal(position.expect("the demand was to differ"), &found);
                let known = std::mem::replace(known, found.clone());
                self.postponed.push(Half { depth: self.cube.len(), lit: !lit, known });
                self.cube.push(lit);
                return Ok(Some(found));
            }
            let Some(half) = self.postponed.pop() else { return Ok(None) };
            self.cube.truncate(half.depth);
            self.cube.push(half.lit);
            *known = half.known;
        }
    }
}
