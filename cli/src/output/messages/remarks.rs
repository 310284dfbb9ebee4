//! The remarks of an explanation, in the look of our errors.

use std::io::{self, IsTerminal};

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Snippet};
use elpis::{Quote, Remark};

use super::snippets::{renderer, shorten};

/// Statements on one line share its quotation, unless they are further apart than this.
const MAX_GAP: usize = 100;

/// Where a list of atoms is wrapped.
const WIDTH: usize = 92;

/// The first remark is headed by `name`, and the others are notes. This is for standard output.
pub(crate) fn remarks(name: &str, remarks: &[Remark<'_>]) -> String {
    let levels = [Level::INFO.with_name(name)].into_iter().chain(std::iter::repeat(Level::NOTE));
    let groups: Vec<_> = levels.zip(remarks).map(|(level, remark)| group(level, remark)).collect();
    renderer(io::stdout().is_terminal()).render(&groups)
}

fn group<'a>(level: Level<'a>, remark: &'a Remark<'_>) -> Group<'a> {
    let title = Group::with_title(level.primary_title(shorten(&remark.title)));
    let snippets = remark.quotes.chunk_by(are_close).filter_map(snippet);
    let ground = remark.quotes.iter().map(|it| it.place).filter(|it| it.location().is_none());
    let lines = ground.map(|it| it.statement()).chain(remark.details.iter().map(String::as_str));
    title.elements(snippets).elements(lines.map(|line| Level::NOTE.no_name().message(wrap(line))))
}

fn are_close(a: &Quote<'_>, b: &Quote<'_>) -> bool {
    a.place.location().zip(b.place.location()).is_some_and(|(first, second)| {
        first.source_name() == second.source_name()
            && a.place.line() == b.place.line()
            && second.range().start.checked_sub(first.range().end).is_some_and(|gap| gap < MAX_GAP)
    })
}

/// The whole lines of some statements that start on the same one.
fn snippet<'a>(quotes: &'a [Quote<'_>]) -> Option<Snippet<'a, Annotation<'a>>> {
    let (first, last) = (quotes[0].place.location()?, quotes.last()?.place.location()?);
    let (text, end) = (first.source_text(), last.range().end);
    let start = text[..first.range().start].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    let end = text[end..].find(['\n', '\r']).map_or(text.len(), |at| end + at);
    // The renderer knows no CR line ends.
    let lines = text[start..end].replace("\r\n", " \n").replace('\r', "\n");
    let marks = quotes.iter().filter_map(|quote| {
        let range = quote.place.location()?.range();
        let label = (!quote.label.is_empty()).then(|| shorten(&quote.label));
        Some(AnnotationKind::Primary.span(range.start - start..range.end - start).label(label))
    });
    let snippet =
        Snippet::source(lines).path(first.source_name()).line_start(quotes[0].place.line()?);
    Some(snippet.annotations(marks))
}

fn wrap(line: &str) -> String {
    let (mut wrapped, mut column) = (String::new(), 0);
    for word in line.split(' ').map(shorten) {
        if column > 0 {
            let is_full = column + word.len() >= WIDTH;
            wrapped.push(if is_full { '\n' } else { ' ' });
            column = if is_full { 0 } else { column + 1 };
        }
        // The renderer passes this text on as it is, and a string may hold anything.
        wrapped.extend(word.chars().map(|it| if it.is_control() { '\u{fffd}' } else { it }));
        column += word.len().max(1);
    }
    wrapped
}
