//! Lowering a body, and finding what binds each of its variables.
//!
//! Positive atoms, intervals and linear equations bind first. What they leave is bound by, in this
//! order: an aggregate with `=`, integer bounds, and a positive `&k`. The order matters for the
//! last, which must not narrow a variable that something else binds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::aggregates::{Nested, Source};
use super::variables::{Origin, Variables};
use super::{Lowered, Rewriter, bounds};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::flat::{Expr, Goal, Inversion, SubjectiveGoal, Var};
use crate::ground::Modality;
use crate::syntax::term::Relation;
use crate::syntax::tree::{BodyItem, LiteralKind, Sign};

impl Rewriter<'_, '_> {
    /// Adds the goals of a body to those of its head, and checks that all variables so far are
    /// safe. `classical` says that the head gets no support from it.
    pub(super) fn body<'t>(
        &mut self,
        items: &'t [BodyItem],
        mut nested: Vec<Nested<'t>>,
        classical: bool,
        goals: &mut Vec<Goal>,
    ) -> Lowered {
        for item in items {
            match item {
                BodyItem::Literal(literal) => self.literal(literal.sign, &literal.kind, goals)?,
                BodyItem::Subjective(literal) => self.subjective(literal, goals)?,
                BodyItem::Conditional(it) => nested.push(Nested::conjunction(it.literal.sign, it)),
                // Without guards it holds, and gringo does not look at its elements.
                BodyItem::Aggregate(sign, aggregate) if aggregate.guards.is_empty() => {
                    self.literal(*sign, &LiteralKind::Boolean(true), goals)?;
                }
                BodyItem::Aggregate(sign, aggregate) => {
                    let guards = self.guards(aggregate, goals)?;
                    nested.push(Nested {
                        source: Source::Aggregate(aggregate),
                        sign: *sign,
                        guards,
                    });
                }
            }
        }
        if self.variables.len() > 0 {
            let mut closure = Closure::new(0, &self.variables);
            while !closure.close(goals) {
                let found = self.bind_by_assignment(&mut nested, &closure, classical, goals)?
                    || self.bind_by_bounds(&closure, goals, &[])?
                    || self.bind_by_knowledge(&nested, &mut closure, goals);
                if !found {
                    return self.refuse_unsafe(&closure, "the body");
                }
                self.spend(goals.len() + nested.len())?;
            }
        }
        let plain = goals.len();
        for nested in &nested {
            let goal = self.nested(nested, &goals[..plain], false, classical)?;
            goals.push(goal);
        }
        Ok(())
    }

    /// Checks that `goals` bind the variables from `scope` on, inside a rule with this `body`.
    pub(super) fn check_locals(
        &mut self,
        scope: usize,
        goals: &mut Vec<Goal>,
        body: &[Goal],
    ) -> Lowered {
        let mut closure = Closure::new(scope, &self.variables);
        while scope < self.variables.len() && !closure.close(goals) {
            if !self.bind_by_bounds(&closure, goals, body)? {
                return self.refuse_unsafe(&closure, "its condition or the body");
            }
        }
        Ok(())
    }

    fn bind_by_assignment(
        &mut self,
        nested: &mut Vec<Nested<'_>>,
        closure: &Closure,
        classical: bool,
        goals: &mut Vec<Goal>,
    ) -> Fallible<bool> {
        let is_bound = |variable| closure.is_bound(variable);
        let assignment = nested.iter().enumerate().find_map(|(place, it)| {
            let is_open = |(relation, guard): &(_, Expr)| {
                *relation == Relation::Equal && !guard.is_known(&is_bound)
            };
            let guard = it.guards.iter().position(is_open).filter(|_| it.sign == Sign::Positive)?;
            self.globals(it.source).into_iter().all(is_bound).then_some((place, guard))
        });
        let Some((place, guard)) = assignment else { return Ok(false) };
        let mut aggregate = nested.remove(place);
        self.copying(goals)?;
        let ready: Vec<Goal> =
            goals.iter().filter(|goal| !goal.any_variable(|it| !is_bound(it))).cloned().collect();
        let (_, value) = aggregate.guards.swap_remove(guard);
        let others =
            std::mem::replace(&mut aggregate.guards, vec![(Relation::Equal, value.clone())]);
        let goal = self.nested(&aggregate, &ready, true, classical)?;
        goals.push(goal);
        goals.extend(
            others
                .into_iter()
                .map(|(relation, guard)| Goal::Compare(relation, [value.clone(), guard])),
        );
        Ok(true)
    }

    fn bind_by_bounds(
        &mut self,
        closure: &Closure,
        goals: &mut Vec<Goal>,
        outer: &[Goal],
    ) -> Fallible<bool> {
        let (bounds, work) =
            bounds::infer(goals.iter().chain(outer), self.variables.len(), &self.eval.symbols);
        self.spend(work)?;
        let before = goals.len();
        for variable in closure.unbound() {
            // A helper variable gets its value from the variables that it was made from.
            if let (Origin::Named(_, span) | Origin::Anonymous(span), Some(bounds)) =
                (self.variables.origin(variable), bounds[variable.index()].finite())
            {
                let bounds = bounds.map(|bound| Expr::Symbol(self.eval.symbols.number(bound)));
                goals.push(Goal::Range(variable, bounds, span));
            }
        }
        Ok(goals.len() > before)
    }

    /// Lets each `&k{ p(X) }` with an unbound variable range over the derivable atoms. It waits
    /// if that variable is the target of an equation, which another `&k` may yet set off.
    fn bind_by_knowledge(
        &mut self,
        nested: &[Nested<'_>],
        closure: &mut Closure,
        goals: &mut Vec<Goal>,
    ) -> bool {
        let mut targets = FxHashSet::default();
        let guards =
            nested.iter().flat_map(|it| &it.guards).filter(|guard| guard.0 == Relation::Equal);
        guards.for_each(|(_, guard)| guard.each_variable(&mut |it| _ = targets.insert(it)));
        for goal in goals.iter() {
            match goal {
                Goal::Range(variable, ..) => _ = targets.insert(*variable),
                Goal::Compare(Relation::Equal, sides) => {
                    targets.extend(sides.iter().filter_map(|side| {
                        if let Expr::Variable(variable) = side { Some(*variable) } else { None }
                    }))
                }
                _ => {}
            }
        }
        let binders = |needs: &dyn Fn(Var) -> bool| -> Vec<_> {
            let binder = |(place, goal): (usize, &Goal)| match goal {
                Goal::Subjective(SubjectiveGoal {
                    sign: Sign::Positive,
                    modality: Modality::Known,
                    inner: Sign::Positive,
                    pattern,
                }) if goal.any_variable(needs) && !closure.binders.contains(&place) => {
                    Some((place, pattern.clone()))
                }
                _ => None,
            };
            goals.iter().enumerate().filter_map(binder).collect()
        };
        let mut found = binders(&|it| !closure.is_bound(it) && !targets.contains(&it));
        if found.is_empty() {
            found = binders(&|it| !closure.is_bound(it));
        }
        let before = goals.len();
        for (place, mut pattern) in found {
            closure.binders.insert(place);
            self.extract_arithmetic(&mut pattern.arguments, goals);
            goals.push(Goal::domain(pattern));
        }
        closure.bound.resize(self.variables.len(), false);
        goals.len() > before
    }

    fn refuse_unsafe(&mut self, closure: &Closure, place: &str) -> Lowered {
        let mut unsafe_variables =
            closure.unbound().filter_map(|it| match self.variables.origin(it) {
                Origin::Named(name, span) => Some((self.eval.symbols.text(name), span)),
                Origin::Anonymous(span) => Some(("_", span)),
                Origin::Helper | Origin::Retired => None,
            });
        let (name, span) = unsafe_variables.next().unwrap_or(("_", self.span));
        let mut error = Diagnostic::new(
            DiagnosticKind::UnsafeVariable,
            span,
            format!("unsafe variable `{name}`"),
        )
        .with_help(format!("bind it with a positive atom in {place}, such as `domain({name})`"));
        for (name, span) in unsafe_variables.take(8) {
            error = error.with_note(span, format!("`{name}` is unsafe too"));
        }
        self.refuse(error)
    }
}

