//! Grounding chosen parts, and solving in between.

use std::fmt;
use std::sync::Arc;

use elpis_grounder::ground::External;
use elpis_grounder::{AnyStep, Grounder, Host, Symbol, SymbolError, Value};

use super::plain::Plain;
use crate::answer::{AnswerSets, WorldViews};
use crate::error::{Diagnostic, Error};
use crate::input::{Builder, Callbacks, Grounded, Term};
use crate::limits::{Limits, Meter, Share};
use crate::options::Options;
use crate::options::Reasoning;
use crate::program::Program;

/// A program whose `#program` parts are grounded step by step, with clingo's multi-shot meaning.
///
/// A step sees the atoms of the steps before it, and costs what it adds. An atom that nothing has
/// derived so far is false in its rules for good. Deriving an atom that an earlier step has left
/// open is an error, unless the atom is `#external`.
///
/// ```
/// use elpis::{External, Program, Reasoning, Term};
///
/// let text = "on(0).  #program tick(t).  #external press(t).  on(t) :- on(t-1), not press(t).";
/// let mut session = Program::builder().text(text).session()?;
/// session.ground([Term::constant("base"), Term::function("tick", [1])])?;
/// let answer = |session: &mut elpis::Session| -> Result<String, elpis::Error> {
///     Ok(session.answer_sets(Reasoning::default())?.next().unwrap()?.to_string())
/// };
/// assert_eq!(answer(&mut session)?, "on(0) on(1)");
/// session.set_external(&Term::function("press", [1]), External::True)?;
/// assert_eq!(answer(&mut session)?, "on(0) press(1)");
/// # Ok::<(), elpis::Error>(())
/// ```
pub struct Session {
    pub(super) grounder: elpis_grounder::Session,
    callbacks: Callbacks,
    pub(super) context: Grounded<()>,
    pub(super) plain: Plain,
    /// What the grounder holds beside the program.
    memory: Share,
    failure: Option<Error>,
}

impl Builder {
    /// Parses and checks the input, so that its parts can be grounded in steps.
    pub fn session(self) -> Result<Session, Error> {
        let (grounded, callbacks) = self.run(Grounder::session)?;
        Ok(Session::new(grounded, callbacks))
    }
}

impl Session {
    pub(super) fn new(grounded: Grounded<elpis_grounder::Session>, callbacks: Callbacks) -> Self {
        let (grounder, context) = grounded.split();
        let memory = context.meter.share(grounder.memory());
        Self { grounder, callbacks, context, plain: Plain::default(), memory, failure: None }
    }

    /// Grounds some parts as one step. The term `step(3)` names the part `#program step(t).` with
    /// 3 for `t`. As in clingo, a part that the program does not have is empty.
    ///
    /// # Errors
    ///
    /// If the input is wrong or a limit is reached. The step is then half done, so the session
    /// fails from there on. Only [`Error::Term`] leaves it as it was.
    pub fn ground(&mut self, parts: impl IntoIterator<Item = Term>) -> Result<(), Error> {
        let mut owned = Vec::new();
        for part in parts {
            let symbol = self.intern(&part)?;
            match self.grounder.symbols_mut().value(symbol) {
                Value::Function { name, negative: false, arguments } if !name.is_empty() => {
                    owned.push((name.to_owned(), arguments.to_vec()));
                }
                _ => return Err(Error::Term(SymbolError::InvalidName)),
            }
        }
        let parts: Vec<_> = owned.iter().map(|(name, arguments)| (&**name, &**arguments)).collect();
        self.run(|grounder, host| grounder.ground(&parts, host))
    }

    /// Gives an `#external` atom a value for the searches from now on. Nothing is grounded again.
    ///
    /// Returns false, and does nothing, if the atom is not external: if no step has declared it, a
    /// rule derives it, or it has been released.
    pub fn set_external(&mut self, atom: &Term, value: External) -> Result<bool, Error> {
        let atom = self.intern(atom)?;
        Ok(self.grounder.set_external(atom, value))
    }

    /// The program as it is now. Later changes to the session leave it and its answers as they are,
    /// at the price of a copy if it is still alive then.
    pub fn program(&mut self) -> Result<Program, Error> {
        self.plain.rest();
        self.snapshot()
    }

