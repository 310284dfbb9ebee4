//! The tokens of Wviews.
//!
//! What a capital means depends on where it stands. Outside parentheses `Keligible` is the
//! operator `K` and a name; inside them `K` starts a variable.

use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, PartialEq, Eq, Debug)]
#[logos(extras = InsideParentheses)]
#[logos(skip r"[ \t\r\n\x0b\x0c\u{a0}\u{2007}\u{202f}\u{feff}]+")]
#[logos(skip(r"%[^\r\n]*", allow_greedy = true))]
pub(super) enum Token {
    #[regex("[a-z][A-Za-z0-9_]*")]
    Name,
    #[regex("[0-9]+")]
    Integer,
    #[regex("[A-Z]", capital)]
    Capitalised,
    Known,
    Possible,
    #[token("v", priority = 3)]
    Or,
    #[token("not")]
    Not,
    #[token("~")]
    #[token("-")]
    Negation,
    #[token("(", |lexer| lexer.extras.0 = true)]
    Open,
    #[token(")", |lexer| lexer.extras.0 = false)]
    Close,
    #[token(":-")]
    If,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    /// Anything else, which no grammar rule takes.
    Invalid,
}

#[derive(Default)]
pub(super) struct InsideParentheses(bool);

fn capital(lexer: &mut Lexer<'_, Token>) -> Token {
    match (lexer.slice(), lexer.extras.0) {
        ("K", false) => Token::Known,
        ("M", false) => Token::Possible,
        _ => {
            let rest = lexer.remainder().bytes();
            lexer.bump(rest.take_while(|&c| c.is_ascii_alphanumeric() || c == b'_').count());
            Token::Capitalised
        }
    }
}
