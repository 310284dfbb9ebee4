//! Counterexamples that refute many guesses, with the reasons why they do.
//!
//! An answer set that violates a claim seldom needs all of the guess: an attack needs only the doors
//! along its path to be open. The *reason* is the inputs in a [justification](Justifier) of the
//! violation. Every guess that has them has such an answer set, so it cannot make the claim. That is
//! the core of an implicit hitting set algorithm, and the cut of logic-based Benders decomposition.
//!
//! Reasons also show which value of an input helps a counterexample. One that survives with more
//! inputs set against it has a shorter reason, and refutes more. That is tried ever more seldom while
//! it fails.
//!
//! A round that buys one counterexample with a hard search of the generator is a bad bargain. So
//! further ones get as much work as the candidate took.

use elpis_grounder::ground::Lit;
use fastrand::Rng;

use crate::search::circuit::Justifier;
use crate::search::runtime::{AtomSet, Context, Engine, Fallible, LitSet, Query};
use crate::search::split::{Claim, Region};

/// More scenarios than this in one round slow the generator more than they teach it.
const MAX_COUNTEREXAMPLES: usize = 8;

/// Of the claims that a counterexample violates, so many get a reason.
const MAX_CLAIMS: usize = 4;

/// A reason is left as it is after so many of its literals in a row have turned out to be needed.
const MAX_FAILURES: u64 = 8;

/// How many searches start near the candidate's own answer set.
const TRIES_NEARBY: u64 = 3;

/// The work of finding the justifications in an answer set, by rule.
const WORK_PER_JUSTIFICATION: usize = 4;

/// The work that a shorter reason is worth for any candidate, by rule of the region and by round so far, up to a limit.
const WORK_PER_ROUND: u64 = 8;
const MAX_ROUNDS: u64 = 128;

/// What a further scenario costs the generator, by rule: for its copy, and in later searches.
const WORK_PER_SCENARIO: u64 = 8;

pub(super) struct Counterexample {
    pub(super) answer_set: AtomSet,
    /// Claims that it violates, each with inputs under which it does. The shortest is first.
    pub(super) reasons: Vec<(Claim, Vec<Lit>)>,
}

impl Counterexample {
    fn reason(&self) -> &[Lit] {
        self.reasons.first().map_or(&[], |(_, reason)| reason)
    }
}

/// What a region keeps for its reasons.
pub(super) struct Reasoner {
    justifier: Justifier,
    /// The literals that have been in a reason.
    helpful: LitSet,
    shortening: Backoff,
}

/// Skips twice as many chances after each failure in a row.
#[derive(Default)]
struct Backoff {
    pause: u32,
    left: u32,
}

impl Backoff {
    fn is_due(&mut self) -> bool {
        let is_due = self.left == 0;
        self.left = self.left.saturating_sub(1);
        is_due
    }

    fn record(&mut self, has_paid: bool) {
        self.pause = if has_paid { self.pause / 4 } else { self.pause.saturating_mul(2).max(1) };
        self.left = if has_paid { 0 } else { self.pause };
    }
}

/// A region's solver, which has just found a counterexample to the `claims` under the `inputs`.
pub(super) struct Refutation<'a> {
    pub(super) region: &'a Region,
    pub(super) candidate: &'a AtomSet,
    pub(super) claims: &'a [Claim],
    pub(super) inputs: &'a [Lit],
    pub(super) engine: &'a mut Engine,
    pub(super) reasoner: Option<&'a mut Reasoner>,
    pub(super) context: &'a mut Context,
}

impl Reasoner {
    pub(super) fn new(region: &Region) -> Self {
        let justifier = Justifier::new(region.template(), &region.inputs);
        let helpful = LitSet::new(2 * region.extract.rules.atom_count());
        Self { justifier, helpful, shortening: Backoff::default() }
    }

    /// The inputs on which these literals of an answer set rest.
    pub(super) fn reason(
        &mut self,
        lits: &[Lit],
        answer_set: &AtomSet,
        region: &Region,
    ) -> Vec<Lit> {
        self.justifier.read(answer_set, region.template());
        self.justifier.inputs(lits, region.template())
    }
}

