//! Ground terms, interned: a [`Symbol`] is four bytes, and equal terms have equal bytes.
//!
//! Numbers of up to 31 bits are the symbol itself, so arithmetic rarely touches the table.
//! Input decides how deep a term is, so nothing here recurses.

mod display;
mod names;
mod order;

use std::fmt;
use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

pub(crate) use names::Name;
use names::Names;

/// A ground term or atom. It has a meaning only together with the [`Symbols`] that made it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Symbol(u32);

// The low bits of a symbol say what the others are.
const SMALL_NUMBER: u32 = 0b1;
const STRING: u32 = 0b010;
const RARE: u32 = 0b110;

/// What a [`Symbol`] stands for.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Value<'a> {
    /// `#inf`, the least term.
    Infimum,
    /// An integer.
    Number(i32),
    /// A string, without quotes and escapes.
    String(&'a str),
    /// A constant, a function term, a tuple or an atom.
    Function {
        /// The name, which is empty for a tuple.
        name: &'a str,
        /// Whether it stands under `-`.
        negative: bool,
        /// The arguments, of which a constant has none.
        arguments: &'a [Symbol],
    },
    /// `#sup`, the greatest term.
    Supremum,
}

/// Why a function symbol cannot be made.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum SymbolError {
    /// The name is neither empty nor an identifier such as `p` or `_edge'`.
    InvalidName,
    /// The term nests deeper than [`Symbols::MAX_DEPTH`].
    TooDeep,
    /// The term has more than [`Symbols::MAX_SIZE`] subterms.
    TooLarge,
    /// The table is full.
    TooMany,
}

/// A name, a sign and an arity: what identifies a predicate, or the top of a function term.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Signature {
    pub(crate) name: Name,
    pub(crate) negative: bool,
    pub(crate) arity: u32,
}

/// The table that gives [`Symbol`]s their meaning.
///
/// ```
/// let mut symbols = elpis_grounder::Symbols::new();
/// let arguments = [symbols.number(7), symbols.string("a \"b\"")];
/// let atom = symbols.function("p", true, &arguments)?;
/// assert_eq!(symbols.display(atom).to_string(), r#"-p(7,"a \"b\"")"#);
/// # Ok::<(), elpis_grounder::SymbolError>(())
/// ```
#[derive(Clone, Default, Debug)]
pub struct Symbols {
    names: Names,
    /// For each function term a header of name and sign, arity, depth and size; then its arguments.
    words: Vec<Symbol>,
    functions: HashTable<Symbol>,
    large_numbers: Vec<i32>,
    large_number_symbols: FxHashMap<i32, Symbol>,
}

const HEADER: usize = 4;

impl Symbol {
    /// `#inf`.
    pub const INFIMUM: Self = Self(RARE);
    /// `#sup`.
    pub const SUPREMUM: Self = Self(1 << 3 | RARE);
    pub(crate) const ZERO: Self = Self::small(0);
    /// No term at all. It pads short rows, and is never looked up.
    pub(crate) const BLANK: Self = Self(!0b111 | STRING);

    /// A row number below 2³¹, to be stored among symbols.
    #[inline]
    pub(crate) const fn from_row(row: usize) -> Self {
        Self((row as u32) << 1 | SMALL_NUMBER)
    }

    /// The inverse of [`from_row`](Self::from_row).
    #[inline]
    pub(crate) const fn row(self) -> usize {
        self.0 as usize >> 1
    }

    /// A number that is known to fit in 31 bits.
    #[inline]
    pub(crate) const fn small(number: i32) -> Self {
        Self((number << 1) as u32 | SMALL_NUMBER)
    }

    #[inline]
    fn as_small(self) -> Option<i32> {
        (self.0 & 1 == SMALL_NUMBER).then_some(self.0 as i32 >> 1)
    }

    /// Where the header is, if this is a function term.
    #[inline]
    fn offset(self) -> Option<usize> {
        (self.0 & 0b11 == 0).then_some(self.0 as usize >> 2)
    }
}

/// The hash of a row of symbols, for every table that is keyed by them.
#[inline]
pub(crate) fn hash_symbols(seed: u32, symbols: impl IntoIterator<Item = Symbol>) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write_u32(seed);
    symbols.into_iter().for_each(|symbol| hasher.write_u32(symbol.0));
    hasher.finish()
}

