//! S16: the K15 world views whose set of false subjective atoms is maximal.
//!
//! From any K15 world view, the search climbs to one that knows less until there is none. The
//! generator then learns to avoid all that know strictly more than the summit. Those are not S16
//! world views, and no later climb needs them, since it can go to the summit instead.

use elpis_grounder::ground::Lit;

use super::{Cegar, Solution};
use crate::search::guess::Generator;
use crate::search::runtime::{Fallible, Query};
use crate::search::theory::Kind;

impl Cegar {
    /// An S16 world view that meets the query. Maximality is among all with the same inputs.
    pub(super) fn find_maximal(&mut self, query: Query<'_>) -> Fallible<Option<Solution>> {
        let inputs = &query.all[..self.problem.theory.inputs.len()];
        while let Some(start) = self.find_any(query)? {
            let summit = self.climb(start.clone(), inputs)?;
            if summit.valuation == start.valuation {
                return Ok(Some(summit));
            }
            let (known, unknown) = self.knowledge(&summit);
            exclude_dominated(&mut self.guesser.generator, &[inputs, &known].concat(), &unknown);
            let all = [query.all, &known, &unknown].concat();
            if let Some(summit) = self.find_any(Query { all: &all, ..query })? {
                return Ok(Some(summit));
            }
        }
        Ok(None)
    }

    fn climb(&mut self, mut view: Solution, inputs: &[Lit]) -> Fallible<Solution> {
        loop {
            self.context.statistics.maximality_checks += 1;
            let (known, unknown) = self.knowledge(&view);
            let forgets: Vec<_> = known.iter().map(|&lit| !lit).collect();
            self.guesser.generator.engine.prioritize(&forgets);
            match self.find_any(Query::all(&[inputs, &unknown].concat()).and_any(&forgets))? {
                Some(higher) => view = higher,
                None => return Ok(view),
            }
        }
    }

    /// The literals that say what a world view knows, and those that say what it does not.
    fn knowledge(&self, view: &Solution) -> (Vec<Lit>, Vec<Lit>) {
        let all = self.problem.theory.subjective.iter_enumerated();
        let own = all.filter(|(_, k)| k.kind != Kind::Cost).map(|(k, _)| self.problem.guess(k));
        let (known, unknown): (Vec<_>, Vec<_>) =
            own.partition(|&lit| view.candidate.satisfies(lit));
        (known, unknown.into_iter().map(|lit| !lit).collect())
    }
}

/// A world view that knows all of `known` must be the summit itself.
fn exclude_dominated(generator: &mut Generator, known: &[Lit], unknown: &[Lit]) {
    let Generator { engine, circuit, .. } = generator;
    let [knows_as_much, knows_no_more] = [known, unknown].map(|lits| {
        let signals: Vec<_> = lits.iter().map(|&lit| circuit.input(lit)).collect();
        circuit.and(signals)
    });
    circuit.require_any(&[!knows_as_much, knows_no_more], engine);
}
