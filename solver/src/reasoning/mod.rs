//! The solver as its user sees it, with the search for one model. Each question that takes more
//! than one search is a module with an `impl Solver` block: all models, their number,
//! consequences, and optima.

mod condition;
mod consequences;
mod cores;
mod count;
mod cubes;
mod descent;
mod enumeration;
mod listing;
mod minimal;
mod narrowing;
mod objective;
mod optimize;
mod parallel;
mod team;

pub use condition::Condition;
pub use count::AtLeast;
pub use enumeration::{Enumeration, OptMode};
pub use objective::CostOverflow;

use crate::budget::Meter;
use crate::cdcl::{Engine, Literal, Value, Values};
use crate::extend::{Extensions, Participants};
use crate::ids::bytes;
use crate::program::Program;
use crate::stability::Stability;
use crate::{Atom, Body, Budget, DecisionHeuristic, Head, Heuristic, Interrupted, Lit, Modifier};
use crate::{Options, Outcome, Propagator, Query, Statistics};
use descent::Descent;
use enumeration::Enumerator;
use objective::Objective;
use std::fmt;

/// An incremental answer set solver for ground programs. See the [crate] for an example.
///
/// Atoms, rules and clauses may be added between calls, and what has been learnt is kept. Each
/// call that searches *closes* the atoms made before it: they can no longer be given rules.
///
/// # Panics
///
/// A method may panic if it is given an atom that this solver did not make.
pub struct Solver {
    program: Program,
    engine: Engine,
    objective: Objective,
    enumerator: Option<Box<Enumerator>>,
    descent: Option<Box<Descent>>,
    /// The variables on which the cost bounds hang.
    guards: Vec<Literal>,
    stability: Stability,
    extensions: Option<Box<Extensions>>,
    meter: Meter,
    /// Phases and priorities for the next search. Their atoms may have no variable yet.
    phases: Vec<Lit>,
    priorities: Vec<Lit>,
    model: Values,
    core: Vec<Lit>,
}

impl Solver {
    /// A solver with an empty program and the default options.
    pub fn new() -> Self {
        Self::with_options(Options::default())
    }

    /// A solver with an empty program.
    pub fn with_options(options: Options) -> Self {
        Self::with_engine(Engine::new(options))
    }

    #[inline]
    fn with_engine(engine: Engine) -> Self {
        Self {
            program: Program::default(),
            engine,
            objective: Objective::default(),
            enumerator: None,
            descent: None,
            guards: Vec::new(),
            stability: Stability::default(),
            extensions: None,
            meter: Meter::default(),
            phases: Vec::new(),
            priorities: Vec::new(),
            model: Values::default(),
            core: Vec::new(),
        }
    }

    /// The options that it searches with.
    pub fn options(&self) -> &Options {
        &self.engine.options
    }

    /// Makes every later call answer to this budget, in place of any earlier one.
    pub fn set_budget(&mut self, budget: Box<dyn Budget>) {
        self.meter.budget = Some(budget);
    }

    /// Interrupts every search once there have been this many more conflicts, or this many more
    /// restarts, in place of any earlier limit. `u64::MAX` is no limit.
    ///
    /// The counts of other threads are added only from time to time, so they may go beyond it.
    pub fn limit_search(&mut self, conflicts: u64, restarts: u64) {
        self.engine.limit(conflicts, restarts);
    }

    /// Whether a limit of [`limit_search`](Self::limit_search) has been reached.
    pub fn has_reached_limit(&self) -> bool {
        self.engine.check_limits().is_err()
    }

    /// Makes an atom. It is false unless it is given rules before the next search.
    #[inline]
    pub fn new_atom(&mut self) -> Atom {
        self.end_enumeration();
        self.program.new_atom(None)
    }

    /// Makes an atom that may be true or false without a rule, and is never in a head.
    pub fn new_input(&mut self) -> Atom {
        self.end_enumeration();
        self.program.new_atom(Some(self.engine.new_var(false)))
    }

    /// Adds a rule. Its body may hold any atoms.
    ///
    /// # Panics
    ///
    /// If a head atom is an input or closed, or a weight is negative or missing.
    pub fn add_rule(&mut self, head: Head<'_>, body: Body<'_>) {
        self.end_enumeration();
        self.engine.statistics.rules += 1;
        self.program.add_rule(head, body);
    }

