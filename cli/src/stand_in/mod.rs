//! Standing in for clingo, gringo and eclingo: which of them we are, and what their flags mean.
//!
//! [`translate`] rewrites a command line by their option [`table`]. What one of our own options can
//! say becomes that option, and the rest becomes [`Extras`]. So our `--help` lists none of this.

mod extras;
mod meanings;
mod table;
mod texts;
mod words;

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::Path;

pub(crate) use extras::{AtomFormat, Extras, GroundFormat, Quiet, Warning};
pub(crate) use texts::{banner, reject};
pub(crate) use words::{Halt, translate};

/// The program whose habits the binary follows.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub(crate) enum Role {
    #[default]
    Elpis,
    Clingo,
    Gringo,
    Eclingo,
}

impl Role {
    /// Takes the name of the binary off a command line, and `--as NAME` if that comes first.
    pub(crate) fn take(words: &mut Vec<OsString>) -> Result<Self, String> {
        let word = |position| words.get(position).and_then(|word: &OsString| word.to_str());
        let (name, length) = match word(1).and_then(|first| first.strip_prefix("--as")) {
            Some("") => (Some(word(2).unwrap_or_default()), 3),
            Some(rest) if rest.starts_with('=') => (Some(&rest[1..]), 2),
            _ => (None, 1),
        };
        let role = match name {
            Some(name) => Self::named(name).ok_or("--as takes clingo, gringo, eclingo or elpis")?,
            None => words.first().and_then(|path| Self::of_link(path)).unwrap_or_default(),
        };
        words.drain(..length.min(words.len()));
        Ok(role)
    }

    /// Whether it is another program's.
    pub(crate) fn is_borrowed(self) -> bool {
        self != Self::Elpis
    }

    /// A link may carry a version, as `clingo-5.8` does. Windows spells it in either case.
    fn of_link(path: &OsStr) -> Option<Self> {
        let name = Path::new(path).file_name()?.to_str()?.to_ascii_lowercase();
        let name = name.trim_end_matches(".exe");
        Self::named(name.trim_end_matches(|c: char| c.is_ascii_digit() || "-_.".contains(c)))
    }

    fn named(name: &str) -> Option<Self> {
        let all = [Self::Elpis, Self::Clingo, Self::Gringo, Self::Eclingo];
        all.into_iter().find(|role| role.name() == name)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Elpis => "elpis",
            Self::Clingo => "clingo",
            Self::Gringo => "gringo",
            Self::Eclingo => "eclingo",
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_role_is_the_link_s_name_unless_another_comes_first() {
        for (call, role, rest) in [
            ("/usr/bin/clingo a.lp", Role::Clingo, 1),
            ("gringo-5.8.exe", Role::Gringo, 0),
            ("clingo.EXE", Role::Clingo, 0),
            ("ECLINGO.Exe", Role::Eclingo, 0),
            ("clingo-dl", Role::Elpis, 0),
            ("clingo --as eclingo 0", Role::Eclingo, 1),
            ("clingo --as=elpis", Role::Elpis, 0),
            ("elpis --asp", Role::Elpis, 1),
            ("", Role::Elpis, 0),
        ] {
            let mut words = call.split_whitespace().map(OsString::from).collect();
            assert_eq!((Role::take(&mut words), words.len()), (Ok(role), rest), "{call}");
        }
    }
}
