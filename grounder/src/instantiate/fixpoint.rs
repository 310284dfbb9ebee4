//! Semi-naive evaluation of one component.
//!
//! There are no rounds. A statement remembers how many rows of each recursive goal it has seen,
//! and is queued when one of those relations grows. It then joins, for each goal in turn, the new
//! rows of that goal with the old rows of the goals before it and all rows of those after it, so
//! that each combination comes up once.
//!
//! A recursive goal without variables is a *gate* instead: the statement sleeps until that very
//! atom is derived. A ring of a million ground rules over one predicate thus takes linear time.
//!
//! A statement with very many recursive goals would take time in their square that way. It waits
//! until the others rest, makes one join over all rows, and skips the matches that it has had.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Engine;
use super::agenda::{Agenda, Turn};
use super::plan::{Op, Plan, Planner};
use super::table::Table;
use crate::diagnostic::Fallible;
use crate::flat::{AtomGoal, Effect, Expr, Goal, Part, Pattern, Printer, Statement};

/// The most recursive goals that each get a join of their own.
const MAX_JOINS: usize = 16;

/// A statement of a recursive component.
struct Task<'a> {
    statement: &'a Statement,
    /// All gates before this goal are known to be passed.
    next_gate: usize,
    has_run: bool,
    watches: Vec<Watch<'a>>,
    /// With too many watches: its one plan, and the matches so far.
    whole: Option<Box<(Plan<'a>, Table)>>,
}

/// A recursive goal with variables.
struct Watch<'a> {
    goal: usize,
    pattern: &'a Pattern,
    seen: usize,
    /// The plan that starts from its new rows, and how large the relations were when it was made.
    plan: Option<(Plan<'a>, usize)>,
}

