//! Atoms, subjective literals and aggregates.

use super::{Builder, RawElement, Written, syntax_error};
use crate::diagnostic::Fallible;
use crate::ground::Modality;
use crate::source::Span;
use crate::symbol::Name;
use crate::syntax::errors;
use crate::syntax::term::{Term, TermKind, UnaryOp};
use crate::syntax::tree::{
    Aggregate, Atom, BodyItem, Element, Head, LiteralKind, Sign, Subjective,
};

type RawAggregate = (Sign, Aggregate, Vec<RawElement>);

/// The literal between the braces of a subjective one, before its term is known to be an atom.
pub(crate) struct Inner {
    sign: Sign,
    negative: bool,
    atom: Term,
}

impl Inner {
    pub(crate) fn new(atom: Term) -> Self {
        Self { sign: Sign::Positive, negative: false, atom }
    }

    pub(crate) fn negated(self) -> Self {
        Self { sign: self.sign.negated(), ..self }
    }
}

impl Builder<'_> {
    pub(crate) fn atom(&self, written: Written) -> Fallible<Atom> {
        let Written { term, span } = written;
        let atom = match term.kind {
            _ if term.span != span => None,
            TermKind::Unary(UnaryOp::Minus, inner) => as_atom(inner.kind, true, span),
            kind => as_atom(kind, false, span),
        };
        atom.ok_or_else(|| errors::not_an_atom(self.text, span).into())
    }

    pub(crate) fn strongly_negated(
        &self,
        start: usize,
        inner: Inner,
        end: usize,
    ) -> Fallible<Inner> {
        if inner.sign != Sign::Positive {
            let help = "put the `-` next to the atom, as in `not -p`";
            return syntax_error(self.span(start, end), "only an atom can stand under `-`", help);
        }
        Ok(Inner { negative: !inner.negative, ..inner })
    }

    pub(crate) fn subjective(
        &self,
        operator: Name,
        span: Span,
        Inner { sign: inner, negative, atom }: Inner,
    ) -> Fallible<LiteralKind> {
        let modality = match self.symbols.text(operator) {
            "k" => Modality::Known,
            "m" => Modality::Possible,
            _ => return Err(errors::theory_atom(span).into()),
        };
        let atom = Atom { negative, ..self.atom(Written { span: atom.span, term: atom })? };
        Ok(LiteralKind::Subjective(Subjective { modality, inner, atom }))
    }

    pub(crate) fn head_aggregate(
        &self,
        (sign, mut aggregate, raw): RawAggregate,
    ) -> Fallible<Head> {
        if sign != Sign::Positive {
            let message = "an aggregate in a head cannot be negated";
            return syntax_error(aggregate.span, message, "move it to the body");
        }
        for RawElement { tuple, mut first, second, span } in raw {
            if first.len() != 1 {
                let help = "write `tuple : atom : condition`";
                return syntax_error(span, "an element in a head needs exactly one atom", help);
            }
            let condition = second.unwrap_or_default();
            aggregate.elements.push(Element { tuple, literal: first.pop(), condition });
        }
        Ok(Head::Aggregate(aggregate))
    }

    pub(crate) fn body_aggregate(
        &self,
        (sign, mut aggregate, raw): RawAggregate,
    ) -> Fallible<BodyItem> {
        for RawElement { tuple, mut first, second, span } in raw {
            let (literal, condition) = match (aggregate.function, second) {
                (None, second) => (first.pop(), second.unwrap_or_default()),
                (Some(_), None) => (None, first),
                (Some(_), Some(_)) => {
                    let message = "an element in a body has only one `:`";
                    return syntax_error(span, message, "write `tuple : condition`");
                }
            };
            aggregate.elements.push(Element { tuple, literal, condition });
        }
        Ok(BodyItem::Aggregate(sign, aggregate))
    }
}

fn as_atom(term: TermKind, negative: bool, span: Span) -> Option<Atom> {
    match term {
        TermKind::Function(name, arguments) if name != Name::TUPLE => {
            Some(Atom::new(name, negative, arguments, span))
        }
        // The members of `p(1;2)` span the whole pool. Those of `(p;q)` do not.
        TermKind::Pool(terms) if terms[0].span == terms[1].span => {
            let mut atoms = terms.into_iter().map(|term| as_atom(term.kind, negative, span));
            let first = atoms.next()??;
            let alternatives = atoms.map(|atom| Some(atom?.arguments)).collect::<Option<_>>()?;
            Some(Atom { alternatives, ..first })
        }
        _ => None,
    }
}
