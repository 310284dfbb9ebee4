//! Our own look for messages: the source line, with the place marked.

use std::io::{self, IsTerminal};

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use elpis::{Diagnostic, Location};

use crate::input::{Cause, Unreadable};

/// A message may quote a name or a term of any length. Its middle is left out beyond this.
const MAX_MESSAGE: usize = 400;

pub(super) fn diagnostic(level: Level<'_>, diagnostic: &Diagnostic, help: Option<&str>) -> String {
    let title = level.primary_title(shorten(diagnostic.message()));
    let mut groups = vec![title.element(quote(diagnostic.location(), None))];
    for (location, message) in diagnostic.notes() {
        groups.push(Level::NOTE.primary_title(shorten(message)).element(quote(location, None)));
    }
    groups.extend(help.map(|help| Group::with_title(Level::HELP.primary_title(shorten(help)))));
    render(&groups)
}

/// A message without a place.
pub(super) fn remark(level: Level<'_>, text: &str) -> String {
    render(&[Group::with_title(level.primary_title(text))])
}

pub(super) fn unreadable(Unreadable { name, cause, .. }: &Unreadable) -> String {
    let title = Level::ERROR.primary_title(format!("cannot read `{name}`: {cause}"));
    let help = |text| Level::HELP.message(text);
    render(&[match cause {
        Cause::System(_) => title.element(help("give the path of a program, or `-` to type one")),
        Cause::TooLong => title.element(help("split it into several files")),
        Cause::Binary(at) => title
            .element(Origin::path(name).line(at.line).char_column(at.column))
            .element(help("save the program as plain text, or unpack it if it is compressed")),
    }])
}

pub(super) fn stopped(why: &str, rule: Option<&Location>) -> String {
    let rule = rule.map(|rule| quote(rule, Some("while grounding this rule")));
    render(&[Level::ERROR.with_name("stopped").primary_title(shorten(why)).elements(rule)])
}

/// The first line of a place. The renderer gets no more, since it knows no CR line ends.
fn quote<'a>(location: &'a Location, label: Option<&'a str>) -> Snippet<'a, Annotation<'a>> {
    let (text, range) = (location.source_text(), location.range());
    let start = text[..range.start].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let line = text[start..].split(['\n', '\r']).next().unwrap_or_default();
    let marked = range.start - start..line.len().min(range.end - start);
    let snippet = Snippet::source(line).path(location.source_name()).line_start(location.line());
    snippet.annotation(AnnotationKind::Primary.span(marked).label(label))
}

pub(super) fn shorten(message: &str) -> String {
    let head = message.char_indices().nth(MAX_MESSAGE / 2);
    let tail = message.char_indices().nth_back(MAX_MESSAGE / 2);
    match head.zip(tail) {
        Some(((end, _), (start, _))) if end < start => {
            format!("{}...{}", &message[..end], &message[start..])
        }
        _ => message.to_owned(),
    }
}

fn render(groups: &[Group<'_>]) -> String {
    renderer(io::stderr().is_terminal()).render(groups)
}

pub(super) fn renderer(is_terminal: bool) -> Renderer {
    let has_colour = is_terminal && std::env::var_os("NO_COLOR").is_none_or(|v| v.is_empty());
    if has_colour { Renderer::styled() } else { Renderer::plain() }
}
