//! The programs that the tests generate, and their text.

use std::fmt::{self, Display, Formatter};

#[derive(Clone)]
pub(super) struct Program(pub(super) Vec<Rule>);

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub(super) globals: Vec<Variable>,
    pub(super) head: Head,
    pub(super) body: Vec<Item>,
}

/// `X` and `Y` are global, `Z` is local, and `N` takes the value of an aggregate.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Variable {
    X,
    Y,
    Z,
    N,
}

#[derive(Clone, Debug)]
pub(super) enum Head {
    Disjunction(Vec<Element>),
    Aggregate(Aggregate),
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Literal(Literal),
    Conditional(Element),
    /// With this many default negations.
    Aggregate(usize, Aggregate),
}

#[derive(Clone, Debug)]
pub(super) struct Aggregate {
    pub(super) function: &'static str,
    pub(super) left: Option<(Term, Relation)>,
    pub(super) right: (Relation, Term),
    pub(super) elements: Vec<Element>,
}

/// `tuple : literal : condition`, of which each use has the parts that it needs.
#[derive(Clone, Debug)]
pub(super) struct Element {
    pub(super) locals: Vec<Variable>,
    pub(super) tuple: Vec<Term>,
    pub(super) literal: Option<Literal>,
    pub(super) condition: Vec<Literal>,
}

#[derive(Clone, Debug)]
pub(super) enum Literal {
    /// With this many default negations. An argument that is `None` is `_`.
    Atom(usize, &'static str, Vec<Option<Term>>),
    Chain(Term, Vec<(Relation, Term)>),
    /// `V = 1..2`.
    Interval(Variable),
}

pub(super) type Relation = &'static str;

#[derive(Clone, Copy, Debug)]
pub(super) enum Term {
    Number(i32),
    Variable(Variable),
    /// `factor * variable + offset`.
    Linear(i32, Variable, i32),
}

fn join(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|it| writeln!(f, "{} :- {}.", it.head, join(&it.body, "; ")))
    }
}

/// A failed test prints the program as text.
impl fmt::Debug for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl Display for Head {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Disjunction(elements) => f.write_str(&join(elements, "; ")),
            Self::Aggregate(aggregate) => aggregate.fmt(f),
        }
    }
}

impl Display for Item {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(literal) => literal.fmt(f),
            Self::Conditional(element) => element.fmt(f),
            Self::Aggregate(negations, it) => write!(f, "{}{it}", "not ".repeat(*negations)),
        }
    }
}

impl Display for Aggregate {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some((term, relation)) = self.left {
            write!(f, "{term} {relation} ")?;
        }
        let (elements, (relation, term)) = (join(&self.elements, "; "), self.right);
        write!(f, "{} {{ {elements} }} {relation} {term}", self.function)
    }
}

impl Display for Element {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let parts = [join(&self.tuple, ","), join(&self.literal, ""), join(&self.condition, ", ")];
        f.write_str(&join(parts.iter().filter(|part| !part.is_empty()), " : "))
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(negations, name, arguments) => {
                let arguments = arguments.iter().map(|it| it.map_or("_".into(), |t| t.to_string()));
                write!(f, "{}{name}({})", "not ".repeat(*negations), join(arguments, ","))
            }
            Self::Chain(first, links) => {
                write!(f, "{first}")?;
                links.iter().try_for_each(|(relation, term)| write!(f, " {relation} {term}"))
            }
            Self::Interval(variable) => write!(f, "{variable:?} = 1..2"),
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Variable(variable) => write!(f, "{variable:?}"),
            Self::Linear(factor, variable, offset) => write!(f, "{factor}*{variable:?}+{offset}"),
        }
    }
}
