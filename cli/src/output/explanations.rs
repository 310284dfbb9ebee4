//! The answers to `--explain` and `--why`, as JSON members or in the look of our messages.

use std::io::{self, Write};

use elpis::{Explanation, Place, Remark, Why};

use super::{messages, write};
use crate::arguments::Format;

/// In JSON, the value of the member `explanation`.
pub(crate) fn explanation(explanation: &Explanation, format: Format) -> Vec<u8> {
    let mut out = Vec::new();
    let written = match format {
        Format::Json => explanation_as_json(&mut out, explanation),
        _ => text(&mut out, "explanation", &explanation.remarks(), format),
    };
    written.expect("a vector takes any write");
    out
}

pub(super) fn whys_as_text(out: &mut Vec<u8>, whys: &[Why], format: Format) -> io::Result<()> {
    whys.iter().try_for_each(|why| text(out, "why", &why.remarks(), format))
}

/// The member `why` after `gap`, unless there was no question.
pub(super) fn whys_as_json(out: &mut Vec<u8>, gap: &str, whys: &[Why]) -> io::Result<()> {
    if whys.is_empty() {
        return Ok(());
    }
    write!(out, "{gap}\"why\": [")?;
    write::each(out, ", ", whys, why_as_json)?;
    write!(out, "]")
}

fn text(out: &mut Vec<u8>, name: &str, remarks: &[Remark<'_>], format: Format) -> io::Result<()> {
    let comment = if format == Format::Competition { "% " } else { "" };
    messages::remarks(name, remarks).lines().try_for_each(|line| writeln!(out, "{comment}{line}"))
}

fn explanation_as_json(out: &mut Vec<u8>, explanation: &Explanation) -> io::Result<()> {
    places(out, "{\"constraints\": ", explanation.constraints())?;
    places(out, ", \"rules\": ", explanation.rules())?;
    places(out, ", \"shaping\": ", explanation.shaping())?;
    places(out, ", \"premises\": ", explanation.premises())?;
    strings(out, "conflicts", explanation.conflicts())?;
    if let Some(counterexample) = explanation.counterexample() {
        strings(out, "counterexample", counterexample.atoms())?;
        strings(out, "choices", counterexample.choices())?;
        string(out, ", \"unmet\": ", counterexample.literal())?;
    }
    write!(out, ", \"minimal\": {}}}", explanation.is_minimal())
}

fn why_as_json(out: &mut Vec<u8>, why: &Why) -> io::Result<()> {
    string(out, "{\"literal\": ", why.literal())?;
    write!(out, ", \"holds\": {}", why.holds())?;
    if let Some(atoms) = why.answer_set() {
        strings(out, "answer_set", atoms)?;
        strings(out, "choices", why.choices())?;
    } else {
        places(out, ", \"rules\": ", why.rules())?;
        write!(out, ", \"rests_on\": [")?;
        write::each(out, ", ", why.rests_on(), |out, (literal, holds)| {
            string(out, "{\"literal\": ", literal)?;
            write!(out, ", \"holds\": {holds}}}")
        })?;
        write!(out, "]")?;
    }
    write!(out, ", \"definitions\": [")?;
    write::each(out, ", ", why.definitions(), |out, definition| {
        string(out, "{\"atom\": ", definition.atom())?;
        places(out, ", \"rules\": ", definition.rules())?;
        write!(out, "}}")
    })?;
    write!(out, "], \"minimal\": {}}}", why.is_minimal())
}

fn places(out: &mut Vec<u8>, before: &str, places: &[Place]) -> io::Result<()> {
    write!(out, "{before}[")?;
    write::each(out, ", ", places, place)?;
    write!(out, "]")
}

fn place(out: &mut Vec<u8>, place: &Place) -> io::Result<()> {
    match place.location().zip(place.line()) {
        Some((location, line)) => {
            string(out, "{\"file\": ", location.source_name())?;
            write!(out, ", \"line\": {line}")?;
        }
        None => string(out, "{\"rule\": ", place.statement())?,
    }
    write!(out, ", \"bindings\": {{")?;
    write::each(out, ", ", place.bindings(), |out, (name, value)| {
        string(out, "", name)?;
        string(out, ": ", &value.to_string())
    })?;
    write!(out, "}}}}")
}

fn strings(
    out: &mut Vec<u8>,
    key: &str,
    items: impl Iterator<Item: std::fmt::Display>,
) -> io::Result<()> {
    write!(out, ", \"{key}\": ")?;
    write::strings(out, items)
}

fn string(out: &mut Vec<u8>, before: &str, text: &str) -> io::Result<()> {
    write!(out, "{before}")?;
    Ok(serde_json::to_writer(out, text)?)
}
