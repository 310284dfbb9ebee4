//! The answers for PDDL. As text they are a plan file, with all but the actions in `;` comments.

use std::fmt::Display;
use std::io::{self, Write};

use elpis::pddl::{Condition, Conflict, Failure, Plan};
use serde_json::{Value, json};

use super::layout::Layout;
use super::summary::{Answer, Ending, Summary};
use super::{report, write};
use crate::arguments::{Arguments, Format};
use crate::exit;

pub(crate) fn install(arguments: &Arguments) {
    let is_validation = arguments.validate.is_some();
    report::set_layout(
        Box::new(Plans { is_json: is_json(arguments), is_validation }),
        arguments.levels(),
    );
}

pub(crate) fn plan(plan: &Plan, arguments: &Arguments) -> Answer {
    let (actions, is_shortest) = (plan.actions(), plan.is_shortest());
    answer(|out| {
        if is_json(arguments) {
            write!(out, "\"plan\": ")?;
            write::strings(out, actions)?;
            return write!(out, ",\n \"shortest\": {is_shortest}, ");
        }
        let proof = if is_shortest { "proved" } else { "not proved" };
        writeln!(out, "{plan}; length {}, {proof} shortest", actions.len())
    })
}

/// The answer of a validation, which has found this failure or none.
pub(crate) fn failure(failure: Option<&Failure>, arguments: &Arguments) -> Answer {
    let Some(failure) = failure else { return Answer::default() };
    if !is_json(arguments) {
        return answer(|out| comment(out, failure));
    }
    let outcomes = failure.outcomes().map(|(step, effect)| json!({"step": step, "effect": effect}));
    let (step, action) = failure.step().unzip();
    let object = json!({
        "step": step,
        "action": action,
        "condition": condition(failure.condition()),
        "initial_state": failure.initial_state(),
        "outcomes": outcomes.collect::<Value>(),
    });
    answer(|out| write!(out, "\"failure\": {object},\n "))
}

/// In JSON, the value of the member `explanation`.
pub(crate) fn conflict(conflict: &Conflict, arguments: &Arguments) -> Vec<u8> {
    if !is_json(arguments) {
        return answer(|out| comment(out, conflict)).text;
    }
    let goals: Value = conflict.goals().iter().map(condition).collect();
    json!({"goals": goals, "minimal": conflict.is_minimal()}).to_string().into_bytes()
}

fn condition(condition: &Condition) -> Value {
    let place = condition.location();
    json!({"text": condition.text(), "file": place.source_name(), "line": place.line()})
}

/// The name of a file may hold line ends of either kind.
fn comment(out: &mut Vec<u8>, text: impl Display) -> io::Result<()> {
    text.to_string().split(['\n', '\r']).try_for_each(|line| writeln!(out, "; {line}"))
}

fn answer(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Answer {
    let mut answer = Answer::default();
    answer.write(write);
    answer
}

fn is_json(arguments: &Arguments) -> bool {
    arguments.format() == Format::Json
}

struct Plans {
    is_json: bool,
    /// Whether the search is for a run that fails, so that a plan is valid once it is exhausted.
    is_validation: bool,
}

impl Plans {
    fn result(&self, summary: &Summary<'_>) -> &'static str {
        match summary.call.ending {
            Ending::Exhausted if self.is_validation => "VALID",
            Ending::Enough if self.is_validation => "INVALID",
            _ => summary.verdict().name(),
        }
    }
}

impl Layout for Plans {
    fn open(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.is_json { write!(out, "{{") } else { Ok(()) }
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
        let (result, seconds) = (self.result(summary), summary.totals.time.as_secs_f64());
        if self.is_json {
            if summary.call.found == 0 && !self.is_validation {
                write!(out, "\"plan\": null, \"shortest\": false, ")?;
            }
            write!(out, "\"result\": \"{result}\"")?;
            write::explanation(out, ",\n ", summary)?;
            if !summary.statistics.is_empty() {
                write!(out, ",\n \"seconds\": {{\"total\": {seconds:.3}}},\n \"statistics\": ")?;
                write::counters_as_json(out, summary.statistics)?;
            }
            return writeln!(out, "}}");
        }
        writeln!(out, "; {result}")?;
        if !summary.statistics.is_empty() {
            writeln!(out, ";\n; {:<21}: {seconds:.3}s", "Time")?;
        }
        for (heading, counters) in summary.statistics {
            writeln!(out, ";\n; {heading}")?;
            counters
                .iter()
                .try_for_each(|(label, count)| writeln!(out, ";   {label:<19}: {count}"))?;
        }
        Ok(())
    }

    fn exit_status(&self, summary: &Summary<'_>) -> i32 {
        if self.is_validation && !summary.is_exhausted() { exit::INVALID_PLAN } else { 0 }
    }
}
