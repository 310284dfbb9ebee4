//! A growing horizon whose steps are all the same, as a planning task with one stage that repeats.
//!
//! Nothing is unrolled, so time and memory depend on the states that the search visits.
//!
//! | Module | Gives |
//! |---|---|
//! | [`signals`], [`system`], [`outcomes`] | the one step as a transition system |
//! | [`actions`] | its actions |
//! | [`scenarios`] | a sample of the runs, one in each lane |
//! | [`validation`] | the runs in which a plan fails, which become more lanes |
//! | [`plan`] | the world view of a plan that fails in none |
//!
//! **A plan is a world view.** Given the decisions, each gate has one value in each run, knowledge
//! included. No run of a valid plan has a fault, and all meet the conditions.
//!
//! **Refutation.** The lanes are runs of every world view, if no run can end on a fault: see
//! [`invariant`]. Its decisions then meet every condition in every lane, provided that ignorance is
//! never required or that the lanes hold all scenarios. A state is all that later steps read. So a
//! step that the planner refutes has no world view, and when the states run out no step has.

mod actions;
mod execution;
mod invariant;
mod outcomes;
mod plan;
mod scenarios;
mod signals;
mod system;
mod validation;

use std::sync::Arc;

use elpis_grounder::AnyStep;
use elpis_planner::{ActionId, Cost, Lanes, Length, Outcome, Stage, Task, Transition};

use super::compile::{Decisions, Draft, Lowering, evaluator, mutex_groups};
use super::team::Team;
use crate::limits::{Meter, Share};
use crate::options::{Options, Reasoning};
use crate::search::circuit::{GateId, Signal};
use crate::search::runtime::{Context, Fallible, Statistics};
pub(crate) use plan::Plan;
use plan::Reporter;
use scenarios::Sample;
use system::System;
use validation::{Outcomes, Validation};

pub(crate) struct GrowingHorizon {
    system: System,
    draft: Draft,
    transition: Arc<Transition>,
    /// The gates that are its inputs: static ones, and outcomes.
    inputs: Vec<GateId>,
    /// Takes the choices of step 0 to the initial state, and then to the static inputs.
    prelude: Transition,
    sample: Sample,
    /// Up to which step what the planner refutes has no world view, once that has been asked. 0 if
    /// no proof of that has worked.
    exact_up_to: Option<usize>,
    reporter: Reporter,
    search: Option<(Length, Team)>,
    /// A valid plan for a step that has not been asked about yet.
    ahead: Option<Vec<ActionId>>,
    context: Context,
    _memory: Share,
}

/// What the planner can say about a step.
pub(crate) enum Finding {
    /// A plan for that step, or on request for any other.
    Plan(Plan),
    Refuted,
    /// Neither it nor any later step has a world view.
    NoPlan,
    Paused,
    GaveUp,
}

impl GrowingHorizon {
    /// `None` if the step is no transition system.
    pub(crate) fn new(step: &AnyStep, options: &Options, meter: Meter) -> Fallible<Option<Self>> {
        let mut context = Context::new(options, meter);
        // Whether a step has a world view does not depend on what is asked about them.
        context.reasoning = Reasoning::default();
        let Some((network, signals)) = signals::read(step, &mut context)? else { return Ok(None) };
        let decisions = network.decisions.len();
        let are_exclusive =
            mutex_groups(&network).iter().any(|(group, _)| group.len() == decisions);
        context.spend(64 * network.circuit.ids().len())?;
        let Some(mut system) = System::new(network, &signals) else { return Ok(None) };
        outcomes::repair(&mut system, &context)?;
        let singles = system.decisions.iter().map(|&leaf| Decisions::from_slice(&[leaf]));
        let combinations = match are_exclusive {
            true => Some([Decisions::new()].into_iter().chain(singles).collect()),
            false => actions::combinations(&system, &context)?,
        };
        let Some(combinations) = combinations else { return Ok(None) };
        let (draft, cofactors) = actions::draft(&mut system, combinations);
        let Some(reporter) = Reporter::new(signals, &system, cofactors) else { return Ok(None) };

        let (mut lowering, is_given) = (Lowering::default(), |gate| system.is_given(gate));
        let variables: Vec<_> = system.variables.iter().map(|it| it.before).collect();
        let cone = lowering.cone(draft.roots(), is_given, &system.circuit);
        let (transition, inputs) =
            lowering.lower(&draft, &cone, &variables, is_given, &system.circuit);
        let statics =
            inputs.iter().filter(|&&gate| system.is_static(gate)).map(|&gate| Signal::of(gate));
        let start: Vec<_> = system.variables.iter().map(|it| it.initial).chain(statics).collect();
        let sample = Sample::draw(&start, &mut system, &context)?;
        context.spend(16 * transition.size())?;
        let this = Self {
            prelude: evaluator(start, &sample.choices, &system.circuit),
            _memory: context.meter().share(2 * system.circuit.memory() + 64 * transition.size()),
            transition: Arc::new(transition),
            exact_up_to: None,
            search: None,
            ahead: None,
            system,
            draft,
            inputs,
            sample,
            reporter,
            context,
        };
        Ok((!this.sample.scenarios.is_empty()).then_some(this))
    }

