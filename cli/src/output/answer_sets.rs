//! clingo's text and JSON layouts, for `--asp`.

use std::io::{self, Write};
use std::time::Duration;

use elpis::{AnswerSet, Consequences};

use super::{Answer, Ending, Layout, Summary, VERSION, report, write};
use crate::arguments::{Arguments, Format};
use crate::stop::{self, Reason};

pub(super) fn layout(arguments: &Arguments, inputs: Vec<String>) -> Box<dyn Layout> {
    let is_json = arguments.format() == Format::Json;
    Box::new(Clingo { is_json, inputs, consequences: arguments.reasoning().consequences })
}

/// Writes an answer set as the text of `answer`, whose other fields are set.
pub(crate) fn print(format: Format, number: u64, answer_set: &AnswerSet, answer: &mut Answer) {
    let seconds = report::elapsed().as_secs_f64();
    let written = match format {
        Format::Json => witness(seconds, answer_set, answer),
        _ => lines(number, seconds, answer_set, answer),
    };
    written.expect("a vector takes any write");
}

fn lines(number: u64, seconds: f64, answer_set: &AnswerSet, answer: &mut Answer) -> io::Result<()> {
    let out = &mut answer.text;
    writeln!(out, "Answer: {number} (Time: {seconds:.3}s)\n{answer_set}")?;
    if let Some((certain, open)) = answer.consequences {
        writeln!(out, "Consequences: [{certain};{}]", certain + open)?;
    }
    write::costs(out, "Optimization: ", &answer.costs)
}

fn witness(seconds: f64, answer_set: &AnswerSet, answer: &mut Answer) -> io::Result<()> {
    let out = &mut answer.text;
    write!(out, "        {{\n          \"Time\": {seconds:.3},\n          \"Value\": ")?;
    write::strings(out, answer_set.symbols())?;
    consequences_and_costs(out, ",\n          ", answer.consequences, &answer.costs)?;
    write!(out, "\n        }}")
}

/// The members that a witness and the summary share, each after `gap`.
fn consequences_and_costs(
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

struct Clingo {
    is_json: bool,
    inputs: Vec<String>,
    consequences: Option<Consequences>,
}

impl Layout for Clingo {
    fn open(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.is_json {
            write!(out, "{{\n  \"Solver\": \"{VERSION}\",\n  \"Input\": ")?;
            write::strings(out, &self.inputs)?;
            write!(out, ",\n  \"Call\": [\n    {{\n      \"Start\": 0.000,\n")
        } else {
            let more = if self.inputs.len() > 1 { " ..." } else { "" };
            writeln!(out, "{VERSION}\nReading from {}{more}\nSolving...", self.inputs[0])
        }
    }

    fn separator(&self, is_first: bool) -> &'static str {
        match (self.is_json, is_first) {
            (false, _) => "",
            (true, true) => "      \"Witnesses\": [\n",
            (true, false) => ",\n",
        }
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        if self.is_json { self.close_json(out, summary) } else { self.close_text(out, summary) }
    }

    fn exit_status(&self, summary: &Summary<'_>) -> i32 {
        10 * i32::from(summary.found > 0) + 20 * i32::from(summary.ending == Ending::Exhausted)
    }
}

impl Clingo {
    fn close_text(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        writeln!(out, "{}\n", summary.verdict())?;
        if let Some(label) = stop_label(summary) {
            writeln!(out, "{label:<13}: 1")?;
        }
        let more = if summary.ending == Ending::Exhausted { "" } else { "+" };
        writeln!(out, "Models       : {}{more}", summary.found)?;
        for (label, value) in self.claims(summary) {
            writeln!(out, "  {label:<11}: {value}")?;
        }
        if summary.optimal > 1 {
            writeln!(out, "  Optimal    : {}", summary.optimal)?;
        }
        write::costs(out, "Optimization : ", &summary.last.costs)?;
        if let Some((certain, _)) = final_consequences(summary) {
            writeln!(out, "Consequences : {certain}{more}")?;
        }
        let [total, solve, model, unsat, cpu] = times(summary);
        writeln!(out, "Calls        : 1")?;
        write!(out, "Time         : {total:.3}s (Solving: {solve:.2}s ")?;
        writeln!(out, "1st Model: {model:.2}s Unsat: {unsat:.2}s)\nCPU Time     : {cpu:.3}s")?;
        write::counters_as_text(out, summary.statistics)
    }

