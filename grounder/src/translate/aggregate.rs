//! Rules for aggregates.
//!
//! Every function is put on a scale of integers: a sum is its own, and `#min` and `#max` rank their
//! values. The guards admit a few intervals of that scale, and an interval is "at least this, and
//! not at least that". All requests on one set share those thresholds.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::circuit::Circuit;
use super::recursion::{Cycle, Saturation};
use crate::diagnostic::Fallible;
use crate::flat::Kind;
use crate::ground::{Atom, Lit, Rule, Weight};
use crate::host::Monitor;
use crate::instantiate::{Element, FALSE, TRUE, weight};
use crate::symbol::{Symbol, Symbols};
use crate::syntax::term::Relation;
use crate::syntax::tree::Function;

pub(super) struct Scale<'a> {
    function: Function,
    symbols: &'a Symbols,
    /// The tuples that may or may not be in the set, each with its weight or its rank.
    items: Vec<Item<'a>>,
    /// For `#min` and `#max`, the value of each rank: first the one that is certain, then better.
    ranks: Vec<Symbol>,
    low: Weight,
    high: Weight,
}

/// A condition, as a disjunction of conjunctions, and a number.
type Item<'a> = (&'a [&'a [Lit]], Weight);

/// Each starts at its first number and ends before its second.
type Intervals = SmallVec<[(Weight, Weight); 3]>;

impl<'a> Scale<'a> {
    pub(super) fn new(
        function: Function,
        elements: &'a [Element<'_>],
        symbols: &'a Symbols,
    ) -> Self {
        let mut scale =
            Self { function, symbols, items: Vec::new(), ranks: Vec::new(), low: 0, high: 0 };
        let is_certain =
            |element: &&Element<'_>| element.condition.iter().any(|lits| lits.is_empty());
        let uncertain = elements.iter().filter(|it| !is_certain(it));
        if let Function::Min | Function::Max = function {
            let empty = if function == Function::Max { Symbol::INFIMUM } else { Symbol::SUPREMUM };
            let certain = elements
                .iter()
                .filter(is_certain)
                .map(|it| it.first)
                .max_by(|&a, &b| scale.order(a, b));
            let mut ranks = vec![certain.unwrap_or(empty)];
            let mut better: Vec<_> =
                uncertain.filter(|it| scale.order(it.first, ranks[0]).is_gt()).collect();
            better.sort_by(|a, b| scale.order(a.first, b.first));
            for element in better {
                if ranks.last() != Some(&element.first) {
                    ranks.push(element.first);
                }
                scale.items.push((&element.condition[..], ranks.len() as Weight - 1));
            }
            return Self { high: ranks.len() as Weight - 1, ranks, ..scale };
        }
        let weight =
            |element: &Element<'_>| weight(Kind::Aggregate(function), element.first, symbols);
        let base: Weight = elements.iter().filter(is_certain).map(weight).sum();
        scale.items = uncertain.map(|it| (&it.condition[..], weight(it))).collect();
        scale.low = base + scale.items.iter().map(|it| it.1.min(0)).sum::<Weight>();
        scale.high = base + scale.items.iter().map(|it| it.1.max(0)).sum::<Weight>();
        scale
    }

    /// Gives each requesting atom the rules that derive it just if the set meets its guards.
    pub(super) fn define(
        &self,
        guards: &[Relation],
        requests: &[(Atom, &[Symbol])],
        cycle: Cycle<'_>,
        circuit: &mut Circuit,
        monitor: &mut Monitor<'_>,
    ) -> Fallible {
        let recursive = self.items.iter().filter(|it| !circuit.classical && cycle.touches(it.0));
        let (is_recursive, falls) =
            recursive.fold((false, false), |(_, falls), it| (true, falls || it.1 < 0));
        let mut convex = Vec::new();
        let mut thresholds: BTreeMap<Weight, Option<Atom>> = BTreeMap::new();
        for &(atom, bounds) in requests {
            let intervals = self.admitted(guards, bounds);
            if is_recursive && (falls || intervals.len() > 1) {
                self.define_recursively(atom, &intervals, cycle, circuit);
                monitor.spend(8 * self.items.len(), || circuit.memory())?;
                continue;
            }
            for &(start, end) in &intervals {
                for threshold in
                    [start, end].into_iter().filter(|&it| self.low < it && it <= self.high)
                {
                    thresholds.entry(threshold).or_default();
                }
            }
            match (&intervals[..], intervals.first().and_then(|it| thresholds.get_mut(&it.0))) {
                // The request is itself the threshold.
                ([(_, end)], Some(threshold @ None)) if *end > self.high => *threshold = Some(atom),
                _ => convex.push((atom, intervals)),
            }
        }
        let thresholds: Vec<_> = thresholds
            .into_iter()
            .map(|(it, atom)| (it, atom.unwrap_or_else(|| circuit.new_atom())))
            .collect();
        if self.ranks.is_empty() {
            self.define_sums(&thresholds, circuit, monitor)?;
        } else {
            self.define_ranks(&thresholds, circuit);
        }
        let at_least = |value| match thresholds.binary_search_by_key(&value, |it| it.0) {
            Ok(place) => thresholds[place].1.positive(),
            Err(_) if value <= self.low => TRUE,
            Err(_) => FALSE,
        };
        for (atom, intervals) in convex {
            intervals.iter().for_each(|&(start, end)| {
                circuit.rule(&[atom], &[at_least(start), !at_least(end)])
            });
        }
        Ok(())
    }

    /// The order in which a later value beats an earlier one.
    fn order(&self, a: Symbol, b: Symbol) -> std::cmp::Ordering {
        if self.function == Function::Min {
            self.symbols.compare(b, a)
        } else {
            self.symbols.compare(a, b)
        }
    }

    fn admitted(&self, guards: &[Relation], bounds: &[Symbol]) -> Intervals {
        let mut intervals = Intervals::from_slice(&[(self.low, self.high + 1)]);
        for (&relation, &bound) in guards.iter().zip(bounds) {
            let relation =
                if self.function == Function::Min { relation.converse() } else { relation };
            let (start, end) = self.place(bound);
            let parts = [(Weight::MIN, start), (start, end), (end, Weight::MAX)];
            let orders =
                [std::cmp::Ordering::Less, std::cmp::Ordering::Equal, std::cmp::Ordering::Greater];
            let mut next = Intervals::new();
            for (low, high) in intervals {
                for (part, _) in parts.iter().zip(orders).filter(|it| relation.admits(it.1)) {
                    match (low.max(part.0), high.min(part.1), next.last_mut()) {
                        (start, end, _) if start >= end => {}
                        (start, end, Some(last)) if last.1 == start => last.1 = end,
                        (start, end, _) => next.push((start, end)),
                    }
                }
            }
            intervals = next;
        }
        intervals
    }

    /// The interval of the scale that equals a term. It is empty if none does.
    fn place(&self, bound: Symbol) -> (Weight, Weight) {
        if !self.ranks.is_empty() {
            let start = self.ranks.partition_point(|&it| self.order(it, bound).is_lt());
            return (
                start as Weight,
                start as Weight + Weight::from(self.ranks.get(start) == Some(&bound)),
            );
        }
        match self.symbols.as_number(bound).map(Weight::from) {
            Some(number) => (number, number + 1),
            None if bound == Symbol::INFIMUM => (Weight::MIN, Weight::MIN),
            None => (Weight::MAX, Weight::MAX),
        }
    }

    fn define_sums(
        &self,
        thresholds: &[(Weight, Atom)],
        circuit: &mut Circuit,
        monitor: &mut Monitor<'_>,
    ) -> Fallible {
        if thresholds.is_empty() {
            return Ok(());
        }
        let mut sum = Sum::default();
        for &(formula, weight) in &self.items {
            let lit = circuit.any(formula);
            sum.add(if weight > 0 { lit } else { circuit.not(lit) }, weight.abs());
        }
        for &(threshold, atom) in thresholds {
            sum.define(atom, threshold - self.low, circuit);
            monitor.spend(sum.lits.len(), || circuit.memory())?;
        }
        Ok(())
    }

    /// A rank is reached by a tuple of its own, or through the next threshold.
    fn define_ranks(&self, thresholds: &[(Weight, Atom)], circuit: &mut Circuit) {
        for &(formula, rank) in &self.items {
            if let Some(&(_, atom)) =
                thresholds[..thresholds.partition_point(|it| it.0 <= rank)].last()
            {
                formula.iter().for_each(|lits| circuit.rule(&[atom], lits));
            }
        }
        thresholds.windows(2).for_each(|pair| circuit.rule(&[pair[0].1], &[pair[1].1.positive()]));
    }

    /// Defines a request whose truth can depend on the absence of an atom on its cycle.
    fn define_recursively(
        &self,
        atom: Atom,
        intervals: &Intervals,
        cycle: Cycle<'_>,
        circuit: &mut Circuit,
    ) {
        let mut saturation = Saturation::new(atom, cycle);
        for &(start, end) in intervals {
            let mut body = Vec::new();
            let bounds = [(start, 1), (end, -1)]
                .into_iter()
                .filter(|&(it, _)| self.low < it && it <= self.high);
            for (threshold, sign) in bounds {
                let (items, bound) = self.inequality(threshold, sign);
                // What only gets truer in a smaller candidate can be read in the answer set, unless
                // that candidate may land in another interval.
                let saturates =
                    intervals.len() > 1 || items.iter().any(|it| it.1 > 0 && cycle.touches(it.0));
                let mut sum = Sum::default();
                for (formula, weight) in items {
                    let lit = if weight < 0 && saturates && cycle.touches(formula) {
                        saturation.refute(formula, circuit)
                    } else {
                        let lit = circuit.any(formula);
                        if weight > 0 { lit } else { circuit.not(lit) }
                    };
                    sum.add(lit, weight.abs());
                }
                let met = circuit.new_atom();
                sum.define(met, bound, circuit);
                body.push(met.positive());
            }
            circuit.rule(&[atom], &body);
        }
    }

    /// "The value is at least `threshold`" for sign 1, "is below it" for -1, as signed weights.
    /// The bound is that for the sum in which each negative weight is moved to the complement.
    fn inequality(&self, threshold: Weight, sign: Weight) -> (Vec<Item<'a>>, Weight) {
        if self.ranks.is_empty() {
            let bound = if sign > 0 { threshold - self.low } else { self.high - threshold + 1 };
            return (self.items.iter().map(|it| (it.0, it.1 * sign)).collect(), bound);
        }
        let items: Vec<_> =
            self.items.iter().filter(|it| it.1 >= threshold).map(|it| (it.0, sign)).collect();
        let bound = if sign > 0 { 1 } else { items.len() as Weight };
        (items, bound)
    }
}

/// Literals with positive weights.
#[derive(Default)]
struct Sum {
    lits: Vec<Lit>,
    weights: Vec<Weight>,
    total: Weight,
}

impl Sum {
    fn add(&mut self, lit: Lit, weight: Weight) {
        self.lits.push(lit);
        self.weights.push(weight);
        self.total += weight;
    }

    /// Derives `atom` if the sum reaches `bound`, by plain rules if one literal or only all will do.
    fn define(&self, atom: Atom, bound: Weight, circuit: &mut Circuit) {
        let lightest = self.weights.iter().copied().min().unwrap_or(0);
        if bound > self.total - lightest {
            circuit.rule(&[atom], &self.lits);
        } else if bound <= lightest {
            self.lits.iter().for_each(|&lit| circuit.rule(&[atom], &[lit]));
        } else {
            circuit.draft.rules.push(Rule::new(&[atom], &self.lits).with_sum(bound, &self.weights));
        }
    }
}
