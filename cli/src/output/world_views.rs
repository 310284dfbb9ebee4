//! The layouts for world views: our own text, eclingo's, JSON, and a bare count.

use std::fmt::{self, Display};
use std::io::{self, Write};

use elpis::{AnswerSet, Count, Error, Modality, Semantics, SubjectiveAtom, Symbol, WorldView};

use super::{Answer, Ending, Layout, Summary, VERSION, write};
use crate::arguments::{Arguments, Format};

const IN_MEMORY: &str = "a vector takes any write";

pub(super) fn layout(arguments: &Arguments, semantics: Semantics) -> Box<dyn Layout> {
    let is_count = arguments.count;
    match arguments.format() {
        Format::Json => Box::new(Json { semantics, is_count }),
        _ if is_count => Box::new(BareCount),
        format => Box::new(Text { has_version: format == Format::Text }),
    }
}

/// Turns world views into answers for the report.
pub(crate) struct Printer<'a> {
    pub(crate) arguments: &'a Arguments,
    pub(crate) has_show: bool,
}

/// The symbols that a world view shows in all its answer sets, and in some but not all.
type Consequences<'a> = [Vec<Symbol<'a>>; 2];

impl Printer<'_> {
    pub(crate) fn view(&self, number: u64, view: &WorldView, to: &mut Answer) -> Result<(), Error> {
        let (format, out) = (self.arguments.format(), &mut to.text);
        let mut consequences = None;
        if self.arguments.consequences || format == Format::Eclingo && self.has_show {
            let possible = view.possible()?;
            consequences = Some([view.known()?, possible]);
        }
        let written = match (format, consequences) {
            (Format::Json, consequences) => {
                to.ending = if self.arguments.expand { "]}" } else { "}" };
                self.json(out, &view.literals()?, consequences, view.costs())
            }
            (Format::Text, None) => text(out, "Answer", number, view.literals()?, view.costs()),
            (Format::Text, Some(both)) => text(out, "Answer", number, modal(both), view.costs()),
            (Format::Eclingo, consequences) => {
                let atoms = consequences.map_or_else(
                    || in_terms_of_k(view),
                    |both| modal(both).map(|atom| Eclingo::new(atom, 0, atom.modality())).collect(),
                );
                text(out, "World view", number, sorted(atoms), view.costs())
            }
        };
        written.expect(IN_MEMORY);
        Ok(())
    }

    pub(crate) fn answer_set(&self, number: u64, answer_set: &AnswerSet, out: &mut Vec<u8>) {
        let written = if self.arguments.format() == Format::Json {
            out.extend(if number == 1 { "" } else { ", " }.as_bytes());
            write::strings(out, answer_set.symbols())
        } else {
            let gap = if answer_set.symbols().next().is_some() { " " } else { "" };
            writeln!(out, "  Answer set {number}:{gap}{answer_set}")
        };
        written.expect(IN_MEMORY);
    }

    pub(crate) fn count(&self, count: &Count, out: &mut Vec<u8>) {
        write!(out, "{count}").expect(IN_MEMORY);
    }

    fn json(
        &self,
        out: &mut Vec<u8>,
        literals: &[SubjectiveAtom<'_>],
        consequences: Option<Consequences<'_>>,
        costs: &[i64],
    ) -> io::Result<()> {
        write!(out, "{{\"literals\": ")?;
        write::strings(out, literals)?;
        for (key, symbols) in ["known", "possible"].iter().zip(consequences.iter().flatten()) {
            write!(out, ", \"{key}\": ")?;
            write::strings(out, symbols)?;
        }
        if !costs.is_empty() {
            write!(out, ", \"costs\": ")?;
            write::numbers(out, costs)?;
        }
        if self.arguments.expand { write!(out, ", \"answer_sets\": [") } else { Ok(()) }
    }
}

fn text(
    out: &mut Vec<u8>,
    heading: &str,
    number: u64,
    atoms: impl IntoIterator<Item: Display>,
    costs: &[i64],
) -> io::Result<()> {
    writeln!(out, "{heading}: {number}")?;
    write::joined(out, " ", atoms)?;
    writeln!(out)?;
    write::costs(out, "Optimization: ", costs)
}

fn modal([known, possible]: Consequences<'_>) -> impl Iterator<Item = SubjectiveAtom<'_>> {
    let under = |modality| move |symbol| SubjectiveAtom::new(modality, symbol);
    let known = known.into_iter().map(under(Modality::Known));
    known.chain(possible.into_iter().map(under(Modality::Possible)))
}

/// A subjective atom as eclingo 1.x prints it. The order of the fields is its order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Eclingo<'a> {
    symbol: Symbol<'a>,
    negations: u8,
    modality: Modality,
}

