//! S16: the K15 world views whose set of false subjective atoms is maximal.
//!
//! From any K15 world view, the search climbs to one that knows less until there is none. The
//! generator then learns to avoid all that know strictly more than the summit. Those are not S16
//! world views, and no later climb needs them, since it can go to the summit instead.

use elpis_grounder::ground::Lit;

use crate::search::Step;
use crate::search::context::Context;
use crate::search::engine::Demand;
use crate::search::guess::{Generator, GuessAndCheck, Valuation};
use crate::search::theory::Origin;

/// An S16 world view that meets the demand. Maximality is among all that agree with `inputs`.
pub(crate) fn find_maximal(
    search: &mut GuessAndCheck,
    demand: Demand<'_>,
    inputs: &[Lit],
    context: &mut Context,
) -> Step<Option<Valuation>> {
    while let Some(start) = search.find_any(demand, context)? {
        let summit = climb(search, start.clone(), inputs, context)?;
        if summit == start {
            return Ok(Some(summit));
        }
        let (known, unknown) = literals(search, &summit);
        exclude_dominated(&mut search.generator, &[inputs, &known].concat(), &unknown);
        let all = [demand.all, &known, &unknown].concat();
        if let Some(summit) = search.find_any(Demand { all: &all, ..demand }, context)? {
            return Ok(Some(summit));
        }
    }
    Ok(None)
}

fn climb(
    search: &mut GuessAndCheck,
    mut view: Valuation,
    inputs: &[Lit],
    context: &mut Context,
) -> Step<Valuation> {
    loop {
        context.statistics.maximality_checks += 1;
        let (known, unknown) = literals(search, &view);
        let forgets: Vec<_> = known.iter().map(|&lit| !lit).collect();
        search.generator.engine.prioritize(&forgets);
        let all = [inputs, &unknown].concat();
        match search.find_any(Demand::all(&all).and_any(&forgets), context)? {
            Some(higher) => view = higher,
            None => return Ok(view),
        }
    }
}

/// The positive and the negative literals of the program's subjective atoms in a world view.
fn literals(search: &GuessAndCheck, view: &Valuation) -> (Vec<Lit>, Vec<Lit>) {
    let own = (0..search.theory.subjective.len())
        .filter(|&p| search.theory.subjective[p].origin != Origin::Cost);
    own.map(|position| search.literal(position, view)).partition(|lit| lit.is_positive())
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
