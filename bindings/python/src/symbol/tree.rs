//! A ground term that owns its content, and so outlives its program.

use std::sync::Arc;

use elpis::{SymbolError, Term};
use elpis_grounder::Symbols;

use crate::watch::{self, Failure};

/// The nodes in prefix order. The list is flat, so nothing recurses however deep the term is.
///
/// The derived order is that of `<` in a program, because that of [`Node`] is.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Tree(pub(super) Vec<Node>);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Node {
    Infimum,
    Number(i32),
    Constant(Functor),
    String(Arc<str>),
    Function(Functor),
    Supremum,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Functor {
    pub(super) negative: bool,
    pub(super) arity: usize,
    pub(super) name: Arc<str>,
}

impl Node {
    pub(super) fn function(name: &str, negative: bool, arity: usize) -> Self {
        let functor = Functor { negative, arity, name: name.into() };
        if arity == 0 { Self::Constant(functor) } else { Self::Function(functor) }
    }

    pub(super) fn functor(&self) -> Option<&Functor> {
        match self {
            Self::Constant(functor) | Self::Function(functor) => Some(functor),
            _ => None,
        }
    }

    pub(super) fn arity(&self) -> usize {
        self.functor().map_or(0, |functor| functor.arity)
    }

    fn of(symbol: elpis::Symbol<'_>) -> Self {
        match (symbol.name(), symbol.as_number(), symbol.as_str()) {
            (Some(name), ..) => {
                Self::function(name, symbol.is_negative(), symbol.arguments().len())
            }
            (_, Some(number), _) => Self::Number(number),
            (.., Some(content)) => Self::String(content.into()),
            _ if Term::from(symbol) == Term::infimum() => Self::Infimum,
            _ => Self::Supremum,
        }
    }
}

impl Tree {
    /// Counts against the limits: the library shares equal subterms, so a copy can be far larger.
    pub(crate) fn copy(symbol: elpis::Symbol<'_>) -> Result<Self, Failure> {
        const BYTES_PER_NODE: usize = 2 * size_of::<Node>();
        let mut nodes = Vec::with_capacity(1 + symbol.arguments().len());
        let mut pending = vec![symbol];
        while let Some(next) = pending.pop() {
            watch::reserve(BYTES_PER_NODE + next.name().or(next.as_str()).map_or(0, str::len))?;
            nodes.push(Node::of(next));
            pending.extend(next.arguments().rev());
        }
        Ok(Self(nodes))
    }

    pub(super) fn root(&self) -> &Node {
        &self.0[0]
    }

    pub(super) fn arguments(&self) -> impl Iterator<Item = Self> {
        // An argument ends where no node is owed any more.
        let mut owed = 1;
        let ends_argument = move |node: &Node| {
            owed += node.arity();
            owed -= 1;
            let ends = owed == 0;
            owed = owed.max(1);
            ends
        };
        self.0[1..].split_inclusive(ends_argument).map(|nodes| Self(nodes.to_vec()))
    }

    pub(crate) fn to_term(&self) -> Term {
        let mut stack = Vec::new();
        for node in self.0.iter().rev() {
            let term = match node {
                Node::Infimum => Term::infimum(),
                Node::Supremum => Term::supremum(),
                Node::Number(number) => Term::from(*number),
                Node::String(content) => Term::from(&**content),
                Node::Constant(it) | Node::Function(it) => {
                    let term =
                        Term::function(&*it.name, stack.drain(stack.len() - it.arity..).rev());
                    if it.negative { -term } else { term }
                }
            };
            stack.push(term);
        }
        stack.swap_remove(0)
    }

    /// Puts it into a table of the grounder, which checks its names and its size, and can spell it.
    pub(super) fn intern(
        &self,
        symbols: &mut Symbols,
    ) -> Result<elpis_grounder::Symbol, SymbolError> {
        let mut stack = Vec::new();
        for node in self.0.iter().rev() {
            let first = stack.len() - node.arity();
            stack[first..].reverse();
            let symbol = match node {
                Node::Infimum => elpis_grounder::Symbol::INFIMUM,
                Node::Supremum => elpis_grounder::Symbol::SUPREMUM,
                Node::Number(number) => symbols.number(*number),
                Node::String(content) => symbols.string(content),
                Node::Constant(it) | Node::Function(it) => {
                    symbols.function(&it.name, it.negative, &stack[first..])?
                }
            };
            stack.truncate(first);
            stack.push(symbol);
        }
        Ok(stack[0])
    }
}
