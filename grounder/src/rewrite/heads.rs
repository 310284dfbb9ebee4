//! Lowering a rule, by the form of its head.
//!
//! - What is not a positive atom moves from a disjunction to the body, under one more `not`.
//! - `l { a : c } u :- B.` is `{ a } :- B, c.` and `:- B, not l { a : c } u.`
//! - A disjunction with conditions is a collector, whose set is derived by the body.

use super::aggregates::{Nested, Source};
use super::{Lowered, Rewriter};
use crate::diagnostic::Fallible;
use crate::flat::{Effect, Expr, Goal, Kind, Part, Pattern};
use crate::symbol::{Signature, Symbol};
use crate::syntax::term::{BinaryOp, Term};
use crate::syntax::tree::{
    Aggregate, Atom, BodyItem, Conditional, Element, Function, Head, Literal, LiteralKind, Rule,
    Sign,
};

impl Rewriter<'_, '_> {
    /// What a rule says even if it has no instance. A subjective atom that is written without
    /// variables is one of the program's, whatever becomes of its rule.
    pub(super) fn note_rule(&mut self, rule: &Rule) -> Fallible {
        self.note_head(&rule.head);
        let mut subjective = Vec::new();
        rule.each_literal(&mut |literal| {
            if let LiteralKind::Subjective(it) = &literal.kind {
                subjective.push(it);
            }
        });
        for literal in subjective {
            self.flat.outline.first_subjective.get_or_insert(literal.atom.span);
            if !literal.atom.terms().any(Term::has_variable) {
                self.each_choice(|this| {
                    let mut goals = Vec::new();
                    this.subjective(Sign::Positive, literal, false, &mut goals)?;
                    Ok(this.add(Effect::Declare, Vec::new(), Vec::new(), goals)?)
                })?;
            }
        }
        Ok(())
    }

    fn note_head(&mut self, head: &Head) {
        match head {
            Head::Show(_) => self.flat.outline.has_show = true,
            Head::Disjunction(elements) => self.note_defined(elements.iter().map(|it| &it.literal)),
            Head::Aggregate(aggregate) => {
                self.note_defined(aggregate.elements.iter().flat_map(|it| &it.literal));
            }
            _ => {}
        }
    }

