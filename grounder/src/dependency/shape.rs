//! Patterns as the dependency graph sees them: one variable or operation is as good as another.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use crate::flat::{Expr, Pattern};
use crate::symbol::{Symbol, Symbols};

/// The distinct shapes of some patterns.
#[derive(Default)]
pub(super) struct Shapes<'a> {
    all: Vec<Shape<'a>>,
    table: HashTable<(u32, u32)>,
}

pub(super) struct Shape<'a> {
    pub(super) pattern: &'a Pattern,
    pub(super) node: u32,
    /// Which of the first arguments are ground.
    pub(super) ground: u64,
}

impl<'a> Shapes<'a> {
    /// The node of a pattern, which is made if the pattern is new.
    pub(super) fn node(&mut self, pattern: &'a Pattern, nodes: &mut usize) -> u32 {
        let mut hasher = FxHasher::default();
        pattern.predicate.hash(&mut hasher);
        hash_shape(&pattern.arguments, &mut hasher);
        let hash = hasher.finish() as u32;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_it = |&(other, number): &(u32, u32)| {
            let known = || self.all[number as usize].pattern;
            other == hash
                && known().predicate == pattern.predicate
                && same_shape(&known().arguments, &pattern.arguments)
        };
        if let Some(&(_, number)) = self.table.find(spread(hash), is_it) {
            return self.all[number as usize].node;
        }
        let bits = pattern.arguments.iter().take(64).enumerate();
        let ground = bits.map(|(place, it)| u64::from(it.as_symbol().is_some()) << place).sum();
        self.table.insert_unique(spread(hash), (hash, self.all.len() as u32), |it| spread(it.0));
        self.all.push(Shape { pattern, node: *nodes as u32, ground });
        *nodes += 1;
        *nodes as u32 - 1
    }

    pub(super) fn sorted(mut self) -> Vec<Shape<'a>> {
        self.all.sort_by_key(|shape| (shape.pattern.predicate, shape.ground));
        self.all
    }
}

impl Shape<'_> {
    pub(super) fn is_like(&self, other: &Self) -> bool {
        (self.pattern.predicate, self.ground) == (other.pattern.predicate, other.ground)
    }
}

fn hash_shape(exprs: &[Expr], hasher: &mut FxHasher) {
    for expr in exprs {
        match expr {
            Expr::Symbol(symbol) => symbol.hash(hasher),
            Expr::Function { name, arguments, .. } => {
                name.hash(hasher);
                hash_shape(arguments, hasher);
            }
            _ => hasher.write_u8(0),
        }
    }
}

fn same_shape(left: &[Expr], right: &[Expr]) -> bool {
    left.iter().zip(right).all(|pair| match pair {
        (Expr::Symbol(a), Expr::Symbol(b)) => a == b,
        (Expr::Function { .. }, Expr::Function { .. }) => {
            pair.0.top() == pair.1.top() && same_shape(pair.0.children(), pair.1.children())
        }
        _ => {
            [pair.0, pair.1].iter().all(|it| !matches!(it, Expr::Symbol(_) | Expr::Function { .. }))
        }
    })
}

/// Whether two lists of terms may have a common instance. Repeated variables are not compared.
pub(super) fn may_match(left: &[Expr], right: &[Expr], symbols: &Symbols) -> bool {
    left.iter().zip(right).all(|pair| match pair {
        (Expr::Symbol(symbol), other) | (other, Expr::Symbol(symbol)) => {
            may_be(other, *symbol, symbols)
        }
        (Expr::Function { .. }, Expr::Function { .. }) => {
            pair.0.top() == pair.1.top() && may_match(pair.0.children(), pair.1.children(), symbols)
        }
        (Expr::Function { .. }, Expr::Binary(_)) | (Expr::Binary(_), Expr::Function { .. }) => {
            false
        }
        _ => true,
    })
}

fn may_be(expr: &Expr, symbol: Symbol, symbols: &Symbols) -> bool {
    match expr {
        Expr::Symbol(own) => *own == symbol,
        Expr::Function { arguments, .. } => {
            symbols.as_function(symbol).is_some_and(|(top, values)| {
                expr.top() == Some(top)
                    && arguments.iter().zip(values).all(|(it, &value)| may_be(it, value, symbols))
            })
        }
        Expr::Binary(_) => symbols.as_number(symbol).is_some(),
        Expr::Variable(_) | Expr::Unary(_) => true,
    }
}
