//! What goes in: texts, constants and facts, and what the host lends to the grounder.

mod host;
mod origin;
mod term;

use std::fmt::{self, Display};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use elpis_grounder::{Dialect, Grounder, Grounding, Host, Included, Sources, SymbolError, Text};

use crate::answer::Symbol;
use crate::error::{Diagnostic, Error};
use crate::limits::{Limits, Meter, Observers, Progress};
use crate::options::{Options, Semantics, Techniques};
pub(crate) use host::Callbacks;
use host::Includes;
pub(crate) use origin::{Origin, Traced};
pub use term::Term;

/// Collects a program's input. Nothing is parsed until [`ground`](Self::ground).
///
/// ```
/// use elpis::{Program, Term};
///
/// let program = Program::builder()
///     .text("senior(P) :- age(P,A), A >= limit. #show senior/1.")
///     .constant("limit", "65")
///     .facts([("ann", 70), ("bob", 30)].map(|(name, age)| {
///         Term::function("age", [Term::constant(name), age.into()])
///     }))
///     .ground()?;
/// let view = program.world_views()?.next().unwrap()?;
/// assert_eq!(view.known()?[0].to_string(), "senior(ann)");
/// # Ok::<(), elpis::Error>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Builder {
    grounder: Grounder,
    facts: usize,
    /// The first fact that could not be added.
    bad_fact: Option<Error>,
    options: Options,
    limits: Limits,
    observers: Observers,
    callbacks: Callbacks,
    /// The account of the run that this program is a part of, in place of limits and observers.
    meter: Option<Meter>,
}

impl Builder {
    /// Starts a program that a run writes for itself.
    pub(crate) fn within(meter: &Meter, options: Options) -> Self {
        let techniques = options.techniques;
        Self { meter: Some(meter.clone()), options, ..Self::default() }.techniques(techniques)
    }

    /// Adds a text in clingo's syntax, or in aspif. Diagnostics call it `<text>`.
    pub fn text(self, text: impl Into<String>) -> Self {
        self.source("<text>", text, Dialect::Clingo)
    }

    /// Adds a text that diagnostics and the resolver know by `name`.
    ///
    /// A text in [`Dialect::Elps`] makes K15 the program's default semantics.
    pub fn source(
        mut self,
        name: impl Into<String>,
        text: impl Into<String>,
        dialect: Dialect,
    ) -> Self {
        if dialect == Dialect::Elps {
            self.options.semantics = Semantics::K15;
        }
        self.grounder.add_source(name, text, dialect);
        self
    }

    /// Defines a constant as the term written in `value`, overriding `#const`.
    pub fn constant(mut self, name: &str, value: &str) -> Self {
        self.grounder.define(name, value);
        self
    }

    /// Adds an atom as a fact. Anything else makes grounding fail with [`Error::Fact`].
    pub fn fact(mut self, atom: Term) -> Self {
        let cause = match atom.intern(self.grounder.symbols_mut()) {
            Ok(symbol) => (!self.grounder.add_fact(symbol)).then_some(SymbolError::InvalidName),
            Err(cause) => Some(cause),
        };
        if let Some(cause) = cause {
            self.bad_fact.get_or_insert(Error::Fact { position: self.facts, cause });
        }
        self.facts += 1;
        self
    }

    /// Adds each atom as a [`fact`](Self::fact).
    pub fn facts(self, atoms: impl IntoIterator<Item = Term>) -> Self {
        atoms.into_iter().fold(self, Self::fact)
    }

    /// Chooses the techniques of the grounding, and the first [options](crate::Program::options) for its searches.
    pub fn techniques(mut self, techniques: Techniques) -> Self {
        self.grounder.set_at_most_one(techniques.at_most_one);
        self.options.techniques = techniques;
        self
    }

    /// Says whether two corner cases are read as in clingo, which by default they are not. There, a
    /// variable that is global under one choice from a pool is global under all, and a constant is
    /// replaced in the atom `-c`.
    pub fn like_clingo(mut self, on: bool) -> Self {
        self.grounder.set_like_clingo(on);
        self
    }

    /// Says whether the program is read as if it had no `#show` statement.
    pub fn ignore_shows(mut self, on: bool) -> Self {
        self.grounder.set_ignore_shows(on);
        self
    }

    /// Limits the grounding and all searches on the program.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Lets `#include` reach what `resolve` finds. Without a resolver it reaches nothing.
    ///
    /// `resolve` gets the path as written and the name of the source that includes it. Its error
    /// becomes part of the diagnostic.
    ///
    /// ```
    /// use elpis::{Included, Program};
    ///
    /// let text = r#"#include "colours"."#;
    /// assert!(Program::new(text).is_err());
    /// let library = |path: &str, _from: &str| match path {
    ///     "colours" => Ok(Included::new(path, "colour(red; green).")),
    ///     _ => Err("it is not in the library".to_owned()),
    /// };
    /// assert!(Program::builder().text(text).resolver(library).ground().is_ok());
    /// ```
    pub fn resolver(
        mut self,
        resolve: impl FnMut(&str, &str) -> Result<Included, String> + Send + 'static,
    ) -> Self {
        self.callbacks.resolver =
            Some(Includes { resolve: Box::new(resolve), links: Default::default() });
        self
    }

