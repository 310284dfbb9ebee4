//! The predicates that a program mentions, and those of them whose facts rule out instances.

use rustc_hash::FxHashSet;

use super::Given;
use crate::ground::Modality;
use crate::symbol::Signature;
use crate::syntax::tree::{Atom, BodyItem, Head, Literal, LiteralKind, Rule, Sign, Tree};

pub(super) fn rules(tree: &Tree) -> impl Iterator<Item = &Rule> {
    tree.rules.iter().chain(tree.blocks.iter().flat_map(|block| &block.rules))
}

/// The predicates that a rule can derive.
pub(super) fn heads(rule: &Rule) -> Vec<Signature> {
    let literals: Vec<&Literal> = match &rule.head {
        Head::Disjunction(elements) => elements.iter().map(|it| &it.literal).collect(),
        Head::Aggregate(choice) => choice.elements.iter().flat_map(|it| &it.literal).collect(),
        Head::External(atom, _) => return atom.signatures().collect(),
        _ => Vec::new(),
    };
    signatures(literals.into_iter().filter(|it| it.sign == Sign::Positive)).collect()
}

/// The modality, the inner negations and the predicate of each subjective literal in a rule.
pub(super) fn subjective(rule: &Rule) -> Vec<(Modality, u8, Signature)> {
    let mut found = Vec::new();
    rule.each_literal(&mut |literal| {
        if let LiteralKind::Subjective(it) = &literal.kind {
            found.extend(it.atom.signatures().map(|atom| (it.modality, it.inner as u8, atom)));
        }
    });
    found
}

/// Every predicate in a fact or a rule.
pub(super) fn mentioned(tree: &Tree) -> FxHashSet<Signature> {
    let mut found: FxHashSet<_> = tree.facts.runs.iter().map(|run| run.0).collect();
    for rule in rules(tree) {
        found.extend(heads(rule));
        rule.each_literal(&mut |literal| found.extend(signatures([literal])));
    }
    found
}

/// The predicates whose facts are `given`.
pub(super) fn given(tree: &Tree, given: Given) -> FxHashSet<Signature> {
    if given == Given::All {
        return mentioned(tree);
    }
    let mut found = FxHashSet::default();
    for rule in rules(tree) {
        for item in &rule.body {
            match item {
                BodyItem::Literal(_) => {}
                BodyItem::Conditional(it) => found.extend(signatures(it.literals())),
                BodyItem::Aggregate(_, it) => found.extend(signatures(it.literals())),
            }
        }
        if given == Given::Negated {
            rule.each_literal(&mut |literal| {
                found.extend(signatures(
                    [literal].into_iter().filter(|it| it.sign != Sign::Positive),
                ));
            });
            match &rule.head {
                Head::Disjunction(it)
                    if it.len() > 1 || it.iter().any(|it| !it.condition.is_empty()) =>
                {
                    found.extend(signatures(it.iter().flat_map(|it| it.literals())));
                }
                Head::External(atom, _) => found.extend(atom.signatures()),
                _ => {}
            }
        }
    }
    found
}

fn signatures<'a>(
    literals: impl IntoIterator<Item = &'a Literal>,
) -> impl Iterator<Item = Signature> {
    literals.into_iter().filter_map(Literal::inner_atom).flat_map(Atom::signatures)
}
