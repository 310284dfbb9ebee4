//! gringo's look for messages: `file:line:column-column: level: text`, and indented details.
//!
//! Clients match the first line, and some read the second. So both use gringo's words where it has
//! the same complaint. Our own wording and advice follow, indented.

use std::fmt::Write;

use elpis::{Diagnostic, DiagnosticKind, Location};

use super::snippets::shorten;
use crate::stand_in::Warning;

pub(super) fn error(error: &Diagnostic, help: Option<&str>) -> String {
    let (location, message) = (error.location(), shorten(error.message()));
    let mut lines = match error.kind() {
        DiagnosticKind::UnsafeVariable => unsafe_variables(error),
        DiagnosticKind::Syntax => format!("{}\n  {message}\n", syntax(error)),
        DiagnosticKind::Include => {
            let path = quoted(location);
            let path = path.trim_matches('"');
            format!(
                "{}: error: file could not be opened:\n  {path}\n  {message}\n",
                place(location)
            )
        }
        _ => format!("{}: error: {message}\n", place(location)),
    };
    if error.kind() != DiagnosticKind::UnsafeVariable {
        error.notes().for_each(|(location, note)| add_note(&mut lines, location, note));
    }
    lines.extend(help.map(|help| format!("  help: {}\n", shorten(help))));
    lines
}

/// Nothing, if gringo does not warn of such things.
pub(super) fn warning(warning: &Diagnostic, kind: Warning) -> Option<String> {
    let (location, message) = (warning.location(), warning.message());
    let text = quoted(location);
    let (level, title, detail) = match kind {
        Warning::AtomUndefined if text.starts_with('#') => {
            let signature = message.split('`').nth(1).unwrap_or_default();
            ("info", "no atoms over signature occur in program", signature.into())
        }
        Warning::AtomUndefined => ("info", "atom does not occur in any rule head", tight(&text)),
        Warning::OperationUndefined if message.starts_with("tuple ignored") => {
            ("info", "tuple ignored", tight(&text))
        }
        Warning::OperationUndefined if message.contains(" .. ") => {
            ("info", "interval undefined", tight(&text))
        }
        Warning::OperationUndefined => {
            ("info", "operation undefined", format!("({})", tight(&text)))
        }
        Warning::GlobalVariable => ("info", "global variable in tuple of aggregate element", text),
        Warning::FileIncluded => {
            ("warning", "already included file", text.trim_matches('"').into())
        }
        Warning::Other => return None,
    };
    Some(format!("{}: {level}: {title}:\n  {detail}\n", place(location)))
}

/// What gringo says last about these errors.
pub(super) fn failed_phase(errors: &[Diagnostic]) -> &'static str {
    use DiagnosticKind::{Include, Invalid, Syntax};
    let is_parsing = errors.iter().any(|error| matches!(error.kind(), Syntax | Include | Invalid));
    if is_parsing { "parsing failed" } else { "grounding stopped because of errors" }
}

fn unsafe_variables(error: &Diagnostic) -> String {
    let rule = error.location();
    let mut lines = format!("{}: error: unsafe variables in:\n  {}\n", place(rule), quoted(rule));
    for variable in [error.location()].into_iter().chain(error.notes().map(|(place, _)| place)) {
        add_note(&mut lines, variable, &format!("'{}' is unsafe", quoted(variable)));
    }
    lines
}

/// The first line of a syntax error, which names the token as gringo's parser does.
fn syntax(error: &Diagnostic) -> String {
    let location = error.location();
    let token = quoted(location);
    let name = match token.trim_start_matches(['_', '\'']).chars().next() {
        _ if token.is_empty() => {
            // gringo ends the last line, if the file does not, and stops on the one after it.
            let (file, line) = (location.source_name(), location.source_text().lines().count() + 1);
            return format!("{file}:{line}:1-2: error: syntax error, unexpected EOF");
        }
        _ if token == "not" => "not",
        None => "<ANONYMOUS>",
        Some('a'..='z') => "<IDENTIFIER>",
        Some('A'..='Z') => "<VARIABLE>",
        Some('0'..='9') => "<NUMBER>",
        Some('"') if token.len() > 1 => "<STRING>",
        Some(',') => "\",\"",
        Some('#') if !error.message().starts_with("unknown") => &token,
        Some(first) if ".:;(){}[]<>=!+-*/\\^?&|~@".contains(first) => &token,
        Some(_) => return format!("{}: error: lexer error, unexpected {token}", place(location)),
    };
    format!("{}: error: syntax error, unexpected {name}{}", place(location), expecting(error))
}

/// gringo says what it expected only where little could follow, as before a closing bracket.
fn expecting(error: &Diagnostic) -> &'static str {
    match error.help().and_then(|help| help.strip_prefix("expected ")) {
        Some(tokens) if tokens.contains("`)`") => ", expecting ) or ;",
        Some(tokens) if tokens.contains("`]`") => ", expecting ]",
        Some("`=`") => ", expecting =",
        Some("`{`") => ", expecting {",
        _ => "",
    }
}

fn add_note(lines: &mut String, location: &Location, note: &str) {
    writeln!(lines, "{}: note: {}", place(location), shorten(note)).expect("a string grows");
}

/// Columns count bytes, and the second is the one after the end.
fn place(location: &Location) -> String {
    let (text, range, line) = (location.source_text(), location.range(), location.line());
    let column = |at: usize| at - text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1) + 1;
    let last_line = match text[range.clone()].matches('\n').count() {
        0 => String::new(),
        breaks => format!("{}:", line + breaks),
    };
    let (first, last) = (column(range.start), column(range.end));
    format!("{}:{line}:{first}-{last_line}{last}", location.source_name())
}

/// The text at a place, on one line.
fn quoted(location: &Location) -> String {
    shorten(&location.source_text()[location.range()]).replace(char::is_control, " ")
}

/// A term without the spaces outside its strings.
fn tight(term: &str) -> String {
    let (mut in_string, mut is_escaped) = (false, false);
    let kept = term.chars().filter(|&c| {
        in_string ^= c == '"' && !is_escaped;
        is_escaped = in_string && c == '\\' && !is_escaped;
        in_string || !c.is_whitespace()
    });
    kept.collect()
}
