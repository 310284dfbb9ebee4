//! The error for `&k{ a ; b }` and `&k{ a , b }`, with what to write in their place.

use std::ops::Range;

use super::lexer::{Seen, Token, Tokens};
use crate::diagnostic::{Diagnostic, DiagnosticKind};

/// Longer formulas get advice about `a` and `b`, rather than in their own words.
const MAX_QUOTED: usize = 80;

/// The error for a parse that stopped at the last token `seen`, if that joins two literals
/// between the braces of a subjective one.
pub(super) fn explain(seen: &[Seen<'_>], text: &str) -> Option<Diagnostic> {
    let (&(joint, _, span), before) = seen.split_last()?;
    let is_disjunction = match joint {
        Token::Semicolon | Token::Bar => true,
        Token::Comma | Token::Ampersand => false,
        _ => return None,
    };
    let brace =
        before.iter().rposition(|it| matches!(it.0, Token::OpenBrace | Token::CloseBrace))?;
    let [.., sign, (_, "&", _), (_, operator @ ("k" | "m"), _), (_, "{", open)] = before[..=brace]
    else {
        return None;
    };
    let formula = Formula::new(&text[open.range().end..], joint)?;
    // `&k` distributes over a conjunction, and under `not` so does `&m` over a disjunction.
    let is_negated = sign.0 == Token::Not;
    let distributes = (operator == "k") != is_disjunction && is_negated == is_disjunction;
    let help = if distributes && !(is_negated && before[brace - 4].0 == Token::Not) {
        let not = if is_negated { "not " } else { "" };
        let each = formula.literals.iter().map(|it| format!("{not}&{operator}{{ {it} }}"));
        format!("write `{}`", each.collect::<Vec<_>>().join(", "))
    } else {
        let (atom, rules) = formula.definition(is_disjunction);
        format!("add `{rules}` and write `&{operator}{{ {atom} }}`")
    };
    let message = format!("`&{operator}` takes one literal");
    Some(Diagnostic::new(DiagnosticKind::Syntax, span, message).with_help(help))
}

struct Formula<'t> {
    literals: Vec<String>,
    /// Each variable, with the positive literals that have it.
    variables: Vec<(&'t str, Vec<usize>)>,
}

impl<'t> Formula<'t> {
    /// Splits the text up to the closing brace at each `joint` outside the arguments of an atom.
    fn new(text: &'t str, joint: Token) -> Option<Self> {
        let mut formula = Self { literals: vec![String::new()], variables: Vec::new() };
        let (mut tokens, mut depth, mut last) = (Tokens::new(text), 0, joint);
        while let Some(token) = tokens.peek.filter(|&it| it != Token::CloseBrace) {
            let literal = formula.literals.last_mut()?;
            match token {
                _ if token == joint && depth == 0 => formula.literals.push(String::new()),
                Token::OpenParen if depth == 0 && last != Token::Identifier => {}
                Token::CloseParen if depth == 0 => {}
                Token::Not | Token::Tilde if depth == 0 => literal.push_str("not "),
                _ => {
                    depth += i32::from(token == Token::OpenParen);
                    depth -= i32::from(token == Token::CloseParen);
                    literal.push_str(tokens.text());
                }
            }
            if tokens.range().end > MAX_QUOTED {
                return Some(Self {
                    literals: vec!["a".into(), "b".into()],
                    variables: Vec::new(),
                });
            } else if token == Token::Variable {
                formula.note_variable(tokens.text());
            }
            last = token;
            tokens.advance();
        }
        let is_whole = formula.literals.len() > 1 && !formula.literals.contains(&String::new());
        is_whole.then_some(formula)
    }

    fn note_variable(&mut self, name: &'t str) {
        let place = self.variables.iter().position(|it| it.0 == name).unwrap_or_else(|| {
            self.variables.push((name, Vec::new()));
            self.variables.len() - 1
        });
        let last = self.literals.len() - 1;
        self.variables[place].1.extend((!self.literals[last].starts_with("not ")).then_some(last));
    }

    /// An atom that holds just if the formula does, and its rules.
    fn definition(&self, is_disjunction: bool) -> (String, String) {
        let mut atom = if is_disjunction { "either" } else { "both" }.to_owned();
        if !self.variables.is_empty() {
            let names: Vec<_> = self.variables.iter().map(|it| it.0).collect();
            atom = format!("{atom}({})", names.join(","));
        }
        let rule = |places: Range<usize>| {
            let unbound =
                self.variables.iter().filter(|it| !it.1.iter().any(|it| places.contains(it)));
            let binders: Vec<_> = unbound.map(|it| format!("domain({})", it.0)).collect();
            format!("{atom} :- {}.", [&self.literals[places.clone()], &binders].concat().join(", "))
        };
        let all = 0..self.literals.len();
        let rules = match is_disjunction {
            true => all.map(|place| rule(place..place + 1)).collect::<Vec<_>>().join(" "),
            false => rule(all),
        };
        (atom, rules)
    }
}
