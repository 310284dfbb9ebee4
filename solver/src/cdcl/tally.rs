//! A total assignment that changes one variable at a time, with the constraints that it violates.
//!
//! Watches suit a search that assigns and unassigns. Local moves need counters instead: with them,
//! a flip costs the occurrences of its variable, however long their constraints are. Clauses and
//! weight constraints are both *rows* here. What the goal fixes is left out of them.

use super::Engine;
use super::arena::ClauseRef;
use super::literal::Literal;
use super::values::{Value, Values};
use crate::Weight;
use crate::ids::{Id, IdVec, Lists, bytes, id};

id! {
    pub(super) struct RowId
}

id! {
    /// One literal of one row.
    struct CellId
}

/// While the condition holds, the slack must not be negative.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) slack: Weight,
    pub(super) condition: Literal,
    /// The row's part of [`Tally::cells`]. If it is violated, `start..split` are its false literals.
    start: u32,
    split: u32,
    /// Its position among the violated rows.
    violation: Option<u32>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Occurrence {
    pub(super) row: RowId,
    cell: CellId,
    /// 0 for the complement of the row's condition.
    pub(super) weight: Weight,
}

#[derive(Default)]
pub(super) struct Tally {
    pub(super) values: Values,
    pub(super) rows: IdVec<RowId, Row>,
    pub(super) occurrences: Lists<Literal, Occurrence>,
    pub(super) violated: Vec<RowId>,
    cells: Vec<(Literal, CellId)>,
    /// Where each cell of a weight constraint is now. Those of clauses come later, and never move.
    places: IdVec<CellId, u32>,
    weight_rows: usize,
}

impl Tally {
    /// Makes a false literal true.
    pub(super) fn flip(&mut self, literal: Literal) {
        self.values.set(literal);
        for (literal, is_true) in [(literal, true), (!literal, false)] {
            for index in 0..self.occurrences[literal].len() {
                let Occurrence { row, cell, weight } = self.occurrences[literal][index];
                self.rows[row].slack += if is_true { weight } else { -weight };
                if !self.is_clause(row) {
                    self.move_across_split(row, cell, is_true);
                }
                self.review(row);
            }
        }
    }

    fn move_across_split(&mut self, row: RowId, cell: CellId, is_true: bool) {
        let split = &mut self.rows[row].split;
        let place = *split - u32::from(is_true);
        *split = place + u32::from(!is_true);
        let other = self.cells[place as usize].1;
        self.cells.swap(place as usize, self.places[cell] as usize);
        self.places.swap(cell.index(), other.index());
    }

    /// Puts a row among the violated ones, or takes it out.
    #[inline]
    fn review(&mut self, id: RowId) {
        let row = &mut self.rows[id];
        match (row.slack < 0 && self.values.is_true(row.condition), row.violation) {
            (true, None) => {
                row.violation = Some(self.violated.len() as u32);
                self.violated.push(id);
            }
            (false, Some(place)) => {
                row.violation = None;
                self.violated.swap_remove(place as usize);
                if let Some(&moved) = self.violated.get(place as usize) {
                    self.rows[moved].violation = Some(place);
                }
            }
            _ => {}
        }
    }

    #[inline]
    pub(super) fn is_clause(&self, row: RowId) -> bool {
        row.index() >= self.weight_rows
    }

    /// All literals of a clause, or the false ones of a weight constraint. Making one of them true
    /// is the only way to help a violated row.
    #[inline]
    pub(super) fn remedies(&self, row: RowId) -> impl ExactSizeIterator<Item = Literal> + Clone {
        let Row { start, split, .. } = self.rows[row];
        self.cells[start as usize..split as usize].iter().map(|cell| cell.0)
    }

    #[inline]
    pub(super) fn remedy(&self, row: RowId, index: usize) -> Literal {
        self.cells[self.rows[row].start as usize + index].0
    }

    /// The work of flipping a literal's variable.
    #[inline]
    pub(super) fn degree(&self, literal: Literal) -> usize {
        self.occurrences[literal].len() + self.occurrences[!literal].len()
    }

