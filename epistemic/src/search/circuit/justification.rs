//! Which inputs an answer set needs in order to be what it is on some atoms.
//!
//! A *justification* is a set of atoms that holds the grounds for each member's value. A true atom has
//! a rule that applies, and these supports form no positive cycle. A false atom has no rule that
//! applies, but for choices, which may just as well be left unchosen.
//!
//! Let it also hold all that could reject: the constraints, and the loops through negation and
//! disjunction. What is left of the rules is then stratified. So under any inputs that agree with the
//! justification, it extends to an answer set.
//!
//! A component with head cycles need not have supports. It is justified as a whole, by all that
//! decides which of its rules apply.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Atom, Lit, Rule, RuleId, Weight};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::template::{ComponentId, Loop, Template};
use crate::search::runtime::AtomSet;

/// The atoms whose values are the grounds for another's.
type Grounds = SmallVec<[Atom; 8]>;

/// Finds justifications with few inputs, by Knuth's generalisation of Dijkstra's algorithm.
pub(crate) struct Justifier {
    inputs: AtomSet,
    /// The components that depend on an input. The others can stay as they are in any case.
    dependent: Vec<ComponentId>,
    independent: AtomSet,
    /// The atoms that every justification has.
    roots: Vec<Atom>,
    /// Their justification in the answer set that was read last, and its inputs.
    base: (AtomSet, Vec<Lit>),
    /// By atom: the rules of its own component that read it positively, once for each such head,
    /// with the atom's weight.
    readers: Groups<(RuleId, Atom, Weight)>,
    /// The answer set that was read last. It violates no constraint.
    values: AtomSet,
    /// By atom: how many inputs its justification has, if none is counted as shared.
    sizes: Vec<u32>,
    /// By true atom: its support, and its place in the order in which its component is derived.
    supports: Vec<Option<(RuleId, u32)>>,
    /// The justification so far. Its atoms cost nothing more.
    justified: AtomSet,
}

impl Justifier {
    pub(crate) fn new(template: &Template, inputs: &[Atom]) -> Self {
        let (rules, atoms) = (&template.rules, template.rules.atom_count());
        let can_reject =
            |&atom: &Atom| atom.index() >= template.first_violation || template.is_contested(atom);
        let readers = Groups::gather(atoms, |readers| {
            for (id, rule) in rules.enumerate() {
                for (lit, weight) in rule.weighted_body() {
                    let inner = rule.head.iter().filter(|&&head| is_inner(lit, head, template));
                    inner.for_each(|&head| readers.add(lit.atom().index(), (id, head, weight)));
                }
            }
        });
        let inputs = AtomSet::of(atoms, inputs.iter().copied());
        let mut independent: AtomSet = rules.atoms().map(|atom| !inputs.contains(atom)).collect();
        let dependent = template.components().filter(|&component| {
            let mut read = template.rules_in(component).flat_map(|rule| rule.body);
            let depends = read.any(|lit| !independent.contains(lit.atom()));
            template.members(component).iter().for_each(|&atom| independent.set(atom, !depends));
            depends
        });
        Self {
            dependent: dependent.collect(),
            roots: rules
                .atoms()
                .filter(|it| can_reject(it) && !independent.contains(*it))
                .collect(),
            base: (independent.clone(), Vec::new()),
            readers,
            values: AtomSet::new(atoms),
            sizes: rules.atoms().map(|atom| inputs.contains(atom).into()).collect(),
            supports: vec![None; atoms],
            justified: independent.clone(),
            independent,
            inputs,
        }
    }

