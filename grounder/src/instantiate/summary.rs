//! What can be said about the value of a set while its tuples are still open.

use std::cmp::Ordering;

use crate::flat::Kind;
use crate::symbol::{Symbol, Symbols};
use crate::syntax::term::Relation;
use crate::syntax::tree::Function;

/// In how many answer sets something holds, as far as grounding can tell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(super) enum Truth {
    Never,
    Maybe,
    Always,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Summary {
    /// The least and the greatest total.
    Total([i64; 2]),
    /// The least and the greatest value of a `#min` or a `#max`.
    Inclusion([Symbol; 2]),
    /// How many elements of a conditional literal are false, and how many are not true.
    Elements { failed: i64, open: i64 },
}

impl Truth {
    pub(super) fn negated(self) -> Self {
        [Self::Always, Self::Maybe, Self::Never][self as usize]
    }
}

impl Summary {
    pub(super) fn new(kind: Kind) -> Self {
        match kind {
            Kind::Aggregate(Function::Min) => Self::Inclusion([Symbol::SUPREMUM; 2]),
            Kind::Aggregate(Function::Max) => Self::Inclusion([Symbol::INFIMUM; 2]),
            Kind::Aggregate(_) => Self::Total([0; 2]),
            Kind::Conjunction | Kind::Disjunction => Self::Elements { failed: 0, open: 0 },
        }
    }

    /// Takes in that a tuple's condition and consequence went from one state to another.
    #[inline]
    pub(super) fn update(
        &mut self,
        kind: Kind,
        first: Symbol,
        [old, new]: [(Truth, Truth); 2],
        symbols: &Symbols,
    ) {
        match self {
            Self::Total([low, high]) => {
                let weight = weight(kind, first, symbols);
                let share = |truth| match truth {
                    Truth::Never => (0, 0),
                    Truth::Maybe => (weight.min(0), weight.max(0)),
                    Truth::Always => (weight, weight),
                };
                *low += share(new.0).0 - share(old.0).0;
                *high += share(new.0).1 - share(old.0).1;
            }
            Self::Inclusion(range) => {
                let is_max = kind == Kind::Aggregate(Function::Max);
                let better = if is_max { Ordering::Greater } else { Ordering::Less };
                for (end, value) in range.iter_mut().enumerate() {
                    let is_far_end = (end == 1) == is_max;
                    if (is_far_end || new.0 == Truth::Always)
                        && symbols.compare(first, *value) == better
                    {
                        *value = first;
                    }
                }
            }
            Self::Elements { failed, open } => {
                let is_failed = |state| i64::from(state == (Truth::Always, Truth::Never));
                let is_open =
                    |(condition, it)| i64::from(condition != Truth::Never && it != Truth::Always);
                *failed += is_failed(new) - is_failed(old);
                *open += is_open(new) - is_open(old);
            }
        }
    }

    /// Whether the set meets the guards, with the tuples that it has, or with any that may be
    /// added if it `grows`.
    pub(super) fn truth(
        &self,
        kind: Kind,
        guards: &[Relation],
        bounds: &[Symbol],
        grows: bool,
        symbols: &Symbols,
    ) -> Truth {
        if let Self::Elements { failed, open } = *self {
            let if_none_failed = if open > 0 || grows { Truth::Maybe } else { Truth::Always };
            return if failed > 0 { Truth::Never } else { if_none_failed };
        }
        let falls = grows && matches!(kind, Kind::Aggregate(Function::Sum | Function::Min));
        let rises = grows && kind != Kind::Aggregate(Function::Min);
        let meet = |(&relation, &bound)| meets(relation, self.ends(falls, rises, bound, symbols));
        guards.iter().zip(bounds).map(meet).min().unwrap_or(Truth::Always)
    }

    /// How the least and the greatest value compare with a bound, if they may yet fall or rise.
    fn ends(&self, falls: bool, rises: bool, bound: Symbol, symbols: &Symbols) -> [Ordering; 2] {
        match *self {
            Self::Total([low, high]) => {
                let place = match symbols.as_number(bound) {
                    Some(number) => number.into(),
                    None if bound == Symbol::INFIMUM => i64::MIN,
                    None => i64::MAX,
                };
                let low = if falls { i64::MIN + 1 } else { low };
                let high = if rises { i64::MAX - 1 } else { high };
                [low.cmp(&place), high.cmp(&place)]
            }
            Self::Inclusion([low, high]) => {
                let low = if falls { Symbol::INFIMUM } else { low };
                let high = if rises { Symbol::SUPREMUM } else { high };
                [symbols.compare(low, bound), symbols.compare(high, bound)]
            }
            Self::Elements { .. } => unreachable!("a conditional literal has no guards"),
        }
    }
}

/// What a tuple adds to a total.
pub(crate) fn weight(kind: Kind, first: Symbol, symbols: &Symbols) -> i64 {
    if kind == Kind::Aggregate(Function::Count) {
        1
    } else {
        symbols.as_number(first).map_or(0, i64::from)
    }
}

/// Whether the values of a range stand in a relation to a bound, given how its ends compare.
fn meets(relation: Relation, [low, high]: [Ordering; 2]) -> Truth {
    let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater];
    let mut verdicts =
        orders.iter().filter(|it| (low..=high).contains(it)).map(|&it| relation.admits(it));
    match (verdicts.clone().any(|it| it), verdicts.all(|it| it)) {
        (false, _) => Truth::Never,
        (true, false) => Truth::Maybe,
        (true, true) => Truth::Always,
    }
}