    pub(super) fn memory(&self) -> usize {
        self.values.memory()
            + bytes(&self.rows)
            + self.occurrences.memory()
            + bytes(&self.violated)
            + bytes(&self.cells)
            + bytes(&self.places)
    }
}

/// A tally that is being filled.
struct Builder<'a> {
    tally: Tally,
    fixed: &'a Values,
    weights: IdVec<CellId, (RowId, Weight)>,
}

impl Builder<'_> {
    fn add_cell(&mut self, literal: Literal, weight: Weight) {
        let cell = self.weights.add((RowId::from_index(self.tally.rows.len()), weight));
        self.tally.cells.push((literal, cell));
    }

    fn add_clause(&mut self, literals: &[Literal]) {
        if literals.iter().any(|&literal| self.fixed.is_true(literal)) {
            return;
        }
        let (start, mut slack) = (self.tally.cells.len(), -1);
        for &literal in literals.iter().filter(|&&literal| self.fixed[literal] == Value::Free) {
            slack += Weight::from(self.tally.values.is_true(literal));
            self.add_cell(literal, 1);
        }
        self.add_row(slack, Literal::TRUE, start, self.tally.cells.len());
    }

    /// `slack` is what is left when no term is false.
    fn add_weight_constraint(
        &mut self,
        condition: Literal,
        terms: impl Iterator<Item = (Literal, Weight)> + Clone,
        mut slack: i128,
    ) -> Option<()> {
        if self.fixed.is_false(condition) {
            return Some(());
        }
        let total: i128 = terms.clone().map(|term| i128::from(term.1)).sum();
        if total + slack.abs() > i128::from(Weight::MAX / 2) {
            return None;
        }
        let start = self.tally.cells.len();
        let mut split = start;
        for value in [Value::False, Value::True] {
            split = self.tally.cells.len();
            for (literal, weight) in terms.clone().chain([(!condition, 0)]) {
                if self.tally.values[literal] == value {
                    slack -= i128::from(if value == Value::False { weight } else { 0 });
                    if self.fixed[literal] == Value::Free {
                        self.add_cell(literal, weight);
                    }
                }
            }
        }
        self.add_row(slack as Weight, condition, start, split);
        Some(())
    }

    fn add_row(&mut self, slack: Weight, condition: Literal, start: usize, split: usize) {
        let (start, split) = (start as u32, split as u32);
        let row = self.tally.rows.add(Row { slack, condition, start, split, violation: None });
        self.tally.review(row);
    }

    fn finish(mut self) -> Tally {
        let occurrences = self.tally.cells.iter().map(|&(literal, cell)| {
            let (row, weight) = self.weights[cell];
            (literal, Occurrence { row, cell, weight })
        });
        self.tally.occurrences.add_grouped(self.fixed.len(), occurrences);
        self.tally
    }
}

impl Engine {
    /// About the work of making a tally, which is also the number of its cells.
    pub(crate) fn size(&self) -> u64 {
        (self.trail.var_count() + self.program_literals + self.weights.term_count()) as u64
    }

    /// Counts the program's constraints and one more `clause` under total `values`, which must
    /// agree with the `fixed` ones. Gives `None` if the weights are too large to be added up.
    pub(super) fn tally(
        &self,
        values: Values,
        fixed: &Values,
        clause: &[Literal],
    ) -> Option<Tally> {
        let tally = Tally { values, ..Tally::default() };
        let mut builder = Builder { tally, fixed, weights: IdVec::default() };
        for (condition, terms, slack) in self.weights.constraints() {
            builder.add_weight_constraint(condition, terms, slack)?;
        }
        builder.tally.weight_rows = builder.tally.rows.len();
        builder.tally.places.extend(0..builder.tally.cells.len() as u32);
        for first in fixed.ids() {
            let seconds = self.watches.binaries(first).iter().filter(|&&second| first < second);
            seconds.for_each(|&second| builder.add_clause(&[first, second]));
        }
        let mut next = ClauseRef::default();
        while next < self.arena.end() {
            if !self.arena.info(next).is_learnt() {
                builder.add_clause(self.arena.literals(next));
            }
            next = self.arena.next(next);
        }
        if !clause.is_empty() {
            builder.add_clause(clause);
        }
        Some(builder.finish())
    }
}
