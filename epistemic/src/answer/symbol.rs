//! The atoms and terms in an answer.

use std::cmp::Ordering;
use std::fmt::{self, Display};

use elpis_grounder::{Symbols, Value};

/// A ground atom or term, borrowed from its program. It displays as clingo spells it.
///
/// To keep one beyond its answer, convert it to a [`Term`](crate::Term) or a string.
///
/// ```
/// let program = elpis::Program::new(r#"-likes(ann, "tea", 2)."#)?;
/// let view = program.world_views()?.next().unwrap()?;
/// let atom = view.known()?[0];
/// assert_eq!((atom.name(), atom.is_negative()), (Some("likes"), true));
/// let [who, what, cups] = atom.arguments().collect::<Vec<_>>()[..] else { panic!() };
/// assert_eq!((who.name(), what.as_str(), cups.as_number()), (Some("ann"), Some("tea"), Some(2)));
/// # Ok::<(), elpis::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Symbol<'a> {
    symbols: &'a Symbols,
    id: elpis_grounder::Symbol,
}

impl<'a> Symbol<'a> {
    pub(crate) fn new(symbols: &'a Symbols, id: elpis_grounder::Symbol) -> Self {
        Self { symbols, id }
    }

    /// The name of an atom, a constant or a function term. That of a tuple is empty.
    pub fn name(self) -> Option<&'a str> {
        match self.value() {
            Value::Function { name, .. } => Some(name),
            _ => None,
        }
    }

    /// Whether it stands under strong negation, as `-p` does. No number does.
    pub fn is_negative(self) -> bool {
        matches!(self.value(), Value::Function { negative: true, .. })
    }

    /// The arguments of an atom, a function term or a tuple. Anything else has none.
    pub fn arguments(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        let arguments = match self.value() {
            Value::Function { arguments, .. } => arguments,
            _ => &[],
        };
        arguments.iter().map(move |&id| Self { id, ..self })
    }

    /// The argument at a position, from 0.
    pub fn argument(self, position: usize) -> Option<Self> {
        self.arguments().nth(position)
    }

    /// The value of an integer.
    pub fn as_number(self) -> Option<i32> {
        match self.value() {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The content of a string, without quotes and escapes.
    pub fn as_str(self) -> Option<&'a str> {
        match self.value() {
            Value::String(content) => Some(content),
            _ => None,
        }
    }

    pub(crate) fn raw(self) -> (elpis_grounder::Symbol, &'a Symbols) {
        (self.id, self.symbols)
    }

    pub(crate) fn value(self) -> Value<'a> {
        self.symbols.value(self.id)
    }

    /// The order of answers: strongly negated atoms first, and then by name and arguments.
    pub(crate) fn cmp_as_listed(self, other: Self) -> Ordering {
        match (self.value(), other.value()) {
            (
                Value::Function { name, negative, arguments },
                Value::Function { name: other_name, negative: other_negative, arguments: others },
            ) => {
                (!negative, name).cmp(&(!other_negative, other_name)).then_with(|| match arguments
                    .iter()
                    .zip(others)
                    .find(|(a, b)| a != b)
                {
                    Some((&a, &b)) => self.symbols.compare(a, b),
                    None => arguments.len().cmp(&others.len()),
                })
            }
            (Value::Function { negative, .. }, _) => false.cmp(&negative).then(Ordering::Greater),
            (_, Value::Function { negative, .. }) => negative.cmp(&false).then(Ordering::Less),
            _ => self.symbols.compare(self.id, other.id),
        }
    }
}

/// The order of terms in a program, as `<` has it. Symbols of different programs compare too.
impl Ord for Symbol<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        if std::ptr::eq(self.symbols, other.symbols) {
            return self.symbols.compare(self.id, other.id);
        }
        let mut common = Symbols::new();
        let [a, b] = [*self, *other].map(|symbol| {
            crate::Term::from(symbol).intern(&mut common).expect("it was a symbol before")
        });
        common.compare(a, b)
    }
}

impl PartialOrd for Symbol<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Symbol<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Symbol<'_> {}

impl Display for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols.display(self.id).fmt(f)
    }
}

impl fmt::Debug for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
