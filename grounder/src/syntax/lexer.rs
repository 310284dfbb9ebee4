//! The tokens of gringo's language.

use logos::{FilterResult, Lexer, Logos};

use crate::source::Span;

#[derive(Logos, Clone, Copy, PartialEq, Eq, Debug)]
#[logos(skip r"[ \t\r\n\x0b\x0c\u{a0}\u{2007}\u{202f}\u{feff}]+")]
#[logos(skip(r"(%([^*\r\n][^\r\n]*)?)|(#![^\r\n]*)", allow_greedy = true))]
pub(crate) enum Token {
    #[regex(r"[_']*[a-z][A-Za-z0-9_']*")]
    Identifier,
    #[regex(r"[_']*[A-Z][A-Za-z0-9_']*")]
    Variable,
    #[token("_")]
    Anonymous,
    #[regex(r"0|[1-9][0-9]*|0x[0-9A-Fa-f]+|0o[0-7]+|0b[01]+")]
    Number,
    #[regex(r#""([^\\"\n]|\\[\\"n])*""#)]
    String,
    #[token("not")]
    Not,

    #[regex("#inf(imum)?")]
    Infimum,
    #[regex("#sup(remum)?")]
    Supremum,
    #[token("#true")]
    True,
    #[token("#false")]
    False,
    #[token("#count")]
    Count,
    #[token("#sum")]
    Sum,
    #[token("#sum+")]
    SumPlus,
    #[token("#min")]
    Min,
    #[token("#max")]
    Max,
    #[token("#const")]
    Const,
    #[token("#show")]
    Show,
    #[token("#defined")]
    Defined,
    #[token("#include")]
    Include,
    #[token("#external")]
    External,
    #[token("#program")]
    Program,
    #[regex("#minimi[sz]e")]
    Minimize,
    #[regex("#maximi[sz]e")]
    Maximize,
    #[token("#project")]
    Project,
    #[token("#heuristic")]
    Heuristic,
    #[token("#edge")]
    Edge,

    #[token(".")]
    Dot,
    #[token("..")]
    Dots,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(":-")]
    If,
    #[token(":~")]
    WeakIf,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("@")]
    At,
    #[token("|")]
    Bar,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("**")]
    Power,
    #[token("/")]
    Slash,
    #[token("\\")]
    Backslash,
    #[token("&")]
    Ampersand,
    #[token("?")]
    Question,
    #[token("^")]
    Caret,
    #[token("~")]
    Tilde,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[regex("==?")]
    Equal,
    #[regex("!=|<>")]
    NotEqual,
    #[token(">=")]
    GreaterEqual,
    #[token(">")]
    Greater,

    /// No statement has this token, so that the parser stops at it. An open comment is one.
    #[regex("#[A-Za-z0-9_]*", priority = 1)]
    #[token("%*", block_comment)]
    Invalid,
}

/// Skips a block comment. As in gringo they nest, and a line comment inside one hides `*%`.
fn block_comment(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), ()> {
    let mut rest = lexer.remainder().as_bytes();
    let mut depth = 1usize;
    while depth > 0 {
        rest = match rest {
            [] => return FilterResult::Emit(()),
            [b'*', b'%', after @ ..] => {
                depth -= 1;
                after
            }
            [b'%', b'*', after @ ..] => {
                depth += 1;
                after
            }
            [b'%', ..] => &rest[rest.iter().take_while(|byte| !b"\r\n".contains(byte)).count()..],
            [_, after @ ..] => after,
        };
    }
    lexer.bump(lexer.remainder().len() - rest.len());
    FilterResult::Skip
}

/// A token, its text and its place.
pub(super) type Seen<'t> = (Token, &'t str, Span);

/// A lexer with one token of lookahead. Copy it to come back to a place.
#[derive(Clone)]
pub(super) struct Tokens<'t> {
    lexer: Lexer<'t, Token>,
    /// The next token, or `None` at the end.
    pub(super) peek: Option<Token>,
}

impl<'t> Tokens<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self::at(text, 0)
    }

    /// The tokens from the byte `start` on.
    pub(super) fn at(text: &'t str, start: usize) -> Self {
        let mut tokens = Self { lexer: Token::lexer(text), peek: None };
        tokens.lexer.bump(start);
        tokens.advance();
        tokens
    }

    #[inline]
    pub(super) fn advance(&mut self) {
        self.peek = self.lexer.next().map(|token| token.unwrap_or(Token::Invalid));
    }

    /// Steps over the next token if it is this one.
    #[inline]
    pub(super) fn accept(&mut self, token: Token) -> bool {
        let found = self.peek == Some(token);
        if found {
            self.advance();
        }
        found
    }

    /// Where the next token is.
    #[inline]
    pub(super) fn range(&self) -> std::ops::Range<usize> {
        self.lexer.span()
    }

    /// The whole text.
    pub(super) fn source(&self) -> &'t str {
        self.lexer.source()
    }

    /// The text of the next token.
    #[inline]
    pub(super) fn text(&self) -> &'t str {
        self.lexer.slice()
    }
}

/// The value of a [`Token::Number`], if it fits in 32 bits without a sign.
#[inline]
pub(super) fn number(text: &str) -> Option<u32> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x', ..] => (&text[2..], 16),
        [b'0', b'o', ..] => (&text[2..], 8),
        [b'0', b'b', ..] => (&text[2..], 2),
        _ => (text, 10),
    };
    u32::from_str_radix(digits, radix).ok()
}

/// The content of a [`Token::String`].
pub(super) fn unquote(text: &str) -> std::borrow::Cow<'_, str> {
    let inner = &text[1..text.len() - 1];
    if !inner.contains('\\') {
        return inner.into();
    }
    let mut chars = inner.chars();
    let unescaped = std::iter::from_fn(|| match chars.next()? {
        '\\' => chars.next().map(|c| if c == 'n' { '\n' } else { c }),
        c => Some(c),
    });
    unescaped.collect::<String>().into()
}
