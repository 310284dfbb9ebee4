//! Makes every value of the outcomes a run, where some are not.
//!
//! `a ; b :- toss.` has two choices, and only two of their four values are answer sets. Faults of that
//! kind end no run: they only say which outcomes there are. Suppose that some *safe* values are free
//! of them in every state. Then putting those in the place of faulty values leaves the same runs,
//! and no fault.

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::Lit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::execution::{Execution, anything};
use super::invariant::take_any_step;
use super::system::{System, readers};
use crate::search::circuit::{GateId, Signal};
use crate::search::planning::compile::substitute;
use crate::search::runtime::{Context, Fallible, Query};
use crate::search::theory::UnionFind;

/// The work for the proof that some values are safe.
const WORK_PER_PROOF: u64 = 1 << 16;

/// Of a group's values with one true outcome, it tries so many.
const MAX_TRIES: usize = 4;

/// Outcomes that share faults, with those faults.
struct Group {
    outcomes: Vec<GateId>,
    faults: Vec<Signal>,
}

/// Repairs each group that has safe values with at most one true outcome.
pub(super) fn repair(system: &mut System, context: &Context) -> Fallible<()> {
    let groups = groups(system);
    if groups.is_empty() {
        return Ok(());
    }
    let safe = safe_values(&groups, system, context)?;
    let (mut repaired, mut gone) = (FxHashMap::default(), FxHashSet::default());
    for (group, values) in groups.iter().zip(safe).filter_map(|(group, it)| Some((group, it?))) {
        let is_faulty = system.circuit.or(group.faults.iter().copied());
        for (&leaf, value) in group.outcomes.iter().zip(values) {
            repaired.insert(
                leaf,
                system.circuit.select(is_faulty, Signal::constant(value), Signal::of(leaf)),
            );
        }
        gone.extend(group.faults.iter().copied());
    }
    system.faults.retain(|fault| !gone.contains(fault));

    let System { circuit, variables, constraints, knowledge, faults, .. } = system;
    let after = variables.iter_mut().map(|variable| &mut variable.after);
    let mut places: Vec<_> = after.chain(constraints).chain(knowledge).chain(faults).collect();
    let signals: Vec<_> = places.iter().map(|signal| **signal).collect();
    let (cone, changed) =
        (circuit.cone(signals.iter().copied()), readers(circuit, repaired.keys().copied()));
    let gates: Vec<_> =
        changed.iter().filter(|&it| cone.contains(it) && !repaired.contains_key(&it)).collect();
    let leaf =
        |it: Signal| repaired.get(&it.gate()).map_or(it, |value| value.signed(it.is_positive()));
    let values = substitute(&signals, &gates, leaf, circuit);
    places.iter_mut().zip(values).for_each(|(place, value)| **place = value);
    Ok(())
}

fn groups(System { circuit, outcomes, faults, .. }: &System) -> Vec<Group> {
    let (open, count) = (readers(circuit, outcomes.iter().copied()), circuit.ids().len());
    let mut sets = UnionFind::new(count);
    for id in circuit.cone(faults.iter().copied()).iter() {
        let inputs = circuit.gate(id).inputs().filter(|input| open.contains(input.gate()));
        inputs.for_each(|input| sets.union(id.index(), input.gate().index()));
    }
    let outcomes = Groups::new(count, outcomes.iter().map(|&it| (sets.find(it.index()), it)));
    let faults = Groups::new(count, faults.iter().map(|&it| (sets.find(it.gate().index()), it)));
    let groups =
        outcomes.iter().zip(faults.iter()).filter(|it| !it.0.is_empty() && !it.1.is_empty());
    groups
        .map(|(outcomes, faults)| Group { outcomes: outcomes.to_vec(), faults: faults.to_vec() })
        .collect()
}

fn safe_values(
    groups: &[Group],
    system: &System,
    context: &Context,
) -> Fallible<Vec<Option<Vec<bool>>>> {
    let mut execution = Execution::new(system, &mut anything, context)?;
    system.variables.iter().for_each(|it| execution.set_free(it.before));
    take_any_step(system, &mut execution, context)?;
    let mut safe = |Group { outcomes, faults }: &Group| {
        let outcomes: Vec<_> = outcomes.iter().map(|&it| execution.value(Signal::of(it))).collect();
        let faults: Vec<_> = faults.iter().map(|&fault| execution.value(fault)).collect();
        let (outcomes, faults) = (execution.emit(&outcomes), execution.emit(&faults));
        for chosen in (0..outcomes.len()).take(MAX_TRIES).map(Some).chain([None]) {
            let values: Vec<_> = (0..outcomes.len()).map(|place| chosen == Some(place)).collect();
            let assumed =
                outcomes.iter().zip(&values).map(|(&lit, &value)| if value { lit } else { !lit });
            let assumed: Vec<Lit> = assumed.collect();
            if execution
                .engine
                .solve_within(Query::all(&assumed).and_any(&faults), WORK_PER_PROOF)?
                == Some(false)
            {
                return Ok(Some(values));
            }
        }
        Ok(None)
    };
    groups.iter().map(&mut safe).collect()
}
