//! The input syntaxes of other solvers. Each becomes the one syntax tree, PDDL by way of a text.

pub mod aspq;
mod elps;
pub mod pddl;
mod reader;
mod wviews;

use lalrpop_util::ParseError;

use crate::diagnostic::{DiagnosticKind, Error, Fallible};
use crate::host::{Host, Monitor};
use crate::source::{SourceId, Sources};
use crate::symbol::Symbols;
use crate::syntax::tree::Tree;
use crate::syntax::{self, errors};
use reader::Reader;

/// The syntax of a source text.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
#[non_exhaustive]
pub enum Dialect {
    /// gringo's language with subjective literals; or aspif, if the text starts with `asp 1 `.
    #[default]
    Clingo,
    /// The input of Wviews.
    Wviews,
    /// The input of ELPS and EP-ASP.
    Elps,
    /// A planning domain or problem, or both. The two together stand for a program with a growing
    /// horizon, whose world views are the plans.
    Pddl,
    /// ASP(Q): clingo's syntax, in blocks that start with `%@exists` or `%@forall`. A text without
    /// such a line is part of the instance.
    Aspq,
}

impl Dialect {
    /// The dialect that a file's name suggests. `.sp` and `.elps` are ELPS. `.elp` is used for both
    /// other dialects. It is Wviews unless the text has `&k` or `&m`, parses as clingo, or gets
    /// further in clingo's syntax before it goes wrong. `.pddl` is PDDL, and so is any text that
    /// starts with `(define (`. One with a comment `%@exists` or `%@forall` is ASP(Q).
    ///
    /// ```
    /// use elpis_grounder::Dialect;
    ///
    /// assert_eq!(Dialect::detect("a.elp", "p :- ~Kq."), Dialect::Wviews);
    /// assert_eq!(Dialect::detect("a.elp", "p :- not &k{ q }."), Dialect::Clingo);
    /// assert_eq!(Dialect::detect("a.lp", "p :- ~Kq."), Dialect::Clingo);
    /// ```
    pub fn detect(name: &str, text: &str) -> Self {
        let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
        match extension.to_ascii_lowercase().as_str() {
            _ if pddl::starts_a_definition(text) => Self::Pddl,
            "pddl" => Self::Pddl,
            _ if syntax::markers::first_quantifier(text).is_some() => Self::Aspq,
            "sp" | "elps" => Self::Elps,
            "elp" if !has_subjective_braces(text) => match Self::Clingo.first_error(text) {
                Some(stop) if Self::Wviews.first_error(text).is_none_or(|it| it >= stop) => {
                    Self::Wviews
                }
                _ => Self::Clingo,
            },
            _ => Self::Clingo,
        }
    }

    /// Where a text stops being in this dialect, if it does.
    fn first_error(self, text: &str) -> Option<usize> {
        let (mut symbols, mut tree) = Default::default();
        let monitor = &mut Monitor::new(Host::new());
        let parsed = match self {
            Self::Clingo => syntax::check(text),
            _ => parse(self, text, SourceId::default(), &mut symbols, &mut tree, monitor),
        };
        let Error::Input(errors) = *parsed.err()? else { return None };
        Some(errors[0].span.range().start)
    }
}

/// Adds to a syntax error in clingo's syntax that its text is in another dialect, if it is.
pub(crate) fn suggest(error: &mut Error, sources: &Sources) {
    // Trying a dialect spends from no budget.
    const MAX_TEXT: usize = 1 << 20;
    let Error::Input(errors) = error else { return };
    let error = &mut errors[0];
    let text = sources.text(error.span.source());
    let Some(help) = error.help.as_mut().filter(|help| !help.contains("--dialect")) else { return };
    let fits = |it: &(Dialect, _)| it.0.first_error(text).is_none();
    if error.kind == DiagnosticKind::Syntax
        && text.len() <= MAX_TEXT
        && let Some((_, name)) =
            [(Dialect::Wviews, "wviews"), (Dialect::Elps, "elps")].into_iter().find(fits)
    {
        help.push_str(&format!("; or read the file as it is, with `--dialect {name}`"));
    }
}

/// A clingo program with a typing error should get the error of its own dialect.
fn has_subjective_braces(text: &str) -> bool {
    let mut code = text.split(['\n', '\r']).filter_map(|line| line.split('%').next());
    code.any(|line| line.contains("&k") || line.contains("&m"))
}

/// Adds a text in a dialect other than clingo's to `tree`.
pub(crate) fn parse(
    dialect: Dialect,
    text: &str,
    source: SourceId,
    symbols: &mut Symbols,
    tree: &mut Tree,
    monitor: &mut Monitor<'_>,
) -> Fallible {
    let reader = Reader { text, source, symbols, tree, monitor, memory: text.len() };
    let (parsed, name) = match dialect {
        Dialect::Wviews => (wviews::parse(reader), "Wviews"),
        Dialect::Elps => (elps::parse(reader), "ELPS"),
        Dialect::Clingo | Dialect::Pddl | Dialect::Aspq => {
            unreachable!("it goes to the parser of clingo's syntax")
        }
    };
    parsed.map_err(|mut error| {
        if let Error::Input(errors) = &mut *error
            && errors[0].kind == DiagnosticKind::Syntax
            && let Some(help) = &mut errors[0].help
        {
            help.push_str(&format!(" (the file is read as {name})"));
        }
        error
    })
}

/// The error for a failed parse. `advise` may know better than the list of expected tokens what
/// the token that is out of place means.
fn syntax_error<T: Copy>(
    error: ParseError<usize, T, Box<Error>>,
    reader: &Reader<'_, '_>,
    advise: fn(T, &[String]) -> Option<&'static str>,
) -> Box<Error> {
    let advice = match &error {
        ParseError::UnrecognizedToken { token, .. } if reader.text[token.0..].starts_with('&') => {
            Some("`&k` and `&m` are clingo's syntax: use `--dialect clingo`")
        }
        ParseError::UnrecognizedToken { token, expected } => advise(token.1, expected),
        _ => None,
    };
    let mut error = errors::unexpected(error, reader.text, reader.source);
    if let (Error::Input(diagnostics), Some(advice)) = (&mut *error, advice) {
        diagnostics[0].help = Some(advice.to_owned());
    }
    error
}
