//! clingo's text layout, and that of the ASP competitions, in which most of it becomes comments.

use std::fmt::{self, Display};
use std::io::{self, Write};

use elpis::Symbol;

use super::figures::{self, Setting};
use crate::arguments::{Arguments, Format};
use crate::output::layout::Layout;
use crate::output::summary::{Answer, Call, Summary, Verdict};
use crate::output::write;
use crate::stand_in::{AtomFormat, Quiet, banner};

/// The width of the rules that set calls apart.
const RULE_WIDTH: usize = 90;

/// How answers are spelled.
pub(super) struct Style {
    is_competition: bool,
    is_terse: bool,
    atom: AtomFormat,
    separator: String,
}

impl Style {
    pub(super) fn new(arguments: &Arguments) -> Self {
        let (extras, is_competition) =
            (&arguments.extras, arguments.format() == Format::Competition);
        let after = if is_competition { "." } else { "" }.into();
        Self {
            is_competition,
            is_terse: extras.is_terse,
            atom: extras.atom_format.clone().unwrap_or(AtomFormat { before: String::new(), after }),
            separator: extras.separator.unwrap_or(' ').into(),
        }
    }

    pub(super) fn answer<'a>(
        &self,
        number: u64,
        seconds: f64,
        atoms: impl Iterator<Item = Symbol<'a>>,
        costs: &[i64],
        to: &mut Answer,
    ) {
        let (comment, consequences) = (self.comment(), to.consequences);
        if !self.is_terse {
            to.write(|out| writeln!(out, "{comment}Answer: {number} (Time: {seconds:.3}s)"));
        }
        to.atoms = to.write(|out| self.atoms(out, atoms));
        to.measures = to.write(|out| {
            if let Some((certain, open)) = consequences {
                writeln!(out, "{comment}Consequences: [{certain};{}]", certain + open)?;
            }
            self.costs(out, costs)
        });
    }

    fn atoms<'a>(
        &self,
        out: &mut Vec<u8>,
        all: impl Iterator<Item = Symbol<'a>>,
    ) -> io::Result<()> {
        if self.is_competition {
            writeln!(out, "ANSWER")?;
        }
        write::each(out, &self.separator, all, |out, atom| {
            out.extend(self.atom.before.as_bytes());
            write!(out, "{atom}")?;
            out.write_all(self.atom.after.as_bytes())
        })?;
        writeln!(out)
    }

    /// Costs on lines of their own each get the label.
    fn costs(&self, out: &mut Vec<u8>, costs: &[i64]) -> io::Result<()> {
        let label = if self.is_competition { "COST " } else { "Optimization: " };
        let per_line = if self.separator == "\n" { 1 } else { usize::MAX };
        costs.chunks(per_line).try_for_each(|line| {
            out.extend(label.as_bytes());
            write::joined(out, &self.separator, line)?;
            writeln!(out)
        })
    }

    fn comment(&self) -> &'static str {
        if self.is_competition { "% " } else { "" }
    }

    fn label<'a>(&self, text: &'a str) -> Label<'a> {
        Label { comment: self.comment(), text }
    }
}

/// The start of a line of the summary.
struct Label<'a> {
    comment: &'static str,
    text: &'a str,
}

impl Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:<2$}: ", self.comment, self.text, 13 + self.comment.len())
    }
}

pub(super) struct Text {
    pub(super) setting: Setting,
    pub(super) style: Style,
}

impl Layout for Text {
    fn open(&self, out: &mut dyn Write) -> io::Result<()> {
        let Setting { inputs, role, .. } = &self.setting;
        let more = if inputs.len() > 1 { " ..." } else { "" };
        self.remark(out, format_args!("{}", banner(*role)))?;
        self.remark(out, format_args!("Reading from {}{more}", inputs[0]))
    }

    fn open_call(&self, out: &mut dyn Write, call: &Call) -> io::Result<()> {
        self.rule(out, format_args!("{:-<RULE_WIDTH$}|", ""))?;
        let is_announced = call.is_solved || !self.setting.role.is_borrowed();
        if is_announced { self.remark(out, format_args!("Solving...")) } else { Ok(()) }
    }

