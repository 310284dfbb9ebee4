//! One step that stands for all, where the steps are [all the same](super::stationary).
//!
//! It is step 2, grounded on top of step 0, with a free choice of each atom of step 1 that step 0 or
//! step 2 can have. That makes the step depend on itself, so the grounder's own fixpoint finds all
//! atoms that any step can reach. Fix the choices to the atoms of one step, and the rules are those
//! of the next.

use std::sync::Arc;

use super::Session;
use super::stationary::{Clocks, Stationary};
use crate::diagnostic::Fallible;
use crate::flat::{Effect, Expr, Goal, Pattern, PredicateId, Statement, Var};
use crate::ground::{self, Atom, External, Lit, Program};
use crate::host::{Host, Monitor};
use crate::incmode;
use crate::instantiate::FALSE;
use crate::source::Span;
use crate::symbol::{Symbol, Symbols};
use crate::syntax::tree::{Head, Rule};

const BEFORE: Symbol = Symbol::small(1);
const NOW: Symbol = Symbol::small(2);

/// The program of step 0, and of any later step on top of the one before it.
#[derive(Debug)]
pub struct AnyStep {
    /// In it, step 0 is not the last.
    pub program: Arc<Program>,
    /// The atoms before this number are those of step 0.
    pub start_atoms: usize,
    /// The `query` of the later step. It is in no head.
    pub query: Atom,
    /// The atoms that a step hands on to the next.
    pub carried: Vec<Carried>,
    /// Whether a statement shows terms, which need not be the same at each step.
    pub shows_terms: bool,
    /// Whether a statement has costs.
    pub has_costs: bool,
    clocks: Clocks,
    /// It has grounded nothing, and has the program's symbols.
    session: Session,
}

/// One atom at three times.
#[derive(Clone, Copy, Debug)]
pub struct Carried {
    /// In step 0.
    pub initial: Lit,
    /// In the step before the later one. It is a free choice.
    pub before: Atom,
    /// In the later step.
    pub after: Lit,
}

/// The step to which an atom of an [`AnyStep`] belongs.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Belongs {
    /// Step 0.
    ToStart,
    /// The step before the later one.
    ToStepBefore,
    /// The later step.
    ToStep,
}

impl Session {
    /// Whether it has grounded just step 0, and all later steps are the same.
    #[doc(hidden)]
    pub fn is_stationary(&mut self) -> bool {
        self.stationary().is_some()
    }

    /// Grounds any step of a session that [`is_stationary`](Self::is_stationary), and then starts
    /// the session again. Gives up if the budget runs out, as it must where the atoms have no end,
    /// or if there is anything to tell the user: that is left to the step in which it happens.
    #[doc(hidden)]
    pub fn ground_any_step(&mut self, host: Host<'_>) -> Option<AnyStep> {
        let Stationary { clocks, carried } = self.stationary()?;
        let fresh = self.fork();
        let mut session = std::mem::replace(self, fresh);
        let predicates = &session.instance.flat.predicates;
        let carried =
            carried.iter().filter_map(|&it| Some((predicates.find(it)?, clocks.place(it)?)));
        let carried: Vec<_> = carried.collect();
        let start_atoms = session.program.rules.atom_count();
        let mut monitor = Monitor::new(host);
        let query = session.step_on_itself(&carried, &mut monitor).ok()??;
        let program = session.program().ok()?;
        let is_new =
            |it: &crate::Diagnostic| !self.warnings().iter().any(|old| old.span == it.span);
        if monitor.warnings.given.iter().any(is_new) || program.objective_cost.is_some() {
            return None;
        }
        let carried = carried.iter().flat_map(|&(id, clock)| session.carried(id, clock)).collect();
        let tree = Arc::clone(&session.tree);
        let heads =
            || tree.blocks.iter().flat_map(|it| &it.rules).chain(&tree.rules).map(|it| &it.head);
        Some(AnyStep {
            shows_terms: heads().any(|head| matches!(head, Head::Show(_))),
            has_costs: heads().any(|head| matches!(head, Head::Cost(_)))
                || !program.objective.is_empty(),
            session: session.fork(),
            program,
            start_atoms,
            query,
            carried,
            clocks,
        })
    }

    fn stationary(&mut self) -> Option<Stationary> {
        (self.failure.is_none() && self.program.history.len() == 1).then_some(())?;
        let [query, step, check] = ["query", "step", "check"].map(|it| self.symbols_mut().name(it));
        let mut rules: Vec<(&Rule, _)> = Vec::new();
        for block in self.tree.blocks.iter().filter(|it| it.name == step || it.name == check) {
            if let Ok(&[parameter]) = block.parameters.as_deref() {
                (!self.constants.has(parameter)).then_some(())?;
                rules.extend(block.rules.iter().map(|rule| (rule, parameter)));
            }
        }
        let symbols = &self.program.symbols;
        let stationary = Stationary::new(&rules, query, symbols)?;
        // Step 0 may neither derive an atom of a later step nor ask about one.
        let is_later = |signature, arguments: &[Symbol]| {
            let time = stationary.clocks.place(signature).map(|place| arguments[place]);
            time.and_then(|it| symbols.as_number(it)).is_some_and(|time| time > 0)
        };
        let mut relations = self.instance.flat.predicates.iter().zip(&self.instance.relations);
        let derives = relations.any(|((_, it), rows)| {
            stationary.clocks.place(it.signature).is_some()
                && rows.iter().any(|row| is_later(it.signature, row.0))
        });
        let mut topics =
            self.program.subjective.iter().filter_map(|it| symbols.as_function(it.symbol));
        (!derives && !topics.any(|(top, arguments)| is_later(top, arguments))).then_some(stationary)
    }