/// A hash under which rows that differ only a little in a last, numeric column land side by side.
/// Joins tend to produce such rows one after the other, and a large table is bound by cache misses.
#[inline]
pub(crate) fn hash_row(row: &[Symbol]) -> u64 {
    const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
    let Some((last, rest)) = row.split_last() else { return 0 };
    let near = last.0 & 0b1_1110;
    let block = rest
        .iter()
        .fold(0u64, |hash, it| (hash ^ u64::from(it.0)).wrapping_mul(MIX).rotate_left(32));
    let block = (block ^ u64::from(last.0 - near)).wrapping_mul(MIX);
    // The table takes a place from the low bits and a tag from the top seven.
    (block ^ block >> 32).wrapping_add(u64::from(near >> 1) * (1 << 57 | 1))
}

impl Symbols {
    /// How deep a ground term may nest.
    pub const MAX_DEPTH: usize = 10_000;
    /// How many subterms a ground term may have, counting each occurrence.
    pub const MAX_SIZE: usize = 1 << 24;

    /// An empty table.
    pub fn new() -> Self {
        Self::default()
    }

    /// The symbol of an integer.
    #[inline]
    pub fn number(&mut self, number: i32) -> Symbol {
        if number << 1 >> 1 == number { Symbol::small(number) } else { self.large_number(number) }
    }

    #[cold]
    fn large_number(&mut self, number: i32) -> Symbol {
        *self.large_number_symbols.entry(number).or_insert_with(|| {
            self.large_numbers.push(number);
            Symbol((self.large_numbers.len() as u32 + 1) << 3 | RARE)
        })
    }

    /// The symbol of a string with this content.
    pub fn string(&mut self, content: &str) -> Symbol {
        Symbol(self.names.intern(content).0 << 3 | STRING)
    }

    /// The symbol of `name(arguments)` or `-name(arguments)`. An empty name makes a tuple.
    pub fn function(
        &mut self,
        name: &str,
        negative: bool,
        arguments: &[Symbol],
    ) -> Result<Symbol, SymbolError> {
        if !name.is_empty() && !names::is_identifier(name) {
            return Err(SymbolError::InvalidName);
        }
        let name = self.name(name);
        self.apply(name, negative, arguments)
    }

