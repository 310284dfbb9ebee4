//! The costs of a model: a weighted sum for each priority, and the worst of the cases that apply.

use crate::cdcl::{Linear, Literal};
use crate::program::Atoms;
use crate::{Lit, Solver, Weight};
use std::fmt;

/// The weights of one priority add up to more than a [`Weight`] holds.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct CostOverflow {
    /// The priority at fault.
    pub priority: i32,
}

impl fmt::Display for CostOverflow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the weights of priority {} add up to more than {}", self.priority, Weight::MAX)
    }
}

impl std::error::Error for CostOverflow {}

#[derive(Clone, Default)]
pub(crate) struct Objective {
    /// Highest priority first.
    pub(super) levels: Vec<Level>,
    /// The worst costs that an enumeration may give, for the highest priorities.
    bound: Vec<Weight>,
    pub(super) cases: Vec<Case>,
}

/// What a model may cost beyond the objective's own terms.
#[derive(Clone)]
pub(super) struct Case {
    pub(super) condition: Lit,
    /// By priority, highest first. The weights are positive.
    pub(super) terms: Vec<Vec<(Lit, Weight)>>,
}

/// A constant, and positive weights.
#[derive(Clone)]
pub(super) struct Sum {
    pub(super) constant: Weight,
    pub(super) terms: Vec<(Literal, Weight)>,
}

#[derive(Clone)]
pub(super) struct Level {
    priority: i32,
    terms: Vec<(Lit, Weight)>,
    /// The sum of the absolute weights. As it fits a [`Weight`], so does every cost and difference.
    span: Weight,
}

impl Objective {
    pub(super) fn costs(&self, holds: impl Fn(Lit) -> bool) -> Vec<Weight> {
        let sum = |terms: &[(Lit, Weight)]| -> Weight {
            terms.iter().filter(|term| holds(term.0)).map(|term| term.1).sum()
        };
        let mut costs: Vec<_> = self.levels.iter().map(|level| sum(&level.terms)).collect();
        let cases = self.cases.iter().filter(|case| holds(case.condition));
        let worst = cases.map(|case| Vec::from_iter(case.terms.iter().map(|it| sum(it)))).max();
        costs.iter_mut().zip(worst.unwrap_or_default()).for_each(|(cost, more)| *cost += more);
        costs
    }
}

impl Level {
    pub(super) fn sum(&self, atoms: &Atoms) -> Sum {
        let penalty =
            |&(lit, weight): &(Lit, Weight)| (atoms.literal(lit).signed(weight > 0), weight.abs());
        Sum { constant: self.least(), terms: self.terms.iter().map(penalty).collect() }
    }

    /// No model costs less than this.
    pub(super) fn least(&self) -> Weight {
        self.terms.iter().map(|term| term.1.min(0)).sum()
    }

    fn at_most(&self, limit: Weight, atoms: &Atoms) -> Linear {
        self.sum(atoms).at_most(limit)
    }
}

impl Sum {
    pub(super) fn at_most(self, limit: Weight) -> Linear {
        let bound = i128::from(limit) - i128::from(self.constant) + 1;
        let mut exceeded = Linear { terms: self.terms, bound };
        exceeded.negate();
        exceeded
    }

    /// A sum that has these terms too while the condition holds, and is no greater otherwise.
    pub(super) fn plus(&self, terms: &[(Lit, Weight)], condition: Literal, atoms: &Atoms) -> Self {
        let total: Weight = terms.iter().map(|term| term.1).sum();
        let more = terms.iter().map(|&(lit, weight)| (atoms.literal(lit), weight));
        let terms = self.terms.iter().copied().chain(more).chain([(condition, total)]);
        Self { constant: self.constant - total, terms: terms.filter(|it| it.1 > 0).collect() }
    }
}

impl Solver {
    /// Adds terms to the cost at a priority. A model pays the weight of each true literal.
    ///
    /// Costs matter only to an [`Enumeration`](crate::Enumeration) that optimises.
    ///
    /// # Errors
    ///
    /// If the absolute weights of this priority add up to more than [`Weight::MAX`]. Nothing is
    /// added then.
    pub fn minimize(&mut self, priority: i32, terms: &[(Lit, Weight)]) -> Result<(), CostOverflow> {
        self.end_enumeration();
        let levels = &mut self.objective.levels;
        let place = levels.binary_search_by(|level| priority.cmp(&level.priority));
        let before = place.map_or(0, |index| levels[index].span);
        let span =
            terms.iter().try_fold(before, |span, term| span.checked_add(term.1.checked_abs()?));
        let span = span.ok_or(CostOverflow { priority })?;
        let index = place.unwrap_or_else(|index| {
            levels.insert(index, Level { priority, terms: Vec::new(), span });
            index
        });
        levels[index].span = span;
        levels[index].terms.extend(terms.iter().filter(|term| term.1 != 0));
        Ok(())
    }

    /// Keeps from enumerations that have not yet searched all models whose costs are worse than
    /// these, highest priority first. Costs beyond the end of `bound` are free.
    pub fn bound_costs(&mut self, bound: &[Weight]) {
        bound.clone_into(&mut self.objective.bound);
    }

    /// A guard under which the costs keep to their bound, if they have one.
    pub(super) fn guard_cost_bound(&mut self) -> Option<Literal> {
        let count = self.objective.bound.len().min(self.objective.levels.len());
        let guard = (count > 0).then(|| self.new_guard())?;
        let (Objective { levels, bound, .. }, atoms) = (&self.objective, &self.program.atoms);
        // Whether the guard holds, and each higher priority costs all that it may.
        let mut is_tight = guard;
        for (index, (level, &limit)) in levels.iter().zip(bound).enumerate() {
            self.engine.add_linear(is_tight, &mut level.at_most(limit, atoms));
            if index + 1 < count {
                let [is_below, next] = [(); 2].map(|()| self.engine.new_var(false));
                self.engine.define_linear(is_below, level.at_most(limit.saturating_sub(1), atoms));
                let both = Linear { terms: vec![(is_tight, 1), (!is_below, 1)], bound: 2 };
                self.engine.define_linear(next, both);
                is_tight = next;
            }
        }
        Some(guard)
    }

    /// The costs of the last model, highest priority first.
    pub fn costs(&self) -> Vec<Weight> {
        self.objective.costs(|lit| self.value(lit))
    }
}
