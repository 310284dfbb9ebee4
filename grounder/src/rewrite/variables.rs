//! The variables in scope while a rule is lowered.

use rustc_hash::FxHashMap;

use crate::flat::Var;
use crate::source::Span;
use crate::symbol::Name;
use crate::syntax::term::{Term, TermKind};

#[derive(Default)]
pub(super) struct Variables {
    origins: Vec<Origin>,
    by_name: FxHashMap<Name, Var>,
}

#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// A name, and its first occurrence.
    Named(Name, Span),
    Anonymous(Span),
    /// It stands for an interval, an operation or a guard.
    Helper,
    /// It was projected away, and needs no binding.
    Retired,
}

impl Variables {
    pub(super) fn len(&self) -> usize {
        self.origins.len()
    }

    pub(super) fn fresh(&mut self, origin: Origin) -> Var {
        self.origins.push(origin);
        Var::from_index(self.origins.len() - 1)
    }

    pub(super) fn named(&mut self, name: Name, span: Span) -> Var {
        *self.by_name.entry(name).or_insert_with(|| {
            self.origins.push(Origin::Named(name, span));
            Var::from_index(self.origins.len() - 1)
        })
    }

    /// The variable that a term is, if it is one that is in scope.
    pub(super) fn find(&self, term: &Term) -> Option<Var> {
        let TermKind::Variable(name) = term.kind else { return None };
        self.by_name.get(&name).copied()
    }

    pub(super) fn origin(&self, variable: Var) -> Origin {
        self.origins[variable.index()]
    }

    pub(super) fn retire(&mut self, variable: Var) {
        self.origins[variable.index()] = Origin::Retired;
    }

    /// For each variable from `scope` on, whether it is retired.
    pub(super) fn retired(&self, scope: usize) -> Vec<bool> {
        self.origins[scope..].iter().map(|origin| matches!(origin, Origin::Retired)).collect()
    }

    /// Forgets all but the first variables.
    pub(super) fn truncate(&mut self, len: usize) {
        for origin in self.origins.drain(len..) {
            if let Origin::Named(name, _) = origin {
                self.by_name.remove(&name);
            }
        }
    }

    pub(super) fn names(&self) -> Vec<Option<Name>> {
        let name =
            |origin: &Origin| if let Origin::Named(name, _) = origin { Some(*name) } else { None };
        self.origins.iter().map(name).collect()
    }
}
