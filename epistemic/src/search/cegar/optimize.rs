//! Optimal world views, by branch and bound in the generator.
//!
//! The bounds are assumptions rather than constraints, because the maximality check of S16 must
//! see the expensive world views too. Earlier bounds stay assumed, so that what was learnt under
//! them stays in force.

use elpis_grounder::ground::{Lit, Weight};

use super::Cegar;
use crate::search::circuit::Signal;
use crate::search::guess::Generator;
use crate::search::runtime::{Fallible, Query};
use crate::search::theory::{Slot, Valuation};

/// Costs by level, each with the literal that says a world view is cheaper.
pub(super) type Bounds = Vec<(Vec<Weight>, Lit)>;

impl Cegar {
    /// A world view that is cheaper than `best`.
    pub(crate) fn improve(
        &mut self,
        best: &Valuation,
        inputs: &[Lit],
    ) -> Fallible<Option<Valuation>> {
        let level = |terms: &Vec<(Slot, bool, Weight)>| {
            let due = terms.iter().filter(|&&(slot, when, _)| best.contains(slot) == when);
            let lit = |slot, when| {
                if when { self.problem.guess(slot) } else { !self.problem.guess(slot) }
            };
            let lits = terms.iter().map(|&(slot, when, weight)| (lit(slot, when), weight));
            (lits.collect(), due.map(|&(_, _, weight)| weight).sum())
        };
        let levels: Vec<(Vec<_>, Weight)> = self.problem.costs().iter().map(level).collect();
        let costs: Vec<_> = levels.iter().map(|&(_, cost)| cost).collect();
        let generator = &mut self.guesser.generator;
        let cheaper = cheaper_than(&levels, generator);
        if let [highest, lower @ ..] = &costs[..] {
            generator.ceilings.push((cheaper, highest - Weight::from(lower.is_empty())));
        }
        self.bounds.retain(|(earlier, _)| *earlier > costs);
        self.bounds.push((costs, cheaper));
        let bounds = self.bounds.iter().map(|&(_, lit)| lit);
        let assumptions: Vec<_> = self.own_inputs(inputs).into_iter().chain(bounds).collect();
        Ok(self.find(Query::all(&assumptions))?.map(|better| better.valuation))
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
