//! Syntax errors that say what to change.
//!
//! The parser knows only the token that it stopped at. The usual causes show in the text around
//! it: a construct that is refused on purpose, another solver's syntax, a pasted character.

use lalrpop_util::ParseError;

use super::compound;
use super::lexer::{Seen, Token, Tokens};
use crate::diagnostic::DiagnosticKind::{Syntax, Unsupported};
use crate::diagnostic::{Diagnostic, Error, abridge};
use crate::source::{SourceId, Span};

/// Characters that come with text pasted from a paper, with their names and ASCII forms.
const PASTED: &[(&str, &str, &str)] = &[
    ("∼˜～", "a typographic tilde", "`~` or `not`"),
    ("←⟵⇐", "an arrow", "`:-`"),
    ("¬", "a negation sign", "`-` for strong negation, or `not`"),
    ("−–—‐‑", "a typographic minus or dash", "`-`"),
    ("“”„", "a curly quote", "`\"`"),
    ("‘’′", "a curly apostrophe", "`'`, or `\"` around a string"),
    ("∨", "a disjunction sign", "`;`"),
    ("∧", "a conjunction sign", "`,`"),
    ("≠", "a not-equal sign", "`!=`"),
    ("≤", "a less-or-equal sign", "`<=`"),
    ("≥", "a greater-or-equal sign", "`>=`"),
    ("×∗", "a multiplication sign", "`*`"),
    ("…", "an ellipsis", "`..`"),
    ("⊥", "a falsum", "`#false`"),
    ("⊤", "a verum", "`#true`"),
];

const OTHER_SOLVER: &str = "write `&k{ p }` for K p and `&m{ p }` for M p";
const OR_ELPS: &str = "; `--dialect elps` is for files that declare their sorts and predicates";

/// The error for a failed parse of the clingo statement that starts at `start`.
pub(super) fn explain(
    error: ParseError<usize, Token, Box<Error>>,
    text: &str,
    source: SourceId,
    start: usize,
) -> Box<Error> {
    let stop = match &error {
        ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => token.0,
        ParseError::UnrecognizedEof { location, .. } => *location,
        _ => return unexpected(error, text, source),
    };
    let (seen, at) = tokens_around(text, source, start, stop);
    let around = [seen[at - 1], seen[at], seen[at + 1]];
    let cause = earlier_theory_atom(&seen[..=at])
        .or_else(|| compound::explain(&seen[..=at], text))
        .or_else(|| refusal(around))
        .or_else(|| slip(around));
    cause.map_or_else(|| unexpected(error, text, source), Box::from)
}

/// The plain error for a failed parse, in any dialect.
pub(crate) fn unexpected<T>(
    error: ParseError<usize, T, Box<Error>>,
    text: &str,
    source: SourceId,
) -> Box<Error> {
    let (start, end, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::InvalidToken { location } => (location, location, Vec::new()),
        ParseError::UnrecognizedEof { location, expected } => (location, location, expected),
        ParseError::UnrecognizedToken { token, expected } => (token.0, token.2, expected),
        ParseError::ExtraToken { token } => (token.0, token.2, Vec::new()),
    };
    if let Some(error) = strange_character(text, source, start).filter(|_| start < end) {
        return error.into();
    }
    let message = match &text[start..end] {
        "" => "unexpected end of input".to_owned(),
        found => format!("unexpected `{}`", abridge(found)),
    };
    let error = Diagnostic::new(Syntax, Span::new(source, start, end), message);
    Diagnostic { help: expectation(&expected), ..error }.into()
}

