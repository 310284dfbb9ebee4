//! Guess and check in one solver, cut down to what stays true when rules are added on top.
//!
//! - The subjective atoms are free, and the *own* run of the program has free choices and no fault.
//! - In each [`Run`] that is an answer set, each true `K l` has its `l`.
//!
//! Every world view meets that. The own run also serves as the check: released from the claims, it
//! looks for a counterexample, whose choices make one more run.

use elpis_grounder::ground::Lit;
use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::increment::{Encoder, Increment};
use super::induction;
use super::run::Run;
use crate::search::runtime::{Context, Fallible, Query};

/// The work of copying one rule into a run.
const WORK_PER_COPY: usize = 16;

/// The work for a counterexample: some for any, and more for each gate.
const WORK_PER_TEST: u64 = 1 << 17;
const TEST_WORK_PER_GATE: u64 = 512;

pub(super) struct BoundedCheck {
    pub(super) encoder: Encoder,
    own: Run,
    /// The other runs, each with the number of increments that it has.
    runs: Vec<(Run, usize)>,
    /// The choices that they were made from.
    seen: FxHashSet<Vec<bool>>,
    /// True while the present step is the last, once all runs have its increment.
    is_last: Option<Lit>,
    shuffles: Rng,
}

impl BoundedCheck {
    pub(super) fn new(context: &Context) -> Self {
        let mut encoder = Encoder::new(context);
        let own = Run::new(Vec::new(), false, &mut encoder);
        let (runs, seen, shuffles) = (Vec::new(), FxHashSet::default(), Rng::with_seed(0));
        Self { encoder, own, runs, seen, is_last: None, shuffles }
    }

    /// Adds an increment to the own run, and finds out if it is inductive. The other runs catch up when
    /// they are next needed.
    pub(super) fn extend(
        &mut self,
        increment: &mut Increment,
        before: Option<&Increment>,
        context: &Context,
    ) -> Fallible<()> {
        context.spend(WORK_PER_COPY * increment.template.rules.len())?;
        let (definable, varying) = self.own.extend_freely(increment, &mut self.encoder);
        let Encoder { engine, circuit } = &mut self.encoder;
        self.is_last.take().into_iter().for_each(|is_last| engine.add_clause(&[!is_last]));
        definable.iter().for_each(|&fault| circuit.require_any(&[!fault], engine));
        // The steps are much alike, so once a proof has failed the next would too.
        let before = before.filter(|before| before.is_inductive || before.first_atom == 0);
        increment.is_inductive = match before {
            _ if varying.is_empty() => true,
            Some(before) => {
                induction::is_inductive(before, increment, context)?
                    || induction::are_false(&varying, increment, circuit, engine)?
            }
            None => false,
        };
        varying.iter().for_each(|&fault| circuit.require_any(&[!fault], engine));
        Ok(())
    }

    /// Whether it refutes the last step before the clock has passed the deadline.
    pub(super) fn refutes(
        &mut self,
        increments: &[Increment],
        externals: &[Lit],
        deadline: u64,
        context: &mut Context,
    ) -> Fallible<bool> {
        while let Some(work) = deadline.checked_sub(context.now()) {
            let Some(is_last) = self.catch_up(increments, deadline, context)? else { break };
            let given = [externals, &[is_last]].concat();
            let consistent = [&given[..], &[self.own.is_answer_set]].concat();
            match self.encoder.engine.solve_within(Query::all(&consistent), work)? {
                Some(true) => context.statistics.candidates += 1,
                Some(false) => return Ok(true),
                None => break,
            }
            match self.counterexample(increments, &given, context)? {
                Some(choices) if self.seen.insert(choices.clone()) => {
                    self.add_run(choices, context)
                }
                _ => break,
            }
        }
        Ok(false)
    }

    /// Gives all runs all increments, if there is time. Returns the literal that makes them answer sets.
    fn catch_up(
        &mut self,
        increments: &[Increment],
        deadline: u64,
        context: &Context,
    ) -> Fallible<Option<Lit>> {
        let Self { encoder, runs, is_last, .. } = self;
        let is_last = *is_last.get_or_insert_with(|| encoder.engine.new_input().positive());
        for (run, length) in runs.iter_mut().filter(|(_, length)| *length < increments.len()) {
            for increment in &increments[*length..] {
                if context.now() > deadline {
                    return Ok(None);
                }
                context.spend(WORK_PER_COPY * increment.template.rules.len())?;
                run.extend(increment, encoder);
                *length += 1;
            }
            run.close(is_last, encoder);
        }
        Ok(Some(is_last))
    }

    fn add_run(&mut self, choices: Vec<bool>, context: &mut Context) {
        context.statistics.scenarios += 1;
        let takes_all = self.runs.len().is_multiple_of(2);
        self.runs.push((Run::new(choices, takes_all, &mut self.encoder), 0));
    }

    /// The choices with which the own run violates a claim of the last candidate, if they come
    /// easily.
    ///
    /// They are drawn at random. In the solver's own order, each might be just bad enough for one
    /// more step.
    fn counterexample(
        &mut self,
        increments: &[Increment],
        given: &[Lit],
        context: &mut Context,
    ) -> Fallible<Option<Vec<bool>>> {
        let Self { encoder: Encoder { engine, circuit }, own, shuffles, .. } = self;
        let (mut all, mut claimed) = (given.to_vec(), Vec::new());
        for increment in increments {
            for claim in &increment.claims {
                let is_claimed = engine.holds(claim.known);
                all.push(if is_claimed { claim.known } else { !claim.known });
                claimed.extend(is_claimed.then(|| own.value(claim.literal, increment)));
            }
        }
        let denials: Vec<_> = claimed.iter().map(|&value| circuit.emit(!value, engine)).collect();
        let choices = || increments.iter().flat_map(Increment::free_choices);
        let mut order: Vec<_> = choices().map(|l| if shuffles.bool() { l } else { !l }).collect();
        shuffles.shuffle(&mut order);
        engine.prioritize(&order);

        context.statistics.tests += 1;
        context.spend(all.len() + order.len())?;
        let work = WORK_PER_TEST + TEST_WORK_PER_GATE * circuit.ids().len() as u64;
        let found = engine.solve_within(Query::all(&all).and_any(&denials), work)? == Some(true);
        Ok(found.then(|| choices().map(|lit| engine.holds(lit)).collect()))
    }

    pub(super) fn memory(&self) -> usize {
        self.encoder.circuit.memory() + (1 + self.runs.len()) * self.own.memory()
    }
}
