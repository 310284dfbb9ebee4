//! The costs of a model: a weighted sum for each priority.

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
        let cost = |level: &Level| {
            level.terms.iter().filter(|term| holds(term.0)).map(|term| term.1).sum()
        };
        self.levels.iter().map(cost).collect()
    }
}

impl Level {
    /// The cost as a constant and positive weights.
    pub(super) fn penalties(&self, atoms: &Atoms) -> (Weight, Vec<(Literal, Weight)>) {
        let constant = self.terms.iter().map(|term| term.1.min(0)).sum();
        let penalty =
            |&(lit, weight): &(Lit, Weight)| (atoms.literal(lit).signed(weight > 0), weight.abs());
        (constant, self.terms.iter().map(penalty).collect())
    }

    /// "The cost is at most `limit`."
    pub(super) fn at_most(&self, limit: Weight, atoms: &Atoms) -> Linear {
        let (constant, terms) = self.penalties(atoms);
        let mut exceeded = Linear { terms, bound: i128::from(limit) - i128::from(constant) + 1 };
        exceeded.negate();
        exceeded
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
        let (Objective { levels, bound }, atoms) = (&self.objective, &self.program.atoms);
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
