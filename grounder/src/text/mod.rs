//! Ground programs in the input language.
//!
//! The text cannot hide an atom: any `#show` would change how world views print. So it has no
//! auxiliary atom at all. It is written from the instance, before aggregates become weight rules,
//! and each atom without a name is replaced by what it stands for ([`body`]).

mod body;
mod numbered;
mod statements;

use std::fmt::{self, Display};

use crate::ground::{Modifier, Program};
use crate::instantiate::Instance;
pub(crate) use numbered::Speller;

/// A ground program in the input language, for [`Display`].
#[derive(Debug)]
pub struct Text(Form);

#[derive(Debug)]
enum Form {
    Instance(Box<Instance>),
    /// Read from aspif, where atoms have no names.
    Numbered(Box<Program>),
}

impl Text {
    pub(crate) fn of_instance(instance: Instance) -> Self {
        Self(Form::Instance(Box::new(instance)))
    }

    pub(crate) fn of_program(program: Program) -> Self {
        Self(Form::Numbered(Box::new(program)))
    }
}

impl Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Instance(instance) => statements::write(instance, f),
            Form::Numbered(program) => numbered::write(program, f),
        }
    }
}

/// The texts with a separator between them.
fn join(texts: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let mut joined = String::new();
    for (place, text) in texts.into_iter().enumerate() {
        joined.push_str(if place == 0 { "" } else { separator });
        joined.push_str(text.as_ref());
    }
    joined
}

/// `left separator right`, or just `left` if there is no `right`.
fn attach(left: &str, separator: &str, right: &str) -> String {
    if right.is_empty() { left.to_owned() } else { [left, separator, right].concat() }
}

/// A sum that says: if any of these conjunctions holds, one of those does.
fn implication(premises: &[String], conclusions: &[String]) -> String {
    let premises = premises.iter().map(|it| attach("-1", " : ", it));
    let conclusions = conclusions.iter().map(|it| attach("1", " : ", it));
    format!("#sum {{ {} }} >= 0", join(premises.chain(conclusions), "; "))
}

fn heuristic(atom: &str, body: &str, bias: i32, priority: u32, modifier: Modifier) -> String {
    let (subject, modifier) = (attach(atom, " : ", body), Modifier::ALL[modifier as usize].1);
    format!("#heuristic {subject}. [{bias}@{priority},{modifier}]")
}

/// A rule, without its line end.
fn rule(head: &str, body: &str) -> String {
    match (head, body) {
        ("", "") => ":- #true.".to_owned(),
        ("", _) => format!(":- {body}."),
        _ => attach(head, " :- ", body) + ".",
    }
}
