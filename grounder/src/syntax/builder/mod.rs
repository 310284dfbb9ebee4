//! The actions of the grammar: they build the tree, and refuse what the grammar lets through.

mod literals;
mod statements;
mod terms;

use super::term::Term;
use super::tree::{Block, Directive, Literal, Rule};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::source::{SourceId, Span};
use crate::symbol::Symbols;
pub(crate) use literals::Inner;

pub(crate) struct Builder<'a> {
    pub(super) text: &'a str,
    pub(super) source: SourceId,
    pub(super) symbols: &'a mut Symbols,
}

pub(crate) enum Statement {
    Rule(Rule),
    Rules(Vec<Rule>),
    Directive(Directive),
    /// The path, its place, and that of the statement.
    Include(String, Span, Span),
    /// `#include <incmode>.`
    Incmode(Span),
    /// `#program base.`
    Base,
    /// `#program` with any other part.
    Part(Block),
}

/// A term, and its place with any parentheses around it.
pub(crate) struct Written {
    pub(super) term: Term,
    pub(super) span: Span,
}

/// `tuple : first : second`, before it is known to stand in a head or in a body.
pub(crate) struct RawElement {
    pub(super) tuple: Vec<Term>,
    pub(super) first: Vec<Literal>,
    pub(super) second: Option<Vec<Literal>>,
    pub(super) span: Span,
}

impl Builder<'_> {
    pub(super) fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.source, start, end)
    }
}

/// Most lists have one item, so the first gets no spare room.
pub(super) fn push<T>(list: Option<Vec<T>>, last: T) -> Vec<T> {
    match list {
        None => vec![last],
        Some(mut list) => {
            list.push(last);
            list
        }
    }
}

fn syntax_error<T>(span: Span, message: &str, help: &str) -> Fallible<T> {
    Err(Diagnostic::new(DiagnosticKind::Syntax, span, message).with_help(help).into())
}