impl<'a> Engine<'a, '_> {
    pub(super) fn component(&mut self, members: &[u32]) -> Fallible {
        let count = self.flat.statements.len() as u32;
        let (members, plain) = members.split_at(members.partition_point(|&it| it < count));
        if let ([], &[rule]) = (members, plain) {
            return self.run_plain(self.plain_rule(rule));
        }
        let statements = members.iter().map(|&member| &self.flat.statements[member as usize]);
        let mut tasks: SmallVec<[Task<'a>; 1]> = statements.map(Task::new).collect();
        if let ([task], []) = (&mut tasks[..], plain)
            && recursive_goals(task.statement).next().is_none()
        {
            return self.run(task);
        }

        let mut agenda =
            Agenda::new(tasks.iter().map(Task::turn).chain(plain.iter().map(|_| Turn::Early)));
        let mut next_gates = vec![0; plain.len()];
        let completions = self.enlist(&tasks, &mut agenda);
        let mut before = Vec::new();
        while let Some(number) = agenda.next() {
            if let Some(place) = number.checked_sub(tasks.len()) {
                let rule = self.plain_rule(plain[place]);
                self.run_plain_task(rule, &mut next_gates[place], number, &mut agenda)?;
                continue;
            }
            let task = &mut tasks[number];
            if self.sleeps_at_gate(task, number, &mut agenda) {
                continue;
            }
            let heads = task.statement.heads.iter().map(|head| head.predicate);
            before.extend(heads.map(|it| (it, self.relations[it.index()].len())));
            before.sort_unstable();
            before.dedup();
            self.run(task)?;
            for (predicate, first) in before.drain(..) {
                self.spend(agenda.announce(
                    predicate,
                    &self.relations[predicate.index()].rows,
                    first,
                ))?;
            }
            if let Effect::Request(collector) | Effect::Collect(collector, _) =
                task.statement.effect
                && let Some(&completion) = completions.get(&collector.index())
            {
                agenda.wake(completion);
            }
        }
        Ok(())
    }

    /// Sets the watches, and marks the sets that grow. Returns the task that completes each.
    fn enlist(&mut self, tasks: &[Task<'a>], agenda: &mut Agenda) -> FxHashMap<usize, usize> {
        let mut completions = FxHashMap::default();
        for (number, task) in tasks.iter().enumerate() {
            task.watches.iter().for_each(|watch| agenda.watch(number, watch.pattern));
            match task.statement.effect {
                Effect::Complete(id) => _ = completions.insert(id.index(), number),
                // The first goal matches the set.
                Effect::Collect(id, Part::Condition) => {
                    let is_recursive = recursive_goals(task.statement).any(|it| it.0 > 0);
                    self.collections[id.index()].grows |= is_recursive;
                }
                _ => {}
            }
        }
        completions
    }

    fn run(&mut self, task: &mut Task<'a>) -> Fallible {
        let statement = task.statement;
        self.current = Some(statement);
        if let Effect::Complete(collector) = statement.effect {
            return self.complete(collector);
        }
        let rows = |goal: &Goal| {
            goal.as_positive().map_or(1, |it| self.relations[it.pattern.predicate.index()].len())
        };
        self.windows.clear();
        self.windows.extend(statement.goals.iter().map(|goal| 0..rows(goal)));
        self.spend(1 + statement.goals.len())?;
        if self.windows.iter().any(|window| window.is_empty()) {
            Ok(())
        } else if task.turn() == Turn::Late {
            self.join_all_rows(task)
        } else if std::mem::replace(&mut task.has_run, true) {
            self.join_new_rows(task)
        } else {
            task.watches.iter_mut().for_each(|watch| watch.seen = self.windows[watch.goal].end);
            let plan = self.ready_plan(statement, None)?;
            self.join(statement, &plan)
        }
    }

    /// Finds the matches that have a row which the task has not seen.
    fn join_new_rows(&mut self, task: &mut Task<'a>) -> Fallible {
        let size: usize = task.watches.iter().map(|watch| self.windows[watch.goal].end).sum();
        for Watch { goal, seen, plan, .. } in &mut task.watches {
            let now = self.windows[*goal].end;
            if *seen < now {
                // The sizes that a plan was made for go stale as the relations grow.
                let ready = match plan.take() {
                    Some(old) if size <= 4 * old.1 + 64 && self.update_indices(&old.0)? => old,
                    _ => (self.ready_plan(task.statement, Some(*goal))?, size),
                };
                self.windows[*goal] = *seen..now;
                self.join(task.statement, &plan.insert(ready).0)?;
            }
            self.windows[*goal] = 0..std::mem::replace(seen, now);
        }
        Ok(())
    }

    /// Finds the matches that the task has not had.
    fn join_all_rows(&mut self, task: &mut Task<'a>) -> Fallible {
        let (plan, matched) = match task.whole.take() {
            Some(whole) if self.update_indices(&whole.0)? => *whole,
            _ => {
                let mut plan = self.ready_plan(task.statement, None)?;
                let width = plan.skip_repeats();
                (plan, Table::new(width))
            }
        };
        self.matched = matched;
        self.join(task.statement, &plan)?;
        task.whole = Some(Box::new((plan, std::mem::take(&mut self.matched))));
        Ok(())
    }

    /// Puts a task to sleep at its first gate whose atom has not been derived, if there is one.
    fn sleeps_at_gate(&self, task: &mut Task<'_>, number: usize, agenda: &mut Agenda) -> bool {
        for goal in &task.statement.goals[task.next_gate..] {
            if let Some(AtomGoal { pattern, open: true, .. }) = goal.as_positive()
                && let Some(row) = pattern
                    .arguments
                    .iter()
                    .map(Expr::as_symbol)
                    .collect::<Option<SmallVec<[_; 8]>>>()
                && self.relations[pattern.predicate.index()].find(&row).is_none()
            {
                agenda.sleep(number, pattern.predicate, &row);
                return true;
            }
            task.next_gate += 1;
        }
        false
    }

    /// A plan whose indices are up to date. Planning avoids an index that has failed before.
    fn ready_plan(&mut self, statement: &'a Statement, delta: Option<usize>) -> Fallible<Plan<'a>> {
        loop {
            let plan = self.plan(statement, delta)?;
            if self.update_indices(&plan)? {
                return Ok(plan);
            }
        }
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
                    Op::Call(..) => format!("call {goal}"),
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
        let watch = |(goal, it): (_, &'a AtomGoal)| Watch {
            goal,
            pattern: &it.pattern,
            seen: 0,
            plan: None,
        };
        let watches = recursive_goals(statement).filter(has_variable).map(watch).collect();
        Self { statement, next_gate: 0, has_run: false, watches, whole: None }
    }

    fn turn(&self) -> Turn {
        match self.statement.effect {
            Effect::Complete(_) => Turn::Last,
            _ if self.watches.len() > MAX_JOINS => Turn::Late,
            _ => Turn::Early,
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
