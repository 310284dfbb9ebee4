//! Errors, warnings and hints, on standard error. A failure to write there is ignored.

use std::fmt;
use std::io::{self, IsTerminal, Write};

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use elpis::{Diagnostic, Error, Location};

use super::status;
use crate::input::{Cause, Unreadable};
use crate::stop::{self, Reason};

/// A message may quote a name or a term of any length. Its middle is left out beyond this.
const MAX_MESSAGE: usize = 400;

pub(crate) fn error(diagnostic: &Diagnostic) {
    render(Level::ERROR, diagnostic);
}

pub(crate) fn warning(diagnostic: &Diagnostic) {
    render(Level::WARNING, diagnostic);
}

pub(crate) fn hint(text: &str) {
    print(&[Group::with_title(Level::HELP.with_name("hint").primary_title(text))]);
}

/// Tells a user who gave no file why nothing happens.
pub(crate) fn hint_if_typing() {
    if io::stdin().is_terminal() {
        hint("reading the program from the terminal; end it with Ctrl-D, or see `elpis --help`");
    }
}

pub(crate) fn trace(line: &str) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub(crate) fn unreadable(Unreadable { name, cause }: &Unreadable) {
    let title = Level::ERROR.primary_title(format!("cannot read `{name}`: {cause}"));
    let help = |text| Level::HELP.message(text);
    print(&[match cause {
        Cause::System(_) => title.element(help("give the path of a program, or `-` to type one")),
        Cause::TooLong => title.element(help("split it into several files")),
        Cause::Binary(at) => title
            .element(Origin::path(name).line(at.line).char_column(at.column))
            .element(help("save the program as plain text, or unpack it if it is compressed")),
    }]);
}

/// Explains an error with which the library stopped.
pub(crate) fn stopped(error: &Error) {
    let (Error::Stopped(stop), Some(reason)) = (error, stop::reason()) else {
        return plain(format_args!("error: {error}"));
    };
    let title = shorten(&Stopped(reason, stop.growing()).to_string());
    let rule = stop.rule().map(|rule| quote(rule, Some("while grounding this rule")));
    print(&[Level::ERROR.with_name("stopped").primary_title(title).elements(rule)]);
}

/// Explains a stop from outside the library. This does not allocate.
pub(super) fn abandoned(growing: Option<&str>) {
    let reason = stop::reason().unwrap_or(Reason::OutOfMemory);
    plain(format_args!("stopped: {}", Stopped(reason, growing)));
}

pub(super) fn plain(line: fmt::Arguments<'_>) {
    status::clear();
    let _ = writeln!(io::stderr(), "{line}");
}

/// A reason to stop, and the predicate that was growing.
struct Stopped<'a>(Reason, Option<&'a str>);

impl fmt::Display for Stopped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)?;
        self.1.map_or(Ok(()), |predicate| write!(f, " while `{predicate}` was growing"))
    }
}

fn render(level: Level<'_>, diagnostic: &Diagnostic) {
    let title = level.primary_title(shorten(diagnostic.message()));
    let mut groups = vec![title.element(quote(diagnostic.location(), None))];
    for (location, message) in diagnostic.notes() {
        groups.push(Level::NOTE.primary_title(shorten(message)).element(quote(location, None)));
    }
    if let Some(help) = diagnostic.help() {
        groups.push(Group::with_title(Level::HELP.primary_title(shorten(help))));
    }
    print(&groups);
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

fn shorten(message: &str) -> String {
    let head = message.char_indices().nth(MAX_MESSAGE / 2);
    let tail = message.char_indices().nth_back(MAX_MESSAGE / 2);
    match head.zip(tail) {
        Some(((end, _), (start, _))) if end < start => {
            format!("{}...{}", &message[..end], &message[start..])
        }
        _ => message.to_owned(),
    }
}

fn print(groups: &[Group<'_>]) {
    let has_colour =
        io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|v| v.is_empty());
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    let text = renderer.render(groups) + "\n";
    status::clear();
    let _ = io::stderr().write_all(text.as_bytes());
}
