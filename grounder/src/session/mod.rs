//! Grounding a program in steps, each of which adds some of its parts.

mod any_step;
mod stationary;

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Error, Fallible};
use crate::ground::{Atom, External, Level, Program, Round};
use crate::host::{Host, Monitor, Warnings};
use crate::incmode::{self, Incmode};
use crate::input::Input;
use crate::instantiate::{Instance, lower_externals};
use crate::rewrite::{Constants, Rewriter, Settings};
use crate::source::{Sources, Span};
use crate::symbol::{Symbol, Symbols};
use crate::syntax::tree::Tree;
use crate::translate::Ledger;
pub use any_step::{AnyStep, Belongs, Carried};

/// A program whose parts are grounded step by step, with clingo's multi-shot meaning.
///
/// A step sees the atoms of the steps before it, and costs what it adds. It only appends atoms and
/// rules, so all numbers stay as they are. An atom that nothing has derived so far is false in the
/// rules of a step for good. Deriving an atom that an earlier step has left open is an error,
/// unless the atom is `#external`.
///
/// ```
/// use elpis_grounder::{Dialect, Grounder, Host};
///
/// let mut grounder = Grounder::new();
/// grounder.add_source("main", "p(0). #program next(t). p(t) :- p(t-1).", Dialect::Clingo);
/// let mut session = grounder.session(Host::new()).result?;
/// let one = session.symbols_mut().number(1);
/// session.ground(&[("base", &[]), ("next", &[one])], Host::new())?;
/// assert_eq!(session.program()?.always_shown().len(), 2);
/// # Ok::<(), elpis_grounder::Error>(())
/// ```
#[derive(Debug)]
pub struct Session {
    /// Its facts have their constants replaced.
    tree: Arc<Tree>,
    aspif: Program,
    constants: Constants,
    settings: Settings,
    incmode: Option<Incmode>,
    sources: Sources,
    warnings: Warnings,
    /// Between steps, the symbols and the rules are in the program.
    instance: Instance,
    ledger: Ledger,
    program: Arc<Program>,
    /// How many of the rules are from the steps, if there has been one.
    lasting: Option<usize>,
    /// Whether the rules after those say what the externals are now.
    is_lowered: bool,
    /// What has left a step half done.
    failure: Option<Error>,
}

impl Session {
    pub(crate) fn open(
        input: Input,
        sources: Sources,
        monitor: &mut Monitor<'_>,
    ) -> Fallible<Self> {
        let Input { mut tree, given, symbols, aspif, settings, .. } = input;
        let (mut instance, mut constants) = (Instance::default(), Constants::default());
        instance.flat.outline.first_subjective = aspif.first_subjective;
        (instance.symbols, instance.flat.facts) = (symbols, given);
        // This names the predicates, which are not to be warned of.
        instance.start_from(&mut aspif.clone(), monitor)?;
        let (symbols, held) = (std::mem::take(&mut instance.symbols), tree.memory());
        let mut rewriter =
            Rewriter::new(&mut instance.flat, symbols, &mut constants, settings, held, monitor);
        rewriter.declare(&tree.directives, std::mem::take(&mut tree.facts))?;
        rewriter.check_all(&tree.rules, &tree.blocks)?;
        let mut symbols = rewriter.finish()?;
        tree.facts = std::mem::take(&mut instance.flat.facts);
        let mut session = Self {
            incmode: tree.incmode.map(|_| Incmode::new(&constants, &mut symbols)),
            program: Arc::new(Program { symbols, ..Program::default() }),
            warnings: monitor.warnings.clone(),
            ledger: Ledger::default(),
            lasting: None,
            is_lowered: true,
            failure: None,
            tree: Arc::new(tree),
            aspif,
            constants,
            settings,
            sources,
            instance,
        };
        session.restart();
        Ok(session)
    }

    /// Forgets all steps. Symbols keep their meaning, and nothing is parsed again.
    pub fn restart(&mut self) {
        let mut flat = std::mem::take(&mut self.instance.flat);
        flat.outline.exclusions = 0;
        self.program = Arc::new(Program {
            symbols: std::mem::take(self.symbols_mut()),
            first_subjective: flat.outline.first_subjective,
            has_show: flat.outline.has_show,
            ..Program::default()
        });
        (self.instance, self.ledger) = Default::default();
        (self.instance.flat, self.lasting) = (flat, None);
    }

    /// Another session on the same input and with the same symbols, which has grounded nothing.
    fn fork(&self) -> Self {
        let mut instance = Instance::default();
        instance.flat.predicates = self.instance.flat.predicates.clone();
        instance.flat.outline = self.instance.flat.outline.clone();
        let program = Program { symbols: self.program.symbols.clone(), ..Program::default() };
        let mut fork = Self {
            tree: Arc::clone(&self.tree),
            aspif: self.aspif.clone(),
            constants: self.constants.clone(),
            sources: self.sources.clone(),
            warnings: self.warnings.clone(),
            instance,
            ledger: Ledger::default(),
            program: Arc::new(program),
            failure: None,
            ..*self
        };
        fork.restart();
        fork
    }

