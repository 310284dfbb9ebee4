//! Two corner cases that are read as clingo reads them only [on request](super::Settings).

use super::Rewriter;
use super::aggregates::Nested;
use crate::symbol::{Signature, Symbol};
use crate::syntax::term::{Term, TermKind};
use crate::syntax::tree::{Aggregate, BodyItem, Head, Rule};

impl Rewriter<'_, '_> {
    /// What the atom `-c` becomes if `c` is a constant whose value is an atom too. clingo parses it
    /// as a term under a minus, so the constant is replaced there, though not in the atom `c`.
    pub(super) fn negated_constant(&self, atom: Signature) -> Option<(Signature, Vec<Symbol>)> {
        if !(self.settings.like_clingo && atom.negative && atom.arity == 0) {
            return None;
        }
        let (top, arguments) = self.eval.symbols.as_function(self.constants.value(atom.name)?)?;
        let is_tuple = self.eval.symbols.text(top.name).is_empty();
        (!is_tuple).then(|| (Signature { negative: !top.negative, ..top }, arguments.to_vec()))
    }

    /// Notes the variables that are global under any choice among the pools of a rule.
    pub(super) fn note_pooled_globals(&mut self, rule: &Rule) {
        self.pooled_globals.clear();
        let is_flat = rule.body.iter().all(|item| matches!(item, BodyItem::Literal(_)));
        if self.settings.like_clingo && !is_flat {
            walk_global_terms(rule, &mut |term| {
                if let TermKind::Variable(name) = term.kind {
                    self.pooled_globals.insert(name);
                }
            });
        }
    }

    /// Makes those variables global in the copy of the rule in hand, where its elements have them.
    pub(super) fn scope_pooled_globals(&mut self, nested: &[Nested<'_>]) {
        for nested in nested.iter().filter(|_| !self.pooled_globals.is_empty()) {
            nested.source.walk(&mut |term| match term.kind {
                TermKind::Variable(name) if self.pooled_globals.contains(&name) => {
                    self.variables.named(name, term.span);
                }
                _ => {}
            });
        }
    }
}

fn walk_global_terms(rule: &Rule, visit: &mut impl FnMut(&Term)) {
    let guards = |aggregate| {
        let Aggregate { guards, .. }: &Aggregate = aggregate;
        guards.iter().map(|guard| &guard.1)
    };
    let mut terms: Vec<&Term> = match &rule.head {
        Head::Disjunction(all) => {
            all.iter().filter(|it| it.condition.is_empty()).for_each(|it| it.literal.walk(visit));
            Vec::new()
        }
        Head::Aggregate(aggregate) => guards(aggregate).collect(),
        Head::Show(term) => vec![term],
        Head::Cost(terms) | Head::Edge(terms) => terms.iter().collect(),
        Head::Project(atom) => atom.terms().collect(),
        Head::External(atom, value) => atom.terms().chain([value]).collect(),
        Head::Heuristic(atom, terms) => atom.terms().chain(terms).collect(),
    };
    for item in &rule.body {
        match item {
            BodyItem::Literal(literal) => literal.walk(visit),
            BodyItem::Aggregate(_, aggregate) => terms.extend(guards(aggregate)),
            BodyItem::Conditional(_) => {}
        }
    }
    terms.into_iter().for_each(|term| term.walk(visit));
}
