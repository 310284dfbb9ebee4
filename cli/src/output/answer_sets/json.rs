//! clingo's JSON layout.

use std::io::{self, Write};

use elpis::{Symbol, Why};

use super::figures::{self, Setting};
use crate::output::layout::Layout;
use crate::output::summary::{Answer, Call, Summary};
use crate::output::{explanations, write};
use crate::stand_in::banner;

/// What stands between the members of an object that is nested this deep.
fn gap(depth: usize) -> &'static str {
    &",\n          "[..2 + 2 * depth]
}

pub(super) fn witness<'a>(
    seconds: f64,
    atoms: impl Iterator<Item = Symbol<'a>>,
    costs: &[i64],
    whys: &[Why],
    to: &mut Answer,
) {
    let consequences = to.consequences;
    to.write(|out| write!(out, "        {{\n          \"Time\": {seconds:.3}"));
    to.atoms = to.write(|out| {
        write!(out, "{}\"Value\": ", gap(5))?;
        write::strings(out, atoms)
    });
    to.measures = to.write(|out| measures(out, gap(5), consequences, costs));
    to.write(|out| explanations::whys_as_json(out, gap(5), whys));
    to.write(|out| write!(out, "\n        }}"));
}

/// The members that a witness and the summary share, each after `gap`.
fn measures(
    out: &mut dyn Write,
    gap: &str,
    consequences: Option<(usize, usize)>,
    costs: &[i64],
) -> io::Result<()> {
    if let Some((certain, open)) = consequences {
        write!(out, "{gap}\"Consequences\": {{\"True\": {certain}, \"Open\": {open}}}")?;
    }
    if !costs.is_empty() {
        write!(out, "{gap}\"Costs\": ")?;
        write::numbers(out, costs)?;
    }
    Ok(())
}

pub(super) struct Json(pub(super) Setting);

impl Layout for Json {
    fn open(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{\n  \"Solver\": \"{}\",\n  \"Input\": ", banner(self.0.role))?;
        write::strings(out, &self.0.inputs)?;
        write!(out, ",\n  \"Call\": [")
    }

    fn open_call(&self, out: &mut dyn Write, call: &Call) -> io::Result<()> {
        let comma = if call.number > 1 { "," } else { "" };
        write!(out, "{comma}\n    {{\n      \"Start\": {:.3}", call.times.start.as_secs_f64())
    }

    fn separate(&self, out: &mut dyn Write, call: &Call, _: u64) -> io::Result<()> {
        out.write_all(if call.printed == 0 { b",\n      \"Witnesses\": [\n" } else { b",\n" })
    }

    fn close_call(&self, out: &mut dyn Write, call: &Summary<'_>, is_last: bool) -> io::Result<()> {
        if call.call.printed > 0 {
            write!(out, "\n      ]")?;
        }
        if self.0.sums_up_call(is_last) {
            self.sum_up(out, call, 3)?;
        }
        write!(out, "{}\"Stop\": {:.3}\n    }}", gap(3), call.call.times.end.as_secs_f64())
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        write!(out, "\n  ]")?;
        self.sum_up(out, summary, 1)?;
        if !self.0.role.is_borrowed() {
            write::steps(out, gap(1), summary)?;
        }
        write::explanation(out, gap(1), summary)?;
        if self.0.threads > 1 && self.0.has_figures(summary) {
            write!(out, "{}\"Threads\": {}", gap(1), self.0.threads)?;
        }
        if !summary.statistics.is_empty() {
            write!(out, "{}\"Stats\": ", gap(1))?;
            write::counters_as_json(out, summary.statistics)?;
        }
        writeln!(out, "\n}}")
    }

    fn exit_status(&self, summary: &Summary<'_>) -> i32 {
        figures::exit_status(summary)
    }
}

impl Json {
    /// The summary of the run has depth 1, and that of a call is deeper.
    fn sum_up(&self, out: &mut dyn Write, summary: &Summary<'_>, depth: usize) -> io::Result<()> {
        let (outer, inner) = (gap(depth), gap(depth + 1));
        let (opening, closing) = (&inner[1..], &outer[1..]);
        write!(out, "{outer}\"Result\": \"{}\"", summary.verdict().name())?;
        if !self.0.has_figures(summary) {
            return Ok(());
        }
        if let Some(label) = figures::stop_label(summary) {
            write!(out, "{outer}\"{label}\": 1")?;
        }
        write!(out, "{outer}\"Models\": {{{opening}")?;
        self.models(out, summary, inner)?;
        write!(out, "{closing}}}")?;
        if depth == 1 {
            write!(out, "{outer}\"Calls\": {}", summary.call.number)?;
        }
        write!(out, "{outer}\"Time\": {{{opening}")?;
        let times =
            ["Total", "Solve", "Model", "Unsat", "CPU"].iter().zip(figures::seconds(summary));
        write::each(out, inner, times, |out, (key, time)| write!(out, "\"{key}\": {time:.3}"))?;
        write!(out, "{closing}}}")
    }

    fn models(&self, out: &mut dyn Write, summary: &Summary<'_>, gap: &str) -> io::Result<()> {
        let more = if summary.is_exhausted() { "no" } else { "yes" };
        write!(out, "\"Number\": {}{gap}\"More\": \"{more}\"", summary.totals.found)?;
        for (label, value) in self.0.claims(summary) {
            write!(out, "{gap}\"{label}\": \"{value}\"")?;
        }
        let costs = self.0.best_costs(summary);
        if !costs.is_empty() {
            let optimal = summary.call.optimal.max(summary.has_optimum().into());
            write!(out, "{gap}\"Optimal\": {optimal}")?;
        }
        measures(out, gap, figures::final_consequences(summary), costs)
    }
}
