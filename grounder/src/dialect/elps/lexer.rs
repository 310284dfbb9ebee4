//! The tokens of ELPS.
//!
//! `sorts`, `predicates` and `rules` are not reserved. One opens a section only where a statement
//! may start, before the rules, and not as the name in a declaration such as `rules(#s).`

use logos::{Lexer, Logos};

use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::source::{SourceId, Span};
use crate::syntax::term::{MAX_NESTING, Relation};

#[derive(Logos, Clone, Copy, PartialEq, Eq, Debug)]
#[logos(skip r"[ \t\r\n\x0b\x0c\u{a0}\u{2007}\u{202f}\u{feff}]+")]
#[logos(skip(r"%[^\r\n]*", allow_greedy = true))]
pub(super) enum Token {
    #[regex("[a-z][A-Za-z0-9_]*")]
    Name,
    #[regex("[A-Z][A-Za-z0-9_]*")]
    Variable,
    #[token("_")]
    Anonymous,
    #[regex("[0-9]+")]
    Integer,
    #[regex("#[a-z][A-Za-z0-9_]*")]
    Sort,

    Sorts,
    Predicates,
    Rules,
    #[token("#const")]
    Const,
    #[token("#maxint")]
    MaxInt,
    #[token("#count")]
    Count,
    #[token("#sum")]
    Sum,
    #[token("#min")]
    Min,
    #[token("#max")]
    Max,
    #[token("not")]
    Not,
    #[token("and")]
    And,
    #[token("or")]
    Or,
    #[token("K$")]
    Known,
    #[token("M$")]
    Possible,

    #[token("=")]
    Equal,
    #[token("==", |_| Relation::Equal)]
    #[token("!=", |_| Relation::NotEqual)]
    #[token("<", |_| Relation::Less)]
    #[token("<=", |_| Relation::LessEqual)]
    #[token(">", |_| Relation::Greater)]
    #[token(">=", |_| Relation::GreaterEqual)]
    Relation(Relation),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Slash,

    #[token("(")]
    OpenParenthesis,
    #[token(")")]
    CloseParenthesis,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":-")]
    If,
    /// A weak constraint or a consistency-restoring rule, which ELPS inherits from SPARC.
    #[token(":~")]
    #[token(":+")]
    SparcNeck,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token("|")]
    Bar,
    #[token("..")]
    Dots,
    #[token(".")]
    Dot,
    /// Anything else, which no grammar rule takes.
    Invalid,
}

pub(super) struct Tokens<'a> {
    lexer: Lexer<'a, Token>,
    source: SourceId,
    at_statement_start: bool,
    in_rules: bool,
    open_parentheses: u32,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str, source: SourceId) -> Self {
        let lexer = Token::lexer(text);
        Self { lexer, source, at_statement_start: true, in_rules: false, open_parentheses: 0 }
    }

    fn in_context(&mut self, token: Token) -> Result<Token, Diagnostic> {
        let span = Span::new(self.source, self.lexer.span().start, self.lexer.span().end);
        match token {
            Token::Name if self.at_statement_start && !self.in_rules => return Ok(self.keyword()),
            Token::OpenParenthesis if self.open_parentheses == MAX_NESTING => {
                let message = format!("parentheses nest more than {MAX_NESTING} deep");
                let error = Diagnostic::limit(span, message);
                return Err(error.with_help("split the expression into named parts"));
            }
            Token::OpenParenthesis => self.open_parentheses += 1,
            Token::CloseParenthesis => {
                self.open_parentheses = self.open_parentheses.saturating_sub(1);
            }
            Token::SparcNeck => {
                let message = format!("`{}` has no meaning in ELPS", self.lexer.slice());
                let error = Diagnostic::new(DiagnosticKind::Unsupported, span, message);
                return Err(error.with_help("put costs in a file in clingo's syntax, with `:~`"));
            }
            _ => {}
        }
        Ok(token)
    }

    fn keyword(&self) -> Token {
        match self.lexer.slice() {
            _ if self.lexer.remainder().starts_with('(') => Token::Name,
            "sorts" => Token::Sorts,
            "predicates" => Token::Predicates,
            "rules" => Token::Rules,
            _ => Token::Name,
        }
    }
}

impl Iterator for Tokens<'_> {
    type Item = Fallible<(usize, Token, usize)>;

    fn next(&mut self) -> Option<Self::Item> {
        let (token, at) = (self.lexer.next()?, self.lexer.span());
        let token = self.in_context(token.unwrap_or(Token::Invalid));
        self.at_statement_start =
            matches!(token, Ok(Token::Dot | Token::Sorts | Token::Predicates));
        self.in_rules |= token == Ok(Token::Rules);
        Some(token.map(|token| (at.start, token, at.end)).map_err(Box::from))
    }
}
