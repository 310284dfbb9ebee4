//! Terms as written.
//!
//! Every later phase walks terms by recursion, so a term can be built only through constructors
//! that keep it within [`MAX_NESTING`].

use std::cmp::Ordering;

use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::source::Span;
use crate::symbol::{Name, Symbol};

/// How deep the operators and functions around a variable may nest.
pub(crate) const MAX_NESTING: u32 = 500;

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) kind: TermKind,
    pub(crate) span: Span,
    nesting: u32,
}

#[derive(Clone, Debug)]
pub(crate) enum TermKind {
    /// A ground term. `#const` reaches the constants inside it.
    Symbol(Symbol),
    Variable(Name),
    /// `_`.
    Anonymous,
    /// `f(t1,...,tn)`, or a tuple if the name is [`Name::TUPLE`].
    Function(Name, Vec<Term>),
    Unary(UnaryOp, Box<Term>),
    Binary(BinaryOp, Box<[Term; 2]>),
    /// `l..u`.
    Interval(Box<[Term; 2]>),
    /// `(t1;...;tn)`.
    Pool(Vec<Term>),
    /// `@f(t1,...,tn)`.
    Call(Name, Vec<Term>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum UnaryOp {
    Minus,
    BitNot,
    Absolute,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    BitAnd,
    BitOr,
    BitXor,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Relation {
    Less,
    LessEqual,
    Equal,
    NotEqual,
    GreaterEqual,
    Greater,
}

impl Term {
    /// Fails if the term nests too deep.
    pub(crate) fn new(kind: TermKind, span: Span) -> Fallible<Self> {
        let mut term = Self { kind, span, nesting: 0 };
        term.nesting = term.children().iter().map(|child| child.nesting + 1).max().unwrap_or(0);
        if term.nesting > MAX_NESTING {
            let message = format!("this term nests more than {MAX_NESTING} deep");
            let error = Diagnostic::new(DiagnosticKind::Limit, span, message);
            return Err(error.with_help("name a part of it with a variable: `X = ...`").into());
        }
        Ok(term)
    }

    pub(crate) fn symbol(symbol: Symbol, span: Span) -> Self {
        Self { kind: TermKind::Symbol(symbol), span, nesting: 0 }
    }

    pub(crate) fn variable(name: Name, span: Span) -> Self {
        Self { kind: TermKind::Variable(name), span, nesting: 0 }
    }

    pub(crate) fn binary(op: BinaryOp, left: Self, right: Self) -> Fallible<Self> {
        let span = left.span.to(right.span);
        Self::new(TermKind::Binary(op, Box::new([left, right])), span)
    }

    pub(crate) fn interval(lower: Self, upper: Self) -> Fallible<Self> {
        let span = lower.span.to(upper.span);
        Self::new(TermKind::Interval(Box::new([lower, upper])), span)
    }

    pub(crate) fn as_symbol(&self) -> Option<Symbol> {
        if let TermKind::Symbol(symbol) = self.kind { Some(symbol) } else { None }
    }

    pub(crate) fn has_variable(&self) -> bool {
        matches!(self.kind, TermKind::Variable(_) | TermKind::Anonymous)
            || self.children().iter().any(Self::has_variable)
    }

    /// Calls `visit` on the term and all its subterms, from left to right.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    pub(crate) fn children(&self) -> &[Self] {
        match &self.kind {
            TermKind::Symbol(_) | TermKind::Variable(_) | TermKind::Anonymous => &[],
            TermKind::Function(_, terms) | TermKind::Call(_, terms) | TermKind::Pool(terms) => {
                terms
            }
            TermKind::Unary(_, operand) => std::slice::from_ref(operand),
            TermKind::Binary(_, operands) | TermKind::Interval(operands) => &operands[..],
        }
    }
}

impl UnaryOp {
    /// The result, which may be out of range.
    #[inline]
    pub(crate) fn apply(self, operand: i32) -> i64 {
        let operand = i64::from(operand);
        match self {
            Self::Minus => -operand,
            Self::BitNot => !operand,
            Self::Absolute => operand.abs(),
        }
    }
}

impl BinaryOp {
    /// The result if it is defined. It may be out of range, and is then not always exact.
    #[inline]
    pub(crate) fn apply(self, left: i32, right: i32) -> Option<i64> {
        let (left, right) = (i64::from(left), i64::from(right));
        Some(match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left.checked_div(right)?,
            Self::Modulo => left.checked_rem(right)?,
            // gringo rounds every negative power to zero, that of 1 included.
            Self::Power if right < 0 => (left != 0).then_some(0)?,
            Self::Power => left.saturating_pow(right as u32),
            Self::BitAnd => left & right,
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
        })
    }

    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Modulo => "\\",
            Self::Power => "**",
            Self::BitAnd => "&",
            Self::BitOr => "?",
            Self::BitXor => "^",
        }
    }
}

impl Relation {
    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::LessEqual => "<=",
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::GreaterEqual => ">=",
            Self::Greater => ">",
        }
    }

    /// The relation with its sides swapped.
    pub(crate) fn converse(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessEqual => Self::GreaterEqual,
            Self::Equal | Self::NotEqual => self,
            Self::GreaterEqual => Self::LessEqual,
            Self::Greater => Self::Less,
        }
    }

    /// The relation that holds where this one does not.
    pub(crate) fn complement(self) -> Self {
        match self {
            Self::Less => Self::GreaterEqual,
            Self::LessEqual => Self::Greater,
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::GreaterEqual => Self::Less,
            Self::Greater => Self::LessEqual,
        }
    }

    #[inline]
    pub(crate) fn admits(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::LessEqual => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::GreaterEqual => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }
}