    fn note_defined<'t>(&mut self, literals: impl Iterator<Item = &'t Literal>) {
        for signature in literals.filter_map(positive_atom).flat_map(Atom::signatures) {
            self.defined_predicate(signature);
        }
    }

    pub(super) fn unpooled_rule(&mut self, rule: &Rule) -> Lowered {
        let mut goals = Vec::with_capacity(rule.body.len());
        let (effect, heads, terms) = match &rule.head {
            Head::Disjunction(elements) => return self.disjunction(elements, &rule.body, goals),
            Head::Aggregate(aggregate) => return self.choice(aggregate, &rule.body, goals),
            Head::Show(term) => (Effect::Show, Vec::new(), vec![self.term(term, &mut goals)?]),
            Head::Cost(terms) => (Effect::Cost, Vec::new(), self.terms(terms, &mut goals)?),
            Head::Edge(nodes) => (Effect::Edge, Vec::new(), self.terms(nodes, &mut goals)?),
            Head::External(atom, value) => {
                let head = self.head_atom(atom, &mut goals)?;
                (Effect::External, vec![head], vec![self.term(value, &mut goals)?])
            }
            Head::Project(atom) => {
                (Effect::Project, Vec::new(), vec![self.subject(atom, &mut goals)?])
            }
            Head::Heuristic(atom, terms) => {
                let mut all = vec![self.subject(atom, &mut goals)?];
                all.extend(self.terms(terms, &mut goals)?);
                (Effect::Heuristic, Vec::new(), all)
            }
        };
        self.body(&rule.body, Vec::new(), true, &mut goals)?;
        if matches!(effect, Effect::External | Effect::Project) {
            goals = goals.iter().filter_map(Goal::silenced).collect();
        }
        // A directive reads atoms of an answer set, while a cost reads the world view itself.
        for goal in goals.iter_mut().filter(|_| effect != Effect::Cost) {
            if let Goal::Subjective(goal) = goal {
                goal.hidden = true;
            }
        }
        Ok(self.add(effect, heads, terms, goals)?)
    }

    /// The atom of `#project` or `#heuristic` as a term. It ranges over the derivable atoms.
    fn subject(&mut self, atom: &Atom, goals: &mut Vec<Goal>) -> Lowered<Expr> {
        let mut pattern = self.body_atom(atom, goals)?;
        self.extract_arithmetic(&mut pattern.arguments, goals);
        let Signature { name, negative, .. } = self.flat.predicates[pattern.predicate].signature;
        let arguments = pattern.arguments.clone().into();
        goals.push(Goal::domain(pattern));
        self.fold(Expr::Function { name, negative, arguments })
    }

    fn disjunction(
        &mut self,
        elements: &[Conditional],
        body: &[BodyItem],
        mut goals: Vec<Goal>,
    ) -> Lowered {
        let (mut heads, mut conditional, mut shifted) = (Vec::new(), Vec::new(), Vec::new());
        heads.reserve_exact(elements.len());
        for element @ Conditional { literal, condition } in elements {
            let sign = literal.sign.negated();
            match (positive_atom(literal), condition.is_empty()) {
                (Some(atom), true) => heads.push(self.head_atom(atom, &mut goals)?),
                (Some(atom), false) => conditional.push((atom, element)),
                (None, true) => self.literal(sign, &literal.kind, &mut goals)?,
                (None, false) => shifted.push(Nested::conjunction(sign, element)),
            }
        }
        self.body(body, shifted, heads.is_empty() && conditional.is_empty(), &mut goals)?;
        if conditional.is_empty() {
            Ok(self.add(Effect::Derive, heads, Vec::new(), goals)?)
        } else {
            Ok(self.conditional_disjunction(heads, conditional, goals)?)
        }
    }

    fn conditional_disjunction(
        &mut self,
        heads: Vec<Pattern>,
        conditional: Vec<(&Atom, &Conditional)>,
        mut goals: Vec<Goal>,
    ) -> Fallible {
        let mut globals = Vec::new();
        for argument in heads.iter().flat_map(|head| &head.arguments) {
            argument.each_variable(&mut |variable| globals.push(variable));
        }
        conditional.iter().for_each(|(_, element)| self.variables_of(element, &mut globals));
        for head in &heads {
            // An undefined atom drops the whole instance, not just its element.
            self.extract_arithmetic(&mut head.arguments.clone(), &mut goals);
        }
        let set = self.new_set(Kind::Disjunction, globals, self.span);
        self.add(Effect::Derive, vec![set.pattern.clone()], Vec::new(), goals.clone())?;
        for head in heads {
            let tag = vec![self.fresh_tag()];
            self.collect(&set, Part::Condition, tag.clone(), None, Vec::new())?;
            self.collect(&set, Part::Disjunct, tag, Some(head), Vec::new())?;
        }
        for (atom, element) in conditional {
            self.conditional(&set, element, &goals, Part::Disjunct, |this, goals| {
                this.head_atom(atom, goals).map(Some)
            })?;
        }
        Ok(())
    }

    fn choice(
        &mut self,
        aggregate: &Aggregate,
        body: &[BodyItem],
        mut goals: Vec<Goal>,
    ) -> Lowered {
        let guards = self.guards(aggregate, &mut goals)?;
        self.body(body, Vec::new(), false, &mut goals)?;
        let mut heads = Vec::new();
        for element in &aggregate.elements {
            self.each_choice(|this| this.choice_element(aggregate, element, &goals, &mut heads))?;
        }
        if !heads.is_empty() {
            self.add(Effect::Choose, heads, Vec::new(), goals.clone())?;
        } else if guards.is_empty() && goals.iter().any(|goal| matches!(goal, Goal::Subjective(_)))
        {
            self.add(Effect::Declare, Vec::new(), Vec::new(), goals.clone())?;
        }
        if !guards.is_empty() {
            let bounds = Nested { source: Source::Aggregate(aggregate), sign: Sign::Not, guards };
            let violated = self.nested(&bounds, &goals, false, true)?;
            goals.push(violated);
            self.add(Effect::Derive, Vec::new(), Vec::new(), goals)?;
        }
        Ok(())
    }

    /// Makes a rule of its own for an element, or adds it to the `heads` that need only the body.
    fn choice_element(
        &mut self,
        aggregate: &Aggregate,
        element: &Element,
        body: &[Goal],
        heads: &mut Vec<Pattern>,
    ) -> Lowered {
        let Some(atom) = element.literal.as_ref().and_then(positive_atom) else { return Ok(()) };
        let (scope, mut goals) = (self.variables.len(), Vec::new());
        let head = self.head_atom(atom, &mut goals)?;
        let mut tuple = self.terms(&element.tuple, &mut goals)?;
        self.literals(&element.condition, &mut goals)?;
        self.check_locals(scope, &mut goals, body)?;
        self.require_weight(aggregate.function, element, &mut tuple)?;
        self.extract_arithmetic(&mut tuple, &mut goals);
        if goals.is_empty() && head.arguments.iter().all(Expr::is_total) {
            heads.push(head);
            return Ok(());
        }
        self.copying(body)?;
        goals.splice(..0, body.iter().cloned());
        Ok(self.add(Effect::Choose, vec![head], Vec::new(), goals)?)
    }

    /// An element whose tuple has no weight is ignored, and its atom cannot be chosen. The weight
    /// `w` of a sum becomes `w + 0`, which is undefined unless `w` is an integer.
    fn require_weight(
        &mut self,
        function: Option<Function>,
        element: &Element,
        tuple: &mut [Expr],
    ) -> Lowered {
        match (function, tuple.first_mut()) {
            (None | Some(Function::Count), _) | (Some(Function::Min | Function::Max), Some(_)) => {}
            (Some(_), None) => return self.undefined(self.span, "tuple ignored: it is empty"),
            (Some(_), Some(weight)) => {
                let operands = [weight.clone(), Expr::Symbol(Symbol::ZERO)];
                *weight = self.binary(BinaryOp::Add, operands, element.tuple[0].span)?;
            }
        }
        Ok(())
    }
}

fn positive_atom(literal: &Literal) -> Option<&Atom> {
    match &literal.kind {
        LiteralKind::Atom(atom) if literal.sign == Sign::Positive => Some(atom),
        _ => None,
    }
}
