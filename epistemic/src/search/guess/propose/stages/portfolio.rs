//! One beam for each ranking, and one that never cuts. They take turns by work.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::beam::{Beam, Outcome, Ranking, Space};
use super::cells::Depth;
use super::layered::Layered;
use super::sample::Sample;
use super::stage::{Operation, Stage};
use super::task::Task;
use crate::search::circuit::{GateId, Lanes};
use crate::search::runtime::{Context, Fallible};

const RANKINGS: [Ranking; 4] =
    [Ranking::OpenGoals, Ranking::Certainty, Ranking::FewCases, Ranking::RelaxedPlan];

/// A search for one task over one set of scenarios, whatever the number of its lanes.
pub(super) trait Planner: Send {
    /// Searches until it has a result, or the clock has passed the deadline.
    fn run(
        &mut self,
        stages: &IndexVec<Depth, Stage>,
        task: &Task,
        deadline: u64,
        context: &mut Context,
    ) -> Fallible<Outcome>;
}

/// The planner with the fewest lanes that hold the sample.
pub(super) fn planner(
    sample: &Sample,
    layered: &Layered,
    stages: &IndexVec<Depth, Stage>,
    task: &Task,
    context: &Context,
) -> Box<dyn Planner> {
    match sample.len() {
        count if count <= Lanes::<1>::COUNT => {
            Box::new(Portfolio::<1>::new(sample, layered, stages, task, context))
        }
        count if count <= Lanes::<2>::COUNT => {
            Box::new(Portfolio::<2>::new(sample, layered, stages, task, context))
        }
        _ => Box::new(Portfolio::<4>::new(sample, layered, stages, task, context)),
    }
}

struct Portfolio<const W: usize> {
    fixed: IndexVec<GateId, Lanes<W>>,
    classes: IndexVec<Depth, Vec<Lanes<W>>>,
    /// Each with the work that it has done.
    beams: Vec<(Beam<W>, u64)>,
}

impl<const W: usize> Portfolio<W> {
    fn new(
        sample: &Sample,
        layered: &Layered,
        stages: &IndexVec<Depth, Stage>,
        task: &Task,
        context: &Context,
    ) -> Self {
        // The first greedy run is the cheapest, and often enough. It may finish before others start.
        let greedy_run = stages.iter().map(|stage| W * stage.moves.len() * (stage.width + 16) / 3);
        let handicap = greedy_run.sum::<usize>() as u64;
        let beam = |ranking| {
            (
                Beam::new(ranking, 1, task, context),
                if ranking == RANKINGS[0] { 0 } else { handicap },
            )
        };
        let exhaustive = (Beam::new(RANKINGS[0], usize::MAX, task, context), handicap);
        let beams = RANKINGS.map(beam).into_iter().chain([exhaustive]).collect();
        let fixed = sample.fixed_values(layered);
        Self { classes: classes(stages, &fixed), fixed, beams }
    }
}

impl<const W: usize> Planner for Portfolio<W> {
    fn run(
        &mut self,
        stages: &IndexVec<Depth, Stage>,
        task: &Task,
        deadline: u64,
        context: &mut Context,
    ) -> Fallible<Outcome> {
        let space = Space { stages, task, fixed: &self.fixed, classes: &self.classes };
        while let Some(next) = (0..self.beams.len())
            .min_by_key(|&index| self.beams[index].1 + self.beams[index].0.next_work(task))
        {
            let ((beam, spent), start) = (&mut self.beams[next], context.now());
            let outcome = beam.advance(&space, context)?;
            // The beam that never cuts is the shortest way to a refutation, and wastes no runs.
            *spent += (context.now() - start) / if beam.width == usize::MAX { 5 } else { 1 };
            match outcome {
                Outcome::TooWide => drop(self.beams.remove(next)),
                Outcome::Unfinished if context.now() < deadline => {}
                _ => return Ok(outcome),
            }
        }
        Ok(Outcome::TooWide)
    }
}

/// By stage: the classes of scenarios that no stage from there on tells apart.
fn classes<const W: usize>(
    stages: &IndexVec<Depth, Stage>,
    fixed: &IndexVec<GateId, Lanes<W>>,
) -> IndexVec<Depth, Vec<Lanes<W>>> {
    let (mut classes, mut seen) = (vec![Lanes::ALL], FxHashSet::default());
    let backwards = stages.iter().rev().map(|stage| {
        for operation in &stage.operations {
            let &Operation::Fixed(gate) = operation else { continue };
            if seen.insert(gate) {
                let halves =
                    classes.iter().flat_map(|&class| [class & fixed[gate], class & !fixed[gate]]);
                classes = halves.filter(|&half| half != Lanes::NONE).collect();
            }
        }
        classes.clone()
    });
    let mut by_stage: Vec<_> = backwards.collect();
    by_stage.reverse();
    by_stage.into()
}
