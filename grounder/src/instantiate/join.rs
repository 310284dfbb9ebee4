//! Running a join: a loop over the steps of a plan, with no recursion and no allocation.
//!
//! Two kinds of backjump skip useless work. A step without any match returns to the last level
//! that its inputs depend on. And a match returns to the last level that the effect's values depend
//! on, if the levels after it added no literal: every other match from there is subsumed.

use std::ops::Range;

use super::Engine;
use super::draft::TRUE;
use super::plan::{Op, Plan, Step};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::flat::{AtomGoal, Call, Statement, Var};
use crate::ground::Lit;
use crate::symbol::Symbol;
use crate::syntax::term::Relation;
use crate::syntax::tree::Sign;

/// The most integers that one interval may enumerate.
const MAX_INTERVAL: i64 = 100_000_000;

/// How many rows an index imports between two polls.
const IMPORT_BATCH: usize = 4096;

/// The state of a generator.
#[derive(Clone, Default, Debug)]
pub(super) struct Frame {
    /// The rows, the places in an index, or the offsets from `first`, that are still to come.
    rest: Range<usize>,
    first: i32,
    /// The length of the body before this generator.
    height: usize,
}

impl Engine<'_, '_> {
    /// Applies the statement's effect to each match whose atoms lie in their `windows`.
    /// The plan's indices must be [up to date](Self::update_indices).
    pub(super) fn join(&mut self, statement: &Statement, plan: &Plan<'_>) -> Fallible {
        self.eval.values.resize(statement.variables.max(self.eval.values.len()), Symbol::BLANK);
        self.frames.resize(plan.generators.len() + 1, Frame::default());
        self.body.clear();
        let (mut next, mut depth) = (0, 0);
        loop {
            self.spend(1)?;
            depth = match plan.steps.get(next) {
                Some(step) if self.enter(step, &mut depth, statement)? == Some(true) => {
                    next += 1;
                    continue;
                }
                Some(step) => step.back,
                None => {
                    let is_last = plan.output_level < depth
                        && self.frames[plan.output_level].height == self.body.len();
                    let is_settled = self.emit(statement, plan)?;
                    if is_last || is_settled { plan.output_level } else { depth }
                }
            };
            self.eval.report(statement.span, self.monitor)?;
            loop {
                let Some(level) = depth.checked_sub(1) else { return Ok(()) };
                if self.advance(&plan.steps[plan.generators[level]].op, level) {
                    next = plan.generators[level] + 1;
                    break;
                }
                depth = level;
            }
        }
    }

    /// Imports the new rows. Returns false if an index cannot hold them all, and is of no use.
    pub(super) fn update_indices(&mut self, plan: &Plan<'_>) -> Fallible<bool> {
        for step in &plan.steps {
            let Op::Probe { goal, index, .. } = step.op else { continue };
            loop {
                let relation = &mut self.relations[goal.pattern.predicate.index()];
                let index = &mut relation.indices[index];
                let imported = index.import(&relation.rows, IMPORT_BATCH, &mut self.eval);
                if !index.is_complete() {
                    return Ok(false);
                }
                self.spend(imported)?;
                if imported < IMPORT_BATCH {
                    break;
                }
            }
        }
        Ok(true)
    }

    /// Finds the first match of a step. A generator opens a new level. `None` is a fault.
    #[inline(always)]
    fn enter(
        &mut self,
        step: &Step<'_>,
        depth: &mut usize,
        statement: &Statement,
    ) -> Fallible<Option<bool>> {
        let window = &self.windows[step.goal];
        let (rest, first) = match &step.op {
            Op::Scan(..) => (window.clone(), 0),
            Op::Probe { goal, index, key, .. } => {
                self.row.clear();
                if self.eval.extend(&mut self.row, key).is_none() {
                    return Ok(None);
                }
                (
                    self.relations[goal.pattern.predicate.index()].indices[*index]
                        .probe(&self.row, window),
                    0,
                )
            }
            Op::Count(_, bounds, span) => {
                let Some((lower, upper)) = self.eval.interval(bounds, *span) else {
                    return Ok(None);
                };
                let width = (i64::from(upper) - i64::from(lower) + 1).max(0);
                if width > MAX_INTERVAL {
                    let message = format!("{lower}..{upper} has more than {MAX_INTERVAL} integers");
                    return Err(Diagnostic::limit(*span, message)
                        .with_help("narrow its bounds")
                        .into());
                }
                (0..width as usize, lower)
            }
            Op::Call(_, call) => match self.call(call)? {
                Some(values) => (values, 0),
                None => return Ok(None),
            },
            Op::Returns(variable, call) => {
                let (value, values) = (self.eval.values[variable.index()], self.call(call)?);
                return Ok(values.map(|values| self.returned[values].contains(&value)));
            }
            _ => return Ok(self.check(step, statement)),
        };
        self.frames[*depth] = Frame { rest, first, height: self.body.len() };
        *depth += 1;
        Ok(Some(self.advance(&step.op, *depth - 1)))
    }

