//! The actions of the grammar: they build the tree, and refuse what the grammar lets through.

use smallvec::SmallVec;

use super::lexer;
use super::term::{BinaryOp, Term, TermKind, UnaryOp};
use super::tree::{
    Aggregate, Atom, BodyItem, Constant, Directive, Element, Head, Literal, Rule, Sign, Subjective,
};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::ground::Modality;
use crate::source::{SourceId, Span};
use crate::symbol::{Name, Signature, Symbol, Symbols};

pub(crate) struct Builder<'a> {
    pub(super) text: &'a str,
    pub(super) source: SourceId,
    pub(super) symbols: &'a mut Symbols,
}

pub(crate) enum Statement {
    Rule(Rule),
    Rules(Vec<Rule>),
    Directive(Directive),
    Include(String, Span),
    /// `#program base.`
    Base,
    /// `#program` with any other part.
    Part(Span),
}

/// A term, and its place with any parentheses around it.
pub(crate) struct Written {
    pub(super) term: Term,
    pub(super) span: Span,
}

/// `tuple : first : second`, before it is known to stand in a head or in a body.
pub(crate) struct RawElement {
    pub(super) tuple: Vec<Term>,
    pub(super) first: Vec<Literal>,
    pub(super) second: Option<Vec<Literal>>,
    pub(super) span: Span,
}

type RawAggregate = (Sign, Aggregate, Vec<RawElement>);
type Body = Option<Vec<BodyItem>>;

/// Most lists have one item, so the first gets no spare room.
pub(super) fn push<T>(list: Option<Vec<T>>, last: T) -> Vec<T> {
    match list {
        None => vec![last],
        Some(mut list) => {
            list.push(last);
            list
        }
    }
}

fn syntax_error<T>(span: Span, message: &str, help: &str) -> Fallible<T> {
    Err(Diagnostic::new(DiagnosticKind::Syntax, span, message).with_help(help).into())
}

