//! What both front ends read from and write to.

use crate::diagnostic::{Diagnostic, Fallible};
use crate::host::Monitor;
use crate::source::{SourceId, Span};
use crate::symbol::{Name, Symbol, Symbols};
use crate::syntax::term::Term;
use crate::syntax::tree::{Atom, BodyItem, Head, Literal, LiteralKind, Rule, Sign, Tree};

/// One source text on its way into the syntax tree.
pub(crate) struct Reader<'a, 'h> {
    pub(crate) text: &'a str,
    pub(crate) source: SourceId,
    pub(crate) symbols: &'a mut Symbols,
    pub(crate) tree: &'a mut Tree,
    pub(crate) monitor: &'a mut Monitor<'h>,
    /// The bytes that reading has added to the tree and to the front end's tables, near enough.
    pub(crate) memory: usize,
}

impl<'a> Reader<'a, '_> {
    pub(super) fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.source, start, end)
    }

    pub(super) fn spelling(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub(super) fn name(&mut self, span: Span) -> Name {
        self.symbols.name(self.spelling(span))
    }

    /// The value of a run of digits.
    pub(super) fn integer(&self, span: Span) -> Fallible<i32> {
        let digits = self.spelling(span);
        digits.parse().map_err(|_| Diagnostic::overflow(span, digits).into())
    }

    /// The ground term `name(arguments)`, or a constant if there are no arguments.
    pub(super) fn apply(&mut self, name: Name, arguments: &[Symbol], at: Span) -> Fallible<Symbol> {
        let symbol = self.symbols.apply(name, false, arguments);
        symbol.map_err(|error| Diagnostic::large_term(at, error).into())
    }

    /// Accounts for one step of work that keeps `bytes` more in memory.
    pub(super) fn spend(&mut self, bytes: usize) -> Fallible {
        self.memory += bytes;
        self.monitor.spend(1, || self.memory + self.symbols.memory())
    }

    pub(super) fn add_rule(&mut self, rule: Rule) -> Fallible {
        match as_fact(&rule) {
            Some((atom, arguments)) => {
                self.tree.facts.push(atom.name, atom.negative, &arguments, rule.span);
                Ok(())
            }
            None => {
                let bytes = size_of::<Rule>() + size_of_val::<[BodyItem]>(&rule.body);
                self.tree.rules.push(rule);
                self.spend(bytes)
            }
        }
    }
}

/// The body literal `name(term)`.
pub(super) fn membership(name: Name, term: Term) -> Literal {
    let span = term.span;
    Literal::atom(Sign::Positive, Atom::new(name, false, vec![term], span))
}

fn as_fact(rule: &Rule) -> Option<(&Atom, Vec<Symbol>)> {
    let (Head::Disjunction(head), []) = (&rule.head, &rule.body[..]) else { return None };
    let [only] = &head[..] else { return None };
    let LiteralKind::Atom(atom) = &only.literal.kind else { return None };
    Some((atom, atom.arguments.iter().map(Term::as_symbol).collect::<Option<_>>()?))
}
