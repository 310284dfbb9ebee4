//! The constraints that are counted. Each is a sum with a lower bound, and a clause is the sum
//! whose bound is 1.

use super::pace::Pace;
use crate::cdcl::{Engine, Literal, Shape, Var};
use crate::ids::{Id, IdVec, Lists, bytes, id};
use crate::{Interrupted, Weight};

id! {
    pub(super) struct SumId
}

pub(super) type Term = (Literal, Weight);

#[derive(Default)]
pub(super) struct Formula {
    /// Over distinct variables, heaviest first. Their total fits a [`Weight`].
    pub(super) terms: Lists<SumId, Term>,
    pub(super) bounds: IdVec<SumId, Weight>,
    /// Whether a variable tells models apart. The others are *hidden*: they need only have values.
    pub(super) is_counted: IdVec<Var, bool>,
}

impl Formula {
    /// What the engine's facts leave of its constraints. It gives up on weights that are too large.
    pub(super) fn read(
        engine: &Engine,
        mut is_counted: IdVec<Var, bool>,
        pace: &mut Pace<'_>,
    ) -> Result<Self, Interrupted> {
        engine.trail.literals().iter().for_each(|fact| is_counted[fact.var()] = false);
        let mut formula = Self { is_counted, ..Self::default() };
        engine.each_constraint(|linear| {
            pace.spend(8 * linear.terms.len(), || engine.memory() + formula.memory())?;
            let shape = linear.simplify(&engine.trail);
            if shape == Shape::Disjunction {
                linear.terms.iter_mut().for_each(|term| term.1 = 1);
                linear.bound = 1;
            }
            if shape != Shape::Constant(true) {
                Weight::try_from(linear.total() + linear.bound).map_err(|_| Interrupted)?;
                linear.terms.sort_by_key(|term| -term.1);
                formula.add(&linear.terms, linear.bound as Weight);
            }
            Ok(())
        })?;
        Ok(formula)
    }

    pub(super) fn add(&mut self, terms: &[Term], bound: Weight) {
        self.terms.add(terms.iter().copied());
        self.bounds.push(bound);
    }

    pub(super) fn var_count(&self) -> usize {
        self.is_counted.len()
    }

    pub(super) fn sums(&self) -> impl Iterator<Item = SumId> + Clone + use<> {
        (0..self.bounds.len()).map(SumId::from_index)
    }

    pub(super) fn vars(&self, sum: SumId) -> impl Iterator<Item = Var> + Clone {
        self.terms[sum].iter().map(|term| term.0.var())
    }

    pub(super) fn memory(&self) -> usize {
        self.terms.memory() + bytes(&self.bounds) + bytes(&self.is_counted)
    }
}
