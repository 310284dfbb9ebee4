//! All scenarios at once, where they are few.
//!
//! A *case* is a way to make a region's choices that violates a claim under some guess. With all of
//! them as scenarios, the generator holds what an expert's expansion into plain ASP would, and its
//! next candidate is the last. Learning them one by one costs a hard search for each.
//!
//! Whether they are few shows only by listing them. So the listing gets a share of the work that
//! failed guesses cost, and nothing is added unless it comes to an end. The [`scenario`](super::scenario)
//! of any answer set is sound, under whichever inputs it was found.

use bitvec::vec::BitVec;
use elpis_grounder::ground::Atom;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Learner;
use super::scenario::Scenarios;
use crate::search::check::{Failure, Fault};
use crate::search::guess::generator::Generator;
use crate::search::runtime::{AtomSet, Context, Engine, Fallible};
use crate::search::split::{Problem, Region, RegionId};

/// The listing gets one unit of work for every so many of the rest of the search.
const SHARE: u64 = 2;

#[derive(Default)]
pub(super) struct Cases {
    /// `None` for a region whose cases were all learnt, or are too many.
    listings: FxHashMap<RegionId, Option<Listing>>,
    scenarios: Scenarios,
    /// The time up to which the work of the search has been shared out.
    paid_until: u64,
    memory: usize,
}

#[derive(Default)]
struct Listing {
    /// The work that it may still do.
    credit: u64,
    engine: Option<Engine>,
    found: Vec<AtomSet>,
    /// The counterexamples so far, which have their scenarios already.
    learnt: Vec<AtomSet>,
}

impl Learner for Cases {
    fn learn(
        &mut self,
        failure: &Failure,
        problem: &Problem,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Fallible<()> {
        let Fault::Counterexample { region: id, answer_set } = &failure.fault else {
            return Ok(());
        };
        let entry = self.listings.entry(*id).or_insert_with(|| Some(Listing::default()));
        let Some(listing) = entry else { return Ok(()) };
        let region = &problem.regions[*id];
        listing.credit += (context.now() - self.paid_until) / SHARE;
        listing.learnt.extend(context.techniques.scenarios.then(|| answer_set.clone()));
        let start_up =
            context.thresholds.work_before_cases * (1 + region.extract.rules.len() as u64 / 1024);
        if listing.engine.is_some() || listing.credit >= start_up {
            if listing.resume(region, context)? {
                for case in listing.new_cases(region.choices()) {
                    context.statistics.cases += 1;
                    self.scenarios.add(*id, case, problem, generator, context)?;
                }
                generator.reorder(problem);
                *entry = None;
            } else if listing.found.len() > context.thresholds.max_cases {
                *entry = None;
            }
        }
        let held = entry.as_ref().map_or(0, |listing| listing.found.len() + listing.learnt.len());
        self.memory = self.memory.max(held * region.extract.rules.atom_count() / 8);
        self.paid_until = context.now();
        Ok(())
    }

    fn memory(&self) -> usize {
        self.memory + self.scenarios.memory()
    }
}

impl Listing {
    /// Lists cases while its credit lasts. True if there are no more.
    fn resume(&mut self, region: &Region, context: &Context) -> Fallible<bool> {
        let rules = &region.extract.rules;
        let engine = self.engine.get_or_insert_with(|| {
            let mut engine = context.solvers.engine(rules, region.inputs.iter().copied());
            engine.add_clause(&region.guessed_claims().map(|c| !c.literal).collect::<Vec<_>>());
            engine.enumerate(region.choices());
            engine
        });
        let deadline = context.now() + std::mem::take(&mut self.credit).max(1 << 12);
        while context.now() < deadline && self.found.len() <= context.thresholds.max_cases {
            match engine.next_within(deadline - context.now())? {
                Some(true) => self.found.push(engine.answer_set(rules)),
                Some(false) => return Ok(true),
                None => break,
            }
            context.spend(rules.atom_count() / 8)?;
        }
        Ok(false)
    }

    fn new_cases(&self, choices: &[Atom]) -> impl Iterator<Item = &AtomSet> {
        let key = |set: &AtomSet| choices.iter().map(|&atom| set.contains(atom)).collect();
        let learnt: FxHashSet<BitVec> = self.learnt.iter().map(key).collect();
        self.found.iter().filter(move |case| !learnt.contains(&key(case)))
    }
}
