//! Places and excerpts, as gringo spells them.

use std::ops::Range;

use elpis::Location;

use crate::output::messages::snippets::shorten;

pub(super) fn place(location: &Location) -> String {
    place_of(location, location.range())
}

/// A stretch of the same source, at or after `location`. Columns count bytes, and the second is
/// the one after the end.
pub(super) fn place_of(location: &Location, range: Range<usize>) -> String {
    let (text, start) = (location.source_text(), location.range().start);
    let line = |at: usize| location.line() + text[start..at].matches('\n').count();
    let column = |at: usize| at - text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1) + 1;
    let (first, last) = (line(range.start), line(range.end));
    let last = if first == last { String::new() } else { format!("{last}:") };
    let (from, to) = (column(range.start), column(range.end));
    format!("{}:{first}:{from}-{last}{to}", location.source_name())
}

/// The text at a place, on one line.
pub(super) fn quoted(location: &Location) -> String {
    shorten(&location.source_text()[location.range()]).replace(char::is_control, " ")
}