/// The error for a character at `at` that no dialect has, if there is one.
pub(crate) fn strange_character(text: &str, source: SourceId, at: usize) -> Option<Diagnostic> {
    let c = text[at..].chars().next().filter(|c| !c.is_ascii_graphic())?;
    let code = format!("U+{:04X}", u32::from(c));
    let (message, help) = match PASTED.iter().find(|(all, ..)| all.contains(c)) {
        Some((_, name, ascii)) => (format!("`{c}` ({code}) is {name}"), format!("write {ascii}")),
        None if c == '\x1b' => (
            format!("unexpected escape character {code}"),
            "remove the colour codes of the terminal that this text comes from".to_owned(),
        ),
        None if c.is_control() => {
            (format!("unexpected control character {code}"), "is this a text file?".to_owned())
        }
        None => (
            format!("unexpected character `{c}` ({code})"),
            "outside strings and comments, write ASCII".to_owned(),
        ),
    };
    Some(Diagnostic::new(Syntax, Span::new(source, at, at + c.len_utf8()), message).with_help(help))
}

pub(super) fn not_an_atom(text: &str, span: Span) -> Diagnostic {
    let found = &text[span.range()];
    let help = match found.trim_start_matches(['-', '~', ' ']).as_bytes() {
        [b'K' | b'M'] | [b'K' | b'M', b'a'..=b'z' | b' ' | b'-', ..] => OTHER_SOLVER,
        [b'A'..=b'Z', ..] => "the name of a predicate starts with a lower-case letter",
        _ if found.starts_with('~') => "write `not` for default negation, `-` for strong negation",
        _ => "a literal is an atom such as `p(X)`, or a comparison such as `X < 3`",
    };
    Diagnostic::new(Syntax, span, format!("`{}` is not an atom", abridge(found))).with_help(help)
}

pub(super) fn theory_atom(span: Span) -> Diagnostic {
    Diagnostic::new(Unsupported, span, "theory atoms are not supported")
        .with_help("only the subjective literals `&k{ l }` and `&m{ l }` start with `&`")
}

pub(super) fn subjective_head(span: Span) -> Diagnostic {
    Diagnostic::new(Unsupported, span, "a subjective literal cannot be a head")
        .with_help("derive the atom itself; or demand that it be known, as in `:- not &k{ p }.`")
}

fn subjective_term(span: Span) -> Diagnostic {
    Diagnostic::new(Unsupported, span, "a subjective literal cannot stand here")
        .with_help("derive an atom from it in a rule of its own, and use that atom here")
}

/// The tokens of a statement up to the one after `stop`, and the position of the one at `stop`.
/// Tokens without text stand for the statement's ends.
fn tokens_around(
    text: &str,
    source: SourceId,
    start: usize,
    stop: usize,
) -> (Vec<Seen<'_>>, usize) {
    let mut seen = vec![(Token::Dot, "", Span::new(source, start, start))];
    let mut tokens = Tokens::new(&text[start..]);
    let mut at = None;
    while let Some(token) = tokens.peek.filter(|_| at.is_none_or(|at| seen.len() <= at + 1)) {
        let span = Span::new(source, start + tokens.range().start, start + tokens.range().end);
        at = at.or((span.range().start >= stop).then_some(seen.len()));
        seen.push((token, tokens.text(), span));
        tokens.advance();
    }
    let at = at.unwrap_or(seen.len());
    seen.extend([(Token::Dot, "", Span::new(source, stop, stop)); 2]);
    (seen, at)
}

