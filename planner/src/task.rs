//! What is to be planned: a transition for each step, and the scenarios.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::fingerprint::{Fingerprint, mix};
use crate::lanes::{Lanes, WIDEST};
use crate::transition::{ActionId, Cost, Transition};

/// A plan takes an action at each stage, whose conditions hold in all scenarios.
#[derive(Clone, Debug)]
pub struct Task<const W: usize = WIDEST> {
    /// How many of the lanes differ.
    pub scenarios: usize,
    /// The state before the first stage.
    pub initial: Vec<Lanes<W>>,
    /// One at least.
    pub stages: Vec<Stage<W>>,
    /// How many steps a plan has.
    pub length: Length,
    /// Whether a plan needs one of the actions that are [marked](Stage::allowed).
    pub needs_mark: bool,
    /// The most that a plan may cost.
    pub max_cost: Cost,
}

/// Unless it is fixed, the last stage repeats for ever, and all stages have the same variables. A
/// plan then has one step or more, and ends in a state that meets the goals. There are no costs.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Length {
    /// A step for each stage. The goals only guide the search.
    Fixed,
    /// Any number, and the sooner it is found the better.
    Any,
    /// As few as there can be.
    Shortest,
    /// Each number in turn: the search goes on after a plan, to a longer one.
    Each,
}

/// A transition at its place in a plan.
#[derive(Clone, Debug)]
pub struct Stage<const W: usize = WIDEST> {
    pub(crate) transition: Arc<Transition>,
    pub(crate) inputs: Vec<Lanes<W>>,
    /// The actions that may be taken, each with whether it is marked.
    pub allowed: Vec<(ActionId, bool)>,
    /// By variable of the next state: a name that it shares with the one whose value it inherits.
    pub(crate) keys: Vec<u64>,
    /// By scenario: a fingerprint of its inputs to the stages that can follow.
    pub(crate) futures: Vec<Fingerprint>,
}

impl<const W: usize> Stage<W> {
    /// A stage that allows all actions, with a value for each of the transition's inputs.
    pub fn new(transition: Arc<Transition>, inputs: Vec<Lanes<W>>) -> Self {
        let allowed = transition.actions.indices().map(|action| (action, false)).collect();
        let keys = (1..=transition.defaults.len() as u64).map(mix).collect();
        Self { transition, inputs, allowed, keys, futures: Vec::new() }
    }
}

impl Task {
    /// The same task over fewer lanes, ready to be searched.
    pub(crate) fn narrow<const W: usize>(self) -> Task<W> {
        let narrow = |all: Vec<Lanes>| all.into_iter().map(Lanes::narrow).collect();
        let stages = self.stages.into_iter().map(|stage| {
            let Stage { transition, inputs, allowed, keys, futures } = stage;
            Stage { transition, inputs: narrow(inputs), allowed, keys, futures }
        });
        let Self { scenarios, length, needs_mark, max_cost, .. } = self;
        let (initial, stages) = (narrow(self.initial), stages.collect());
        let mut task = Task { scenarios, initial, stages, length, needs_mark, max_cost };
        if length == Length::Fixed {
            task.name_variables();
        }
        task.foresee_inputs();
        task
    }
}

impl<const W: usize> Task<W> {
    /// The stage that follows so many steps.
    pub(crate) fn stage(&self, depth: usize) -> &Stage<W> {
        &self.stages[depth.min(self.stages.len() - 1)]
    }

    /// Whether all steps after so many are the same, so that a state has the same future whenever
    /// it comes.
    pub(crate) fn is_stationary(&self, depth: usize) -> bool {
        self.length != Length::Fixed && depth + 1 >= self.stages.len()
    }

    /// Lets a variable keep its key along the defaults, so that a state is known again at a later
    /// stage. One that inherits from none goes by its position.
    fn name_variables(&mut self) {
        let mut before: &[u64] = &[];
        for Stage { transition, keys, .. } in &mut self.stages {
            let mut taken = FxHashSet::default();
            for (key, &default) in keys.iter_mut().zip(&transition.defaults) {
                let inherited = transition.variable(default).and_then(|it| before.get(it.index()));
                *key = inherited.copied().unwrap_or(*key);
                while !taken.insert(*key) {
                    *key = mix(*key);
                }
            }
            before = keys;
        }
    }

    fn foresee_inputs(&mut self) {
        let mut futures = vec![Fingerprint::default(); self.scenarios];
        let mut names = (0..).map(|count: u64| Fingerprint::of_key(!count));
        let last = self.stages.len() - 1;
        let repeated = (self.length != Length::Fixed).then_some(last);
        for depth in repeated.into_iter().chain((0..=last).rev()) {
            let stage = &mut self.stages[depth];
            stage.futures.clone_from(&futures);
            for (input, name) in stage.inputs.iter().zip(&mut names) {
                input.each_below(futures.len(), |scenario| futures[scenario] ^= name);
            }
        }
    }
}
