//! Semi-naive evaluation of one component.
//!
//! There are no rounds. A statement remembers how many rows of each recursive goal it has seen,
//! and is queued when one of those relations grows. It then joins, for each goal in turn, the new
//! rows of that goal with the old rows of the goals before it and all rows of those after it, so
//! that each combination comes up once.
//!
//! A recursive goal without variables is a *gate* instead: the statement sleeps until that very
//! atom is derived. A ring of a million ground rules over one predicate thus takes linear time.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Engine;
use super::plan::{Op, Plan, Planner};
use crate::diagnostic::Fallible;
use crate::flat::{AtomGoal, Effect, Expr, Goal, Part, PredicateId, Printer, Statement};
use crate::symbol::{Symbol, hash_symbols};

/// With more recursive goals than this, they all share one plan.
const MAX_PLANS: usize = 16;

/// A statement of a recursive component.
struct Task<'a> {
    statement: &'a Statement,
    is_queued: bool,
    /// All gates before this goal are known to be passed.
    next_gate: usize,
    has_run: bool,
    watches: Vec<Watch<'a>>,
}

/// A recursive goal with variables.
struct Watch<'a> {
    goal: usize,
    predicate: PredicateId,
    seen: usize,
    /// The plan that starts from its new rows, and how large the relations were when it was made.
    plan: Option<(Plan<'a>, usize)>,
}

/// Who waits for what.
#[derive(Default)]
struct Agenda {
    ready: VecDeque<usize>,
    /// The completions that are due when nothing else is.
    late: VecDeque<usize>,
    watchers: FxHashMap<PredicateId, Vec<usize>>,
    /// By the hash of the atom. A collision only wakes a task in vain.
    sleepers: FxHashMap<u64, SmallVec<[usize; 2]>>,
    completions: FxHashMap<usize, usize>,
}

