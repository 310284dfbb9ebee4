//! Predicate declarations, and the static checks of atoms against them.

use super::{Lowering, defined_twice, invalid};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Error, Fallible};
use crate::source::Span;
use crate::syntax::term::{Term, TermKind};
use crate::syntax::tree::Atom;

const RESERVED_PREFIXES: [&str; 6] = ["k_", "m_", "k0_", "k1_", "m0_", "m1_"];
const RESERVED_NAMES: [&str; 4] = ["appl", "has_grounding", "warning", "exit"];

pub(super) struct Predicate {
    /// For each argument, the position of its sort.
    pub(super) sorts: Vec<usize>,
    pub(super) span: Span,
}

impl Lowering<'_, '_> {
    pub(super) fn declare(&mut self, span: Span, sorts: &[Span]) -> Fallible {
        let spelling = self.reader.spelling(span);
        if RESERVED_NAMES.contains(&spelling)
            || RESERVED_PREFIXES.iter().any(|prefix| spelling.starts_with(prefix))
        {
            let message = format!("ELPS reserves the name `{spelling}`");
            return Err(invalid(span, message, "give the predicate another name"));
        }
        let sorts = sorts.iter().map(|&sort| self.sort_position(sort)).collect::<Fallible<_>>()?;
        match self.predicates.insert(self.reader.name(span), Predicate { sorts, span }) {
            Some(first) => Err(defined_twice(spelling, span, first.span)),
            None => self.reader.spend(size_of::<Predicate>()),
        }
    }

    pub(super) fn atom(
        &mut self,
        name: Span,
        negative: bool,
        arguments: Vec<Term>,
        span: Span,
    ) -> Fallible<Atom> {
        let (spelling, name) = (self.reader.spelling(name), self.reader.name(name));
        let Some(predicate) = self.predicates.get(&name) else {
            let sorts = vec!["#sort"; arguments.len().min(9)].join(",");
            let help = format!("add `{spelling}({sorts}).` to the `predicates` section");
            return Err(invalid(span, format!("`{spelling}` is not declared"), help));
        };
        if predicate.sorts.len() != arguments.len() {
            let (declared, used) = (predicate.sorts.len(), arguments.len());
            let message = format!("`{spelling}` has arity {declared}, not {used}");
            let error = Diagnostic::new(DiagnosticKind::Invalid, span, message)
                .with_note(predicate.span, "it is declared here");
            return Err(error.with_help("give it one argument for each declared sort").into());
        }
        for (argument, &sort) in arguments.iter().zip(&predicate.sorts) {
            self.check_argument(argument, sort)?;
        }
        self.reader.spend(size_of::<Atom>())?;
        Ok(Atom::new(name, negative, arguments, span))
    }

    /// `#s(t)`, which is an atom over the sort's helper.
    pub(super) fn sort_atom(&mut self, name: Span, term: Term) -> Fallible<Atom> {
        let sort = self.sort_position(name)?;
        self.check_argument(&term, sort)?;
        self.sorts[sort].used = true;
        let span = name.to(term.span);
        Ok(Atom::new(self.sorts[sort].helper, false, vec![term], span))
    }

    /// `p(m..n).`
    pub(super) fn facts(&mut self, name: Span, first: Term, last: Term) -> Fallible {
        let span = first.span.to(last.span);
        let (Some(low), Some(high)) = (self.as_number(&first), self.as_number(&last)) else {
            let help = "give two integers or constants";
            return Err(invalid(span, "a bound of this range is not an integer", help));
        };
        for &member in self.integers(low, high, span)?.members() {
            let atom = self.atom(name, false, vec![Term::symbol(member, span)], name)?;
            self.reader.tree.facts.push(atom.name, false, &[member], name);
        }
        Ok(())
    }

    fn check_argument(&self, argument: &Term, sort: usize) -> Fallible {
        let named = &self.sorts[sort];
        match argument.kind {
            TermKind::Symbol(symbol) if !named.sort.contains(symbol) => {
                let symbol = self.reader.symbols.display(symbol);
                Err(self.outside_sort(argument.span, format!("`{symbol}` is not in"), sort))
            }
            TermKind::Symbol(_) | TermKind::Variable(_) => Ok(()),
            _ if !argument.has_variable() => {
                let help = "compute only with 32-bit integers, and do not divide by 0";
                Err(invalid(argument.span, "this term has no value", help))
            }
            TermKind::Function(..) => self.check_record(argument),
            _ if named.has_number => Ok(()),
            _ => Err(self.outside_sort(argument.span, "there is no integer in".into(), sort)),
        }
    }

    fn outside_sort(&self, span: Span, lead: String, sort: usize) -> Box<Error> {
        let name = self.reader.symbols.text(self.sorts[sort].name);
        Diagnostic::new(DiagnosticKind::Invalid, span, format!("{lead} the sort `#{name}`"))
            .with_note(self.sorts[sort].span, "the sort comes from here")
            .with_help("change the argument, or add it to the sort")
            .into()
    }

    /// A record that uses something which no sort mentions can never be in one.
    fn check_record(&self, term: &Term) -> Fallible {
        let unknown = match &term.kind {
            TermKind::Function(name, _) if !self.mentioned_functions.contains(name) => {
                self.reader.symbols.text(*name)
            }
            TermKind::Function(_, arguments) => {
                return arguments.iter().try_for_each(|argument| self.check_record(argument));
            }
            TermKind::Symbol(symbol) if !self.mentioned_terms.contains(symbol) => {
                self.reader.spelling(term.span)
            }
            _ => return Ok(()),
        };
        let help = "correct its spelling, or add it to a sort";
        Err(invalid(term.span, format!("no sort mentions `{unknown}`"), help))
    }
}
