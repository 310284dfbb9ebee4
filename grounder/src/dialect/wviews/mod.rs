//! The input language of Wviews.
//!
//! It has no safety condition: each variable ranges over all the constants that are arguments
//! anywhere. So each constant becomes a fact of a helper predicate, which then binds each variable.

mod lexer;

use lalrpop_util::lalrpop_mod;
use logos::Logos;
use rustc_hash::FxHashSet;

use super::reader::{Reader, membership};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::source::Span;
use crate::symbol::{Name, Symbol};
use crate::syntax::term::Term;
use crate::syntax::tree::{Atom, BodyItem, Head, Literal, Rule, Sign};
use lexer::Token;

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/dialect/wviews/grammar.rs"
);

pub(super) fn parse(reader: Reader<'_, '_>) -> Fallible {
    let tokens = Token::lexer(reader.text).spanned();
    let tokens = tokens.map(|(token, at)| Ok((at.start, token.unwrap_or(Token::Invalid), at.end)));
    let mut lowering = Lowering::new(reader);
    let parsed = grammar::ProgramParser::new().parse(&mut lowering, tokens);
    parsed.map_err(|error| super::syntax_error(error, &lowering.reader, advice))
}

/// What a token that is out of place usually means.
fn advice(token: Token, _expected: &[String]) -> Option<&'static str> {
    match token {
        Token::Capitalised => Some("start a predicate's name with a lower-case letter"),
        Token::Known | Token::Possible => {
            Some("put `K` and `M` only before a body literal, and start names in lower case")
        }
        Token::Open => Some("use a name, an integer or a variable: terms do not nest in Wviews"),
        Token::Not => Some("put `not` only at the start of a body literal"),
        _ => None,
    }
}

pub(crate) struct Lowering<'a, 'h> {
    reader: Reader<'a, 'h>,
    /// The helper that holds of every constant. All Wviews sources of a program share it.
    universe: Name,
    constants: FxHashSet<Symbol>,
    /// The variables of the rule that is being read.
    variables: Vec<(Name, Span)>,
}

impl<'a, 'h> Lowering<'a, 'h> {
    fn new(reader: Reader<'a, 'h>) -> Self {
        let universe = reader.symbols.name("#universe");
        Self { reader, universe, constants: FxHashSet::default(), variables: Vec::new() }
    }

    fn rule(&mut self, head: Vec<Atom>, mut body: Vec<BodyItem>, l: usize, r: usize) -> Fallible {
        self.variables.sort_unstable();
        self.variables.dedup_by_key(|(name, _)| *name);
        for (name, span) in self.variables.drain(..) {
            body.push(BodyItem::Literal(membership(self.universe, Term::variable(name, span))));
        }
        let head = head.into_iter().map(|atom| Literal::atom(Sign::Positive, atom).into());
        let span = self.reader.span(l, r);
        self.reader.spend(0)?;
        self.reader.add_rule(Rule { head: Head::Disjunction(head.collect()), body, span })
    }

    fn constant(&mut self, span: Span) -> Fallible<Term> {
        let name = self.reader.name(span);
        let symbol = self.reader.apply(name, &[], span)?;
        self.argument(symbol, span)
    }

    fn integer(&mut self, span: Span) -> Fallible<Term> {
        let symbol = self.reader.symbols.number(self.reader.integer(span)?);
        self.argument(symbol, span)
    }

    fn argument(&mut self, symbol: Symbol, span: Span) -> Fallible<Term> {
        if self.constants.insert(symbol) {
            self.reader.tree.facts.push(self.universe, false, &[symbol], span);
        }
        self.reader.spend(size_of::<Term>())?;
        Ok(Term::symbol(symbol, span))
    }

    fn variable(&mut self, span: Span) -> Fallible<Term> {
        let word = self.reader.spelling(span);
        if word.contains(|c: char| c.is_ascii_lowercase()) {
            let message = format!("`{word}` is neither a constant nor a variable");
            let (constant, variable) = (word.to_lowercase(), word.to_uppercase());
            let help = format!("write `{constant}` for a constant or `{variable}` for a variable");
            let error = Diagnostic::new(DiagnosticKind::Syntax, span, message);
            return Err(error.with_help(help).into());
        }
        let name = self.reader.name(span);
        self.variables.push((name, span));
        self.reader.spend(size_of::<Term>())?;
        Ok(Term::variable(name, span))
    }
}
