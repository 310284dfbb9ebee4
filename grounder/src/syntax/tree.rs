//! The syntax tree that every dialect is read into.
//!
//! A predicate whose name starts with `#` is a helper: no program can spell it, it is never
//! shown, and nothing warns about it. A helper that a dialect makes must ground to facts.

use super::plain_rules::PlainRules;
use super::term::{Relation, Term};
use crate::ground::Modality;
use crate::source::Span;
use crate::symbol::{Name, Signature, Symbol};

/// A whole program, from all its sources.
#[derive(Default, Debug)]
pub(crate) struct Tree {
    /// The rules of the part `base`.
    pub(crate) rules: Vec<Rule>,
    /// The facts of the part `base`.
    pub(crate) facts: Facts,
    /// More rules of the part `base`, if the parser may read them that way.
    pub(crate) plain: PlainRules,
    pub(crate) blocks: Vec<Block>,
    /// The block that stands in for `base`, since the marker of a quantifier has opened it.
    pub(crate) quantified: Option<usize>,
    /// These hold for the whole program, in whichever part they stand.
    pub(crate) directives: Vec<Directive>,
    /// Where `#include <incmode>` stands.
    pub(crate) incmode: Option<Span>,
    /// How many rules have been read in clingo's syntax.
    pub(crate) size: usize,
}

/// The rules after one `#program name(parameters).` other than `base`. A part may have several.
#[derive(Debug)]
pub(crate) struct Block {
    pub(crate) name: Name,
    /// Or the place of one that is no name, which is an error unless the part is ignored.
    pub(crate) parameters: Result<Vec<Name>, Span>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) span: Span,
}

/// Ground facts, which need no tree.
#[derive(Clone, Default, Debug)]
pub(crate) struct Facts {
    /// Runs of facts over one predicate, each with its length and the place of its first fact.
    pub(crate) runs: Vec<(Signature, usize, Span)>,
    pub(crate) arguments: Vec<Symbol>,
    /// Whether each fact is a run of its own, and so keeps its place.
    pub(crate) is_itemized: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Directive {
    Constant(Constant),
    /// `#show p/n.`, or `#show.` without a signature.
    Show(Option<Signature>, Span),
    Defined(Signature),
    /// `#project p/n.`
    Project(Signature, Span),
}

/// `#const name = value.`
#[derive(Clone, Debug)]
pub(crate) struct Constant {
    pub(crate) name: Name,
    pub(crate) value: Term,
    /// Whether it beats a default definition: `-c` or `[override]`.
    pub(crate) overrides: bool,
    pub(crate) span: Span,
}

/// A rule, or any other statement that has a body.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) head: Head,
    pub(crate) body: Vec<BodyItem>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Head {
    /// No element makes a constraint, and one without a condition a normal rule.
    Disjunction(Vec<Conditional>),
    /// A choice or a head aggregate. Each element has a literal.
    Aggregate(Aggregate),
    /// `#show t : body.`
    Show(Term),
    /// A weak constraint or an element of `#minimize`: weight, priority, and the rest of the tuple.
    Cost(Vec<Term>),
    /// `#external a : body. [value]`
    External(Atom, Term),
    /// `#project a : body.`
    Project(Atom),
    /// `#heuristic a : body. [bias@priority, modifier]`, with the three terms in that order.
    Heuristic(Atom, Vec<Term>),
    /// `#edge (from,to) : body.`
    Edge(Vec<Term>),
}

#[derive(Clone, Debug)]
pub(crate) enum BodyItem {
    Literal(Literal),
    Conditional(Conditional),
    Aggregate(Sign, Aggregate),
}

/// The default negations before something.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Sign {
    Positive,
    Not,
    NotNot,
}

#[derive(Clone, Debug)]
pub(crate) struct Literal {
    pub(crate) sign: Sign,
    pub(crate) kind: LiteralKind,
}

#[derive(Clone, Debug)]
pub(crate) enum LiteralKind {
    Atom(Atom),
    /// `t0 r1 t1 r2 t2 ...`, with at least one relation.
    Comparison(Term, Vec<(Relation, Term)>),
    /// `#true` or `#false`.
    Boolean(bool),
    /// Never in a head.
    Subjective(Subjective),
}

/// `p(t1,...,tn)` or `-p(t1,...,tn)`.
#[derive(Clone, Debug)]
pub(crate) struct Atom {
    pub(crate) name: Name,
    pub(crate) negative: bool,
    pub(crate) arguments: Vec<Term>,
    /// The further argument lists of a pool: `3` in `p(1,2;3)`.
    pub(crate) alternatives: Vec<Vec<Term>>,
    pub(crate) span: Span,
}

/// `literal : condition`.
#[derive(Clone, Debug)]
pub(crate) struct Conditional {
    pub(crate) literal: Literal,
    pub(crate) condition: Vec<Literal>,
}

#[derive(Clone, Debug)]
pub(crate) struct Aggregate {
    /// `None` for `l { ... } u`, whose elements have a literal and no tuple.
    pub(crate) function: Option<Function>,
    /// Each is read as `aggregate relation term`, so a left guard is turned round.
    pub(crate) guards: Vec<(Relation, Term)>,
    pub(crate) elements: Vec<Element>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Function {
    Count,
    Sum,
    SumPlus,
    Min,
    Max,
}

/// `tuple : literal : condition`. In a body, only `l { ... } u` has the literal.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub(crate) tuple: Vec<Term>,
    pub(crate) literal: Option<Literal>,
    pub(crate) condition: Vec<Literal>,
}

/// `&k{ inner atom }` or `&m{ inner atom }`.
#[derive(Clone, Debug)]
pub(crate) struct Subjective {
    pub(crate) modality: Modality,
    pub(crate) inner: Sign,
    pub(crate) atom: Atom,
}

