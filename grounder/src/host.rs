//! All that the grounder knows of the world outside: limits, includes and tracing.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, DiagnosticKind, Error, Fallible};
use crate::source::{SourceId, Span};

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
}

/// What the caller lends to a grounding. By default: no limit, no includes and no trace.
#[derive(Default)]
pub struct Host<'a> {
    budget: Option<&'a mut dyn Budget>,
    resolver: Option<&'a mut dyn Resolver>,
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
    pub(crate) warnings: Vec<Diagnostic>,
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
        let is_wanted = self.warnings.len() < MAX_WARNINGS && !self.quiet.contains(&span.source());
        if is_wanted && self.warned.insert((kind, span)) {
            self.warnings.push(Diagnostic::new(kind, span, message()));
        }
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
}
