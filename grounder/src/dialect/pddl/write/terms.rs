//! The spelling of terms and literals.

use std::borrow::Borrow;

use super::Writer;
use crate::dialect::pddl::model::{Action, Atom, Term, Type, VariableId};
use crate::dialect::pddl::names::Name;

impl<'a> Writer<'a, '_> {
    pub(super) fn name(&self, name: Name) -> &'a str {
        self.model.names.identifier(name)
    }

    pub(super) fn term(&self, term: Term) -> &'a str {
        match term {
            Term::Object(object) => self.name(object),
            Term::Variable(variable) => self.variable(variable),
        }
    }

    pub(super) fn variable(&self, variable: VariableId) -> &'a str {
        match self.binding.iter().find(|it| it.0 == variable) {
            Some(&(_, object)) => self.name(object),
            None => &self.model[variable].identifier,
        }
    }

    /// The term `name(number,variables)`, which tells the instances of a part of the task apart.
    pub(super) fn numbered(&self, name: &str, number: usize, variables: &[VariableId]) -> String {
        let number = number.to_string();
        application(
            name,
            [&*number].into_iter().chain(variables.iter().map(|&it| self.variable(it))),
        )
    }

    /// An atom of the task, as a term.
    pub(super) fn atom(&self, atom: &Atom) -> String {
        application(self.name(atom.predicate), atom.arguments.iter().map(|&it| self.term(it)))
    }

    /// An action with its parameters, as a term.
    pub(super) fn call(&self, action: &Action) -> String {
        application(self.name(action.name), action.parameters.iter().map(|&it| self.variable(it)))
    }

    /// The literal that says that an atom has a value in the state that conditions read.
    pub(super) fn value(&self, atom: &Atom, is_true: bool) -> String {
        let (sign, term) = (sign(is_true), self.atom(atom));
        if self.model.is_static(atom) {
            format!("{sign}static({term})")
        } else {
            format!("{sign}holds({term},{})", self.state)
        }
    }

    /// The literal that binds a variable to the objects of its type.
    pub(super) fn typing(&self, variable: VariableId) -> String {
        format!("is_a({},{})", self.variable(variable), self.range(&self.model[variable].range))
    }

    pub(super) fn range(&self, range: &Type) -> String {
        match range[..] {
            _ if range.contains(&Name::OBJECT) => self.name(Name::OBJECT).to_owned(),
            [kind] => self.name(kind).to_owned(),
            _ => application("either", range.iter().map(|&kind| self.name(kind))),
        }
    }
}

pub(super) fn sign(is_true: bool) -> &'static str {
    if is_true { "" } else { "not " }
}

pub(super) fn application(name: &str, arguments: impl Iterator<Item: Borrow<str>>) -> String {
    let arguments: Vec<_> = arguments.collect();
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(",")) }
}
