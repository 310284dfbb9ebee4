//! Which of the atoms that are declared `#external` stay so.
//!
//! As in clingo, a rule for an atom takes it over, unless the rule plainly cannot derive it. So
//! `a` is still external beside `a :- b, not b.`, `a :- a.`, `a :- not a.` or `a :- b. :- b.`
//! Nothing is followed through other rules: `a :- c. c :- b, not b.` does take `a` over.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Draft, NewAtoms};
use crate::ground::{Atom, External, Lit, Lowered, Rule, Rules, Weight};
use crate::symbol::Symbols;

impl Draft {
    /// Gives the external atoms the rules for their values.
    pub(crate) fn lower_externals(&mut self, symbols: &Symbols, lowered: &mut Lowered) {
        let first = self.rules.len();
        lower_externals(self.live_externals(&[], symbols), &mut self.rules);
        lowered.externals.append(&mut self.externals);
        lowered.rules.push(first..self.rules.len());
    }

    /// For each external atom of this step, its first value, unless it is released or derived.
    pub(crate) fn live_externals(
        &self,
        more_heads: &[Atom],
        symbols: &Symbols,
    ) -> Vec<(Atom, External)> {
        if self.externals.is_empty() {
            return Vec::new();
        }
        let released = self.externals.iter().filter(|it| it.1 == External::Released);
        let mut is_settled = self.derived_externals(symbols);
        more_heads.iter().chain(released.map(|it| &it.0)).for_each(|&it| is_settled.add(it));
        let is_live = |&(atom, _): &(Atom, _)| {
            let is_live = atom.index() >= self.start.atoms && !is_settled.has(atom);
            is_settled.add(atom);
            is_live
        };
        self.externals.iter().copied().filter(is_live).collect()
    }

    fn derived_externals(&self, symbols: &Symbols) -> NewAtoms {
        let (mut is_external, mut is_derived) = (NewAtoms::none(self), NewAtoms::none(self));
        self.externals.iter().for_each(|it| is_external.add(it.0));
        let rules = || self.rules.since(self.start.rules);
        let is_wanted = |rule: &Rule<'_>| rule.head.iter().any(|&atom| is_external.has(atom));
        if !rules().any(|rule| is_wanted(&rule)) {
            return is_derived;
        }

        let markers = self.markers(symbols);
        let conjunction = |rule: Rule<'_>| {
            let mut lits = rule.body.to_vec();
            lits.retain(|lit| !markers.contains(&lit.atom()));
            lits.sort_unstable();
            lits.dedup();
            rule.sum.is_none().then_some(lits)
        };
        let forbidden: FxHashSet<_> =
            rules().filter(Rule::is_constraint).filter_map(conjunction).collect();
        // clingo knows these only from the rules that it has read so far.
        let mut false_lits = FxHashSet::default();
        for rule in rules() {
            if is_wanted(&rule) && conjunction(rule).is_none_or(|it| !forbidden.contains(&it)) {
                derivable(rule, &false_lits).into_iter().for_each(|atom| is_derived.add(atom));
            }
            match (rule.head, rule.body) {
                _ if rule.choice || rule.sum.is_some() => {}
                ([fact], []) => _ = false_lits.insert(fact.negative()),
                ([], &[lit]) if lit.is_positive() => _ = false_lits.insert(lit),
                _ => {}
            }
        }
        is_derived
    }

    /// The atoms that tracing has put into bodies, which must not change what is external.
    fn markers(&self, symbols: &Symbols) -> FxHashSet<Atom> {
        let is_ours = |symbol| {
            symbols.as_function(symbol).is_some_and(|it| symbols.text(it.0.name).starts_with('#'))
        };
        self.knowledge.iter().filter(|it| is_ours(it.2)).map(|it| it.0).collect()
    }
}

/// The head atoms that a rule may derive, going by the rule itself and some literals that are false.
fn derivable(rule: Rule<'_>, false_lits: &FxHashSet<Lit>) -> Vec<Atom> {
    let mut weights = FxHashMap::<Lit, Weight>::default();
    for (lit, weight) in rule.weighted_body().filter(|it| !false_lits.contains(&it.0)) {
        *weights.entry(lit).or_default() += weight;
    }
    let weight = |lit| weights.get(&lit).copied().unwrap_or(0);
    // Of a literal and its complement, the lighter adds nothing to the most that a body can weigh.
    let clashes = weights.keys().filter(|lit| lit.is_positive());
    let lost: Weight = clashes.map(|&lit| weight(lit).min(weight(!lit))).sum();
    let slack = weights.values().sum::<Weight>() - lost - rule.bound();
    let needs = |lit| weight(lit) - weight(!lit) > slack;

    let is_given = |atom: &Atom| needs(atom.positive()) || false_lits.contains(&atom.negative());
    if slack < 0 || !rule.choice && rule.head.iter().any(is_given) {
        return Vec::new();
    }
    rule.head.iter().copied().filter(|atom| !is_given(atom) && !needs(atom.negative())).collect()
}

pub(crate) fn lower_externals(
    values: impl IntoIterator<Item = (Atom, External)>,
    rules: &mut Rules,
) {
    for (atom, value) in values {
        match value {
            External::False | External::Released => {}
            External::True => rules.push(Rule::new(&[atom], &[])),
            External::Free => rules.push(Rule::choice(&[atom], &[])),
        }
    }
}
