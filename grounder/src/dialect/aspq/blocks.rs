//! Cutting a text into blocks, and what may stand in them.

use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::source::{SourceId, Sources, Span};
use crate::syntax::markers::{self, Marker};
use crate::syntax::tree::{Block, Head, Tree};
use crate::syntax::{Parser, check_length};

/// The search recurses through the blocks.
const MAX_BLOCKS: usize = 256;

/// Reads a text. What stands before its first marker is part of the instance, and so goes to `base`.
pub(crate) fn parse(parser: &mut Parser<'_, '_>, source: SourceId) -> Fallible {
    let file = parser.sources.share(source);
    check_length(&file.text, source)?;
    let mut start = 0;
    parser.tree.quantified = None;
    for (marker, place) in markers::markers(&file.text) {
        let span = Span::new(source, place.start, place.end);
        if marker == Marker::Unknown {
            let message = || "this opens no block".to_owned();
            if let Some(warning) =
                parser.monitor.new_warning(DiagnosticKind::Doubtful, span, message)
            {
                let help = "write `%@exists`, `%@forall`, `%@constraint` or `%@global`";
                warning.help = Some(help.to_owned());
            }
            continue;
        }
        parser.section(source, start..place.start, parser.tree.quantified, 0)?;
        let number = parser.tree.blocks.len();
        let name = parser.symbols.name(&part_name(number));
        parser.tree.blocks.push(Block {
            name,
            parameters: Ok(Vec::new()),
            rules: Vec::new(),
            span,
        });
        (parser.tree.quantified, start) = (Some(number), place.end);
    }
    parser.section(source, start..file.text.len(), parser.tree.quantified, 0)
}

/// No program can spell it.
pub(super) fn part_name(number: usize) -> String {
    format!("#block{number}")
}

/// The marker of each block, if the blocks make a program with quantifiers.
pub(super) fn check(tree: &Tree, sources: &Sources) -> Fallible<Vec<Marker>> {
    let no_parts = |span| {
        let message = "a program with quantifiers has no parts and no steps";
        unsupported(span, message, "remove this, and give the rules the horizon as a constant")
    };
    tree.incmode.map_or(Ok(()), |span| Err(no_parts(span)))?;
    let mut kinds: Vec<Marker> = Vec::new();
    for block in &tree.blocks {
        let found = markers::markers(&sources.text(block.span.source())[block.span.range()]);
        let kind =
            found.first().filter(|it| it.1.start == 0).ok_or_else(|| no_parts(block.span))?.0;
        check_order(kinds.last().copied(), kind, block.span)?;
        check_statements(block, kind)?;
        kinds.push(kind);
        if kinds.len() > MAX_BLOCKS {
            let error =
                Diagnostic::limit(block.span, format!("there are over {MAX_BLOCKS} blocks"));
            return Err(error.with_help("join blocks that have the same quantifier").into());
        }
    }
    if kinds.is_empty() {
        let help = "start the first block with a line `%@exists` or `%@forall`";
        return Err(invalid(Span::default(), "the program has no quantifier", help).into());
    }
    Ok(kinds)
}

fn check_order(before: Option<Marker>, kind: Marker, span: Span) -> Fallible {
    let message = match (before, kind) {
        (None, _) if !kind.is_quantifier() => "no quantifier comes before this block",
        (Some(Marker::Global), _) => "this block comes after `%@global`",
        (Some(Marker::Constraint), _) if kind != Marker::Global => {
            "this block comes after `%@constraint`"
        }
        _ => return Ok(()),
    };
    let help = "write the `%@exists` and `%@forall` blocks, then at most one `%@constraint`, \
                then at most one `%@global`";
    Err(invalid(span, message, help).into())
}

fn check_statements(block: &Block, kind: Marker) -> Fallible {
    for rule in &block.rules {
        let (message, help) = match (kind, matches!(rule.head, Head::Cost(_))) {
            (Marker::Constraint, true) => (
                "a weak constraint has no meaning in `%@constraint`",
                "move it to a quantified block, or to `%@global`",
            ),
            (Marker::Global, false) if !matches!(rule.head, Head::Show(_)) => {
                ("`%@global` holds only weak constraints", "move this to the first block")
            }
            _ => continue,
        };
        return Err(invalid(rule.span, message, help).into());
    }
    Ok(())
}

/// The error for a text with quantifiers that is to be grounded as one program, if it has any.
pub(crate) fn refusal(text: &str, source: SourceId) -> Option<Diagnostic> {
    let place = markers::first_quantifier(text)?;
    Some(unsupported(
        Span::new(source, place.start, place.end),
        "a program with quantifiers is not one ground program",
        "ask for its quantified answer sets, or read it in the dialect `clingo` to ignore the blocks",
    ))
}

pub(super) fn invalid(span: Span, message: impl Into<String>, help: &str) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Invalid, span, message).with_help(help)
}

pub(super) fn unsupported(span: Span, message: &str, help: &str) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Unsupported, span, message).with_help(help)
}
