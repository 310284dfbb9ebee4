//! Compares a candidate with the consequences of one region under it.
//!
//! The candidate's own answer set shows that there are answer sets, and gives the region's inputs
//! their values. A claim fails for those values, so they and the claim make a nogood.
//!
//! **Cores.** If no answer set lacks `l` under the assumptions `C`, then every world view that
//! satisfies `C` satisfies `K l`. The solver's failed assumptions are such a `C`, and usually far
//! fewer than the inputs.

use std::borrow::Cow;

use elpis_grounder::ground::{Lit, Rule, Rules};

use super::counterexamples::{Counterexample, Reasoner, Refutation};
use super::{Candidate, Failure, Fault};
use crate::search::runtime::{AtomSet, Context, Engine, Fallible, LitSet, Query};
use crate::search::split::{Claim, Region, RegionId};

pub(super) struct Tester {
    region: RegionId,
    /// How many candidates it has found a counterexample to.
    refuted: u64,
    /// Built for the second of those, since the first is often the last.
    reasoner: Option<Box<Reasoner>>,
    /// Built on first use.
    engine: Option<Box<Engine>>,
    /// The only values of the inputs that the engine is good for, if it is not good for all.
    fitted_to: Option<Vec<Lit>>,
}

impl Tester {
    pub(super) fn new(region: RegionId) -> Self {
        Self { region, refuted: 0, reasoner: None, engine: None, fitted_to: None }
    }

    /// The candidate's failures here. The `spare` work may go into finding more than one.
    pub(super) fn test(
        &mut self,
        region: &Region,
        candidate: &Candidate,
        spare: u64,
        context: &mut Context,
    ) -> Fallible<Vec<Failure>> {
        let failures = self.counterexamples(region, candidate, spare, context)?;
        if failures.is_empty() {
            return self.missing_witnesses(region, candidate, context);
        }
        Ok(failures)
    }

    /// Answer sets in which a claim fails that is guessed true.
    fn counterexamples(
        &mut self,
        region: &Region,
        candidate: &Candidate,
        spare: u64,
        context: &mut Context,
    ) -> Fallible<Vec<Failure>> {
        let claimed = region.tested_claims(true).filter(|claim| candidate.contains(claim.atom));
        let claims: Vec<_> = claimed.copied().collect();
        let denials: Vec<_> = claims.iter().map(|claim| !claim.literal).collect();
        if denials.is_empty() {
            return Ok(Vec::new());
        }
        let inputs = region.inputs_in(candidate);
        let engine = self.query(Some(&inputs), region, context);
        denials.iter().for_each(|&lit| engine.prefer(lit));
        if !engine.solve(Query::all(&inputs).and_any(&denials))? {
            return Ok(Vec::new());
        }
        let violated = claims.iter().find(|claim| !engine.holds(claim.literal));
        let mut whole_guess = violated.map(|&claim| (claim, inputs.clone()));

        let rounds = if self.fitted_to.is_some() { 0 } else { self.refuted };
        self.refuted += 1;
        if rounds > 0 && context.techniques.reasons {
            self.reasoner.get_or_insert_with(|| Box::new(Reasoner::new(region)));
        }
        let (engine, reasoner) =
            (self.engine.as_mut().expect("it has run"), self.reasoner.as_deref_mut());
        let refutation = Refutation {
            region,
            candidate,
            claims: &claims,
            inputs: &inputs,
            engine,
            reasoner,
            context,
        };
        let found = refutation.counterexamples(spare, rounds)?;
        let failure = |Counterexample { answer_set, mut reasons }| {
            context.statistics.reasons += reasons.len() as u64;
            // One nogood over all inputs blocks the candidate, and the others would say the same.
            reasons.extend(whole_guess.take().filter(|_| reasons.is_empty()));
            let nogoods =
                reasons.into_iter().map(|(it, lits)| nogood(region, lits, it.atom.positive()));
            Failure {
                fault: Fault::Counterexample((self.region, answer_set)),
                nogoods: nogoods.collect(),
            }
        };
        Ok(found.into_iter().map(failure).collect())
    }

    fn missing_witnesses(
        &mut self,
        region: &Region,
        candidate: &Candidate,
        context: &mut Context,
    ) -> Fallible<Vec<Failure>> {
        let denied = region.tested_claims(false).filter(|claim| !candidate.contains(claim.atom));
        let mut unwitnessed = self.known(denied, region, candidate, context)?;
        if !context.techniques.cores {
            unwitnessed.truncate(1);
        }
        let inputs = if unwitnessed.is_empty() { Vec::new() } else { region.inputs_in(candidate) };
        let failures = unwitnessed.into_iter().map(|claim| {
            let reason = self.reason(claim, &inputs, region, context)?;
            let nogoods = vec![nogood(region, reason, claim.atom.negative())];
            Ok(Failure { fault: Fault::NoWitness { region: self.region, claim }, nogoods })
        });
        failures.collect()
    }

