//! What the flags of the other programs can ask for, and our own options cannot.

use clap::ValueEnum;
use elpis::Steering;

/// The settings that have no option of ours. The default changes nothing.
#[derive(Default, Debug)]
pub(crate) struct Extras {
    /// `--verbose=0`: only the answers and the result.
    pub(crate) is_terse: bool,
    /// The second level of `--quiet`: the answers whose costs are printed.
    pub(crate) quiet_costs: Option<Quiet>,
    /// The third level: the calls that get a summary of their own.
    pub(crate) quiet_calls: Option<Quiet>,
    pub(crate) atom_format: Option<AtomFormat>,
    /// What stands between the atoms of an answer, and between its costs.
    pub(crate) separator: Option<char>,
    /// Whether atoms that start with `_` are left out.
    pub(crate) hides_auxiliary: bool,
    /// `#show` statements to add to the program.
    pub(crate) shows: String,
    pub(crate) ignores_shows: bool,
    /// Kinds of warning that were switched on or off, in order.
    pub(crate) warnings: Vec<(Warning, bool)>,

    /// `--opt-mode=enum`: every answer set within the bound, whatever the earlier ones cost.
    pub(crate) enumerates_costs: bool,
    /// The highest costs that an answer may have, from the highest priority down.
    pub(crate) cost_bound: Vec<i64>,
    /// Costs that are low enough to end the search.
    pub(crate) good_costs: Vec<i64>,
    /// The conflicts and the restarts after which a search gives up.
    pub(crate) search_limit: Option<(u64, u64)>,
    /// `--dom-mod`.
    pub(crate) steering: Option<Steering>,

    pub(crate) ground: Option<GroundFormat>,
    pub(crate) reifies_components: bool,
    pub(crate) reifies_steps: bool,

    /// The first of these flags that makes sense only for the answer sets of a plain program.
    pub(crate) needs_asp: Option<&'static str>,
    /// The first flag that would change a printed ground program, and that we cannot follow.
    pub(crate) needs_solving: Option<&'static str>,
    /// The flags that were accepted and have no effect, as a hint names them.
    pub(crate) idle: Vec<String>,
}

/// Which of a series of answers, costs or calls are printed.
#[derive(ValueEnum, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default, Debug)]
pub(crate) enum Quiet {
    #[default]
    #[value(name = "0")]
    All,
    #[value(name = "1")]
    Last,
    #[value(name = "2")]
    None,
}

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum GroundFormat {
    Text,
    Aspif,
    #[value(skip)]
    Reified,
    #[value(skip)]
    Smodels,
}

/// gringo's kinds of warning.
#[derive(ValueEnum, Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Warning {
    AtomUndefined,
    FileIncluded,
    OperationUndefined,
    GlobalVariable,
    Other,
}

/// The text around each atom of an answer.
#[derive(Clone, PartialEq, Eq, Default, Debug)]
pub(crate) struct AtomFormat {
    pub(crate) before: String,
    pub(crate) after: String,
}

impl AtomFormat {
    /// Reads a pattern in which `%0` or `%s` stands for the atom, once, and `%%` for a `%`.
    pub(super) fn parse(pattern: &str) -> Option<Self> {
        let (mut before, mut text) = (None, String::new());
        let mut characters = pattern.chars();
        while let Some(character) = characters.next() {
            match (character == '%').then(|| characters.next()) {
                None | Some(Some('%')) => text.push(character),
                Some(Some('0' | 's')) if before.is_none() => {
                    before = Some(std::mem::take(&mut text));
                }
                Some(_) => return None,
            }
        }
        Some(Self { before: before?, after: text })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_atom_format_has_one_place_for_the_atom() {
        let format = AtomFormat { before: "%in(".into(), after: ").".into() };
        assert_eq!(AtomFormat::parse("%%in(%0)."), Some(format));
        for wrong in ["", "x", "%s%s", "%s%", "%n%s", "%%s"] {
            assert_eq!(AtomFormat::parse(wrong), None, "{wrong}");
        }
    }
}