    /// Finds the next match of a generator.
    #[inline(always)]
    fn advance(&mut self, op: &Op<'_>, level: usize) -> bool {
        let frame = &mut self.frames[level];
        let Some(place) = frame.rest.next() else { return false };
        self.body.truncate(frame.height);
        let (goal, binds, (row, values)) = match op {
            Op::Scan(goal, binds) => (
                goal,
                binds,
                (place, self.relations[goal.pattern.predicate.index()].rows.row(place)),
            ),
            Op::Probe { goal, index, binds, .. } => {
                frame.rest.start += binds.len();
                (
                    goal,
                    binds,
                    self.relations[goal.pattern.predicate.index()].indices[*index].entry(place),
                )
            }
            Op::Count(variable, ..) => {
                self.eval.values[variable.index()] =
                    self.eval.symbols.number(frame.first + place as i32);
                return true;
            }
            Op::Call(variable, _) => {
                self.eval.values[variable.index()] = self.returned[place];
                return true;
            }
            _ => unreachable!("only a generator has a frame"),
        };
        for (variable, &value) in binds.iter().zip(values) {
            self.eval.values[variable.index()] = value;
        }
        self.keep(goal, self.relations[goal.pattern.predicate.index()].lit(row));
        true
    }

    /// Matches a step that is no generator.
    #[inline(always)]
    fn check(&mut self, step: &Step<'_>, statement: &Statement) -> Option<bool> {
        Some(match &step.op {
            Op::Test(relation, [left, right]) => {
                let (left, right) = (self.eval.eval(left)?, self.eval.eval(right)?);
                match relation {
                    Relation::Equal => left == right,
                    Relation::NotEqual => left != right,
                    _ => relation.admits(self.eval.symbols.compare(left, right)),
                }
            }
            Op::Solve(value, matcher) => matcher.matches(self.eval.eval(value)?, &mut self.eval),
            Op::Lookup(goal) => {
                self.row.clear();
                self.eval.extend(&mut self.row, &goal.pattern.arguments)?;
                let relation = &self.relations[goal.pattern.predicate.index()];
                let row = relation
                    .rows
                    .find(&self.row)
                    .filter(|row| self.windows[step.goal].contains(row))?;
                self.keep(goal, relation.lit(row));
                true
            }
            Op::Negated(goal) => self.negated(goal, statement)?,
            Op::Within(variable, bounds, span) => {
                let (lower, upper) = self.eval.interval(bounds, *span)?;
                (lower..=upper)
                    .contains(&self.eval.symbols.as_number(self.eval.values[variable.index()])?)
            }
            Op::IsNew(variables) => {
                self.load(variables);
                self.matched.find(&self.row).is_none()
            }
            Op::Remember(variables) => {
                self.load(variables);
                self.matched.insert(&self.row).1
            }
            _ => unreachable!("a generator has a frame"),
        })
    }

    #[inline(never)]
    fn load(&mut self, variables: &[Var]) {
        self.row.clear();
        self.row.extend(variables.iter().map(|it| self.eval.values[it.index()]));
    }

    /// Where the values of a call are. Rewriting copies goals, and all copies must agree whatever
    /// the function does, so it is asked only once.
    #[inline(never)]
    fn call(&mut self, call: &Call) -> Fallible<Option<Range<usize>>> {
        self.row.clear();
        let question = self.eval.extend(&mut self.row, &call.arguments).and_then(|()| {
            let question = self.eval.symbols.apply(call.name, false, &self.row);
            self.eval.within_limits(question)
        });
        let Some(question) = question else { return Ok(None) };
        if !self.calls.contains_key(&question) {
            let values =
                self.monitor.call(call.name, &self.row, call.span, &mut self.eval.symbols)?;
            self.calls.insert(question, self.returned.len()..self.returned.len() + values.len());
            self.returned.extend(&values);
            self.spend(16 + values.len())?;
        }
        Ok(Some(self.calls[&question].clone()))
    }

    fn negated(&mut self, goal: &AtomGoal, statement: &Statement) -> Option<bool> {
        self.row.clear();
        self.eval.extend(&mut self.row, &goal.pattern.arguments)?;
        let relation = &mut self.relations[goal.pattern.predicate.index()];
        let lit = match relation.find(&self.row) {
            Some(TRUE) => return Some(goal.sign == Sign::NotNot),
            None if !goal.open => return Some(goal.sign == Sign::Not),
            _ if goal.silent => return Some(true),
            Some(lit) => lit,
            None => relation.reserve(&self.row, &mut self.draft.rules).positive(),
        };
        let lit = self.draft.signed(lit, goal.sign, statement.is_classical());
        self.body.push(lit);
        Some(true)
    }

    #[inline(always)]
    fn keep(&mut self, goal: &AtomGoal, lit: Lit) {
        if lit != TRUE && !goal.silent {
            self.body.push(lit);
        }
    }
}
