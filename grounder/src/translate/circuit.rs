//! Literals for conjunctions and disjunctions of literals.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::ground::{Atom, Lit, Rule, RuleId};
use crate::instantiate::{Draft, FALSE, TRUE};

pub(crate) struct Circuit {
    pub(crate) draft: Draft,
    /// Whether what is being built supports no atom, so that `not not a` may be read as `a`.
    pub(super) classical: bool,
    /// The rules that define conjunctions, by their bodies. Equal conjunctions share an atom.
    conjunctions: HashTable<RuleId>,
    /// Likewise the weight rules, each with its hash.
    sums: HashTable<(u64, RuleId)>,
    false_atom: Option<Atom>,
    sorted: Vec<Lit>,
}

impl Circuit {
    pub(crate) fn new(draft: Draft) -> Self {
        Self {
            draft,
            classical: false,
            conjunctions: HashTable::new(),
            sums: HashTable::new(),
            false_atom: None,
            sorted: Vec::new(),
        }
    }

    pub(super) fn new_atom(&mut self) -> Atom {
        self.draft.rules.new_atom()
    }

    /// Adds `head :- body`, unless the body is false.
    pub(super) fn rule(&mut self, head: &[Atom], body: &[Lit]) {
        if self.simplify(body) {
            self.draft.rules.push(Rule::new(head, &self.sorted));
        }
    }

    pub(super) fn not(&mut self, lit: Lit) -> Lit {
        self.draft.not(lit, self.classical)
    }

    /// The conjunction of some literals.
    pub(super) fn all(&mut self, lits: &[Lit]) -> Lit {
        if !self.simplify(lits) {
            return FALSE;
        }
        match self.sorted[..] {
            [] => return TRUE,
            // The result may end up in a weight body, where no K atom may stand.
            [lit] if !self.draft.is_knowledge(lit.atom()) => return lit,
            _ => self.sorted.sort_unstable(),
        }
        let (rules, body) = (&mut self.draft.rules, &self.sorted[..]);
        let hash = FxBuildHasher.hash_one(body);
        if let Some(&id) = self.conjunctions.find(hash, |&id| rules.get(id).body == body) {
            return rules.get(id).head[0].positive();
        }
        let atom = rules.new_atom();
        rules.push(Rule::new(&[atom], body));
        let id = RuleId::from_index(rules.len() - 1);
        self.conjunctions.insert_unique(hash, id, |&id| FxBuildHasher.hash_one(rules.get(id).body));
        atom.positive()
    }

    /// Adds a weight rule that is the only rule for its atom. If an earlier one has the same body,
    /// the atom follows that one's instead, so that the solver sees them to be equal.
    pub(super) fn sum(&mut self, rule: Rule<'_>) {
        let rules = &mut self.draft.rules;
        let hash = FxBuildHasher.hash_one((rule.body, rule.sum.map(|it| (it.bound, it.weights))));
        let is_same = |&(other, id): &(u64, RuleId)| {
            other == hash && (rules.get(id).body, rules.get(id).sum) == (rule.body, rule.sum)
        };
        if let Some(&(_, id)) = self.sums.find(hash, is_same) {
            rules.push(Rule::new(rule.head, &[rules.get(id).head[0].positive()]));
        } else {
            self.sums.insert_unique(hash, (hash, RuleId::from_index(rules.len())), |it| it.0);
            rules.push(rule);
        }
    }

    /// The disjunction of some conjunctions.
    pub(super) fn any(&mut self, formula: &[&[Lit]]) -> Lit {
        match formula {
            [] => FALSE,
            [first, rest @ ..] if rest.iter().all(|it| it == first) => self.all(first),
            _ if formula.iter().any(|lits| lits.iter().all(|&lit| lit == TRUE)) => TRUE,
            _ => {
                let atom = self.new_atom();
                formula.iter().for_each(|lits| self.rule(&[atom], lits));
                atom.positive()
            }
        }
    }

    /// The disjunction of some literals.
    pub(super) fn some(&mut self, lits: &[Lit]) -> Lit {
        let formula: Vec<&[Lit]> =
            lits.iter().filter(|&&lit| lit != FALSE).map(std::slice::from_ref).collect();
        self.any(&formula)
    }

    /// The atom of a positive literal, or one that is false.
    pub(super) fn as_atom(&mut self, lit: Lit) -> Atom {
        if lit.is_positive() {
            lit.atom()
        } else {
            *self.false_atom.get_or_insert_with(|| self.draft.rules.new_atom())
        }
    }

    /// Copies the literals that are not true to `sorted`, and says whether none is false.
    fn simplify(&mut self, lits: &[Lit]) -> bool {
        self.sorted.clear();
        self.sorted.extend(lits.iter().filter(|&&lit| lit != TRUE));
        !self.sorted.contains(&FALSE)
    }

    pub(super) fn memory(&self) -> usize {
        self.draft.memory() + self.conjunctions.allocation_size() + self.sums.allocation_size()
    }
}
