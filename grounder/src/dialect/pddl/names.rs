//! The user's words, each with an identifier that looks like it and stands for no other.

use rustc_hash::FxHashMap;

/// These mean something else in a program with a growing horizon.
const RESERVED: [&str; 5] = ["not", "t", "imin", "imax", "istop"];

/// The name of a type, an object, a predicate or an action.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(super) struct Name(u32);

impl Name {
    /// The type of all objects.
    pub(super) const OBJECT: Self = Self(0);
}

#[derive(Debug)]
pub(super) struct Names {
    /// In lower case, each with its identifier.
    words: Vec<(String, String)>,
    by_word: FxHashMap<String, Name>,
    by_identifier: FxHashMap<String, Name>,
    identifiers: Identifiers,
}

impl Names {
    pub(super) fn new() -> Self {
        let identifiers = Identifiers(RESERVED.iter().map(|&it| (it.to_owned(), 1)).collect());
        let (words, by_word, by_identifier) = Default::default();
        let mut names = Self { words, by_word, by_identifier, identifiers };
        names.intern("object");
        names
    }

    pub(super) fn intern(&mut self, word: &str) -> Name {
        self.find(word).unwrap_or_else(|| {
            let name = Name(self.words.len() as u32);
            let identifier = self.identifiers.fresh(stem(word));
            self.by_word.insert(word.to_owned(), name);
            self.by_identifier.insert(identifier.clone(), name);
            self.words.push((word.to_owned(), identifier));
            name
        })
    }

    pub(super) fn find(&self, word: &str) -> Option<Name> {
        self.by_word.get(word).copied()
    }

    pub(super) fn word(&self, name: Name) -> &str {
        &self.words[name.0 as usize].0
    }

    pub(super) fn identifier(&self, name: Name) -> &str {
        &self.words[name.0 as usize].1
    }

    pub(super) fn of_identifier(&self, identifier: &str) -> Option<Name> {
        self.by_identifier.get(identifier).copied()
    }
}

/// How often each stem has been used. No stem has a `'`, so a suffix with one clashes with none.
#[derive(Default, Debug)]
pub(super) struct Identifiers(FxHashMap<String, usize>);

impl Identifiers {
    /// An identifier for the variable `?word`.
    pub(super) fn variable(&mut self, word: &str) -> String {
        let mut stem = stem(word);
        stem[..1].make_ascii_uppercase();
        self.fresh(stem)
    }

    fn fresh(&mut self, stem: String) -> String {
        let uses = self.0.entry(stem.clone()).or_default();
        *uses += 1;
        match *uses {
            1 => stem,
            2 => stem + "'",
            uses => format!("{stem}'{uses}"),
        }
    }
}

fn stem(word: &str) -> String {
    let prefix = if word.starts_with(|c: char| c.is_ascii_lowercase()) { "" } else { "n" };
    let letters = word.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' });
    prefix.chars().chain(letters).collect()
}
