//! The first line of a syntax error, with the token and the expectation that gringo would name.
//!
//! gringo's parser is another than ours, so this is an estimate from the text around the error.

use std::ops::Range;

use elpis::Diagnostic;

use super::place::place_of;
use crate::output::messages::snippets::shorten;

pub(super) fn first_line(error: &Diagnostic) -> String {
    let location = error.location();
    let (text, mut range) = (location.source_text(), location.range());
    // We blame a term that stands for an atom. gringo still hopes for a comparison after it.
    let is_after_term = error.message().ends_with("is not an atom");
    if is_after_term {
        range = next_token(text, range.end);
    }
    let token = shorten(&text[range.clone()]).replace(char::is_control, " ");
    let expected = match error.help() {
        _ if is_after_term => None,
        Some("expected `=`") => Some("="),
        Some("expected `{`") => Some("{"),
        _ => expectation(&text[..range.start], &token),
    };
    let expecting = expected.map(|tokens| format!(", expecting {tokens}")).unwrap_or_default();
    if token.is_empty() {
        // gringo ends the last line, if the file does not, and stops on the one after it.
        let (file, line) = (location.source_name(), text.lines().count() + 1);
        return format!("{file}:{line}:1-2: error: syntax error, unexpected EOF{expecting}");
    }
    let place = place_of(location, range);
    match name(&token).filter(|_| !error.message().starts_with("unknown directive")) {
        Some(name) => format!("{place}: error: syntax error, unexpected {name}{expecting}"),
        None => format!("{place}: error: lexer error, unexpected {token}"),
    }
}

fn next_token(text: &str, from: usize) -> Range<usize> {
    let rest = text[from..].trim_start();
    let length = match rest.chars().next() {
        Some(first) if is_in_word(first) => rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()),
        _ if rest.starts_with(":-") => 2,
        first => first.map_or(0, char::len_utf8),
    };
    let start = text.len() - rest.len();
    start..start + length
}

/// Nothing, if gringo has no such token.
fn name(token: &str) -> Option<&str> {
    Some(match token.trim_start_matches(['_', '\'']).chars().next() {
        _ if token == "not" => token,
        None => "<ANONYMOUS>",
        Some('a'..='z') => "<IDENTIFIER>",
        Some('A'..='Z') => "<VARIABLE>",
        Some('0'..='9') => "<NUMBER>",
        Some('"') if token.len() > 1 => "<STRING>",
        Some(',') => "\",\"",
        Some(first) if "#.:;(){}[]<>=!+-*/\\^?&|~@".contains(first) => token,
        Some(_) => return None,
    })
}

/// gringo says what it expected only where at most four tokens could follow.
fn expectation(before: &str, token: &str) -> Option<&'static str> {
    let (statement, open) = unfinished_statement(before);
    let last = statement.trim_end().chars().next_back()?;
    let ends_term = is_in_word(last) || ")\"".contains(last);
    let ends_literal = matches!(token, "." | ":-" | "}");
    let inside = open.map_or(statement, |at| &statement[at..]);
    let is_in_tuple = |at| statement[..at].contains('#') && !inside.contains(':');
    match open.and_then(|_| inside.chars().next()) {
        Some('(') if ends_term || "(;".contains(last) => Some(") or ;"),
        Some('[') if ends_term => Some("]"),
        Some('{') if ends_term && (ends_literal || open.is_some_and(is_in_tuple)) => Some("} or ;"),
        Some(_) => None,
        None if statement.contains(":-") => {
            (ends_term && ends_literal).then_some(": or \",\" or . or ;")
        }
        None if last != '}' => None,
        None => Some(if statement.contains("imize") { "." } else { ". or :-" }),
    }
}

/// The statement in which a text ends, and the position in it of the innermost open bracket.
fn unfinished_statement(text: &str) -> (&str, Option<usize>) {
    let (mut start, mut open) = (0, Vec::new());
    let mut bytes = text.bytes().enumerate().peekable();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'(' | b'[' | b'{' => open.push(at),
            b')' | b']' | b'}' => drop(open.pop()),
            b'.' if bytes.next_if(|&(_, next)| next == b'.').is_none() => {
                start = at + 1;
                open.clear();
            }
            b'%' | b'"' => {
                let end = if byte == b'%' { b'\n' } else { byte };
                bytes.find(|&(_, next)| next == end);
            }
            _ => {}
        }
    }
    (&text[start..], open.last().map(|at| at - start))
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_'".contains(character)
}
