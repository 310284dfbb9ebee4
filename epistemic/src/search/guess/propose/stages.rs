//! The search by stages: the planner as a source of candidates.

use elpis_grounder::ground::Rule;

use super::{Commons, EVEN_SHARE, Proposal, Refiner, Source};
use crate::search::check::{Failure, Fault};
use crate::search::guess::generator::Generator;
use crate::search::guess::{Bound, Goal, Lemma};
use crate::search::planning::{FixedHorizon, Progress};
use crate::search::runtime::{Context, Fallible, PlannerUse, Query};
use crate::search::split::Problem;

/// Fewer choices of one action are no sign of a plan.
const MIN_STEPS: usize = 4;

#[derive(Default)]
pub(crate) enum Stages {
    #[default]
    Unbuilt,
    Built(Box<Built>),
    /// The problem does not fall into stages.
    Unfit,
}

pub(crate) struct Built {
    task: FixedHorizon,
    /// Completes the plans that are no candidates as they stand.
    refiner: Refiner,
    /// How many times as long as the others' its time slices are, where it is strongest.
    lead: u64,
}

impl Stages {
    /// Whether the guess takes at most one of several actions, time and again.
    pub(crate) fn suspects_a_plan(problem: &Problem, context: &Context) -> bool {
        let is_step = |rule: &Rule<'_>| rule.sum.is_some() && rule.bound() == 2;
        let steps = problem.counts_of_guesses().filter(is_step);
        context.techniques.stages && (context.thresholds.stages_first || steps.count() >= MIN_STEPS)
    }
}

impl Source for Stages {
    /// A large problem with a choice of actions is likely a long plan, and then loading it into the
    /// generator is all loss.
    fn is_eager(&self, problem: &Problem, Context { thresholds, .. }: &Context) -> bool {
        (thresholds.stages_first || problem.theory.rules.len() >= thresholds.long_plan)
            && !problem.regions.is_empty()
            && problem.counts_of_guesses().any(|rule| rule.bound() == 2)
    }

    /// Most for a first plan, where the generators are weakest.
    fn share(&self, commons: &Commons) -> u64 {
        match self {
            Self::Built(built) if !built.task.seeks_a_first_plan() => EVEN_SHARE / 4,
            Self::Built(built) if commons.is_a_plan => built.lead * EVEN_SHARE,
            Self::Built(_) | Self::Unbuilt => EVEN_SHARE,
            Self::Unfit => 0,
        }
    }

    fn propose(
        &mut self,
        Goal { query, bound, .. }: Goal<'_>,
        deadline: u64,
        commons: &mut Commons,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<Proposal> {
        let inputs = &query.all[..problem.theory.inputs.len()];
        if !matches!(self, Self::Built(built) if built.task.inputs == inputs) {
            let refiner = Refiner::new(|_| 0, Vec::new());
            let lead = context.thresholds.stages_lead;
            let task = FixedHorizon::new(problem, inputs, context)?;
            *self = task
                .map_or(Self::Unfit, |task| Self::Built(Box::new(Built { task, refiner, lead })));
        }
        let Self::Built(built) = self else {
            commons.is_a_plan = false;
            return Ok(Proposal::Passed);
        };
        context.planning.note(PlannerUse::Needed);
        let Built { task, refiner, .. } = &mut **built;
        let has_more = commons.lemmas.iter().any(|it| matches!(it, Lemma::Dominance { .. }));
        let proposal =
            match task.plan(query, bound.ceiling(), has_more, deadline, problem, context)? {
                Progress::Candidate(candidate) => Proposal::Found(candidate),
                Progress::Decisions(decisions) => {
                    let all = [query.all, decisions].concat();
                    let goal = Goal::new(Query { all: &all, ..query }, Bound::Any);
                    let proposal = refiner.propose(goal, u64::MAX, commons, problem, context)?;
                    if !matches!(proposal, Proposal::Found(_)) {
                        task.withdraw();
                        return Ok(Proposal::Passed);
                    }
                    proposal
                }
                Progress::Refuted => {
                    context.statistics.exhausted += 1;
                    context.planning.note(PlannerUse::Refuted);
                    return Ok(Proposal::Refuted);
                }
                Progress::Paused => return Ok(Proposal::Undecided),
                Progress::Stuck => return Ok(Proposal::Passed),
            };
        context.statistics.plans += 1;
        Ok(proposal)
    }

    fn learn(
        &mut self,
        failures: Vec<Failure>,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<()> {
        let Self::Built(built) = self else { return Ok(()) };
        match &failures[0].fault {
            Fault::Counterexample((region, answer_set)) => {
                built.task.learn(&problem.regions[*region], answer_set, context)?
            }
            Fault::Costly(_) => built.task.withdraw(),
            _ => {}
        }
        built.refiner.learn(failures, problem, context)
    }

    fn generator(&self) -> Option<&Generator> {
        let Self::Built(built) = self else { return None };
        built.refiner.generator()
    }
}
