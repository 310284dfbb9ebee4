//! Rules and directives.

use super::{Builder, Statement, Written, syntax_error};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible, abridge};
use crate::source::Span;
use crate::symbol::{Name, Signature, Symbol};
use crate::syntax::term::{BinaryOp, Term, TermKind, UnaryOp};
use crate::syntax::tree::{Block, BodyItem, Constant, Directive, Head, Literal, LiteralKind, Rule};
use crate::syntax::{errors, lexer};

type Body = Option<Vec<BodyItem>>;

impl Builder<'_> {
    pub(crate) fn rule(&self, head: Head, body: Body, start: usize, end: usize) -> Statement {
        Statement::Rule(Rule { head, body: body.unwrap_or_default(), span: self.span(start, end) })
    }

    pub(crate) fn headed(
        &self,
        head: Head,
        body: Body,
        start: usize,
        end: usize,
    ) -> Fallible<Statement> {
        let check = |literal: &Literal| match &literal.kind {
            LiteralKind::Subjective(it) => Err(errors::subjective_head(it.atom.span)),
            _ => Ok(()),
        };
        match &head {
            Head::Disjunction(all) => all.iter().map(|it| &it.literal).try_for_each(check)?,
            Head::Aggregate(it) => {
                it.elements.iter().flat_map(|it| &it.literal).try_for_each(check)?
            }
            _ => {}
        }
        Ok(self.rule(head, body, start, end))
    }

    pub(crate) fn edges(
        &self,
        pairs: Vec<Vec<Term>>,
        body: Body,
        start: usize,
        end: usize,
    ) -> Statement {
        let (body, span) = (body.unwrap_or_default(), self.span(start, end));
        let rule = |pair| Rule { head: Head::Edge(pair), body: body.clone(), span };
        Statement::Rules(pairs.into_iter().map(rule).collect())
    }

    pub(crate) fn cost(
        &self,
        weight: Term,
        priority: Option<Term>,
        rest: Option<Vec<Term>>,
    ) -> Vec<Term> {
        let priority = priority.unwrap_or(Term::symbol(Symbol::ZERO, weight.span));
        [weight, priority].into_iter().chain(rest.into_iter().flatten()).collect()
    }

    pub(crate) fn optimize(&self, maximize: bool, rules: Option<Vec<Rule>>) -> Fallible<Statement> {
        let mut rules = rules.unwrap_or_default();
        for rule in &mut rules {
            if let (true, Head::Cost(terms)) = (maximize, &mut rule.head) {
                let negated = TermKind::Unary(UnaryOp::Minus, Box::new(terms[0].clone()));
                terms[0] = Term::new(negated, terms[0].span)?;
            }
        }
        Ok(Statement::Rules(rules))
    }

    pub(crate) fn show(&self, shown: Written, body: Body, start: usize, end: usize) -> Statement {
        match self.signature(&shown) {
            Some(signature) if body.is_none() => {
                Statement::Directive(Directive::Show(Some(signature), self.span(start, end)))
            }
            _ => self.rule(Head::Show(shown.term), body, start, end),
        }
    }

    pub(crate) fn project(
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

    pub(crate) fn defined(&self, predicate: Written) -> Fallible<Statement> {
        match self.signature(&predicate) {
            Some(signature) => Ok(Statement::Directive(Directive::Defined(signature))),
            None => syntax_error(predicate.span, "expected a predicate", "write `#defined p/2.`"),
        }
    }

    pub(crate) fn external(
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

    pub(crate) fn heuristic(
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

    pub(crate) fn constant(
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

    pub(crate) fn definition(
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

    pub(crate) fn include(&self, path: Span, statement: Span) -> Statement {
        Statement::Include(lexer::unquote(&self.text[path.range()]).into(), path, statement)
    }

    /// `#include <name>.`
    pub(crate) fn library(&self, name: Name, start: usize, end: usize) -> Fallible<Statement> {
        let (name, span) = (self.symbols.text(name), self.span(start, end));
        if name == "incmode" {
            return Ok(Statement::Incmode(span));
        }
        let message = format!("there is no built-in `<{}>`", abridge(name));
        let help = "write `<incmode>`, or the name of a file in quotes";
        Err(Diagnostic::new(DiagnosticKind::Unsupported, span, message).with_help(help).into())
    }

    pub(crate) fn part(&self, part: Written) -> Fallible<Statement> {
        let atom = self.atom(part)?;
        if atom.arguments.is_empty() && self.symbols.text(atom.name) == "base" {
            return Ok(Statement::Base);
        }
        let name = |term: &Term| match self.symbols.as_function(term.as_symbol()?)? {
            (top, []) => Some(top.name),
            _ => None,
        };
        let parameters = atom.arguments.iter().map(|it| name(it).ok_or(it.span)).collect();
        Ok(Statement::Part(Block {
            name: atom.name,
            parameters,
            rules: Vec::new(),
            span: atom.span,
        }))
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
