//! Solving `expression = value` for the expression's unbound variables.

use crate::flat::{Evaluator, Expr, Inversion, Var};
use crate::symbol::{Signature, Symbol};
use crate::syntax::term::BinaryOp;

#[derive(Debug)]
pub(super) enum Matcher<'a> {
    Bind(Var),
    Check(&'a Expr),
    Function(Signature, Box<[Matcher<'a>]>),
    Negate(Box<Matcher<'a>>),
    /// One operand is known, and the other is matched against what the result leaves for it.
    Invert {
        op: BinaryOp,
        known: &'a Expr,
        known_first: bool,
        other: Box<Matcher<'a>>,
    },
}

impl<'a> Matcher<'a> {
    /// The matcher for a solvable expression. It marks the variables that it binds as `bound`.
    pub(super) fn new(expr: &'a Expr, bound: &mut [bool], new: &mut Vec<Var>) -> Self {
        let is_bound = |variable: Var| bound[variable.index()];
        if expr.is_known(&is_bound) {
            return Self::Check(expr);
        }
        match (expr, expr.top()) {
            (Expr::Variable(variable), _) => {
                bound[variable.index()] = true;
                new.push(*variable);
                Self::Bind(*variable)
            }
            (_, Some(top)) => Self::Function(
                top,
                expr.children().iter().map(|it| Self::new(it, bound, new)).collect(),
            ),
            (Expr::Binary(operation), _) => {
                let side =
                    operation.known_side(&is_bound, Inversion::Known).expect("it is solvable");
                let other = Box::new(Self::new(&operation.operands[1 - side], bound, new));
                Self::Invert {
                    op: operation.op,
                    known: &operation.operands[side],
                    known_first: side == 0,
                    other,
                }
            }
            _ => Self::Negate(Box::new(Self::new(&expr.children()[0], bound, new))),
        }
    }

    #[inline]
    pub(super) fn matches(&self, value: Symbol, eval: &mut Evaluator) -> bool {
        if let Self::Bind(variable) = self {
            eval.values[variable.index()] = value;
            return true;
        }
        self.descend(value, eval).unwrap_or(false)
    }

    fn descend(&self, value: Symbol, eval: &mut Evaluator) -> Option<bool> {
        let (inner, number) = match self {
            Self::Bind(_) => return Some(self.matches(value, eval)),
            Self::Check(expr) => return Some(eval.eval(expr)? == value),
            Self::Function(wanted, matchers) => {
                for (place, matcher) in matchers.iter().enumerate() {
                    let (_, arguments) =
                        eval.symbols.as_function(value).filter(|it| it.0 == *wanted)?;
                    matcher.matches(arguments[place], eval).then_some(())?;
                }
                return Some(true);
            }
            Self::Negate(inner) => match eval.symbols.flip_sign(value) {
                Some(flipped) => return Some(inner.matches(eval.within_limits(flipped)?, eval)),
                None => (inner, eval.symbols.as_number(value)?.checked_neg()?),
            },
            Self::Invert { op, known, known_first, other } => {
                let (result, known) = (eval.symbols.as_number(value)?, eval.eval(known)?);
                let known = eval.symbols.as_number(known)?;
                let number = match (op, known_first) {
                    (BinaryOp::Add, _) => result.checked_sub(known),
                    (BinaryOp::Subtract, true) => known.checked_sub(result),
                    (BinaryOp::Subtract, false) => result.checked_add(known),
                    _ => result.checked_div(known).filter(|factor| factor * known == result),
                };
                (other, number?)
            }
        };
        Some(inner.matches(eval.symbols.number(number), eval))
    }
}
