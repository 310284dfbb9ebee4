//! Optimal world views, by branch and bound in the generator.
//!
//! The bounds are assumptions rather than constraints, because the maximality check of S16 must
//! see the expensive world views too. Earlier bounds stay assumed, so that what was learnt under
//! them stays in force.

use elpis_grounder::ground::{Lit, Weight};

use super::{Generator, GuessAndCheck, Valuation};
use crate::search::Step;
use crate::search::context::Context;
use crate::search::engine::Demand;
use crate::search::learn::Signal;
use crate::search::theory::Price;

#[derive(Default)]
pub(crate) struct Optimizer {
    bounds: Vec<Lit>,
}

impl Optimizer {
    /// A world view that is cheaper than `best`. The prices are by position in the part.
    pub(crate) fn improve(
        &mut self,
        best: &Valuation,
        prices: &[(usize, Price)],
        inputs: &[Lit],
        search: &mut GuessAndCheck,
        context: &mut Context,
    ) -> Step<Option<Valuation>> {
        let mut levels = vec![(Vec::new(), 0); context.program.objective().len()];
        for &(position, price) in prices.iter().filter(|(_, price)| price.weight != 0) {
            // A negative weight is a positive one on the complement, less a constant.
            let when = price.when == (price.weight > 0);
            let (terms, cost): &mut (Vec<_>, Weight) = &mut levels[price.level];
            terms.push((
                Lit::new(search.theory.subjective[position].atom, when),
                price.weight.abs(),
            ));
            *cost += if best.get(position) == when { price.weight.abs() } else { 0 };
        }
        self.bounds.push(cheaper_than(&levels, &mut search.generator));
        let assumptions = [inputs, &self.bounds].concat();
        search.find(Demand::all(&assumptions), inputs.len(), context)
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
