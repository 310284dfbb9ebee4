//! Does away with *links*, rules of the form `a :- b.`, which are most of a planning encoding.
//!
//! If a link is the only rule for `a`, the two are equal in every answer set and in every smaller
//! candidate. All bodies can then read `b`, and the rule matters only to those who ask about `a`. An
//! encoding has such an *alias* for each unconditional effect, and the grounder adds one for each
//! conditional literal with a single element.
//!
//! Many links to one atom, as for all the effects on a fluent, become `a :- 1 { b; c; ... }.` Every
//! later pass takes its time by the rule more than by the literal.

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Atom, Rule, Rules};

use crate::search::runtime::{AtomSet, Context};
use crate::search::theory::Theory;

/// Rewrites the theory, and returns the links of the aliases that nothing in it needs any more.
pub(crate) fn bypass(theory: &mut Theory, context: &mut Context) -> Rules {
    let (rules, atoms) = (&theory.rules, theory.rules.atom_count());
    let subjective = AtomSet::of(atoms, theory.subjective_atoms());
    let Survey { mut targets, links, has_disjunction } = Survey::new(rules, &subjective);
    context.statistics.aliases += follow_chains(&mut targets);

    let topics = AtomSet::of(atoms, theory.subjective.iter().map(|k| k.literal.atom()));
    // A small program has nothing to gain, and a saturation encoding must keep its form.
    let merges = rules.len() >= context.thresholds.long_plan && !has_disjunction;
    let (mut kept, mut aside, mut merged) = (rules.emptied(), Rules::default(), Vec::new());
    for rule in rules.iter() {
        match link(rule, &subjective) {
            Some((a, _)) if targets[a.index()] != a && !topics.contains(a) => aside.push(rule),
            Some((a, b)) if merges && links[a.index()] >= context.thresholds.many_links => {
                merged.push((a, b.positive()));
            }
            _ => kept.push(rule),
        }
    }
    let bodies = Groups::scan(atoms, merged.iter().map(|&(head, lit)| (head.index(), lit)));
    let ones = vec![1; bodies.iter().map(<[_]>::len).max().unwrap_or(0)];
    for (head, body) in rules.atoms().zip(bodies.iter()).filter(|(_, body)| !body.is_empty()) {
        kept.push(Rule::new(&[head], body).with_sum(1, &ones[..body.len()]));
    }
    kept.rename_bodies(|atom| targets[atom.index()]);
    theory.rules = kept;
    aside
}

/// The two ends of a link. A subjective atom may not stand in a weight body, nor pass for an
/// objective one under FAEEL.
#[inline]
fn link(rule: Rule<'_>, subjective: &AtomSet) -> Option<(Atom, Atom)> {
    let Rule { choice: false, head: &[head], body: &[lit], sum: None, .. } = rule else {
        return None;
    };
    (lit.is_positive() && !subjective.contains(lit.atom())).then_some((head, lit.atom()))
}

struct Survey {
    /// By atom: the atom that it is an alias of, or itself.
    targets: Vec<Atom>,
    /// By atom: how many links it has.
    links: Vec<u8>,
    has_disjunction: bool,
}

impl Survey {
    fn new(rules: &Rules, subjective: &AtomSet) -> Self {
        let (mut targets, mut links) =
            (Vec::from_iter(rules.atoms()), vec![0_u8; rules.atom_count()]);
        let (mut is_derived, mut has_disjunction) = (AtomSet::new(rules.atom_count()), false);
        for rule in rules.iter() {
            has_disjunction |= !rule.choice && rule.head.len() > 1;
            let target = link(rule, subjective).map(|(_, target)| target);
            for &head in rule.head {
                let is_first = is_derived.insert(head);
                targets[head.index()] = target.filter(|_| is_first).unwrap_or(head);
                links[head.index()] = links[head.index()].saturating_add(target.is_some().into());
            }
        }
        Self { targets, links, has_disjunction }
    }
}

/// Points each atom to the end of its chain, and counts those that are no end. A cycle is cut
/// where it is entered.
fn follow_chains(targets: &mut [Atom]) -> u64 {
    let mut chain = Vec::new();
    for first in 0..targets.len() {
        let mut end = Atom::from_index(first);
        while targets[end.index()] != end {
            chain.push(end);
            end = std::mem::replace(&mut targets[end.index()], end);
        }
        chain.drain(..).for_each(|atom| targets[atom.index()] = end);
    }
    targets.iter().enumerate().filter(|(index, target)| target.index() != *index).count() as u64
}
