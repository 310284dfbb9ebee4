//! Conflict-driven search over clauses and weight constraints. It knows nothing of rules.
//!
//! Start with `search.rs`, which is the main loop. What makes a model an answer set reaches the
//! loop through the [`Theory`] trait.

mod analyze;
mod arena;
mod assume;
mod decide;
mod export;
mod hall;
mod handles;
mod linear;
mod literal;
mod matching;
mod minimize;
mod order;
mod phases;
mod propagate;
mod random;
mod reduce;
mod restart;
mod rotate;
mod search;
mod share;
mod shrink;
mod simplify;
mod slack;
mod tally;
mod trail;
mod values;
mod variant;
mod vivify;
mod walk;
mod watches;
mod weight;

pub(crate) use handles::ConstraintId;
pub(crate) use linear::{Linear, Shape};
pub(crate) use literal::{Literal, Var};
pub(crate) use rotate::{Attempt, Judge, Rotation, Verdict};
pub(crate) use search::{Stop, Theory};
pub(crate) use trail::{Conflict, Trail};
pub(crate) use values::{Value, Values};

use crate::ids::{Id, Lists, bytes};
use crate::{Options, Sign, Statistics};
use arena::Info;
use random::Random;
use std::cmp::Reverse;
use trail::Reason;
use watches::{Watch, Watcher};

/// The state of the search. Each technique is a module with an `impl Engine` block.
#[derive(Clone, Default)]
pub(crate) struct Engine {
    pub(crate) options: Options,
    pub(crate) statistics: Statistics,
    pub(crate) trail: Trail,
    pub(crate) order: order::Order,
    pub(crate) phases: phases::Phases,
    /// Work done, in about the number of cache lines touched. It is the clock of every schedule.
    pub(crate) ticks: u64,
    /// Whether the assumptions change so much between calls that a lemma over many is of little use.
    pub(crate) has_fleeting_assumptions: bool,
    /// The ticks that the budget has been told of.
    charged_ticks: u64,
    /// Whether there is no model, whatever is assumed.
    inconsistent: bool,
    arena: arena::Arena,
    watches: watches::Watches,
    weights: weight::WeightConstraints,
    defined_sums: Lists<linear::DefinedSum, Var>,
    goal: assume::Goal,
    analysis: analyze::Analysis,
    restarts: restart::Restarts,
    reductions: reduce::Reductions,
    simplification: simplify::Simplification,
    vivification: vivify::Vivification,
    walks: walk::Walks,
    hall: hall::Hall,
    limits: search::Limits,
    /// Present while copies of the engine exchange lemmas.
    port: Option<Box<share::Port>>,
    /// The literals in the program's clauses, when they were added.
    program_literals: usize,
    /// Watches on their way to another list while one is being walked.
    moved_watches: Vec<(Literal, Watch)>,
    /// Room for a clause that is being added.
    clause: Vec<Literal>,
}

impl Engine {
    pub(crate) fn new(options: Options) -> Self {
        let mut engine = Self { order: order::Order::new(&options), options, ..Self::default() };
        engine.reserve(8);
        let constant = engine.new_var(true);
        engine.trail.assign(constant, Reason::Unit);
        engine.statistics.variables = 0;
        engine
    }

    /// Makes room for this many more variables.
    pub(crate) fn reserve(&mut self, vars: usize) {
        self.trail.reserve(vars);
        self.watches.reserve(vars);
        self.order.reserve(vars);
        self.phases.reserve(vars);
    }

    /// Makes a variable that is first tried with this `phase`, and returns its positive literal.
    #[inline]
    pub(crate) fn new_var(&mut self, phase: bool) -> Literal {
        self.statistics.variables += 1;
        let var = self.trail.new_var();
        self.watches.new_var();
        self.order.new_var();
        self.phases.new_var(match self.options.sign {
            Sign::Asp => phase,
            Sign::Positive => true,
            Sign::Negative => false,
            Sign::Random => Random(self.options.seed << 32 ^ var.index() as u64).below(2) == 0,
        });
        var.literal(true)
    }

