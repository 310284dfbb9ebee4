//! The numbers and strings of an aspif line.

use std::ops::RangeInclusive;

use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::source::{SourceId, Span};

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

    pub(super) fn error(&self, kind: DiagnosticKind, message: &str) -> Diagnostic {
        Diagnostic::new(kind, self.span(), format!("aspif: {message}"))
    }

    /// The next word on the line, which is empty at its end.
    pub(super) fn word(&mut self) -> &'t str {
        self.skip(|byte| byte == b' ' || byte == b'\t');
        self.start = self.at;
        self.skip(|byte| !byte.is_ascii_whitespace());
        &self.text[self.start..self.at]
    }

    pub(super) fn number(&mut self, what: &str, range: RangeInclusive<i64>) -> Fallible<i64> {
        let number = self.word().parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| {
            let help = format!("write a number from {} to {}", range.start(), range.end());
            self.error(DiagnosticKind::Syntax, &format!("expected {what}")).with_help(help).into()
        })
    }

    pub(super) fn count(&mut self) -> Fallible<usize> {
        Ok(self.number("a length", 0..=i32::MAX.into())? as usize)
    }

    pub(super) fn integer(&mut self, what: &str) -> Fallible<i32> {
        Ok(self.number(what, i32::MIN.into()..=i32::MAX.into())? as i32)
    }

    /// A length in bytes, a blank, and that many bytes.
    pub(super) fn string(&mut self) -> Fallible<&'t str> {
        let length = self.count()?;
        let end = (self.at + 1).saturating_add(length);
        let string = self.text.get(self.at + 1..end);
        let string = string.ok_or_else(|| {
            self.error(DiagnosticKind::Syntax, "no string of this length follows")
        })?;
        self.at = end;
        Ok(string)
    }

    pub(super) fn rest_of_line(&mut self) -> &'t str {
        self.start = self.at;
        self.skip(|byte| byte != b'\n' && byte != b'\r');
        self.text[self.start..self.at].trim()
    }

    /// Moves to the next line that is not blank.
    pub(super) fn end_line(&mut self) -> Fallible {
        if !self.word().is_empty() {
            return Err(self.error(DiagnosticKind::Syntax, "expected the end of the line").into());
        }
        self.skip(|byte| byte.is_ascii_whitespace());
        Ok(())
    }

    fn skip(&mut self, test: impl Fn(u8) -> bool) {
        self.at += self.text.as_bytes()[self.at..].iter().take_while(|&&byte| test(byte)).count();
    }
}