    fn close_json(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        let [total, solve, model, unsat, cpu] = times(summary);
        if summary.printed > 0 {
            write!(out, "\n      ],\n")?;
        }
        write!(out, "      \"Stop\": {total:.3}\n    }}\n  ],\n")?;
        writeln!(out, "  \"Result\": \"{}\",", summary.verdict())?;
        if let Some(label) = stop_label(summary) {
            writeln!(out, "  \"{label}\": 1,")?;
        }
        let more = if summary.ending == Ending::Exhausted { "no" } else { "yes" };
        write!(
            out,
            "  \"Models\": {{\n    \"Number\": {},\n    \"More\": \"{more}\"",
            summary.found
        )?;
        for (label, value) in self.claims(summary) {
            write!(out, ",\n    \"{label}\": \"{value}\"")?;
        }
        if !summary.last.costs.is_empty() {
            let optimal = summary.optimal.max(summary.has_optimum().into());
            write!(out, ",\n    \"Optimal\": {optimal}")?;
        }
        consequences_and_costs(out, ",\n    ", final_consequences(summary), &summary.last.costs)?;
        write!(out, "\n  }},\n  \"Calls\": 1,\n  \"Time\": {{\n    \"Total\": {total:.3},\n")?;
        write!(out, "    \"Solve\": {solve:.3},\n    \"Model\": {model:.3},\n")?;
        write!(out, "    \"Unsat\": {unsat:.3},\n    \"CPU\": {cpu:.3}\n  }}")?;
        if !summary.statistics.is_empty() {
            write!(out, ",\n  \"Stats\": ")?;
            write::counters_as_json(out, summary.statistics)?;
        }
        writeln!(out, "\n}}")
    }

    /// What the last answer is claimed to be, and whether that is proven.
    fn claims(&self, summary: &Summary<'_>) -> impl Iterator<Item = (&'static str, &'static str)> {
        let proven = |is_proven| if is_proven { "yes" } else { "unknown" };
        let consequences = self.consequences.filter(|_| summary.found > 0).map(|kind| {
            let label = if kind == Consequences::Brave { "Brave" } else { "Cautious" };
            (label, proven(summary.ending == Ending::Exhausted))
        });
        let has_costs = !summary.last.costs.is_empty();
        consequences
            .into_iter()
            .chain(has_costs.then(|| ("Optimum", proven(summary.has_optimum()))))
    }
}

fn stop_label(summary: &Summary<'_>) -> Option<&'static str> {
    let label =
        if stop::reason() == Some(Reason::TimeLimit) { "TIME LIMIT" } else { "INTERRUPTED" };
    (summary.ending == Ending::Stopped).then_some(label)
}

/// Once the search is exhausted, what is still open is decided: cautious consequences hold, and
/// brave ones do not. Either way the last answer lists just those that hold.
fn final_consequences(summary: &Summary<'_>) -> Option<(usize, usize)> {
    let (certain, open) = summary.last.consequences?;
    Some(if summary.ending == Ending::Exhausted { (summary.last.size, 0) } else { (certain, open) })
}

/// In seconds: in all, solving, to the first answer, after the last, and on the processor.
fn times(Summary { times, ending, .. }: &Summary<'_>) -> [f64; 5] {
    let solve = times.solving_until(Some(times.end));
    let last =
        if *ending == Ending::Exhausted { times.solving_until(times.last_answer) } else { solve };
    let cpu = processor_time().unwrap_or(times.end).as_secs_f64();
    [times.end.as_secs_f64(), solve, times.solving_until(times.first_answer), solve - last, cpu]
}

#[cfg(unix)]
fn processor_time() -> Option<Duration> {
    rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime).try_into().ok()
}

#[cfg(not(unix))]
fn processor_time() -> Option<Duration> {
    None
}