    /// Grounds step 2 with the choices of step 1, and gives its query.
    fn step_on_itself(
        &mut self,
        carried: &[(PredicateId, usize)],
        monitor: &mut Monitor<'_>,
    ) -> Fallible<Option<Atom>> {
        let first = incmode::query(0, self.symbols_mut())?;
        self.set_external(first, External::Released);
        for &(predicate, clock) in carried {
            let arity = self.instance.flat.predicates[predicate].signature.arity as usize;
            let choices =
                [Symbol::ZERO, NOW].map(|time| choice_before(predicate, arity, clock, time));
            self.instance.flat.statements.extend(choices);
        }
        monitor.warnings.quiet.clone_from(&self.warnings.quiet);
        self.step(&incmode::parts(&[NOW]), monitor)?;
        let query = incmode::query(2, self.symbols_mut())?;
        let is_external = self.set_external(query, External::False);
        Ok(self.instance.find(query, &self.program.symbols).filter(|_| is_external).map(Lit::atom))
    }

    fn carried(&self, predicate: PredicateId, clock: usize) -> impl Iterator<Item = Carried> {
        let relation = &self.instance.relations[predicate.index()];
        relation.iter().filter(move |row| row.0[clock] == BEFORE).map(move |(row, before)| {
            let mut row = row.to_vec();
            let [initial, after] = [Symbol::ZERO, NOW].map(|time| {
                row[clock] = time;
                relation.find(&row).unwrap_or(FALSE)
            });
            Carried { initial, before: before.atom(), after }
        })
    }
}

/// `{ p(X,1) }.` for each `p(X,time)` that can be derived.
fn choice_before(predicate: PredicateId, arity: usize, clock: usize, time: Symbol) -> Statement {
    let at = |time: Symbol| {
        let mut arguments: Vec<_> =
            (0..arity - 1).map(|it| Expr::Variable(Var::from_index(it))).collect();
        arguments.insert(clock, Expr::Symbol(time));
        Pattern { predicate, arguments }
    };
    Statement {
        effect: Effect::Choose,
        heads: vec![at(BEFORE)],
        terms: Vec::new(),
        goals: vec![Goal::domain(at(time))],
        witnesses: 0,
        variables: arity - 1,
        names: Vec::new(),
        span: Span::default(),
    }
}

impl AnyStep {
    /// A session in which to ground the steps one by one. It has the program's symbols.
    pub fn session(&self) -> Session {
        self.session.fork()
    }

    /// The step to which one of the program's atoms belongs.
    pub fn belongs(&self, atom: Symbol) -> Belongs {
        let atom = self.program.symbols.as_function(atom);
        match atom.and_then(|(top, arguments)| Some(arguments[self.clocks.place(top)?])) {
            Some(NOW) => Belongs::ToStep,
            Some(BEFORE) => Belongs::ToStepBefore,
            _ => Belongs::ToStart,
        }
    }

    /// What an atom of the later step is in step number `step`. `symbols` has the program's.
    pub fn at_step(&self, atom: Symbol, step: usize, symbols: &mut Symbols) -> Symbol {
        let (top, arguments) = self.program.symbols.as_function(atom).expect("it is an atom");
        let mut arguments = arguments.to_vec();
        arguments[self.clocks.place(top).expect("it is of a step")] = symbols.number(step as i32);
        symbols.apply(top.name, top.negative, &arguments).expect("it is as large as the atom")
    }

    /// A program without rules that shows these atoms, each in its step unless that is 0.
    pub fn listing(&self, atoms: impl IntoIterator<Item = (Symbol, usize)>) -> Program {
        let mut symbols = self.program.symbols.clone();
        let at_step =
            |(atom, step)| if step == 0 { atom } else { self.at_step(atom, step, &mut symbols) };
        let always_shown = atoms.into_iter().map(at_step).collect();
        Program { symbols, always_shown, has_show: self.program.has_show, ..Program::default() }
    }
}

impl Program {
    /// The same program with a constraint for each literal, which says that it must hold.
    #[doc(hidden)]
    #[must_use]
    pub fn requiring(&self, lits: &[Lit]) -> Self {
        let mut program = self.clone();
        lits.iter().for_each(|&lit| program.rules.push(ground::Rule::new(&[], &[!lit])));
        program
    }
}
