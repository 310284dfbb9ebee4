//! Model rotation: from one model to a nearby one in which a given literal holds, at a cost that
//! depends only on what changes (after Marques-Silva and Lynce, *On improving MUS extraction
//! algorithms*, 2011).
//!
//! The wanted literal is *locked*, and flipped. Each constraint that this violates needs one of its
//! false literals, so one is locked in turn, and the others are tried if that fails. The search is
//! complete. If it runs out of choices, it has proved that no model has the literal, without ever
//! touching the far side of a variable that the whole program shares.

use super::Engine;
use super::literal::Literal;
use super::tally::{RowId, Tally};
use super::values::Values;
use crate::budget::Interrupted;
use crate::ids::{IdVec, bytes};

/// A variable with more occurrences than this is flipped last, and not looked beyond.
const HUB: usize = 64;
/// For how many locks unit propagation looks ahead, and over clauses of what length.
const LOOKAHEAD: usize = 32;
const SHORT_CLAUSE: usize = 16;
/// How many literals or rows compete for one choice.
const CANDIDATES: usize = 8;

/// Tells the models of the constraints that are answer sets from those that are not.
pub(crate) trait Judge {
    /// Takes the literals that have been made true since it was last asked, some of which may be
    /// false again, and adds up its `work`.
    fn judge(
        &mut self,
        values: &Values,
        changes: &[Literal],
        work: &mut u64,
    ) -> Result<Verdict, Interrupted>;
}

