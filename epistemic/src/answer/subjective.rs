//! `&k{ l }` and `&m{ l }`, as a world view lists them.

use std::fmt::{self, Display};

use elpis_grounder::ground::Modality;

use super::Symbol;

/// A ground subjective atom. It displays as valid input: `&k{ ~ -occurs(dunk(1,2), 0) }`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SubjectiveAtom<'a> {
    modality: Modality,
    negations: u8,
    symbol: Symbol<'a>,
}

impl<'a> SubjectiveAtom<'a> {
    pub(crate) fn with_negations(modality: Modality, negations: u8, symbol: Symbol<'a>) -> Self {
        Self { modality, negations, symbol }
    }

    /// `&k{ symbol }` or `&m{ symbol }`.
    pub fn new(modality: Modality, symbol: Symbol<'a>) -> Self {
        Self::with_negations(modality, 0, symbol)
    }

    /// `&k` or `&m`.
    pub fn modality(self) -> Modality {
        self.modality
    }

    /// How many default negations stand between the braces: 0, 1 or 2.
    pub fn negations(self) -> u8 {
        self.negations
    }

    /// The atom between the braces, with its strong negation if it has one.
    pub fn symbol(self) -> Symbol<'a> {
        self.symbol
    }
}

impl Display for SubjectiveAtom<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.modality == Modality::Known { "&k{ " } else { "&m{ " })?;
        (0..self.negations).try_for_each(|_| f.write_str("~ "))?;
        let arguments = self.symbol.arguments();
        match self.symbol.name() {
            // A tuple of one ends in a comma, and has nothing to join.
            Some(name) if arguments.len() > 1 => {
                f.write_str(if self.symbol.is_negative() { "-" } else { "" })?;
                f.write_str(name)?;
                for (position, argument) in arguments.enumerate() {
                    f.write_str(if position == 0 { "(" } else { ", " })?;
                    argument.fmt(f)?;
                }
                f.write_str(")")?;
            }
            _ => self.symbol.fmt(f)?,
        }
        f.write_str(" }")
    }
}

impl fmt::Debug for SubjectiveAtom<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
