//! Constraints that the user enforces by adding clauses in mid-search.

use super::Assignment;
use crate::Lit;
use crate::cdcl::{Conflict, Engine, Literal};
use crate::program::Atoms;
use std::collections::VecDeque;

/// A constraint written in Rust. It filters answer sets, and never supports an atom.
///
/// ```
/// use elpis_solver::{Enumeration, Lit, Propagation, Propagator, Solver};
///
/// /// At most one of its literals is true.
/// struct AtMostOne(Vec<Lit>);
///
/// impl Propagator for AtMostOne {
///     fn propagate(&mut self, changes: &[Lit], propagation: &mut Propagation<'_>) {
///         let chosen = changes[0];
///         for &other in self.0.iter().filter(|&&other| other != chosen) {
///             if propagation.assignment().value(other) != Some(false) {
///                 propagation.add_clause(&[!chosen, !other]);
///             }
///         }
///     }
/// }
///
/// let mut solver = Solver::new();
/// let lits: Vec<Lit> = (0..4).map(|_| solver.new_input().positive()).collect();
/// solver.add_propagator(&lits, Box::new(AtMostOne(lits.clone())));
/// solver.enumerate(Enumeration::new());
/// let mut models = 0;
/// while solver.next_model()? {
///     models += 1;
/// }
/// assert_eq!(models, 5);
/// # Ok::<(), elpis_solver::Interrupted>(())
/// ```
pub trait Propagator: Send {
    /// Takes the watched literals that have become true, oldest first. There is at least one.
    fn propagate(&mut self, changes: &[Lit], propagation: &mut Propagation<'_>);

    /// Takes back the newest of the changes, oldest first, before the next ones are given.
    fn undo(&mut self, _changes: &[Lit]) {}

    /// Sees each answer set before it is reported. A clause that is false in it rejects it.
    fn check(&mut self, _propagation: &mut Propagation<'_>) {}
}

/// What a [`Propagator`] can see and do.
#[derive(Debug)]
pub struct Propagation<'a> {
    assignment: Assignment<'a>,
    clauses: &'a mut VecDeque<Vec<Literal>>,
}

impl Propagation<'_> {
    /// The current assignment. Added clauses change it only after the propagator has returned.
    pub fn assignment(&self) -> Assignment<'_> {
        self.assignment
    }

    /// Adds a clause that follows from the propagator's constraint. Like any lemma it may be
    /// deleted later, so the propagator must be ready to give it again.
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.clauses
            .push_back(clause.iter().map(|&lit| self.assignment.atoms.literal(lit)).collect());
    }
}

struct Registration {
    propagator: Box<dyn Propagator>,
    /// Watched literals that have yet to be looked up.
    unmapped: Vec<Lit>,
    /// Sorted.
    watches: Vec<(Literal, Lit)>,
    /// How much of the trail has been seen.
    seen: usize,
    /// The changes given so far, and their positions on the trail.
    changes: Vec<Lit>,
    positions: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Propagators {
    registrations: Vec<Registration>,
    /// Clauses that wait for the engine.
    clauses: VecDeque<Vec<Literal>>,
}

impl Propagators {
    pub(crate) fn add(&mut self, watches: &[Lit], propagator: Box<dyn Propagator>) {
        self.registrations.push(Registration {
            propagator,
            unmapped: watches.to_vec(),
            watches: Vec::new(),
            seen: 0,
            changes: Vec::new(),
            positions: Vec::new(),
        });
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.registrations.is_empty()
    }

    pub(super) fn undo(&mut self, trail_len: usize) {
        for Registration { propagator, seen, changes, positions, .. } in &mut self.registrations {
            *seen = trail_len.min(*seen);
            let kept = positions.partition_point(|&position| position < trail_len);
            if kept < changes.len() {
                propagator.undo(&changes[kept..]);
                changes.truncate(kept);
                positions.truncate(kept);
            }
        }
    }

    /// Asks one propagator after the other, until one of them has assigned something.
    #[inline]
    pub(super) fn propagate(&mut self, atoms: &Atoms, engine: &mut Engine) -> Result<(), Conflict> {
        for registration in &mut self.registrations {
            add_clauses(&mut self.clauses, engine)?;
            if !engine.trail.is_propagated() {
                break;
            }
            let assignment = Assignment { atoms, trail: &engine.trail };
            registration.notify(&mut Propagation { assignment, clauses: &mut self.clauses });
        }
        add_clauses(&mut self.clauses, engine)
    }

    pub(super) fn check(&mut self, atoms: &Atoms, engine: &mut Engine) -> Result<(), Conflict> {
        for Registration { propagator, .. } in &mut self.registrations {
            let assignment = Assignment { atoms, trail: &engine.trail };
            propagator.check(&mut Propagation { assignment, clauses: &mut self.clauses });
            add_clauses(&mut self.clauses, engine)?;
        }
        Ok(())
    }
}

impl Registration {
    fn notify(&mut self, propagation: &mut Propagation<'_>) {
        let Assignment { atoms, trail } = propagation.assignment;
        if !self.unmapped.is_empty() {
            self.watches.extend(self.unmapped.drain(..).map(|lit| (atoms.literal(lit), lit)));
            self.watches.sort_unstable();
            self.watches.dedup();
        }
        let given = self.changes.len();
        for (position, &literal) in trail.literals().iter().enumerate().skip(self.seen) {
            let first = self.watches.partition_point(|watch| watch.0 < literal);
            for &(_, lit) in self.watches[first..].iter().take_while(|watch| watch.0 == literal) {
                self.changes.push(lit);
                self.positions.push(position);
            }
        }
        self.seen = trail.literals().len();
        if given < self.changes.len() {
            self.propagator.propagate(&self.changes[given..], propagation);
        }
    }
}

#[inline]
fn add_clauses(clauses: &mut VecDeque<Vec<Literal>>, engine: &mut Engine) -> Result<(), Conflict> {
    while let Some(mut clause) = clauses.pop_front() {
        engine.ticks += clause.len() as u64;
        engine.add_lemma(&mut clause)?;
    }
    Ok(())
}