    /// Chooses the grounds for each atom's value in an answer set.
    pub(crate) fn read(&mut self, answer_set: &AtomSet, template: &Template) {
        self.values = AtomSet::of(template.rules.atom_count(), answer_set.iter());
        self.justified.clone_from(&self.independent);
        for index in 0..self.dependent.len() {
            let component = self.dependent[index];
            let members = template.members(component);
            for atom in members {
                (self.sizes[atom.index()], self.supports[atom.index()]) = (0, None);
            }
            if template.kind(component) == Loop::HeadCycle {
                let size = self.total(&self.whole(component, template));
                members.iter().for_each(|atom| self.sizes[atom.index()] = size);
                continue;
            }
            self.derive(members, template);
            for &atom in members.iter().filter(|&&atom| !self.values.contains(atom)) {
                let rules = template.rules_for(atom).filter(|rule| !rule.choice);
                let sizes = rules.map(|rule| self.total(&self.obstacles(rule)));
                self.sizes[atom.index()] = sizes.fold(0, u32::saturating_add);
            }
        }
        let inputs = self.justify(Grounds::from_slice(&self.roots), template);
        self.base = (self.justified.clone(), inputs);
    }

    /// About how many more inputs the atom's value needs.
    pub(crate) fn size(&self, atom: Atom) -> u32 {
        if self.justified.contains(atom) { 0 } else { self.sizes[atom.index()] }
    }

    /// The inputs in a justification of these literals' atoms, in order.
    pub(crate) fn inputs(&mut self, lits: &[Lit], template: &Template) -> Vec<Lit> {
        let mut inputs = self.justify(lits.iter().map(|lit| lit.atom()).collect(), template);
        self.justified.clone_from(&self.base.0);
        inputs.extend(&self.base.1);
        inputs.sort_unstable();
        inputs
    }

    /// Adds atoms to the justification, and returns the inputs that this adds.
    fn justify(&mut self, atoms: Grounds, template: &Template) -> Vec<Lit> {
        let (mut pending, mut inputs, mut whole) = (Vec::new(), Vec::new(), FxHashSet::default());
        self.add(atoms, &mut pending);
        while let Some(atom) = pending.pop() {
            let component = template.component_of(atom);
            if self.inputs.contains(atom) {
                inputs.push(self.values.literal(atom));
            } else if template.kind(component) == Loop::HeadCycle {
                if whole.insert(component) {
                    self.add(self.whole(component, template), &mut pending);
                }
            } else if self.values.contains(atom) {
                let (id, place) = self.supports[atom.index()].expect("an answer set is founded");
                self.add(
                    self.premises(template.rules.get(id), atom, place, template),
                    &mut pending,
                );
            } else {
                for rule in template.rules_for(atom).filter(|rule| !rule.choice) {
                    self.add(self.obstacles(rule), &mut pending);
                }
            }
        }
        inputs
    }

    fn add(&mut self, grounds: Grounds, pending: &mut Vec<Atom>) {
        pending.extend(grounds.into_iter().filter(|&atom| self.justified.insert(atom)));
    }

    /// Gives each true atom of a component the support with the fewest inputs.
    fn derive(&mut self, members: &[Atom], template: &Template) {
        // For a rule and a true head that wait: the weight that the body still lacks.
        let (mut missing, mut offers) = (FxHashMap::default(), BinaryHeap::new());
        for &head in members.iter().filter(|&&atom| self.values.contains(atom)) {
            for &id in template.rule_ids_for(head) {
                let rule = template.rules.get(id);
                if !self.values.satisfies_body(rule)
                    || rivals(rule, head).any(|it| self.values.contains(it))
                {
                    continue;
                }
                let given = self.usable(rule, head, 0, template).map(|term| term.1);
                match rule.bound() - given.sum::<Weight>() {
                    ..=0 => offers.push(self.offer(id, head, 0, template)),
                    lack => drop(missing.insert((id, head), lack)),
                }
            }
        }
        let mut derived = 0;
        while let Some(Reverse((size, atom, id))) = offers.pop() {
            if self.supports[atom.index()].is_some() {
                continue;
            }
            (self.sizes[atom.index()], self.supports[atom.index()]) = (size, Some((id, derived)));
            derived += 1;
            for &(id, head, weight) in &self.readers[atom.index()] {
                let Some(lack) = missing.get_mut(&(id, head)).filter(|lack| **lack > 0) else {
                    continue;
                };
                *lack -= weight;
                offers.extend((*lack <= 0).then(|| self.offer(id, head, derived, template)));
            }
        }
    }