    /// Demands that one of the literals holds. Like a constraint, it supports no atom.
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.end_enumeration();
        self.engine.statistics.rules += 1;
        self.program.add_clause(clause);
    }

    /// Adds `#heuristic atom : condition. [value@priority, modifier]`.
    ///
    /// It has no effect unless [`Options::heuristic`] is [`Heuristic::Domain`].
    pub fn add_heuristic(
        &mut self,
        atom: Atom,
        modifier: Modifier,
        value: i32,
        priority: u32,
        condition: &[Lit],
    ) {
        if self.engine.options.heuristic == Heuristic::Domain {
            self.end_enumeration();
            self.engine.backtrack(0);
            self.extensions
                .get_or_insert_default()
                .domain
                .add(atom, modifier, value, priority, condition);
        }
    }

    /// Adds a propagator, which is told whenever one of the `watches` becomes true.
    pub fn add_propagator(&mut self, watches: &[Lit], propagator: Box<dyn Propagator>) {
        self.end_enumeration();
        self.engine.backtrack(0);
        self.extensions.get_or_insert_default().propagators.add(watches, propagator);
    }

    /// Asks this heuristic before every decision, in place of any earlier one.
    pub fn set_decision_heuristic(&mut self, heuristic: Box<dyn DecisionHeuristic>) {
        self.extensions.get_or_insert_default().heuristic = Some(heuristic);
    }

    /// Makes the next search try this literal before its complement. Other atoms start with the
    /// values that they had last.
    #[inline]
    pub fn set_phase(&mut self, lit: Lit) {
        self.phases.push(lit);
    }

    /// Makes the next search decide these literals first, in this order, until conflicts put
    /// others ahead. A later call goes before an earlier one, and both override
    /// [`set_phase`](Self::set_phase).
    pub fn prioritize(&mut self, lits: &[Lit]) {
        self.priorities.extend(lits.iter().rev());
    }

    /// Looks for an answer set.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn solve(&mut self, query: Query<'_>) -> Result<Outcome, Interrupted> {
        self.end_enumeration();
        self.call(|solver| {
            let atoms = &solver.program.atoms;
            solver.engine.assume(query.assumptions.iter().map(|&lit| atoms.literal(lit)));
            if let Some(clause) = query.required {
                solver.engine.require_any(clause.iter().map(|&lit| atoms.literal(lit)));
            }
            let outcome = solver.search(query.conflict_limit.unwrap_or(u64::MAX))?;
            match outcome {
                Outcome::Satisfiable => solver.keep_model(),
                Outcome::Unsatisfiable => solver.keep_core(query.assumptions),
                Outcome::Undecided => {}
            }
            Ok(outcome)
        })
    }

    /// Whether a literal holds in the last model found. It means nothing for an atom made since.
    #[inline]
    pub fn value(&self, lit: Lit) -> bool {
        let literal = self.program.atoms.get(lit.atom().positive());
        let value = literal.and_then(|literal| self.model.get(literal));
        (value == Some(&Value::True)) == lit.is_positive()
    }

    /// After an unsatisfiable call, some of its assumptions that are enough to make it so, in the
    /// order given. The clause of [`Query::require_any`] may be needed as well.
    pub fn core(&self) -> &[Lit] {
        &self.core
    }

    /// The counters, summed over all calls.
    pub fn statistics(&self) -> Statistics {
        let mut statistics = self.engine.statistics;
        statistics.atoms = self.program.atoms.len() as u64;
        statistics
    }
}

impl Solver {
    /// Loads what has been added, does the work of one call, and reports it to the budget.
    fn call<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Interrupted>,
    ) -> Result<T, Interrupted> {
        self.core.clear();
        let result = self.load().and_then(|()| work(self));
        self.settle_budget().and(result)
    }

    fn load(&mut self) -> Result<(), Interrupted> {
        self.program.load(&mut self.engine, &mut self.stability, &mut self.meter)
    }

    fn settle_budget(&mut self) -> Result<(), Interrupted> {
        let beside = self.memory_beside_engine();
        self.meter.poll(|| beside + self.engine.memory())
    }

    /// Searches on this thread for the goal that the engine has been given.
    fn search_alone(&mut self, conflict_limit: u64) -> Result<Outcome, Interrupted> {
        self.apply_steering();
        let beside = self.memory_beside_engine();
        let (engine, mut participants, meter) = self.parts();
        meter.beside(beside, |meter| engine.search(&mut participants, meter, conflict_limit))
    }

    #[inline]
    fn apply_steering(&mut self) {
        let atoms = &self.program.atoms;
        self.phases.drain(..).for_each(|lit| self.engine.phases.set(atoms.literal(lit)));
        if !self.priorities.is_empty() {
            let literals: Vec<Literal> =
                self.priorities.drain(..).rev().map(|lit| atoms.literal(lit)).collect();
            self.engine.prioritize(&literals);
        }
    }

    fn parts(&mut self) -> (&mut Engine, Participants<'_>, &mut Meter) {
        let Self { program, engine, stability, extensions, meter, .. } = self;
        let extensions = extensions.as_deref_mut();
        (engine, Participants { atoms: &program.atoms, stability, extensions }, meter)
    }

    fn has_propagators(&self) -> bool {
        self.extensions.as_ref().is_some_and(|extensions| !extensions.propagators.is_empty())
    }

    /// A solver for another thread, around a copy of the engine.
    fn copy(&self, engine: Engine) -> Self {
        let extensions = self.extensions.as_ref().map(|extensions| {
            Box::new(Extensions { domain: extensions.domain.clone(), ..Extensions::default() })
        });
        Self {
            program: self.program.closed_copy(),
            objective: self.objective.clone(),
            stability: self.stability.clone(),
            extensions,
            ..Self::with_engine(engine)
        }
    }

    /// Takes over the search of a [`Self::copy`], with all that follows its trail.
    fn adopt(&mut self, copy: &mut Self) {
        self.engine.adopt(&mut copy.engine);
        std::mem::swap(&mut self.stability, &mut copy.stability);
        if let (Some(own), Some(other)) = (&mut self.extensions, &mut copy.extensions) {
            std::mem::swap(&mut own.domain, &mut other.domain);
        }
    }

    fn literals(&self, lits: &[Lit]) -> Vec<Literal> {
        lits.iter().map(|&lit| self.program.atoms.literal(lit)).collect()
    }

    fn keep_model(&mut self) {
        Vec::clone_from(&mut self.model, self.engine.trail.values());
    }

    fn keep_core(&mut self, assumptions: &[Lit]) {
        self.core.extend(self.engine.core().iter().map(|&position| assumptions[position]));
    }

    fn memory_beside_engine(&self) -> usize {
        size_of::<Self>() + self.program.memory() + self.stability.memory() + bytes(&self.model)
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("statistics", &self.statistics()).finish_non_exhaustive()
    }
}
