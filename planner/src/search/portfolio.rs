//! The searches for one task, which take turns by work.

use super::beam::{Beam, UNBOUNDED};
use super::{Outcome, Search};
use crate::heuristic::Heuristic::{Certainty, FewCases, OpenGoals, RelaxedPlan};
use crate::lanes::WIDEST;
use crate::scheduler::Scheduler;
use crate::state::Effort;
use crate::task::Task;

/// The work of a search's first time slice, for each unit of its share.
const FIRST_SLICE: u64 = 1 << 12;

/// Searches one task.
pub struct Planner(Box<dyn AnyWidth>);

impl Planner {
    /// A planner with the fewest lanes that hold the task's scenarios.
    pub fn new(task: Task) -> Self {
        Self(match task.scenarios.div_ceil(64) {
            ..=1 => Box::new(Portfolio::<1>::new(task.narrow())),
            2 => Box::new(Portfolio::<2>::new(task.narrow())),
            3 | 4 => Box::new(Portfolio::<4>::new(task.narrow())),
            _ => Box::new(Portfolio::<WIDEST>::new(task.narrow())),
        })
    }

    /// Searches until it has a result, or has added about this much work to `effort`.
    pub fn run(&mut self, work: u64, effort: &mut Effort) -> Outcome {
        self.0.run(effort.work().saturating_add(work), effort)
    }

    /// The bytes held, near enough.
    pub fn memory(&self) -> usize {
        self.0.memory()
    }
}

/// A portfolio, whatever the number of its lanes.
trait AnyWidth: Send {
    fn run(&mut self, deadline: u64, effort: &mut Effort) -> Outcome;
    fn memory(&self) -> usize;
}

struct Portfolio<const W: usize> {
    task: Task<W>,
    /// `None` for a search that has given up.
    searches: Vec<Option<Box<dyn Search<W>>>>,
    scheduler: Scheduler,
    /// The work that the first search may still do before the others start.
    head_start: u64,
}

impl<const W: usize> Portfolio<W> {
    fn new(task: Task<W>) -> Self {
        // The beam that never cuts is the shortest way to a refutation, and wastes no runs.
        let beams = [
            (OpenGoals, 1, 1),
            (Certainty, 1, 1),
            (FewCases, 1, 1),
            (RelaxedPlan, 1, 1),
            (OpenGoals, UNBOUNDED, 5),
        ];
        let scheduler = Scheduler::new(FIRST_SLICE, beams.map(|(.., share)| share));
        let searches = beams
            .map(|(heuristic, width, _)| Some(Box::new(Beam::new(heuristic, width, &task)) as _));
        // The first greedy run is the cheapest, and often enough.
        let greedy_run =
            task.stages.iter().map(|it| W * it.allowed.len() * (it.keys.len() + 16) / 3);
        Self {
            head_start: greedy_run.sum::<usize>() as u64,
            task,
            searches: searches.into(),
            scheduler,
        }
    }
}

impl<const W: usize> AnyWidth for Portfolio<W> {
    fn run(&mut self, deadline: u64, effort: &mut Effort) -> Outcome {
        while let Some((entry, slice)) = self.scheduler.next_slice() {
            let search = self.searches[entry].as_mut().expect("it has not retired");
            let start = effort.work();
            let end = deadline.min(start.saturating_add(slice).saturating_add(self.head_start));
            let mut outcome = search.advance(&self.task, effort);
            while outcome == Outcome::Paused && effort.work() < end {
                outcome = search.advance(&self.task, effort);
            }
            let work = effort.work() - start;
            self.scheduler.charge(entry, work.saturating_sub(self.head_start));
            self.head_start = self.head_start.saturating_sub(work);
            match outcome {
                Outcome::GaveUp => {
                    self.searches[entry] = None;
                    self.scheduler.retire(entry);
                }
                Outcome::Paused if effort.work() < deadline => {}
                _ => return outcome,
            }
        }
        Outcome::GaveUp
    }

    fn memory(&self) -> usize {
        self.searches.iter().flatten().map(|search| search.memory()).sum()
    }
}
