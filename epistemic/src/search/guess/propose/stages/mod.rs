//! Search by stages: forward through the guess, over the states of some scenarios.
//!
//! Conflict-driven search is the wrong tool for a long sequence of steps. It cannot see that two
//! prefixes lead to the same state, so it refutes each order of the same actions anew. This source
//! does what a conformant planner does, on a task that it reads off the ground rules:
//!
//! | Step | Gives |
//! |---|---|
//! | [`network`] | the problem as a circuit over decisions and choices |
//! | [`cells`] | the decisions of each stage |
//! | [`layered`], [`cofactor`], [`draft`], [`registers`], [`compile`] | each [`stage`] with its state, its moves and its goals |
//! | [`sample`] | scenarios, one in each lane of a word |
//! | [`task`] | the moves that the query allows |
//! | [`portfolio`], [`beam`], [`relaxed`] | a plan that works in all the scenarios |
//!
//! A plan is only a proposal. The generator or [`completion`] makes it a candidate, the check judges that, and
//! a counterexample becomes one more lane.
//!
//! **Refutation.** Each scenario without a fault is an answer set under any guess. So the decisions
//! of a world view meet every condition in every lane, provided that knowledge is only ever required
//! or that the lanes hold all scenarios. No guess may bring about [`faults`]. The state is all that later stages read, so dropping a
//! repeated one loses no plan. Under those provisos, a search that has expanded every state proves
//! that there is no world view.

mod beam;
mod cells;
mod cofactor;
mod compile;
mod completion;
mod draft;
mod faults;
mod layered;
mod network;
mod portfolio;
mod registers;
mod relaxed;
mod sample;
mod stage;
mod task;

use elpis_grounder::ground::Lit;
use index_vec::IndexVec;

use super::{Commons, EVEN_SHARE, Proposal, Refiner, Source};
use crate::limits::Share;
use crate::search::check::{Failure, Fault};
use crate::search::guess::generator::Generator;
use crate::search::guess::{Bound, Goal};
use crate::search::runtime::{AtomSet, Context, Fallible, Query};
use crate::search::split::Problem;
use beam::Outcome;
use cells::{Cells, Depth};
use layered::Layered;
use network::Network;
use portfolio::Planner;
use sample::Sample;
use stage::Stage;
use task::Task;

#[derive(Default)]
pub(crate) enum Stages {
    #[default]
    Unbuilt,
    Built(Box<Model>),
    /// The problem does not fall into stages.
    Unfit,
}

/// The problem as stages, under one set of values for its inputs.
pub(crate) struct Model {
    inputs: Vec<Lit>,
    network: Network,
    layered: Layered,
    stages: IndexVec<Depth, Stage>,
    sample: Sample,
    /// How many times as long as the others' its turns are, where it is strongest.
    lead: u64,
    _memory: Share,
    attempt: Option<(Task, Attempt)>,
    refiner: Refiner,
}

enum Attempt {
    Searching(Box<dyn Planner>),
    /// The value of each decision. It is proposed until the generator knows better.
    Proposing(Vec<Lit>),
    /// Only another scenario or another task would lead to another result.
    Stuck,
}

