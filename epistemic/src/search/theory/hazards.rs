//! Where a program can lose answer sets or world views.
//!
//! Rules without constraints and without a loop through an odd number of negations extend every
//! answer set of what lies below them. They compute, but they never reject. Loops are followed
//! through subjective atoms too, since `f :- not &k{goal}, not &k{f}.` is a constraint on world
//! views. A disjunction on a loop with any negation counts as a hazard, to be safe.

use bitvec::bitvec;
use bitvec::vec::BitVec;
use elpis_grounder::graph::{AtomComponents, Edges, Groups};
use elpis_grounder::ground::{Atom, Lit, RuleId};

use super::{Kind, Slot, Theory, UnionFind, rules_by_head};
use crate::search::runtime::{AtomSet, Bits};

pub(crate) struct Hazards<'a> {
    theory: &'a Theory,
    slots: Vec<Option<Slot>>,
    rules_by_head: Groups<RuleId>,
    /// The components of all dependencies, those of `K l` on `l` included.
    pub(crate) components: AtomComponents,
    /// By component: whether it holds a loop that can reject.
    rejects: BitVec,
}

impl<'a> Hazards<'a> {
    pub(crate) fn new(theory: &'a Theory) -> Self {
        let knowledge = theory.subjective.iter().map(|k| (k.atom, k.literal.atom()));
        let components = AtomComponents::new(&theory.rules, Edges::All, knowledge);
        Self {
            theory,
            slots: theory.slots(),
            rules_by_head: rules_by_head(&theory.rules),
            rejects: rejecting_components(theory, &components),
            components,
        }
    }

    pub(crate) fn is_on_rejecting_loop(&self, atom: Atom) -> bool {
        self.rejects[self.components.of(atom)]
    }

    /// The atoms that a constraint, a rejecting loop or one of `roots` depends on.
    pub(crate) fn exposed(&self, roots: impl IntoIterator<Item = Atom>) -> AtomSet {
        let rules = &self.theory.rules;
        let constraints = rules.iter().filter(|rule| rule.is_constraint());
        let mut pending: Vec<_> = roots.into_iter().collect();
        pending.extend(constraints.flat_map(|rule| rule.body).map(|lit| lit.atom()));
        pending.extend(rules.atoms().filter(|&atom| self.is_on_rejecting_loop(atom)));

        let mut exposed = AtomSet::new(rules.atom_count());
        let mut visited = Bits::new(rules.len());
        while let Some(atom) = pending.pop() {
            if !exposed.insert(atom) {
                continue;
            }
            pending
                .extend(self.slots[atom.index()].map(|k| self.theory.subjective[k].literal.atom()));
            for &id in &self.rules_by_head[atom.index()] {
                if visited.insert(id) {
                    let rule = rules.get(id);
                    pending.extend(rule.body.iter().map(|lit| lit.atom()));
                    pending.extend(if rule.choice { &[] } else { rule.head });
                }
            }
        }
        exposed
    }
}

/// Colours each component so that only negation changes the colour. An odd loop gives some atom
/// both colours, which shows as `a` and `not a` in one set.
fn rejecting_components(theory: &Theory, components: &AtomComponents) -> BitVec {
    let count = components.count();
    let (mut negation, mut disjunction) = (bitvec![0; count], bitvec![0; count]);
    let mut colours = UnionFind::new(2 * theory.rules.atom_count());
    let mut link = |atom: Atom, lit: Lit, negated: bool| {
        if components.together(atom, lit.atom()) {
            colours.union(atom.positive().index(), lit.index());
            colours.union(atom.negative().index(), (!lit).index());
            if negated {
                negation.set(components.of(atom), true);
            }
        }
    };
    for k in &theory.subjective {
        link(k.atom, k.literal, k.kind == Kind::Negation);
    }
    for rule in theory.rules.iter() {
        // Only the lowest component among the heads can be on a loop with the body.
        let Some(&first) = rule.head.iter().min_by_key(|&&head| components.of(head)) else {
            continue;
        };
        if !rule.choice && rule.head.len() > 1 {
            disjunction.set(components.of(first), true);
        }
        rule.head.iter().for_each(|head| link(first, head.positive(), false));
        rule.body.iter().for_each(|&lit| link(first, lit, !lit.is_positive()));
    }
    let mut rejects = negation & disjunction;
    for atom in theory.rules.atoms() {
        if colours.find(atom.positive().index()) == colours.find(atom.negative().index()) {
            rejects.set(components.of(atom), true);
        }
    }
    rejects
}
