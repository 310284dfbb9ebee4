//! Constants, integers and terms. A ground term is folded to a symbol as it is read.

use super::{DEFAULT_MAX_INT, Lowering, defined_twice, invalid};
use crate::diagnostic::Fallible;
use crate::source::Span;
use crate::syntax::term::{BinaryOp, Term, TermKind};
use crate::syntax::tree::Directive;

impl Lowering<'_, '_> {
    pub(super) fn set_max_int(&mut self, span: Span) -> Fallible {
        match self.max_int.replace((self.reader.integer(span)?, span)) {
            Some((_, first)) => Err(defined_twice("#maxint", span, first)),
            None => Ok(()),
        }
    }

    pub(super) fn max_int(&self) -> i32 {
        self.max_int.map_or(DEFAULT_MAX_INT, |(value, _)| value)
    }

    pub(super) fn define_constant(&mut self, name: Span, value: Span) -> Fallible {
        let Some(written) = self.unchecked_number(value)? else {
            let message = format!("`{}` is not a constant", self.reader.spelling(value));
            return Err(invalid(value, message, "use an integer or an earlier constant"));
        };
        let number = self.override_of(name).unwrap_or(written);
        let spelling = self.reader.spelling(name);
        match self.constants.insert(spelling, (number, name)) {
            Some((_, first)) => Err(defined_twice(spelling, name, first)),
            None => self.reader.spend(size_of::<(&str, i32, Span)>()),
        }
    }

    /// The integer that the caller gave a constant, as `-c` does.
    fn override_of(&mut self, name: Span) -> Option<i32> {
        let name = self.reader.name(name);
        self.reader.tree.directives.iter().find_map(|directive| match directive {
            Directive::Constant(constant) if constant.overrides && constant.name == name => {
                self.reader.symbols.as_number(constant.value.as_symbol()?)
            }
            _ => None,
        })
    }

    /// `#maxint` may follow the constants, so they are checked only now.
    pub(super) fn end_directives(&self) -> Fallible {
        let largest = self.constants.values().max();
        largest.map_or(Ok(()), |&(number, span)| self.within_max_int(number, span).map(drop))
    }

    fn within_max_int(&self, number: i32, span: Span) -> Fallible<i32> {
        if number <= self.max_int() {
            return Ok(number);
        }
        let message = format!("{number} is above `#maxint`, which is {}", self.max_int());
        Err(invalid(span, message, format!("start the program with `#maxint = {number}.`")))
    }

    /// The value of an integer or a constant. Any other word is an id.
    pub(super) fn number(&self, word: Span) -> Fallible<Option<i32>> {
        self.unchecked_number(word)?.map(|number| self.within_max_int(number, word)).transpose()
    }

    fn unchecked_number(&self, word: Span) -> Fallible<Option<i32>> {
        let spelling = self.reader.spelling(word);
        if spelling.starts_with(|c: char| c.is_ascii_digit()) {
            return self.reader.integer(word).map(Some);
        }
        Ok(self.constants.get(spelling).map(|&(number, _)| number))
    }

    pub(super) fn leaf(&mut self, word: Span) -> Fallible<Term> {
        self.reader.spend(size_of::<Term>())?;
        match self.number(word)? {
            Some(number) => Ok(Term::symbol(self.reader.symbols.number(number), word)),
            None => self.record(word, Vec::new(), word.range().end),
        }
    }

    /// Each `_` is a variable of its own, under a name that no program can spell.
    pub(super) fn variable(&mut self, span: Span) -> Fallible<Term> {
        self.reader.spend(size_of::<Term>())?;
        let name = match self.reader.spelling(span) {
            "_" => self.reader.symbols.name(&format!("_At{}", span.range().start)),
            _ => self.reader.name(span),
        };
        Ok(Term::variable(name, span))
    }

    pub(super) fn record(&mut self, name: Span, terms: Vec<Term>, end: usize) -> Fallible<Term> {
        let (span, name) = (self.reader.span(name.range().start, end), self.reader.name(name));
        match terms.iter().map(Term::as_symbol).collect::<Option<Vec<_>>>() {
            Some(arguments) => Ok(Term::symbol(self.reader.apply(name, &arguments, span)?, span)),
            None => Term::new(TermKind::Function(name, terms), span),
        }
    }

    /// An operation without a value stays as it is, for the grounder to judge.
    pub(super) fn arithmetic(&mut self, op: BinaryOp, left: Term, right: Term) -> Fallible<Term> {
        let value =
            self.as_number(&left).zip(self.as_number(&right)).and_then(|(a, b)| op.apply(a, b));
        match value.and_then(|value| i32::try_from(value).ok()) {
            Some(n) => Ok(Term::symbol(self.reader.symbols.number(n), left.span.to(right.span))),
            None => Term::binary(op, left, right),
        }
    }

    pub(super) fn as_number(&self, term: &Term) -> Option<i32> {
        self.reader.symbols.as_number(term.as_symbol()?)
    }
}
