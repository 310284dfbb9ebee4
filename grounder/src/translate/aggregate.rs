//! Rules for aggregates.
//!
//! Every function is put on a scale of integers: a sum is its own, and `#min` and `#max` rank their
//! values. The guards admit a few intervals of that scale, and an interval is "at least this, and
//! not at least that". All requests on one set share those thresholds.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::circuit::Circuit;
use super::recursion::{Cycle, Saturation};
use super::sum::Sum;
use crate::diagnostic::Fallible;
use crate::flat::Kind;
use crate::ground::{Atom, Lit, Weight};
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
        let empty =
            Self { function, symbols, items: Vec::new(), ranks: Vec::new(), low: 0, high: 0 };
        match function {
            Function::Min | Function::Max => empty.with_ranks(elements),
            _ => empty.with_weights(elements),
        }
    }

    fn with_ranks(mut self, elements: &'a [Element<'_>]) -> Self {
        let empty = if self.function == Function::Max { Symbol::INFIMUM } else { Symbol::SUPREMUM };
        let certain = elements.iter().filter(|it| it.is_certain()).map(|it| it.first);
        let worst = certain.max_by(|&a, &b| self.order(a, b)).unwrap_or(empty);
        let mut better: Vec<_> =
            elements.iter().filter(|it| self.order(it.first, worst).is_gt()).collect();
        better.sort_by(|a, b| self.order(a.first, b.first));
        self.ranks.push(worst);
        for element in better {
            if self.ranks.last() != Some(&element.first) {
                self.ranks.push(element.first);
                self.high += 1;
            }
            self.items.push((&element.condition, self.high));
        }
        self
    }

    fn with_weights(mut self, elements: &'a [Element<'_>]) -> Self {
        for element in elements {
            let weight = weight(Kind::Aggregate(self.function), element.first, self.symbols);
            if element.is_certain() {
                (self.low, self.high) = (self.low + weight, self.high + weight);
            } else {
                (self.low, self.high) = (self.low + weight.min(0), self.high + weight.max(0));
                self.items.push((&element.condition, weight));
            }
        }
        self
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
        let mut plain = Vec::new();
        for &(atom, bounds) in requests {
            let intervals = self.admitted(guards, bounds);
            if is_recursive && (falls || intervals.len() > 1) {
                self.define_recursively(atom, &intervals, cycle, circuit);
                monitor.spend(8 * self.items.len(), || circuit.memory())?;
            } else {
                plain.push((atom, intervals));
            }
        }
        self.define_by_thresholds(plain, circuit, monitor)
    }

    fn define_by_thresholds(
        &self,
        mut requests: Vec<(Atom, Intervals)>,
        circuit: &mut Circuit,
        monitor: &mut Monitor<'_>,
    ) -> Fallible {
        let thresholds = self.thresholds(&mut requests, circuit);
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
        for (atom, intervals) in requests {
            for (start, end) in intervals {
                circuit.rule(&[atom], &[at_least(start), !at_least(end)]);
            }
        }
        Ok(())
    }

    /// An atom for each threshold that the requests need, in order. A request that only asks for a
    /// threshold becomes that atom, and leaves the list.
    fn thresholds(
        &self,
        requests: &mut Vec<(Atom, Intervals)>,
        circuit: &mut Circuit,
    ) -> Vec<(Weight, Atom)> {
        let ends = requests.iter().flat_map(|it| &it.1).flat_map(|&(start, end)| [start, end]);
        let mut atoms: BTreeMap<_, _> =
            ends.filter(|&it| self.is_open(it)).map(|it| (it, None)).collect();
        requests.retain(|(atom, intervals)| {
            let [(start, end)] = intervals[..] else { return true };
            let Some(slot @ None) = atoms.get_mut(&start).filter(|_| end > self.high) else {
                return true;
            };
            *slot = Some(*atom);
            false
        });
        let mut or_new = |atom: Option<Atom>| atom.unwrap_or_else(|| circuit.new_atom());
        atoms.into_iter().map(|(threshold, atom)| (threshold, or_new(atom))).collect()
    }

    /// Whether the value may or may not reach a threshold.
    fn is_open(&self, threshold: Weight) -> bool {
        self.low < threshold && threshold <= self.high
    }

    /// The order in which a later value beats an earlier one.
    fn order(&self, a: Symbol, b: Symbol) -> Ordering {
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
            let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater];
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
            let is_taken = self.ranks.get(start) == Some(&bound);
            return (start as Weight, start as Weight + Weight::from(is_taken));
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
            monitor.spend(self.items.len(), || circuit.memory())?;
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
            let bounds = [(start, 1), (end, -1)].into_iter().filter(|it| self.is_open(it.0));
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
