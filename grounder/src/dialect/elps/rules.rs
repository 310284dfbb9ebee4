//! How sorts restrict a rule, and bind its variables.
//!
//! A rule has one scope for all that stands outside braces, and one for each element of a choice or
//! an aggregate. Each scope gets a sort condition for each of its atoms' arguments with a variable.
//! Where only arithmetic mentions one of its variables, that variable ranges over `#nat`.
//!
//! Unlike in clingo, a variable of an element's tuple or choice atom that is also in the element's
//! condition is local even if the rule uses its name elsewhere. It is renamed to keep it so.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Lowering;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::dialect::reader::membership;
use crate::source::Span;
use crate::symbol::Name;
use crate::syntax::term::{Term, TermKind};
use crate::syntax::tree::{Aggregate, Atom, BodyItem, Element, Head, Literal, LiteralKind, Rule};

/// The variables of a scope, each with its best occurrence.
#[derive(Default)]
struct Variables(BTreeMap<Name, (Occurrence, Span)>);

/// How well an occurrence binds its variable, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Occurrence {
    Bare,
    InArithmetic,
    InArgument,
}

/// A piece of a scope.
#[derive(Clone, Copy)]
enum Piece<'r> {
    Atom(&'r Atom),
    Term(&'r Term),
}

impl Lowering<'_, '_> {
    pub(super) fn rule(
        &mut self,
        mut head: Head,
        mut body: Vec<BodyItem>,
        start: usize,
        end: usize,
    ) -> Fallible {
        let pieces: Vec<_> = head_pieces(&head).chain(body.iter().flat_map(item_pieces)).collect();
        let globals = Variables::of(pieces.iter().copied());
        let conditions = self.conditions(&pieces, &globals, &Variables::default())?;

        if let Head::Aggregate(choice) = &mut head {
            let in_body = Variables::of(body.iter().flat_map(item_pieces));
            for element in &mut choice.elements {
                self.restrict_element(element, &globals, &in_body)?;
            }
        }
        for item in &mut body {
            if let BodyItem::Aggregate(_, aggregate) = item {
                for element in &mut aggregate.elements {
                    self.restrict_element(element, &globals, &globals)?;
                }
            }
        }
        body.extend(conditions.into_iter().map(BodyItem::Literal));
        self.reader.add_rule(Rule { head, body, span: self.reader.span(start, end) })
    }

    /// A variable of the tuple or choice atom keeps its global meaning only if it is in `outside`
    /// and not in the condition.
    fn restrict_element(
        &mut self,
        element: &mut Element,
        globals: &Variables,
        outside: &Variables,
    ) -> Fallible {
        let in_condition = Variables::of(element.condition.iter().flat_map(literal_pieces));
        let shadowing: FxHashSet<Name> = (Variables::of(front_pieces(element)).0.into_keys())
            .filter(|&name| globals.has(name) && (in_condition.has(name) || !outside.has(name)))
            .collect();
        let literals = element.literal.iter_mut().chain(&mut element.condition);
        for term in element.tuple.iter_mut().chain(literals.flat_map(terms_mut)) {
            self.rename(term, &shadowing);
        }

        let in_condition = element.condition.iter().flat_map(literal_pieces);
        let pieces: Vec<_> = front_pieces(element).chain(in_condition).collect();
        let conditions =
            self.conditions(&pieces, &Variables::of(pieces.iter().copied()), globals)?;
        element.condition.extend(conditions);
        Ok(())
    }

    fn rename(&mut self, term: &mut Term, names: &FxHashSet<Name>) {
        let children = match &mut term.kind {
            TermKind::Variable(name) if names.contains(name) => {
                let symbols = &mut *self.reader.symbols;
                *name = symbols.name(&format!("{}'", symbols.text(*name)));
                return;
            }
            TermKind::Function(_, arguments) => &mut arguments[..],
            TermKind::Binary(_, operands) => &mut operands[..],
            _ => return,
        };
        children.iter_mut().for_each(|child| self.rename(child, names));
    }

    /// The conditions of a scope, whose `variables` are its own unless they are `bound` around it.
    fn conditions(
        &mut self,
        pieces: &[Piece<'_>],
        variables: &Variables,
        bound: &Variables,
    ) -> Fallible<Vec<Literal>> {
        let mut memberships = Vec::new();
        let mut seen = FxHashSet::default();
        for piece in pieces {
            let Piece::Atom(atom) = piece else { continue };
            for (argument, &sort) in atom.arguments.iter().zip(&self.predicates[&atom.name].sorts) {
                let is_new = match argument.kind {
                    TermKind::Variable(name) => seen.insert((name, sort)),
                    _ => argument.has_variable(),
                };
                memberships.extend(is_new.then(|| (sort, argument.clone())));
            }
        }
        for (&name, &(occurrence, span)) in variables.0.iter().filter(|(n, _)| !bound.has(**n)) {
            match occurrence {
                Occurrence::InArgument => {}
                Occurrence::InArithmetic => {
                    memberships.push((self.naturals(span)?, Term::variable(name, span)));
                }
                Occurrence::Bare => {
                    return Err(unrestricted(self.reader.spelling(span), span).into());
                }
            }
        }
        self.reader.spend(memberships.len() * size_of::<Literal>())?;
        let conditions = memberships.into_iter().map(|(sort, term)| {
            self.sorts[sort].used = true;
            membership(self.sorts[sort].helper, term)
        });
        Ok(conditions.collect())
    }
}

impl Variables {
    fn of<'r>(pieces: impl Iterator<Item = Piece<'r>>) -> Self {
        let mut variables = Self::default();
        for piece in pieces {
            match piece {
                Piece::Term(term) => variables.note(term, Occurrence::Bare),
                Piece::Atom(atom) => {
                    atom.arguments.iter().for_each(|t| variables.note(t, Occurrence::InArgument));
                }
            }
        }
        variables
    }

    fn note(&mut self, term: &Term, occurrence: Occurrence) {
        let inside = match term.kind {
            TermKind::Variable(name) => {
                let best = self.0.entry(name).or_insert((occurrence, term.span));
                best.0 = best.0.max(occurrence);
                return;
            }
            TermKind::Binary(..) => Occurrence::InArithmetic,
            _ => occurrence,
        };
        term.children().iter().for_each(|child| self.note(child, inside));
    }

    fn has(&self, name: Name) -> bool {
        self.0.contains_key(&name)
    }
}

fn unrestricted(variable: &str, span: Span) -> Diagnostic {
    let message = format!("no sort restricts the variable `{variable}`");
    Diagnostic::new(DiagnosticKind::UnsafeVariable, span, message)
        .with_help(format!("add a sort atom such as `#nat({variable})`"))
}

fn head_pieces(head: &Head) -> impl Iterator<Item = Piece<'_>> {
    let pieces = match head {
        Head::Disjunction(atoms) => atoms.iter().flat_map(|a| literal_pieces(&a.literal)).collect(),
        Head::Aggregate(choice) => guard_pieces(choice),
        _ => unreachable!("ELPS has no other head"),
    };
    pieces.into_iter()
}

