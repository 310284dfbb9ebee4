//! Lists, JSON strings and counters, as all layouts write them.

use std::fmt::Display;
use std::io::{self, Write};

use super::summary::{Counters, Summary};

pub(super) fn joined<W: Write + ?Sized>(
    out: &mut W,
    separator: &str,
    items: impl IntoIterator<Item: Display>,
) -> io::Result<()> {
    each(out, separator, items, |out, item| write!(out, "{item}"))
}

/// A JSON array of strings.
pub(super) fn strings<W: Write + ?Sized>(
    out: &mut W,
    items: impl IntoIterator<Item: Display>,
) -> io::Result<()> {
    out.write_all(b"[")?;
    each(out, ", ", items, |out, item| Ok(serde_json::to_writer(out, &format_args!("{item}"))?))?;
    out.write_all(b"]")
}

/// A JSON array of numbers.
pub(super) fn numbers<W: Write + ?Sized>(out: &mut W, numbers: &[i64]) -> io::Result<()> {
    out.write_all(b"[")?;
    joined(out, ", ", numbers)?;
    out.write_all(b"]")
}

/// The label and the costs on a line, unless there are none.
pub(super) fn costs<W: Write + ?Sized>(
    out: &mut W,
    label: impl Display,
    costs: &[i64],
) -> io::Result<()> {
    if costs.is_empty() {
        return Ok(());
    }
    write!(out, "{label}")?;
    joined(out, " ", costs)?;
    writeln!(out)
}

/// The JSON members that tell how far a horizon has grown, each after `gap`.
pub(super) fn steps(out: &mut dyn Write, gap: &str, summary: &Summary<'_>) -> io::Result<()> {
    if let Some(step) = summary.call.answered_step() {
        write!(out, "{gap}\"step\": {}{gap}\"shortest\": {}", step.number, step.is_shortest)?;
    }
    let last_refuted = summary.totals.last_refuted;
    last_refuted.map_or(Ok(()), |step| write!(out, "{gap}\"last_refuted\": {step}"))
}

/// The JSON member that says why there is no answer, after `gap`.
pub(super) fn explanation(out: &mut dyn Write, gap: &str, summary: &Summary<'_>) -> io::Result<()> {
    if summary.explanation.is_empty() {
        return Ok(());
    }
    write!(out, "{gap}\"explanation\": ")?;
    out.write_all(summary.explanation)
}

pub(super) fn counters_as_text(out: &mut dyn Write, groups: &[Counters]) -> io::Result<()> {
    for (heading, counters) in groups {
        writeln!(out, "\n{heading}")?;
        counters.iter().try_for_each(|(label, count)| writeln!(out, "  {label:<19}: {count}"))?;
    }
    Ok(())
}

/// A JSON object of objects. The labels are the program's own, and need no escapes.
pub(super) fn counters_as_json(out: &mut dyn Write, groups: &[Counters]) -> io::Result<()> {
    write!(out, "{{")?;
    each(out, ", ", groups, |out, (heading, counters)| {
        write!(out, "\"{heading}\": {{")?;
        each(out, ", ", counters, |out, (label, count)| write!(out, "\"{label}\": {count}"))?;
        write!(out, "}}")
    })?;
    write!(out, "}}")
}

pub(super) fn each<W: Write + ?Sized, T>(
    out: &mut W,
    separator: &str,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    for (position, item) in items.into_iter().enumerate() {
        if position > 0 {
            out.write_all(separator.as_bytes())?;
        }
        write(out, item)?;
    }
    Ok(())
}
