//! The layouts for world views: our own text, eclingo's, and JSON.

use std::io::{self, Write};

use elpis::Semantics;

use crate::arguments::{Arguments, Format};
use crate::output::layout::Layout;
use crate::output::summary::{Call, Summary, Verdict};
use crate::output::write;
use crate::stand_in::{Role, banner};

pub(in crate::output) fn layout(arguments: &Arguments, semantics: Semantics) -> Box<dyn Layout> {
    let is_terse = arguments.extras.is_terse;
    match arguments.format() {
        Format::Json => Box::new(Json { semantics }),
        Format::Eclingo if arguments.role == Role::Eclingo => Box::new(AsEclingo),
        format => {
            Box::new(Text { has_version: matches!(format, Format::Text | Format::Plan), is_terse })
        }
    }
}

struct Text {
    has_version: bool,
    is_terse: bool,
}

impl Layout for Text {
    fn open(&self, out: &mut dyn Write) -> io::Result<()> {
        match (self.is_terse, self.has_version) {
            (true, _) => Ok(()),
            (false, true) => writeln!(out, "{}\nSolving...", banner(Role::Elpis)),
            (false, false) => writeln!(out, "Solving..."),
        }
    }

    fn open_call(&self, out: &mut dyn Write, call: &Call) -> io::Result<()> {
        let step = call.answered_step().filter(|_| !self.is_terse);
        step.map_or(Ok(()), |step| writeln!(out, "Step: {}", step.number))
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        if summary.call.printed == 0 {
            write::costs(out, "Optimization: ", &summary.last.costs)?;
        }
        write::costs(out, "Lower bound: ", summary.lower_bound())?;
        writeln!(out, "{}", summary.verdict().name())?;
        if !summary.statistics.is_empty() {
            let more = if summary.is_exhausted() { "" } else { "+" };
            writeln!(out, "\n{:<21}: {}{more}", "World views", summary.totals.found)?;
        }
        statistics(out, summary)
    }
}

pub(in crate::output) fn statistics(out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
    if summary.statistics.is_empty() {
        return Ok(());
    }
    let (total, solving) = seconds(summary);
    writeln!(out, "{:<21}: {total:.3}s (Solving: {solving:.3}s)", "Time")?;
    write::counters_as_text(out, summary.statistics)
}

/// The time in all, and after grounding.
fn seconds(Summary { totals, .. }: &Summary<'_>) -> (f64, f64) {
    (totals.time.as_secs_f64(), totals.solving.as_secs_f64())
}

/// eclingo knows only two results, and prints its statistics on standard error.
struct AsEclingo;

impl Layout for AsEclingo {
    fn open_call(&self, out: &mut dyn Write, call: &Call) -> io::Result<()> {
        if call.number == 1 && call.is_solved { writeln!(out, "Solving...") } else { Ok(()) }
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        match summary.verdict() {
            Verdict::Unknown => {}
            Verdict::Unsatisfiable => writeln!(out, "UNSATISFIABLE")?,
            Verdict::Satisfiable | Verdict::Optimum => writeln!(out, "SATISFIABLE")?,
        }
        let Some((_, counters)) = summary.statistics.first() else { return Ok(()) };
        out.flush()?;
        let count = |name| counters.iter().find(|(label, _)| *label == name).map_or(0, |it| it.1);
        let (total, solving) = seconds(summary);
        let _ = writeln!(
            io::stderr(),
            "\nTime          : {total:.3}s (Solving: {solving:.3}s   Grounding: {:.3}s)\n\
             Candidates    : {}\nTester calls  : {}",
            total - solving,
            count("Candidates"),
            count("Tests"),
        );
        Ok(())
    }
}

struct Json {
    semantics: Semantics,
}

impl Layout for Json {
    fn open(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{\"semantics\": \"{}\",", self.semantics)?;
        write!(out, "\n \"world_views\": [")
    }

    fn separate(&self, out: &mut dyn Write, call: &Call, earlier: u64) -> io::Result<()> {
        out.write_all(if earlier + call.printed == 0 { b"\n  " } else { b",\n  " })
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        writeln!(out, "],")?;
        close_json(out, summary)
    }
}

/// The members that follow the answers.
pub(in crate::output) fn close_json(out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
    let (verdict, exhausted) = (summary.verdict().name(), summary.is_exhausted());
    write!(out, " \"result\": \"{verdict}\", \"exhausted\": {exhausted}")?;
    if !summary.lower_bound().is_empty() {
        write!(out, ", \"lower_bound\": ")?;
        write::numbers(out, summary.lower_bound())?;
    }
    write::steps(out, ", ", summary)?;
    write::explanation(out, ",\n ", summary)?;
    if !summary.statistics.is_empty() {
        let (total, solving) = seconds(summary);
        write!(out, ",\n \"seconds\": {{\"total\": {total:.3}, \"solving\": {solving:.3}}}")?;
        write!(out, ",\n \"statistics\": ")?;
        write::counters_as_json(out, summary.statistics)?;
    }
    writeln!(out, "}}")
}
