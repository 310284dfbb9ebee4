//! Projecting variables out of an atom, into a helper predicate that all rules share.
//!
//! Under `not` this gives `_` its meaning: `not p(X,_)` says that there is no such atom. In a
//! positive atom it keeps a variable that occurs only there from multiplying the instances:
//! `:- occurs(A,T), needs(A,F), not has(F).` has one for each action, not one for each step.

use rustc_hash::FxHashSet;

use super::variables::Origin;
use super::{Audience, Rewriter};
use crate::diagnostic::Fallible;
use crate::flat::{Effect, Expr, Goal, Pattern, Statement, Var};
use crate::syntax::tree::Sign;

impl Rewriter<'_, '_> {
    /// Projects out each `_` that stands outside arithmetic.
    pub(super) fn project_anonymous(&mut self, pattern: &mut Pattern) -> Fallible {
        let mut split = Split::default();
        let is_anonymous = |it| matches!(self.variables.origin(it), Origin::Anonymous(_));
        let general = split.generalize(&pattern.arguments, &is_anonymous);
        split.dropped.iter().for_each(|&variable| self.variables.retire(variable));
        self.project(pattern, general, split)
    }

    /// Projects out the variables that occur once, where that can save instances.
    pub(super) fn project_singletons(&mut self, statement: &mut Statement) -> Fallible {
        if self.settings.audience == Audience::Reader {
            return Ok(());
        }
        let mut occurrences = vec![0; statement.variables];
        let count = &mut |variable: Var| occurrences[variable.index()] += 1;
        statement.outputs().for_each(|expr| expr.each_variable(count));
        statement.goals.iter().for_each(|goal| goal.each_variable(count));
        let is_single = |variable: Var| occurrences[variable.index()] == 1;

        let others =
            statement.goals.iter().filter(|goal| !matches!(goal, Goal::Compare(..))).count();
        let is_shared = others > 2 || statement.heads.len() > 1;
        for place in 0..statement.goals.len() {
            let goal = &statement.goals[place];
            if goal.as_positive().is_none() || !goal.any_variable(is_single) {
                continue;
            }
            if (is_shared || joins_another(goal, &statement.goals))
                && let Goal::Atom(goal) = &mut statement.goals[place]
            {
                let mut split = Split::default();
                let general = split.generalize(&goal.pattern.arguments, &is_single);
                self.project(&mut goal.pattern, general, split)?;
            }
        }
        Ok(())
    }

    /// Replaces `pattern` by an atom of the helper predicate for its `general` form.
    fn project(&mut self, pattern: &mut Pattern, general: Vec<Expr>, split: Split) -> Fallible {
        if split.dropped.is_empty() {
            return Ok(());
        }
        let variables = split.kept.len() + split.dropped.len();
        let key = (Pattern { predicate: pattern.predicate, arguments: general }, split.parameters);
        let predicate = match self.projections.get(&key) {
            Some(&predicate) => predicate,
            None => {
                let predicate = self.helper("some", split.kept.len());
                let head = Pattern { predicate, arguments: key.1.clone() };
                let goals = vec![Goal::atom(Sign::Positive, key.0.clone())];
                let statement = self.statement(Effect::Derive, vec![head], Vec::new(), goals);
                self.store(Statement { variables, names: Vec::new(), ..statement })?;
                self.projections.insert(key, predicate);
                predicate
            }
        };
        *pattern = Pattern { predicate, arguments: split.kept };
        Ok(())
    }
}

/// Whether some goal that is no comparison has a variable that `goal` lacks.
fn joins_another(goal: &Goal, goals: &[Goal]) -> bool {
    let mut own = FxHashSet::default();
    goal.each_variable(&mut |variable| _ = own.insert(variable));
    let mut others = goals.iter().filter(|other| !matches!(other, Goal::Compare(..)));
    others.any(|other| other.any_variable(|variable| !own.contains(&variable)))
}

/// The variables and operations of an atom, each replaced by a variable of its own.
#[derive(Default)]
struct Split {
    dropped: Vec<Var>,
    kept: Vec<Expr>,
    /// The variables that stand for those that are kept.
    parameters: Vec<Expr>,
}

impl Split {
    fn generalize(&mut self, exprs: &[Expr], drops: &impl Fn(Var) -> bool) -> Vec<Expr> {
        let generalize = |expr: &Expr| {
            let fresh = Expr::Variable(Var::from_index(self.kept.len() + self.dropped.len()));
            match *expr {
                Expr::Symbol(_) => return expr.clone(),
                Expr::Function { name, negative, ref arguments } => {
                    return Expr::Function {
                        name,
                        negative,
                        arguments: self.generalize(arguments, drops).into(),
                    };
                }
                Expr::Variable(variable) if drops(variable) => self.dropped.push(variable),
                _ => {
                    self.kept.push(expr.clone());
                    self.parameters.push(fresh.clone());
                }
            }
            fresh
        };
        exprs.iter().map(generalize).collect()
    }
}
