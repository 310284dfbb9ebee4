//! Which instances an action has, and what it demands and does.

use rustc_hash::FxHashSet;

use super::{Demand, Writer};
use crate::diagnostic::Fallible;
use crate::dialect::pddl::model::{self, Action, Atom, Effect, Formula, Quantity, Signed, Term};
use crate::dialect::pddl::names::Name;
use crate::source::Span;

const REACHABLE: &str = "\
% A fluent is reachable if it would be without deletes and without conditions on effects.
reachable(F) :- initially(F).  reachable(F) :- unknown(F).  reachable(F) :- either(_,F).";

impl<'a> Writer<'a, '_> {
    /// Defines `action/1` by relaxed reachability, as in Helmert, *Concise finite-domain
    /// representations for PDDL planning tasks* (2009).
    pub(super) fn instances(&mut self) -> Fallible {
        self.line("\n% The actions whose preconditions may come to hold.")?;
        let mut needed = FxHashSet::default();
        for action in &self.model.actions {
            self.nested(|this| this.instances_of(action, &mut needed))?;
        }
        if !needed.is_empty() {
            self.line(REACHABLE)?;
        }
        for action in &self.model.actions {
            let (mut added, mut seen) = (Vec::new(), FxHashSet::default());
            action.effect.each_addition(&mut |atom| added.push(atom));
            added.retain(|&atom| needed.contains(&atom.predicate) && seen.insert(atom));
            added.into_iter().try_for_each(|atom| self.nested(|this| this.reach(atom, action)))?;
        }
        Ok(())
    }

    /// `needed` gains the predicates whose reachable atoms this asks for.
    fn instances_of(&mut self, action: &Action, needed: &mut FxHashSet<Name>) -> Fallible {
        self.place = action.span;
        let mut bound: FxHashSet<Term> = FxHashSet::default();
        for part in preconditions(action) {
            let atom = if let Formula::Atom(atom) = part.formula { Some(atom) } else { None };
            let atom = atom.filter(|_| part.is_true);
            bound.extend(atom.iter().flat_map(|atom| &atom.arguments));
            if self.model.is_static_literal(part) {
                self.assume(part)?;
            } else if let Some(atom) = atom {
                needed.insert(atom.predicate);
                self.body.push(format!("reachable({})", self.atom(atom)));
            }
        }
        for &parameter in &action.parameters {
            let is_untyped = self.model[parameter].range.contains(&Name::OBJECT);
            if !(is_untyped && bound.contains(&Term::Variable(parameter))) {
                self.body.push(self.typing(parameter));
            }
        }
        self.rule(&format!("action({})", self.call(action)))
    }

    fn reach(&mut self, atom: &Atom, action: &Action) -> Fallible {
        self.body.push(format!("action({})", self.call(action)));
        let variables = model::variables(&atom.arguments);
        self.bind(&variables.filter(|it| !action.parameters.contains(it)).collect::<Vec<_>>());
        self.rule(&format!("reachable({})", self.atom(atom)))
    }

    /// The rules of an action in a step.
    pub(super) fn action(&mut self, action: &'a Action) -> Fallible {
        let parameters = action.parameters.iter().map(|&it| &*self.model[it].word);
        let words: Vec<_> =
            [self.model.names.word(action.name)].into_iter().chain(parameters).collect();
        self.line(format_args!("\n% ({})", words.join(" ")))?;
        (self.place, self.action) = (action.span, Some(action));
        self.body = vec![format!("do({},t)", self.call(action))];
        for part in preconditions(action) {
            // The actions of a given plan have not been picked by their static preconditions.
            if self.demand == Demand::Watched || !self.model.is_static_literal(part) {
                self.require(part)?;
            }
        }
        self.effect(&action.effect)
    }

    fn effect(&mut self, effect: &Effect) -> Fallible {
        match effect {
            Effect::Add(atom) => self.rule(&format!("holds({},t)", self.atom(atom))),
            Effect::Delete(atom) => self.rule(&format!("deleted({},t)", self.atom(atom))),
            Effect::All(parts) => parts.iter().try_for_each(|part| self.effect(part)),
            Effect::When(condition, effect) => self.nested(|this| {
                this.assume(condition.holds())?;
                this.effect(effect)
            }),
            Effect::Forall(variables, effect) => self.nested(|this| {
                this.bind(variables);
                this.effect(effect)
            }),
            Effect::OneOf(outcomes) => self.draw(outcomes),
        }
    }

    /// A step has one action, so its parameters need not tell draws apart.
    fn draw(&mut self, outcomes: &[(Effect, Span)]) -> Fallible {
        let draw = self.numbered("oneof", self.legend.draws.len(), &self.quantified);
        self.legend.draws.push((outcomes.iter().map(|it| it.1).collect(), self.quantified.clone()));
        self.rule(&format!("draw({draw},{},t)", outcomes.len()))?;
        for (number, (effect, _)) in (1..).zip(outcomes) {
            self.nested(|this| {
                this.body.push(format!("outcome({draw},{number},t)"));
                this.effect(effect)
            })?;
        }
        Ok(())
    }
}

fn preconditions(action: &Action) -> impl Iterator<Item = Signed<'_>> {
    action.precondition.iter().flat_map(|it| it.holds().parts(Quantity::All))
}
