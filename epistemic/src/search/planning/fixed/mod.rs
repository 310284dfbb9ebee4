//! A problem with a fixed horizon as a planning task, with a stage for each step of the guess.
//!
//! | Module | Gives |
//! |---|---|
//! | [`order`] | the decisions of each stage; [`reading`] has the order in which a plan is printed |
//! | [`staged`], [`stages`] | a transition for each stage |
//! | [`sample`] | scenarios, one in each lane |
//! | [`restriction`] | the actions that the query allows |
//!
//! A plan is only a proposal. The generator or [`completion`] makes it a candidate, the check judges
//! that, and a counterexample becomes one more lane.
//!
//! **Refutation.** Each scenario without a fault is an answer set under any guess. So the decisions
//! of a world view meet every condition in every lane, provided that knowledge is only ever required
//! or that the lanes hold all scenarios. No guess may bring about [`faults`]. The state is all that
//! later stages read, so dropping a repeated one loses no plan. Under those provisos, a search that
//! has expanded every state proves that there is no world view.

mod completion;
mod faults;
mod order;
mod reading;
mod restriction;
mod sample;
mod staged;
mod stages;

use std::sync::Arc;

use elpis_grounder::ground::{Lit, Weight};
use elpis_planner::{Length, Outcome, Stage, Task, Transition};
use index_vec::IndexVec;

use super::compile::{Leaves, Network, evaluator};
use super::team::Team;
use crate::limits::Share;
use crate::search::check::Candidate;
use crate::search::circuit::Signal;
use crate::search::runtime::{AtomSet, Context, Fallible, Query};
use crate::search::split::{Problem, Region};
use order::{Depth, Order};
pub(crate) use reading::steps_of;
use restriction::Restriction;
use sample::Sample;
use staged::Staged;
use stages::CompiledStage;

/// A problem as stages, under one set of values for its inputs.
pub(crate) struct FixedHorizon {
    pub(crate) inputs: Vec<Lit>,
    network: Network,
    staged: Staged,
    stages: IndexVec<Depth, CompiledStage>,
    /// Takes the choices of a scenario to the inputs of all stages.
    prelude: Transition,
    sample: Sample,
    _memory: Share,
    attempt: Option<(Restriction, Attempt)>,
}

enum Attempt {
    Searching(Team),
    /// The value of each decision. It is proposed until the caller knows better.
    Proposing(Vec<Lit>),
    Refuted,
    /// Only another scenario or another query would lead to another result.
    Stuck,
}

/// What a time slice has come to.
pub(crate) enum Progress<'a> {
    Candidate(Candidate),
    /// The value of each decision, which the generator must complete.
    Decisions(&'a [Lit]),
    Refuted,
    Paused,
    Stuck,
}

impl FixedHorizon {
    /// `None` if the problem does not fall into stages.
    pub(crate) fn new(
        problem: &Problem,
        inputs: &[Lit],
        context: &mut Context,
    ) -> Fallible<Option<Self>> {
        let Some(network) = Network::new(problem, inputs, Leaves::Actions, context)? else {
            return Ok(None);
        };
        context.spend(32 * network.circuit.ids().len())?;
        let staged = Order::new(&network).and_then(|order| Staged::new(&network, &order));
        let Some(mut staged) = staged else { return Ok(None) };
        let Some(stages) = stages::compile(&mut staged, context)? else { return Ok(None) };
        let sample = Sample::draw(&mut staged, context)?;
        context.statistics.stages += stages.len() as u64;

        let read = stages.iter().flat_map(|stage| &stage.inputs).copied().map(Signal::of);
        let choices: Vec<_> = staged.choices.iter().map(|(_, leaf)| leaf.gate()).collect();
        let prelude = evaluator(read.collect(), &choices, &staged.circuit);
        let size: usize = stages.iter().map(|stage| stage.transition.size()).sum();
        let _memory =
            context.meter().share(network.circuit.memory() + staged.circuit.memory() + 32 * size);
        let this = Self {
            inputs: inputs.to_vec(),
            network,
            staged,
            stages,
            prelude,
            sample,
            _memory,
            attempt: None,
        };
        Ok((this.sample.len() > 0).then_some(this))
    }

