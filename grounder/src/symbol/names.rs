//! Interned text: the names of predicates, functions and variables, and the content of strings.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// An interned text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) struct Name(pub(super) u32);

impl Name {
    /// The empty text, which names tuples.
    pub(crate) const TUPLE: Self = Self(0);
}

#[derive(Clone, Debug)]
pub(super) struct Names {
    text: String,
    /// Name `i` is `text[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    table: HashTable<Name>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self { text: String::new(), bounds: vec![0], table: HashTable::new() };
        names.intern("");
        names
    }
}

impl Names {
    pub(super) fn intern(&mut self, text: &str) -> Name {
        let hash = FxBuildHasher.hash_one(text.as_bytes());
        let Self { text: all, bounds, table } = self;
        let bytes =
            |name: &Name| &all.as_bytes()[bounds[name.0 as usize]..bounds[name.0 as usize + 1]];
        if let Some(&name) = table.find(hash, |name| bytes(name) == text.as_bytes()) {
            return name;
        }
        let name = Name(bounds.len() as u32 - 1);
        table.insert_unique(hash, name, |name| FxBuildHasher.hash_one(bytes(name)));
        all.push_str(text);
        bounds.push(all.len());
        name
    }

    pub(super) fn text(&self, name: Name) -> &str {
        &self.text[self.bounds[name.0 as usize]..self.bounds[name.0 as usize + 1]]
    }

    pub(super) fn memory(&self) -> usize {
        self.text.capacity()
            + self.bounds.capacity() * size_of::<usize>()
            + self.table.allocation_size()
    }
}

/// Whether the lexer would read `text` as one identifier.
pub(super) fn is_identifier(text: &str) -> bool {
    text != "not"
        && text.trim_start_matches(['_', '\'']).starts_with(|c: char| c.is_ascii_lowercase())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'')
}