fn item_pieces(item: &BodyItem) -> Vec<Piece<'_>> {
    match item {
        BodyItem::Literal(literal) => literal_pieces(literal),
        BodyItem::Aggregate(_, aggregate) => guard_pieces(aggregate),
        BodyItem::Conditional(_) => unreachable!("ELPS has no conditional literal"),
    }
}

fn guard_pieces(aggregate: &Aggregate) -> Vec<Piece<'_>> {
    aggregate.guards.iter().map(|(_, term)| Piece::Term(term)).collect()
}

/// The tuple or the choice atom.
fn front_pieces(element: &Element) -> impl Iterator<Item = Piece<'_>> {
    element.tuple.iter().map(Piece::Term).chain(element.literal.iter().flat_map(literal_pieces))
}

fn literal_pieces(literal: &Literal) -> Vec<Piece<'_>> {
    match &literal.kind {
        LiteralKind::Atom(atom) => vec![Piece::Atom(atom)],
        LiteralKind::Subjective(subjective) => vec![Piece::Atom(&subjective.atom)],
        LiteralKind::Comparison(left, rest) => {
            [left].into_iter().chain(rest.iter().map(|(_, term)| term)).map(Piece::Term).collect()
        }
        LiteralKind::Boolean(_) => Vec::new(),
    }
}

fn terms_mut(literal: &mut Literal) -> Vec<&mut Term> {
    match &mut literal.kind {
        LiteralKind::Atom(atom) => atom.arguments.iter_mut().collect(),
        LiteralKind::Subjective(subjective) => subjective.atom.arguments.iter_mut().collect(),
        LiteralKind::Comparison(left, rest) => {
            [left].into_iter().chain(rest.iter_mut().map(|(_, term)| term)).collect()
        }
        LiteralKind::Boolean(_) => Vec::new(),
    }
}
