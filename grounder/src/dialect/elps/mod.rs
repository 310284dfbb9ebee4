//! The sorted input language of ELPS and EP-ASP.
//!
//! A sort is evaluated to a set of symbols where it is defined. A rule is checked against the
//! declarations, and each argument with a variable adds the condition that it is in its sort. A
//! sort that some condition needs becomes the facts of a helper predicate.

mod atoms;
mod ids;
mod lexer;
mod records;
mod rules;
mod sorts;
mod terms;

use lalrpop_util::lalrpop_mod;
use rustc_hash::{FxHashMap, FxHashSet};

use super::reader::Reader;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Error, Fallible};
use crate::source::Span;
use crate::symbol::{Name, Symbol};
use atoms::Predicate;
use lexer::{Token, Tokens};
use sorts::NamedSort;

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/dialect/elps/grammar.rs"
);

/// `#maxint` unless the program sets it.
const DEFAULT_MAX_INT: i32 = 2000;

pub(super) fn parse(reader: Reader<'_, '_>) -> Fallible {
    let tokens = Tokens::new(reader.text, reader.source);
    let mut lowering = Lowering::new(reader);
    let parsed = grammar::ProgramParser::new().parse(&mut lowering, tokens);
    parsed.map_err(|error| super::syntax_error(error, &lowering.reader, advice))?;
    lowering.add_sort_facts()
}

/// What a token that is out of place usually means.
fn advice(token: Token, expected: &[String]) -> Option<&'static str> {
    match token {
        Token::Invalid => None,
        _ if expected.iter().any(|terminal| terminal == "\"predicates\"") => {
            Some("give the sections in this order: `sorts`, `predicates`, `rules`")
        }
        Token::Known | Token::Possible => Some("put `K$` and `M$` only before a body literal"),
        Token::Not => Some("put one `not` at most, at the start of a body literal"),
        Token::Or | Token::Semicolon => Some("write a disjunction with `|`, and a body with `,`"),
        _ => None,
    }
}

/// All that has been declared so far. Each submodule adds the methods for one part of the language.
pub(crate) struct Lowering<'a, 'h> {
    reader: Reader<'a, 'h>,
    max_int: Option<(i32, Span)>,
    constants: FxHashMap<&'a str, (i32, Span)>,
    /// The sorts in the order of definition, and their positions by name, `#` included.
    sorts: Vec<NamedSort>,
    sort_positions: FxHashMap<&'a str, usize>,
    /// The ground terms and the function names that occur in some sort's definition.
    mentioned_terms: FxHashSet<Symbol>,
    mentioned_functions: FxHashSet<Name>,
    /// The declared predicates, and the helper of each sort.
    predicates: FxHashMap<Name, Predicate>,
}

impl<'a, 'h> Lowering<'a, 'h> {
    fn new(reader: Reader<'a, 'h>) -> Self {
        Self {
            reader,
            max_int: None,
            constants: FxHashMap::default(),
            sorts: Vec::new(),
            sort_positions: FxHashMap::default(),
            mentioned_terms: FxHashSet::default(),
            mentioned_functions: FxHashSet::default(),
            predicates: FxHashMap::default(),
        }
    }
}

/// An error in something that parses.
fn invalid(span: Span, message: impl Into<String>, help: impl Into<String>) -> Box<Error> {
    Diagnostic::new(DiagnosticKind::Invalid, span, message).with_help(help).into()
}

fn defined_twice(what: &str, span: Span, first: Span) -> Box<Error> {
    Diagnostic::new(DiagnosticKind::Invalid, span, format!("`{what}` is defined twice"))
        .with_note(first, "it is first defined here")
        .with_help("remove or rename one of the two")
        .into()
}
