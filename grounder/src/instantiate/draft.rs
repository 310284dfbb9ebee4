//! The ground program as instantiation writes it, before aggregates are translated to rules.

use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::ground::{Atom, Lit, Modality, Modifier, Rule, Rules, Subjective};
use crate::symbol::Symbol;
use crate::syntax::tree::Sign;

/// The first atom of every program is a fact, and stands for all facts.
pub(crate) const TRUE: Lit = Atom::from_index(0).positive();
pub(crate) const FALSE: Lit = Atom::from_index(0).negative();

#[derive(Default, Debug)]
pub(crate) struct Draft {
    pub(crate) rules: Rules,
    /// Pairs of an atom and one that stands for its negation. Their rules are added last.
    pub(crate) negations: Vec<(Atom, Atom)>,
    negation_of: FxHashMap<Atom, Atom>,
    /// The atom for each `K l`, with the negations and the symbol in `l`.
    pub(crate) knowledge: Vec<(Atom, u8, Symbol)>,
    /// For each `K l`: its atom, and a bit for each way in which it has been written.
    knowledge_of: FxHashMap<(Symbol, u8), (Atom, u8)>,
    pub(crate) subjective: Vec<Subjective>,
    pub(crate) shown: Guarded<Symbol>,
    /// Each is the tuple of weight, priority and further terms.
    pub(crate) costs: Guarded<Symbol>,
    pub(crate) objective_cost: Option<Diagnostic>,
    pub(crate) heuristics: Guarded<(Symbol, Modifier, i32, u32)>,
    pub(crate) projected: Vec<Symbol>,
    pub(crate) externals: Vec<(Atom, External)>,
    /// A choice rule that the next one joins if it has the same body.
    choice: (Vec<Atom>, Vec<Lit>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum External {
    False,
    True,
    Free,
    /// False, whatever other value it is given.
    Released,
}

/// A list of items, each with a conjunction of literals.
#[derive(Debug)]
pub(crate) struct Guarded<T> {
    items: Vec<(T, usize)>,
    lits: Vec<Lit>,
}

impl Draft {
    pub(crate) fn new() -> Self {
        let mut rules = Rules::with_atoms(1);
        rules.push(Rule::new(&[TRUE.atom()], &[]));
        Self { rules, ..Self::default() }
    }

    /// A literal under default negations. Where it supports nothing, two of them cancel.
    #[inline]
    pub(crate) fn signed(&mut self, lit: Lit, sign: Sign, classical: bool) -> Lit {
        match sign {
            Sign::Positive => lit,
            Sign::Not => self.not(lit, classical),
            Sign::NotNot => self.not(if lit.is_positive() { !lit } else { return lit }, classical),
        }
    }

    /// `not lit`. For `not a` that is `not x` with `x :- not a`, since `a` would need support.
    #[inline]
    pub(crate) fn not(&mut self, lit: Lit, classical: bool) -> Lit {
        if lit.is_positive() || classical || lit == FALSE {
            return !lit;
        }
        let negation = self.negation_of.entry(lit.atom()).or_insert_with(|| {
            let negation = self.rules.new_atom();
            self.negations.push((lit.atom(), negation));
            negation
        });
        negation.negative()
    }

    /// Adds a subjective atom to the program. Returns the literal that says it holds.
    pub(super) fn subjective(&mut self, modality: Modality, inner: Sign, symbol: Symbol) -> Lit {
        let is_known = modality == Modality::Known;
        let negations = if is_known { inner } else { inner.negated() } as u8;
        let (atom, written) = self.knowledge_of.entry((symbol, negations)).or_insert_with(|| {
            let atom = self.rules.new_atom();
            self.knowledge.push((atom, negations, symbol));
            (atom, 0)
        });
        let (holds, form) = (Lit::new(*atom, is_known), 1 << (3 * modality as u8 + inner as u8));
        if *written & form == 0 {
            *written |= form;
            self.subjective.push(Subjective { modality, negations: inner as u8, symbol, holds });
        }
        holds
    }

    pub(super) fn choose(&mut self, head: Atom, body: &[Lit]) {
        if self.choice.1 != body {
            self.flush();
            self.choice.1.clear();
            self.choice.1.extend_from_slice(body);
        }
        self.choice.0.push(head);
    }

    /// Writes out the choice rule in hand.
    pub(super) fn flush(&mut self) {
        let (heads, body) = &mut self.choice;
        if !heads.is_empty() {
            heads.sort_unstable();
            heads.dedup();
            self.rules.push(Rule::choice(heads, body));
            heads.clear();
        }
    }

    /// For each external atom, its first value. As in clingo, an atom is not external if it is
    /// released, or in the head of a rule that is no tautology.
    pub(crate) fn live_externals(&self, more_heads: &[Atom]) -> Vec<(Atom, External)> {
        if self.externals.is_empty() {
            return Vec::new();
        }
        let heads = self.rules.iter().flat_map(|rule| {
            let is_tautology = matches!(rule.head, [head] if rule.body.contains(&head.positive()));
            if is_tautology && rule.sum.is_none() { &[] } else { rule.head }
        });
        let released = self.externals.iter().filter(|it| it.1 == External::Released);
        let mut is_settled = vec![false; self.rules.atom_count()];
        for atom in heads.chain(more_heads).chain(released.map(|it| &it.0)) {
            is_settled[atom.index()] = true;
        }
        let is_live = |it: &(Atom, _)| !std::mem::replace(&mut is_settled[it.0.index()], true);
        self.externals.iter().copied().filter(is_live).collect()
    }

    /// Gives the external atoms the rules for their values.
    pub(crate) fn lower_externals(&mut self) {
        for (atom, value) in self.live_externals(&[]) {
            match value {
                External::False | External::Released => {}
                External::True => self.rules.push(Rule::new(&[atom], &[])),
                External::Free => self.rules.push(Rule::choice(&[atom], &[])),
            }
        }
    }

    pub(crate) fn memory(&self) -> usize {
        self.rules.memory()
            + (self.negations.len() + self.externals.len()) * 24
            + (self.knowledge.len() + self.subjective.len()) * 32
            + (self.projected.len() + self.choice.0.len()) * 4
            + self.shown.memory()
            + self.costs.memory()
            + self.heuristics.memory()
    }
}

impl<T> Default for Guarded<T> {
    fn default() -> Self {
        Self { items: Vec::new(), lits: Vec::new() }
    }
}

impl<T: Copy> Guarded<T> {
    #[inline]
    pub(crate) fn push(&mut self, item: T, lits: &[Lit]) {
        self.lits.extend_from_slice(lits);
        self.items.push((item, self.lits.len()));
    }

    pub(crate) fn get(&self, place: usize) -> (T, &[Lit]) {
        let start = place.checked_sub(1).map_or(0, |before| self.items[before].1);
        (self.items[place].0, &self.lits[start..self.items[place].1])
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (T, &[Lit])> {
        (0..self.items.len()).map(|place| self.get(place))
    }

    pub(crate) fn memory(&self) -> usize {
        self.items.capacity() * size_of::<(T, usize)>() + self.lits.capacity() * size_of::<Lit>()
    }
}
