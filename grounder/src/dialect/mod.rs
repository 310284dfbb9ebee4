//! The input syntaxes of other solvers, each read into the one syntax tree.

mod elps;
mod reader;
mod wviews;

use lalrpop_util::ParseError;

use crate::diagnostic::{Error, Fallible};
use crate::host::Monitor;
use crate::source::SourceId;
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
}

impl Dialect {
    /// The dialect that a file's name suggests. `.sp` and `.elps` are ELPS. `.elp` is used for both
    /// other dialects, and is Wviews unless the text parses as clingo or has `&k` or `&m`.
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
            "sp" | "elps" => Self::Elps,
            "elp" if !has_subjective_braces(text) && !syntax::is_well_formed(text) => Self::Wviews,
            _ => Self::Clingo,
        }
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
    match dialect {
        Dialect::Wviews => wviews::parse(reader),
        Dialect::Elps => elps::parse(reader),
        Dialect::Clingo => unreachable!("clingo's syntax has its own parser"),
    }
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
