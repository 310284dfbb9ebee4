//! Errors and warnings, as data. Rendering them is the caller's job.

use std::fmt;

use crate::source::Span;
use crate::symbol::SymbolError;

/// Why there is no ground program.
#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The input is wrong. There is at least one diagnostic.
    Input(Vec<Diagnostic>),
    /// The [`Budget`](crate::Budget) ran out.
    Interrupted {
        /// The predicate that was growing fastest, as `name/arity`, if one was.
        growing: Option<String>,
        /// The rule that was being instantiated, if one was.
        rule: Option<Span>,
    },
}

/// An error or a warning about the input.
#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What sort of thing is wrong.
    pub kind: DiagnosticKind,
    /// What is wrong, in one line that starts in lower case and has no full stop.
    pub message: String,
    /// Where it is wrong.
    pub span: Span,
    /// Other places that bear on it.
    pub notes: Vec<Note>,
    /// What to change.
    pub help: Option<String>,
    /// For an unsafe variable or an `#include`, the whole statement that it stands in.
    pub statement: Option<Span>,
}

/// A remark on a second place.
#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Note {
    /// The place.
    pub span: Span,
    /// What it has to do with the diagnostic.
    pub message: String,
}

/// The sorts of [`Diagnostic`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The text is not in the language.
    Syntax,
    /// The construct is refused on purpose, such as `#script`.
    Unsupported,
    /// A statement parses but makes no sense, such as a constant that is defined twice.
    Invalid,
    /// Nothing binds a variable.
    UnsafeVariable,
    /// An `#include` was not resolved.
    Include,
    /// An integer left the 32-bit range.
    Overflow,
    /// The input passed a stated limit on nesting or size.
    Limit,
    /// Warning: an instance was dropped, since an operation in it has no value.
    UndefinedOperation,
    /// Warning: a predicate occurs in no head.
    UndefinedAtom,
    /// Warning: an aggregate's tuple holds a global variable.
    GlobalVariable,
    /// Warning: some input has no effect, such as a file that is included twice.
    Ignored,
    /// A function of the host failed.
    Function,
    /// A part derives an atom that an earlier step has settled.
    Redefinition,
    /// Warning: some input is read as it stands, but may be a slip.
    Doubtful,
}

impl Diagnostic {
    pub(crate) fn new(kind: DiagnosticKind, span: Span, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), span, notes: Vec::new(), help: None, statement: None }
    }

    /// `what` is the number or the operation that is out of range.
    pub(crate) fn overflow(span: Span, what: &str) -> Self {
        Self::new(
            DiagnosticKind::Overflow,
            span,
            format!("integer overflow in `{}`", abridge(what)),
        )
        .with_help(format!("integers range from {} to {}", i32::MIN, i32::MAX))
    }

    pub(crate) fn limit(span: Span, what: impl Into<String>) -> Self {
        Self::new(DiagnosticKind::Limit, span, what)
    }

    /// The error for a term that is beyond the limits of the symbol table.
    pub(crate) fn large_term(span: Span, error: SymbolError) -> Self {
        Self::limit(span, error.to_string())
            .with_help("use smaller terms; if a rule builds ever larger ones, give it a bound")
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn with_statement(self, statement: Span) -> Self {
        Self { statement: Some(statement), ..self }
    }

    pub(crate) fn with_note(mut self, span: Span, message: impl Into<String>) -> Self {
        self.notes.push(Note { span, message: message.into() });
        self
    }
}

/// An [`Error`] on its way up. The box keeps results small in the inner loops.
pub(crate) type Fallible<T = ()> = Result<T, Box<Error>>;

impl From<Diagnostic> for Box<Error> {
    fn from(diagnostic: Diagnostic) -> Self {
        Box::new(Error::Input(vec![diagnostic]))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(all) => all.first().map_or(Ok(()), |first| first.fmt(f)),
            Self::Interrupted { growing: None, .. } => f.write_str("grounding was interrupted"),
            Self::Interrupted { growing: Some(predicate), .. } => {
                write!(f, "grounding was interrupted while {predicate} was growing")
            }
        }
    }
}

impl std::error::Error for Error {}

/// The start of a text that may be long, on one line.
pub(crate) fn abridge(text: &str) -> String {
    let mut short: String = text.chars().take(40).take_while(|c| !c.is_control()).collect();
    if short.len() < text.len() {
        short.push_str("...");
    }
    short
}