impl<'a> Engine<'a, '_> {
    pub(super) fn component(&mut self, members: &[u32]) -> Fallible {
        let statements = members.iter().map(|&member| &self.flat.statements[member as usize]);
        let mut tasks: SmallVec<[Task<'a>; 1]> = statements.map(Task::new).collect();
        if let [task] = &mut tasks[..]
            && recursive_goals(task.statement).next().is_none()
        {
            return self.run(task, &mut Agenda::default(), 0);
        }

        let mut agenda = self.agenda(&mut tasks);
        let mut before = Vec::new();
        while let Some(number) = agenda.ready.pop_front().or_else(|| agenda.late.pop_front()) {
            tasks[number].is_queued = false;
            let statement = tasks[number].statement;
            let heads = statement.heads.iter().map(|head| head.predicate);
            before.extend(heads.map(|it| (it, self.relations[it.index()].len())));
            before.sort_unstable();
            before.dedup();
            self.run(&mut tasks[number], &mut agenda, number)?;
            for (predicate, first) in before.drain(..) {
                self.announce(predicate, first, &mut agenda, &mut tasks)?;
            }
            if let Effect::Request(collector) | Effect::Collect(collector, _) = statement.effect
                && let Some(&completion) = agenda.completions.get(&collector.index())
            {
                agenda.wake(&mut tasks[completion], completion);
            }
        }
        Ok(())
    }

    /// Queues all tasks of a recursive component, and marks the sets that grow in it.
    fn agenda(&mut self, tasks: &mut [Task<'a>]) -> Agenda {
        let mut agenda = Agenda::default();
        for (number, task) in tasks.iter_mut().enumerate() {
            for watch in &task.watches {
                agenda.watchers.entry(watch.predicate).or_default().push(number);
            }
            match task.statement.effect {
                Effect::Complete(id) => _ = agenda.completions.insert(id.index(), number),
                // The first goal matches the set.
                Effect::Collect(id, Part::Condition) => {
                    let is_recursive = recursive_goals(task.statement).any(|it| it.0 > 0);
                    self.collections[id.index()].grows |= is_recursive;
                }
                _ => {}
            }
            agenda.wake(task, number);
        }
        agenda
    }

    /// Wakes the tasks that wait for the rows of a predicate from `first` on.
    fn announce(
        &mut self,
        predicate: PredicateId,
        first: usize,
        agenda: &mut Agenda,
        tasks: &mut [Task<'a>],
    ) -> Fallible {
        let rows = &self.relations[predicate.index()].rows;
        if first == rows.len() {
            return Ok(());
        }
        let mut woken: SmallVec<[usize; 8]> =
            agenda.watchers.get(&predicate).into_iter().flatten().copied().collect();
        for row in first..rows.len() {
            if agenda.sleepers.is_empty() {
                break;
            }
            let sleepers = agenda.sleepers.remove(&gate(predicate, rows.row(row)));
            woken.extend(sleepers.into_iter().flatten());
        }
        woken.iter().for_each(|&number| agenda.wake(&mut tasks[number], number));
        self.spend(woken.len())
    }

    fn run(&mut self, task: &mut Task<'a>, agenda: &mut Agenda, number: usize) -> Fallible {
        let statement = task.statement;
        self.current = Some(statement);
        if let Effect::Complete(collector) = statement.effect {
            return self.complete(collector);
        }
        if let Some(gate) = self.closed_gate(task) {
            agenda.sleepers.entry(gate).or_default().push(number);
            return Ok(());
        }
        let rows = |goal: &Goal| {
            goal.as_positive().map_or(1, |it| self.relations[it.pattern.predicate.index()].len())
        };
        self.windows.clear();
        self.windows.extend(statement.goals.iter().map(|goal| 0..rows(goal)));
        self.spend(1 + statement.goals.len())?;
        if self.windows.iter().any(|window| window.is_empty()) {
            return Ok(());
        }
        if !std::mem::replace(&mut task.has_run, true) {
            task.watches.iter_mut().for_each(|watch| watch.seen = self.windows[watch.goal].end);
            let plan = self.plan(statement, None)?;
            return self.join(statement, &plan);
        }
        self.join_new_rows(task)
    }

    /// Finds the matches that have a row which the task has not seen.
    fn join_new_rows(&mut self, task: &mut Task<'a>) -> Fallible {
        let statement = task.statement;
        let size: usize = task.watches.iter().map(|watch| self.windows[watch.goal].end).sum();
        let has_own_plans = task.watches.len() <= MAX_PLANS;
        for place in 0..task.watches.len() {
            let Watch { goal, seen, .. } = task.watches[place];
            let now = self.windows[goal].end;
            if seen < now {
                // The sizes that a plan was made for go stale as the relations grow.
                let slot = &mut task.watches[if has_own_plans { place } else { 0 }].plan;
                let plan = match slot.take().filter(|(_, planned)| size <= 4 * planned + 64) {
                    Some(plan) => plan,
                    None => (self.plan(statement, has_own_plans.then_some(goal))?, size),
                };
                self.windows[goal] = seen..now;
                self.join(statement, &slot.insert(plan).0)?;
            }
            self.windows[goal] = 0..seen;
            task.watches[place].seen = now;
        }
        Ok(())
    }

    /// The first gate whose atom has not been derived.
    fn closed_gate(&mut self, task: &mut Task<'_>) -> Option<u64> {
        for goal in &task.statement.goals[task.next_gate..] {
            if let Some(AtomGoal { pattern, open: true, .. }) = goal.as_positive()
                && let Some(row) = pattern
                    .arguments
                    .iter()
                    .map(Expr::as_symbol)
                    .collect::<Option<SmallVec<[_; 8]>>>()
                && self.relations[pattern.predicate.index()].find(&row).is_none()
            {
                return Some(gate(pattern.predicate, &row));
            }
            task.next_gate += 1;
        }
        None
    }

    fn plan(&mut self, statement: &'a Statement, delta: Option<usize>) -> Fallible<Plan<'a>> {
        let (relations, symbols) = (&mut self.relations[..], &self.eval.symbols);
        let plan = Planner {
            statement,
            delta,
            relations,
            symbols,
            monitor: self.monitor,
            memory: self.memory,
        }
        .plan()?;
        self.monitor.trace(|| {
            let printer = Printer { flat: self.flat, symbols, statement };
            let steps = plan.steps.iter().map(|step| {
                let new = if delta == Some(step.goal) { "new " } else { "" };
                let goal = printer.goal(&statement.goals[step.goal]);
                match &step.op {
                    Op::Scan(..) | Op::Count(..) => format!("scan {new}{goal}"),
                    Op::Probe { key, .. } => {
                        format!("probe {new}{goal} by ({})", printer.list(key))
                    }
                    Op::Solve(..) => format!("solve {goal}"),
                    _ => format!("check {new}{goal}"),
                }
            });
            format!("plan: {} <- {}", printer.effect(), steps.collect::<Vec<_>>().join("; "))
        });
        Ok(plan)
    }
}

impl<'a> Task<'a> {
    fn new(statement: &'a Statement) -> Self {
        let has_variable = |(_, goal): &(_, &AtomGoal)| {
            goal.pattern.arguments.iter().any(|it| it.as_symbol().is_none())
        };
        let watch = |(goal, it): (_, &AtomGoal)| Watch {
            goal,
            predicate: it.pattern.predicate,
            seen: 0,
            plan: None,
        };
        let watches = recursive_goals(statement).filter(has_variable).map(watch).collect();
        Self { statement, is_queued: false, next_gate: 0, has_run: false, watches }
    }
}

impl Agenda {
    fn wake(&mut self, task: &mut Task<'_>, number: usize) {
        if !std::mem::replace(&mut task.is_queued, true) {
            let is_late = matches!(task.statement.effect, Effect::Complete(_));
            if is_late { &mut self.late } else { &mut self.ready }.push_back(number);
        }
    }
}

fn recursive_goals(statement: &Statement) -> impl Iterator<Item = (usize, &AtomGoal)> {
    statement
        .goals
        .iter()
        .enumerate()
        .filter_map(|(place, goal)| Some((place, goal.as_positive().filter(|it| it.open)?)))
}

fn gate(predicate: PredicateId, arguments: &[Symbol]) -> u64 {
    hash_symbols(predicate.index() as u32, arguments.iter().copied())
}
