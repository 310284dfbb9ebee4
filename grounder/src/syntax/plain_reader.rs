//! A fast path for [plain rules](super::plain_rules). As with facts, it reports nothing, and leaves
//! all else to the full parser.

use super::facts::FactReader;
use super::lexer::Token;
use super::plain_rules::{PlainLiteral, PlainRules, Role};
use crate::source::{SourceId, Span};

/// Longer rules are left to the full parser, which polls the budget.
const MAX_LITERALS: usize = 4096;

impl FactReader<'_, '_> {
    /// Reads one plain rule. On `None`, the tokens are left anywhere in the statement.
    pub(super) fn plain_rule(&mut self, source: SourceId, rules: &mut PlainRules) -> Option<()> {
        let (start, first) = (self.tokens.range().start, rules.literals.len());
        let mut reader = RuleReader { reader: self, source, rules, first };
        let end = reader.rule().filter(|_| rules.literals.len() < u32::MAX as usize);
        match end {
            Some(end) => rules.end_rule(Span::new(source, start, end)),
            None => rules.literals.truncate(first),
        }
        end.map(drop)
    }
}

struct RuleReader<'r, 'a, 't> {
    reader: &'r mut FactReader<'a, 't>,
    source: SourceId,
    rules: &'r mut PlainRules,
    /// Where the literals of the rule in hand begin.
    first: usize,
}

impl RuleReader<'_, '_, '_> {
    /// Returns where the rule ends.
    fn rule(&mut self) -> Option<usize> {
        if self.accept(Token::OpenBrace) {
            self.literal(Role::Choice)?;
            while !self.accept(Token::CloseBrace) {
                self.accept(Token::Semicolon).then_some(())?;
                self.literal(Role::Choice)?;
            }
        } else if self.reader.tokens.peek != Some(Token::If) {
            self.literal(Role::Head)?;
        }
        let mut goes_on = self.accept(Token::If);
        while goes_on {
            let is_negative = self.accept(Token::Not);
            self.literal(if is_negative { Role::Negative } else { Role::Positive })?;
            goes_on = self.accept(Token::Comma) || self.accept(Token::Semicolon);
        }
        let end = self.reader.tokens.range().end;
        self.accept(Token::Dot).then_some(end)
    }

    fn literal(&mut self, role: Role) -> Option<()> {
        let start = self.reader.tokens.range().start;
        let atom = self.reader.atom()?;
        let (signature, _) = self.reader.symbols.as_function(atom)?;
        let next = self.reader.tokens.range().start;
        let is_whole =
            matches!(self.reader.tokens.peek?, Token::Comma | Token::Semicolon | Token::Dot);
        // A constant may replace the atom `-c`, which takes the rewriter.
        let is_plain = (is_whole || role.is_head()) && (signature.arity > 0 || !signature.negative);
        (is_plain && self.rules.literals.len() - self.first < MAX_LITERALS).then_some(())?;
        if !role.is_head() && self.rules.used.insert(signature) {
            let length = self.reader.tokens.source()[start..next].trim_end().len();
            self.rules.first_uses.push((signature, Span::new(self.source, start, start + length)));
        }
        self.rules.literals.push(PlainLiteral { atom, role, open: false });
        Some(())
    }

    fn accept(&mut self, token: Token) -> bool {
        self.reader.tokens.accept(token)
    }
}
