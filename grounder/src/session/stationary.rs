//! Whether the steps of `#include <incmode>` are all the same, as far as the rules show that.
//!
//! They are if the parameter `t` only tells the atoms of one step from those of the next. It then
//! stands as a whole argument, at one place for each predicate: as `t` in each head, and as `t`,
//! `t-1` or `0` in a body. No value can flow from it, and no step reads further back than the last.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ground::Modality;
use crate::symbol::{Name, Signature, Symbol, Symbols};
use crate::syntax::term::{BinaryOp, Term, TermKind};
use crate::syntax::tree::{Atom, BodyItem, Head, Literal, LiteralKind, Rule, Sign};

/// By name and arity: the argument that holds the step. `p` and `-p` have the same.
#[derive(Default, Debug)]
pub(super) struct Clocks(FxHashMap<(Name, usize), usize>);

impl Clocks {
    pub(super) fn place(&self, signature: Signature) -> Option<usize> {
        self.0.get(&(signature.name, signature.arity as usize)).copied()
    }
}

/// The clocks of the predicates, and the predicates that a step reads of the one before it.
#[derive(Default)]
pub(super) struct Stationary {
    pub(super) clocks: Clocks,
    pub(super) carried: Vec<Signature>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Time {
    Now,
    Before,
    /// The term does not have the parameter.
    Constant,
    Other,
}

/// A rule of `step` or `check`, with the name of the part's parameter.
struct Timed<'a> {
    rule: &'a Rule,
    parameter: Name,
    symbols: &'a Symbols,
}

impl Stationary {
    /// Looks at the rules of the two parts, each with its parameter.
    pub(super) fn new(rules: &[(&Rule, Name)], query: Name, symbols: &Symbols) -> Option<Self> {
        // What is shown, what costs and what steers the solver leaves the world views as they are.
        let rules = rules.iter().filter(|(rule, _)| {
            !matches!(
                rule.head,
                Head::Show(_) | Head::Cost(_) | Head::Project(_) | Head::Heuristic(..)
            )
        });
        let rules: Vec<_> =
            rules.map(|&(rule, parameter)| Timed { rule, parameter, symbols }).collect();
        let mut this = Self::default();
        this.clocks.0.insert((query, 1), 0);
        for timed in &rules {
            for (atom, arguments) in timed.atoms() {
                let clock = arguments.iter().position(|it| timed.time(it) != Time::Constant);
                this.clocks.0.extend(clock.map(|place| ((atom.name, arguments.len()), place)));
            }
        }
        for timed in &rules {
            (timed.derives_only_now(query)
                && timed.has_no_other_time()
                && timed.binds_objectively())
            .then_some(())?;
            for (atom, arguments) in timed.atoms() {
                this.read(atom.signature(arguments), arguments, timed)?;
            }
        }
        this.carried.iter().all(|it| (it.name, it.arity) != (query, 1)).then_some(this)
    }

    fn read(&mut self, signature: Signature, arguments: &[Term], timed: &Timed<'_>) -> Option<()> {
        for (place, term) in arguments.iter().enumerate() {
            match (timed.time(term), self.clocks.place(signature) == Some(place)) {
                (Time::Before, true) if !self.carried.contains(&signature) => {
                    self.carried.push(signature)
                }
                (Time::Now | Time::Before, true) | (Time::Constant, false) => {}
                (Time::Constant, true) if term.as_symbol() == Some(Symbol::ZERO) => {}
                _ => return None,
            }
        }
        Some(())
    }
}

