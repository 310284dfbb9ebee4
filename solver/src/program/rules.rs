//! Rules as the caller gives them, and as they wait to be loaded.

use crate::ids::{IdVec, Lists, bytes, id};
use crate::{Atom, Lit, Weight};

/// The head of a rule.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Head<'a> {
    /// `a; b; c`. One atom makes a normal rule, and none a constraint.
    Disjunction(&'a [Atom]),
    /// `{ a; b; c }`
    Choice(&'a [Atom]),
}

/// The body of a rule.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Body<'a> {
    /// Holds if all its literals do.
    Conjunction(&'a [Lit]),
    /// Holds if the weights of its true literals reach the bound. The total cannot overflow.
    Sum {
        /// The least total that satisfies the body.
        bound: Weight,
        /// The literals. One that repeats counts each time.
        literals: &'a [Lit],
        /// A weight for each literal. None may be negative.
        weights: &'a [Weight],
    },
}

id! {
    pub(super) struct RuleId
}

id! {
    pub(super) struct ClauseId
}

id! {
    struct SumId
}

id! {
    /// An atom's position among those of its batch.
    pub(super) struct NewAtom
}

#[derive(Clone, Copy)]
pub(super) struct Rule<'a> {
    pub(super) choice: bool,
    /// Sorted, without repeats.
    pub(super) heads: &'a [Atom],
    pub(super) body: &'a [Lit],
    /// The bound and the weights of a weight body.
    pub(super) sum: Option<(Weight, &'a [Weight])>,
}

impl Rule<'_> {
    /// Whether the body makes the one head true.
    pub(super) fn is_normal(&self) -> bool {
        !self.choice && self.heads.len() == 1
    }

    pub(super) fn is_disjunctive(&self) -> bool {
        !self.choice && self.heads.len() > 1
    }
}

#[derive(Clone, Copy)]
struct Form {
    choice: bool,
    sum: Option<SumId>,
}

/// The atoms and rules added since the last call.
#[derive(Default)]
pub(super) struct Batch {
    pub(super) first_atom: usize,
    /// Known once the batch is closed.
    pub(super) atom_count: usize,
    /// Clauses, and constraints whose body is a conjunction.
    pub(super) clauses: Lists<ClauseId, Lit>,
    forms: IdVec<RuleId, Form>,
    heads: Lists<RuleId, Atom>,
    bodies: Lists<RuleId, Lit>,
    /// A bound, then the weights.
    sums: Lists<SumId, Weight>,
    sorted_heads: Vec<Atom>,
}

impl Batch {
    #[inline]
    pub(super) fn add_rule(&mut self, head: Head<'_>, body: Body<'_>) {
        let (literals, sum) = match (head, body) {
            (Head::Choice([]), _) => return,
            (Head::Disjunction([]), Body::Conjunction(literals)) => {
                self.clauses.add(literals.iter().map(|&lit| !lit));
                return;
            }
            (_, Body::Conjunction(literals)) => (literals, None),
            (_, Body::Sum { bound, literals, weights }) => {
                assert_eq!(literals.len(), weights.len(), "each literal needs one weight");
                assert!(weights.iter().all(|&weight| weight >= 0), "a weight is negative");
                (literals, Some(self.sums.add([bound].into_iter().chain(weights.iter().copied()))))
            }
        };
        let (Head::Disjunction(mut heads) | Head::Choice(mut heads)) = head;
        if !heads.is_sorted_by(|a, b| a < b) {
            heads.clone_into(&mut self.sorted_heads);
            self.sorted_heads.sort_unstable();
            self.sorted_heads.dedup();
            heads = &self.sorted_heads;
        }
        self.heads.add(heads.iter().copied());
        self.bodies.add(literals.iter().copied());
        self.forms.push(Form { choice: matches!(head, Head::Choice(_)), sum });
    }

    pub(super) fn is_empty(&self, all_atoms: usize) -> bool {
        self.first_atom == all_atoms && self.forms.is_empty() && self.clauses.len() == 0
    }

    /// Returns the batch, and starts the next.
    pub(super) fn close(&mut self, all_atoms: usize) -> Self {
        self.atom_count = all_atoms - self.first_atom;
        std::mem::replace(self, Self { first_atom: all_atoms, ..Self::default() })
    }

    #[inline]
    pub(super) fn rule(&self, id: RuleId) -> Rule<'_> {
        let Form { choice, sum } = self.forms[id];
        let sum = sum.map(|sum| (self.sums[sum][0], &self.sums[sum][1..]));
        Rule { choice, heads: &self.heads[id], body: &self.bodies[id], sum }
    }

    #[inline]
    pub(super) fn body(&self, id: RuleId) -> &[Lit] {
        &self.bodies[id]
    }

    pub(super) fn rule_count(&self) -> usize {
        self.forms.len()
    }

    /// For each atom, the rules that have it in the head.
    pub(super) fn definitions(&self) -> Lists<NewAtom, RuleId> {
        let pairs = self.forms.ids().flat_map(|rule| {
            let position = |atom: &Atom| NewAtom((atom.index() - self.first_atom) as u32);
            self.heads[rule].iter().map(move |atom| (position(atom), rule))
        });
        let mut definitions = Lists::default();
        if self.atom_count > 0 {
            definitions.add_grouped(self.atom_count, pairs);
        }
        definitions
    }

    /// An atom's position, if it belongs to this batch.
    #[inline]
    pub(super) fn position(&self, atom: Atom) -> Option<NewAtom> {
        atom.index().checked_sub(self.first_atom).map(|position| NewAtom(position as u32))
    }

    #[inline]
    pub(super) fn atom(&self, position: NewAtom) -> Atom {
        Atom::from_index(self.first_atom + position.0 as usize)
    }

    pub(super) fn memory(&self) -> usize {
        self.clauses.memory()
            + bytes(&self.forms)
            + self.heads.memory()
            + self.bodies.memory()
            + self.sums.memory()
    }
}
