//! The variables that some goals bind, found in time linear in their size.

use rustc_hash::FxHashMap;

use super::variables::Variables;
use crate::flat::{Expr, Goal, Inversion, Var};
use crate::syntax::term::Relation;
use crate::syntax::tree::Sign;

pub(super) struct Closure {
    /// The variables below this are bound from outside.
    scope: usize,
    bound: Vec<bool>,
    /// How many of the goals have been looked at.
    seen: usize,
    /// The goals to look at again once a variable is bound.
    waiting: FxHashMap<Var, Vec<usize>>,
}

impl Closure {
    pub(super) fn new(scope: usize, variables: &Variables) -> Self {
        let bound = variables.retired(scope);
        Self { scope, bound, seen: 0, waiting: FxHashMap::default() }
    }

    pub(super) fn is_bound(&self, variable: Var) -> bool {
        variable.index().checked_sub(self.scope).is_none_or(|local| self.bound[local])
    }

    pub(super) fn unbound(&self) -> impl Iterator<Item = Var> {
        (self.scope..self.scope + self.bound.len())
            .map(Var::from_index)
            .filter(|&it| !self.is_bound(it))
    }

    /// Takes in the variables that have been made since, as unbound.
    pub(super) fn widen(&mut self, variables: &Variables) {
        self.bound.resize(variables.len() - self.scope, false);
    }

    /// Takes in the goals that are new, and says whether all variables are bound.
    pub(super) fn close(&mut self, goals: &[Goal]) -> bool {
        let mut woken = Vec::new();
        for new in std::mem::replace(&mut self.seen, goals.len())..goals.len() {
            if matches!(
                goals[new],
                Goal::Range(..) | Goal::Call(..) | Goal::Compare(Relation::Equal, _)
            ) && !self.binds(&goals[new])
            {
                goals[new].each_variable(&mut |it| self.waiting.entry(it).or_default().push(new));
                continue;
            }
            woken.push(new);
            while let Some(goal) = woken.pop() {
                if self.binds(&goals[goal]) {
                    goals[goal].each_variable(&mut |variable| {
                        if !self.is_bound(variable) {
                            self.bound[variable.index() - self.scope] = true;
                            woken.extend(self.waiting.remove(&variable).into_iter().flatten());
                        }
                    });
                }
            }
        }
        self.bound.iter().all(|&bound| bound)
    }

    /// Whether a goal binds all of its variables, given those that are bound.
    fn binds(&self, goal: &Goal) -> bool {
        let is_bound = &|variable| self.is_bound(variable);
        let gives = |known: &Expr, other: &Expr| {
            known.is_known(is_bound) && other.is_solvable(is_bound, Inversion::Linear)
        };
        match goal {
            Goal::Atom(goal) => goal.sign == Sign::Positive,
            Goal::Range(..) | Goal::Call(..) => goal.exprs().iter().all(|it| it.is_known(is_bound)),
            Goal::Compare(Relation::Equal, [left, right]) => {
                gives(left, right) || gives(right, left)
            }
            Goal::Compare(..) | Goal::Subjective(_) => false,
        }
    }
}
