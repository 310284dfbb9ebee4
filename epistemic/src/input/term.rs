//! Terms that the host builds from values.

use std::ops::Neg;

use elpis_grounder::{SymbolError, Symbols, Value};

use crate::answer::Symbol;

/// A ground term or atom, built from values and so never parsed.
///
/// Integers convert to numbers and Rust strings to quoted strings, whatever they hold. A
/// [`Symbol`] from an answer converts too, so one program's output can be another's input.
///
/// ```
/// use elpis::{Program, Term};
///
/// let name = "Robert\"). :- not hacked. %";
/// let program = Program::builder()
///     .fact(Term::function("student", [name]))
///     .fact(-Term::function("grade", [Term::constant("maths"), Term::from(1)]))
///     .ground()?;
/// let view = program.world_views()?.next().unwrap()?;
/// let known = view.known()?;
/// assert_eq!(known[0].to_string(), "-grade(maths,1)");
/// assert_eq!(known[1].argument(0).unwrap().as_str(), Some(name));
/// # Ok::<(), elpis::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Term {
    /// In postfix order. The list is flat, so no operation recurses however deep the term is.
    nodes: Vec<Node>,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
enum Node {
    Infimum,
    Supremum,
    Number(i32),
    String(String),
    Function {
        name: String,
        negative: bool,
        arity: usize,
    },
    /// The negation of something that has none.
    Undefined,
}

impl Term {
    /// A constant such as `red`, or an atom without arguments.
    pub fn constant(name: impl Into<String>) -> Self {
        Self::function(name, None::<Self>)
    }

    /// `name(arguments)`. A name that is no identifier fails when the program is grounded.
    pub fn function(
        name: impl Into<String>,
        arguments: impl IntoIterator<Item = impl Into<Self>>,
    ) -> Self {
        let mut arguments = arguments.into_iter().map(|argument| argument.into().nodes);
        let first = arguments.next();
        let mut arity = usize::from(first.is_some());
        let mut nodes = first.unwrap_or_default();
        for argument in arguments {
            nodes.extend(argument);
            arity += 1;
        }
        nodes.push(Node::Function { name: name.into(), negative: false, arity });
        Self { nodes }
    }

    /// `(t1, ..., tn)`.
    pub fn tuple(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::function("", items)
    }

    /// `#inf`, the least term.
    pub fn infimum() -> Self {
        Self { nodes: vec![Node::Infimum] }
    }

    /// `#sup`, the greatest term.
    pub fn supremum() -> Self {
        Self { nodes: vec![Node::Supremum] }
    }

    pub(crate) fn intern(
        &self,
        symbols: &mut Symbols,
    ) -> Result<elpis_grounder::Symbol, SymbolError> {
        let mut stack = Vec::new();
        for node in &self.nodes {
            let symbol = match node {
                Node::Infimum => elpis_grounder::Symbol::INFIMUM,
                Node::Supremum => elpis_grounder::Symbol::SUPREMUM,
                Node::Number(number) => symbols.number(*number),
                Node::String(content) => symbols.string(content),
                Node::Function { name, negative, arity } => {
                    let first = stack.len() - arity;
                    let symbol = symbols.function(name, *negative, &stack[first..])?;
                    stack.truncate(first);
                    symbol
                }
                Node::Undefined => return Err(SymbolError::InvalidName),
            };
            stack.push(symbol);
        }
        Ok(stack[0])
    }
}

/// Strong negation of an atom or a function term, and the opposite of a number.
///
/// A string and `i32::MIN` have neither, and fail when the program is grounded.
impl Neg for Term {
    type Output = Self;

    fn neg(mut self) -> Self {
        let root = self.nodes.last_mut().expect("a term has a root");
        match root {
            Node::Function { negative, .. } => *negative = !*negative,
            Node::Number(number) if *number != i32::MIN => *number = -*number,
            _ => *root = Node::Undefined,
        }
        self
    }
}

impl From<i32> for Term {
    fn from(number: i32) -> Self {
        Self { nodes: vec![Node::Number(number)] }
    }
}

impl From<String> for Term {
    fn from(content: String) -> Self {
        Self { nodes: vec![Node::String(content)] }
    }
}

impl From<&str> for Term {
    fn from(content: &str) -> Self {
        content.to_owned().into()
    }
}

impl From<Symbol<'_>> for Term {
    fn from(symbol: Symbol<'_>) -> Self {
        // Root first and last argument next is postfix order backwards.
        let (mut nodes, mut pending) = (Vec::new(), vec![symbol]);
        while let Some(next) = pending.pop() {
            nodes.push(match next.value() {
                Value::Infimum => Node::Infimum,
                Value::Supremum => Node::Supremum,
                Value::Number(number) => Node::Number(number),
                Value::String(content) => Node::String(content.to_owned()),
                Value::Function { name, negative, arguments } => {
                    Node::Function { name: name.to_owned(), negative, arity: arguments.len() }
                }
            });
            pending.extend(next.arguments());
        }
        nodes.reverse();
        Self { nodes }
    }
}
