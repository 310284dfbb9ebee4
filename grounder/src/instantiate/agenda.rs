//! Which statement of a recursive component runs next, and who waits for what.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::table::Table;
use crate::flat::{Pattern, PredicateId};
use crate::symbol::{Symbol, hash_symbols};

/// In a component with no more statements than this, waking one in vain costs less than asking.
const FEW: usize = 32;

/// A task runs only when none of an earlier turn is due.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Turn {
    Early,
    /// Each run is costly however little is new.
    Late,
    /// A completion, which needs all others at their fixpoint.
    Last,
}

/// Tasks are known by their numbers.
#[derive(Default)]
pub(super) struct Agenda {
    /// For each task, its turn and whether it is queued.
    tasks: Vec<(Turn, bool)>,
    queues: [VecDeque<usize>; 3],
    watchers: FxHashMap<PredicateId, Watchers>,
    /// By the hash of the atom. A collision only wakes a task in vain.
    sleepers: FxHashMap<u64, SmallVec<[usize; 2]>>,
}

/// The tasks that wait for the rows of one predicate.
#[derive(Default)]
struct Watchers {
    of_all: Vec<usize>,
    /// Those that match only rows with a certain value in a certain column.
    of_some: FxHashMap<(usize, Symbol), SmallVec<[usize; 2]>>,
    columns: Vec<usize>,
}

impl Agenda {
    /// An agenda on which every task is due.
    pub(super) fn new(turns: impl Iterator<Item = Turn>) -> Self {
        let mut agenda =
            Self { tasks: turns.map(|turn| (turn, false)).collect(), ..Self::default() };
        (0..agenda.tasks.len()).for_each(|task| agenda.wake(task));
        agenda
    }

    pub(super) fn next(&mut self) -> Option<usize> {
        let task = self.queues.iter_mut().find_map(VecDeque::pop_front)?;
        self.tasks[task].1 = false;
        Some(task)
    }

    pub(super) fn wake(&mut self, task: usize) {
        let (turn, is_queued) = &mut self.tasks[task];
        if !std::mem::replace(is_queued, true) {
            self.queues[*turn as usize].push_back(task);
        }
    }

    /// Wakes a task whenever there is a new row that may match a pattern.
    pub(super) fn watch(&mut self, task: usize, pattern: &Pattern) {
        let watchers = self.watchers.entry(pattern.predicate).or_default();
        let mut columns = pattern.arguments.iter().enumerate().filter(|_| self.tasks.len() > FEW);
        if let Some(key) = columns.find_map(|(column, it)| Some((column, it.as_symbol()?))) {
            watchers.of_some.entry(key).or_default().push(task);
            if !watchers.columns.contains(&key.0) {
                watchers.columns.push(key.0);
            }
        } else if watchers.of_all.last() != Some(&task) {
            watchers.of_all.push(task);
        }
    }

    /// Wakes a task once this very atom is derived.
    pub(super) fn sleep(&mut self, task: usize, predicate: PredicateId, arguments: &[Symbol]) {
        self.sleepers.entry(gate(predicate, arguments)).or_default().push(task);
    }

    /// Wakes the tasks that wait for the rows of a predicate from `first` on. Returns the work.
    pub(super) fn announce(&mut self, predicate: PredicateId, rows: &Table, first: usize) -> usize {
        let new = || (first..rows.len()).map(|row| rows.row(row));
        let mut woken = SmallVec::<[usize; 8]>::new();
        if let Some(watchers) = self.watchers.get(&predicate).filter(|_| first < rows.len()) {
            woken.extend_from_slice(&watchers.of_all);
            for &column in &watchers.columns {
                for value in new().map(|row| row[column]).collect::<FxHashSet<_>>() {
                    woken.extend(
                        watchers.of_some.get(&(column, value)).into_iter().flatten().copied(),
                    );
                }
            }
        }
        for row in new() {
            if self.sleepers.is_empty() {
                break;
            }
            woken.extend(self.sleepers.remove(&gate(predicate, row)).into_iter().flatten());
        }
        woken.iter().for_each(|&task| self.wake(task));
        woken.len()
    }
}

fn gate(predicate: PredicateId, arguments: &[Symbol]) -> u64 {
    hash_symbols(predicate.index() as u32, arguments.iter().copied())
}