/// The variables that some goals bind, found in time linear in their size.
struct Closure {
    /// The variables below this are bound from outside.
    scope: usize,
    bound: Vec<bool>,
    /// How many of the goals have been looked at.
    seen: usize,
    /// The goals to look at again once a variable is bound.
    waiting: FxHashMap<Var, Vec<usize>>,
    /// The subjective goals that have been made to bind.
    binders: FxHashSet<usize>,
}

impl Closure {
    fn new(scope: usize, variables: &Variables) -> Self {
        let bound = variables.retired(scope);
        Self { scope, bound, seen: 0, waiting: FxHashMap::default(), binders: FxHashSet::default() }
    }

    fn is_bound(&self, variable: Var) -> bool {
        variable.index().checked_sub(self.scope).is_none_or(|local| self.bound[local])
    }

    fn unbound(&self) -> impl Iterator<Item = Var> {
        (self.scope..self.scope + self.bound.len())
            .map(Var::from_index)
            .filter(|&it| !self.is_bound(it))
    }

    /// Takes in the goals that are new, and says whether all variables are bound.
    fn close(&mut self, goals: &[Goal]) -> bool {
        let mut woken = Vec::new();
        for new in std::mem::replace(&mut self.seen, goals.len())..goals.len() {
            if matches!(goals[new], Goal::Range(..) | Goal::Compare(Relation::Equal, _))
                && !self.binds(&goals[new])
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
            Goal::Range(_, bounds, _) => bounds.iter().all(|bound| bound.is_known(is_bound)),
            Goal::Compare(Relation::Equal, [left, right]) => {
                gives(left, right) || gives(right, left)
            }
            Goal::Compare(..) | Goal::Subjective(_) => false,
        }
    }
}