/// Statements.
impl Builder<'_> {
    pub(super) fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.source, start, end)
    }

    pub(super) fn rule(&self, head: Head, body: Body, start: usize, end: usize) -> Statement {
        Statement::Rule(Rule { head, body: body.unwrap_or_default(), span: self.span(start, end) })
    }

    pub(super) fn cost(
        &self,
        weight: Term,
        priority: Option<Term>,
        rest: Option<Vec<Term>>,
    ) -> Vec<Term> {
        let priority = priority.unwrap_or(Term::symbol(Symbol::ZERO, weight.span));
        [weight, priority].into_iter().chain(rest.into_iter().flatten()).collect()
    }

    pub(super) fn optimize(&self, maximize: bool, rules: Option<Vec<Rule>>) -> Fallible<Statement> {
        let mut rules = rules.unwrap_or_default();
        for rule in &mut rules {
            if let (true, Head::Cost(terms)) = (maximize, &mut rule.head) {
                let negated = TermKind::Unary(UnaryOp::Minus, Box::new(terms[0].clone()));
                terms[0] = Term::new(negated, terms[0].span)?;
            }
        }
        Ok(Statement::Rules(rules))
    }

    pub(super) fn show(&self, shown: Written, body: Body, start: usize, end: usize) -> Statement {
        match self.signature(&shown) {
            Some(signature) if body.is_none() => {
                Statement::Directive(Directive::Show(Some(signature), self.span(start, end)))
            }
            _ => self.rule(Head::Show(shown.term), body, start, end),
        }
    }

    pub(super) fn project(
        &self,
        atom: Written,
        body: Body,
        start: usize,
        end: usize,
    ) -> Fallible<Statement> {
        Ok(match self.signature(&atom) {
            Some(signature) if body.is_none() => {
                Statement::Directive(Directive::Project(signature, self.span(start, end)))
            }
            _ => self.rule(Head::Project(self.atom(atom)?), body, start, end),
        })
    }

    pub(super) fn defined(&self, predicate: Written) -> Fallible<Statement> {
        match self.signature(&predicate) {
            Some(signature) => Ok(Statement::Directive(Directive::Defined(signature))),
            None => syntax_error(predicate.span, "expected a predicate", "write `#defined p/2.`"),
        }
    }

    pub(super) fn external(
        &mut self,
        atom: Written,
        body: Body,
        value: Option<Term>,
        start: usize,
        end: usize,
    ) -> Fallible<Statement> {
        let default = TermKind::Function(self.symbols.name("false"), Vec::new());
        let value = value.map_or_else(|| Term::new(default, atom.span), Ok)?;
        Ok(self.rule(Head::External(self.atom(atom)?, value), body, start, end))
    }

    pub(super) fn heuristic(
        &self,
        atom: Written,
        body: Body,
        terms: Vec<Term>,
        start: usize,
        end: usize,
    ) -> Fallible<Statement> {
        if terms.len() != 3 {
            let help = "write `[bias@priority, modifier]`, such as `[1, true]`";
            return syntax_error(terms[0].span, "expected a bias and a modifier", help);
        }
        Ok(self.rule(Head::Heuristic(self.atom(atom)?, terms), body, start, end))
    }

    pub(super) fn constant(
        &self,
        name: Name,
        value: Term,
        option: Option<Term>,
        start: usize,
        end: usize,
    ) -> Fallible<Statement> {
        match option.map(|option| (&self.text[option.span.range()], option.span)) {
            None | Some(("default", _)) => Ok(self.definition(name, value, false, start, end)),
            Some(("override", _)) => Ok(self.definition(name, value, true, start, end)),
            Some((_, span)) => {
                syntax_error(span, "unknown kind of constant", "write `[default]` or `[override]`")
            }
        }
    }

    pub(super) fn definition(
        &self,
        name: Name,
        value: Term,
        overrides: bool,
        start: usize,
        end: usize,
    ) -> Statement {
        let span = self.span(start, end);
        Statement::Directive(Directive::Constant(Constant { name, value, overrides, span }))
    }

    pub(super) fn include(&self, start: usize, end: usize) -> Statement {
        Statement::Include(lexer::unquote(&self.text[start..end]).into(), self.span(start, end))
    }

    pub(super) fn part(&self, part: Written) -> Fallible<Statement> {
        let atom = self.atom(part)?;
        let is_base = atom.arguments.is_empty() && self.symbols.text(atom.name) == "base";
        Ok(if is_base { Statement::Base } else { Statement::Part(atom.span) })
    }

    /// The predicate that a term of the form `p/2` or `-p/2` names.
    fn signature(&self, written: &Written) -> Option<Signature> {
        let TermKind::Binary(BinaryOp::Divide, sides) = &written.term.kind else { return None };
        let (negative, name) = match &sides[0].kind {
            TermKind::Unary(UnaryOp::Minus, name) => (true, &name.kind),
            name => (false, name),
        };
        let (TermKind::Function(name, _), TermKind::Symbol(arity)) = (name, &sides[1].kind) else {
            return None;
        };
        let arity = u32::try_from(self.symbols.as_number(*arity)?).ok()?;
        let is_plain = !self.text[written.span.range()].contains('(');
        is_plain.then_some(Signature { name: *name, negative, arity })
    }
}

