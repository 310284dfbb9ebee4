//! All scenarios at once, where they are few.
//!
//! A *case* is a way to make a region's choices that violates a claim under some guess, or that has
//! costs. With all of them as scenarios, the generator holds what an expert's expansion into plain ASP
//! would, and its next candidate is the last. Learning them one by one costs a hard search for each.
//!
//! Whether they are few shows only by listing them, and nothing is added unless the listing comes to
//! an end. The [`scenario`](super::scenario) of any answer set is sound, under whichever inputs it
//! was found.

use super::{Learner, Lesson, Readiness, Scenarios};
use crate::search::check::Fault;
use crate::search::runtime::{AtomSet, Context, Engine, Fallible};
use crate::search::split::Region;

/// Goes through the regions that have had a counterexample.
#[derive(Default)]
pub(crate) struct Cases {
    /// How many of those it is done with.
    done: usize,
    /// The listing of the next, until it has ended.
    listing: Option<Engine>,
    /// Its cases that have no scenario yet.
    found: Vec<AtomSet>,
    scenarios: Scenarios,
    has_added: bool,
    memory: usize,
}

impl Learner for Cases {
    fn learn(&mut self, _: &Fault, _: &mut Lesson<'_>) -> Fallible<()> {
        Ok(())
    }

    fn prepare(&mut self, deadline: u64, lesson: &mut Lesson<'_>) -> Fallible<Readiness> {
        while let Some(&id) = lesson.refuted.get(self.done) {
            let is_listed = self.listing.is_none() && !self.found.is_empty();
            if !is_listed && !self.list(&lesson.problem.regions[id], deadline, lesson.context)? {
                return Ok(Readiness::Unfinished);
            }
            while let Some(case) = self.found.pop() {
                lesson.context.statistics.cases += 1;
                self.scenarios.add(&[(id, case)], lesson)?;
                self.has_added = true;
                if lesson.context.now() >= deadline && !self.found.is_empty() {
                    return Ok(Readiness::Unfinished);
                }
            }
            self.done += 1;
        }
        Ok(if self.has_added { Readiness::Added } else { Readiness::NothingAdded })
    }

    fn memory(&self) -> usize {
        self.memory + self.scenarios.memory()
    }
}

impl Cases {
    /// Lists cases until the deadline, and says whether that has come to an end. If there are too
    /// many, it ends with none.
    fn list(&mut self, region: &Region, deadline: u64, context: &Context) -> Fallible<bool> {
        let rules = &region.extract.rules;
        let engine = self.listing.get_or_insert_with(|| {
            let mut engine = context.solvers.engine(rules, region.inputs.iter().copied());
            if region.objective.is_empty() {
                engine.add_clause(&Vec::from_iter(region.tested_claims(true).map(|c| !c.literal)));
            }
            engine.enumerate(region.choices());
            engine
        });
        loop {
            match engine.next_within(deadline.saturating_sub(context.now()))? {
                Some(true) if self.found.len() < context.thresholds.max_cases => {
                    self.found.push(engine.answer_set(rules));
                    self.memory = self.found.len() * rules.atom_count() / 8;
                    context.spend(rules.atom_count() / 8)?;
                    continue;
                }
                Some(true) => self.found = Vec::new(),
                Some(false) => self.found.reverse(),
                None => return Ok(false),
            }
            self.listing = None;
            return Ok(true);
        }
    }
}