impl Refutation<'_> {
    /// The counterexamples for a candidate that took this `effort`, after so many `rounds`.
    pub(super) fn counterexamples(
        mut self,
        effort: u64,
        rounds: u64,
    ) -> Fallible<Vec<Counterexample>> {
        let rules = self.region.extract.rules.len() as u64;
        let least = WORK_PER_ROUND * rules * rounds.min(MAX_ROUNDS);
        let spare = if rounds > 0 { effort } else { 0 };
        let first = self.read()?.expect("it is under the candidate's own inputs");
        let mut found = vec![self.shorten(first, self.context.now() + spare + least)?];
        let mut deadline = self.context.now() + spare;
        while self.context.techniques.cases && found.len() < MAX_COUNTEREXAMPLES {
            deadline = deadline.saturating_sub(WORK_PER_SCENARIO * rules);
            let Some(next) = self.another(&found, deadline)? else { break };
            self.context.statistics.further_counterexamples += 1;
            found.push(next);
        }
        Ok(found)
    }

    /// One that is led away from the choices of those `found`.
    fn another(
        &mut self,
        found: &[Counterexample],
        deadline: u64,
    ) -> Fallible<Option<Counterexample>> {
        if self.context.now() >= deadline {
            return Ok(None);
        }
        let is_taken = |&&atom: &&_| found.iter().any(|it| it.answer_set.contains(atom));
        let avoided = self.region.choices().iter().filter(is_taken).map(|atom| atom.negative());
        self.engine.prioritize(&avoided.collect::<Vec<_>>());
        let Some(other) = self.attempt(self.inputs, deadline)? else { return Ok(None) };
        let other = self.shorten(other, deadline)?;
        Ok(found.iter().all(|it| it.answer_set != other.answer_set).then_some(other))
    }

    /// Looks for a better start, sets all helpful inputs against that but for its reason, and then one
    /// of the reason after the other.
    fn shorten(&mut self, mut best: Counterexample, deadline: u64) -> Fallible<Counterexample> {
        let length = best.reason().len();
        let is_worth_it = length > 1 && self.context.now() < deadline;
        if !is_worth_it || self.reasoner.as_mut().is_none_or(|it| !it.shortening.is_due()) {
            return Ok(best);
        }
        for _ in 0..TRIES_NEARBY {
            let near = self.nearby(deadline)?;
            best = near.filter(|it| it.reason().len() < best.reason().len()).unwrap_or(best);
        }
        let (mut inputs, mut untried, mut failures) =
            (self.inputs.to_vec(), best.reason().to_vec(), 0);
        while let Some(lit) = untried.pop().filter(|_| failures < MAX_FAILURES) {
            let is_helpful =
                |lit: Lit| self.reasoner.as_ref().is_some_and(|it| it.helpful.contains(lit));
            let is_spare =
                |it: &&mut Lit| is_helpful(**it) && best.reason().binary_search(it).is_err();
            inputs.iter_mut().filter(is_spare).for_each(|it| *it = !*it);
            // The rest of the reason is left to the solver, which does without as much as it can.
            let spared: Vec<_> = untried.iter().map(|&it| !it).collect();
            self.engine.prioritize(&spared);
            let kept = inputs.iter().filter(|it| untried.binary_search(it).is_err());
            let bolder: Vec<_> = kept.map(|&it| if it == lit { !it } else { it }).collect();
            match self
                .attempt(&bolder, deadline)?
                .filter(|it| it.reason().len() < best.reason().len())
            {
                Some(shorter) => (best, failures) = (shorter, 0),
                None => failures += 1,
            }
            untried.retain(|lit| best.reason().binary_search(lit).is_ok());
        }
        let has_paid = 4 * best.reason().len() <= 3 * length;
        self.reasoner.iter_mut().for_each(|it| it.shortening.record(has_paid));
        Ok(best)
    }

    /// One that makes the choices of the candidate's own answer set for as long as it can, in some
    /// order. That meets every claim, so few differences tend to need few inputs.
    fn nearby(&mut self, deadline: u64) -> Fallible<Option<Counterexample>> {
        let choices = self.region.choices().iter().map(|atom| atom.positive());
        let mut own: Vec<_> =
            choices.filter(|&it| self.candidate.satisfies(self.region.extract.outer(it))).collect();
        Rng::with_seed(self.context.now()).shuffle(&mut own);
        self.engine.prioritize(&own);
        self.attempt(self.inputs, deadline)
    }

    /// A counterexample under these inputs that refutes the candidate too, if one comes in time.
    fn attempt(&mut self, inputs: &[Lit], deadline: u64) -> Fallible<Option<Counterexample>> {
        let denials: Vec<_> = self.claims.iter().map(|claim| !claim.literal).collect();
        let Some(work) = deadline.checked_sub(self.context.now()) else { return Ok(None) };
        let found = self.engine.solve_within(Query::all(inputs).and_any(&denials), work)?;
        if found == Some(true) { self.read() } else { Ok(None) }
    }

    /// The solver's answer set, unless its reasons need other inputs than the candidate's.
    fn read(&mut self) -> Fallible<Option<Counterexample>> {
        let (rules, template) = (&self.region.extract.rules, || self.region.template());
        let answer_set = self.engine.answer_set(rules);
        let Some(Reasoner { justifier, helpful, .. }) = self.reasoner.as_deref_mut() else {
            return Ok(Some(Counterexample { answer_set, reasons: Vec::new() }));
        };
        self.context.spend(WORK_PER_JUSTIFICATION * rules.len())?;
        justifier.read(&answer_set, template());
        let mut violated: Vec<_> =
            self.claims.iter().filter(|it| !answer_set.satisfies(it.literal)).collect();
        violated.sort_by_key(|claim| justifier.size(claim.literal.atom()));
        let reason = |&claim: &Claim| (claim, justifier.inputs(&[claim.literal], template()));
        let mut reasons: Vec<_> = violated.into_iter().take(MAX_CLAIMS).map(reason).collect();
        reasons.iter().flat_map(|(_, reason)| reason).for_each(|&lit| helpful.set(lit, true));
        let is_own = |lit: &Lit| self.inputs.binary_search(lit).is_ok();
        reasons.retain(|(_, reason)| reason.iter().all(is_own));
        reasons.sort_by_key(|(_, reason)| reason.len());
        Ok((!reasons.is_empty()).then_some(Counterexample { answer_set, reasons }))
    }
}