    /// The same, but the stream of answer sets goes on. So if anything has changed, this copies.
    pub(super) fn snapshot(&mut self) -> Result<Program, Error> {
        let ground = self.grounder.program().map_err(|error| self.error(error))?;
        Ok(Program::from_grounding(self.context.clone().map(|()| ground)))
    }

    /// Starts a search for the world views of the [`program`](Self::program).
    pub fn world_views(&mut self) -> Result<WorldViews, Error> {
        self.program()?.world_views()
    }

    /// Starts a search for the answer sets of a plain program. All these searches share one
    /// solver, which keeps what it learns, and has the options of the first.
    ///
    /// # Errors
    ///
    /// If any part has a subjective literal.
    pub fn answer_sets(&mut self, reasoning: Reasoning) -> Result<&mut AnswerSets, Error> {
        self.answer_sets_on(reasoning, self.context.meter.clone())
    }

    /// The last stream of [`answer_sets`](Self::answer_sets) again, until the session is changed
    /// or asked for something else.
    pub fn answer_sets_mut(&mut self) -> Option<&mut AnswerSets> {
        self.plain.stream()
    }

    pub(super) fn answer_sets_on(
        &mut self,
        reasoning: Reasoning,
        meter: Meter,
    ) -> Result<&mut AnswerSets, Error> {
        let listing = Arc::clone(self.program()?.plain_listing()?);
        let options = &self.context.options.solver;
        Ok(self.plain.start(&self.grounder, listing, reasoning, options, meter))
    }

    /// The first twenty warnings of all steps.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.context.warnings
    }

    /// Whether any part has a subjective literal.
    pub fn is_epistemic(&self) -> bool {
        self.grounder.first_subjective().is_some()
    }

    /// Changes the semantics or the techniques for searches that start from now on.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.context.options
    }

    /// Replaces the limits for steps and searches from now on, and starts their count afresh.
    pub fn set_limits(&mut self, limits: Limits) {
        self.context.meter = self.context.meter.restart(limits);
        self.memory = self.context.meter.share(self.grounder.memory());
    }

    fn intern(&mut self, term: &Term) -> Result<Symbol, Error> {
        self.plain.rest();
        term.intern(self.grounder.symbols_mut()).map_err(Error::Term)
    }

    /// Whether it has grounded just step 0, and all later steps are the same. A function of the
    /// host might tell them apart.
    pub(super) fn is_stationary(&mut self) -> bool {
        self.callbacks.functions.is_empty() && self.grounder.is_stationary()
    }

    /// Grounds the step that stands for all of those, and starts again.
    pub(super) fn ground_any_step(&mut self, meter: &Meter) -> Option<AnyStep> {
        self.memory.resize(0);
        let step = self.callbacks.lend(meter, |host| self.grounder.ground_any_step(host));
        self.memory.resize(self.grounder.memory());
        step
    }

    /// Runs one step of the grounder.
    pub(super) fn run(
        &mut self,
        step: impl FnOnce(&mut elpis_grounder::Session, Host<'_>) -> Result<(), elpis_grounder::Error>,
    ) -> Result<(), Error> {
        self.plain.rest();
        // Meanwhile the grounder reports its own memory.
        self.memory.resize(0);
        let Grounded { warnings, sources, meter, .. } = &mut self.context;
        let result = self.callbacks.lend(meter, |host| step(&mut self.grounder, host));
        let new = self.grounder.warnings()[warnings.len()..].iter();
        warnings.extend(new.map(|warning| Diagnostic::new(warning.clone(), sources)));
        self.memory.resize(self.grounder.memory());
        result.map_err(|error| self.error(error))
    }

    /// A step that was stopped stays so under new limits, which know nothing of that.
    fn error(&mut self, error: elpis_grounder::Error) -> Error {
        let Grounded { sources, meter, .. } = &self.context;
        self.failure.get_or_insert_with(|| Error::from_grounder(error, sources, meter)).clone()
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("options", &self.context.options).finish_non_exhaustive()
    }
}
