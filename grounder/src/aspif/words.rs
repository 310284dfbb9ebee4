//! The numbers and strings of an aspif line.

use std::ops::RangeInclusive;

use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::source::{SourceId, Span};
use crate::syntax::errors::strange_character;

pub(super) struct Words<'t> {
    text: &'t str,
    source: SourceId,
    at: usize,
    /// Where the last word began.
    start: usize,
}

impl<'t> Words<'t> {
    pub(super) fn new(text: &'t str, source: SourceId) -> Self {
        Self { text, source, at: 0, start: 0 }
    }

    /// The place of the last word.
    pub(super) fn span(&self) -> Span {
        Span::new(self.source, self.start, self.at)
    }

    pub(super) fn error(&self, kind: DiagnosticKind, message: &str, help: &str) -> Diagnostic {
        Diagnostic::new(kind, self.span(), format!("aspif: {message}")).with_help(help)
    }

    /// The next word on the line, which is empty at its end.
    pub(super) fn word(&mut self) -> &'t str {
        self.skip(|byte| byte == b' ' || byte == b'\t');
        self.start = self.at;
        self.skip(|byte| byte.is_ascii_graphic());
        if !self.text.as_bytes().get(self.at).is_none_or(u8::is_ascii_whitespace) {
            self.untidy_word();
        }
        &self.text[self.start..self.at]
    }

    /// Reads the last word again, where non-breaking spaces and other characters may stand.
    #[cold]
    fn untidy_word(&mut self) {
        let rest = self.text[self.start..].trim_start_matches([' ', '\t', '\u{a0}']);
        self.start = self.text.len() - rest.len();
        self.at = self.start + rest.find(is_blank).unwrap_or(rest.len());
    }

    pub(super) fn number(&mut self, what: &str, range: RangeInclusive<i64>) -> Fallible<i64> {
        let number = self.word().parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| self.expected(what, range).into())
    }

    #[cold]
    fn expected(&self, what: &str, range: RangeInclusive<i64>) -> Diagnostic {
        let strange = strange_character(&self.text[..self.at], self.source, self.start);
        strange.unwrap_or_else(|| {
            let help = format!("write a number from {} to {}", range.start(), range.end());
            self.error(DiagnosticKind::Syntax, &format!("expected {what}"), &help)
        })
    }

    pub(super) fn count(&mut self) -> Fallible<usize> {
        Ok(self.number("a length", 0..=i32::MAX.into())? as usize)
    }

    pub(super) fn integer(&mut self, what: &str) -> Fallible<i32> {
        Ok(self.number(what, i32::MIN.into()..=i32::MAX.into())? as i32)
    }

    /// A length, a blank, and a string of that many bytes; or of that many characters, which is
    /// what decoding makes of bytes in Latin-1.
    pub(super) fn string(&mut self) -> Fallible<&'t str> {
        let length = self.count()?;
        let rest = self.text[self.at..].strip_prefix(is_blank).unwrap_or_default();
        let is_end = |&end: &usize| rest.get(end..).is_some_and(|it| it.starts_with(is_blank));
        let in_characters = || Some(rest.char_indices().nth(length)?.0).filter(is_end);
        let Some(end) = Some(length).filter(is_end).or_else(in_characters) else {
            let (message, help) = ("no string of this length follows", "count its bytes");
            return Err(self.error(DiagnosticKind::Syntax, message, help).into());
        };
        self.at = self.text.len() - rest.len() + end;
        Ok(&rest[..end])
    }

    pub(super) fn rest_of_line(&mut self) -> &'t str {
        self.start = self.at;
        self.skip(|byte| byte != b'\n' && byte != b'\r');
        self.text[self.start..self.at].trim()
    }

    /// Moves to the next line that is not blank.
    pub(super) fn end_line(&mut self) -> Fallible {
        if !self.word().is_empty() {
            let (message, help) = ("expected the end of the line", "check the lengths before this");
            return Err(self.error(DiagnosticKind::Syntax, message, help).into());
        }
        self.skip_blank_lines();
        Ok(())
    }

    pub(super) fn skip_blank_lines(&mut self) {
        self.at = self.text.len() - self.text[self.at..].trim_start_matches(is_blank).len();
    }

    fn skip(&mut self, test: impl Fn(u8) -> bool) {
        self.at += self.text.as_bytes()[self.at..].iter().take_while(|&&byte| test(byte)).count();
    }
}

pub(super) fn is_blank(c: char) -> bool {
    c.is_ascii_whitespace() || c == '\u{a0}'
}
