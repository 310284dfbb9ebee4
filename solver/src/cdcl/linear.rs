//! Linear inequalities over literals, and how they enter the engine.

use super::Engine;
use super::handles::ConstraintId;
use super::literal::Literal;
use super::trail::Trail;
use super::values::Value;
use crate::Weight;
use crate::ids::id;

id! {
    pub(super) struct DefinedSum
}

/// The true terms weigh at least `bound`.
///
/// Totals are 128 bits wide, so no sum of weights overflows.
#[derive(Clone, Default, Debug)]
pub(crate) struct Linear {
    /// Positive weights. A variable may repeat only if the bound or the total fits a [`Weight`].
    pub(crate) terms: Vec<(Literal, Weight)>,
    pub(crate) bound: i128,
}

/// What a simplified inequality amounts to.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Shape {
    Constant(bool),
    /// Any one term is enough.
    Disjunction,
    /// Every term is needed.
    Conjunction,
    General,
}

impl Linear {
    /// Merges terms, and caps weights at the bound. The trail must be at level 0.
    pub(crate) fn simplify(&mut self, trail: &Trail) -> Shape {
        self.merge_terms(trail);
        if self.bound <= 0 {
            return Shape::Constant(true);
        }
        let cap = saturate(self.bound);
        let mut lightest = Weight::MAX;
        for (_, weight) in &mut self.terms {
            *weight = cap.min(*weight);
            lightest = lightest.min(*weight);
        }
        let slack = self.total() - self.bound;
        if slack < 0 {
            Shape::Constant(false)
        } else if slack < lightest.into() {
            Shape::Conjunction
        } else if self.bound <= lightest.into() {
            Shape::Disjunction
        } else {
            Shape::General
        }
    }

    /// Leaves one term for each free variable.
    pub(crate) fn merge_terms(&mut self, trail: &Trail) {
        self.terms.sort_unstable_by_key(|&(literal, _)| literal);
        let (mut kept, mut next) = (0, 0);
        while let Some(&(first, _)) = self.terms.get(next) {
            let (mut same, mut opposite) = (0, 0);
            for &(literal, weight) in
                self.terms[next..].iter().take_while(|t| t.0.var() == first.var())
            {
                *(if literal == first { &mut same } else { &mut opposite }) += i128::from(weight);
                next += 1;
            }
            self.bound -= match trail.value(first) {
                Value::True => same,
                Value::False => opposite,
                Value::Free => same.min(opposite),
            };
            if trail.is_free(first) && same != opposite {
                self.terms[kept] =
                    (first.signed(same > opposite), saturate((same - opposite).abs()));
                kept += 1;
            }
        }
        self.terms.truncate(kept);
    }

    /// Turns the inequality into its negation.
    pub(crate) fn negate(&mut self) {
        self.bound = self.total() - self.bound + 1;
        self.terms.iter_mut().for_each(|(literal, _)| *literal = !*literal);
    }

    pub(crate) fn literals(&self) -> impl Iterator<Item = Literal> {
        self.terms.iter().map(|&(literal, _)| literal)
    }

    pub(crate) fn total(&self) -> i128 {
        self.terms.iter().map(|&(_, weight)| i128::from(weight)).sum()
    }
}

fn saturate(number: i128) -> Weight {
    Weight::try_from(number).unwrap_or(Weight::MAX)
}

/// Up to this many literals, at-most-one is quicker as binary clauses.
const PAIRWISE_LIMIT: usize = 6;

impl Engine {
    /// Makes `output` true exactly if the inequality holds.
    pub(crate) fn define_linear(&mut self, output: Literal, mut linear: Linear) {
        self.add_linear(output, &mut linear);
        if self.trail.is_free(output) {
            self.defined_sums.add([output].into_iter().chain(linear.literals()).map(Literal::var));
        }
        linear.negate();
        self.add_linear(!output, &mut linear);
    }

    /// Makes `condition` imply the inequality, which is simplified in place.
    pub(crate) fn add_linear(&mut self, condition: Literal, linear: &mut Linear) {
        self.backtrack(0);
        let shape = linear.simplify(&self.trail);
        if self.trail.is_false(condition) {
            return;
        }
        let is_pairwise = !matches!(shape, Shape::Constant(_)) && is_small_all_but_one(linear);
        if is_pairwise && self.trail.is_true(condition) {
            self.note_at_most_one(linear.literals().map(|literal| !literal));
        }
        match shape {
            Shape::Constant(true) => {}
            Shape::Constant(false) => self.add_clause([!condition]),
            Shape::Disjunction => self.add_clause(linear.literals().chain([!condition])),
            Shape::Conjunction => {
                linear.literals().for_each(|literal| self.add_clause([!condition, literal]));
            }
            Shape::General if is_pairwise => {
                for (index, first) in linear.literals().enumerate() {
                    for second in linear.literals().take(index) {
                        self.add_clause([!condition, first, second]);
                    }
                }
            }
            Shape::General => drop(self.attach_linear(condition, linear)),
        }
    }

    /// Makes a free `guard` imply an inequality whose bound [`Self::raise_bound`] can raise.
    /// Its weights must add up to a [`Weight`].
    pub(crate) fn add_raisable(&mut self, guard: Literal, mut linear: Linear) -> ConstraintId {
        self.backtrack(0);
        linear.merge_terms(&self.trail);
        let id = self.attach_linear(guard, &mut linear);
        // A better model lies near the last one, so the saved phases beat any lean.
        drop(self.weights.take_phases(id));
        id
    }

    /// Lemmas stay valid, since the constraint only gets stronger.
    pub(crate) fn raise_bound(&mut self, constraint: ConstraintId, amount: Weight) {
        self.backtrack(0);
        self.weights.raise_bound(constraint, amount);
        self.inconsistent |= self.weights.enforce(constraint, &mut self.trail).is_err();
    }

    fn attach_linear(&mut self, condition: Literal, linear: &mut Linear) -> ConstraintId {
        self.statistics.weight_constraints += 1;
        let constraint = self.weights.add(condition, linear, &mut self.watches);
        self.inconsistent |= self.weights.enforce(constraint, &mut self.trail).is_err();
        constraint
    }
}

/// Whether there are few terms, of which any one may be false but no two.
fn is_small_all_but_one(linear: &Linear) -> bool {
    let slack = linear.total() - linear.bound;
    let one_only = |weight: i128| weight <= slack && 2 * weight > slack;
    linear.terms.len() <= PAIRWISE_LIMIT && linear.terms.iter().all(|term| one_only(term.1.into()))
}
