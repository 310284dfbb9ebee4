//! Checks a plan against all scenarios, and gives those in which it fails (as in CPCES: Grastien and
//! Scala, 2020).
//!
//! The plan's actions make a formula as small as what they change. A solver looks for a run that
//! violates a condition. Where the step reads knowledge, the solver settles that first.

use elpis_grounder::ground::Lit;
use elpis_planner::ActionId;
use fastrand::Rng;

use super::execution::Execution;
use super::scenarios::Scenario;
use super::system::System;
use crate::search::circuit::{GateId, Signal};
use crate::search::planning::compile::Draft;
use crate::search::runtime::{Context, Fallible};

/// Each counterexample restarts the planner, so several are found at once.
const COUNTEREXAMPLES: usize = 16;

pub(super) struct Validation<'a> {
    pub(super) system: &'a System,
    pub(super) draft: &'a Draft,
    /// The choices of step 0 that a scenario lists.
    pub(super) choices: &'a [GateId],
}

/// Whether a run may have other outcomes from step to step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcomes {
    /// A scenario of this kind holds against plans of any length, and lets states recur.
    Steady,
    Any,
}

/// The solver's literals for the choices of a run.
#[derive(Default)]
struct Choices {
    start: Vec<Lit>,
    /// By step: the outcomes that its action reads, with their places.
    steps: Vec<Vec<(usize, Lit)>>,
}

impl Validation<'_> {
    /// `None` if the plan works in all scenarios of this kind.
    pub(super) fn counterexamples(
        &self,
        plan: &[ActionId],
        kind: Outcomes,
        context: &mut Context,
    ) -> Fallible<Option<Vec<Scenario>>> {
        let (Self { system, draft, .. }, mut found) = (self, Vec::new());
        // A run that shows some knowledge to be missing may be what the sample has lacked.
        let mut doubts = Vec::new();
        let mut knows = |value: Signal, execution: &mut Execution<'_>| {
            let is_known = execution.may_have(&[!value], u64::MAX)? == Some(false);
            doubts.extend((!is_known && !value.is_constant()).then_some(!value));
            Ok(Signal::constant(is_known))
        };
        let mut execution = Execution::new(system, &mut knows, context)?;
        let start: Vec<_> =
            self.choices.iter().map(|&it| execution.value(Signal::of(it))).collect();
        let mut choices = Choices { start: execution.emit(&start), steps: Vec::new() };
        system.outcomes.iter().for_each(|&leaf| execution.set_free(leaf));
        let leaves = system.variables.iter().map(|variable| variable.before);
        let drift: Vec<_> = leaves
            .zip(draft.defaults.iter().copied())
            .filter(|it| it.1 != Signal::of(it.0))
            .collect();
        let mut violations = Vec::new();
        for action in plan.iter().map(|id| &draft.actions[id.index()]) {
            let effects =
                action.effects.iter().map(|it| (system.variables[it.0.index()].before, it.1));
            let changes = drift.iter().copied().chain(effects);
            let roots = changes.clone().map(|it| it.1).chain(action.conditions.iter().copied());
            let cone = execution.cone(roots.clone());
            let read =
                cone.iter().flat_map(|&gate| system.circuit.gate(gate).inputs()).chain(roots);
            choices.steps.push(self.draw_outcomes(read, kind, &mut execution));
            execution.compute(&cone, &mut knows, context)?;
            violations.extend(action.conditions.iter().map(|&it| execution.value(!it)));
            execution.assign(changes);
        }
        let cone = execution.cone(draft.goals.iter().copied());
        execution.compute(&cone, &mut knows, context)?;
        violations.extend(draft.goals.iter().map(|&goal| execution.value(!goal)));

        context.statistics.tests += 1;
        self.draw(&violations, &choices, kind, &mut execution, &mut found)?;
        let is_valid = found.is_empty();
        for doubt in doubts.into_iter().filter(|_| !is_valid) {
            if execution.may_have(&[doubt], u64::MAX)? == Some(true) {
                found.push(self.scenario(&choices, kind, &execution));
            }
        }
        context.statistics.solver += execution.engine.statistics();
        Ok((!is_valid).then_some(found))
    }

    /// Gives the outcomes among the signals that a step reads their values for that step.
    fn draw_outcomes(
        &self,
        read: impl Iterator<Item = Signal>,
        kind: Outcomes,
        execution: &mut Execution<'_>,
    ) -> Vec<(usize, Lit)> {
        let outcomes = &self.system.outcomes;
        let mut places: Vec<_> =
            read.filter_map(|it| outcomes.binary_search(&it.gate()).ok()).collect();
        places.sort_unstable();
        places.dedup();
        let outcome = |place: usize| {
            if kind == Outcomes::Any {
                execution.set_free(outcomes[place]);
            }
            (place, execution.emit(&[execution.value(Signal::of(outcomes[place]))])[0])
        };
        places.into_iter().map(outcome).collect()
    }

    /// Adds distinct runs that have one of the violations. Each is drawn at random: in the solver's
    /// own order, they would be just as bad as this plan is, and no worse.
    fn draw(
        &self,
        violations: &[Signal],
        choices: &Choices,
        kind: Outcomes,
        execution: &mut Execution<'_>,
        found: &mut Vec<Scenario>,
    ) -> Fallible<()> {
        let mut rng = Rng::with_seed(choices.steps.len() as u64);
        let mut all: Vec<_> =
            choices.steps.iter().flatten().map(|it| it.1).chain(choices.start.clone()).collect();
        all.sort_unstable();
        all.dedup();
        while found.len() < COUNTEREXAMPLES
            && execution.may_have(violations, u64::MAX)? == Some(true)
        {
            found.push(self.scenario(choices, kind, execution));
            let engine = &mut execution.engine;
            let differs: Vec<_> =
                all.iter().map(|&it| if engine.holds(it) { !it } else { it }).collect();
            engine.add_clause(&differs);
            let mut order: Vec<_> =
                all.iter().map(|&it| if rng.bool() { it } else { !it }).collect();
            rng.shuffle(&mut order);
            engine.prioritize(&order);
        }
        Ok(())
    }

    /// The run that the solver has just found.
    fn scenario(&self, choices: &Choices, kind: Outcomes, execution: &Execution<'_>) -> Scenario {
        let holds = |lit: Lit| execution.engine.holds(lit);
        let mut latest = vec![false; self.system.outcomes.len()];
        let steps = choices.steps.iter().map(|read| {
            read.iter().for_each(|&(place, lit)| latest[place] = holds(lit));
            latest.clone()
        });
        let mut outcomes: Vec<_> = steps.collect();
        if kind == Outcomes::Steady {
            outcomes.drain(..outcomes.len() - 1);
        }
        Scenario { start: choices.start.iter().copied().map(holds).collect(), outcomes }
    }
}
