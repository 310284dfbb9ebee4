//! Taking lists apart, and the wording of errors.

use std::borrow::Cow;

use crate::diagnostic::abridge;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::dialect::pddl::lists::Node;
use crate::dialect::pddl::model::{Model, Type};
use crate::dialect::pddl::names::{Name, Names};
use crate::source::{Sources, Span};

/// The parts of PDDL that are refused, each with the words that give it away, and what to do.
const REFUSED: [(&str, &[&str], &str); 7] = [
    (
        "numeric fluents",
        &[":functions", "increase", "decrease", "assign", "scale-up", "scale-down"],
        "remove action costs, and write a bounded number as objects with a successor predicate",
    ),
    ("numeric fluents", &["<", "<=", ">", ">="], "compare objects through a static predicate"),
    (
        "durative actions",
        &[":durative-action", ":duration", ":process", ":event"],
        "write an `:action` that takes effect at once",
    ),
    ("derived predicates", &[":derived", ":axiom"], "write the definition where it is used"),
    (
        "probabilities",
        &["probabilistic", "cpt", "multi"],
        "list the outcomes under `oneof`, for a plan that works for each",
    ),
    (
        "sensing actions",
        &[":observe", ":sensor", ":sense", ":observation", "observes"],
        "a conformant plan observes nothing: remove the sensing, or use a contingent planner",
    ),
    (
        "trajectory constraints and preferences",
        &[":constraints", "preference"],
        "write what must hold as a precondition or a goal",
    ),
];

/// Gives nodes their text.
#[derive(Clone, Copy)]
pub(super) struct Words<'a>(pub(super) &'a Sources);

/// A list that starts with a word. An empty one is read as `(and)`.
pub(super) struct List<'a> {
    /// In lower case.
    pub(super) head: Cow<'a, str>,
    pub(super) head_span: Span,
    pub(super) rest: &'a [Node],
    pub(super) span: Span,
}

impl<'a> Words<'a> {
    pub(super) fn lower(self, span: Span) -> Cow<'a, str> {
        let text = &self.0.text(span.source())[span.range()];
        if text.contains(char::is_uppercase) { text.to_lowercase().into() } else { text.into() }
    }

    pub(super) fn quote(self, span: Span) -> String {
        format!("`{}`", abridge(&self.0.text(span.source())[span.range()]))
    }

    /// The word that a node has to be, in lower case.
    pub(super) fn word(self, node: &Node, expected: &str) -> Fallible<Cow<'a, str>> {
        match node.items {
            None => Ok(self.lower(node.span)),
            Some(_) => Err(self.unexpected(node, expected).into()),
        }
    }

    pub(super) fn items(self, node: &'a Node, expected: &str) -> Fallible<&'a [Node]> {
        node.items.as_deref().ok_or_else(|| self.unexpected(node, expected).into())
    }

    pub(super) fn list(self, node: &'a Node, expected: &str) -> Fallible<List<'a>> {
        let span = node.span;
        Ok(match self.items(node, expected)? {
            [] => List { head: "and".into(), head_span: span, rest: &[], span },
            [head, ..] if head.items.is_some() => {
                let help = "remove one pair of parentheses, or put `and` before a conjunction";
                return Err(syntax(span, "this list starts with another list", help).into());
            }
            [head, rest @ ..] => {
                List { head: self.lower(head.span), head_span: head.span, rest, span }
            }
        })
    }

    pub(super) fn unexpected(self, node: &Node, expected: &str) -> Diagnostic {
        let message = format!("unexpected {}", self.quote(node.span));
        syntax(node.span, message, format!("expected {expected}"))
    }

    pub(super) fn object(self, span: Span, model: &Model) -> Fallible<Name> {
        let Model { names, universe, .. } = model;
        let known = universe.objects.iter().map(|&name| names.word(name));
        let found = names.find(&self.lower(span)).filter(|it| universe.types.contains_key(it));
        found.ok_or_else(|| self.unknown(span, "object", known).into())
    }

    /// Says that the object at `span` is not in `range`.
    pub(super) fn misfit(self, span: Span, range: &Type, names: &Names) -> String {
        let types: Vec<_> = range.iter().map(|&it| abridge(names.word(it))).collect();
        format!("{} is not of the type `{}`", self.quote(span), types.join("` or `"))
    }

    /// The error for a word that is none of the `known` ones.
    pub(super) fn unknown<'k>(
        self,
        span: Span,
        what: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) -> Diagnostic {
        let word = abridge(&self.lower(span));
        let near =
            known.into_iter().map(|it| (strsim::osa_distance(&word, &abridge(it)), it)).min();
        let near = near.filter(|&(distance, _)| distance <= word.len().div_ceil(4));
        let remedy = match what {
            "predicate" => "declare it under `:predicates`",
            "object" => "declare it under `:objects` or `:constants`",
            "variable" => "add it to `:parameters`, or bind it with `forall` or `exists`",
            "action" => "use an action of the domain",
            _ => "remove it",
        };
        let help = match near {
            Some((_, near)) => format!("write `{}`, or {remedy}", abridge(near)),
            None => remedy.to_owned(),
        };
        invalid(span, format!("there is no {what} {}", self.quote(span)), help)
    }
}

impl<'a> List<'a> {
    /// The items after the head, of which there must be as many as in `form`.
    pub(super) fn exactly<const N: usize>(&self, form: &str) -> Fallible<&'a [Node; N]> {
        self.rest.try_into().map_err(|_| {
            let message = arity(&self.head, N, self.rest.len());
            syntax(self.span, message, format!("write `{form}`, with `and` around several parts"))
                .into()
        })
    }
}

pub(super) fn arity(name: &str, wanted: usize, given: usize) -> String {
    let plural = if wanted == 1 { "" } else { "s" };
    format!("`{}` takes {wanted} argument{plural}, but has {given}", abridge(name))
}

/// The error for a word that belongs to a part of PDDL which is refused, if it does.
pub(super) fn refusal(word: &str, span: Span) -> Option<Diagnostic> {
    let (feature, _, help) = REFUSED.iter().find(|(_, words, _)| words.contains(&word))?;
    let message = format!("{feature} are not supported");
    Some(Diagnostic::new(DiagnosticKind::Unsupported, span, message).with_help(*help))
}

pub(super) fn syntax(
    span: Span,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Syntax, span, message).with_help(help)
}

pub(super) fn invalid(
    span: Span,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Invalid, span, message).with_help(help)
}
