//! Proves that a slice gives no run a fault of its own.
//!
//! Strong negation brings `:- p, -p.` for each fluent and step, and inertia a loop. No run ever
//! fails on those, and the reason is that none has failed on them the step before. Over two slices
//! that is quick to show. Over the whole program it gets harder with every step.

use elpis_grounder::ground::Atom;
use rustc_hash::FxHashMap;

use super::slice::{Board, Faults, Slice};
use crate::search::circuit::{Circuit, Instance, Minimality, Signal};
use crate::search::runtime::{Context, Engine, Fallible, Query};

/// The work for a proof: some for any, and more for each rule.
const WORK_PER_PROOF: u64 = 1 << 17;
const WORK_PER_RULE: u64 = 512;

/// Whether `slice` has no varying fault wherever it has no definable one, and `before` has none at all.
pub(super) fn is_harmless(before: &Slice, slice: &Slice, context: &Context) -> Fallible<bool> {
    let (mut board, mut values) = (Board::new(context), FxHashMap::default());
    let Board { engine, circuit } = &mut board;
    let (earlier_uniform, earlier_varying) = copy_freely(before, &mut values, circuit);
    let (definable, varying) = copy_freely(slice, &mut values, circuit);
    for fault in [earlier_uniform, earlier_varying, definable].concat() {
        circuit.require_any(&[!fault], engine);
    }
    are_false(&varying, slice, circuit, engine)
}

/// Whether a little work shows that no answer set of the engine has one of a slice's faults.
pub(super) fn are_false(
    faults: &[Signal],
    slice: &Slice,
    circuit: &mut Circuit,
    engine: &mut Engine,
) -> Fallible<bool> {
    let faults: Vec<_> = faults.iter().map(|&fault| circuit.emit(fault, engine)).collect();
    let work = WORK_PER_PROOF + WORK_PER_RULE * slice.template.rules.len() as u64;
    Ok(engine.solve_within(Query::default().and_any(&faults), work)? == Some(false))
}

/// A copy in which all is free that `values` does not have.
fn copy_freely(
    slice: &Slice,
    values: &mut FxHashMap<Atom, Signal>,
    circuit: &mut Circuit,
) -> Faults {
    let mut instance = Instance::without_inputs(&slice.template);
    for (own, atom) in slice.borrowed() {
        instance.set(own, *values.entry(atom).or_insert_with(|| circuit.free()));
    }
    slice.shared().for_each(|(atom, _)| instance.set(atom, circuit.free()));
    slice.choices.iter().for_each(|choice| instance.take_side(choice.atom, circuit.free()));
    instance.evaluate_all(&slice.template, Minimality::Checked, circuit);
    values.extend(slice.new_atoms().map(|a| (slice.outer(a), instance.value(a.positive()))));
    slice.faults(&instance)
}
