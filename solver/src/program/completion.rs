//! Clark's completion, with equivalent atoms and bodies merged on the way.
//!
//! An atom is true exactly if a rule supports it. Atoms are defined in depth-first order, each
//! after those in its bodies, so an atom with one normal rule simply takes its body's literal, and
//! facts and underivable atoms become constants. An atom that is needed before it is defined, on
//! a cycle, gets a variable first. In `a :- not b. b :- not a.` that one variable serves both.
//!
//! Merging is sound because it only rewrites the completion. The stability checks see the rules as
//! they were written, with one node for each atom, whatever literal it has.
//!
//! A disjunction supports a head if its body holds and no other head does: it is *shifted*. That is
//! right for the completion even with head cycles.

use super::gates::Gates;
use super::rules::{Batch, ClauseId, NewAtom, RuleId};
use super::{Atoms, Loader};
use crate::budget::Interrupted;
use crate::cdcl::{Engine, Linear, Literal};
use crate::ids::{Id, IdVec, Lists, bytes};
use crate::{Atom, Lit};
use rustc_hash::FxHashMap;

/// Shifting takes quadratic space. A longer disjunction supports its heads by one shared literal,
/// which says that the body holds and at most one head does.
pub(super) const LONGEST_SHIFTED: usize = 8;

#[derive(Clone, Copy)]
enum BodyState {
    Unvisited,
    Visited,
    Defined(Literal),
}

/// How far each loop over the batch has come.
#[derive(Default)]
pub(super) struct Progress {
    pub(super) units: usize,
    atoms: usize,
    rules: usize,
    clauses: usize,
}

pub(super) struct Completion {
    pub(super) batch: Batch,
    pub(super) definitions: Lists<NewAtom, RuleId>,
    pub(super) progress: Progress,
    pub(super) gates: Gates,
    visited: IdVec<NewAtom, bool>,
    bodies: IdVec<RuleId, BodyState>,
    long_disjunctions: FxHashMap<RuleId, Literal>,
    /// The atoms to visit, each with whether its dependencies have been stacked above it.
    stack: Vec<(NewAtom, bool)>,
    inputs: Vec<Literal>,
    supports: Vec<Literal>,
}

impl Completion {
    pub(super) fn new(batch: Batch, atoms: &Atoms) -> Self {
        let mut visited = IdVec::default();
        let positions = (0..batch.atom_count).map(NewAtom::from_index);
        // Inputs have a literal, and no definition.
        visited
            .extend(positions.map(|position| atoms.get(batch.atom(position).positive()).is_some()));
        Self {
            definitions: batch.definitions(),
            progress: Progress::default(),
            gates: Gates::default(),
            visited,
            bodies: IdVec::filled(batch.rule_count(), BodyState::Unvisited),
            long_disjunctions: FxHashMap::default(),
            stack: Vec::new(),
            inputs: Vec::new(),
            supports: Vec::new(),
            batch,
        }
    }

    /// Stacks the unvisited atoms in an atom's bodies, and returns the work that it took.
    fn stack_dependencies(&mut self, atom: NewAtom) -> usize {
        let mut work = 1;
        for &rule in self.definitions[atom].iter().rev() {
            if matches!(self.bodies[rule], BodyState::Unvisited) {
                self.bodies[rule] = BodyState::Visited;
                let body = self.batch.body(rule);
                let new = body.iter().rev().filter_map(|lit| self.batch.position(lit.atom()));
                self.stack
                    .extend(new.filter(|&atom| !self.visited[atom]).map(|atom| (atom, false)));
                work += 4 * body.len();
            }
        }
        work
    }

    pub(super) fn memory(&self) -> usize {
        self.batch.memory()
            + self.definitions.memory()
            + self.gates.memory()
            + bytes(&self.visited)
            + bytes(&self.bodies)
            + bytes(&self.stack)
    }
}

impl Atoms {
    /// The literal for `lit`. An atom that has none yet gets a variable.
    #[inline]
    fn demand(&mut self, lit: Lit, engine: &mut Engine) -> Literal {
        self.get(lit).unwrap_or_else(|| {
            self.set(lit.atom(), engine.new_var(false));
            self.literal(lit)
        })
    }
}

