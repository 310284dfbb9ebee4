//! gringo's look for messages: `file:line:column-column: level: text`, and indented details.
//!
//! Clients match the first line, and some read the second. So both use gringo's words where it has
//! the same complaint. Our own wording and advice follow, indented.

mod place;
mod syntax;

use std::fmt::Write;

use elpis::{Diagnostic, DiagnosticKind, Location};

use super::snippets::shorten;
use crate::stand_in::Warning;
use place::{place, quoted};

pub(super) fn error(error: &Diagnostic, help: Option<&str>) -> String {
    let (location, message) = (error.location(), shorten(error.message()));
    let mut lines = match error.kind() {
        DiagnosticKind::UnsafeVariable => unsafe_variables(error),
        DiagnosticKind::Syntax => format!("{}\n  {message}\n", syntax::first_line(error)),
        DiagnosticKind::Include => {
            let (statement, path) = (place(error.statement().unwrap_or(location)), path(location));
            format!("{statement}: error: file could not be opened:\n  {path}\n  {message}\n")
        }
        DiagnosticKind::Invalid if message.ends_with("is defined twice") => {
            let (place, statement) = (place(location), quoted(location));
            format!("{place}: error: redefinition of constant:\n  {statement}\n")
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
        Warning::FileIncluded => ("warning", "already included file", path(location)),
        Warning::Other => return None,
    };
    let place = place(warning.statement().unwrap_or(location));
    Some(format!("{place}: {level}: {title}:\n  {detail}\n"))
}

/// What gringo says last about these errors.
pub(super) fn failed_phase(errors: &[Diagnostic]) -> &'static str {
    use DiagnosticKind::{Include, Invalid, Syntax};
    let is_parsing = errors.iter().any(|error| matches!(error.kind(), Syntax | Include | Invalid));
    if is_parsing { "parsing failed" } else { "grounding stopped because of errors" }
}

fn unsafe_variables(error: &Diagnostic) -> String {
    let rule = error.statement().unwrap_or(error.location());
    let mut lines = format!("{}: error: unsafe variables in:\n  {}\n", place(rule), quoted(rule));
    for variable in [error.location()].into_iter().chain(error.notes().map(|(place, _)| place)) {
        add_note(&mut lines, variable, &format!("'{}' is unsafe", quoted(variable)));
    }
    lines
}

fn add_note(lines: &mut String, location: &Location, note: &str) {
    writeln!(lines, "{}: note: {}", place(location), shorten(note)).expect("a string grows");
}

fn path(string: &Location) -> String {
    quoted(string).trim_matches('"').into()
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
