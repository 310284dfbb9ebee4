//! The scenarios over which a growing horizon is searched: a sample at first, then counterexamples.
//!
//! The initial uncertainty falls into independent groups, such as the place of each object. Each
//! group's possibilities are drawn on their own, and dealt to the lanes so that every one is in some
//! lane. A hundred bombs thus take two lanes' worth of drawing, and not 2¹⁰⁰.

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::Rules;
use fastrand::Rng;

use super::system::System;
use crate::search::circuit::{Gate, GateId, Signal};
use crate::search::runtime::{Context, Draw, Fallible, key};
use crate::search::theory::UnionFind;

key! {
    /// A choice of one group.
    Member
}

/// A sample has a multiple of this many scenarios, since fewer would cost the same.
const WORD: usize = 64;

/// The choices of one run.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Scenario {
    /// By choice of step 0.
    pub(super) start: Vec<bool>,
    /// By step and outcome. The last step's hold for all later ones.
    pub(super) outcomes: Vec<Vec<bool>>,
}

impl Scenario {
    pub(super) fn outcomes_at(&self, step: usize) -> &[bool] {
        &self.outcomes[step.min(self.outcomes.len() - 1)]
    }
}

pub(super) struct Sample {
    /// The choices of step 0 that matter.
    pub(super) choices: Vec<GateId>,
    pub(super) scenarios: Vec<Scenario>,
    /// Whether there is no other scenario.
    pub(super) is_complete: bool,
}

impl Sample {
    /// A sample of the choices that the signals `read` depend on. It is empty if step 0 has no answer
    /// set.
    pub(super) fn draw(read: &[Signal], system: &mut System, context: &Context) -> Fallible<Self> {
        let (choices, draws) = draw_groups(read, system, context)?;
        let limit = context.thresholds.max_samples;
        let product = draws.iter().try_fold(1, |so_far: usize, draw| {
            Some(so_far * draw.ways.len()).filter(|&product| draw.is_complete && product <= limit)
        });
        let covering = draws.iter().map(|draw| draw.covering).max().unwrap_or(0);
        let has_outcomes = !system.outcomes.is_empty();
        let count = match product {
            _ if draws.iter().any(|draw| draw.ways.is_empty()) => 0,
            Some(product) if !has_outcomes => product,
            _ => product.unwrap_or(covering).max(1).next_multiple_of(WORD).min(limit),
        };
        let (mut starts, mut rng, mut stride) = (vec![Vec::new(); count], Rng::with_seed(0), 1);
        for (draw, size) in draws.iter().zip(choices.iter().map(Vec::len)) {
            let ways = draw.ways.len();
            let mut deal: Vec<_> = (0..count).map(|lane| lane / stride % ways).collect();
            if product.is_some() {
                stride *= ways;
            } else {
                rng.shuffle(&mut deal);
            }
            for (start, way) in starts.iter_mut().zip(deal) {
                start.extend((0..size).map(|it| draw.ways[way].contains(Member::new(it))));
            }
        }
        // The worst outcomes are often the same at each step and for each choice: all fail.
        let scenarios = starts.into_iter().enumerate().map(|(lane, start)| {
            let round = product.map_or(lane % 4, |product| lane / product);
            let outcomes =
                system.outcomes.iter().map(|_| if round < 2 { round == 1 } else { rng.bool() });
            Scenario { start, outcomes: vec![outcomes.collect()] }
        });
        let is_complete = product.is_some() && !has_outcomes;
        Ok(Self { choices: choices.concat(), scenarios: scenarios.collect(), is_complete })
    }

    /// Adds the counterexamples that are new, and says whether it has grown and still fits the lanes.
    pub(super) fn add(&mut self, counterexamples: Vec<Scenario>) -> bool {
        let before = self.scenarios.len();
        for scenario in counterexamples {
            if !self.scenarios.contains(&scenario) {
                self.scenarios.push(scenario);
            }
        }
        (before + 1..=elpis_planner::MAX_SCENARIOS).contains(&self.scenarios.len())
    }
}

/// The choices of each group, and the ways to make them.
type Draws = (Vec<Vec<GateId>>, Vec<Draw<Member>>);

fn draw_groups(read: &[Signal], system: &mut System, context: &Context) -> Fallible<Draws> {
    let System { circuit, start_faults, .. } = system;
    let mut sets = UnionFind::new(circuit.ids().len());
    for id in circuit.cone(start_faults.iter().copied()).iter() {
        circuit.gate(id).inputs().for_each(|input| sets.union(id.index(), input.gate().index()));
    }
    let read = circuit.cone(read.iter().copied());
    let choices = read.iter().filter(|&gate| *circuit.gate(gate) == Gate::Free);
    let choices = Groups::new(circuit.ids().len(), choices.map(|it| (sets.find(it.index()), it)));
    let faults = start_faults.iter().map(|&fault| (sets.find(fault.gate().index()), fault));
    let faults = Groups::new(circuit.ids().len(), faults);

    let mut draws = Draws::default();
    for (choices, faults) in
        choices.iter().zip(faults.iter()).filter(|it| it.0.len() + it.1.len() > 0)
    {
        // The groups share no gate, so each can go to a solver of its own.
        let mut engine = context.solvers.engine(&Rules::default(), []);
        faults.iter().for_each(|&fault| circuit.require_any(&[!fault], &mut engine));
        let lits: Vec<_> =
            choices.iter().map(|&it| circuit.emit(Signal::of(it), &mut engine)).collect();
        draws.0.push(choices.to_vec());
        draws.1.push(Draw::sparse_first(
            &mut engine,
            &lits,
            context.thresholds.max_samples,
            context,
        )?);
    }
    Ok(draws)
}
