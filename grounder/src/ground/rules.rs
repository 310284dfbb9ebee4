//! Ground rules in a flat store: twelve bytes a rule, and four for each atom in it.
//!
//! The hidden methods are shared with the `elpis` crate, and are no part of the public interface.

use super::{Atom, Lit};

/// A weight, a bound or a cost.
pub type Weight = i64;

/// The position of a rule in its [`Rules`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct RuleId(u32);

impl RuleId {
    /// The rule at this position.
    #[inline]
    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// The rule's position.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A ground rule, in one of the forms of the aspif format.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Rule<'a> {
    /// Whether the head is a choice rather than a disjunction.
    pub choice: bool,
    /// The head atoms. An empty disjunction makes the rule a constraint.
    pub head: &'a [Atom],
    /// The body literals: a conjunction, unless there is a `sum`.
    pub body: &'a [Lit],
    /// The weights that make the body a weight constraint.
    pub sum: Option<Sum<'a>>,
}

/// A weight body holds if the weights of its true literals reach the bound.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Sum<'a> {
    /// The least total that satisfies the body.
    pub bound: Weight,
    /// A positive weight for each body literal.
    pub weights: &'a [Weight],
}

impl<'a> Rule<'a> {
    /// `h1; ...; hn :- body.`: a constraint, a normal rule or a disjunction.
    #[inline]
    pub const fn new(head: &'a [Atom], body: &'a [Lit]) -> Self {
        Self { choice: false, head, body, sum: None }
    }

    /// `{ h1; ...; hn } :- body.`
    #[inline]
    pub const fn choice(head: &'a [Atom], body: &'a [Lit]) -> Self {
        Self { choice: true, head, body, sum: None }
    }

    /// The same rule with its body read as a weight constraint.
    #[inline]
    #[must_use]
    pub const fn with_sum(self, bound: Weight, weights: &'a [Weight]) -> Self {
        Self { sum: Some(Sum { bound, weights }), ..self }
    }

    /// Whether the rule only rules out answer sets.
    #[inline]
    pub const fn is_constraint(&self) -> bool {
        !self.choice && self.head.is_empty()
    }

    /// Whether the body is a weight constraint for which any one literal is enough.
    #[inline]
    #[doc(hidden)]
    pub fn needs_any(&self) -> bool {
        self.sum.is_some_and(|sum| sum.bound == 1)
    }

    /// The total weight that satisfies the body. A conjunction needs all its literals.
    #[inline]
    pub fn bound(&self) -> Weight {
        self.sum.map_or(self.body.len() as Weight, |sum| sum.bound)
    }

    /// Whether the body holds if just the literals do that `holds` accepts.
    #[inline]
    pub fn body_holds(&self, holds: impl Fn(Lit) -> bool) -> bool {
        let Some(Sum { bound, weights }) = self.sum else {
            return self.body.iter().all(|&it| holds(it));
        };
        let reached = self.body.iter().zip(weights).filter(|&(&lit, _)| holds(lit));
        reached.map(|(_, weight)| weight).sum::<Weight>() >= bound
    }

    /// The body literals with their weights, which are 1 in a conjunction.
    #[inline]
    pub fn weighted_body(&self) -> impl Iterator<Item = (Lit, Weight)> + use<'a> {
        let sum = self.sum;
        let weight = move |i: usize| sum.map_or(1, |sum| sum.weights[i]);
        self.body.iter().enumerate().map(move |(i, &lit)| (lit, weight(i)))
    }
}

/// A list of ground rules, and the number of atoms that they may mention.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
pub struct Rules {
    atom_count: u32,
    entries: Vec<Entry>,
    heads: Vec<Atom>,
    bodies: Vec<Lit>,
    /// For each weight body, its bound and then its weights.
    sums: Vec<Weight>,
}

/// A rule's slices start where those of the rule before it end.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
struct Entry {
    head_end: u32,
    body_end: u32,
    /// The choice flag in the lowest bit. Above it, one more than the offset in `sums`, or 0.
    shape: u32,
}

impl Rules {
    /// An empty list over this many atoms.
    pub fn with_atoms(count: usize) -> Self {
        Self { atom_count: count as u32, ..Self::default() }
    }

    /// An empty list over the same atoms, with room for as many rules.
    #[must_use]
    #[doc(hidden)]
    pub fn emptied(&self) -> Self {
        let mut empty = Self::with_atoms(self.atom_count());
        empty.reserve(self.len());
        empty
    }

    /// Makes the atoms up to this number, if there are fewer.
    #[doc(hidden)]
    pub fn grow_atoms(&mut self, count: usize) {
        self.atom_count = self.atom_count.max(count as u32);
    }

    /// Makes an atom that no rule mentions yet.
    #[inline]
    pub fn new_atom(&mut self) -> Atom {
        self.atom_count += 1;
        Atom::from_index(self.atom_count as usize - 1)
    }

    /// The number of atoms.
    #[inline]
    pub fn atom_count(&self) -> usize {
        self.atom_count as usize
    }

    /// All atoms, in order.
    pub fn atoms(
        &self,
    ) -> impl DoubleEndedIterator<Item = Atom> + ExactSizeIterator + Clone + use<> {
        (0..self.atom_count()).map(Atom::from_index)
    }

    /// Appends a rule.
    #[inline]
    pub fn push(&mut self, rule: Rule<'_>) {
        self.push_renamed(rule, |atom| atom);
    }

