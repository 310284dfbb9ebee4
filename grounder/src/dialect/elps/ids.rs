//! Sorts whose members are spelled out: ranges of ids, and concatenations.

use std::fmt::Write;

use super::sorts::{Sort, check_size};
use super::{Lowering, invalid};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::source::Span;

/// The longest id that a range or a concatenation may spell.
const MAX_LENGTH: usize = 255;

impl Lowering<'_, '_> {
    /// The words over a-z from `first` to `last` in character order, with a length between theirs.
    pub(super) fn id_range(&mut self, first: Span, last: Span) -> Fallible<Sort> {
        let span = first.to(last);
        let (first, last) = (self.reader.spelling(first), self.reader.spelling(last));
        if first > last || first.len() > last.len() {
            let help = "start with a bound that is neither greater nor longer than the other";
            return Err(invalid(span, "this range runs backwards", help));
        }
        check_length(last.len(), span)?;
        let words = || {
            (first.len()..=last.len())
                .flat_map(|length| Words::from(first, length).take_while(|word| **word <= *last))
        };
        // Counting first keeps the refusal of `a..zzzzzzzzzz` quick and small.
        let mut count = 0;
        for _ in words() {
            count = check_size(Some(count + 1), span)?;
            self.reader.spend(0)?;
        }
        let mut sort = Sort::default();
        words().try_for_each(|word| self.insert_word(&mut sort, &word, span))?;
        Ok(sort)
    }

    /// `[x][y]...`: one member of each part, joined.
    pub(super) fn concatenate(&mut self, parts: &[Sort], span: Span) -> Fallible<Sort> {
        let (mut sort, mut word) = (Sort::default(), String::new());
        self.for_each_tuple(parts, span, |this, pieces| {
            word.clear();
            for &piece in pieces {
                write!(word, "{}", this.reader.symbols.display(piece)).expect("a string grows");
                check_length(word.len(), span)?;
            }
            this.insert_word(&mut sort, &word, span)
        })?;
        Ok(sort)
    }

    fn insert_word(&mut self, sort: &mut Sort, word: &str, span: Span) -> Fallible {
        let is_id = word.starts_with(|c: char| c.is_ascii_lowercase()) && !word.contains('-');
        let member = match word.parse() {
            // No rule could mention it, and no ground program print it.
            _ if word == "not" => return Ok(()),
            Ok(number) => self.reader.symbols.number(number),
            Err(_) if is_id => {
                let name = self.reader.symbols.name(word);
                self.reader.apply(name, &[], span)?
            }
            Err(_) => {
                let message = format!("this spells `{word}`, which is no id and no 32-bit integer");
                return Err(invalid(span, message, "start with a part that holds only ids"));
            }
        };
        self.insert(sort, member)
    }
}

fn check_length(length: usize, span: Span) -> Fallible {
    if length > MAX_LENGTH {
        let message = format!("this spells an id of more than {MAX_LENGTH} characters");
        let error = Diagnostic::limit(span, message);
        return Err(error.with_help("use shorter ids").into());
    }
    Ok(())
}

/// The words of one length over a-z, in order.
struct Words {
    next: Option<String>,
}

impl Words {
    /// Starts at the first word that is not below `bound`. Digits, capitals and `_` all come before
    /// `a`, so from the first of them on, the least word will do.
    fn from(bound: &str, length: usize) -> Self {
        let letters: String = bound.chars().take_while(char::is_ascii_lowercase).collect();
        Self { next: Some(format!("{letters:a<length$}")) }
    }
}

impl Iterator for Words {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let word = self.next.take()?;
        self.next = word.rfind(|c| c != 'z').map(|at| {
            let mut next = word[..at].to_owned();
            next.push(char::from(word.as_bytes()[at] + 1));
            next.extend((at + 1..word.len()).map(|_| 'a'));
            next
        });
        Some(word)
    }
}
