//! Better counterexamples, and more of them.
//!
//! Each is an answer set under the candidate that violates a claim, so each is as sound as the
//! first.

use elpis_grounder::ground::{Atom, Lit};
use fastrand::Rng;

use super::Candidate;
use crate::search::run::{AtomSet, Context, Demand, Engine, Step};
use crate::search::split::Region;

/// More scenarios than this in one round slow the generator more than they teach it.
const MAX_COUNTEREXAMPLES: usize = 8;

/// Generalising stops after this many differences in a row have turned out to be needed.
const MAX_NEEDED: usize = 2;

/// How many searches near the candidate's own answer set are tried.
const STARTS: usize = 8;

/// The work for one try, by rule of the region. With most choices fixed, it is propagation.
const WORK_PER_RULE: u64 = 256;

/// A region's solver, which has just met the demand for a counterexample.
pub(super) struct Hunt<'a> {
    pub(super) region: &'a Region,
    pub(super) demand: Demand<'a>,
    pub(super) engine: &'a mut Engine,
    pub(super) context: &'a mut Context,
    pub(super) shuffles: Rng,
}

impl Hunt<'_> {
    /// Exchanges a counterexample for one that differs in fewer choices from the candidate's own
    /// answer set, which meets every claim. The fewer differences there are, the fewer ways a guess
    /// has to rule the scenario out.
    pub(super) fn generalize(&mut self, found: &mut AtomSet, candidate: &Candidate) -> Step<()> {
        let origin = &self.region.extract.origin;
        let own = |&atom: &Atom| Lit::new(atom, candidate.contains(origin[atom.index()]));
        let own: Vec<Lit> = self.region.choices().iter().map(own).collect();
        self.start_nearby(found, &own)?;
        self.undo_differences(found, own)
    }

    /// Makes the `own` choices in several orders, for as long as that leaves a counterexample.
    fn start_nearby(&mut self, found: &mut AtomSet, own: &[Lit]) -> Step<()> {
        let distance = |set: &AtomSet| own.iter().filter(|&&lit| !set.satisfies(lit)).count();
        let mut order: Vec<_> = own.iter().copied().filter(|lit| lit.is_positive()).collect();
        for _ in 0..STARTS {
            self.shuffles.shuffle(&mut order);
            own.iter().for_each(|&lit| self.engine.prefer(lit));
            self.engine.prioritize(&order);
            let other = self.attempt(self.demand.all)?;
            if let Some(closer) = other.filter(|other| distance(other) < distance(found)) {
                self.context.statistics.generalizations += 1;
                *found = closer;
            }
        }
        Ok(())
    }

    /// Keeps all that agrees with the `own` choices, and asks for one more.
    fn undo_differences(&mut self, found: &mut AtomSet, mut own: Vec<Lit>) -> Step<()> {
        let (mut kept, mut needed) = (self.demand.all.to_vec(), 0);
        while needed < MAX_NEEDED {
            kept.extend(own.extract_if(.., |lit| found.satisfies(*lit)));
            let Some(lit) = own.pop() else { break };
            own.iter().for_each(|&lit| self.engine.prefer(lit));
            kept.push(lit);
            if let Some(closer) = self.attempt(&kept)? {
                self.context.statistics.generalizations += 1;
                (*found, needed) = (closer, 0);
            } else {
                kept.pop();
                needed += 1;
            }
        }
        Ok(())
    }

    /// A counterexample that has all these literals, if one comes easily.
    fn attempt(&mut self, all: &[Lit]) -> Step<Option<AtomSet>> {
        let rules = &self.region.extract.rules;
        let work = WORK_PER_RULE * rules.len() as u64;
        let found = self.engine.solve_within(Demand { all, ..self.demand }, work)?;
        Ok((found == Some(true)).then(|| self.engine.answer_set(rules)))
    }

    /// Adds other counterexamples, within this much work.
    ///
    /// A round that buys one scenario with a hard search of the generator is a bad bargain. Each
    /// search here is led away from the choices of those before it.
    pub(super) fn diversify(&mut self, found: &mut Vec<AtomSet>, work: u64) -> Step<()> {
        let Self { region, demand, engine, context, .. } = self;
        let rules = &region.extract.rules;
        let deadline = context.now() + work;
        while found.len() < MAX_COUNTEREXAMPLES && context.now() + (rules.len() as u64) < deadline {
            // Each is copied into the generator, at a cost that grows with the region.
            context.spend(rules.len())?;
            let is_taken = |&&atom: &&_| found.iter().any(|answer_set| answer_set.contains(atom));
            let avoided = region.choices().iter().filter(is_taken).map(|atom| atom.negative());
            engine.prioritize(&avoided.collect::<Vec<_>>());
            if engine.solve_within(*demand, deadline.saturating_sub(context.now()))? != Some(true) {
                break;
            }
            let answer_set = engine.answer_set(rules);
            if found.contains(&answer_set) {
                break;
            }
            context.statistics.further_counterexamples += 1;
            found.push(answer_set);
        }
        Ok(())
    }
}