impl Timed<'_> {
    fn time(&self, term: &Term) -> Time {
        let is_parameter = |term: &Term| match &term.kind {
            TermKind::Function(name, arguments) => arguments.is_empty() && *name == self.parameter,
            TermKind::Symbol(symbol) => {
                matches!(self.symbols.as_function(*symbol), Some((top, [])) if top.name == self.parameter && !top.negative)
            }
            _ => false,
        };
        match &term.kind {
            _ if is_parameter(term) => Time::Now,
            TermKind::Binary(BinaryOp::Subtract, sides)
                if is_parameter(&sides[0]) && sides[1].as_symbol() == Some(Symbol::small(1)) =>
            {
                Time::Before
            }
            _ if self.has_parameter(term) => Time::Other,
            _ => Time::Constant,
        }
    }

    fn has_parameter(&self, term: &Term) -> bool {
        let (mut open, mut seen, mut found) = (Vec::new(), FxHashSet::default(), false);
        term.walk(&mut |term| match &term.kind {
            TermKind::Symbol(symbol) => open.push(*symbol),
            TermKind::Function(name, arguments) => {
                found |= arguments.is_empty() && *name == self.parameter
            }
            _ => {}
        });
        while let Some(symbol) = open.pop() {
            if let Some((top, arguments)) =
                self.symbols.as_function(symbol).filter(|_| seen.insert(symbol))
            {
                found |= arguments.is_empty() && top.name == self.parameter;
                open.extend(arguments);
            }
        }
        found
    }

    fn literals(&self) -> Vec<&Literal> {
        let mut literals = Vec::new();
        self.rule.each_literal(&mut |literal| literals.push(literal));
        literals
    }

    /// Each atom, once with each of its lists of arguments.
    fn atoms(&self) -> impl Iterator<Item = (&Atom, &[Term])> {
        self.literals().into_iter().filter_map(Literal::inner_atom).flat_map(alternatives)
    }

    /// Whether all heads are of the present step. The only external may be the query.
    fn derives_only_now(&self, query: Name) -> bool {
        let heads: Vec<&Literal> = match &self.rule.head {
            Head::Disjunction(all) => all.iter().map(|it| &it.literal).collect(),
            Head::Aggregate(all) => all.elements.iter().flat_map(|it| &it.literal).collect(),
            Head::External(atom, value) => {
                let is_query = |(atom, arguments): (&Atom, &[Term])| {
                    atom.name == query
                        && !atom.negative
                        && matches!(arguments, [it] if self.time(it) == Time::Now)
                };
                return self.rule.body.is_empty()
                    && !self.has_parameter(value)
                    && alternatives(atom).all(is_query);
            }
            _ => return false,
        };
        heads.into_iter().filter_map(Literal::inner_atom).flat_map(alternatives).all(
            |(atom, arguments)| {
                (atom.name, arguments.len()) != (query, 1)
                    && arguments.iter().any(|it| self.time(it) == Time::Now)
            },
        )
    }

    /// Whether no comparison, guard or tuple has the parameter.
    fn has_no_other_time(&self) -> bool {
        let mut terms = Vec::new();
        for literal in self.literals().into_iter().filter(|it| it.inner_atom().is_none()) {
            literal.walk(&mut |term| terms.push(term));
        }
        let in_body = self.rule.body.iter().filter_map(|item| match item {
            BodyItem::Aggregate(_, aggregate) => Some(aggregate),
            _ => None,
        });
        let in_head = if let Head::Aggregate(it) = &self.rule.head { Some(it) } else { None };
        for aggregate in in_body.chain(in_head) {
            terms.extend(aggregate.guards.iter().map(|guard| &guard.1));
            terms.extend(aggregate.elements.iter().flat_map(|element| &element.tuple));
        }
        !terms.into_iter().any(|term| self.has_parameter(term))
    }

    /// Whether no `&k{ p(X,t) }` binds a variable of a rule that derives something. It would range
    /// over what its own step can derive, and support itself there, and that grows from step to step.
    fn binds_objectively(&self) -> bool {
        let mut bound = FxHashSet::default();
        for item in &self.rule.body {
            if let BodyItem::Literal(Literal {
                sign: Sign::Positive,
                kind: LiteralKind::Atom(atom),
            }) = item
            {
                bound.extend(
                    atom.arguments
                        .iter()
                        .filter(|_| atom.alternatives.is_empty())
                        .flat_map(matched_variables),
                );
            }
        }
        let is_safe = |literal: &Literal| match &literal.kind {
            LiteralKind::Subjective(it)
                if literal.sign == Sign::Positive && it.modality == Modality::Known =>
            {
                let mut is_bound = true;
                literal.walk(&mut |term| match &term.kind {
                    TermKind::Variable(name) => is_bound &= bound.contains(name),
                    kind => is_bound &= !matches!(kind, TermKind::Anonymous),
                });
                is_bound || !it.atom.terms().any(|term| self.time(term) == Time::Now)
            }
            _ => true,
        };
        matches!(&self.rule.head, Head::Disjunction(heads) if heads.is_empty())
            || self.literals().into_iter().all(is_safe)
    }
}

fn alternatives(atom: &Atom) -> impl Iterator<Item = (&Atom, &[Term])> {
    std::iter::once(&atom.arguments).chain(&atom.alternatives).map(move |it| (atom, &it[..]))
}

/// The variables that matching the term is sure to bind.
fn matched_variables(term: &Term) -> Vec<Name> {
    match &term.kind {
        TermKind::Variable(name) => vec![*name],
        TermKind::Function(_, arguments) => arguments.iter().flat_map(matched_variables).collect(),
        _ => Vec::new(),
    }
}
