//! Proves that no run ends on a fault.
//!
//! Strong negation brings `:- p, -p.` for each fluent and step. In a sound encoding no run ever
//! violates one, but as long as some might, a search that has run out of states proves nothing.

use super::execution::{Execution, anything};
use super::system::System;
use crate::search::circuit::Signal;
use crate::search::runtime::{Context, Fallible};

/// The work for a proof: some for any, and more for each gate.
const WORK_PER_PROOF: u64 = 1 << 17;
const WORK_PER_GATE: u64 = 512;

/// Whether the first step has no fault, and no step has one if the step before it had none.
pub(super) fn is_inductive(system: &System, context: &Context) -> Fallible<bool> {
    if system.faults.is_empty() {
        return Ok(true);
    }
    let mut execution = Execution::new(system, &mut anything, context)?;
    system.variables.iter().for_each(|it| execution.set_free(it.before));
    take_any_step(system, &mut execution, context)?;
    go_on_without_a_fault(system, &mut execution);
    Ok(next_is_sound(system, &mut execution, context)? && holds_up_to(1, system, context)?)
}

/// Whether none of the first steps has a fault. That needs no invariant, such as that a robot is in
/// one place only, but gets harder with each step.
pub(super) fn holds_up_to(steps: usize, system: &System, context: &Context) -> Fallible<bool> {
    let mut execution = Execution::new(system, &mut anything, context)?;
    for _ in 0..steps {
        if !next_is_sound(system, &mut execution, context)? {
            return Ok(false);
        }
        go_on_without_a_fault(system, &mut execution);
    }
    Ok(true)
}

fn next_is_sound(
    system: &System,
    execution: &mut Execution<'_>,
    context: &Context,
) -> Fallible<bool> {
    take_any_step(system, execution, context)?;
    let faults: Vec<_> = system.faults.iter().map(|&fault| execution.value(fault)).collect();
    let work = WORK_PER_PROOF + WORK_PER_GATE * system.circuit.ids().len() as u64;
    Ok(execution.may_have(&faults, work)? == Some(false))
}

fn go_on_without_a_fault(system: &System, execution: &mut Execution<'_>) {
    system.faults.iter().for_each(|&fault| execution.require(execution.value(!fault)));
    execution.assign(system.variables.iter().map(|it| (it.before, it.after)));
}

/// Computes a step with any decisions that the constraints allow. What must be known is not
/// assumed, since a run that ends later need not bear it out.
pub(super) fn take_any_step(
    system: &System,
    execution: &mut Execution<'_>,
    context: &Context,
) -> Fallible<()> {
    let decisions = system.decisions.iter().map(|leaf| leaf.gate());
    decisions.chain(system.outcomes.iter().copied()).for_each(|leaf| execution.set_free(leaf));
    execution.set(system.query.gate(), Signal::FALSE);
    let next = system.variables.iter().map(|it| &it.after);
    let cone = execution.cone(system.constraints.iter().chain(&system.faults).chain(next).copied());
    execution.compute(&cone, &mut anything, context)?;
    system.constraints.iter().for_each(|&it| execution.require(execution.value(it)));
    Ok(())
}