    /// Lets `@name(...)` stand for each of the values that `function` gives, as an interval does.
    ///
    /// A grounding calls it once for each list of arguments, in no stated order, and an
    /// [explanation](crate::Program::explain) grounds again. Its error becomes a diagnostic at the call.
    /// Of two functions with one name, the later counts.
    ///
    /// ```
    /// use elpis::{Program, Term};
    ///
    /// let program = Program::builder()
    ///     .text(r#"word(@words("to be"))."#)
    ///     .function("words", |arguments| {
    ///         let text = arguments.first().and_then(|it| it.as_str()).ok_or("expected a string")?;
    ///         Ok(text.split(' ').map(Term::from).collect())
    ///     })
    ///     .ground()?;
    /// let view = program.world_views()?.next().unwrap()?;
    /// assert_eq!(format!("{:?}", view.known()?), r#"[word("be"), word("to")]"#);
    /// # Ok::<(), elpis::Error>(())
    /// ```
    pub fn function(
        self,
        name: impl Into<String>,
        mut function: impl FnMut(&[Symbol<'_>]) -> Result<Vec<Term>, String> + Send + 'static,
    ) -> Self {
        let name = name.into();
        self.functions(move |called, arguments| (called == name).then(|| function(arguments)))
    }

    /// The same as [`function`](Self::function), for functions that are looked up when they are
    /// called. `lookup` gets the name and the arguments, and gives `None` for a name that it lacks.
    pub fn functions(
        mut self,
        lookup: impl FnMut(&str, &[Symbol<'_>]) -> Option<Result<Vec<Term>, String>> + Send + 'static,
    ) -> Self {
        self.callbacks.functions.0.push(Arc::new(Mutex::new(lookup)));
        self
    }

    /// Calls `report` after about each millisecond of work. `Break` cancels what is running.
    ///
    /// This is how a host without threads sets a deadline:
    ///
    /// ```
    /// use std::ops::ControlFlow::{Break, Continue};
    /// use std::time::{Duration, Instant};
    ///
    /// let deadline = Instant::now() + Duration::from_millis(20);
    /// let endless = elpis::Program::builder()
    ///     .text("p(0). p(X+1) :- p(X).")
    ///     .on_progress(move |_| if Instant::now() < deadline { Continue(()) } else { Break(()) });
    /// assert!(matches!(endless.ground(), Err(elpis::Error::Stopped(_))));
    /// ```
    pub fn on_progress(
        mut self,
        report: impl Fn(Progress<'_>) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.observers.progress = Some(Arc::new(report));
        self
    }

    /// Sends rewritten rules, join plans and candidates to `sink`, a line at a time.
    ///
    /// The lines are for people, and may change in any release.
    pub fn on_trace(mut self, sink: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.observers.trace = Some(Arc::new(sink));
        self
    }

    /// Parses and grounds the input for a reader rather than a solver.
    ///
    /// ```
    /// let text = elpis::Program::builder().text("p(X) :- X = 1..2, not &k{ q(X) }.").ground_text()?;
    /// assert_eq!(text.to_string().lines().count(), 2);
    /// # Ok::<(), elpis::Error>(())
    /// ```
    pub fn ground_text(self) -> Result<GroundText, Error> {
        let (Grounded { result, warnings, .. }, _) = self.run(Grounder::ground_text)?;
        Ok(GroundText { text: result, warnings })
    }

    /// Runs the grounder, and gives back the callbacks for any further step.
    pub(crate) fn run<T>(
        mut self,
        ground: fn(Grounder, Host<'_>) -> Grounding<T>,
    ) -> Result<(Grounded<T>, Callbacks), Error> {
        self.bad_fact.map_or(Ok(()), Err)?;
        let meter = self.meter.unwrap_or_else(|| Meter::new(self.limits, self.observers));
        let input = self.grounder.without_symbols();
        let Grounding { result, warnings, sources, .. } =
            self.callbacks.lend(&meter, |host| ground(self.grounder, host));
        let sources = Arc::new(sources);
        let result = result.map_err(|error| Error::from_grounder(error, &sources, &meter))?;
        let warnings = warnings.into_iter().map(|w| Diagnostic::new(w, &sources)).collect();
        let origin = Arc::new(Origin::new(input, &sources, &mut self.callbacks));
        let options = self.options;
        Ok((Grounded { result, warnings, sources, origin, meter, options }, self.callbacks))
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("limits", &self.limits).finish_non_exhaustive()
    }
}

/// A grounding that succeeded.
#[derive(Clone)]
pub(crate) struct Grounded<T> {
    pub(crate) result: T,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) sources: Arc<Sources>,
    pub(crate) origin: Arc<Origin>,
    pub(crate) meter: Meter,
    pub(crate) options: Options,
}

impl<T> Grounded<T> {
    pub(crate) fn map<U>(self, convert: impl FnOnce(T) -> U) -> Grounded<U> {
        let Self { result, warnings, sources, origin, meter, options } = self;
        Grounded { result: convert(result), warnings, sources, origin, meter, options }
    }

    /// The result, and all that came with it.
    pub(crate) fn split(self) -> (T, Grounded<()>) {
        let Self { result, warnings, sources, origin, meter, options } = self;
        (result, Grounded { result: (), warnings, sources, origin, meter, options })
    }
}

/// A ground program that displays as valid input, with the same world views as its source.
#[derive(Debug)]
pub struct GroundText {
    text: Text,
    warnings: Vec<Diagnostic>,
}

impl GroundText {
    /// The first twenty warnings of the grounding.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl Display for GroundText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}
