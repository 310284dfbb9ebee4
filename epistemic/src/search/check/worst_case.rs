//! What a world view costs: the shared costs, and those of the worst answer set of each region.

use elpis_grounder::ground::{Lit, Weight};

use super::counterexamples::Reasoner;
use super::{Appraisal, Candidate};
use crate::search::runtime::{Adversary, AtomSet, Context, Engine, Fallible, costs_in};
use crate::search::split::{Problem, Region, RegionId};
use crate::search::theory::Valuation;

/// The cores of one candidate are ballast for the next, so a solver is replaced after so many.
const CANDIDATES_PER_SOLVER: u32 = 32;

/// The work that the search for a worse answer set gets, for each rule, once one is bad enough.
const WORK_PER_RULE: u64 = 1 << 10;

pub(crate) struct WorstCases {
    /// The regions that have costs.
    regions: Vec<(RegionId, Option<Adversary>)>,
    reasoners: Vec<Reasoner>,
    candidates: u32,
}

impl WorstCases {
    pub(super) fn new(problem: &Problem, context: &Context) -> Self {
        let costly = problem.regions.iter_enumerated().filter(|(_, it)| !it.objective.is_empty());
        let reasoners = costly
            .clone()
            .filter(|_| context.techniques.reasons)
            .map(|(_, it)| Reasoner::new(it))
            .collect();
        Self { regions: costly.map(|(id, _)| (id, None)).collect(), reasoners, candidates: 0 }
    }

    /// The costs of an accepted candidate. They are exact if they are `wanted`.
    pub(crate) fn appraise(
        &mut self,
        candidate: &Candidate,
        valuation: &Valuation,
        is_wanted: impl Fn(&[Weight]) -> bool,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<Appraisal> {
        self.renew(context);
        let own = |id: RegionId| {
            let origin = problem.regions[id].extract.origin.iter();
            (id, origin.map(|&atom| candidate.contains(atom)).collect())
        };
        let mut worst: Vec<(_, AtomSet)> = self.regions.iter().map(|(id, _)| own(*id)).collect();
        for is_hasty in [true, false] {
            let mut is_exact = true;
            for ((id, adversary), (_, worst)) in self.regions.iter_mut().zip(&mut worst) {
                let region = &problem.regions[*id];
                let (rules, inputs) = (&region.extract.rules, region.inputs_in(candidate));
                let work = if is_hasty { WORK_PER_RULE * rules.len() as u64 } else { u64::MAX };
                let adversary = adversary.get_or_insert_with(|| new_adversary(region, context));
                is_exact &= adversary.worsen(worst, rules, &inputs, work)?.is_some();
            }
            if is_exact || !is_wanted(&total(valuation, &worst, problem)) {
                break;
            }
        }
        let reason = self.reason(&worst, problem);
        Ok(Appraisal { costs: total(valuation, &worst, problem), worst, reason })
    }

    fn reason(&mut self, worst: &[(RegionId, AtomSet)], problem: &Problem) -> Vec<Lit> {
        let (mut reason, mut reasoners) = (Vec::new(), self.reasoners.iter_mut());
        for (id, answer_set) in worst {
            let region = &problem.regions[*id];
            let lits = region.objective.iter().flatten().map(|term| term.0);
            let due: Vec<_> = lits.filter(|&lit| answer_set.satisfies(lit)).collect();
            let inputs = match reasoners.next() {
                Some(reasoner) => reasoner.reason(&due, answer_set, region),
                None => region.inputs.iter().map(|&atom| answer_set.literal(atom)).collect(),
            };
            reason.extend(inputs.into_iter().map(|lit| region.extract.outer(lit)));
        }
        reason
    }

    fn renew(&mut self, context: &mut Context) {
        self.candidates += 1;
        if self.candidates.is_multiple_of(CANDIDATES_PER_SOLVER) {
            let old = self.regions.iter_mut().filter_map(|(_, adversary)| adversary.take());
            old.for_each(|adversary| context.statistics.solver += adversary.engine.statistics());
        }
    }

    pub(super) fn engines(&self) -> impl Iterator<Item = &Engine> {
        self.regions.iter().filter_map(|(_, adversary)| Some(&adversary.as_ref()?.engine))
    }
}

fn new_adversary(region: &Region, context: &Context) -> Adversary {
    let engine = context.solvers.engine(&region.extract.rules, region.inputs.iter().copied());
    Adversary::new(engine, &region.objective)
}

fn total(valuation: &Valuation, worst: &[(RegionId, AtomSet)], problem: &Problem) -> Vec<Weight> {
    let paid =
        |&(slot, when, weight): &_| if valuation.contains(slot) == when { weight } else { 0 };
    let shared = problem.costs.shared.iter();
    let mut costs: Vec<Weight> = shared.map(|terms| terms.iter().map(paid).sum()).collect();
    for (id, answer_set) in worst {
        let more = costs_in(&problem.regions[*id].objective, answer_set);
        costs.iter_mut().zip(more).for_each(|(cost, more)| *cost += more);
    }
    costs
}