impl Source for Stages {
    fn learn(
        &mut self,
        failures: Vec<Failure>,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<()> {
        let Self::Built(model) = self else { return Ok(()) };
        match (&failures[0].fault, &mut model.attempt) {
            (Fault::Counterexample((region, answer_set)), _) => {
                let region = &problem.regions[*region];
                context.spend(region.extract.rules.len())?;
                if model.sample.add(region, answer_set) {
                    model.attempt = None;
                }
            }
            (Fault::Costly(_), Some((_, attempt))) => *attempt = Attempt::Stuck,
            _ => {}
        }
        model.refiner.learn(failures, problem, context)
    }

    fn generator(&self) -> Option<&Generator> {
        let Self::Built(model) = self else { return None };
        model.refiner.generator()
    }

    /// A large problem with a choice of actions is likely a long plan, and then loading it into the
    /// generator is all loss. Not so with inertia through false loops, where steering is quicker.
    fn is_eager(&self, problem: &Problem, context: &Context) -> bool {
        let Context { thresholds, statistics, .. } = context;
        let is_long = problem.theory.rules.len() >= thresholds.long_plan;
        (thresholds.stages_first || is_long && statistics.false_loops == 0)
            && !problem.regions.is_empty()
            && problem.counts_of_guesses().any(|rule| rule.bound() == 2)
    }

    /// Most for the first plan among many actions, where the generator is weakest. Least where each
    /// decision is a stage of its own, as in many a problem that is no plan.
    fn share(&self, _: &Commons) -> u64 {
        if matches!(self, Self::Unfit) {
            return 0;
        }
        let Self::Built(model) = self else { return EVEN_SHARE };
        let has_actions = model.network.decisions.len() > model.stages.len();
        let is_listing = model.attempt.as_ref().is_some_and(|(task, _)| !task.starts_different);
        if has_actions && !is_listing { model.lead * EVEN_SHARE } else { EVEN_SHARE / 4 }
    }

    fn propose(
        &mut self,
        goal: Goal<'_>,
        deadline: u64,
        commons: &mut Commons,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<Proposal> {
        let inputs = &goal.query.all[..problem.theory.inputs.len()];
        if !matches!(self, Self::Built(model) if model.inputs == inputs) {
            *self = Model::new(problem, inputs, context)?
                .map_or(Self::Unfit, |m| Self::Built(Box::new(m)));
        }
        let Self::Built(model) = self else { return Ok(Proposal::Passed) };
        model.propose(goal, deadline, commons, problem, context)
    }
}

impl Model {
    fn new(problem: &Problem, inputs: &[Lit], context: &mut Context) -> Fallible<Option<Self>> {
        let Some(network) = Network::new(problem, inputs, context)? else { return Ok(None) };
        context.spend(32 * network.circuit.ids().len())?;
        let layered = Cells::new(&network).and_then(|cells| Layered::new(&network, &cells));
        let Some(mut layered) = layered else { return Ok(None) };

        let Some(stages) = compile::compile(&mut layered, context)? else { return Ok(None) };
        let sample = Sample::draw(&mut layered, context)?;
        context.statistics.stages += stages.len() as u64;
        let memory = network.circuit.memory()
            + layered.circuit.memory()
            + 32 * stages.iter().map(Stage::size).sum::<usize>();
        let model = Self {
            inputs: inputs.to_vec(),
            network,
            layered,
            stages,
            sample,
            lead: context.thresholds.stages_lead,
            _memory: context.meter().share(memory),
            attempt: None,
            refiner: Refiner::new(|_| 0, Vec::new()),
        };
        Ok((model.sample.len() > 0).then_some(model))
    }

    fn propose(
        &mut self,
        goal: Goal<'_>,
        deadline: u64,
        commons: &mut Commons,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<Proposal> {
        let Self { network, layered, stages, sample, attempt, .. } = self;
        let query = goal.query;
        let wanted = Task::new(query, goal.bound.ceiling(), layered, stages);
        context.spend(stages.iter().map(|stage| 4 * stage.moves.len()).sum())?;
        attempt.take_if(|(task, _)| *task != wanted);
        let (task, attempt) = attempt.get_or_insert_with(|| {
            let planner = portfolio::planner(sample, layered, stages, &wanted, context);
            (wanted, Attempt::Searching(planner))
        });
        if let Attempt::Searching(planner) = attempt {
            let is_one_sided = !problem.needs_witnesses();
            let is_exact = is_one_sided || sample.is_complete;
            match planner.run(stages, task, deadline, context)? {
                Outcome::Unfinished => return Ok(Proposal::Undecided),
                Outcome::Plan(taken) => {
                    let atoms = problem.theory.rules.atom_count();
                    let taken = AtomSet::of(atoms, taken.into_iter().chain(sample.latest()));
                    *attempt = Attempt::Proposing(values(layered, &taken));
                    let asks_more = query.any.is_some() || query.all.len() > self.inputs.len();
                    if !asks_more && is_one_sided && commons.dominances.is_empty() {
                        context.spend(4 * problem.theory.rules.len())?;
                        if let Some(candidate) = completion::candidate(network, &taken, problem) {
                            context.statistics.plans += 1;
                            return Ok(Proposal::Found(candidate));
                        }
                    }
                }
                Outcome::Exhausted
                    if is_exact && layered.faults.are_harmless(network, context)? =>
                {
                    context.statistics.exhausted += 1;
                    self.attempt = None;
                    return Ok(Proposal::Refuted);
                }
                Outcome::Exhausted | Outcome::TooWide => *attempt = Attempt::Stuck,
            }
        }
        let Attempt::Proposing(plan) = attempt else { return Ok(Proposal::Passed) };
        let all = [query.all, plan].concat();
        let goal = Goal::new(Query { all: &all, ..query }, Bound::Any);
        let proposal = self.refiner.propose(goal, u64::MAX, commons, problem, context)?;
        if let Proposal::Found(_) = proposal {
            context.statistics.plans += 1;
            return Ok(proposal);
        }
        *attempt = Attempt::Stuck;
        Ok(Proposal::Passed)
    }
}

/// A literal for each decision, given those that are taken.
fn values(layered: &Layered, taken: &AtomSet) -> Vec<Lit> {
    let decisions = layered.cells.iter().flatten();
    let mut lits: Vec<_> = decisions.map(|&(atom, _)| taken.literal(atom)).collect();
    // The solver derives the others from these.
    lits.sort_by_key(|lit| !lit.is_positive());
    lits
}
