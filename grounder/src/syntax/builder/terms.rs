//! Terms. Ground ones are folded to symbols from the inside, so they may nest as deep as symbols.

use smallvec::SmallVec;

use super::Builder;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::source::Span;
use crate::symbol::{Name, Symbol};
use crate::syntax::lexer;
use crate::syntax::term::{BinaryOp, Term, TermKind, UnaryOp};

impl Builder<'_> {
    pub(crate) fn name(&mut self, start: usize, end: usize) -> Name {
        self.symbols.name(&self.text[start..end])
    }

    pub(crate) fn variable(&mut self, start: usize, end: usize) -> Term {
        Term::variable(self.name(start, end), self.span(start, end))
    }

    pub(crate) fn string(&mut self, start: usize, end: usize) -> Term {
        let content = lexer::unquote(&self.text[start..end]);
        Term::symbol(self.symbols.string(&content), self.span(start, end))
    }

    pub(crate) fn number(&mut self, start: usize, end: usize) -> Fallible<Term> {
        let span = self.span(start, end);
        let mut term = |number: i32| Term::symbol(self.symbols.number(number), span);
        match lexer::number(&self.text[start..end]) {
            Some(number @ ..0x8000_0000) => Ok(term(number as i32)),
            // In range only under a minus, which cancels this one.
            Some(0x8000_0000) => {
                Term::new(TermKind::Unary(UnaryOp::Minus, Box::new(term(i32::MIN))), span)
            }
            _ => Err(Diagnostic::overflow(span, &self.text[start..end]).into()),
        }
    }

    pub(crate) fn unary(
        &mut self,
        start: usize,
        op: UnaryOp,
        operand: Term,
        end: usize,
    ) -> Fallible<Term> {
        let span = self.span(start, end);
        let value = match &operand.kind {
            TermKind::Unary(UnaryOp::Minus, inner) if op == UnaryOp::Minus => self.as_number(inner),
            _ => self.as_number(&operand).and_then(|value| op.apply(value).try_into().ok()),
        };
        match value {
            Some(value) => Ok(Term::symbol(self.symbols.number(value), span)),
            None => Term::new(TermKind::Unary(op, Box::new(operand)), span),
        }
    }

    pub(crate) fn binary(&mut self, left: Term, op: BinaryOp, right: Term) -> Fallible<Term> {
        let value = self.as_number(&left).zip(self.as_number(&right));
        match value.and_then(|(left, right)| op.apply(left, right)?.try_into().ok()) {
            Some(value) => Ok(Term::symbol(self.symbols.number(value), left.span.to(right.span))),
            None => Term::binary(op, left, right),
        }
    }

    pub(crate) fn absolute(&mut self, start: usize, pool: Vec<Term>, end: usize) -> Fallible<Term> {
        let operand = pooled(pool.into_iter().map(Ok), self.span(start, end))?;
        self.unary(start, UnaryOp::Absolute, operand, end)
    }

    pub(crate) fn functions(
        &mut self,
        start: usize,
        name: Name,
        pool: Option<Vec<Vec<Term>>>,
        end: usize,
    ) -> Fallible<Term> {
        let span = self.span(start, end);
        let Some(pool) = pool else { return self.function(name, Vec::new(), span) };
        pooled(pool.into_iter().map(|arguments| self.function(name, arguments, span)), span)
    }

    pub(crate) fn calls(
        &self,
        start: usize,
        name: Name,
        pool: Option<Vec<Vec<Term>>>,
        end: usize,
    ) -> Fallible<Term> {
        let span = self.span(start, end);
        let lists = pool.unwrap_or_else(|| vec![Vec::new()]).into_iter();
        pooled(lists.map(|arguments| Term::new(TermKind::Call(name, arguments), span)), span)
    }

    pub(crate) fn tuples(
        &mut self,
        start: usize,
        pool: Vec<(Vec<Term>, bool)>,
        end: usize,
    ) -> Fallible<Term> {
        let span = self.span(start, end);
        let members = pool.into_iter().map(|(mut terms, comma)| match terms.len() {
            1 if !comma => Ok(terms.remove(0)),
            _ => self.function(Name::TUPLE, terms, span),
        });
        pooled(members, span)
    }

    /// The function itself is not folded yet, since it may turn out to be an atom.
    fn function(&mut self, name: Name, mut arguments: Vec<Term>, span: Span) -> Fallible<Term> {
        for argument in &mut arguments {
            let TermKind::Function(name, inner) = &argument.kind else { continue };
            let symbols: Option<SmallVec<[Symbol; 8]>> =
                inner.iter().map(Term::as_symbol).collect();
            if let Some(symbols) = symbols {
                let symbol = self.symbols.apply(*name, false, &symbols);
                let symbol =
                    symbol.map_err(|error| Diagnostic::large_term(argument.span, error))?;
                *argument = Term::symbol(symbol, argument.span);
            }
        }
        Term::new(TermKind::Function(name, arguments), span)
    }

    fn as_number(&self, term: &Term) -> Option<i32> {
        self.symbols.as_number(term.as_symbol()?)
    }
}

/// The pool of some terms, or the term if there is just one.
fn pooled(mut terms: impl ExactSizeIterator<Item = Fallible<Term>>, span: Span) -> Fallible<Term> {
    if terms.len() == 1
        && let Some(term) = terms.next()
    {
        return term;
    }
    Term::new(TermKind::Pool(terms.collect::<Fallible<_>>()?), span)
}
