//! Lowering a body, and finding what binds each of its variables.
//!
//! Positive atoms, intervals and linear equations bind first. What they leave is bound by, in this
//! order: an aggregate with `=`, integer bounds, and a positive `&k`. The order matters for the
//! last, which must not narrow a variable that something else binds.

use rustc_hash::FxHashSet;

use super::aggregates::{Nested, Source};
use super::closure::Closure;
use super::variables::Origin;
use super::{Lowered, Rewriter, bounds};
use crate::diagnostic::Fallible;
use crate::flat::{Expr, Goal, Pattern, SubjectiveGoal, Var};
use crate::ground::Modality;
use crate::syntax::term::Relation;
use crate::syntax::tree::{BodyItem, Literal, LiteralKind, Sign};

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
                BodyItem::Literal(Literal { sign, kind: LiteralKind::Subjective(literal) }) => {
                    self.subjective(*sign, literal, false, goals)?;
                }
                BodyItem::Literal(literal) => self.literal(literal.sign, &literal.kind, goals)?,
                BodyItem::Conditional(it) => nested.push(Nested::conjunction(it.literal.sign, it)),
                // Without guards it holds, and gringo does not look at its elements.
                BodyItem::Aggregate(sign, aggregate) if aggregate.guards.is_empty() => {
                    self.literal(*sign, &LiteralKind::Boolean(true), goals)?;
                }
                &BodyItem::Aggregate(sign, ref aggregate) => {
                    let guards = self.guards(aggregate, goals)?;
                    nested.push(Nested { source: Source::Aggregate(aggregate), sign, guards });
                }
            }
        }
        self.scope_pooled_globals(&nested);
        if self.variables.len() > 0 {
            self.bind_globals(&mut nested, classical, goals)?;
        }
        let plain = goals.len();
        for nested in &nested {
            let goal = self.nested(nested, &goals[..plain], false, classical)?;
            goals.push(goal);
        }
        Ok(())
    }

    /// Adds goals until all variables are bound. An aggregate that assigns one leaves `nested`.
    fn bind_globals(
        &mut self,
        nested: &mut Vec<Nested<'_>>,
        classical: bool,
        goals: &mut Vec<Goal>,
    ) -> Lowered {
        let (mut closure, mut binders) = (Closure::new(0, &self.variables), FxHashSet::default());
        while !closure.close(goals) {
            let found = self.bind_by_assignment(nested, &closure, classical, goals)?
                || self.bind_by_bounds(&closure, goals, &[])?
                || self.bind_by_knowledge(nested, &closure, &mut binders, goals);
            if !found {
                return self.refuse_unsafe(&closure, goals, "the body");
            }
            closure.widen(&self.variables);
            self.spend(goals.len() + nested.len())?;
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
        let (mut closure, mut binders) =
            (Closure::new(scope, &self.variables), FxHashSet::default());
        while scope < self.variables.len() && !closure.close(goals) {
            let found = self.bind_by_bounds(&closure, goals, body)?
                || self.bind_by_knowledge(&[], &closure, &mut binders, goals);
            if !found {
                return self.refuse_unsafe(&closure, goals, "its condition");
            }
            closure.widen(&self.variables);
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
        for (relation, guard) in others {
            goals.push(Goal::Compare(relation, [value.clone(), guard]));
        }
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
    /// `binders` are the goals that have had their turn.
    fn bind_by_knowledge(
        &mut self,
        nested: &[Nested<'_>],
        closure: &Closure,
        binders: &mut FxHashSet<usize>,
        goals: &mut Vec<Goal>,
    ) -> bool {
        let candidates = |needs: &dyn Fn(Var) -> bool| -> Vec<_> {
            let open = goals.iter().enumerate().filter(|it| !binders.contains(&it.0));
            let needed = open.filter(|it| it.1.any_variable(needs));
            needed.filter_map(|(place, goal)| Some((place, known_atom(goal)?.clone()))).collect()
        };
        let targets = targets(nested, goals);
        let mut found = candidates(&|it| !closure.is_bound(it) && !targets.contains(&it));
        if found.is_empty() {
            found = candidates(&|it| !closure.is_bound(it));
        }
        let before = goals.len();
        for (place, mut pattern) in found {
            binders.insert(place);
            self.extract_arithmetic(&mut pattern.arguments, goals);
            goals.push(Goal::domain(pattern));
        }
        goals.len() > before
    }
}

/// The atom in a goal `&k{ atom }` that has no default negation.
fn known_atom(goal: &Goal) -> Option<&Pattern> {
    let Goal::Subjective(SubjectiveGoal { sign, modality, inner, pattern, .. }) = goal else {
        return None;
    };
    let form = (*sign, *modality, *inner);
    (form == (Sign::Positive, Modality::Known, Sign::Positive)).then_some(pattern)
}

/// The variables that an interval, a call, an equation or an aggregate may assign.
fn targets(nested: &[Nested<'_>], goals: &[Goal]) -> FxHashSet<Var> {
    let guards = nested.iter().flat_map(|it| &it.guards).filter(|it| it.0 == Relation::Equal);
    let mut targets: FxHashSet<Var> = guards.filter_map(|it| it.1.as_variable()).collect();
    for goal in goals {
        match goal {
            Goal::Range(variable, ..) | Goal::Call(variable, _) => _ = targets.insert(*variable),
            Goal::Compare(Relation::Equal, sides) => {
                targets.extend(sides.iter().filter_map(Expr::as_variable));
            }
            _ => {}
        }
    }
    targets
}
