//! Optimal world views, by branch and bound in the generator.
//!
//! The bounds are assumptions rather than constraints, because the maximality check of S16 must
//! see the expensive world views too. Earlier bounds stay assumed, so that what was learnt under
//! them stays in force.

use elpis_grounder::ground::{Lit, Weight};

use super::Searcher;
use crate::search::circuit::Signal;
use crate::search::guess::Generator;
use crate::search::run::{Demand, Step};
use crate::search::theory::Valuation;

/// Costs by level, each with the literal that says a world view is cheaper.
pub(super) type Bounds = Vec<(Vec<Weight>, Lit)>;

impl Searcher {
    /// A world view that is cheaper than `best`.
    pub(crate) fn improve(&mut self, best: &Valuation, inputs: &[Lit]) -> Step<Option<Valuation>> {
        let prices = &self.problem.prices;
        let count = prices.iter().map(|(_, price)| price.level + 1).max().unwrap_or(0);
        let mut levels = vec![(Vec::new(), 0); count];
        for &(slot, price) in prices.iter().filter(|(_, price)| price.weight != 0) {
            // A negative weight is a positive one on the complement, less a constant.
            let (when, weight) = (price.when == (price.weight > 0), price.weight.abs());
            let (terms, cost): &mut (Vec<_>, Weight) = &mut levels[price.level];
            terms.push((Lit::new(self.problem.theory.subjective[slot].atom, when), weight));
            *cost += if best.contains(slot) == when { weight } else { 0 };
        }
        let costs: Vec<_> = levels.iter().map(|&(_, cost)| cost).collect();
        self.bounds.retain(|(earlier, _)| *earlier > costs);
        self.bounds.push((costs, cheaper_than(&levels, &mut self.guesser.generator)));
        let bounds = self.bounds.iter().map(|&(_, lit)| lit);
        let assumptions: Vec<_> = inputs.iter().copied().chain(bounds).collect();
        Ok(self.find(Demand::all(&assumptions))?.map(|better| better.valuation))
    }
}

/// A literal that holds if the sums of the terms are lexicographically below the given costs.
fn cheaper_than(levels: &[(Vec<(Lit, Weight)>, Weight)], generator: &mut Generator) -> Lit {
    let Generator { engine, circuit, .. } = generator;
    let mut cheaper = Signal::FALSE;
    for (terms, cost) in levels.iter().rev() {
        terms.iter().for_each(|&(lit, _)| engine.prefer(!lit));
        let terms: Vec<_> =
            terms.iter().map(|&(lit, weight)| (circuit.input(lit), weight)).collect();
        let less = !circuit.sum(*cost, &terms);
        if cheaper == Signal::FALSE {
            cheaper = less;
        } else {
            let no_more = !circuit.sum(cost + 1, &terms);
            let some_gain = circuit.or([less, cheaper]);
            cheaper = circuit.and([no_more, some_gain]);
        }
    }
    circuit.emit(cheaper, engine)
}