/// Literals and aggregates.
impl Builder<'_> {
    pub(super) fn atom(&self, written: Written) -> Fallible<Atom> {
        let Written { term, span } = written;
        let atom = match term.kind {
            _ if term.span != span => None,
            TermKind::Unary(UnaryOp::Minus, inner) => as_atom(inner.kind, true, span),
            kind => as_atom(kind, false, span),
        };
        atom.ok_or_else(|| super::errors::not_an_atom(self.text, span).into())
    }

    pub(super) fn subjective(
        &self,
        sign: Sign,
        operator: Name,
        span: Span,
        inner: Sign,
        negative: bool,
        atom: Term,
    ) -> Fallible<BodyItem> {
        let modality = match self.symbols.text(operator) {
            "k" => Modality::Known,
            "m" => Modality::Possible,
            _ => return Err(super::errors::theory_atom(span).into()),
        };
        let atom = Atom { negative, ..self.atom(Written { span: atom.span, term: atom })? };
        Ok(BodyItem::Subjective(Subjective { sign, modality, inner, atom }))
    }

    pub(super) fn head_aggregate(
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

    pub(super) fn body_aggregate(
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

/// Terms. Ground ones are folded to symbols from the inside, so their nesting is not limited.
impl Builder<'_> {
    pub(super) fn name(&mut self, start: usize, end: usize) -> Name {
        self.symbols.name(&self.text[start..end])
    }

    pub(super) fn variable(&mut self, start: usize, end: usize) -> Term {
        Term::variable(self.name(start, end), self.span(start, end))
    }

    pub(super) fn string(&mut self, start: usize, end: usize) -> Term {
        let content = lexer::unquote(&self.text[start..end]);
        Term::symbol(self.symbols.string(&content), self.span(start, end))
    }

    pub(super) fn number(&mut self, start: usize, end: usize) -> Fallible<Term> {
        let span = self.span(start, end);
        let mut term = |number: i32| Term::symbol(self.symbols.number(number), span);
        match lexer::number(&self.text[start..end]) {
            Some(number @ ..0x8000_0000) => Ok(term(number as i32)),
            // In range only under a minus, which cancels this one.
            Some(0x8000_0000) => {
                Term::new(TermKind::Unary(UnaryOp::Minus, Box::new(term(i32::MIN))), span)
            }
            _ => Err(Diagnostic::overflow(span, &self.text[start..end]).into()),
        }
    }

    pub(super) fn unary(
        &mut self,
        start: usize,
        op: UnaryOp,
        operand: Term,
        end: usize,
    ) -> Fallible<Term> {
        let span = self.span(start, end);
        let value = match &operand.kind {
            TermKind::Unary(UnaryOp::Minus, inner) if op == UnaryOp::Minus => self.as_number(inner),
            _ => self.as_number(&operand).and_then(|value| op.apply(value).try_into().ok()),
        };
        match value {
            Some(value) => Ok(Term::symbol(self.symbols.number(value), span)),
            None => Term::new(TermKind::Unary(op, Box::new(operand)), span),
        }
    }

    pub(super) fn binary(&mut self, left: Term, op: BinaryOp, right: Term) -> Fallible<Term> {
        let value = self.as_number(&left).zip(self.as_number(&right));
        match value.and_then(|(left, right)| op.apply(left, right)?.try_into().ok()) {
            Some(value) => Ok(Term::symbol(self.symbols.number(value), left.span.to(right.span))),
            None => Term::binary(op, left, right),
        }
    }

    pub(super) fn absolute(&mut self, start: usize, pool: Vec<Term>, end: usize) -> Fallible<Term> {
        let operand = pooled(pool.into_iter().map(Ok), self.span(start, end))?;
        self.unary(start, UnaryOp::Absolute, operand, end)
    }

    pub(super) fn functions(
        &mut self,
        start: usize,
        name: Name,
        pool: Option<Vec<Vec<Term>>>,
        end: usize,
    ) -> Fallible<Term> {
        let span = self.span(start, end);
        let Some(pool) = pool else { return self.function(name, Vec::new(), span) };
        pooled(pool.into_iter().map(|arguments| self.function(name, arguments, span)), span)
    }

    pub(super) fn tuples(
        &mut self,
        start: usize,
        pool: Vec<(Vec<Term>, bool)>,
        end: usize,
    ) -> Fallible<Term> {
        let span = self.span(start, end);
        let members = pool.into_iter().map(|(mut terms, comma)| match terms.len() {
            1 if !comma => Ok(terms.remove(0)),
            _ => self.function(Name::TUPLE, terms, span),
        });
        pooled(members, span)
    }

    /// The function itself is not folded yet, since it may turn out to be an atom.
    fn function(&mut self, name: Name, mut arguments: Vec<Term>, span: Span) -> Fallible<Term> {
        for argument in &mut arguments {
            let TermKind::Function(name, inner) = &argument.kind else { continue };
            let symbols: Option<SmallVec<[Symbol; 8]>> =
                inner.iter().map(Term::as_symbol).collect();
            if let Some(symbols) = symbols {
                let symbol = self.symbols.apply(*name, false, &symbols);
                let symbol = symbol.map_err(|error| Diagnostic::limit(argument.span, error))?;
                *argument = Term::symbol(symbol, argument.span);
            }
        }
        Term::new(TermKind::Function(name, arguments), span)
    }

    fn as_number(&self, term: &Term) -> Option<i32> {
        self.symbols.as_number(term.as_symbol()?)
    }
}

/// The pool of some terms, or the term if there is just one.
fn pooled(mut terms: impl ExactSizeIterator<Item = Fallible<Term>>, span: Span) -> Fallible<Term> {
    if terms.len() == 1
        && let Some(term) = terms.next()
    {
        return term;
    }
    Term::new(TermKind::Pool(terms.collect::<Fallible<_>>()?), span)
}