    /// What a symbol stands for.
    pub fn value(&self, symbol: Symbol) -> Value<'_> {
        if let Some((signature, arguments)) = self.as_function(symbol) {
            let name = self.text(signature.name);
            return Value::Function { name, negative: signature.negative, arguments };
        }
        match (symbol, self.as_number(symbol)) {
            (_, Some(number)) => Value::Number(number),
            (Symbol::INFIMUM, _) => Value::Infimum,
            (Symbol::SUPREMUM, _) => Value::Supremum,
            _ => Value::String(self.text(Name(symbol.0 >> 3))),
        }
    }

    /// The bytes that the table holds on the heap.
    pub fn memory(&self) -> usize {
        self.names.memory()
            + self.words.capacity() * size_of::<Symbol>()
            + self.functions.allocation_size()
            + self.large_numbers.capacity() * 20
    }

    pub(crate) fn name(&mut self, text: &str) -> Name {
        self.names.intern(text)
    }

    pub(crate) fn text(&self, name: Name) -> &str {
        self.names.text(name)
    }

    /// The symbol of `name(arguments)`.
    #[inline]
    pub(crate) fn apply(
        &mut self,
        name: Name,
        negative: bool,
        arguments: &[Symbol],
    ) -> Result<Symbol, SymbolError> {
        if let Some(symbol) = self.find(name, negative, arguments) {
            return Ok(symbol);
        }
        let symbol = self.append(name, negative, arguments)?;
        let words = &self.words;
        let hash = |symbol: &Symbol| {
            let entry = &words[symbol.0 as usize >> 2..];
            hash_symbols(entry[0].0, entry[HEADER..][..entry[1].0 as usize].iter().copied())
        };
        self.functions.insert_unique(hash(&symbol), symbol, hash);
        Ok(symbol)
    }

    /// Like [`apply`](Self::apply), but a new symbol cannot be found again. This spares the table
    /// the program's atoms, each of which is named once, after all other symbols.
    pub(crate) fn apply_last(
        &mut self,
        name: Name,
        negative: bool,
        arguments: &[Symbol],
    ) -> Result<Symbol, SymbolError> {
        self.find(name, negative, arguments)
            .map_or_else(|| self.append(name, negative, arguments), Ok)
    }

    /// The symbol of `name(arguments)`, if it has been made.
    #[inline]
    pub(crate) fn find(&self, name: Name, negative: bool, arguments: &[Symbol]) -> Option<Symbol> {
        let head = name.0 << 1 | u32::from(negative);
        let is_it = |symbol: &Symbol| {
            let entry = &self.words[symbol.0 as usize >> 2..];
            entry[0].0 == head
                && entry[1].0 as usize == arguments.len()
                && arguments.iter().zip(&entry[HEADER..]).all(|(a, b)| a == b)
        };
        self.functions.find(hash_symbols(head, arguments.iter().copied()), is_it).copied()
    }

    fn append(
        &mut self,
        name: Name,
        negative: bool,
        arguments: &[Symbol],
    ) -> Result<Symbol, SymbolError> {
        let (mut depth, mut size) = (0, 1u32);
        for argument in arguments {
            let (below, inside) =
                argument.offset().map_or((0, 1), |at| (self.words[at + 2].0, self.words[at + 3].0));
            depth = depth.max(below + 1);
            size = size.saturating_add(inside);
        }
        if depth as usize > Self::MAX_DEPTH {
            return Err(SymbolError::TooDeep);
        } else if size as usize > Self::MAX_SIZE {
            return Err(SymbolError::TooLarge);
        } else if self.words.len() >= 1 << 30 {
            return Err(SymbolError::TooMany);
        }
        let symbol = Symbol((self.words.len() as u32) << 2);
        let head = name.0 << 1 | u32::from(negative);
        self.words.extend([head, arguments.len() as u32, depth, size].map(Symbol));
        self.words.extend_from_slice(arguments);
        Ok(symbol)
    }

    /// A number for a function term that no other has, and that is below [`slots`](Self::slots).
    #[inline]
    pub(crate) fn slot(symbol: Symbol) -> usize {
        symbol.offset().expect("it is a function term") / HEADER
    }

    pub(crate) fn slots(&self) -> usize {
        self.words.len() / HEADER
    }

    /// The predicate and the arguments of a symbol that a program could spell as an atom.
    pub(crate) fn as_atom(&self, symbol: Symbol) -> Option<(Signature, &[Symbol])> {
        self.as_function(symbol).filter(|it| names::is_identifier(self.text(it.0.name)))
    }

    /// `-symbol`, if that is a function term or a constant.
    pub(crate) fn flip_sign(&mut self, symbol: Symbol) -> Option<Result<Symbol, SymbolError>> {
        let (top, arguments) = self.as_function(symbol)?;
        let arguments = SmallVec::<[Symbol; 8]>::from_slice(arguments);
        Some(self.apply(top.name, !top.negative, &arguments))
    }

    #[inline]
    pub(crate) fn as_number(&self, symbol: Symbol) -> Option<i32> {
        symbol.as_small().or_else(|| {
            let is_large = symbol.0 & 0b111 == RARE && symbol.0 >> 3 >= 2;
            is_large.then(|| self.large_numbers[(symbol.0 as usize >> 3) - 2])
        })
    }

    #[inline]
    pub(crate) fn as_function(&self, symbol: Symbol) -> Option<(Signature, &[Symbol])> {
        let entry = &self.words[symbol.offset()?..];
        let (head, arity) = (entry[0].0, entry[1].0);
        let signature = Signature { name: Name(head >> 1), negative: head & 1 == 1, arity };
        Some((signature, &entry[HEADER..][..arity as usize]))
    }
}

impl fmt::Display for SymbolError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidName => f.write_str("a name must be an identifier, such as `edge`"),
            Self::TooDeep => write!(f, "a term nests more than {} deep", Symbols::MAX_DEPTH),
            Self::TooLarge => write!(f, "a term has more than {} subterms", Symbols::MAX_SIZE),
            Self::TooMany => f.write_str("there are more terms than fit in the symbol table"),
        }
    }
}

impl std::error::Error for SymbolError {}
