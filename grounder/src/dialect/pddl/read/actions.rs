//! Actions and their effects.

use rustc_hash::FxHashMap;

use super::Reader;
use super::words::{List, invalid, refusal, syntax};
use crate::diagnostic::Fallible;
use crate::dialect::pddl::lists::Node;
use crate::dialect::pddl::model::{Action, Atom, Effect};
use crate::dialect::pddl::names::Identifiers;

const KEYS: [&str; 3] = [":parameters", ":precondition", ":effect"];

impl<'a> Reader<'a, '_> {
    pub(super) fn actions<'s>(&mut self, sections: impl Iterator<Item = &'s List<'a>>) -> Fallible
    where
        'a: 's,
    {
        let mut places = FxHashMap::default();
        for section in sections {
            let action = self.action(section)?;
            if let Some(first) = places.insert(action.name, action.span) {
                let message =
                    format!("the action {} is defined twice", self.words.quote(action.span));
                let error = invalid(action.span, message, "rename one of the two");
                return Err(error.with_note(first, "this is the first").into());
            }
            self.model.actions.push(action);
        }
        Ok(())
    }

    fn action(&mut self, section: &List<'a>) -> Fallible<Action> {
        let [name, rest @ ..] = section.rest else {
            let help = "write `(:action NAME :parameters (...) :precondition ... :effect ...)`";
            return Err(syntax(section.span, "this action has no name", help).into());
        };
        let (span, name) = (name.span, self.declare(name)?);
        let [parameters, precondition, effect] = self.fields(rest)?;
        self.identifiers = Identifiers::default();
        let parameters = parameters.map_or(Ok(Vec::new()), |it| self.variables(it))?;
        let precondition = precondition.map(|it| self.condition(it)).transpose()?;
        let effect = effect.map_or(Ok(Effect::All(Vec::new())), |it| self.effect(it))?;
        self.scope.clear();
        Ok(Action { name, parameters, precondition, effect, span })
    }

    /// The value of each of the [`KEYS`].
    fn fields(&self, items: &'a [Node]) -> Fallible<[Option<&'a Node>; 3]> {
        const EXPECTED: &str =
            "`:parameters`, `:precondition` or `:effect`; several conditions or effects need `and`";
        let mut fields = [None; 3];
        for pair in items.chunks(2) {
            let (span, key) = (pair[0].span, self.words.word(&pair[0], EXPECTED)?);
            let Some(field) = KEYS.iter().position(|&it| it == key) else {
                let unknown = || self.words.unknown(span, "part of an action called", KEYS);
                return Err(refusal(&key, span).unwrap_or_else(unknown).into());
            };
            let missing =
                || syntax(span, format!("nothing follows `{key}`"), "add a list after it");
            if fields[field].replace(pair.get(1).ok_or_else(missing)?).is_some() {
                let message = format!("this action has `{key}` twice");
                return Err(invalid(span, message, "join the two").into());
            }
        }
        Ok(fields)
    }

    fn effect(&mut self, node: &'a Node) -> Fallible<Effect> {
        let list = self.words.list(node, "an effect in parentheses")?;
        self.spend(1)?;
        Ok(match &*list.head {
            "and" => {
                Effect::All(list.rest.iter().map(|it| self.effect(it)).collect::<Fallible<_>>()?)
            }
            "not" => {
                let [atom] = list.exactly("(not ATOM)")?;
                Effect::Delete(self.fluent(&self.words.list(atom, "an atom in parentheses")?)?)
            }
            "when" => {
                let [condition, effect] = list.exactly("(when CONDITION EFFECT)")?;
                Effect::When(self.condition(condition)?, Box::new(self.effect(effect)?))
            }
            "forall" => {
                let [variables, effect] = list.exactly("(forall (?x - TYPE) EFFECT)")?;
                let outer = self.scope.len();
                let (variables, effect) = (self.variables(variables)?, self.effect(effect)?);
                self.scope.truncate(outer);
                Effect::Forall(variables, Box::new(effect))
            }
            "oneof" => {
                let outcomes = options(&list)?.iter().map(|it| Ok((self.effect(it)?, it.span)));
                Effect::OneOf(outcomes.collect::<Fallible<_>>()?)
            }
            _ => Effect::Add(self.fluent(&list)?),
        })
    }

    fn fluent(&mut self, list: &List<'a>) -> Fallible<Atom> {
        let atom = self.atom(list)?;
        self.model.fluents.insert(atom.predicate);
        Ok(atom)
    }
}

/// The options of a `oneof`.
pub(super) fn options<'a>(list: &List<'a>) -> Fallible<&'a [Node]> {
    if list.rest.is_empty() {
        let message = format!("this `{}` has no option", list.head);
        return Err(invalid(list.span, message, "give it at least one").into());
    }
    Ok(list.rest)
}