    /// Whether it is after a first plan among many actions. Where each decision is a stage of its
    /// own, the problem is seldom a plan at all.
    pub(crate) fn seeks_a_first_plan(&self) -> bool {
        let is_listing = self.attempt.as_ref().is_some_and(|(it, _)| it.needs_mark);
        self.network.decisions.len() > self.stages.len() && !is_listing
    }

    /// Searches for a plan that meets the query, until the clock has passed the deadline.
    /// It may cost the `ceiling`, and is a candidate at once only if nothing else `must_be_met`.
    pub(crate) fn plan(
        &mut self,
        query: Query<'_>,
        ceiling: Weight,
        must_be_met: bool,
        deadline: u64,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<Progress<'_>> {
        let wanted = Restriction::new(query, ceiling, &self.staged, &self.stages);
        context.spend(self.stages.iter().map(|stage| 4 * stage.decisions.len()).sum())?;
        if self.attempt.as_ref().is_none_or(|(restriction, _)| *restriction != wanted) {
            let team = Team::new(self.task(&wanted), context);
            self.attempt = Some((wanted, Attempt::Searching(team)));
        }
        let Self { network, staged, stages, sample, inputs, .. } = self;
        let (_, attempt) = self.attempt.as_mut().expect("it has just been made");
        if let Attempt::Searching(team) = attempt {
            let is_one_sided = !problem.needs_witnesses();
            let is_exact = is_one_sided || sample.is_complete;
            match team.run(deadline, usize::MAX, context)? {
                Outcome::Paused => return Ok(Progress::Paused),
                Outcome::Plan(plan) => {
                    let taken =
                        plan.iter().zip(&*stages).filter_map(|(&it, stage)| stage.decisions[it]);
                    let taken = AtomSet::of(
                        problem.theory.rules.atom_count(),
                        taken.chain(sample.latest()),
                    );
                    *attempt = Attempt::Proposing(values(staged, &taken));
                    if is_one_sided
                        && !must_be_met
                        && query.any.is_none()
                        && query.all.len() == inputs.len()
                    {
                        context.spend(4 * problem.theory.rules.len())?;
                        if let Some(candidate) = completion::candidate(network, &taken, problem) {
                            return Ok(Progress::Candidate(candidate));
                        }
                    }
                }
                Outcome::NoPlan
                    if is_exact && staged.faults.are_impossible(network, context)? =>
                {
                    *attempt = Attempt::Refuted;
                }
                Outcome::NoPlan | Outcome::GaveUp => *attempt = Attempt::Stuck,
            }
        }
        Ok(match attempt {
            Attempt::Proposing(decisions) => Progress::Decisions(decisions),
            Attempt::Refuted => Progress::Refuted,
            _ => Progress::Stuck,
        })
    }

    fn task(&self, restriction: &Restriction) -> Task {
        let mut inputs = self.prelude.idle(&self.sample.lanes(), &[]).into_iter();
        let stages = self.stages.iter().zip(&restriction.actions).map(|(compiled, allowed)| {
            let inputs = inputs.by_ref().take(compiled.inputs.len()).collect();
            let mut stage = Stage::new(Arc::clone(&compiled.transition), inputs);
            stage.allowed.clone_from(allowed);
            stage
        });
        let Restriction { needs_mark, ceiling: max_cost, .. } = *restriction;
        Task {
            scenarios: self.sample.len(),
            initial: Vec::new(),
            stages: stages.collect(),
            length: Length::Fixed,
            needs_mark,
            max_cost,
        }
    }

    /// Takes note that the plan is of no use, for a reason that no scenario shows.
    pub(crate) fn withdraw(&mut self) {
        self.attempt.iter_mut().for_each(|(_, attempt)| *attempt = Attempt::Stuck);
    }

    /// Makes a lane of a counterexample to its plan.
    pub(crate) fn learn(
        &mut self,
        region: &Region,
        answer_set: &AtomSet,
        context: &Context,
    ) -> Fallible<()> {
        context.spend(region.extract.rules.len())?;
        self.attempt.take_if(|_| self.sample.add(region, answer_set));
        Ok(())
    }
}

/// A literal for each decision, given those that are taken.
fn values(staged: &Staged, taken: &AtomSet) -> Vec<Lit> {
    let decisions = staged.groups.iter().flatten();
    let mut lits: Vec<_> = decisions.map(|&(atom, _)| taken.literal(atom)).collect();
    // The solver derives the others from these.
    lits.sort_by_key(|lit| !lit.is_positive());
    lits
}
