//! More counterexamples to one candidate.
//!
//! A round that buys one scenario with a hard search of the generator is a bad bargain. Each search
//! here is led away from the choices of those before it.

use crate::search::runtime::{AtomSet, Context, Engine, Fallible, Query};
use crate::search::split::Region;

/// More scenarios than this in one round slow the generator more than they teach it.
const MAX_COUNTEREXAMPLES: usize = 8;

/// Adds to the counterexamples `found` others that meet the query, within this much work.
pub(super) fn diversify(
    found: &mut Vec<AtomSet>,
    query: Query<'_>,
    work: u64,
    region: &Region,
    engine: &mut Engine,
    context: &mut Context,
) -> Fallible<()> {
    let rules = &region.extract.rules;
    let deadline = context.now() + work;
    while found.len() < MAX_COUNTEREXAMPLES && context.now() + (rules.len() as u64) < deadline {
        // Each is copied into the generator, at a cost that grows with the region.
        context.spend(rules.len())?;
        let is_taken = |&&atom: &&_| found.iter().any(|answer_set| answer_set.contains(atom));
        let avoided = region.choices().iter().filter(is_taken).map(|atom| atom.negative());
        engine.prioritize(&avoided.collect::<Vec<_>>());
        if engine.solve_within(query, deadline.saturating_sub(context.now()))? != Some(true) {
            break;
        }
        let answer_set = engine.answer_set(rules);
        if found.contains(&answer_set) {
            break;
        }
        context.statistics.further_counterexamples += 1;
        found.push(answer_set);
    }
    Ok(())
}
