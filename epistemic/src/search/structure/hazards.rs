//! Where a program can lose answer sets or world views.
//!
//! Rules without constraints and without a loop through an odd number of negations extend every
//! answer set of what lies below them. They compute, but they never reject. Loops are followed
//! through subjective atoms too, since `f :- not &k{goal}, not &k{f}.` is a constraint on world
//! views. A disjunction on a loop with any negation counts as a hazard, to be safe.

use elpis_grounder::graph::{AtomComponents, Edges, Groups};
use elpis_grounder::ground::{Atom, Lit, RuleId};

use super::{UnionFind, rules_by_head};
use crate::search::theory::{Origin, Subjective, Theory};

pub(crate) struct Hazards<'a> {
    theory: &'a Theory,
    meanings: Vec<Option<&'a Subjective>>,
    rules_by_head: Groups<RuleId>,
    /// The components of all dependencies, those of `K l` on `l` included.
    pub(crate) components: AtomComponents,
    /// By component: whether it holds a loop that can reject.
    rejects: Vec<bool>,
}

impl<'a> Hazards<'a> {
    pub(crate) fn new(theory: &'a Theory) -> Self {
        let knowledge = theory.subjective.iter().map(|k| (k.atom, k.literal.atom()));
        let components = AtomComponents::new(&theory.rules, Edges::All, knowledge);
        Self {
            theory,
            meanings: theory.meanings(),
            rules_by_head: rules_by_head(&theory.rules),
            rejects: rejecting_components(theory, &components),
            components,
        }
    }

    pub(crate) fn is_on_rejecting_loop(&self, atom: Atom) -> bool {
        self.rejects[self.components.of(atom)]
    }

    /// By atom: whether a constraint, a rejecting loop or one of `roots` depends on it.
    pub(crate) fn exposed(&self, roots: impl IntoIterator<Item = Atom>) -> Vec<bool> {
        let rules = &self.theory.rules;
        let constraints = rules.iter().filter(|rule| rule.is_constraint());
        let mut pending: Vec<_> = roots.into_iter().collect();
        pending.extend(constraints.flat_map(|rule| rule.body).map(|lit| lit.atom()));
        pending.extend(rules.atoms().filter(|&atom| self.is_on_rejecting_loop(atom)));

        let mut exposed = vec![false; rules.atom_count()];
        let mut visited = vec![false; rules.len()];
        while let Some(atom) = pending.pop() {
            if std::mem::replace(&mut exposed[atom.index()], true) {
                continue;
            }
            pending.extend(self.meanings[atom.index()].map(|k| k.literal.atom()));
            for &id in &self.rules_by_head[atom.index()] {
                if !std::mem::replace(&mut visited[id.index()], true) {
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
fn rejecting_components(theory: &Theory, components: &AtomComponents) -> Vec<bool> {
    let count = components.members().keys().len();
    let (mut negation, mut disjunction) = (vec![false; count], vec![false; count]);
    let mut colours = UnionFind::new(2 * theory.rules.atom_count());
    let mut link = |atom: Atom, lit: Lit, negated: bool| {
        if components.together(atom, lit.atom()) {
            colours.union(atom.positive().index(), lit.index());
            colours.union(atom.negative().index(), (!lit).index());
            negation[components.of(atom)] |= negated;
        }
    };
    for k in &theory.subjective {
        link(k.atom, k.literal, k.origin == Origin::Negation);
    }
    for rule in theory.rules.iter() {
        // Only the lowest component among the heads can be on a loop with the body.
        let Some(&first) = rule.head.iter().min_by_key(|&&head| components.of(head)) else {
            continue;
        };
        disjunction[components.of(first)] |= !rule.choice && rule.head.len() > 1;
        rule.head.iter().for_each(|head| link(first, head.positive(), false));
        rule.body.iter().for_each(|&lit| link(first, lit, !lit.is_positive()));
    }
    let mut rejects: Vec<_> = negation.iter().zip(disjunction).map(|(&n, d)| n && d).collect();
    for atom in theory.rules.atoms() {
        let odd = colours.find(atom.positive().index()) == colours.find(atom.negative().index());
        rejects[components.of(atom)] |= odd;
    }
    rejects
}
