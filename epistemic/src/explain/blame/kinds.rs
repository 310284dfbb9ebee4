//! What dropping a place can do to the world views.

use elpis_grounder::graph::{AtomComponents, Edges};
use elpis_grounder::ground::{Lit, Program, Rule};

use crate::explain::ground::Excerpt;
use crate::search;

/// The kinds of constraint. A place with several rules is of the last kind among them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(super) enum Kind {
    /// Its body has one value in all answer sets of a world view, so it keeps all or none.
    Uniform,
    /// It selects answer sets. `:- a, not K a.` is one: it only makes them agree on `a`.
    Shaping,
    /// It has a subjective literal, and one that may vary.
    Mixed,
}

/// By place, in a program where only constraints have one.
pub(super) fn of_constraints(whole: &Excerpt, count: usize) -> Vec<Kind> {
    let (is_uniform, meanings) = (uniform_atoms(whole), whole.meanings());
    let mut kinds = vec![Kind::Uniform; count];
    for (place, rule) in whole.placed() {
        let mut topics = rule.body.iter().filter_map(|lit| meanings[lit.atom().index()]);
        let is_in_body = |atom| rule.body.iter().take(8).any(|lit| lit.atom() == atom);
        let kind = if rule.body.iter().all(|lit| is_uniform[lit.atom().index()]) {
            Kind::Uniform
        } else if topics.all(|it| is_in_body(it.about)) {
            Kind::Shaping
        } else {
            Kind::Mixed
        };
        kinds[place.index()] = kind.max(kinds[place.index()]);
    }
    kinds
}

/// By atom: whether stratified normal rules compute it from the subjective atoms.
fn uniform_atoms(whole: &Excerpt) -> Vec<bool> {
    let components = AtomComponents::new(&whole.rules, Edges::All, []);
    let (by_head, mut is_uniform) = (whole.rules_by_head(), vec![false; whole.rules.atom_count()]);
    for members in components.members().iter().filter(|members| !members.is_empty()) {
        let is_settled = |lit: &Lit| match components.together(members[0], lit.atom()) {
            true => lit.is_positive(),
            false => is_uniform[lit.atom().index()],
        };
        let computes =
            |it: Rule<'_>| !it.choice && it.head.len() == 1 && it.body.iter().all(is_settled);
        let mut rules = members.iter().flat_map(|atom| &by_head[atom.index()]);
        let verdict = rules.all(|&id| computes(whole.rules.get(id)));
        members.iter().for_each(|atom| is_uniform[atom.index()] = verdict);
    }
    is_uniform
}

/// By place: whether one of its rules is part of a loop that may have no solution.
pub(super) fn on_rejecting_loops(whole: &Excerpt, count: usize) -> Vec<bool> {
    let loops =
        search::rejecting_loops(&Program::nameless(whole.rules.clone(), whole.knowledge.clone()));
    let mut is_on_loop = vec![false; count];
    for (place, rule) in whole.placed() {
        let mut heads: Vec<_> = rule.head.iter().filter_map(|atom| loops[atom.index()]).collect();
        heads.sort_unstable();
        let closes = |lit: &Lit| {
            loops[lit.atom().index()].is_some_and(|it| heads.binary_search(&it).is_ok())
        };
        is_on_loop[place.index()] |=
            !rule.choice && heads.len() > 1 || rule.body.iter().any(closes);
    }
    is_on_loop
}
