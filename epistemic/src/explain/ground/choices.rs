//! The choices that bear on an atom, which tell one answer set from another.

use elpis_grounder::ground::{Atom, Rule};

use super::Excerpt;

/// The atoms in choices and disjunctions that `atom` depends on within one answer set, and their
/// alternatives: the others in a disjunction, or under the same bounds.
pub(crate) fn choices_under(excerpt: &Excerpt, atom: Atom) -> Vec<Atom> {
    let rules = &excerpt.rules;
    let mut is_chosen = vec![false; rules.atom_count()];
    for rule in rules.iter().filter(|rule| rule.choice || rule.head.len() > 1) {
        rule.head.iter().for_each(|atom| is_chosen[atom.index()] = true);
    }
    let mut bears = ancestors(excerpt, atom);
    let counts_one = |rule: &Rule<'_>| {
        rule.sum.is_some()
            && rule.body.iter().any(|it| is_chosen[it.atom().index()] && bears[it.atom().index()])
    };
    let alternatives: Vec<_> = rules.iter().filter(counts_one).flat_map(|rule| rule.body).collect();
    alternatives.into_iter().for_each(|lit| bears[lit.atom().index()] = true);
    rules.atoms().filter(|atom| is_chosen[atom.index()] && bears[atom.index()]).collect()
}

/// By atom: whether `atom` depends on it, other than through knowledge.
fn ancestors(excerpt: &Excerpt, atom: Atom) -> Vec<bool> {
    let (by_head, mut pending) = (excerpt.rules_by_head(), vec![atom]);
    let mut is_reached = vec![false; excerpt.rules.atom_count()];
    let mut is_followed = vec![false; excerpt.rules.len()];
    while let Some(atom) = pending.pop() {
        if std::mem::replace(&mut is_reached[atom.index()], true) {
            continue;
        }
        for &id in &by_head[atom.index()] {
            if !std::mem::replace(&mut is_followed[id.index()], true) {
                let rule = excerpt.rules.get(id);
                pending.extend(rule.body.iter().map(|lit| lit.atom()));
                pending.extend(if rule.choice { &[] } else { rule.head });
            }
        }
    }
    is_reached
}