/// A theory atom starts like a subjective literal, so the parser stops only somewhere inside it.
fn earlier_theory_atom(seen: &[Seen<'_>]) -> Option<Diagnostic> {
    let is_theory = |it: &&[Seen<'_>]| {
        let starts_literal = matches!(it[0].1, "" | ":-" | ":~" | ":" | "{" | "," | ";" | "not");
        starts_literal && it[1].1 == "&" && !matches!(it[2].1, "k" | "m" | "K" | "M")
    };
    seen.windows(3).find(is_theory).map(|it| theory_atom(it[1].2.to(it[2].2)))
}

/// The error for a construct of gringo's that is refused on purpose.
fn refusal([before, (_, found, span), after]: [Seen<'_>; 3]) -> Option<Diagnostic> {
    let (span, what, help) = match (before.1, found, after.1) {
        (_, "#script", _) => (span, "scripts are", "compute the facts beforehand"),
        (_, "#theory", _) => (span, "theories are", "`&k` and `&m` need no `#theory`"),
        _ if after.0 != Token::Identifier => return None,
        (_, "&", "k" | "m") => return Some(subjective_term(span.to(after.2))),
        (_, "&", _) => return Some(theory_atom(span.to(after.2))),
        _ => return None,
    };
    Some(Diagnostic::new(Unsupported, span, format!("{what} not supported")).with_help(help))
}

/// The error for a common mistake.
fn slip([before, (token, found, span), after]: [Seen<'_>; 3]) -> Option<Diagnostic> {
    let wrong =
        |span, what: &str, help: &str| Some(Diagnostic::new(Syntax, span, what).with_help(help));
    let is_operator = matches!(before.1.as_bytes(), [b'K' | b'M'] | [b'K' | b'M', b'a'..=b'z', ..]);
    match (before.1, found) {
        ("&", "K" | "M") => wrong(span, "unknown operator", "write `&k` or `&m`, in lower case"),
        _ if is_operator && starts_atom(token, found) => {
            let is_elps = found == "$" && matches!(after.0, Token::Identifier | Token::Minus);
            let help = [OTHER_SOLVER, if is_elps { OR_ELPS } else { "" }].concat();
            wrong(before.2, "this is the epistemic syntax of another solver", &help)
        }
        (_, "%*") => wrong(span, "this comment is never closed", "end it with `*%`"),
        _ if token == Token::Invalid && found.starts_with('"') => wrong(
            Span::new(span.source(), span.range().start, span.range().start + 1),
            "this string is not closed on its line, or has an unknown escape",
            "end it with `\"`; the escapes are `\\\"`, `\\\\` and `\\n`",
        ),
        (_, "v") => wrong(span, "unexpected `v`", "write `;` for a disjunction"),
        ("sorts" | "predicates", _) | (_, "#maxint") => {
            wrong(span, "this looks like a program for ELPS", "use `--dialect elps`")
        }
        _ if token == Token::Invalid && found.starts_with('#') => {
            wrong(span, &format!("unknown directive `{}`", abridge(found)), DIRECTIVES)
        }
        (_, "") => wrong(span, "unexpected end of input", "a statement ends with `.`"),
        _ => None,
    }
}

const DIRECTIVES: &str = "the directives are #const, #defined, #edge, #external, #heuristic, \
                          #include, #maximize, #minimize, #program, #project and #show";

fn starts_atom(token: Token, text: &str) -> bool {
    token == Token::Identifier || matches!(text, "$" | "(" | "~" | "not")
}

/// What the parser would have taken, if that is short enough to help.
fn expectation(expected: &[String]) -> Option<String> {
    const OPERATORS: [&str; 16] =
        ["..", "^", "?", "&", "+", "-", "*", "/", "\\\\", "**", "<", "<=", "=", "!=", ">=", ">"];
    let all: Vec<&str> = expected.iter().map(|token| token.trim_matches('"')).collect();
    if all.contains(&"variable") && all.contains(&"number") && all.contains(&"(") {
        let what = if all.contains(&"#true") { "a literal" } else { "a term" };
        return Some(format!("expected {what}"));
    }
    let is_telling =
        |token: &&str| all.len() <= 4 || !(OPERATORS.contains(token) || token.starts_with('#'));
    let quoted = all.iter().copied().filter(is_telling).map(|token| match token {
        "identifier" => "a name".to_owned(),
        "variable" | "number" | "string" => format!("a {token}"),
        _ => format!("`{token}`"),
    });
    let mut quoted: Vec<String> = quoted.collect();
    let last = quoted.pop()?;
    let or = if quoted.is_empty() { "" } else { " or " };
    Some(format!("expected {}{or}{last}", quoted.join(", ")))
}
