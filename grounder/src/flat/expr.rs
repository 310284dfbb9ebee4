//! Terms without pools and intervals, over numbered variables.

use crate::source::Span;
use crate::symbol::{Name, Signature, Symbol};
use crate::syntax::term::{BinaryOp, UnaryOp};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) struct Var(u32);

/// Every part without a variable is folded to a symbol.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Expr {
    Symbol(Symbol),
    Variable(Var),
    Function { name: Name, negative: bool, arguments: Box<[Expr]> },
    Unary(Box<Operation<UnaryOp, 1>>),
    Binary(Box<Operation<BinaryOp, 2>>),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Operation<Op, const N: usize> {
    pub(crate) op: Op,
    pub(crate) operands: [Expr; N],
    pub(crate) span: Span,
}

/// Which sums can be solved for one of their operands.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Inversion {
    /// The other operand is a constant. This is what gringo calls safe.
    Linear,
    /// The other operand is known. This gives a join more orders to choose from.
    Known,
}

impl Var {
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Expr {
    pub(crate) fn as_symbol(&self) -> Option<Symbol> {
        if let Self::Symbol(symbol) = self { Some(*symbol) } else { None }
    }

    pub(crate) fn as_variable(&self) -> Option<Var> {
        if let Self::Variable(variable) = self { Some(*variable) } else { None }
    }

    /// The name, sign and arity, if this is a function term with a variable.
    pub(crate) fn top(&self) -> Option<Signature> {
        let Self::Function { name, negative, ref arguments } = *self else { return None };
        Some(Signature { name, negative, arity: arguments.len() as u32 })
    }

    pub(crate) fn children(&self) -> &[Self] {
        match self {
            Self::Symbol(_) | Self::Variable(_) => &[],
            Self::Function { arguments, .. } => arguments,
            Self::Unary(operation) => &operation.operands,
            Self::Binary(operation) => &operation.operands,
        }
    }

    pub(crate) fn is_operation(&self) -> bool {
        matches!(self, Self::Unary(_) | Self::Binary(_))
    }

    /// Whether it has no operation, and so has a value whatever its variables are.
    pub(crate) fn is_total(&self) -> bool {
        !self.is_operation() && self.children().iter().all(Self::is_total)
    }

    /// Calls `visit` on each occurrence of a variable.
    pub(crate) fn each_variable(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Self::Variable(variable) => visit(*variable),
            _ => self.children().iter().for_each(|child| child.each_variable(visit)),
        }
    }

    /// Replaces each variable by the one that `rename` gives for it.
    pub(crate) fn rename(&mut self, rename: &impl Fn(Var) -> Var) {
        let children = match self {
            Self::Variable(variable) => return *variable = rename(*variable),
            Self::Symbol(_) => return,
            Self::Function { arguments, .. } => &mut arguments[..],
            Self::Unary(operation) => &mut operation.operands,
            Self::Binary(operation) => &mut operation.operands,
        };
        children.iter_mut().for_each(|child| child.rename(rename));
    }

    /// Whether all its variables are bound.
    pub(crate) fn is_known(&self, is_bound: &impl Fn(Var) -> bool) -> bool {
        match self {
            Self::Variable(variable) => is_bound(*variable),
            _ => self.children().iter().all(|child| child.is_known(is_bound)),
        }
    }

    /// Whether its value gives the values of all its unbound variables.
    pub(crate) fn is_solvable(
        &self,
        is_bound: &impl Fn(Var) -> bool,
        inversion: Inversion,
    ) -> bool {
        let solvable = |expr: &Self| expr.is_solvable(is_bound, inversion);
        match self {
            Self::Symbol(_) | Self::Variable(_) => true,
            Self::Function { arguments, .. } => arguments.iter().all(solvable),
            Self::Unary(operation) if operation.op == UnaryOp::Minus => {
                solvable(&operation.operands[0])
            }
            Self::Unary(_) => self.is_known(is_bound),
            Self::Binary(operation) => match operation.known_side(is_bound, inversion) {
                Some(side) => solvable(&operation.operands[1 - side]),
                None => self.is_known(is_bound),
            },
        }
    }
}

impl Operation<BinaryOp, 2> {
    /// The operand which, with the result, gives the other one.
    pub(crate) fn known_side(
        &self,
        is_bound: &impl Fn(Var) -> bool,
        inversion: Inversion,
    ) -> Option<usize> {
        self.operands.iter().position(|operand| match (self.op, operand) {
            (BinaryOp::Multiply, Expr::Symbol(factor)) => *factor != Symbol::ZERO,
            (BinaryOp::Add | BinaryOp::Subtract, Expr::Symbol(_)) => true,
            (BinaryOp::Add | BinaryOp::Subtract, _) => {
                inversion == Inversion::Known && operand.is_known(is_bound)
            }
            _ => false,
        })
    }
}