    /// Adds a clause for good.
    #[inline]
    pub(crate) fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.backtrack(0);
        self.clause.clear();
        for literal in literals {
            match self.trail.value(literal) {
                Value::True => return,
                Value::False => {}
                Value::Free => self.clause.push(literal),
            }
        }
        self.add_collected_clause();
    }

    fn add_collected_clause(&mut self) {
        let mut clause = std::mem::take(&mut self.clause);
        if normalize(&mut clause) {
            self.statistics.binary_clauses += u64::from(clause.len() == 2);
            self.statistics.long_clauses += u64::from(clause.len() > 2);
            self.program_literals += clause.len();
            self.attach_at_root(&clause, Info::default());
        }
        self.clause = clause;
    }

    /// Adds a clause of free literals at level 0.
    fn attach_at_root(&mut self, clause: &[Literal], info: Info) {
        match *clause {
            [] => self.inconsistent = true,
            [unit] => self.trail.assign(unit, Reason::Unit),
            _ => drop(self.attach(clause, info)),
        }
    }

    /// Adds a clause in mid-search, whatever the values of its literals. It may be deleted later.
    pub(crate) fn add_lemma(&mut self, clause: &mut Vec<Literal>) -> Result<(), Conflict> {
        self.integrate(clause, None)
    }

    /// The same. A lemma that comes with its `info` is another engine's. Any other has cost a theory
    /// some work, and is passed on.
    fn integrate(&mut self, clause: &mut Vec<Literal>, info: Option<Info>) -> Result<(), Conflict> {
        let trail = &self.trail;
        clause.retain(|&literal| !trail.is_false(literal) || trail.level_of(literal) > 0);
        if !normalize(clause) {
            return Ok(());
        }
        let falsified_at = |literal: Literal| match trail.value(literal) {
            Value::False => trail.level_of(literal),
            Value::True | Value::Free => u32::MAX,
        };
        clause.sort_unstable_by_key(|&literal| Reverse(falsified_at(literal)));
        let unit_since = clause.get(1).map_or(0, |&second| falsified_at(second));
        let Some(&first) = clause.first() else {
            return Err(Conflict { literal: Literal::FALSE, reason: Reason::Unit });
        };
        let info = info.unwrap_or_else(|| {
            let info = self.lemma_info(clause);
            self.port.iter().for_each(|port| port.send(clause, info));
            info
        });
        let reason = self.attach(clause, info);
        match self.trail.value(first) {
            Value::False => return Err(Conflict { literal: first, reason }),
            Value::Free if unit_since != u32::MAX => {
                self.trail.assign_since(unit_since, first, reason)
            }
            Value::Free | Value::True => {}
        }
        Ok(())
    }

    /// Watches the first two literals, and returns the clause as a reason for the first.
    #[inline]
    fn attach(&mut self, literals: &[Literal], info: Info) -> Reason {
        match *literals {
            [] | [_] => Reason::Unit,
            [first, second] => {
                self.watches.add_binary(first, second);
                Reason::Binary(second)
            }
            [first, second, ..] => {
                let clause = self.arena.add(literals, info);
                self.watches.add_watch(first, Watcher::Clause(clause).blocked_by(second));
                self.watches.add_watch(second, Watcher::Clause(clause).blocked_by(first));
                Reason::Clause(clause)
            }
        }
    }

    /// Undoes the levels above `level`, and saves their phases.
    #[inline]
    pub(crate) fn backtrack(&mut self, level: u32) {
        if level < self.trail.level() {
            self.phases.save(&self.trail.literals()[self.trail.len_at(level)..]);
            self.unassign(level);
        }
    }

    /// Undoes the levels above `level`, and leaves the phases alone.
    fn unassign(&mut self, level: u32) {
        if level < self.trail.level() {
            self.weights.backtrack(level);
            self.trail.backtrack(level, |literal| self.order.insert(literal.var()));
        }
    }

    /// The length to which the trail has been undone since the last time this was asked.
    pub(crate) fn take_undone(&mut self) -> Option<usize> {
        self.trail.undone_to.take()
    }

    pub(crate) fn memory(&self) -> usize {
        self.trail.memory()
            + self.order.memory()
            + self.phases.memory()
            + self.arena.memory()
            + self.watches.memory()
            + self.weights.memory()
            + self.defined_sums.memory()
            + self.hall.memory()
            + self.goal.memory()
            + self.analysis.memory()
            + bytes(&self.moved_watches)
            + bytes(&self.clause)
    }
}

/// Sorts literals and drops repeats. Returns false if two of them are complementary.
#[inline]
pub(crate) fn normalize(literals: &mut Vec<Literal>) -> bool {
    literals.sort_unstable();
    literals.dedup();
    literals.windows(2).all(|pair| pair[0] != !pair[1])
}
