//! The ground program as instantiation writes it, before aggregates are translated to rules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::guarded::Guarded;
use crate::diagnostic::Diagnostic;
use crate::ground::{Atom, External, Lit, Modality, Modifier, Rule, Rules, Subjective};
use crate::symbol::Symbol;
use crate::syntax::tree::Sign;

/// The first atom of every program is a fact, and stands for all facts.
pub(crate) const TRUE: Lit = Atom::from_index(0).positive();
pub(crate) const FALSE: Lit = Atom::from_index(0).negative();

#[derive(Default, Debug)]
pub(crate) struct Draft {
    pub(crate) rules: Rules,
    /// Where the step in hand began. All lists but the rules hold only what it has added.
    pub(crate) start: Mark,
    /// Pairs of an atom and one that stands for its negation. Their rules are added last.
    pub(crate) negations: Vec<(Atom, Atom)>,
    negation_of: FxHashMap<Atom, Atom>,
    /// The atom for each `K l`, with the negations and the symbol in `l`.
    pub(crate) knowledge: Vec<(Atom, u8, Symbol)>,
    /// For each `K l`: its atom, and a bit for each way in which it has been written.
    knowledge_of: FxHashMap<(Symbol, u8), (Atom, u8)>,
    knowledge_atoms: FxHashSet<Atom>,
    /// The hidden atom for each subjective literal in a condition or a directive.
    hidden: FxHashMap<Lit, Atom>,
    pub(crate) subjective: Vec<Subjective>,
    pub(crate) shown: Guarded<Symbol>,
    /// Each is the tuple of weight, priority and further terms.
    pub(crate) costs: Guarded<Symbol>,
    pub(crate) objective_cost: Option<Diagnostic>,
    pub(crate) heuristics: Guarded<(Symbol, Modifier, i32, u32)>,
    pub(crate) edges: Guarded<[Symbol; 2]>,
    pub(crate) projected: Vec<Symbol>,
    pub(crate) externals: Vec<(Atom, External)>,
    /// A choice rule that the next one joins if it has the same body.
    choice: (Vec<Atom>, Vec<Lit>),
}

/// How many atoms and rules the earlier steps have made.
#[derive(Clone, Copy, Default, Debug)]
pub(crate) struct Mark {
    pub(crate) atoms: usize,
    pub(crate) rules: usize,
}

impl Draft {
    /// A draft that goes on from some rules, or starts with the one for [`TRUE`].
    pub(crate) fn over(mut rules: Rules) -> Self {
        if rules.is_empty() {
            rules = Rules::with_atoms(1);
            rules.push(Rule::new(&[TRUE.atom()], &[]));
        }
        Self { rules, ..Self::default() }
    }

    /// Starts a step after these rules. Only the subjective atoms carry over.
    pub(crate) fn resume(&mut self, rules: Rules) {
        let Self { knowledge_of, knowledge_atoms, hidden, .. } = std::mem::take(self);
        let start = Mark { atoms: rules.atom_count(), rules: rules.len() };
        *self = Self { rules, start, knowledge_of, knowledge_atoms, hidden, ..Self::default() };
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
            self.knowledge_atoms.insert(atom);
            (atom, 0)
        });
        let (holds, form) = (Lit::new(*atom, is_known), 1 << (3 * modality as u8 + inner as u8));
        if *written & form == 0 {
            *written |= form;
            self.subjective.push(Subjective { modality, negations: inner as u8, symbol, holds });
        }
        holds
    }

    pub(crate) fn is_knowledge(&self, atom: Atom) -> bool {
        self.knowledge_atoms.contains(&atom)
    }

    /// An atom that has a subjective literal as its one body.
    pub(super) fn hide(&mut self, lit: Lit) -> Lit {
        let atom = self.hidden.entry(lit).or_insert_with(|| {
            let atom = self.rules.new_atom();
            self.rules.push(Rule::new(&[atom], &[lit]));
            atom
        });
        atom.positive()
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

    /// Every literal in a body or a condition that this step has made.
    pub(crate) fn conditions(&self) -> impl Iterator<Item = Lit> {
        let guarded = [&self.shown.lits, &self.costs.lits, &self.heuristics.lits, &self.edges.lits];
        let bodies = self.rules.since(self.start.rules).flat_map(|rule| rule.body);
        let negated = self.negations.iter().map(|it| it.0.negative());
        bodies.chain(guarded.into_iter().flatten()).copied().chain(negated)
    }

    /// Replaces atoms in the rules of this step.
    pub(super) fn rename(&mut self, rename: &impl Fn(Atom) -> Atom) {
        self.rules.rename(self.start.rules, rename);
        self.negations.iter_mut().for_each(|it| it.0 = rename(it.0));
    }

    pub(crate) fn memory(&self) -> usize {
        self.rules.memory()
            + (self.negations.len() + self.externals.len()) * 24
            + (self.knowledge.len() + self.subjective.len()) * 32
            + (self.projected.len() + self.choice.0.len()) * 4
            + self.shown.memory()
            + self.costs.memory()
            + self.heuristics.memory()
            + self.edges.memory()
    }
}

/// A set of the atoms that the step in hand has made so far. It ignores all others.
pub(crate) struct NewAtoms {
    first: usize,
    members: Vec<bool>,
}

impl NewAtoms {
    pub(crate) fn none(draft: &Draft) -> Self {
        let first = draft.start.atoms;
        Self { first, members: vec![false; draft.rules.atom_count() - first] }
    }

    pub(crate) fn add(&mut self, atom: Atom) {
        if let Some(member) = self.members.get_mut(atom.index().wrapping_sub(self.first)) {
            *member = true;
        }
    }

    pub(crate) fn has(&self, atom: Atom) -> bool {
        self.members.get(atom.index().wrapping_sub(self.first)) == Some(&true)
    }
}
