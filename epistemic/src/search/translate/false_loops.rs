//! Rewrites negative loops that can never branch.
//!
//! Inertia is such a loop:
//!
//! ```text
//!  on(1) :-  on(0), not -on(1).
//! -on(1) :- -on(0), not  on(1).
//! ```
//!
//! It looks like a choice, but `:- on(0), -on(0).` keeps the two rules from applying together.
//! Suppose that any two looping rules with different heads exclude each other in this way. Then,
//! while one of them applies, every other atom `b` of the loop holds exactly if one of its rules
//! from outside the loop does. An auxiliary atom collects those, and takes the place of `b` under
//! `not`. The answer sets stay the same and the loop is gone, so its atoms can be definable and a
//! scenario needs no choice for them.

use elpis_grounder::graph::AtomComponents;
use elpis_grounder::ground::{Atom, Lit, Rule, Rules};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::search::theory::rules_by_head;

/// Looping rules are compared in pairs, so larger loops are left as they are.
const MAX_LOOPING_RULES: usize = 8;

/// Rewrites the false loops among the components of all dependencies, and returns how many there were.
pub(crate) fn unfold(rules: &mut Rules, components: &AtomComponents) -> u64 {
    if components.is_acyclic() {
        return 0;
    }
    let binary = rules.iter().filter(|rule| rule.is_constraint() && rule.sum.is_none());
    let exclusive: FxHashSet<_> = binary
        .filter_map(|rule| <[Lit; 2]>::try_from(rule.body).ok())
        .map(|[a, b]| (a.min(b), a.max(b)))
        .collect();
    let loops = Loops { components, exclusive };
    let rules_by_head = rules_by_head(rules);

    let mut unfolded = Rules::with_atoms(rules.atom_count());
    let mut fates = vec![Fate::Kept; rules.atom_count()];
    let mut count = 0;
    for members in loops.components.members().iter().filter(|members| members.len() > 1) {
        let rules_of = |atom: &Atom| rules_by_head[atom.index()].iter().map(|&id| rules.get(id));
        if !loops.is_false(members.iter().flat_map(rules_of)) {
            continue;
        }
        count += 1;
        for atom in members {
            fates[atom.index()] = if rules_of(atom).all(|rule| loops.is_looping(rule)) {
                Fate::NeverFromOutside
            } else {
                let outside = unfolded.new_atom();
                unfolded.push(Rule::new(&[*atom], &[outside.positive()]));
                Fate::FromOutside(outside)
            };
        }
    }
    if count > 0 {
        rules.iter().for_each(|rule| loops.rewrite(rule, &fates, &mut unfolded));
        *rules = unfolded;
    }
    count
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Kept,
    /// On a false loop, with this atom for its rules from outside the loop.
    FromOutside(Atom),
    NeverFromOutside,
}

struct Loops<'a> {
    components: &'a AtomComponents,
    /// The ordered pairs of literals that a constraint forbids.
    exclusive: FxHashSet<(Lit, Lit)>,
}

impl Loops<'_> {
    fn is_inner(&self, rule: Rule<'_>, lit: Lit) -> bool {
        self.components.together(rule.head[0], lit.atom())
    }

    fn is_looping(&self, rule: Rule<'_>) -> bool {
        rule.body.iter().any(|&lit| self.is_inner(rule, lit))
    }

    /// Whether the rules of one component form a false loop.
    fn is_false<'a>(&self, rules: impl Iterator<Item = Rule<'a>>) -> bool {
        let mut looping = SmallVec::<[Rule<'_>; MAX_LOOPING_RULES]>::new();
        for rule in rules {
            let (&[head], false) = (rule.head, rule.choice) else { return false };
            if !self.is_looping(rule) {
                continue;
            }
            let mut inner = rule.body.iter().filter(|&&lit| self.is_inner(rule, lit));
            let negates_others =
                rule.sum.is_none() && inner.all(|l| !l.is_positive() && l.atom() != head);
            let stands_apart =
                |other: &Rule<'_>| other.head == rule.head || self.exclude(rule, *other);
            if !negates_others
                || looping.len() == MAX_LOOPING_RULES
                || !looping.iter().all(stands_apart)
            {
                return false;
            }
            looping.push(rule);
        }
        true
    }

    /// Whether no answer set satisfies what both rules read from outside the loop.
    fn exclude(&self, one: Rule<'_>, other: Rule<'_>) -> bool {
        let outer = |rule: Rule<'_>| -> SmallVec<[Lit; 8]> {
            rule.body.iter().copied().filter(|&lit| !self.is_inner(rule, lit)).take(8).collect()
        };
        let clash = |a: Lit, b: Lit| a == !b || self.exclusive.contains(&(a.min(b), a.max(b)));
        let others = outer(other);
        outer(one).iter().any(|&a| others.iter().any(|&b| clash(a, b)))
    }

    fn rewrite(&self, rule: Rule<'_>, fates: &[Fate], unfolded: &mut Rules) {
        match rule.head.first().map_or(Fate::Kept, |head| fates[head.index()]) {
            Fate::Kept => unfolded.push(rule),
            Fate::FromOutside(outside) if !self.is_looping(rule) => {
                let head = [outside];
                let mut rule: Rule<'_> = rule;
                rule.head = &head;
                unfolded.push(rule);
            }
            _ => {
                let body = rule.body.iter().filter_map(|&lit| match fates[lit.atom().index()] {
                    _ if !self.is_inner(rule, lit) => Some(lit),
                    Fate::FromOutside(outside) => Some(outside.negative()),
                    _ => None,
                });
                let body: SmallVec<[Lit; 8]> = body.collect();
                unfolded.push(Rule::new(rule.head, &body));
            }
        }
    }
}
