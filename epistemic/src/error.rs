//! What can go wrong, and where.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use elpis_grounder::{DiagnosticKind, Sources, Span, SymbolError};
use elpis_solver::AtLeast;

use crate::count::Count;
use crate::limits::{Meter, StopReason};

/// Why there is no answer.
///
/// ```
/// use elpis::{DiagnosticKind, Error, Program};
///
/// let Err(Error::Input(errors)) = Program::new("p(1).\nq(X) :- not p(X).") else { panic!() };
/// assert_eq!(errors[0].kind(), DiagnosticKind::UnsafeVariable);
/// assert_eq!(errors[0].location().line(), 2);
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The program's text is wrong. There is at least one diagnostic.
    #[error("{}", .0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))]
    Input(Vec<Diagnostic>),
    /// A fact that was built from values is not an atom.
    #[error("fact number {position} is not an atom: {cause}")]
    #[non_exhaustive]
    Fact {
        /// How many facts were added before it.
        position: usize,
        /// What is wrong with it.
        cause: SymbolError,
    },
    /// A term that names a part or an external atom is not an atom.
    #[error("the term is not an atom: {0}")]
    Term(SymbolError),
    /// A limit was reached, or the run was cancelled.
    #[error("{0}")]
    Stopped(Stop),
}

impl Error {
    /// The error for a search that `meter` has interrupted.
    pub(crate) fn stopped(meter: &Meter) -> Self {
        Self::Stopped(Stop::by(meter))
    }

    /// The same for a count.
    pub(crate) fn stopped_count(meter: &Meter, AtLeast(found): AtLeast) -> Self {
        Self::Stopped(Stop { at_least: Some(Box::new(Count(found))), ..Stop::by(meter) })
    }

    pub(crate) fn from_grounder(
        error: elpis_grounder::Error,
        sources: &Arc<Sources>,
        meter: &Meter,
    ) -> Self {
        match error {
            elpis_grounder::Error::Input(errors) => {
                Self::Input(errors.into_iter().map(|e| Diagnostic::new(e, sources)).collect())
            }
            elpis_grounder::Error::Interrupted { growing, rule } => {
                let rule = rule.map(|span| Location::new(span, sources));
                Self::Stopped(Stop { growing, rule, ..Stop::by(meter) })
            }
            other => unreachable!("the grounder has a new kind of error: {other}"),
        }
    }
}

/// How and where a run was stopped.
#[derive(Clone, Debug)]
pub struct Stop {
    reason: StopReason,
    growing: Option<String>,
    rule: Option<Location>,
    at_least: Option<Box<Count>>,
}

impl Stop {
    fn by(meter: &Meter) -> Self {
        Self { reason: meter.stop_reason(), growing: None, rule: None, at_least: None }
    }

    /// What stopped it.
    pub fn reason(&self) -> StopReason {
        self.reason
    }

    /// If it was grounding: the predicate that was growing fastest, as `name/arity`.
    pub fn growing(&self) -> Option<&str> {
        self.growing.as_deref()
    }

    /// If it was grounding: the rule that it was at.
    pub fn rule(&self) -> Option<&Location> {
        self.rule.as_ref()
    }

    /// If it was counting: how many answers there are for certain.
    pub fn at_least(&self) -> Option<&Count> {
        self.at_least.as_deref()
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.reason {
            StopReason::Cancelled => "cancelled",
            StopReason::WorkLimit => "the work limit was reached",
            StopReason::MemoryLimit => "the memory limit was reached",
        })?;
        self.growing.as_ref().map_or(Ok(()), |name| write!(f, " while `{name}` was growing"))
    }
}

/// An error or a warning about a place in the program's text.
///
/// It displays as `name:line:column: message`.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    kind: DiagnosticKind,
    message: String,
    location: Location,
    notes: Vec<(Location, String)>,
    help: Option<String>,
    statement: Option<Location>,
}

impl Diagnostic {
    pub(crate) fn new(diagnostic: elpis_grounder::Diagnostic, sources: &Arc<Sources>) -> Self {
        let elpis_grounder::Diagnostic { kind, message, span, notes, help, statement, .. } =
            diagnostic;
        let statement = statement.map(|span| Location::new(span, sources));
        let notes = notes.into_iter().map(|note| (Location::new(note.span, sources), note.message));
        Self {
            kind,
            message,
            location: Location::new(span, sources),
            notes: notes.collect(),
            help,
            statement,
        }
    }

    /// The refusal of a subjective literal in a program that is to be solved as a plain one.
    pub(crate) fn not_plain(location: Location) -> Self {
        let message = "a program with subjective literals has no answer sets of its own";
        let help = "ask for its world views, and then for the answer sets of each";
        Self::unsupported(location, message, help)
    }

    pub(crate) fn unsupported(location: Location, message: &str, help: &str) -> Self {
        let (message, help) = (message.to_owned(), Some(help.to_owned()));
        Self {
            kind: DiagnosticKind::Unsupported,
            message,
            location,
            notes: Vec::new(),
            help,
            statement: None,
        }
    }

    /// What sort of thing is wrong.
    pub fn kind(&self) -> DiagnosticKind {
        self.kind
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it is wrong.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// For an unsafe variable or an `#include`, the whole statement that it stands in.
    pub fn statement(&self) -> Option<&Location> {
        self.statement.as_ref()
    }

    /// Other places, each with what it has to do with the diagnostic.
    pub fn notes(&self) -> impl ExactSizeIterator<Item = (&Location, &str)> {
        self.notes.iter().map(|(location, message)| (location, message.as_str()))
    }

    /// What to change.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.location, self.message)
    }
}

/// A stretch of one of the program's sources. It displays as `name:line:column`.
#[derive(Clone)]
pub struct Location {
    sources: Arc<Sources>,
    span: Span,
}

impl Location {
    pub(crate) fn new(span: Span, sources: &Arc<Sources>) -> Self {
        Self { sources: Arc::clone(sources), span }
    }

    /// The name that the source was added or included under.
    pub fn source_name(&self) -> &str {
        self.sources.name(self.span.source())
    }

    /// The whole text of the source, less a byte-order mark.
    pub fn source_text(&self) -> &str {
        self.sources.text(self.span.source())
    }

    /// The bytes of the stretch in [`source_text`](Self::source_text).
    pub fn range(&self) -> Range<usize> {
        self.span.range()
    }

    /// The line on which it starts, from 1.
    pub fn line(&self) -> usize {
        self.sources.position(self.span).line
    }

    /// The column at which it starts, in characters from 1.
    pub fn column(&self) -> usize {
        self.sources.position(self.span).column
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let position = self.sources.position(self.span);
        write!(f, "{}:{}:{}", self.source_name(), position.line, position.column)
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
