//! A fast path for ground facts, which are nearly all of a large instance.
//!
//! It reads straight into symbols and reports nothing: at the first token that it does not know,
//! the statement is left to the full parser.

use super::lexer::{self, Token, Tokens};
use super::tree::Facts;
use crate::source::{SourceId, Span};
use crate::symbol::{Name, Symbol, Symbols};

/// Deeper terms are left to the full parser, which does not recurse.
const MAX_DEPTH: usize = 32;

/// Wider atoms are left to the full parser, which polls the budget.
const MAX_ARGUMENTS: usize = 4096;

pub(super) struct FactReader<'a, 't> {
    pub(super) tokens: &'a mut Tokens<'t>,
    pub(super) symbols: &'a mut Symbols,
    /// The arguments of all open parentheses.
    pub(super) stack: &'a mut Vec<Symbol>,
}

impl FactReader<'_, '_> {
    /// Reads one fact. On `None`, the tokens are left anywhere in the statement.
    pub(super) fn read(&mut self, source: SourceId, facts: &mut Facts) -> Option<()> {
        self.stack.clear();
        let start = self.tokens.range().start;
        let negative = self.tokens.accept(Token::Minus);
        let name = self.name_and_arguments(0)?;
        let span = Span::new(source, start, self.tokens.range().end);
        self.tokens.accept(Token::Dot).then(|| facts.push(name, negative, self.stack, span))
    }

    /// Reads one atom.
    pub(super) fn atom(&mut self) -> Option<Symbol> {
        self.stack.clear();
        let negative = self.tokens.accept(Token::Minus);
        let name = self.name_and_arguments(0)?;
        self.symbols.apply(name, negative, self.stack).ok()
    }

    /// Reads one term.
    pub(super) fn value(&mut self) -> Option<Symbol> {
        self.stack.clear();
        self.term(0)
    }

    fn name_and_arguments(&mut self, depth: usize) -> Option<Name> {
        if self.tokens.peek? != Token::Identifier {
            return None;
        }
        let name = self.symbols.name(self.tokens.text());
        self.tokens.advance();
        if self.tokens.accept(Token::OpenParen) && self.arguments(depth)? {
            return None;
        }
        Some(name)
    }

    /// Reads up to the closing parenthesis, and says whether a comma stood right before it.
    fn arguments(&mut self, depth: usize) -> Option<bool> {
        let mut comma = false;
        while !self.tokens.accept(Token::CloseParen) {
            if depth >= MAX_DEPTH || self.stack.len() >= MAX_ARGUMENTS {
                return None;
            }
            let term = self.term(depth + 1)?;
            self.stack.push(term);
            comma = self.tokens.accept(Token::Comma);
            if !comma {
                return self.tokens.accept(Token::CloseParen).then_some(false);
            }
        }
        Some(comma)
    }

    fn term(&mut self, depth: usize) -> Option<Symbol> {
        let negative = self.tokens.accept(Token::Minus);
        let symbol = match self.tokens.peek? {
            Token::Identifier | Token::OpenParen => return self.function(negative, depth),
            Token::Number => {
                let number = i64::from(lexer::number(self.tokens.text())?);
                self.symbols.number(if negative { -number } else { number }.try_into().ok()?)
            }
            _ if negative => return None,
            Token::String => self.symbols.string(&lexer::unquote(self.tokens.text())),
            Token::Infimum => Symbol::INFIMUM,
            Token::Supremum => Symbol::SUPREMUM,
            _ => return None,
        };
        self.tokens.advance();
        Some(symbol)
    }

    fn function(&mut self, negative: bool, depth: usize) -> Option<Symbol> {
        let base = self.stack.len();
        let name = if self.tokens.accept(Token::OpenParen) {
            if !self.arguments(depth)? && self.stack.len() == base + 1 {
                return self.stack.pop().filter(|_| !negative);
            }
            Name::TUPLE
        } else {
            self.name_and_arguments(depth)?
        };
        let symbol = self.symbols.apply(name, negative, &self.stack[base..]).ok();
        self.stack.truncate(base);
        symbol
    }
}