    fn close_call(&self, out: &mut dyn Write, call: &Summary<'_>, is_last: bool) -> io::Result<()> {
        self.rule(out, format_args!("{:-<RULE_WIDTH$}|", ""))?;
        if self.setting.sums_up_call(is_last) { self.sum_up(out, call, false) } else { Ok(()) }
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        self.rule(out, format_args!("{:=^RULE_WIDTH$}|", " Accumulation "))?;
        self.sum_up(out, summary, true)?;
        if self.setting.threads > 1 && self.setting.has_figures(summary) {
            writeln!(out, "{}{}", self.style.label("Threads"), self.setting.threads)?;
        }
        if !self.setting.role.is_borrowed() && !self.style.is_competition {
            return write::counters_as_text(out, summary.statistics);
        }
        for (_, counters) in summary.statistics {
            writeln!(out, "{}", self.style.comment())?;
            // Clients read these lines into one table with those above.
            let fresh = counters.iter().filter(|(label, _)| !matches!(*label, "Calls" | "Models"));
            for (label, count) in fresh {
                writeln!(out, "{}{count}", self.style.label(label))?;
            }
        }
        Ok(())
    }

    fn exit_status(&self, summary: &Summary<'_>) -> i32 {
        figures::exit_status(summary)
    }
}

impl Text {
    fn remark(&self, out: &mut dyn Write, line: fmt::Arguments<'_>) -> io::Result<()> {
        if self.setting.is_terse { Ok(()) } else { writeln!(out, "{}{line}", self.style.comment()) }
    }

    fn rule(&self, out: &mut dyn Write, line: fmt::Arguments<'_>) -> io::Result<()> {
        if self.setting.calls == Quiet::None { Ok(()) } else { self.remark(out, line) }
    }

    fn sum_up(&self, out: &mut dyn Write, summary: &Summary<'_>, is_run: bool) -> io::Result<()> {
        match (self.style.is_competition, summary.verdict()) {
            (true, Verdict::Satisfiable) => {}
            (true, Verdict::Unsatisfiable) => writeln!(out, "INCONSISTENT")?,
            (true, Verdict::Optimum) => writeln!(out, "OPTIMUM")?,
            (_, verdict) => writeln!(out, "{}", verdict.name())?,
        }
        if !self.setting.has_figures(summary) {
            return Ok(());
        }
        writeln!(out, "{}", self.style.comment())?;
        self.models(out, summary)?;
        let label = |text| self.style.label(text);
        if is_run {
            writeln!(out, "{}{}", label("Calls"), summary.call.number)?;
        }
        let [total, solve, model, unsat, cpu] = figures::seconds(summary);
        write!(out, "{}{total:.3}s (Solving: {solve:.2}s ", label("Time"))?;
        writeln!(out, "1st Model: {model:.2}s Unsat: {unsat:.2}s)\n{}{cpu:.3}s", label("CPU Time"))
    }

    fn models(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        let label = |text| self.style.label(text);
        if let Some(why) = figures::stop_label(summary) {
            writeln!(out, "{}1", label(why))?;
        }
        let more = if summary.is_exhausted() { "" } else { "+" };
        writeln!(out, "{}{}{more}", label("Models"), summary.totals.found)?;
        let (comment, width) = (self.style.comment(), 11 + self.style.comment().len());
        for (claim, value) in self.setting.claims(summary) {
            writeln!(out, "{comment}  {claim:<width$}: {value}")?;
        }
        if summary.call.optimal > 1 {
            writeln!(out, "{}{}", label("  Optimal"), summary.call.optimal)?;
        }
        write::costs(out, label("Optimization"), self.setting.best_costs(summary))?;
        match figures::final_consequences(summary) {
            Some((certain, _)) => writeln!(out, "{}{certain}{more}", label("Consequences")),
            None => Ok(()),
        }
    }
}
