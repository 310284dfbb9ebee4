//! Conditions, and the atoms in them.

use super::Reader;
use super::words::{List, arity, invalid, refusal, syntax};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::dialect::pddl::lists::Node;
use crate::dialect::pddl::model::{Atom, Condition, Formula, Quantity, Term, Type};
use crate::dialect::pddl::names::Name;
use crate::source::Span;

/// The connectives that are allowed only in some places, and which those are.
const PLACES: [(&[&str], &str); 5] = [
    (&["when"], "it belongs in an effect; in a condition, write `imply`"),
    (&["oneof", "invariant"], "it belongs in an effect, or at the top of `:init`"),
    (&["unknown"], "it belongs at the top of `:init`"),
    (&["or", "imply", "exists", "="], "it belongs in a condition; an uncertain effect is `oneof`"),
    (&["and", "not", "forall"], "only an atom can"),
];

impl<'a> Reader<'a, '_> {
    pub(super) fn condition(&mut self, node: &'a Node) -> Fallible<Condition> {
        let list = self.words.list(node, "a condition in parentheses")?;
        self.spend(1)?;
        let formula = match &*list.head {
            "not" => return Ok(negate(self.condition(&list.exactly::<1>("(not CONDITION)")?[0])?)),
            "and" => Formula::Junction(Quantity::All, self.conditions(list.rest)?),
            "or" => Formula::Junction(Quantity::Any, self.conditions(list.rest)?),
            "imply" => {
                let mut parts = self.conditions(list.exactly::<2>("(imply IF THEN)")?)?;
                parts[0].is_negated ^= true;
                Formula::Junction(Quantity::Any, parts)
            }
            "forall" => self.quantified(Quantity::All, &list)?,
            "exists" => self.quantified(Quantity::Any, &list)?,
            "=" => self.equation(&list)?,
            _ => Formula::Atom(self.atom(&list)?),
        };
        Ok(Condition { is_negated: false, formula, span: node.span })
    }

    fn conditions(&mut self, nodes: &'a [Node]) -> Fallible<Vec<Condition>> {
        nodes.iter().map(|node| self.condition(node)).collect()
    }

    fn quantified(&mut self, quantity: Quantity, list: &List<'a>) -> Fallible<Formula> {
        let [variables, body] = list.exactly(&format!("({} (?x - TYPE) CONDITION)", list.head))?;
        if self.allowance.is_some() {
            let parts = self.spell_out(variables, |this| this.condition(body))?;
            return Ok(Formula::Junction(quantity, parts));
        }
        let outer = self.scope.len();
        let (variables, body) = (self.variables(variables)?, self.condition(body)?);
        self.scope.truncate(outer);
        Ok(Formula::Quantified(quantity, variables, Box::new(body)))
    }

    fn equation(&mut self, list: &List<'a>) -> Fallible<Formula> {
        let [left, right] = list.exactly("(= ?x ?y)")?;
        let function = [left, right].into_iter().find(|it| it.items.is_some());
        function.and_then(|it| refusal(":functions", it.span)).map_or(Ok(()), Err)?;
        Ok(Formula::Equal([self.term(left)?, self.term(right)?]))
    }

    /// Whether the user has made `word` a predicate, which it then is in place of a keyword.
    pub(super) fn is_predicate(&self, word: &str) -> bool {
        self.model.names.find(word).is_some_and(|name| self.predicates.contains_key(&name))
    }

    pub(super) fn atom(&mut self, list: &List<'a>) -> Fallible<Atom> {
        let name = self.model.names.find(&list.head).filter(|it| self.predicates.contains_key(it));
        let predicate = name.ok_or_else(|| self.no_predicate(list))?;
        self.spend(1 + list.rest.len())?;
        let arguments = list.rest.iter().map(|it| self.term(it)).collect::<Fallible<Vec<_>>>()?;
        let declarations = &self.predicates[&predicate];
        let Some((types, _)) = declarations.iter().find(|it| it.0.len() == arguments.len()) else {
            let (types, declaration) = &declarations[0];
            let message = arity(&list.head, types.len(), arguments.len());
            let error =
                invalid(list.span, message, "give it the arguments that it is declared with");
            return Err(error.with_note(*declaration, "this is its declaration").into());
        };
        let is_misfit = |((term, range), _): &((&Term, &Type), _)| matches!(term, Term::Object(object) if !self.model.universe.is_a(*object, range));
        if let Some(((_, range), node)) = arguments.iter().zip(types).zip(list.rest).find(is_misfit)
        {
            let message = self.words.misfit(node.span, range, &self.model.names);
            self.warn(node.span, message, "check the order of the arguments, and their types");
        }
        Ok(Atom { predicate, arguments })
    }

    fn no_predicate(&self, list: &List<'_>) -> Diagnostic {
        let span = list.head_span;
        if let Some((_, help)) = PLACES.iter().find(|(words, _)| words.contains(&&*list.head)) {
            return syntax(span, format!("`{}` cannot stand here", list.head), *help);
        } else if list.head.starts_with(':') {
            let message = format!("{} stands inside a formula", self.words.quote(span));
            return syntax(span, message, "add the `)` that is missing before it");
        }
        let known = self.predicates.keys().map(|&name| self.model.names.word(name));
        refusal(&list.head, span).unwrap_or_else(|| self.words.unknown(span, "predicate", known))
    }

    fn term(&self, node: &Node) -> Fallible<Term> {
        let word = self.words.word(node, "an object or a variable; is a `)` missing before it?")?;
        if !word.starts_with('?') {
            return self.words.object(node.span, &self.model).map(Term::Object);
        }
        let known = self.scope.iter().map(|(word, _)| word.as_str());
        let found = self.scope.iter().rfind(|(other, _)| *other == word).map(|it| it.1);
        found.ok_or_else(|| self.words.unknown(node.span, "variable", known).into())
    }

    /// Calls `read` with each choice of objects in the place of the variables of a list.
    pub(super) fn spell_out<T>(
        &mut self,
        list: &'a Node,
        mut read: impl FnMut(&mut Self) -> Fallible<T>,
    ) -> Fallible<Vec<T>> {
        let (outer, declared) = (self.scope.len(), self.model.variables.len());
        let variables = self.variables(list)?;
        self.monitor.spend(variables.len() * self.model.universe.objects.len(), || 0)?;
        let bindings = self.model.bindings(&variables, self.allowance.unwrap_or(0));
        let bindings: Vec<Vec<(_, Name)>> = bindings.ok_or_else(|| too_large(list.span))?;
        self.model.variables.truncate(declared);
        let mut results = Vec::new();
        for binding in bindings {
            for (entry, (_, object)) in self.scope[outer..].iter_mut().zip(binding) {
                entry.1 = Term::Object(object);
            }
            let before = self.size;
            results.push(read(self)?);
            let left = self.allowance.and_then(|it| it.checked_sub(self.size - before));
            self.allowance = Some(left.ok_or_else(|| too_large(list.span))?);
        }
        self.scope.truncate(outer);
        Ok(results)
    }
}

fn negate(condition: Condition) -> Condition {
    Condition { is_negated: !condition.is_negated, ..condition }
}

fn too_large(span: Span) -> Diagnostic {
    Diagnostic::limit(span, "the quantifiers of `:init` stand for too many atoms")
        .with_help("give the variables narrower types, or list the atoms that matter")
}
