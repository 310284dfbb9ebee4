//! The layouts of `--count`, whose one answer is the number. A count of none gives no answer.

use std::io::{self, Write};

use elpis::{Count, Semantics};

use super::layout::Layout;
use super::summary::{Answer, Summary, Verdict};
use super::{answer_sets, report, world_views};
use crate::arguments::{Arguments, Format};

pub(super) fn layout(arguments: &Arguments, semantics: Semantics) -> Box<dyn Layout> {
    let semantics = (!arguments.asp).then_some(semantics);
    Box::new(Number { semantics, is_json: arguments.format() == Format::Json })
}

/// Reports a count, or the lower bound of one that was stopped.
pub(crate) fn report(count: &Count, is_exact: bool, arguments: &Arguments) {
    if count.to_u64() == Some(0) {
        return;
    }
    let mut answer = Answer::default();
    answer.write(|out| match (arguments.format() == Format::Json, is_exact) {
        (true, true) => write!(out, " \"count\": {count},"),
        (true, false) => write!(out, " \"at_least\": {count},"),
        (false, true) => writeln!(out, "{count}"),
        (false, false) => writeln!(out, "at least {count}"),
    });
    report::add(&mut answer);
}

struct Number {
    /// Answer sets have none.
    semantics: Option<Semantics>,
    is_json: bool,
}

impl Layout for Number {
    fn open(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.semantics {
            _ if !self.is_json => Ok(()),
            Some(semantics) => write!(out, "{{\"semantics\": \"{semantics}\","),
            None => write!(out, "{{"),
        }
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        out.write_all(match (summary.verdict(), self.is_json) {
            (Verdict::Unknown, false) => b"UNKNOWN\n",
            (Verdict::Unknown, true) => b" \"at_least\": 0,",
            (Verdict::Unsatisfiable, false) => b"0\n",
            (Verdict::Unsatisfiable, true) => b" \"count\": 0,",
            (Verdict::Satisfiable | Verdict::Optimum, _) => b"",
        })?;
        if self.is_json {
            world_views::close_json(out, summary)
        } else {
            world_views::statistics(out, summary)
        }
    }

    fn exit_status(&self, summary: &Summary<'_>) -> i32 {
        if self.semantics.is_none() { answer_sets::exit_status(summary) } else { 0 }
    }
}
