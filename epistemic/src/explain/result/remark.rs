//! An explanation in words, cut to a length that can be read.

use std::fmt::{self, Display};

use rustc_hash::FxHashMap;

use super::Place;

/// How many instances of a statement, and statements of a family, are given as examples.
const EXAMPLES: usize = 3;

/// Long examples are fewer, so that together they have about this many characters.
const EXAMPLES_WIDTH: usize = 80;

/// How many statements one remark quotes.
const MAX_QUOTES: usize = 24;

/// How many items a list has.
const MAX_ITEMS: usize = 40;

/// One paragraph of an explanation, for a host that lays it out itself.
///
/// The first remark is the finding, and the others are notes on it. Each is short, however large
/// the explanation: a thousand instances of a rule are one quote, with a count and a few examples.
/// The words are for people, and may change in any release.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Remark<'a> {
    /// One line, which starts in lower case and has no full stop.
    pub title: String,
    /// The statements that the title speaks of.
    pub quotes: Vec<Quote<'a>>,
    /// Lines to go below them.
    pub details: Vec<String>,
}

/// A statement in a [`Remark`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Quote<'a> {
    /// The first of its instances.
    pub place: &'a Place,
    /// The values of the variables in its instances. It is empty if there are none.
    pub label: String,
}

impl<'a> Remark<'a> {
    pub(super) fn new(title: impl Into<String>, places: &'a [Place]) -> Self {
        let mut remark = Self { title: title.into(), quotes: Vec::new(), details: Vec::new() };
        // For each family of data, when it first came up and how many statements it has.
        let (mut families, mut unquoted) = (FxHashMap::default(), 0);
        for instances in Place::groups(places) {
            let order = families.len();
            let family = instances[0].family().map(|it| families.entry(it).or_insert((order, 0)));
            let rank = family.map_or(0, |(_, count)| std::mem::replace(count, *count + 1));
            if rank < EXAMPLES && remark.quotes.len() < MAX_QUOTES {
                remark.quotes.push(Quote { place: &instances[0], label: label(instances) });
            } else if rank < EXAMPLES {
                unquoted += 1;
            }
        }
        let mut families: Vec<_> = families.into_iter().filter(|it| it.1.1 > EXAMPLES).collect();
        families.sort_by_key(|it| it.1);
        for (heads, (_, count)) in families.into_iter().take(MAX_QUOTES) {
            remark.details.push(format!("and {} more for `{heads}`", count - EXAMPLES));
        }
        remark.details.extend((unquoted > 0).then(|| format!("and {unquoted} more")));
        remark
    }
}

fn label(instances: &[Place]) -> String {
    let mut examples: Vec<_> = instances.iter().take(EXAMPLES).map(Place::spell_bindings).collect();
    while examples.len() > 1 && examples.iter().map(String::len).sum::<usize>() > EXAMPLES_WIDTH {
        examples.pop();
    }
    match instances.len() {
        count if count > examples.len() => {
            format!("{count} instances, such as {}", examples.join("; "))
        }
        _ => examples.join("; "),
    }
}

/// The first items, and how many there are beyond them.
pub(super) fn list(items: impl ExactSizeIterator<Item: Display>, separator: &str) -> String {
    let more = items.len().checked_sub(MAX_ITEMS).filter(|&more| more > 0);
    let first = items.take(MAX_ITEMS).map(|item| item.to_string());
    first.chain(more.map(|more| format!("and {more} more"))).collect::<Vec<_>>().join(separator)
}

/// The notes on how far an explanation falls short.
pub(super) fn caveats<'a>(
    is_minimal: bool,
    has_given_facts: bool,
) -> impl Iterator<Item = Remark<'a>> {
    let all = [
        (!is_minimal, "the search was stopped, so some of these may be spare"),
        (has_given_facts, "some facts are taken as given, since tracing them would take too long"),
    ];
    all.into_iter().filter(|it| it.0).map(|it| Remark::new(it.1, &[]))
}

/// Writes remarks as plain text, without a final line end.
pub(super) fn write(remarks: &[Remark<'_>], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (position, Remark { title, quotes, details }) in remarks.iter().enumerate() {
        write!(f, "{}{title}", if position == 0 { "" } else { "\nnote: " })?;
        for Quote { place, label } in quotes {
            f.write_str("\n  ")?;
            if let Some((location, line)) = place.location().zip(place.line()) {
                write!(f, "{}:{line}: ", location.source_name())?;
            }
            f.write_str(place.statement())?;
            if !label.is_empty() {
                write!(f, "\n    with {label}")?;
            }
        }
        details.iter().try_for_each(|line| write!(f, "\n  {line}"))?;
    }
    Ok(())
}