pub(crate) enum Verdict {
    Accepted,
    /// It might help to make one of these false literals true.
    Rejected(Vec<Literal>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Attempt {
    Found,
    /// No model has the literal.
    Impossible,
    Abandoned,
}

pub(crate) struct Rotation {
    tally: Tally,
    is_locked: IdVec<Literal, bool>,
    /// Whether a literal has been true in one of the models.
    is_seen: IdVec<Literal, bool>,
    /// The locks of this attempt, each with whether it took a flip.
    locks: Vec<(Literal, bool)>,
    /// The positions of the locks that were choices.
    choices: Vec<usize>,
    /// How many locks have been looked beyond, and how many are true.
    looked: usize,
    applied: usize,
    /// The flips that the judge has not seen.
    changes: Vec<Literal>,
    pub(crate) work: u64,
}

/// Why a branch ends.
enum Failure {
    Conflict,
    TooDear,
}

impl Engine {
    /// Starts from a model of the assumptions, which every later model keeps.
    pub(crate) fn rotation(&self, model: Values) -> Option<Rotation> {
        let fixed = self.fixed_values();
        let (mut is_locked, mut is_seen) = (IdVec::default(), IdVec::default());
        is_locked.extend(fixed.ids().map(|literal| fixed.is_true(literal)));
        is_seen.extend(model.ids().map(|literal| model.is_true(literal)));
        let tally = self.tally(model, &fixed, &[])?;
        debug_assert!(tally.violated.is_empty());
        let (locks, choices, changes) = Default::default();
        let work = 2 * self.size();
        Some(Rotation {
            tally,
            is_locked,
            is_seen,
            locks,
            choices,
            looked: 0,
            applied: 0,
            changes,
            work,
        })
    }
}

impl Rotation {
    pub(crate) fn has_seen(&self, literal: Literal) -> bool {
        self.is_seen[literal]
    }

    pub(crate) fn into_model(self) -> Values {
        self.tally.values
    }

    /// Moves to a model in which `wanted` holds, unless that takes more work than the `limit`.
    /// After an error, the rotation is of no further use.
    pub(crate) fn attempt(
        &mut self,
        wanted: Literal,
        limit: u64,
        judge: &mut dyn Judge,
    ) -> Result<Attempt, Interrupted> {
        let attempt = self.search(wanted, self.work + limit, judge)?;
        if attempt != Attempt::Found {
            self.unlock(0);
        }
        for (literal, _) in self.locks.drain(..) {
            (self.is_locked[literal], self.is_seen[literal]) = (false, true);
        }
        self.choices.clear();
        (self.looked, self.applied) = (0, 0);
        self.is_locked[!wanted] |= attempt == Attempt::Impossible;
        Ok(attempt)
    }

    fn search(
        &mut self,
        wanted: Literal,
        deadline: u64,
        judge: &mut dyn Judge,
    ) -> Result<Attempt, Interrupted> {
        if self.lock(wanted).is_err() {
            return Ok(Attempt::Impossible);
        }
        // A judge gives hints and no reasons, so nothing is proved once it has ended a branch.
        let mut exhausted = Attempt::Impossible;
        loop {
            let choice = match self.propagate(deadline) {
                Err(Failure::TooDear) => return Ok(Attempt::Abandoned),
                Err(Failure::Conflict) => None,
                Ok(()) => match self.most_urgent_row() {
                    Some(row) => self.best_remedy(row),
                    None => {
                        let verdict =
                            judge.judge(&self.tally.values, &self.changes, &mut self.work)?;
                        self.changes.clear();
                        let Verdict::Rejected(hints) = verdict else { return Ok(Attempt::Found) };
                        exhausted = Attempt::Abandoned;
                        hints.into_iter().find(|&hint| !self.is_locked[!hint])
                    }
                },
            };
            let next = if let Some(literal) = choice {
                self.choices.push(self.locks.len());
                literal
            } else if let Some(position) = self.choices.pop() {
                let (literal, _) = self.locks[position];
                self.unlock(position);
                !literal
            } else {
                return Ok(exhausted);
            };
            self.is_locked[next] = true;
            self.locks.push((next, false));
        }
    }

    fn lock(&mut self, literal: Literal) -> Result<(), Failure> {
        if self.is_locked[!literal] {
            return Err(Failure::Conflict);
        }
        if !std::mem::replace(&mut self.is_locked[literal], true) {
            self.locks.push((literal, false));
        }
        Ok(())
    }

    /// Takes back all locks but the first `kept`.
    fn unlock(&mut self, kept: usize) {
        while self.locks.len() > kept {
            let (literal, was_flipped) = self.locks.pop().expect("there are more");
            self.is_locked[literal] = false;
            if was_flipped {
                self.flip(!literal);
            }
        }
        (self.looked, self.applied) = (self.looked.min(kept), self.applied.min(kept));
    }

    fn flip(&mut self, literal: Literal) {
        self.work += 1 + self.tally.degree(literal) as u64;
        self.tally.flip(literal);
        self.changes.push(literal);
    }

    /// Makes every lock true. Looking ahead comes first, since it may spare a dear flip.
    fn propagate(&mut self, deadline: u64) -> Result<(), Failure> {
        while self.looked < self.locks.len().min(LOOKAHEAD) {
            self.looked += 1;
            self.look_beyond(self.locks[self.looked - 1].0)?;
        }
        while let Some(&(literal, _)) = self.locks.get(self.applied) {
            let needs_flip = self.tally.values.is_false(literal);
            let price = if needs_flip { self.tally.degree(literal) as u64 } else { 0 };
            if self.work + price > deadline {
                return Err(Failure::TooDear);
            }
            self.work += 1;
            if needs_flip {
                self.flip(literal);
            }
            self.locks[self.applied].1 = needs_flip;
            self.applied += 1;
        }
        Ok(())
    }

    /// Locks what the short clauses demand, now that this literal is locked.
    fn look_beyond(&mut self, literal: Literal) -> Result<(), Failure> {
        let count = self.tally.occurrences[!literal].len();
        for index in 0..if count <= HUB { count } else { 0 } {
            self.work += 1;
            let row = self.tally.occurrences[!literal][index].row;
            if self.tally.is_clause(row) && self.tally.remedies(row).len() <= SHORT_CLAUSE {
                let mut open = self.tally.remedies(row).filter(|&it| !self.is_locked[!it]);
                let (first, second) = (open.next(), open.next());
                drop(open);
                if second.is_none() {
                    self.lock(first.ok_or(Failure::Conflict)?)?;
                }
            }
        }
        Ok(())
    }

    /// A violated row with few remedies. Mending those often mends the longer ones.
    fn most_urgent_row(&self) -> Option<RowId> {
        let recent = self.tally.violated.iter().rev().take(CANDIDATES).copied();
        recent.min_by_key(|&row| self.tally.remedies(row).len())
    }

    /// A later variable is defined by earlier ones, so changing it disturbs least.
    fn best_remedy(&mut self, row: RowId) -> Option<Literal> {
        let open = (self.tally.remedies(row).inspect(|_| self.work += 1))
            .filter(|&literal| !self.is_locked[!literal]);
        open.take(CANDIDATES).max_by_key(|&literal| (self.tally.degree(literal) <= HUB, literal))
    }

    pub(crate) fn memory(&self) -> usize {
        self.tally.memory() + bytes(&self.is_locked) + bytes(&self.is_seen) + bytes(&self.changes)
    }
}