    /// Does about this much work on a step after 0. The steps must come in order, unless the length
    /// is [`Length::Any`].
    pub(crate) fn decide(&mut self, step: usize, length: Length, work: u64) -> Fallible<Finding> {
        if length != Length::Any && !self.is_exact_up_to(step)? {
            return Ok(Finding::GaveUp);
        }
        let deadline = self.context.now().saturating_add(work);
        self.search.take_if(|search| search.0 != length);
        loop {
            if self.search.is_none() {
                self.search = Some((length, Team::new(self.task(length)?, &self.context)));
                self.ahead = None;
            }
            let (_, team) = self.search.as_mut().expect("it has just been made");
            let wanted = if length == Length::Any { usize::MAX } else { step };
            if let Some(plan) = self.ahead.take_if(|plan| plan.len() <= wanted) {
                self.context.statistics.plans += 1;
                return Ok(Finding::Plan(self.reporter.plan(&plan, &self.draft, &mut self.system)));
            } else if self.ahead.is_some() || team.lower_bound() > wanted {
                self.context.statistics.carried += 1;
                return Ok(Finding::Refuted);
            } else if self.context.now() >= deadline {
                return Ok(Finding::Paused);
            }
            match team.run(deadline, wanted, &mut self.context)? {
                Outcome::Plan(plan) if length == Length::Each && plan.len() < step => {}
                Outcome::Plan(plan) if self.learn_from(&plan)? => {}
                Outcome::NoPlan if self.is_exact_up_to(usize::MAX)? => {
                    self.context.statistics.exhausted += 1;
                    return Ok(Finding::NoPlan);
                }
                Outcome::NoPlan if length != Length::Any => return Ok(Finding::Refuted),
                Outcome::Paused => {}
                _ => return Ok(Finding::GaveUp),
            }
        }
    }

    /// Keeps a plan if it is valid, and otherwise starts again with more scenarios. False if there
    /// is no room for them.
    fn learn_from(&mut self, plan: &[ActionId]) -> Fallible<bool> {
        let Self { system, draft, sample, context, .. } = self;
        context.statistics.candidates += 1;
        let mut is_valid = true;
        let kinds = match system.outcomes[..] {
            _ if sample.is_complete => &[][..],
            [] => &[Outcomes::Steady],
            _ => &[Outcomes::Steady, Outcomes::Any],
        };
        for &kind in kinds {
            let validation = Validation { system, draft, choices: &sample.choices };
            let (found, before) =
                (validation.counterexamples(plan, kind, context)?, sample.scenarios.len());
            is_valid = found.is_none();
            if found.is_some_and(|found| sample.add(found)) {
                context.statistics.scenarios += (sample.scenarios.len() - before) as u64;
                self.search = None;
                return Ok(true);
            }
        }
        self.ahead = is_valid.then(|| plan.to_vec());
        Ok(is_valid)
    }

    fn is_exact_up_to(&mut self, step: usize) -> Fallible<bool> {
        let Self { system, draft, sample, context, .. } = self;
        let proved = match self.exact_up_to {
            None if !sample.is_complete && !actions::is_monotone(draft, system) => 0,
            None if invariant::is_inductive(system, context)? => usize::MAX,
            Some(proved) if proved == 0 || step <= proved || step == usize::MAX => proved,
            // Each proof starts afresh, so it goes twice as far as is needed.
            _ if step < usize::MAX && invariant::holds_up_to(2 * step, system, context)? => {
                2 * step
            }
            _ => 0,
        };
        self.exact_up_to = Some(proved);
        Ok(step <= proved)
    }

    /// A stage for each step up to the last at which some scenario has outcomes of its own.
    fn task(&self, length: Length) -> Fallible<Task> {
        let Self { system, sample: Sample { scenarios, choices, .. }, .. } = self;
        let steps = scenarios.iter().map(|it| it.outcomes.len()).max().unwrap_or(1);
        self.context.spend(
            scenarios.len() * (choices.len() + steps * self.inputs.len())
                + steps * self.transition.size(),
        )?;
        let choice =
            |place: usize| Lanes::from_fn(scenarios.len(), |it| scenarios[it].start[place]);
        let mut initial =
            self.prelude.idle(&(0..choices.len()).map(choice).collect::<Vec<_>>(), &[]);
        let statics = initial.split_off(system.variables.len());
        let stage = |step: usize| {
            let mut statics = statics.iter();
            let inputs = self.inputs.iter().map(|gate| match system.outcomes.binary_search(gate) {
                Ok(place) => {
                    Lanes::from_fn(scenarios.len(), |it| scenarios[it].outcomes_at(step)[place])
                }
                Err(_) => *statics.next().expect("the prelude has each"),
            });
            Stage::new(Arc::clone(&self.transition), inputs.collect())
        };
        let stages = (0..steps).map(stage).collect();
        Ok(Task {
            scenarios: scenarios.len(),
            initial,
            stages,
            length,
            needs_mark: false,
            max_cost: Cost::MAX,
        })
    }

    pub(crate) fn statistics(&self) -> &Statistics {
        &self.context.statistics
    }
}
