//! The answers for ASP(Q): as text in clingo's layout, or as a JSON document of their own.

use std::io::{self, Write};

use elpis::AnswerSet;

use super::layout::Layout;
use super::summary::{Answer, Call, Summary, Verdict};
use super::{answer_sets, report, write};
use crate::arguments::{Arguments, Format};
use crate::stand_in::Quiet;

/// A program that `is_universal` has a verdict only. If it holds, it gets one empty answer.
pub(crate) fn install(
    arguments: &Arguments,
    inputs: Vec<String>,
    is_universal: bool,
    optimizes: bool,
) {
    let (mut levels, is_json) = (arguments.levels(), arguments.format() == Format::Json);
    if is_json && optimizes {
        // The document has one list of costs, so it has only the answers that are best.
        levels.answers = levels.answers.max(Quiet::Last);
        (levels.costs, levels.has_all_optimal) = (levels.answers, true);
    }
    let text = (!is_json).then(|| answer_sets::layout(arguments, inputs));
    report::set_layout(Box::new(Quantified { text, is_universal }), levels);
}

/// Turns quantified answer sets into answers for the report.
pub(crate) struct Printer {
    /// None for JSON.
    text: Option<answer_sets::Printer>,
}

impl Printer {
    pub(crate) fn new(arguments: &Arguments) -> Self {
        Self {
            text: (arguments.format() != Format::Json)
                .then(|| answer_sets::Printer::new(arguments)),
        }
    }

    pub(crate) fn print(&self, number: u64, answer_set: &AnswerSet, to: &mut Answer) {
        if let Some(text) = &self.text {
            return text.print(number, answer_set, &[], to);
        }
        to.reset(answer_set.costs());
        to.is_optimal = answer_set.is_optimal();
        to.write(|out| write::strings(out, answer_set.symbols()));
    }
}

struct Quantified {
    /// None for JSON.
    text: Option<Box<dyn Layout>>,
    is_universal: bool,
}

impl Layout for Quantified {
    fn open(&self, out: &mut dyn Write) -> io::Result<()> {
        match &self.text {
            Some(text) => text.open(out),
            None => write!(out, "{{\"answer_sets\": ["),
        }
    }

    fn open_call(&self, out: &mut dyn Write, call: &Call) -> io::Result<()> {
        self.text.as_ref().map_or(Ok(()), |text| text.open_call(out, call))
    }

    fn separate(&self, out: &mut dyn Write, call: &Call, _earlier: u64) -> io::Result<()> {
        match call.printed {
            _ if self.text.is_some() || self.is_universal => Ok(()),
            0 => write!(out, "\n  "),
            _ => write!(out, ",\n  "),
        }
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        match &self.text {
            None => close_json(out, summary),
            Some(text) if !self.is_universal => text.close(out, summary),
            Some(_) => {
                writeln!(out, "{}", summary.verdict().name())?;
                write::counters_as_text(out, summary.statistics)
            }
        }
    }

    fn can_explain(&self) -> bool {
        false
    }

    /// As from the other solvers for ASP(Q).
    fn exit_status(&self, summary: &Summary<'_>) -> i32 {
        match summary.verdict() {
            Verdict::Unknown => 0,
            Verdict::Satisfiable => 10,
            Verdict::Unsatisfiable => 20,
            Verdict::Optimum => 30,
        }
    }
}

fn close_json(out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
    let (verdict, exhausted) = (summary.verdict().name(), summary.is_exhausted());
    write!(out, "],\n \"result\": \"{verdict}\", \"exhausted\": {exhausted}")?;
    if !summary.last.costs.is_empty() {
        write!(out, ", \"costs\": ")?;
        write::numbers(out, &summary.last.costs)?;
    }
    if !summary.statistics.is_empty() {
        let seconds = summary.totals.time.as_secs_f64();
        write!(out, ",\n \"seconds\": {{\"total\": {seconds:.3}}},\n \"statistics\": ")?;
        write::counters_as_json(out, summary.statistics)?;
    }
    writeln!(out, "}}")
}
