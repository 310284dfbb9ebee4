//! The facts and rules that the blamed places run into, where those leave no answer set at all.
//!
//! They are an aid beside the explanation, so they are given up where they would be costly.

use elpis_grounder::provenance::{PlaceId, Source};
use elpis_solver::Outcome;
use rustc_hash::FxHashMap;

use super::case::Blame;
use crate::explain::ground::{Assembly, Excerpt, Fallible, Judge, Parts, Prover, Switch, chosen};
use crate::input::Traced;

/// With more blamed places, or more premises, nobody would read them.
const MAX_BLAMED: usize = 16;
const MAX_PREMISES: usize = 256;

/// How many conflicts one call may take.
const PATIENCE: u64 = 200;

/// Whether the blamed constraints are few, and leave no answer set whatever is known.
pub(super) fn are_worthwhile(blame: &Blame, judge: &Judge<'_>) -> Fallible<bool> {
    if blame.places.len() > MAX_BLAMED {
        return Ok(false);
    }
    let is_blamed = |place| blame.places.contains(&place);
    let assembly = blame.part.assemble(|it| if is_blamed(it) { Switch::On } else { Switch::Off });
    Ok(prover(&blame.part, &assembly, judge)?.solve(&[])? == Outcome::Unsatisfiable)
}

/// The fewest other places that, with the `blamed` ones, leave no answer set whatever is known.
/// An interruption may leave more in `found`, which are enough as well.
pub(super) fn find(
    whole: &Excerpt,
    blamed: &[PlaceId],
    judge: &Judge<'_>,
    found: &mut Vec<PlaceId>,
) -> Fallible<()> {
    let is_blamed = |place| blamed.binary_search(&place).is_ok();
    let part = Parts::new(whole).containing(blamed);
    let assembly = part.assemble(|place| if is_blamed(place) { Switch::On } else { Switch::Free });
    let mut prover = prover(&part, &assembly, judge)?;
    let switches: Vec<_> = assembly.switches.iter().map(|it| (it.0, it.1.positive())).collect();
    let mut kept: Vec<_> = switches.iter().map(|it| it.1).collect();
    if prover.solve(&kept)? != Outcome::Unsatisfiable {
        return Ok(());
    }
    prover.keep_core(&mut kept);
    let is_minimal =
        if kept.len() <= MAX_PREMISES { prover.minimize(&[], &mut kept) } else { Ok(false) };
    if is_minimal != Ok(false) {
        *found = chosen(&switches, &kept);
    }
    is_minimal.map(drop)
}

/// The places of another tracing that are the same instances, in order. Only one of the two may
/// tell the pairs of an exclusion apart, so just the variables that both have must agree.
pub(super) fn counterparts(places: &[PlaceId], from: &Traced, to: &Traced) -> Vec<PlaceId> {
    let key = |source: Source| match source {
        Source::Text(span) => Ok(span),
        Source::Ground(text) => Err(text),
    };
    let bindings = |traced: &Traced, place| -> FxHashMap<String, String> {
        let symbols = traced.provenance.program().symbols();
        let all = traced.provenance.bindings(place);
        all.map(|(name, value)| (name.to_owned(), symbols.display(value).to_string())).collect()
    };
    let sources = from.provenance.sources(places).into_iter().map(key);
    let wanted: Vec<_> = sources.zip(places.iter().map(|&it| bindings(from, it))).collect();

    let all = to.provenance.program().rules().iter().zip(to.provenance.places_by_rule());
    let mut constraints: Vec<_> =
        all.filter(|it| it.0.is_constraint()).filter_map(|it| *it.1).collect();
    constraints.sort_unstable();
    constraints.dedup();
    let sources = to.provenance.sources(&constraints).into_iter().map(key);
    let is_wanted = |(source, place): &(_, PlaceId)| {
        wanted.iter().filter(|it| it.0 == *source).any(|(_, values)| {
            bindings(to, *place)
                .iter()
                .all(|(name, value)| values.get(name).is_none_or(|it| it == value))
        })
    };
    sources.zip(constraints).filter(is_wanted).map(|it| it.1).collect()
}

fn prover(part: &Excerpt, assembly: &Assembly, judge: &Judge<'_>) -> Fallible<Prover> {
    let inputs =
        assembly.switches.iter().map(|it| it.1).chain(part.knowledge.iter().map(|it| it.atom));
    let mut prover = Prover::new(&assembly.rules, inputs, &judge.options.solver, judge.meter)?;
    prover.patience = PATIENCE;
    Ok(prover)
}
