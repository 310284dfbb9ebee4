//! The searches for one task, which take turns by work.

use super::beam::{Beam, UNBOUNDED};
use super::best_first::{BestFirst, Ranking};
use super::elimination::Elimination;
use super::{Outcome, Search};
use crate::effort::Effort;
use crate::heuristic::Estimator;
use crate::heuristic::Heuristic::{self, Certainty, FewCases, OpenGoals, RelaxedPlan};
use crate::lanes::WIDEST;
use crate::scheduler::Scheduler;
use crate::task::{Length, Task};

/// The work of a search's first time slice, for each unit of its share.
const FIRST_SLICE: u64 = 1 << 12;

#[derive(Clone, Copy)]
enum Kind {
    Beam(Heuristic),
    BreadthFirst,
    BestFirst(Ranking),
}

/// The searches for each kind of task, with their shares.
fn entries(length: Length) -> &'static [(Kind, u64)] {
    match length {
        // Breadth-first search is the shortest way to a refutation, and wastes no runs.
        Length::Fixed => &[
            (Kind::Beam(OpenGoals), 1),
            (Kind::Beam(Certainty), 1),
            (Kind::Beam(FewCases), 1),
            (Kind::Beam(RelaxedPlan), 1),
            (Kind::BreadthFirst, 5),
        ],
        Length::Any => &[
            (Kind::BestFirst([RelaxedPlan, Certainty, OpenGoals]), 4),
            (Kind::BestFirst([Certainty, RelaxedPlan, OpenGoals]), 2),
            (Kind::BestFirst([OpenGoals, Certainty, Certainty]), 2),
            (Kind::BestFirst([FewCases, OpenGoals, Certainty]), 2),
            (Kind::BreadthFirst, 1),
        ],
        Length::Shortest | Length::Each => &[(Kind::BreadthFirst, 1)],
    }
}

/// Searches one task.
pub struct Planner(Box<dyn AnyWidth>);

impl Planner {
    /// A planner with all the searches that suit the task.
    pub fn new(task: Task) -> Self {
        Self::with(entries(task.length).to_vec(), task)
    }

    /// The same searches, dealt to at most so many planners that can run side by side.
    pub fn team(task: Task, size: usize) -> Vec<Self> {
        let all = entries(task.length);
        let size = size.clamp(1, all.len());
        let own = |first: usize| all.iter().copied().skip(first).step_by(size).collect();
        let tasks = std::iter::repeat_n(task, size).enumerate();
        tasks.map(|(first, task)| Self::with(own(first), task)).collect()
    }

    /// A planner with the fewest lanes that hold the task's scenarios.
    fn with(entries: Vec<(Kind, u64)>, task: Task) -> Self {
        Self(match task.scenarios.div_ceil(64) {
            ..=1 => Box::new(Portfolio::<1>::new(&entries, task.narrow())),
            2 => Box::new(Portfolio::<2>::new(&entries, task.narrow())),
            3 | 4 => Box::new(Portfolio::<4>::new(&entries, task.narrow())),
            _ => Box::new(Portfolio::<WIDEST>::new(&entries, task.narrow())),
        })
    }

    /// Searches until it has a result, or has added about this much work to `effort`.
    pub fn run(&mut self, work: u64, effort: &mut Effort) -> Outcome {
        self.0.run(effort.work().saturating_add(work), effort)
    }

    /// No plan has fewer steps than this, but for those that it has given.
    pub fn lower_bound(&self) -> usize {
        self.0.lower_bound()
    }

    /// The bytes held, near enough.
    pub fn memory(&self) -> usize {
        self.0.memory()
    }
}

/// A portfolio, whatever the number of its lanes.
trait AnyWidth: Send {
    fn run(&mut self, deadline: u64, effort: &mut Effort) -> Outcome;
    fn lower_bound(&self) -> usize;
    fn memory(&self) -> usize;
}

struct Portfolio<const W: usize> {
    task: Task<W>,
    /// `None` for a search that has given up.
    searches: Vec<Option<Box<dyn Search<W>>>>,
    scheduler: Scheduler,
    /// The work that the first search may still do before the others start.
    head_start: u64,
    /// Whether the one search left is that for needless actions.
    is_eliminating: bool,
    lower_bound: usize,
}

impl<const W: usize> Portfolio<W> {
    fn new(entries: &[(Kind, u64)], task: Task<W>) -> Self {
        let searches = entries.iter().map(|&(kind, _)| -> Option<Box<dyn Search<W>>> {
            Some(match kind {
                Kind::Beam(heuristic) => Box::new(Beam::new(heuristic, 1, &task)),
                Kind::BreadthFirst => Box::new(Beam::new(OpenGoals, UNBOUNDED, &task)),
                Kind::BestFirst(ranking) => Box::new(BestFirst::new(ranking, &task)),
            })
        });
        // The first greedy run is the cheapest, and often enough.
        let greedy_run =
            task.stages.iter().map(|it| W * it.allowed.len() * (it.keys.len() + 16) / 3);
        Self {
            searches: searches.collect(),
            scheduler: Scheduler::new(FIRST_SLICE, entries.iter().map(|entry| entry.1)),
            head_start: greedy_run.sum::<usize>() as u64,
            is_eliminating: false,
            lower_bound: 0,
            task,
        }
    }

    /// Breadth-first search would take all its states to see that.
    fn starts_in_a_dead_end(&self, effort: &mut Effort) -> bool {
        let mut estimator = Estimator::default();
        estimator.enter(&self.task.initial, 0, &self.task, effort);
        estimator.estimate(RelaxedPlan, &self.task, effort).is_none()
    }
}

impl<const W: usize> AnyWidth for Portfolio<W> {
    fn run(&mut self, deadline: u64, effort: &mut Effort) -> Outcome {
        if self.task.length == Length::Shortest
            && self.lower_bound == 0
            && self.starts_in_a_dead_end(effort)
        {
            return Outcome::NoPlan;
        }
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
            self.lower_bound = self.lower_bound.max(search.lower_bound());
            match outcome {
                Outcome::GaveUp => {
                    self.searches[entry] = None;
                    self.scheduler.retire(entry);
                }
                Outcome::Plan(plan) if self.task.length == Length::Any && !self.is_eliminating => {
                    self.searches = vec![Some(Box::new(Elimination::new(plan, &self.task)))];
                    (self.scheduler, self.is_eliminating) =
                        (Scheduler::new(FIRST_SLICE, [1]), true);
                }
                Outcome::Paused if effort.work() < deadline => {}
                _ => return outcome,
            }
        }
        Outcome::GaveUp
    }

    fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    fn memory(&self) -> usize {
        self.searches.iter().flatten().map(|search| search.memory()).sum()
    }
}
