//! A value for each atom, which knows at all times what keeps it from being an answer set.
//!
//! It is one if it has no *fault*: no rule is broken, and each true atom has a rule that supports
//! it. That holds on positive loops too, since there a rule supports only atoms that come later in
//! a fixed order. The price is that some answer sets seem to have a fault.

use elpis_grounder::graph::{AtomComponents, Edges, Groups};
use elpis_grounder::ground::{Atom, Lit, Rule, RuleId, Rules, Weight};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fault {
    Broken(RuleId),
    Unsupported(Atom),
}

/// Where each atom occurs.
pub(super) struct Index<'a> {
    pub(super) rules: &'a Rules,
    /// By atom: whether it needs no support.
    pub(super) is_input: &'a [bool],
    pub(super) in_heads: Groups<RuleId>,
    in_bodies: Groups<(RuleId, Lit, Weight)>,
    /// By rule: whether its head comes before an atom of its body, on a positive loop.
    is_circular: Vec<bool>,
}

impl<'a> Index<'a> {
    pub(super) fn new(rules: &'a Rules, is_input: &'a [bool]) -> Self {
        let heads = |(id, rule): (_, Rule<'a>)| rule.head.iter().map(move |it| (it.index(), id));
        let in_heads = Groups::new(rules.atom_count(), rules.enumerate().flat_map(heads));
        let bodies = rules.enumerate().flat_map(|(id, rule)| {
            rule.weighted_body().map(move |(lit, weight)| (lit.atom().index(), (id, lit, weight)))
        });
        let in_bodies = Groups::new(rules.atom_count(), bodies);

        // The grounder writes rules in the order in which they derive their heads.
        let rank = |atom: Atom| in_heads[atom.index()].first().map(|rule: &RuleId| rule.index());
        let components = AtomComponents::new(rules, Edges::Positive, []);
        let is_circular = |rule: Rule<'_>| {
            let positive = rule.body.iter().filter(|lit| lit.is_positive()).map(|lit| lit.atom());
            let mut pairs = positive.flat_map(|atom| rule.head.iter().map(move |&it| (it, atom)));
            pairs.any(|(head, atom)| components.together(head, atom) && rank(head) <= rank(atom))
        };
        let is_circular = rules.iter().map(is_circular).collect();
        Self { rules, is_input, in_heads, in_bodies, is_circular }
    }

    pub(super) fn occurrences(&self, atom: Atom) -> usize {
        self.in_heads[atom.index()].len() + self.in_bodies[atom.index()].len()
    }
}

pub(super) struct Assignment<'a> {
    pub(super) index: &'a Index<'a>,
    /// By atom.
    values: Vec<bool>,
    supports: Vec<u32>,
    /// By rule: the weight of its true body literals, and how many of its head atoms are true.
    tallies: Vec<(Weight, u32)>,
    faults: Vec<Fault>,
    /// Where each is in that list.
    positions: FxHashMap<Fault, usize>,
    work: u64,
}

impl<'a> Assignment<'a> {
    pub(super) fn new(index: &'a Index<'a>, values: Vec<bool>) -> Self {
        let holds = |lit: Lit| values[lit.atom().index()] == lit.is_positive();
        let tally = |rule: Rule<'_>| {
            let weight = rule.weighted_body().filter(|it| holds(it.0)).map(|it| it.1).sum();
            (weight, rule.head.iter().filter(|atom| values[atom.index()]).count() as u32)
        };
        let (tallies, supports) = (index.rules.iter().map(tally).collect(), vec![0; values.len()]);
        let (faults, positions, work) = Default::default();
        let mut this = Self { index, values, supports, tallies, faults, positions, work };
        index.rules.enumerate().for_each(|(id, _)| this.count(id, true));
        index.rules.atoms().for_each(|atom| this.review(atom));
        this
    }

    pub(super) fn holds(&self, lit: Lit) -> bool {
        self.values[lit.atom().index()] == lit.is_positive()
    }

    pub(super) fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// The work since the last call.
    pub(super) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    pub(super) fn flip(&mut self, atom: Atom) {
        let (index, value) = (self.index, !self.values[atom.index()]);
        // A choice supports its head whatever is chosen.
        let disjunctions =
            || index.in_heads[atom.index()].iter().filter(|&&id| !index.rules.get(id).choice);
        let mut touched: Vec<_> = disjunctions().copied().collect();
        touched.extend(index.in_bodies[atom.index()].iter().map(|it| it.0));
        touched.sort_unstable();
        touched.dedup();

        touched.iter().for_each(|&id| self.count(id, false));
        self.values[atom.index()] = value;
        for &id in disjunctions() {
            let heads = &mut self.tallies[id.index()].1;
            *heads = if value { *heads + 1 } else { *heads - 1 };
        }
        for &(id, lit, weight) in &index.in_bodies[atom.index()] {
            self.tallies[id.index()].0 += if self.holds(lit) { weight } else { -weight };
        }
        touched.iter().for_each(|&id| self.count(id, true));
        self.review(atom);
    }

    /// Enters what a rule breaks and supports as things are, or else withdraws that.
    fn count(&mut self, id: RuleId, is_entered: bool) {
        let (rule, (weight, true_heads)) = (self.index.rules.get(id), self.tallies[id.index()]);
        self.work += 4;
        if weight < rule.bound() {
            return;
        }
        self.set(Fault::Broken(id), is_entered && !rule.choice && true_heads == 0);
        for &atom in rule.head.iter().filter(|_| !self.index.is_circular[id.index()]) {
            self.work += 1;
            if rule.choice || true_heads == u32::from(self.values[atom.index()]) {
                let supports = &mut self.supports[atom.index()];
                *supports = if is_entered { *supports + 1 } else { *supports - 1 };
                self.review(atom);
            }
        }
    }

    fn review(&mut self, atom: Atom) {
        let is_supported = self.supports[atom.index()] > 0 || self.index.is_input[atom.index()];
        self.set(Fault::Unsupported(atom), self.values[atom.index()] && !is_supported);
    }

    fn set(&mut self, fault: Fault, is_there: bool) {
        if is_there {
            self.positions.entry(fault).or_insert_with(|| {
                self.faults.push(fault);
                self.faults.len() - 1
            });
        } else if let Some(position) = self.positions.remove(&fault) {
            self.faults.swap_remove(position);
            self.positions.extend(self.faults.get(position).map(|&moved| (moved, position)));
        }
    }
}
