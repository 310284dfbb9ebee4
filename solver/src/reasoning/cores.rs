//! Lower bounds from unsatisfiable cores: OLL (Andres, Kaufmann, Matheis and Schaub,
//! *Unsatisfiability-based optimization in clasp*, 2012).
//!
//! Assume that no penalty is paid. A core shows that one of its penalties is, so their least
//! weight moves into the lower bound, and a new penalty stands for "a second one is paid". In every
//! model, the cost is at least the lower bound plus the weights of the true penalties.
//!
//! Heavy penalties are assumed first (stratification). New ones wait until the others have a model,
//! which keeps cores small and disjoint (Berg and Järvisalo, *Weight-aware core extraction*, 2017).

use super::objective::Sum;
use crate::budget::Interrupted;
use crate::cdcl::{Engine, Linear, Literal, Trail};
use crate::{Outcome, Solver, Weight};

/// "At least `bound` of the literals of core number `core` are true."
#[derive(Clone, Copy, PartialEq, Eq)]
struct Count {
    core: usize,
    bound: usize,
}

#[derive(Clone)]
struct Penalty {
    literal: Literal,
    weight: Weight,
    /// What the literal stands for, unless it is one of the objective's.
    count: Option<Count>,
}

#[derive(Clone)]
struct Core {
    literals: Vec<Literal>,
    /// The positions of the penalties for its bounds 2, 3 and so on.
    penalties: Vec<usize>,
}

#[derive(Clone)]
pub(super) struct Cores {
    lower_bound: Weight,
    penalties: Vec<Penalty>,
    cores: Vec<Core>,
    /// Weights that wait to be put on a count.
    delayed: Vec<(Count, Weight)>,
    /// Only penalties of at least this weight are assumed.
    stratum: Weight,
    /// Whether the last step found a model. It had to stay on the trail, so more is assumed now.
    pub(super) had_model: bool,
    /// The lower bound and the penalties when no weight was last waiting.
    reformulation: Option<Sum>,
}

impl Cores {
    /// The trail must be at level 0.
    pub(super) fn new(Sum { constant, terms }: Sum, trail: &Trail) -> Self {
        let mut sum = Linear { terms, bound: 0 };
        sum.merge_terms(trail);
        let penalty = |&(literal, weight)| Penalty { literal, weight, count: None };
        let mut cores = Self {
            // Merging has moved the weight that is certainly paid to the other side.
            lower_bound: constant - sum.bound as Weight,
            penalties: sum.terms.iter().map(penalty).collect(),
            cores: Vec::new(),
            delayed: Vec::new(),
            stratum: Weight::MAX,
            had_model: false,
            reformulation: None,
        };
        cores.lower_stratum();
        cores
    }

    pub(super) fn lower_bound(&self) -> Weight {
        self.lower_bound
    }

    /// Whether the last model paid no penalty, so that there is no further core.
    pub(super) fn is_exhausted(&self) -> bool {
        self.had_model && self.delayed.is_empty() && self.stratum == 1
    }

    /// A sum that no model's cost is below, if there is a new one with at least this constant.
    pub(super) fn take_reformulation(&mut self, least: Weight) -> Option<Sum> {
        self.reformulation.take_if(|sum| sum.constant >= least)
    }

    /// Finds a core or a model, unless the conflicts run out. If the `hard` assumptions have no
    /// model, the lower bound becomes the greatest weight. A generous search pays what it may.
    pub(super) fn step(
        &mut self,
        hard: &[Literal],
        conflicts: u64,
        is_generous: bool,
        solver: &mut Solver,
    ) -> Result<Outcome, Interrupted> {
        if std::mem::take(&mut self.had_model) {
            if self.delayed.is_empty() {
                self.lower_stratum();
            }
            self.add_delayed(&mut solver.engine);
            let open = self.penalties.iter().filter(|penalty| penalty.weight > 0);
            let terms = open.map(|penalty| (penalty.literal, penalty.weight)).collect();
            self.reformulation = Some(Sum { constant: self.lower_bound, terms });
        }
        let is_assumed = |&index: &usize| self.penalties[index].weight >= self.stratum;
        let assumed: Vec<usize> = (0..self.penalties.len()).filter(is_assumed).collect();
        let unpaid = assumed.iter().map(|&index| !self.penalties[index].literal);
        solver.engine.assume(hard.iter().copied().chain(unpaid));
        let unassumed = self.penalties.iter().filter(|it| is_generous && it.weight < self.stratum);
        unassumed
            .filter(|it| it.count.is_none())
            .for_each(|it| solver.engine.phases.set(it.literal));
        let outcome = solver.search(conflicts)?;
        match outcome {
            Outcome::Unsatisfiable => {
                let soft = solver
                    .engine
                    .core()
                    .iter()
                    .filter_map(|position| position.checked_sub(hard.len()));
                self.relax(&soft.map(|position| assumed[position]).collect::<Vec<_>>());
                solver.engine.statistics.cores += 1;
            }
            Outcome::Satisfiable | Outcome::Undecided => {}
        }
        self.had_model = outcome == Outcome::Satisfiable;
        Ok(outcome)
    }

    fn relax(&mut self, core: &[usize]) {
        let weights = core.iter().map(|&index| self.penalties[index].weight);
        let Some(least) = weights.min() else {
            self.lower_bound = Weight::MAX;
            return;
        };
        self.lower_bound += least;
        for &index in core {
            self.penalties[index].weight -= least;
            if let Some(count) = self.penalties[index].count {
                self.delayed.push((Count { bound: count.bound + 1, ..count }, least));
            }
        }
        let literals = core.iter().map(|&index| self.penalties[index].literal).collect();
        self.delayed.push((Count { core: self.cores.len(), bound: 2 }, least));
        self.cores.push(Core { literals, penalties: Vec::new() });
    }

    fn add_delayed(&mut self, engine: &mut Engine) {
        for (count, weight) in std::mem::take(&mut self.delayed) {
            let core = &mut self.cores[count.core];
            if let Some(&index) = core.penalties.get(count.bound - 2) {
                self.penalties[index].weight += weight;
            } else if count.bound <= core.literals.len() {
                let literal = engine.new_var(false);
                let terms = core.literals.iter().map(|&literal| (literal, 1)).collect();
                engine.define_linear(literal, Linear { terms, bound: count.bound as i128 });
                core.penalties.push(self.penalties.len());
                self.penalties.push(Penalty { literal, weight, count: Some(count) });
            }
        }
    }

    /// Admits the penalties down to half the weight of the heaviest that was left out.
    fn lower_stratum(&mut self) {
        let weights = self.penalties.iter().map(|penalty| penalty.weight);
        self.stratum = weights.filter(|&weight| weight < self.stratum).max().unwrap_or(0) / 2 + 1;
    }

    /// Makes `guard` rule out each penalty that would take the cost above the `optimum`.
    pub(super) fn harden(&self, guard: Literal, optimum: Weight, engine: &mut Engine) {
        let gap = optimum.saturating_sub(self.lower_bound);
        for penalty in self.penalties.iter().filter(|it| it.weight > gap) {
            engine.add_clause([!guard, !penalty.literal]);
        }
    }
}
