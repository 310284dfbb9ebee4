//! Errors, warnings and hints, on standard error. A failure to write there is ignored.
//!
//! Under our own name they are [`snippets`]. In another program's role they are gringo's [`lines`].

mod lines;
mod remarks;
mod snippets;

use std::fmt;
use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;

use annotate_snippets::Level;
use clap::ValueEnum;
use elpis::{Diagnostic, DiagnosticKind, Error};

use super::status;
use super::summary::{Ending, Summary};
use crate::arguments::Arguments;
use crate::input::{Ambiguity, Unreadable};
use crate::stand_in::{Role, Warning};
use crate::stop::{self, Reason};
pub(super) use remarks::remarks;

/// The role, and the kinds of warning that are wanted. Any thread may have something to say.
static STYLE: OnceLock<(Role, Vec<Warning>)> = OnceLock::new();

pub(crate) fn install(arguments: &Arguments) {
    let wanted = Warning::value_variants().iter().filter(|&&kind| arguments.warns_of(kind));
    STYLE.get_or_init(|| (arguments.role, wanted.copied().collect()));
}

/// `advice` replaces the library's help, where a user of the binary has a more direct remedy.
pub(crate) fn errors(errors: &[Diagnostic], advice: Option<&str>) {
    for error in errors {
        let help = advice.or(error.help());
        print(&match role() {
            Role::Elpis => snippets::diagnostic(Level::ERROR, error, help),
            _ => lines::error(error, help),
        });
    }
    if role().is_borrowed() {
        starred("ERROR", lines::failed_phase(errors));
    }
}

pub(crate) fn warnings(warnings: &[Diagnostic]) {
    for warning in warnings {
        let kind = kind_of(warning);
        match role() {
            _ if !is_wanted(kind) => {}
            Role::Elpis => print(&snippets::diagnostic(Level::WARNING, warning, warning.help())),
            _ => match lines::warning(warning, kind) {
                Some(lines) => print(&lines),
                None => starred("Info", warning),
            },
        }
    }
}

pub(crate) fn hint(text: &str) {
    match role() {
        _ if !is_wanted(Warning::Other) => {}
        Role::Elpis => print(&snippets::remark(Level::HELP.with_name("hint"), text)),
        _ => starred("Info", text),
    }
}

pub(crate) fn repeated_file(name: &str) {
    if is_wanted(Warning::FileIncluded) {
        print(&format!("<cmd>: warning: already included file:\n  {name}\n"));
    }
}

pub(crate) fn ambiguous_include(Ambiguity { from, written, taken, passed_over }: &Ambiguity<'_>) {
    let other = if role().is_borrowed() { Role::Elpis } else { Role::Clingo };
    let text = format!(
        "`#include {written:?}` in `{from}` reads `{}`, where {other} reads `{}`; \
         rename one of them, or run in the folder of `{from}`",
        taken.display(),
        passed_over.display(),
    );
    match role() {
        _ if !is_wanted(Warning::Other) => {}
        Role::Elpis => print(&snippets::remark(Level::WARNING, &text)),
        _ => starred("Warn", text),
    }
}

pub(crate) fn trace(line: &str) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub(crate) fn unreadable(file: &Unreadable) {
    let Unreadable { name, cause, .. } = file;
    if role().is_borrowed() {
        print(&format!("<cmd>: error: file could not be opened:\n  {name}\n  {cause}\n"));
        starred("ERROR", "parsing failed");
    } else {
        print(&snippets::unreadable(file));
    }
}

/// An error that has no place in the program.
pub(crate) fn failure(text: impl fmt::Display) {
    if role().is_borrowed() { starred("ERROR", text) } else { plain(format_args!("error: {text}")) }
}

/// Explains an error with which the library stopped.
pub(crate) fn stopped(error: &Error) {
    match (error, stop::reason()) {
        (Error::Stopped(stop), Some(_)) if role().is_borrowed() => abandoned(stop.growing()),
        (Error::Stopped(stop), Some(reason)) => {
            print(&snippets::stopped(&Stopped(reason, stop.growing()).to_string(), stop.rule()));
        }
        _ => failure(error),
    }
}

/// Explains a stop from outside the library. This does not allocate.
pub(super) fn abandoned(growing: Option<&str>) {
    let reason = stop::reason().unwrap_or(Reason::OutOfMemory);
    let why = Stopped(reason, growing);
    match (role(), reason) {
        (Role::Elpis, _) => plain(format_args!("stopped: {why}")),
        (_, Reason::MemoryLimit | Reason::OutOfMemory) => starred("ERROR", why),
        (_, Reason::Signal | Reason::TimeLimit) => {
            starred("Info", "INTERRUPTED by signal!");
            growing.inspect(|_| starred("Info", why));
        }
    }
}

fn note(text: fmt::Arguments<'_>) {
    match role() {
        Role::Elpis => plain(format_args!("note: {text}")),
        _ => starred("Info", text),
    }
}

/// Says why a growing horizon has ended without an answer.
pub(crate) fn no_step() {
    note(format_args!("there is no plan: no later step has a world view either"));
}

/// Says what the result of a growing horizon leaves open. This does not allocate.
pub(super) fn steps(Summary { call, totals, .. }: &Summary<'_>) {
    match (call.answered_step(), totals.last_refuted) {
        (Some(step), _) if !step.is_shortest && totals.found == call.found => note(format_args!(
            "step {} is not proved shortest, since earlier steps were left open",
            step.number
        )),
        (None, Some(step)) if call.ending == Ending::Stopped => {
            note(format_args!("the last step that was refuted is {step}"));
        }
        _ => {}
    }
}

/// Follows a bare `UNSATISFIABLE`. This does not allocate.
pub(super) fn offer_explanation() {
    if role() == Role::Elpis && is_wanted(Warning::Other) && io::stderr().is_terminal() {
        plain(format_args!("hint: `--explain` says which statements are to blame"));
    }
}

/// A reason to stop, and the predicate that was growing.
struct Stopped<'a>(Reason, Option<&'a str>);

impl fmt::Display for Stopped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)?;
        self.1.map_or(Ok(()), |predicate| write!(f, " while `{predicate}` was growing"))
    }
}

fn kind_of(warning: &Diagnostic) -> Warning {
    match warning.kind() {
        DiagnosticKind::UndefinedAtom => Warning::AtomUndefined,
        DiagnosticKind::UndefinedOperation => Warning::OperationUndefined,
        DiagnosticKind::GlobalVariable => Warning::GlobalVariable,
        _ if warning.message().ends_with("already included") => Warning::FileIncluded,
        _ => Warning::Other,
    }
}

fn role() -> Role {
    STYLE.get().map_or(Role::Elpis, |&(role, _)| role)
}

fn is_wanted(kind: Warning) -> bool {
    STYLE.get().is_none_or(|(_, wanted)| wanted.contains(&kind))
}

/// The form in which clingo speaks of the run, rather than of the program.
fn starred(level: &str, text: impl fmt::Display) {
    plain(format_args!("*** {level:<5}: ({}): {text}", role()));
}

fn plain(line: fmt::Arguments<'_>) {
    status::clear();
    let _ = writeln!(io::stderr(), "{line}");
}

fn print(message: &str) {
    status::clear();
    trace(message);
}