    /// Some of the inputs under which every answer set satisfies the claim.
    fn reason(
        &mut self,
        claim: Claim,
        inputs: &[Lit],
        region: &Region,
        context: &mut Context,
    ) -> Fallible<Vec<Lit>> {
        if !context.techniques.cores {
            return Ok(inputs.to_vec());
        }
        context.statistics.cores += 1;
        let engine = self.query(None, region, context);
        let is_witnessed = engine.solve(Query::all(inputs).and_any(&[!claim.literal]))?;
        assert!(!is_witnessed, "the claim is a cautious consequence");
        Ok(engine.core().collect())
    }

    /// Those of the claims that hold in every answer set.
    pub(super) fn known<'a>(
        &mut self,
        claims: impl Iterator<Item = &'a Claim>,
        region: &Region,
        candidate: &Candidate,
        context: &mut Context,
    ) -> Fallible<Vec<Claim>> {
        // The candidate's own answer set is the first witness.
        let lacks_witness =
            |claim: &&Claim| candidate.satisfies(region.extract.outer(claim.literal));
        let open: Vec<Claim> = claims.filter(lacks_witness).copied().collect();
        if open.is_empty() {
            return Ok(open);
        }
        let literals: Vec<_> = open.iter().map(|claim| claim.literal).collect();
        let inputs = region.inputs_in(candidate);
        let known = self.query(Some(&inputs), region, context).cautious(&inputs, &literals)?;
        let known = known.expect("the candidate has shown an answer set");
        Ok(known.iter_ones().map(|index| open[index]).collect())
    }

    /// The region's solver, for one more query under these inputs, or about any.
    ///
    /// The first candidate is often the last, and a plan leaves few of its region's rules alive. So
    /// the first solver for a large region gets only those.
    fn query(
        &mut self,
        inputs: Option<&[Lit]>,
        region: &Region,
        context: &mut Context,
    ) -> &mut Engine {
        context.statistics.tests += 1;
        let mut rules = Cow::Borrowed(&region.extract.rules);
        if self.fitted_to.take_if(|fitted| inputs != Some(fitted)).is_some() {
            self.engine
                .take()
                .into_iter()
                .for_each(|e| context.statistics.solver += e.statistics());
        } else if let (None, Some(inputs)) = (&self.engine, inputs)
            && rules.len() >= context.thresholds.large_region
            && let Some(alive) = alive(&rules, inputs)
        {
            (rules, self.fitted_to) = (Cow::Owned(alive), Some(inputs.to_vec()));
        }
        let build = || context.solvers.engine(&rules, region.inputs.iter().copied());
        self.engine.get_or_insert_with(|| Box::new(build()))
    }

    pub(super) fn engine(&self) -> Option<&Engine> {
        self.engine.as_deref()
    }
}

fn nogood(region: &Region, inputs: Vec<Lit>, guess: Lit) -> Vec<Lit> {
    inputs.into_iter().map(|lit| region.extract.outer(lit)).chain([guess]).collect()
}

/// The rules that can apply under the inputs, as far as two sweeps show, if that is few of them.
fn alive(rules: &Rules, inputs: &[Lit]) -> Option<Rules> {
    let mut is_false = LitSet::of(2 * rules.atom_count(), inputs.iter().map(|&lit| !lit));
    let can_apply =
        |rule: Rule<'_>, is_false: &LitSet| rule.body_holds(|lit| !is_false.contains(lit));
    let mut derivable = AtomSet::of(rules.atom_count(), inputs.iter().map(|lit| lit.atom()));
    for rule in rules.iter().filter(|&rule| can_apply(rule, &is_false)) {
        rule.head.iter().for_each(|&head| derivable.set(head, true));
    }
    rules
        .atoms()
        .filter(|&a| !derivable.contains(a))
        .for_each(|a| is_false.set(a.positive(), true));
    let mut alive = Rules::with_atoms(rules.atom_count());
    rules.iter().filter(|&rule| can_apply(rule, &is_false)).for_each(|rule| alive.push(rule));
    (alive.len() <= rules.len() / 2).then_some(alive)
}