    /// Appends a rule with its atoms replaced, first in the body and then in the head.
    #[inline]
    #[doc(hidden)]
    pub fn push_renamed(&mut self, rule: Rule<'_>, mut rename: impl FnMut(Atom) -> Atom) {
        let shape = u32::from(rule.choice) | rule.sum.map_or(0, |sum| self.push_sum(sum) << 1);
        debug_assert!(rule.sum.is_none_or(|sum| sum.weights.len() == rule.body.len()));
        // A call to `memcpy` costs more than copying a few words.
        for lit in rule.body {
            self.bodies.push(Lit::new(rename(lit.atom()), lit.is_positive()));
        }
        rule.head.iter().for_each(|&atom| self.heads.push(rename(atom)));
        let (head_end, body_end) = (self.heads.len() as u32, self.bodies.len() as u32);
        self.entries.push(Entry { head_end, body_end, shape });
    }

    /// Returns where the weights start.
    #[inline(never)]
    fn push_sum(&mut self, sum: Sum<'_>) -> u32 {
        debug_assert!(sum.weights.iter().all(|&weight| weight > 0));
        self.sums.push(sum.bound);
        self.sums.extend_from_slice(sum.weights);
        (self.sums.len() - sum.weights.len()) as u32
    }

    /// Makes room for this many more normal rules with short bodies.
    #[doc(hidden)]
    pub fn reserve(&mut self, rules: usize) {
        self.entries.reserve(rules);
        self.heads.reserve(rules);
        self.bodies.reserve(2 * rules);
    }

    /// The number of rules.
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there is no rule.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The rule at a position.
    #[inline(always)]
    pub fn get(&self, id: RuleId) -> Rule<'_> {
        let (before, entry) = (self.before(id.index()), self.entries[id.index()]);
        let head = &self.heads[before.head_end as usize..entry.head_end as usize];
        self.rule(entry, head, &self.bodies[before.body_end as usize..entry.body_end as usize])
    }

    /// Inlined, this costs only the fields that are read.
    #[inline(always)]
    fn rule<'a>(&'a self, entry: Entry, head: &'a [Atom], body: &'a [Lit]) -> Rule<'a> {
        // Nothing here may panic, or it would be computed even where it is not read.
        let sum = (entry.shape as usize >> 1).checked_sub(1).and_then(|start| {
            let (&bound, weights) = self.sums.get(start..=start + body.len())?.split_first()?;
            Some(Sum { bound, weights })
        });
        Rule { choice: entry.shape & 1 == 1, head, body, sum }
    }

    /// The rules with their positions, in order.
    pub fn enumerate(&self) -> impl ExactSizeIterator<Item = (RuleId, Rule<'_>)> + Clone {
        self.iter().enumerate().map(|(position, rule)| (RuleId::from_index(position), rule))
    }

    /// The rules, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Rule<'_>> + Clone {
        self.since(0)
    }

    /// The rules from a position on, in order.
    pub fn since(&self, first: usize) -> impl ExactSizeIterator<Item = Rule<'_>> + Clone {
        let first = first.min(self.len());
        Iter { rules: self, before: self.before(first), entries: self.entries[first..].iter() }
    }

    /// Keeps only the first rules, and all atoms.
    pub(crate) fn truncate(&mut self, len: usize) {
        let weights =
            self.entries[len..].iter().map(|it| it.shape as usize >> 1).find(|&it| it > 0);
        let end = self.before(len);
        self.entries.truncate(len);
        self.heads.truncate(end.head_end as usize);
        self.bodies.truncate(end.body_end as usize);
        self.sums.truncate(weights.map_or(usize::MAX, |start| start - 1));
    }

    /// Replaces the atoms in the rules from a position on.
    pub(crate) fn rename(&mut self, first: usize, rename: &impl Fn(Atom) -> Atom) {
        let start = self.before(first);
        self.heads[start.head_end as usize..].iter_mut().for_each(|it| *it = rename(*it));
        self.bodies[start.body_end as usize..].iter_mut().for_each(|it| *it = it.renamed(rename));
    }

    /// Replaces the atoms in all bodies.
    #[doc(hidden)]
    pub fn rename_bodies(&mut self, rename: impl Fn(Atom) -> Atom) {
        self.bodies.iter_mut().for_each(|it| *it = it.renamed(&rename));
    }

    /// The entry whose ends are the starts of the rule at a position.
    #[inline]
    fn before(&self, position: usize) -> Entry {
        position.checked_sub(1).map_or(Entry::default(), |it| self.entries[it])
    }

    /// The bytes that the store holds on the heap.
    pub fn memory(&self) -> usize {
        self.entries.capacity() * size_of::<Entry>()
            + self.heads.capacity() * size_of::<Atom>()
            + self.bodies.capacity() * size_of::<Lit>()
            + self.sums.capacity() * size_of::<Weight>()
    }
}

#[derive(Clone)]
struct Iter<'a> {
    rules: &'a Rules,
    before: Entry,
    entries: std::slice::Iter<'a, Entry>,
}

impl<'a> Iterator for Iter<'a> {
    type Item = Rule<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Rule<'a>> {
        let entry = *self.entries.next()?;
        let before = std::mem::replace(&mut self.before, entry);
        let head = self.rules.heads.get(before.head_end as usize..entry.head_end as usize)?;
        let body = self.rules.bodies.get(before.body_end as usize..entry.body_end as usize)?;
        Some(self.rules.rule(entry, head, body))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.entries.size_hint()
    }
}

impl ExactSizeIterator for Iter<'_> {}
