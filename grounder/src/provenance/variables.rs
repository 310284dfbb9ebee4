//! Which variables tell the instances of a statement apart.

use crate::symbol::Name;
use crate::syntax::term::{Relation, Term, TermKind};
use crate::syntax::tree::{Atom, BodyItem, Literal, LiteralKind, Sign};

/// The global variables of a body, in the order of their first occurrence.
///
/// One that occurs under only some choices from a pool is left out: a marker that mentioned it
/// would make the other choices unsafe.
pub(super) fn globals(body: &[BodyItem]) -> Vec<Name> {
    let mut found = Vec::new();
    for item in body {
        match item {
            BodyItem::Literal(literal) => found.extend(of_literal(literal)),
            BodyItem::Aggregate(_, it) => found.extend(of_terms(it.guards.iter().map(|it| &it.1))),
            BodyItem::Conditional(_) => {}
        }
    }
    let mut seen = rustc_hash::FxHashSet::default();
    found.retain(|&name| seen.insert(name));
    found
}

/// If the body has the form `p(A,T), p(B,T), A != B`: the variables in which the two atoms differ.
pub(super) fn paired(body: &[BodyItem]) -> Option<Vec<Name>> {
    /// The search is cubic, and exclusions are short.
    const MAX_LITERALS: usize = 24;
    let literals = body.iter().filter_map(|item| match item {
        BodyItem::Literal(literal) => Some(literal),
        _ => None,
    });
    let literals: Vec<_> = literals.take(MAX_LITERALS).collect();
    let atoms: Vec<_> = literals.iter().filter_map(|it| it.inner_atom()).collect();
    let mut pairs =
        atoms.iter().enumerate().flat_map(|(i, a)| atoms[..i].iter().map(move |b| (a, b)));
    pairs.find_map(|(a, b)| {
        let [mut left, mut right] = [a, b].map(|atom| of_atom(atom));
        let shared: Vec<_> = left.iter().copied().filter(|it| right.contains(it)).collect();
        [&mut left, &mut right].into_iter().for_each(|side| side.retain(|it| !shared.contains(it)));
        let joins = |names: Vec<Name>| {
            [&left, &right].iter().all(|side| names.iter().any(|name| side.contains(name)))
        };
        let is_exclusion = a.signatures().eq(b.signatures())
            && literals.iter().any(|it| is_distinction(it) && joins(of_literal(it)))
            && !atoms.iter().any(|atom| joins(of_atom(atom)));
        is_exclusion.then(|| [left, right].concat())
    })
}

fn is_distinction(literal: &Literal) -> bool {
    let LiteralKind::Comparison(left, chain) = &literal.kind else { return false };
    let is_plain = |it: &Term| matches!(it.kind, TermKind::Variable(_) | TermKind::Function(..));
    matches!(&chain[..], [(Relation::NotEqual | Relation::Less | Relation::Greater, right)]
        if is_plain(left) && is_plain(right))
}

fn of_literal(literal: &Literal) -> Vec<Name> {
    match &literal.kind {
        // A negated chain is a pool of its links.
        LiteralKind::Comparison(_, chain) if literal.sign == Sign::Not && chain.len() > 1 => {
            Vec::new()
        }
        LiteralKind::Comparison(first, chain) => {
            of_terms([first].into_iter().chain(chain.iter().map(|it| &it.1)))
        }
        _ => literal.inner_atom().map_or(Vec::new(), of_atom),
    }
}

fn of_atom(atom: &Atom) -> Vec<Name> {
    common([&atom.arguments].into_iter().chain(&atom.alternatives).map(of_terms))
}

fn of_terms<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<Name> {
    terms.into_iter().flat_map(of_term).collect()
}

fn of_term(term: &Term) -> Vec<Name> {
    match &term.kind {
        TermKind::Variable(name) => vec![*name],
        TermKind::Pool(terms) => common(terms.iter().map(of_term)),
        _ => of_terms(term.children()),
    }
}

fn common(alternatives: impl Iterator<Item = Vec<Name>>) -> Vec<Name> {
    let both = |mut kept: Vec<Name>, other: Vec<Name>| {
        kept.retain(|name| other.contains(name));
        kept
    };
    alternatives.reduce(both).unwrap_or_default()
}