    fn offer(
        &self,
        id: RuleId,
        head: Atom,
        place: u32,
        template: &Template,
    ) -> Reverse<(u32, Atom, RuleId)> {
        Reverse((
            self.total(&self.premises(template.rules.get(id), head, place, template)),
            head,
            id,
        ))
    }

    /// Why a rule derives its head, which has this place in the order of derivation.
    fn premises(&self, rule: Rule<'_>, head: Atom, place: u32, template: &Template) -> Grounds {
        let usable = self.usable(rule, head, place, template);
        let mut grounds = match rule.sum {
            None => usable.map(|term| term.0.atom()).collect(),
            Some(sum) => self.smallest(usable, sum.bound),
        };
        grounds.extend(rivals(rule, head));
        grounds
    }

    /// The true literals of a body, but for those that are derived too late to support the head.
    fn usable(
        &self,
        rule: Rule<'_>,
        head: Atom,
        place: u32,
        template: &Template,
    ) -> impl Iterator<Item = (Lit, Weight)> {
        let is_earlier =
            move |lit: Lit| self.supports[lit.atom().index()].is_some_and(|it| it.1 < place);
        rule.weighted_body().filter(move |&(lit, _)| {
            self.values.satisfies(lit) && (!is_inner(lit, head, template) || is_earlier(lit))
        })
    }

    /// Why a rule does not derive a head that is false.
    fn obstacles(&self, rule: Rule<'_>) -> Grounds {
        let is_false = |&(lit, _): &(Lit, Weight)| !self.values.satisfies(lit);
        if rule.sum.is_some() && !self.values.satisfies_body(rule) {
            let total: Weight = rule.weighted_body().map(|term| term.1).sum();
            return self.smallest(rule.weighted_body().filter(is_false), total - rule.bound() + 1);
        }
        let literals = rule.weighted_body().filter(|term| rule.sum.is_none() && is_false(term));
        let heads = rule.head.iter().copied().filter(|&head| self.values.contains(head));
        let any = literals.map(|term| term.0.atom()).chain(heads);
        smallvec![any.min_by_key(|&atom| self.size(atom)).expect("an answer set is a model")]
    }

    /// What decides which rules of a component apply.
    fn whole(&self, component: ComponentId, template: &Template) -> Grounds {
        let mut grounds = Grounds::new();
        for rule in template.rules_in(component) {
            let outer =
                || rule.body.iter().filter(|lit| template.component_of(lit.atom()) != component);
            let blockers =
                outer().filter(|&&lit| rule.sum.is_none() && !self.values.satisfies(lit));
            match blockers.min_by_key(|lit| self.size(lit.atom())) {
                Some(lit) => grounds.push(lit.atom()),
                None => grounds.extend(outer().map(|lit| lit.atom())),
            }
        }
        grounds
    }

    /// Some of the terms that weigh enough, with few inputs for their weight.
    fn smallest(&self, terms: impl Iterator<Item = (Lit, Weight)>, mut enough: Weight) -> Grounds {
        let mut terms: Vec<_> = terms.filter(|term| term.1 > 0).collect();
        let rate =
            |&(lit, weight): &(Lit, Weight)| (Weight::from(self.size(lit.atom())) << 16) / weight;
        terms.sort_by_key(|term| (rate(term), Reverse(term.1)));
        let is_needed = |&(_, weight): &(Lit, Weight)| {
            enough -= weight;
            enough + weight > 0
        };
        terms.into_iter().take_while(is_needed).map(|term| term.0.atom()).collect()
    }

    fn total(&self, grounds: &[Atom]) -> u32 {
        grounds.iter().map(|&atom| self.size(atom)).fold(0, u32::saturating_add)
    }
}

/// Whether a body literal may be on a positive loop with the head.
fn is_inner(lit: Lit, head: Atom, template: &Template) -> bool {
    lit.is_positive() && template.component_of(lit.atom()) == template.component_of(head)
}

/// The other heads of a disjunction.
fn rivals(rule: Rule<'_>, head: Atom) -> impl Iterator<Item = Atom> {
    let heads = if rule.choice { &[] } else { rule.head };
    heads.iter().copied().filter(move |&other| other != head)
}