impl Tree {
    /// The bytes held, at a typical size for a rule.
    pub(crate) fn memory(&self) -> usize {
        (self.rules.len().max(self.size) + self.directives.len()) * 500
            + self.plain.memory()
            + size_of_val(&self.facts.runs[..])
            + size_of_val(&self.facts.arguments[..])
    }

    /// Removes every `#show` statement.
    pub(crate) fn drop_shows(&mut self) {
        self.directives.retain(|it| !matches!(it, Directive::Show(..)));
        for rules in self.blocks.iter_mut().map(|it| &mut it.rules).chain([&mut self.rules]) {
            rules.retain(|rule| !matches!(rule.head, Head::Show(_)));
        }
    }
}

impl Rule {
    /// Calls `visit` on each literal, in the head and the body and in all their conditions.
    pub(crate) fn each_literal<'a>(&'a self, visit: &mut impl FnMut(&'a Literal)) {
        match &self.head {
            Head::Disjunction(all) => {
                all.iter().flat_map(Conditional::literals).for_each(&mut *visit)
            }
            Head::Aggregate(aggregate) => aggregate.literals().for_each(&mut *visit),
            _ => {}
        }
        for item in &self.body {
            match item {
                BodyItem::Literal(literal) => visit(literal),
                BodyItem::Conditional(it) => it.literals().for_each(&mut *visit),
                BodyItem::Aggregate(_, aggregate) => aggregate.literals().for_each(&mut *visit),
            }
        }
    }
}

impl Conditional {
    pub(crate) fn literals(&self) -> impl Iterator<Item = &Literal> {
        self.condition.iter().chain([&self.literal])
    }
}

impl Aggregate {
    pub(crate) fn literals(&self) -> impl Iterator<Item = &Literal> {
        self.elements.iter().flat_map(|it| it.literal.iter().chain(&it.condition))
    }
}

impl Facts {
    /// Each fact, with the place of the first in its run.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Signature, &[Symbol], Span)> {
        let mut rest = &self.arguments[..];
        let facts = self
            .runs
            .iter()
            .flat_map(|&(it, length, span)| std::iter::repeat_n((it, span), length));
        facts.map(move |(signature, span)| {
            let arguments;
            (arguments, rest) = rest.split_at(signature.arity as usize);
            (signature, arguments, span)
        })
    }

    pub(crate) fn push(&mut self, name: Name, negative: bool, arguments: &[Symbol], span: Span) {
        let signature = Signature { name, negative, arity: arguments.len() as u32 };
        match self.runs.last_mut() {
            Some((last, length, _)) if *last == signature && !self.is_itemized => *length += 1,
            _ => self.runs.push((signature, 1, span)),
        }
        self.arguments.extend_from_slice(arguments);
    }
}

impl Atom {
    pub(crate) fn new(name: Name, negative: bool, arguments: Vec<Term>, span: Span) -> Self {
        Self { name, negative, arguments, alternatives: Vec::new(), span }
    }

    /// The arguments of all alternatives.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        self.arguments.iter().chain(self.alternatives.iter().flatten())
    }

    /// The predicate of each alternative.
    pub(crate) fn signatures(&self) -> impl Iterator<Item = Signature> {
        std::iter::once(&self.arguments).chain(&self.alternatives).map(|it| self.signature(it))
    }

    /// The predicate of the alternative with these arguments.
    pub(crate) fn signature(&self, arguments: &[Term]) -> Signature {
        Signature { name: self.name, negative: self.negative, arity: arguments.len() as u32 }
    }
}

impl Literal {
    /// Calls `visit` on all terms and subterms.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        match &self.kind {
            LiteralKind::Atom(atom) | LiteralKind::Subjective(Subjective { atom, .. }) => {
                atom.terms().for_each(|term| term.walk(visit));
            }
            LiteralKind::Comparison(first, chain) => {
                first.walk(visit);
                chain.iter().for_each(|(_, term)| term.walk(visit));
            }
            LiteralKind::Boolean(_) => {}
        }
    }

    pub(crate) fn atom(sign: Sign, atom: Atom) -> Self {
        Self { sign, kind: LiteralKind::Atom(atom) }
    }

    pub(crate) fn subjective(sign: Sign, modality: Modality, atom: Atom) -> Self {
        let inner = Sign::Positive;
        Self { sign, kind: LiteralKind::Subjective(Subjective { modality, inner, atom }) }
    }

    /// The atom of an objective or a subjective literal.
    pub(crate) fn inner_atom(&self) -> Option<&Atom> {
        match &self.kind {
            LiteralKind::Atom(atom) | LiteralKind::Subjective(Subjective { atom, .. }) => {
                Some(atom)
            }
            LiteralKind::Comparison(..) | LiteralKind::Boolean(_) => None,
        }
    }

    pub(crate) fn comparison(left: Term, relation: Relation, right: Term) -> Self {
        Self { sign: Sign::Positive, kind: LiteralKind::Comparison(left, vec![(relation, right)]) }
    }
}

impl From<Literal> for Conditional {
    fn from(literal: Literal) -> Self {
        Self { literal, condition: Vec::new() }
    }
}

impl Function {
    pub(crate) fn spelling(self) -> &'static str {
        ["#count", "#sum", "#sum+", "#min", "#max"][self as usize]
    }
}

impl Sign {
    pub(crate) fn spelling(self) -> &'static str {
        ["", "not ", "not not "][self as usize]
    }

    /// The sign under one more `not`. Three negations are one.
    pub(crate) fn negated(self) -> Self {
        if self == Self::Not { Self::NotNot } else { Self::Not }
    }
}
