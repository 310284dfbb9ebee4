//! The check: whether a candidate is a world view, and if not, why.
//!
//! It changes nothing but its own solvers. What it finds is a [`Judgement`], and what to make of that
//! is up to the caller.

mod consequences;
mod counterexamples;
mod foundedness;
mod judgement;
mod worst_case;

use index_vec::IndexVec;

use super::runtime::{Context, Engine, Fallible};
use super::split::{Claim, Problem, RegionId, Role};
use super::theory::Valuation;
use consequences::Tester;
use foundedness::Foundedness;
pub(super) use judgement::{Appraisal, Candidate, Failure, Fault, Judgement};
use worst_case::WorstCases;

pub(super) struct Checker {
    testers: IndexVec<RegionId, Tester>,
    foundedness: Option<Foundedness>,
    pub(super) worst_cases: WorstCases,
}

impl Checker {
    pub(super) fn new(problem: &Problem, context: &Context) -> Self {
        Self {
            testers: problem.regions.indices().map(Tester::new).collect(),
            worst_cases: WorstCases::new(problem, context),
            foundedness: problem
                .may_be_unfounded
                .then(|| Foundedness::new(problem, context))
                .flatten(),
        }
    }

    /// Judges a candidate. The more `effort` it took to find, the more is said against it.
    pub(super) fn check(
        &mut self,
        candidate: &Candidate,
        effort: u64,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<Judgement> {
        let mut failures = Vec::new();
        let spare = effort / self.testers.len().max(1) as u64;
        for (tester, region) in self.testers.iter_mut().zip(&problem.regions) {
            failures.extend(tester.test(region, candidate, spare, context)?);
        }
        if let Some(foundedness) = self.foundedness.as_mut().filter(|_| failures.is_empty()) {
            failures.extend(foundedness.test(&problem.theory, candidate, context)?);
        }
        if !failures.is_empty() {
            return Ok(Judgement::Rejected(failures));
        }
        self.valuation(candidate, problem, context).map(Judgement::Accepted)
    }

    /// The exact values under an accepted candidate, also of the atoms that were not guessed.
    fn valuation(
        &mut self,
        candidate: &Candidate,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<Valuation> {
        let guessed = problem.roles.indices().map(|slot| candidate.satisfies(problem.guess(slot)));
        let mut valuation: Valuation = guessed.collect();
        for (tester, region) in self.testers.iter_mut().zip(&problem.regions) {
            let is_open = |claim: &&Claim| {
                claim.role != Role::Summand && !claim.role.is_tested(candidate.contains(claim.atom))
            };
            let untested = || region.claims.iter().filter(is_open);
            untested().for_each(|claim| valuation.set(claim.slot, false));
            for claim in tester.known(untested(), region, candidate, context)? {
                valuation.set(claim.slot, true);
            }
        }
        Ok(valuation)
    }

    /// The bytes held outside the solvers, which report their own.
    pub(super) fn memory(&self) -> usize {
        size_of_val(&self.testers.raw[..]) + self.foundedness.as_ref().map_or(0, |f| f.memory())
    }

    pub(super) fn engines(&self) -> impl Iterator<Item = &Engine> {
        let foundedness = self.foundedness.iter().map(|check| &check.engine);
        self.testers
            .iter()
            .filter_map(Tester::engine)
            .chain(foundedness)
            .chain(self.worst_cases.engines())
    }
}
