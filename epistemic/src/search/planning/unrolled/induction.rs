//! Proves that an increment gives no run a fault of its own.
//!
//! Strong negation brings `:- p, -p.` for each fluent and step, and inertia a loop. No run ever
//! fails on those, and the reason is that none has failed on them the step before. Over two increments
//! that is quick to show. Over the whole program it gets harder with every step.

use elpis_grounder::ground::Atom;
use rustc_hash::FxHashMap;

use super::increment::{Encoder, Increment, Violations};
use crate::search::circuit::{Circuit, Instance, Minimality, Signal};
use crate::search::runtime::{Context, Engine, Fallible, Query};

/// The work for a proof: some for any, and more for each rule.
const WORK_PER_PROOF: u64 = 1 << 17;
const WORK_PER_RULE: u64 = 512;

/// Whether `increment` has no varying fault wherever it has no definable one, and `before` has none at all.
pub(super) fn is_inductive(
    before: &Increment,
    increment: &Increment,
    context: &Context,
) -> Fallible<bool> {
    let (mut encoder, mut values) = (Encoder::new(context), FxHashMap::default());
    let Encoder { engine, circuit } = &mut encoder;
    let (earlier_definable, earlier_varying) = copy_freely(before, &mut values, circuit);
    let (definable, varying) = copy_freely(increment, &mut values, circuit);
    for fault in [earlier_definable, earlier_varying, definable].concat() {
        circuit.require_any(&[!fault], engine);
    }
    are_false(&varying, increment, circuit, engine)
}

/// Whether a little work shows that no answer set of the engine has one of an increment's faults.
pub(super) fn are_false(
    faults: &[Signal],
    increment: &Increment,
    circuit: &mut Circuit,
    engine: &mut Engine,
) -> Fallible<bool> {
    let faults: Vec<_> = faults.iter().map(|&fault| circuit.emit(fault, engine)).collect();
    let work = WORK_PER_PROOF + WORK_PER_RULE * increment.template.rules.len() as u64;
    Ok(engine.solve_within(Query::default().and_any(&faults), work)? == Some(false))
}

/// A copy in which all is free that `values` does not have.
fn copy_freely(
    increment: &Increment,
    values: &mut FxHashMap<Atom, Signal>,
    circuit: &mut Circuit,
) -> Violations {
    let mut instance = Instance::without_inputs(&increment.template);
    for (own, atom) in increment.borrowed() {
        instance.set(own, *values.entry(atom).or_insert_with(|| circuit.free()));
    }
    increment.shared().for_each(|(atom, _)| instance.set(atom, circuit.free()));
    increment.choices.iter().for_each(|choice| instance.take_side(choice.atom, circuit.free()));
    instance.evaluate_all(&increment.template, Minimality::Checked, circuit);
    values
        .extend(increment.new_atoms().map(|a| (increment.outer(a), instance.value(a.positive()))));
    increment.faults(&instance)
}
