//! All that the grounder knows of the world outside: limits, includes, functions and tracing.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, DiagnosticKind, Error, Fallible, abridge};
use crate::source::{SourceId, Span};
use crate::symbol::{Name, Symbol, Symbols};

/// Decides whether grounding may go on.
pub trait Budget: Send {
    /// Called every few milliseconds in every phase, and once at the end, with the work done
    /// since the last call and the bytes held now. A unit of work is about one match of a literal.
    fn poll(&mut self, work: u64, memory: usize) -> ControlFlow<()>;

    /// Told now and then which predicate is growing fastest, as `name/arity`.
    fn growing(&mut self, _predicate: &str) {}
}

/// Finds the text behind `#include "path".`
pub trait Resolver {
    /// The text at `path`, as written in the source named `from`, or why it cannot be had.
    fn resolve(&mut self, path: &str, from: &str) -> Result<Included, String>;
}

/// Gives `@f(...)` its values.
pub trait Functions {
    /// The values of `@name(arguments)`, or why it has none; or `None` if there is no such
    /// function. One grounding asks once for each name and list of arguments.
    fn call(
        &mut self,
        name: &str,
        arguments: &[Symbol],
        symbols: &mut Symbols,
    ) -> Option<Result<Vec<Symbol>, String>>;
}

/// What a [`Resolver`] found.
#[derive(Clone, Debug)]
pub struct Included {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Included {
    /// A text and its name. A name is read only once, so one file should always get the same.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// The name of the text.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// What the caller lends to a grounding. By default: no limit, includes, functions or trace.
#[derive(Default)]
pub struct Host<'a> {
    budget: Option<&'a mut dyn Budget>,
    resolver: Option<&'a mut dyn Resolver>,
    functions: Option<&'a mut dyn Functions>,
    trace: Option<&'a mut dyn FnMut(&str)>,
}

impl<'a> Host<'a> {
    /// A host that lends nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets `budget` stop the grounding.
    #[must_use]
    pub fn budget(self, budget: &'a mut dyn Budget) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// Lets `#include` reach what `resolver` finds.
    #[must_use]
    pub fn resolver(self, resolver: &'a mut dyn Resolver) -> Self {
        Self { resolver: Some(resolver), ..self }
    }

    /// Lets `@f(...)` call `functions`.
    #[must_use]
    pub fn functions(self, functions: &'a mut dyn Functions) -> Self {
        Self { functions: Some(functions), ..self }
    }

    /// Sends rewritten rules and join plans to `sink`, a line at a time.
    #[must_use]
    pub fn trace(self, sink: &'a mut dyn FnMut(&str)) -> Self {
        Self { trace: Some(sink), ..self }
    }
}

/// The work between two polls: well under a millisecond of matching.
const POLL_INTERVAL: u64 = 8192;

/// As in gringo, a flood of warnings is cut off.
const MAX_WARNINGS: usize = 20;

/// The host as every phase sees it: a work counter, and a place for warnings.
#[derive(Default)]
pub(crate) struct Monitor<'a> {
    host: Host<'a>,
    work: u64,
    /// The bytes that earlier phases still hold.
    pub(crate) retained: usize,
    pub(crate) warnings: Warnings,
}

#[derive(Clone, Default, Debug)]
pub(crate) struct Warnings {
    pub(crate) given: Vec<Diagnostic>,
    /// The sources in whose dialects the usual warnings make no sense.
    pub(crate) quiet: Vec<SourceId>,
    warned: FxHashSet<(DiagnosticKind, Span)>,
}

impl<'a> Monitor<'a> {
    pub(crate) fn new(host: Host<'a>) -> Self {
        Self { host, ..Self::default() }
    }

    /// Counts work, and polls if that is due. `memory` gives the bytes that the caller holds.
    #[inline]
    pub(crate) fn spend(&mut self, work: usize, memory: impl FnOnce() -> usize) -> Fallible {
        if self.is_due_after(work) { self.poll(memory()) } else { Ok(()) }
    }

    /// Counts work, and says whether to [`poll`](Self::poll) now.
    #[inline]
    pub(crate) fn is_due_after(&mut self, work: usize) -> bool {
        self.work += work as u64;
        self.work >= POLL_INTERVAL
    }

    #[cold]
    pub(crate) fn poll(&mut self, memory: usize) -> Fallible {
        let (work, memory) = (std::mem::take(&mut self.work), memory.saturating_add(self.retained));
        if self.host.budget.as_mut().is_some_and(|budget| budget.poll(work, memory).is_break()) {
            return Err(Box::new(Error::Interrupted { growing: None, rule: None }));
        }
        Ok(())
    }

    pub(crate) fn report_growing(&mut self, predicate: &str) {
        if let Some(budget) = &mut self.host.budget {
            budget.growing(predicate);
        }
    }

    /// Warns once for each kind and place.
    #[cold]
    pub(crate) fn warn(
        &mut self,
        kind: DiagnosticKind,
        span: Span,
        message: impl FnOnce() -> String,
    ) {
        self.new_warning(kind, span, message);
    }

    /// The same, and returns the warning if it is given.
    pub(crate) fn new_warning(
        &mut self,
        kind: DiagnosticKind,
        span: Span,
        message: impl FnOnce() -> String,
    ) -> Option<&mut Diagnostic> {
        let Warnings { given, quiet, warned } = &mut self.warnings;
        let is_wanted = given.len() < MAX_WARNINGS && !quiet.contains(&span.source());
        (is_wanted && warned.insert((kind, span))).then_some(())?;
        given.push(Diagnostic::new(kind, span, message()));
        given.last_mut()
    }

    pub(crate) fn is_tracing(&self) -> bool {
        self.host.trace.is_some()
    }

    pub(crate) fn trace(&mut self, line: impl FnOnce() -> String) {
        if let Some(sink) = &mut self.host.trace {
            sink(&line());
        }
    }

    pub(crate) fn resolve(&mut self, path: &str, from: &str) -> Result<Included, String> {
        match &mut self.host.resolver {
            Some(resolver) => resolver.resolve(path, from),
            None => Err("the host allows no includes".to_owned()),
        }
    }

    pub(crate) fn has_functions(&self) -> bool {
        self.host.functions.is_some()
    }

    /// The values of the call at `span`.
    pub(crate) fn call(
        &mut self,
        name: Name,
        arguments: &[Symbol],
        span: Span,
        symbols: &mut Symbols,
    ) -> Fallible<Vec<Symbol>> {
        let name = symbols.text(name).to_owned();
        let result = self.host.functions.as_mut().and_then(|it| it.call(&name, arguments, symbols));
        result.ok_or_else(|| unknown_function(&name, span))?.map_err(|why| {
            let arguments: Vec<_> = arguments.iter().map(|&it| symbols.abridged(it)).collect();
            let call = abridge(&format!("@{name}({})", arguments.join(",")));
            Diagnostic::new(DiagnosticKind::Function, span, format!("`{call}` failed: {why}"))
                .with_help("add a literal that rules out these arguments, or mend the function")
                .into()
        })
    }
}

pub(crate) fn unknown_function(name: &str, span: Span) -> Diagnostic {
    let message = format!("there is no external function `@{}`", abridge(name));
    let help =
        "list its values as facts; only a program that embeds the library can give functions";
    Diagnostic::new(DiagnosticKind::Unsupported, span, message).with_help(help)
}
