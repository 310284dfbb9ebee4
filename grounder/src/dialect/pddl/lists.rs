//! The surface of PDDL: words in nested lists, and `;` comments.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::host::Monitor;
use crate::source::{SourceId, Span};
use crate::syntax::errors::strange_character;

/// All later stages recurse, and rely on this.
const MAX_DEPTH: usize = 200;

/// A word, or a list with its parentheses.
#[derive(Debug)]
pub(super) struct Node {
    pub(super) span: Span,
    /// `None` for a word.
    pub(super) items: Option<Vec<Node>>,
}

/// The ranges of the words and parentheses of a text.
///
/// A `?` always starts a word, and a `-` that starts one is a word of its own, since published
/// files have `?i -pos`.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = text[at..].trim_start();
            let start = text.len() - rest.len();
            let first = rest.chars().next()?;
            let tail = &rest[first.len_utf8()..];
            let length = match first {
                '(' | ')' | '-' => Some(0),
                ';' => tail.find(['\n', '\r']),
                _ => tail.find(|c: char| c.is_whitespace() || "();?".contains(c)),
            };
            at = text.len() - tail.len() + length.unwrap_or(tail.len());
            if first != ';' {
                return Some(start..at);
            }
        }
    })
}

/// Whether a text opens as only PDDL does.
pub(crate) fn starts_a_definition(text: &str) -> bool {
    let text = text.trim_start_matches('\u{feff}');
    if !text.trim_start().starts_with(['(', ';']) {
        return false;
    }
    let words: Vec<_> = tokens(text).take(3).map(|it| text[it].to_ascii_lowercase()).collect();
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    matches!(words[..], ["(", "define", "("] | ["(", "in-package", _])
}

/// The nodes at the top of a text.
pub(super) fn parse(
    text: &str,
    source: SourceId,
    monitor: &mut Monitor<'_>,
) -> Fallible<Vec<Node>> {
    let mut open: Vec<(Span, Vec<Node>)> = Vec::new();
    let mut nodes = Vec::new();
    for (count, range) in tokens(text).enumerate() {
        monitor.spend(1, || count * size_of::<Node>())?;
        let span = Span::new(source, range.start, range.end);
        match &text[range.clone()] {
            "(" if open.len() == MAX_DEPTH => return Err(too_deep(span).into()),
            "(" => open.push((span, std::mem::take(&mut nodes))),
            ")" => {
                let (start, outer) = open.pop().ok_or_else(|| unopened(span))?;
                let items = Some(std::mem::replace(&mut nodes, outer));
                nodes.push(Node { span: start.to(span), items });
            }
            word => {
                let strange = word.find(|c: char| !c.is_ascii_graphic() && !c.is_alphanumeric());
                let error =
                    strange.and_then(|at| strange_character(text, source, range.start + at));
                error.map_or(Ok(()), Err)?;
                nodes.push(Node { span, items: None });
            }
        }
    }
    match open.last() {
        Some(&(span, _)) => Err(unclosed(span, &nodes, text).into()),
        None => Ok(nodes),
    }
}

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::limit(span, format!("parentheses nest more than {MAX_DEPTH} deep"))
        .with_help("give `and` and `or` all their parts at once")
}

fn unopened(span: Span) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Syntax, span, "this `)` closes nothing")
        .with_help("remove it, or an earlier `)` that ends a list too soon")
}

/// A missing `)` shows only at the end of the file, and at the outermost list. But the section
/// that lacks it has swallowed the next one, which tells where to look.
fn unclosed(outermost: Span, inside: &[Node], text: &str) -> Diagnostic {
    let is_section = |node: &&Node| {
        let head = node.items.as_ref().and_then(|items| items.first());
        head.is_some_and(|head| text[head.span.range()].starts_with(':'))
    };
    let swallowed = inside.iter().filter(is_section).find_map(|section| {
        Some((section.span, section.items.as_ref()?.iter().find(is_section)?.span))
    });
    let error = |span| Diagnostic::new(DiagnosticKind::Syntax, span, "this `(` is never closed");
    match swallowed {
        Some((section, next)) => error(section)
            .with_note(next, "the next section starts here")
            .with_help("add the missing `)` before the next section"),
        None => error(outermost).with_help("add the missing `)`"),
    }
}
