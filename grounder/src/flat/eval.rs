//! The values of expressions.
//!
//! Evaluation returns a bare `Option`, which fits in a register. Why there is no value is left
//! in the evaluator, for the rare caller that has to know.

use smallvec::SmallVec;

use super::{Expr, Operation};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible, abridge};
use crate::host::Monitor;
use crate::source::Span;
use crate::symbol::{Symbol, SymbolError, Symbols};
use crate::syntax::term::{BinaryOp, UnaryOp};

#[derive(Default, Debug)]
pub(crate) struct Evaluator {
    pub(crate) symbols: Symbols,
    /// The value of each variable that is bound.
    pub(crate) values: Vec<Symbol>,
    /// Why the last evaluation failed.
    pub(crate) fault: Option<Fault>,
}

/// Why an expression has no value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    Undefined(Attempt, Span),
    Overflow(Attempt, Span),
    Limit(SymbolError),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Attempt {
    Unary(UnaryOp, Symbol),
    Binary(&'static str, Symbol, Symbol),
}

impl Evaluator {
    #[inline(always)]
    pub(crate) fn eval(&mut self, expr: &Expr) -> Option<Symbol> {
        match expr {
            Expr::Variable(variable) => Some(self.values[variable.index()]),
            Expr::Symbol(symbol) => Some(*symbol),
            _ => self.compound(expr),
        }
    }

    /// Appends the values of some expressions to `row`.
    #[inline(always)]
    pub(crate) fn extend(&mut self, row: &mut Vec<Symbol>, exprs: &[Expr]) -> Option<()> {
        for expr in exprs {
            row.push(self.eval(expr)?);
        }
        Some(())
    }

    /// The bounds of an interval.
    pub(crate) fn interval(&mut self, bounds: &[Expr; 2], span: Span) -> Option<(i32, i32)> {
        let (lower, upper) = (self.eval(&bounds[0])?, self.eval(&bounds[1])?);
        (self.symbols.as_number(lower).zip(self.symbols.as_number(upper)))
            .or_else(|| self.fail(Fault::Undefined(Attempt::Binary("..", lower, upper), span)))
    }

    fn compound(&mut self, expr: &Expr) -> Option<Symbol> {
        match expr {
            Expr::Binary(operation) => self.binary(operation),
            Expr::Unary(operation) => {
                let operand = self.eval(&operation.operands[0])?;
                self.unary(operation.op, operand, operation.span)
            }
            Expr::Function { name, negative, arguments } => {
                let mut values = SmallVec::<[Symbol; 8]>::new();
                for argument in arguments {
                    values.push(self.eval(argument)?);
                }
                let symbol = self.symbols.apply(*name, *negative, &values);
                self.within_limits(symbol)
            }
            Expr::Symbol(_) | Expr::Variable(_) => self.eval(expr),
        }
    }

    #[inline]
    fn binary(&mut self, operation: &Operation<BinaryOp, 2>) -> Option<Symbol> {
        let Operation { op, operands, span } = operation;
        let (left, right) = (self.eval(&operands[0])?, self.eval(&operands[1])?);
        let numbers = self.symbols.as_number(left).zip(self.symbols.as_number(right));
        let result = numbers.and_then(|(left, right)| op.apply(left, right));
        self.number(result, *span, || Attempt::Binary(op.spelling(), left, right))
    }

    pub(crate) fn unary(&mut self, op: UnaryOp, operand: Symbol, span: Span) -> Option<Symbol> {
        if op == UnaryOp::Minus
            && let Some(flipped) = self.symbols.flip_sign(operand)
        {
            return self.within_limits(flipped);
        }
        let result = self.symbols.as_number(operand).map(|operand| op.apply(operand));
        self.number(result, span, || Attempt::Unary(op, operand))
    }

    #[inline]
    fn number(
        &mut self,
        result: Option<i64>,
        span: Span,
        attempt: impl FnOnce() -> Attempt,
    ) -> Option<Symbol> {
        match result.map(i32::try_from) {
            Some(Ok(number)) => Some(self.symbols.number(number)),
            Some(Err(_)) => self.fail(Fault::Overflow(attempt(), span)),
            None => self.fail(Fault::Undefined(attempt(), span)),
        }
    }

    #[inline]
    pub(crate) fn within_limits(&mut self, symbol: Result<Symbol, SymbolError>) -> Option<Symbol> {
        symbol.map_or_else(|error| self.fail(Fault::Limit(error)), Some)
    }

    #[cold]
    fn fail<T>(&mut self, fault: Fault) -> Option<T> {
        self.fault = Some(fault);
        None
    }

    /// Turns the last fault, if any, into a warning or an error about the statement at `place`.
    #[inline]
    pub(crate) fn report(&mut self, place: Span, monitor: &mut Monitor<'_>) -> Fallible {
        if self.fault.is_some() { self.report_fault(place, monitor) } else { Ok(()) }
    }

    #[cold]
    fn report_fault(&mut self, place: Span, monitor: &mut Monitor<'_>) -> Fallible {
        match self.fault.take() {
            None => {}
            Some(Fault::Undefined(attempt, span)) => {
                monitor.warn(DiagnosticKind::UndefinedOperation, span, || {
                    let what = abridge(&self.spell(attempt));
                    format!("operation undefined: `{what}`; the instance is dropped")
                });
            }
            // The parser reads this number as the negation of the least one.
            Some(Fault::Overflow(Attempt::Unary(UnaryOp::Minus, _), span)) => {
                return Err(Diagnostic::overflow(span, "2147483648").into());
            }
            Some(Fault::Overflow(attempt, span)) => {
                return Err(Diagnostic::overflow(span, &self.spell(attempt)).into());
            }
            Some(Fault::Limit(error)) => return Err(Diagnostic::large_term(place, error).into()),
        }
        Ok(())
    }

    fn spell(&self, attempt: Attempt) -> String {
        let show = |symbol| self.symbols.abridged(symbol);
        match attempt {
            Attempt::Unary(UnaryOp::Minus, operand) => format!("-({})", show(operand)),
            Attempt::Unary(UnaryOp::BitNot, operand) => format!("~({})", show(operand)),
            Attempt::Unary(UnaryOp::Absolute, operand) => format!("|{}|", show(operand)),
            Attempt::Binary(op, left, right) => format!("{} {op} {}", show(left), show(right)),
        }
    }
}
