//! Lowering terms: picks from pools, names intervals, replaces constants, and folds.

use super::variables::Origin;
use super::{Lowered, Rewriter, Stop};
use crate::diagnostic::DiagnosticKind;
use crate::flat::{Call, Expr, Goal, Operation};
use crate::host::unknown_function;
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::term::{BinaryOp, Relation, Term, TermKind, UnaryOp};

const NO_INTEGER: &str = "operation undefined: an operand is no integer; all instances are dropped";
const BY_ZERO: &str = "operation undefined: the divisor is 0; all instances are dropped";

impl Rewriter<'_, '_> {
    /// Lowers a term. Each interval and each call in it becomes a variable and one of the `goals`.
    pub(super) fn term(&mut self, term: &Term, goals: &mut Vec<Goal>) -> Lowered<Expr> {
        self.pools.size += 1;
        let span = term.span;
        match &term.kind {
            TermKind::Symbol(symbol) => self.replace_constants(Some(*symbol), span),
            TermKind::Function(name, arguments) if arguments.is_empty() => {
                let constant = self.eval.symbols.apply(*name, false, &[]);
                let constant = self.eval.within_limits(constant);
                self.replace_constants(constant, span)
            }
            TermKind::Variable(name) => Ok(Expr::Variable(self.variables.named(*name, span))),
            TermKind::Anonymous => {
                Ok(Expr::Variable(self.variables.fresh(Origin::Anonymous(span))))
            }
            TermKind::Pool(terms) => {
                let pick = self.pools.pick(terms.len());
                self.term(&terms[pick], goals)
            }
            TermKind::Interval(bounds) => {
                let bounds = self.pair(bounds, goals)?;
                let variable = self.variables.fresh(Origin::Helper);
                goals.push(Goal::Range(variable, bounds, span));
                Ok(Expr::Variable(variable))
            }
            TermKind::Call(name, _) if !self.monitor.has_functions() => {
                Err(unknown_function(self.eval.symbols.text(*name), span).into())
            }
            &TermKind::Call(name, ref arguments) => {
                let call = Call { name, arguments: self.terms(arguments, goals)?, span };
                if self.is_defining {
                    return self.only_value(&call);
                }
                let variable = self.variables.fresh(Origin::Helper);
                goals.push(Goal::Call(variable, call));
                Ok(Expr::Variable(variable))
            }
            TermKind::Function(name, arguments) => {
                let arguments = self.terms(arguments, goals)?.into();
                self.fold(Expr::Function { name: *name, negative: false, arguments })
            }
            TermKind::Unary(op, operand) => {
                let operand = self.term(operand, goals)?;
                self.unary(*op, operand, span)
            }
            TermKind::Binary(op, operands) => {
                let operands = self.pair(operands, goals)?;
                self.binary(*op, operands, span)
            }
        }
    }

    pub(super) fn terms(&mut self, terms: &[Term], goals: &mut Vec<Goal>) -> Lowered<Vec<Expr>> {
        let mut exprs = Vec::with_capacity(terms.len());
        for term in terms {
            exprs.push(self.term(term, goals)?);
        }
        Ok(exprs)
    }

    fn pair(&mut self, [left, right]: &[Term; 2], goals: &mut Vec<Goal>) -> Lowered<[Expr; 2]> {
        Ok([self.term(left, goals)?, self.term(right, goals)?])
    }

    fn unary(&mut self, op: UnaryOp, operand: Expr, span: Span) -> Lowered<Expr> {
        match operand {
            Expr::Function { name, negative, arguments } if op == UnaryOp::Minus => {
                Ok(Expr::Function { name, negative: !negative, arguments })
            }
            Expr::Function { .. } => self.undefined(span, NO_INTEGER),
            _ => self.fold(Expr::Unary(Box::new(Operation { op, operands: [operand], span }))),
        }
    }

    /// As in gringo, an operation that no instance defines is dropped before the safety check. The
    /// usual cause is a constant without a value, and then the warning is what the user needs.
    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        operands: [Expr; 2],
        span: Span,
    ) -> Lowered<Expr> {
        if operands.iter().any(|operand| operand.as_symbol().is_none()) {
            let is_no_integer = |operand: &Expr| match operand {
                Expr::Symbol(symbol) => self.eval.symbols.as_number(*symbol).is_none(),
                _ => operand.top().is_some(),
            };
            let divides = matches!(op, BinaryOp::Divide | BinaryOp::Modulo);
            if operands.iter().any(is_no_integer) {
                return self.undefined(span, NO_INTEGER);
            } else if divides && operands[1] == Expr::Symbol(Symbol::ZERO) {
                return self.undefined(span, BY_ZERO);
            }
        }
        self.fold(Expr::Binary(Box::new(Operation { op, operands, span })))
    }

    /// Warns, and drops the rule or element in hand.
    pub(super) fn undefined<T>(&mut self, span: Span, message: &str) -> Lowered<T> {
        self.monitor.warn(DiagnosticKind::UndefinedOperation, span, || message.to_owned());
        Err(Stop::Dropped)
    }

    /// Evaluates an expression whose children are all symbols.
    pub(super) fn fold(&mut self, expr: Expr) -> Lowered<Expr> {
        if expr.children().iter().any(|child| child.as_symbol().is_none()) {
            return Ok(expr);
        }
        let value = self.eval.eval(&expr);
        self.value(value)
    }

    fn replace_constants(&mut self, symbol: Option<Symbol>, span: Span) -> Lowered<Expr> {
        let value = symbol.and_then(|symbol| self.constants.apply(symbol, span, &mut self.eval));
        self.value(value)
    }

    fn value(&mut self, value: Option<Symbol>) -> Lowered<Expr> {
        self.eval.report(self.span, self.monitor)?;
        value.map(Expr::Symbol).ok_or(Stop::Dropped)
    }

    /// Puts a new variable in the place of `expr`, and equates the two.
    pub(super) fn name(&mut self, expr: &mut Expr, goals: &mut Vec<Goal>) {
        let variable = Expr::Variable(self.variables.fresh(Origin::Helper));
        let named = std::mem::replace(expr, variable.clone());
        goals.push(Goal::Compare(Relation::Equal, [variable, named]));
    }

    /// Moves all arithmetic to equations. A join can then compute it before the match, or invert
    /// or test it afterwards, whichever its order allows.
    pub(super) fn extract_arithmetic(&mut self, exprs: &mut [Expr], goals: &mut Vec<Goal>) {
        for expr in exprs {
            match expr {
                Expr::Function { arguments, .. } => self.extract_arithmetic(arguments, goals),
                _ if expr.is_operation() => self.name(expr, goals),
                _ => {}
            }
        }
    }
}
