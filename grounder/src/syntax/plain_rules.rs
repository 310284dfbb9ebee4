//! The store for plain ground rules, of which a generated program may have millions.
//!
//! A *plain* rule has one atom, no atom or a choice of atoms as its head, and atoms under at most
//! one `not` as its body. It takes eight bytes a literal, all the way to instantiation, where a tree
//! and a flat statement take some hundreds.

use rustc_hash::FxHashSet;

use crate::source::Span;
use crate::symbol::{Signature, Symbol};

#[derive(Default, Debug)]
pub(crate) struct PlainRules {
    /// The literals of all rules, each with its head first.
    pub(crate) literals: Vec<PlainLiteral>,
    /// For each rule, where its literals end, and its place.
    rules: Vec<(u32, Span)>,
    /// Where each predicate first stands in a body.
    pub(crate) first_uses: Vec<(Signature, Span)>,
    pub(super) used: FxHashSet<Signature>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PlainLiteral {
    pub(crate) atom: Symbol,
    pub(crate) role: Role,
    /// Whether the atom can still be derived when its rule is first run.
    pub(crate) open: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Role {
    Head,
    Choice,
    Positive,
    Negative,
}

impl Role {
    pub(crate) fn is_head(self) -> bool {
        matches!(self, Self::Head | Self::Choice)
    }
}

impl PlainRules {
    pub(crate) fn len(&self) -> usize {
        self.rules.len()
    }

    /// Where the literals of a rule are.
    pub(crate) fn range(&self, rule: usize) -> std::ops::Range<usize> {
        rule.checked_sub(1).map_or(0, |it| self.rules[it].0) as usize..self.rules[rule].0 as usize
    }

    pub(crate) fn span(&self, rule: usize) -> Span {
        self.rules[rule].1
    }

    /// Makes a rule of the literals after the last one.
    pub(crate) fn end_rule(&mut self, span: Span) {
        self.rules.push((self.literals.len() as u32, span));
    }

    pub(crate) fn memory(&self) -> usize {
        size_of_val(&self.literals[..]) + size_of_val(&self.rules[..]) + 48 * self.used.len()
    }
}
