//! gringo's total order on terms.

use std::cmp::Ordering;

use super::{Symbol, Symbols, Value};

impl Symbols {
    /// Compares as `<` does in a program: `#inf`, numbers, constants, negated constants, strings,
    /// functions, `#sup`. Functions compare by sign, arity, name and arguments.
    #[inline]
    pub fn compare(&self, left: Symbol, right: Symbol) -> Ordering {
        match (left.as_small(), right.as_small()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.compare_values(left, right),
        }
    }

    /// Equal subterms are equal symbols, so the first arguments that differ decide.
    fn compare_values(&self, mut left: Symbol, mut right: Symbol) -> Ordering {
        while left != right {
            let (a, b) = (self.value(left), self.value(right));
            let order = top(a).cmp(&top(b));
            let (Value::Function { arguments: a, .. }, Value::Function { arguments: b, .. }) =
                (a, b)
            else {
                return order;
            };
            match a.iter().zip(b).find(|(a, b)| a != b) {
                Some((&a, &b)) if order.is_eq() => (left, right) = (a, b),
                _ => return order,
            }
        }
        Ordering::Equal
    }
}

/// All that orders a term but for its arguments.
fn top(value: Value<'_>) -> (u8, bool, i64, &str) {
    match value {
        Value::Infimum => (0, false, 0, ""),
        Value::Number(number) => (1, false, number.into(), ""),
        Value::Function { name, negative, arguments: [] } => (2, negative, 0, name),
        Value::String(content) => (3, false, 0, content),
        Value::Function { name, negative, arguments } => {
            (4, negative, arguments.len() as i64, name)
        }
        Value::Supremum => (5, false, 0, ""),
    }
}
