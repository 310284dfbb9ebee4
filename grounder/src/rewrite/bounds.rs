//! Integer bounds on variables, from linear comparisons: `0 < X, X < Y, Y < 4` makes both safe.
//!
//! Numbers are contiguous in the order of terms, so what lies between two is an integer.

use crate::flat::{Expr, Goal, Var};
use crate::symbol::Symbols;
use crate::syntax::term::{BinaryOp, Relation, UnaryOp};

/// `X < Y, Y < X` would tighten for ever. Bounds that are cut short are still bounds.
const MAX_ROUNDS: usize = 100;

#[derive(Clone, Copy, Default)]
pub(super) struct Bounds {
    lower: Option<i128>,
    upper: Option<i128>,
}

impl Bounds {
    pub(super) fn finite(self) -> Option<[i32; 2]> {
        let (lower, upper) = (self.lower?.max(i32::MIN.into()), self.upper?.min(i32::MAX.into()));
        Some(if lower > upper { [1, 0] } else { [lower as i32, upper as i32] })
    }
}

/// `constant + Σ factor · variable >= 0`, with each variable once and no factor 0.
#[derive(Default)]
struct Inequality {
    terms: Vec<(Var, i128)>,
    constant: i128,
}

/// The bounds of each variable, and the work that finding them took.
pub(super) fn infer<'a>(
    goals: impl Iterator<Item = &'a Goal>,
    variables: usize,
    symbols: &Symbols,
) -> (Vec<Bounds>, usize) {
    let mut all = inequalities(goals, symbols);
    let mut bounds = vec![Bounds::default(); variables];
    let mut work = variables;
    for _ in 0..MAX_ROUNDS {
        work += all.len();
        if !all.iter().fold(false, |changed, it| it.tighten(&mut bounds) | changed) {
            break;
        }
        // A chain of comparisons carries lower bounds one way and upper bounds the other.
        all.reverse();
    }
    (bounds, work)
}

fn inequalities<'a>(goals: impl Iterator<Item = &'a Goal>, symbols: &Symbols) -> Vec<Inequality> {
    let mut all = Vec::new();
    let mut at_most =
        |small: &Expr, large: &Expr, gap| all.extend(Inequality::new(small, large, gap, symbols));
    for goal in goals {
        match goal {
            Goal::Compare(Relation::Less, [a, b]) | Goal::Compare(Relation::Greater, [b, a]) => {
                at_most(a, b, 1)
            }
            Goal::Compare(Relation::LessEqual, [a, b])
            | Goal::Compare(Relation::GreaterEqual, [b, a]) => at_most(a, b, 0),
            Goal::Compare(Relation::Equal, [a, b]) => {
                at_most(a, b, 0);
                at_most(b, a, 0);
            }
            Goal::Range(variable, [lower, upper], _) => {
                at_most(lower, &Expr::Variable(*variable), 0);
                at_most(&Expr::Variable(*variable), upper, 0);
            }
            _ => {}
        }
    }
    all
}

impl Inequality {
    /// `small + gap <= large`, if both sides are linear.
    fn new(small: &Expr, large: &Expr, gap: i128, symbols: &Symbols) -> Option<Self> {
        let mut sum = Self { terms: Vec::new(), constant: -gap };
        sum.add(large, 1, symbols)?;
        sum.add(small, -1, symbols)?;
        sum.terms.sort_unstable();
        let runs = sum.terms.chunk_by(|a, b| a.0 == b.0);
        let merged = runs.map(|run| (run[0].0, run.iter().map(|term| term.1).sum()));
        Some(Self { terms: merged.filter(|term| term.1 != 0).collect(), ..sum })
    }

    fn add(&mut self, expr: &Expr, factor: i64, symbols: &Symbols) -> Option<()> {
        let number = |expr: &Expr| symbols.as_number(expr.as_symbol()?).map(i64::from);
        let factor = i64::from(i32::try_from(factor).ok()?);
        match expr {
            Expr::Symbol(_) => self.constant += i128::from(factor * number(expr)?),
            Expr::Variable(variable) => self.terms.push((*variable, factor.into())),
            Expr::Unary(it) if it.op == UnaryOp::Minus => {
                self.add(&it.operands[0], -factor, symbols)?
            }
            Expr::Binary(it) => match (it.op, &it.operands) {
                (BinaryOp::Add | BinaryOp::Subtract, [left, right]) => {
                    let sign = if it.op == BinaryOp::Add { 1 } else { -1 };
                    self.add(left, factor, symbols)?;
                    self.add(right, sign * factor, symbols)?;
                }
                (BinaryOp::Multiply, [scale @ Expr::Symbol(_), rest] | [rest, scale]) => {
                    self.add(rest, factor * number(scale)?, symbols)?;
                }
                _ => return None,
            },
            _ => return None,
        }
        Some(())
    }

    /// Bounds each variable by the most that the others can add. Says whether that changed any.
    fn tighten(&self, bounds: &mut [Bounds]) -> bool {
        let most = |bounds: &[Bounds], (variable, factor): (Var, i128)| {
            let Bounds { lower, upper } = bounds[variable.index()];
            if factor > 0 { upper } else { lower }.map(|bound| bound * factor)
        };
        let unbounded = self.terms.iter().filter(|&&term| most(bounds, term).is_none()).count();
        let total =
            self.constant + self.terms.iter().filter_map(|&term| most(bounds, term)).sum::<i128>();
        let mut changed = false;
        for &(variable, factor) in &self.terms {
            let rest = match (unbounded, most(bounds, (variable, factor))) {
                (0, Some(own)) => total - own,
                (1, None) => total,
                _ => continue,
            };
            // Far outside the range of integers, one bound is as good as another.
            let limit = rest.div_euclid(factor.abs()).clamp(-(1 << 40), 1 << 40);
            let Bounds { lower, upper } = &mut bounds[variable.index()];
            if factor > 0 && lower.is_none_or(|old| -limit > old) {
                (*lower, changed) = (Some(-limit), true);
            } else if factor < 0 && upper.is_none_or(|old| limit < old) {
                (*upper, changed) = (Some(limit), true);
            }
        }
        changed
    }
}