    /// Grounds some parts, each with a name and arguments, as one step. As in clingo, a part that
    /// the program does not have is empty.
    ///
    /// # Errors
    ///
    /// If the input is wrong or the budget runs out. The session then gives that error for good.
    pub fn ground(&mut self, parts: &[(&str, &[Symbol])], host: Host<'_>) -> Result<(), Error> {
        self.failure.clone().map_or(Ok(()), Err)?;
        let mut monitor = Monitor::new(host);
        monitor.warnings = std::mem::take(&mut self.warnings);
        self.failure = self.step(parts, &mut monitor).err().map(|error| *error);
        self.warnings = monitor.warnings;
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Grounds a step of `#include <incmode>`, and moves the true `query` on to it. The steps must
    /// come in order, from 0.
    ///
    /// # Errors
    ///
    /// As for [`ground`](Self::ground).
    pub fn ground_step(&mut self, step: usize, host: Host<'_>) -> Result<(), Error> {
        let query =
            |this: &mut Self, step| incmode::query(step, this.symbols_mut()).map_err(|it| *it);
        if let Some(before) = step.checked_sub(1) {
            let atom = query(self, before)?;
            self.set_external(atom, External::Released);
        }
        let number = [self.symbols_mut().number(step as i32)];
        self.ground(&incmode::parts(&number), host)?;
        let atom = query(self, step)?;
        self.set_external(atom, External::True);
        Ok(())
    }

    pub(crate) fn step(
        &mut self,
        parts: &[(&str, &[Symbol])],
        monitor: &mut Monitor<'_>,
    ) -> Fallible {
        let Self { tree, instance, constants, .. } = self;
        let program = Arc::make_mut(&mut self.program);
        instance.symbols = std::mem::take(&mut program.symbols);
        if let Some(lasting) = self.lasting {
            program.rules.truncate(lasting);
            instance.draft.resume(program.take_rules());
        } else {
            *program = self.aspif.clone();
            instance.start_from(program, monitor)?;
        }
        let owned = parts.iter().map(|&(name, arguments)| (name.to_owned(), arguments.to_vec()));
        program.history.push(Round { parts: owned.collect(), ..Round::default() });
        let has_base = parts.contains(&("base", &[]));
        if has_base {
            instance.flat.facts = tree.facts.clone();
        }
        monitor.retained = self.sources.memory() + tree.memory() + self.ledger.memory();
        let (held, symbols) = (instance.draft.memory(), std::mem::take(&mut instance.symbols));
        let mut rewriter =
            Rewriter::new(&mut instance.flat, symbols, constants, self.settings, held, monitor);
        rewriter.rules(tree.rules.iter().take_while(|_| has_base))?;
        parts
            .iter()
            .try_for_each(|&(name, arguments)| rewriter.part(&tree.blocks, name, arguments))?;
        instance.symbols = rewriter.finish()?;
        instance.instantiate(monitor)?;
        self.ledger.translate(instance, program, monitor)?;
        instance.end_step();
        (self.lasting, self.is_lowered) = (Some(program.rules.len()), false);
        monitor.poll(program.rules.memory())
    }

    /// Gives an `#external` atom a value. Returns false, and does nothing, if it is not external:
    /// if no step has declared it, a rule derives it, or it has been released.
    pub fn set_external(&mut self, atom: Symbol, value: External) -> bool {
        let lit =
            self.instance.find(atom, &self.program.symbols).filter(|_| self.failure.is_none());
        self.is_lowered = false;
        let is_set = lit.is_some_and(|lit| self.ledger.set_external(lit.atom(), value));
        if is_set && let Some(round) = Arc::make_mut(&mut self.program).history.last_mut() {
            round.externals.insert(atom, value);
        }
        is_set
    }

    /// The atoms that are external, in order, with their values.
    pub fn externals(&self) -> impl Iterator<Item = (Atom, External)> {
        self.ledger.externals.iter().map(|(&atom, &value)| (atom, value))
    }

    /// The program so far, with the externals as they are now. It is copied at the next change,
    /// unless the caller has dropped it by then.
    ///
    /// # Errors
    ///
    /// If a step has failed.
    pub fn program(&mut self) -> Result<Arc<Program>, Error> {
        if self.lasting.is_none() {
            self.ground(&[], Host::new())?;
        }
        self.failure.clone().map_or(Ok(()), Err)?;
        if !std::mem::replace(&mut self.is_lowered, true) {
            let lasting = self.lasting_rules();
            let rules = &mut Arc::make_mut(&mut self.program).rules;
            rules.truncate(lasting);
            lower_externals(self.ledger.externals.iter().map(|it| (*it.0, *it.1)), rules);
        }
        Ok(Arc::clone(&self.program))
    }

    /// How many of the program's rules stay as they are. The others give the externals their values.
    ///
    /// Where a later step derives an external atom `a`, it does so under a new number `b`, and adds
    /// `a :- b.` No other rule has a head from an earlier step.
    pub fn lasting_rules(&self) -> usize {
        self.lasting.unwrap_or(0)
    }

    /// The table in which to build arguments and external atoms.
    pub fn symbols_mut(&mut self) -> &mut Symbols {
        &mut Arc::make_mut(&mut self.program).symbols
    }

    /// How the horizon grows, if the program has `#include <incmode>`.
    pub fn incmode(&self) -> Option<Incmode> {
        self.incmode
    }

    /// Where the first subjective literal stands, if any part has one.
    pub fn first_subjective(&self) -> Option<Span> {
        self.instance.flat.outline.first_subjective
    }

    /// Whether any part has a `#show` statement.
    pub fn has_show(&self) -> bool {
        self.instance.flat.outline.has_show
    }

    /// The first twenty warnings of all steps.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings.given
    }

    /// The costs so far. Those of later steps start from nothing, and may have the same tuples.
    pub(crate) fn take_costs(&mut self) -> Vec<Level> {
        self.ledger.paid.clear();
        std::mem::take(&mut Arc::make_mut(&mut self.program).objective)
    }

    pub(crate) fn instance(&self) -> &Instance {
        &self.instance
    }

    pub(crate) fn into_instance(self) -> Instance {
        self.instance
    }

    /// The bytes that the session holds beside its program, near enough.
    pub fn memory(&self) -> usize {
        self.sources.memory() + self.tree.memory() + self.instance.memory() + self.ledger.memory()
    }
}