impl<'a> Eclingo<'a> {
    fn new(atom: SubjectiveAtom<'a>, negations: u8, modality: Modality) -> Self {
        Self { symbol: atom.symbol(), negations, modality }
    }
}

/// eclingo reads `M l` as `not K not l`. It lists each `K a` and `K not not a` that holds, and for
/// each `K not a` that does not, `M a`.
fn in_terms_of_k(view: &WorldView) -> Vec<Eclingo<'_>> {
    let listed = view.subjective_atoms().filter_map(|(atom, holds)| {
        match (atom.modality(), atom.negations(), holds) {
            (Modality::Known, negations @ (0 | 2), true) => Some((negations, Modality::Known)),
            (Modality::Possible, 1, false) => Some((2, Modality::Known)),
            (Modality::Known, 1, false) | (Modality::Possible, 0 | 2, true) => {
                Some((0, Modality::Possible))
            }
            _ => None,
        }
        .map(|(negations, modality)| Eclingo::new(atom, negations, modality))
    });
    listed.collect()
}

/// Sorts, and leaves out `M a` beside `K a`. The atoms come in a few sorted runs, which are merged.
fn sorted(mut atoms: Vec<Eclingo<'_>>) -> Vec<Eclingo<'_>> {
    atoms.sort();
    atoms.dedup_by_key(|atom| (atom.symbol, atom.negations));
    atoms
}

impl Display for Eclingo<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operator = if self.modality == Modality::Known { "&k" } else { "&m" };
        let sign = if self.negations == 0 { "" } else { "not not " };
        write!(f, "{operator}{{{sign}{}}}", self.symbol)
    }
}

struct Text {
    has_version: bool,
}

impl Layout for Text {
    fn open(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.has_version {
            writeln!(out, "{VERSION}")?;
        }
        writeln!(out, "Solving...")
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        if summary.printed == 0 {
            write::costs(out, "Optimization: ", &summary.last.costs)?;
        }
        writeln!(out, "{}", summary.verdict())?;
        if !summary.statistics.is_empty() {
            let more = if summary.ending == Ending::Exhausted { "" } else { "+" };
            writeln!(out, "\n{:<21}: {}{more}", "World views", summary.found)?;
        }
        statistics(out, summary)
    }
}

fn statistics(out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
    if summary.statistics.is_empty() {
        return Ok(());
    }
    let (total, solving) = seconds(summary);
    writeln!(out, "{:<21}: {total:.3}s (Solving: {solving:.3}s)", "Time")?;
    write::counters_as_text(out, summary.statistics)
}

/// The time in all, and after grounding.
fn seconds(Summary { times, .. }: &Summary<'_>) -> (f64, f64) {
    (times.end.as_secs_f64(), times.solving_until(Some(times.end)))
}

/// With `--count`, the one answer is the number.
struct BareCount;

impl Layout for BareCount {
    fn open(&self, _: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        writeln!(out, "{}", if summary.found == 0 { summary.verdict() } else { "" })?;
        statistics(out, summary)
    }
}

struct Json {
    semantics: Semantics,
    is_count: bool,
}

impl Layout for Json {
    fn open(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{\"semantics\": \"{}\",", self.semantics)?;
        if self.is_count { Ok(()) } else { write!(out, "\n \"world_views\": [") }
    }

    fn separator(&self, is_first: bool) -> &'static str {
        match (self.is_count, is_first) {
            (true, _) => " \"count\": ",
            (false, true) => "\n  ",
            (false, false) => ",\n  ",
        }
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        let mut verdict = summary.verdict();
        if !self.is_count {
            writeln!(out, "],")?;
        } else if summary.found > 0 {
            write!(out, ",")?;
            verdict = if summary.last.text == b"0" { "UNSATISFIABLE" } else { verdict };
        }
        let exhausted = summary.ending == Ending::Exhausted;
        write!(out, " \"result\": \"{verdict}\", \"exhausted\": {exhausted}")?;
        if !summary.statistics.is_empty() {
            let (total, solving) = seconds(summary);
            write!(out, ",\n \"seconds\": {{\"total\": {total:.3}, \"solving\": {solving:.3}}}")?;
            write!(out, ",\n \"statistics\": ")?;
            write::counters_as_json(out, summary.statistics)?;
        }
        writeln!(out, "}}")
    }
}
