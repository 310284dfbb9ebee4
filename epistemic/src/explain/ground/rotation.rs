//! Model rotation (Belov and Marques-Silva, 2011): from an answer set that shows one assumption to
//! be needed, finding those for others by flipping a few atoms.
//!
//! A search for each would be quadratic in a long proof. In `b :- a.  c :- b.` with `c` false,
//! `{a}` breaks only the first rule, and flipping `b` moves that fault to the second.
//!
//! All that is found so is needed. What is missed is left to the solver.

use elpis_grounder::ground::{Atom, Lit};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::Fallible;
use super::assignment::{Assignment, Fault};
use crate::limits::Meter;

/// How many atoms one move flips at first, and how many more to mend what follows from that.
const MAX_MOVE: usize = 4;
const MAX_REPAIRS: usize = 16;

/// An atom in more rules than this is flipped only that often, which keeps a walk linear.
const BUSY: usize = 16;
const MAX_BUSY_FLIPS: u8 = 8;

type Move = SmallVec<[Atom; MAX_MOVE]>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Its value is assumed, and that is not in question.
    Pinned,
    /// An input whose assumption is not yet known to be needed.
    Tested,
    /// An input without an assumption.
    Loose,
    Derived,
}

/// The atoms of those `kept` assumptions without which there is an answer set, as far as a walk
/// from the `start` shows. That obeys all assumptions, and so has a fault.
pub(super) fn needed(
    start: Assignment<'_>,
    fixed: &[Lit],
    kept: &[Lit],
    meter: &Meter,
) -> Fallible<Vec<Atom>> {
    let is_input = start.index.is_input.iter();
    let mut roles: Vec<_> =
        is_input.map(|&it| if it { Role::Loose } else { Role::Derived }).collect();
    kept.iter().for_each(|lit| roles[lit.atom().index()] = Role::Tested);
    fixed.iter().for_each(|lit| roles[lit.atom().index()] = Role::Pinned);
    let flips = vec![0; roles.len()];
    Walk { assignment: start, roles, flips, trail: Vec::new() }.run(meter)
}

struct Walk<'a> {
    assignment: Assignment<'a>,
    /// By atom.
    roles: Vec<Role>,
    flips: Vec<u8>,
    /// The flips since the start.
    trail: Vec<Atom>,
}

impl Walk<'_> {
    /// Goes depth first through the assignments that have one fault, and visits each fault once.
    fn run(mut self, meter: &Meter) -> Fallible<Vec<Atom>> {
        let (mut needed, mut visited) = (Vec::new(), FxHashSet::default());
        // For each assignment on the path, the length of its trail and the moves yet to be tried.
        let mut path = vec![(0, vec![Move::new()])];
        while let Some((depth, moves)) = path.last_mut() {
            let (depth, next) = (*depth, moves.pop());
            self.trail.drain(depth..).for_each(|atom| self.assignment.flip(atom));
            meter.spend(4 + self.assignment.take_work())?;
            let Some(atoms) = next else {
                path.pop();
                continue;
            };
            let mut tested = atoms.iter().filter(|it| self.roles[it.index()] == Role::Tested);
            let (dropped, another) = (tested.next().copied(), tested.next());
            if another.is_some() || !atoms.iter().all(|&atom| self.may_flip(atom)) {
                continue;
            }
            atoms.into_iter().for_each(|atom| self.flip(atom));
            self.repair(depth, usize::from(dropped.is_none()));
            match (dropped, self.assignment.faults()) {
                (Some(atom), []) => {
                    self.roles[atom.index()] = Role::Pinned;
                    needed.push(atom);
                }
                (None, &[fault]) if visited.insert(fault) => {
                    path.push((self.trail.len(), self.moves(fault).collect()));
                }
                _ => {}
            }
        }
        Ok(needed)
    }

    /// The ways to mend a fault.
    fn moves(&self, fault: Fault) -> Box<dyn Iterator<Item = Move> + '_> {
        let (index, holds) = (self.assignment.index, |lit| self.assignment.holds(lit));
        match fault {
            Fault::Broken(rule) => {
                let rule = index.rules.get(rule);
                let body = rule.body.iter().filter(move |&&lit| holds(lit)).map(|lit| lit.atom());
                Box::new(body.chain(rule.head.iter().copied()).map(|atom| smallvec![atom]))
            }
            Fault::Unsupported(atom) => {
                let lacking = index.in_heads[atom.index()].iter().rev().map(move |&rule| {
                    let lits = index.rules.get(rule).body.iter().filter(|&&lit| !holds(lit));
                    lits.take(MAX_MOVE + 1).map(|lit| lit.atom()).collect::<Move>()
                });
                Box::new(lacking.filter(|it| it.len() <= MAX_MOVE).chain([smallvec![atom]]))
            }
        }
    }

    /// Draws the consequences of the flips since `depth`, until so many faults are `left`.
    fn repair(&mut self, depth: usize, left: usize) {
        for _ in 0..MAX_REPAIRS {
            let faults = self.assignment.faults();
            if faults.len() <= left || faults.len() > MAX_REPAIRS {
                return;
            }
            let is_open = |atom: Atom| self.may_flip(atom) && !self.trail[depth..].contains(&atom);
            let remedies = faults.iter().filter_map(|&fault| self.remedy(fault));
            let Some((_, atom)) = remedies.filter(|it| is_open(it.1)).min() else { return };
            self.flip(atom);
        }
    }

    /// A flip that mends a fault, and how late to make it. The fault to be left over is one that a
    /// tested assumption would excuse.
    fn remedy(&self, fault: Fault) -> Option<(u8, Atom)> {
        let with_role = |role| {
            let mut moves = self.moves(fault).take(MAX_MOVE);
            moves.find(|it| it.len() == 1 && self.roles[it[0].index()] == role).map(|it| it[0])
        };
        if let Some(input) = with_role(Role::Loose) {
            return Some((0, input));
        }
        let atom = match fault {
            Fault::Broken(rule) => *self.assignment.index.rules.get(rule).head.first()?,
            Fault::Unsupported(atom) => atom,
        };
        Some((1 + u8::from(with_role(Role::Tested).is_some()), atom))
    }

    fn may_flip(&self, atom: Atom) -> bool {
        let is_spent = self.flips[atom.index()] >= MAX_BUSY_FLIPS
            && self.assignment.index.occurrences(atom) > BUSY;
        self.roles[atom.index()] != Role::Pinned && !is_spent
    }

    fn flip(&mut self, atom: Atom) {
        self.flips[atom.index()] = self.flips[atom.index()].saturating_add(1);
        self.trail.push(atom);
        self.assignment.flip(atom);
    }
}