impl Loader<'_> {
    pub(super) fn define_atoms(&mut self) -> Result<(), Interrupted> {
        loop {
            let state = &mut *self.state;
            let (atom, expanded) = match state.stack.pop() {
                Some(entry) => entry,
                None if state.progress.atoms == state.batch.atom_count => return Ok(()),
                None => {
                    state.progress.atoms += 1;
                    (NewAtom::from_index(state.progress.atoms - 1), false)
                }
            };
            if expanded {
                self.define(atom);
                self.spend(4 * self.state.definitions[atom].len())?;
            } else if !std::mem::replace(&mut state.visited[atom], true) {
                state.stack.push((atom, true));
                let work = state.stack_dependencies(atom);
                self.spend(work)?;
            }
        }
    }

    /// Adds what is not part of a definition: constraints, and that a disjunction has a true head.
    pub(super) fn add_constraints(&mut self) -> Result<(), Interrupted> {
        while self.state.progress.rules < self.state.batch.rule_count() {
            let id = RuleId::from_index(self.state.progress.rules);
            self.state.progress.rules += 1;
            let rule = self.state.batch.rule(id);
            let mut work = 1;
            if !rule.choice && rule.heads.len() != 1 {
                work += rule.heads.len() + 4 * rule.body.len();
                let body = self.body(id, rule.heads.is_empty().then_some(Literal::FALSE));
                let heads = self.state.batch.rule(id).heads.iter();
                let heads = heads.map(|head| self.atoms.literal(head.positive()));
                self.engine.add_clause(heads.chain([!body]));
            }
            self.spend(work)?;
        }
        while self.state.progress.clauses < self.state.batch.clauses.len() {
            let clause =
                &self.state.batch.clauses[ClauseId::from_index(self.state.progress.clauses)];
            self.state.progress.clauses += 1;
            self.engine.add_clause(clause.iter().map(|&lit| self.atoms.literal(lit)));
            self.spend(1 + clause.len())?;
        }
        self.state.batch.clauses = Lists::default();
        Ok(())
    }

    fn define(&mut self, position: NewAtom) {
        let atom = self.state.batch.atom(position);
        if !self.engine.options.equivalences {
            self.atoms.demand(atom.positive(), self.engine);
        }
        let variables = self.engine.trail.var_count();
        let known = self.atoms.get(atom.positive());
        let definition = match self.state.definitions[position] {
            _ if known.is_some_and(|known| self.engine.trail.is_false(known)) => {
                self.refute(position)
            }
            [rule] if self.state.batch.rule(rule).is_normal() => self.body(rule, known),
            _ => self.any_support(position),
        };
        // The atom may occur in its own bodies, and so have got a variable just now.
        match self.atoms.get(atom.positive()) {
            Some(literal) => self.equate(literal, definition),
            None => {
                self.atoms.set(atom, definition);
                self.engine.statistics.equivalences +=
                    u64::from(definition.var().index() < variables);
            }
        }
    }

    /// Makes the bodies of a false atom constraints, which need no variable.
    fn refute(&mut self, atom: NewAtom) -> Literal {
        for index in 0..self.state.definitions[atom].len() {
            let rule = self.state.definitions[atom][index];
            if self.state.batch.rule(rule).is_normal() {
                let body = self.body(rule, Some(Literal::FALSE));
                self.engine.add_clause([!body]);
            }
        }
        Literal::FALSE
    }

    /// A literal for an atom with several rules, or one that is not normal.
    fn any_support(&mut self, position: NewAtom) -> Literal {
        let atom = self.state.batch.atom(position);
        // The supports that also make the atom true come first.
        let mut supports = std::mem::take(&mut self.state.supports);
        let mut forcing = 0;
        for index in 0..self.state.definitions[position].len() {
            let id = self.state.definitions[position][index];
            let support = self.support(id, atom);
            if self.engine.trail.is_false(support) {
                continue;
            }
            supports.push(support);
            let rule = self.state.batch.rule(id);
            if !rule.choice && rule.heads.len() <= LONGEST_SHIFTED {
                let last = supports.len() - 1;
                supports.swap(forcing, last);
                forcing += 1;
            }
        }
        let literal = if forcing == supports.len() {
            self.state.gates.disjunction(
                self.engine,
                &mut supports,
                self.atoms.get(atom.positive()),
            )
        } else {
            let literal = self.atoms.demand(atom.positive(), self.engine);
            self.engine.add_clause(supports.iter().copied().chain([!literal]));
            supports[..forcing]
                .iter()
                .for_each(|&support| self.engine.add_clause([!support, literal]));
            literal
        };
        supports.clear();
        self.state.supports = supports;
        literal
    }

    /// A literal that, while `head` is true, says whether the rule supports it.
    pub(super) fn support(&mut self, id: RuleId, head: Atom) -> Literal {
        let body = self.body(id, None);
        let Completion { batch, gates, inputs, long_disjunctions, .. } = &mut *self.state;
        let rule = batch.rule(id);
        if !rule.is_disjunctive() {
            return body;
        }
        if rule.heads.len() <= LONGEST_SHIFTED {
            inputs.clear();
            let others = rule.heads.iter().filter(|&&other| other != head);
            inputs.extend(others.map(|other| self.atoms.demand(other.negative(), self.engine)));
            inputs.push(body);
            return gates.conjunction(self.engine, inputs, None);
        }
        *long_disjunctions.entry(id).or_insert_with(|| {
            let heads =
                rule.heads.iter().map(|head| (self.atoms.demand(head.positive(), self.engine), 1));
            let two_heads = Linear { terms: heads.collect(), bound: 2 };
            let two_heads = gates.sum(self.engine, two_heads, None);
            gates.conjunction(self.engine, &mut vec![body, !two_heads], None)
        })
    }

    /// A literal that is equivalent to a rule's body. It may be the `output` offered.
    pub(super) fn body(&mut self, id: RuleId, output: Option<Literal>) -> Literal {
        let Completion { batch, gates, inputs, bodies, .. } = &mut *self.state;
        if let BodyState::Defined(literal) = bodies[id] {
            return literal;
        }
        let rule = batch.rule(id);
        inputs.clear();
        inputs.extend(rule.body.iter().map(|&lit| self.atoms.demand(lit, self.engine)));
        let literal = match rule.sum {
            None => gates.conjunction(self.engine, inputs, output),
            Some((bound, weights)) => {
                let terms = inputs.iter().copied().zip(weights.iter().copied()).collect();
                gates.sum(self.engine, Linear { terms, bound: bound.into() }, output)
            }
        };
        bodies[id] = BodyState::Defined(literal);
        literal
    }

    fn equate(&mut self, first: Literal, second: Literal) {
        if first != second {
            self.engine.add_clause([!first, second]);
            self.engine.add_clause([first, !second]);
        }
    }
}
