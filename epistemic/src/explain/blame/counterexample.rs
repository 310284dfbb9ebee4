//! The answer set in which demanded knowledge fails: for a plan, the run that goes wrong.
//!
//! It is from a world view that gives up one blamed constraint, and keeps what it can of the rest.

use std::collections::VecDeque;
use std::sync::Arc;

use elpis_grounder::graph::{AtomComponents, Edges};
use elpis_grounder::ground::{Knowledge, Lit};
use elpis_grounder::provenance::PlaceId;
use rustc_hash::FxHashSet;

use super::case::{Case, Role};
use super::growth::Growth;
use crate::explain::ground::{Excerpt, Fallible, Prover, topic};
use crate::explain::result::{Counterexample, Witness};
use crate::input::Traced;

pub(super) fn find(
    case: &Case<'_>,
    blamed: &[PlaceId],
    traced: &Arc<Traced>,
) -> Fallible<Option<Counterexample>> {
    let Some((goal, _)) = most_direct_demand(case.whole, blamed) else { return Ok(None) };
    let growth = grow(case, blamed, goal)?;
    let given_up: Vec<_> = blamed.iter().copied().filter(|&it| !growth.keeps(it)).collect();
    let Some((place, demands)) = most_direct_demand(case.whole, &given_up) else { return Ok(None) };
    let Some(view) = growth.into_view(topic(demands[0]))? else { return Ok(None) };
    let Some(&unmet) = demands.iter().find(|it| !view.holds(it.atom.positive())) else {
        return Ok(None);
    };

    let mut prover = Prover::of(view.solver(), case.judge.meter);
    assert!(prover.finds(&[!topic(unmet)])?, "what is not known fails in some answer set");
    let witness = Witness::new(traced, case.whole, unmet.about, |lit| prover.holds(lit));
    Ok(Some(Counterexample::new(place, unmet, witness)))
}

/// Gives up the `goal`, and keeps the other statements before the other instances of its own: a
/// plan should obey its rules before it reaches further goals.
fn grow<'a>(case: &'a Case<'a>, blamed: &[PlaceId], goal: PlaceId) -> Fallible<Growth<'a>> {
    let mut all = case.whole.places();
    all.retain(|it| case.roles[it.index()] != Role::InForce);
    let is_other = |it: &PlaceId| case.provenance.statement(*it) != case.provenance.statement(goal);
    let others = |places: &[PlaceId]| places.iter().copied().filter(is_other).collect::<Vec<_>>();
    let but_goal = |places: &[PlaceId]| places.iter().copied().filter(|&it| it != goal).collect();

    let mut growth = Growth::new(case, but_goal(blamed), but_goal(&all))?;
    // The other blamed goals may be within reach only by breaking a rule that is not blamed.
    if !growth.add_statements(&others(&all))? && others(blamed).len() + 1 < blamed.len() {
        growth = Growth::new(case, others(blamed), all.clone())?;
        growth.add_statements(&others(&all))?;
    }
    growth.add_instances().map(|()| growth)
}

/// A blamed constraint that asks for knowledge, and that knowledge, nearest first. A goal goes
/// before a precondition, which has more literals.
fn most_direct_demand(whole: &Excerpt, blamed: &[PlaceId]) -> Option<(PlaceId, Vec<Knowledge>)> {
    let (meanings, by_head) = (whole.meanings(), whole.rules_by_head());
    let is_direct = |lit: &Lit| !lit.is_positive() && meanings[lit.atom().index()].is_some();
    let mut rules: Vec<_> =
        whole.placed().filter(|it| blamed.binary_search(&it.0).is_ok()).collect();
    rules.sort_by_key(|(_, rule)| (!rule.body.iter().any(is_direct), rule.body.len()));

    // Knowledge on a cycle is a guess, such as a step of the plan, and no demand.
    let edges = whole.knowledge.iter().map(|it| (it.atom, it.about));
    let components = AtomComponents::new(&whole.rules, Edges::All, edges);
    let mut seen = FxHashSet::default();
    rules.into_iter().find_map(|(place, rule)| {
        // The literals that would help to satisfy the constraint.
        let mut wanted: VecDeque<_> = rule.body.iter().map(|&lit| !lit).collect();
        let (mut demands, mut direct) = (Vec::new(), wanted.len());
        while let Some(lit) = wanted.pop_front() {
            let meaning = meanings[lit.atom().index()].filter(|_| lit.is_positive());
            demands
                .extend(meaning.filter(|it| direct > 0 || !components.together(it.atom, it.about)));
            direct = direct.saturating_sub(1);
            if seen.insert(lit) {
                let bodies =
                    by_head[lit.atom().index()].iter().flat_map(|&id| whole.rules.get(id).body);
                wanted.extend(bodies.map(|&it| if lit.is_positive() { it } else { !it }));
            }
        }
        (!demands.is_empty()).then_some((place, demands))
    })
}
