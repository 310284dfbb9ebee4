//! The scenarios over which the search by stages runs: a sample at first, then counterexamples.

use elpis_grounder::ground::{Atom, Lit, Rules};
use elpis_planner::Lanes;
use rustc_hash::FxHashMap;

use super::staged::Staged;
use crate::search::runtime::{AtomSet, Bits, Context, Draw, Fallible, key};
use crate::search::split::Region;

key! {
    /// One of the choices of the staged circuit.
    Choice
}

/// With more lanes than this, the generator does better.
const MAX_SCENARIOS: usize = 256;

pub(super) struct Sample {
    /// The oldest first.
    scenarios: Vec<Bits<Choice>>,
    /// How many of them were drawn, and may give way to counterexamples.
    drawn: usize,
    /// Whether there is no other scenario.
    pub(super) is_complete: bool,
    choices: FxHashMap<Atom, Choice>,
}

impl Sample {
    /// All scenarios if they are few. Otherwise a quarter of the lanes, or as many more as it takes
    /// for each choice to go both ways.
    pub(super) fn draw(staged: &mut Staged, context: &Context) -> Fallible<Self> {
        let Staged { circuit, choices, impossible, .. } = staged;
        let mut engine = context.solvers.engine(&Rules::default(), []);
        circuit.require_any(&[!*impossible], &mut engine);
        let leaves: Vec<Lit> =
            choices.iter().map(|&(_, leaf)| circuit.emit(leaf, &mut engine)).collect();
        let limit = context.thresholds.max_samples;
        let Draw { ways: mut scenarios, covering, is_complete } =
            Draw::new(&mut engine, &leaves, limit, context)?;
        scenarios.truncate(if is_complete { limit } else { covering.max(limit.div_ceil(4)) });
        let choices =
            choices.iter().enumerate().map(|(i, &(atom, _))| (atom, Choice::new(i))).collect();
        Ok(Self { drawn: scenarios.len(), scenarios, is_complete, choices })
    }

    pub(super) fn len(&self) -> usize {
        self.scenarios.len()
    }

    /// The choices that the latest scenario makes.
    pub(super) fn latest(&self) -> impl Iterator<Item = Atom> {
        let is_made = |choice| self.scenarios.last().is_some_and(|last| last.contains(choice));
        self.choices.iter().filter_map(move |(&atom, &choice)| is_made(choice).then_some(atom))
    }

    /// Adds the scenario of a counterexample, and says whether it was new and had room. A choice
    /// that the answer set never faced stays as it is in the last scenario.
    pub(super) fn add(&mut self, region: &Region, answer_set: &AtomSet) -> bool {
        let Some(mut scenario) = self.scenarios.last().cloned() else { return false };
        let rules = region.extract.rules.iter();
        for rule in rules.filter(|&rule| !rule.choice || answer_set.satisfies_body(rule)) {
            for &atom in rule.head {
                let choice = self.choices.get(&region.extract.origin[atom.index()]);
                choice
                    .into_iter()
                    .for_each(|&choice| scenario.set(choice, answer_set.contains(atom)));
            }
        }
        if self.scenarios.contains(&scenario) || self.len() == MAX_SCENARIOS && self.drawn == 0 {
            return false;
        }
        if self.len() == MAX_SCENARIOS {
            self.drawn -= 1;
            self.scenarios.remove(self.drawn);
        }
        self.scenarios.push(scenario);
        true
    }

    /// By choice: the scenarios that make it.
    pub(super) fn lanes(&self) -> Vec<Lanes> {
        let lanes = |choice| Lanes::from_fn(self.len(), |it| self.scenarios[it].contains(choice));
        (0..self.choices.len()).map(Choice::new).map(lanes).collect()
    }
}
