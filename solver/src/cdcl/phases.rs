//! Which sign a decision gets (Biere and Fleury, *Chasing target phases*, 2020).
//!
//! A variable's *saved* phase is its last value. Its *target* phase is its value in the longest
//! assignment without a conflict, which stable mode prefers. Rephasing resets the saved phases,
//! so that the search leaves a region that holds no model.
//!
//! Targets and rephasing start afresh with each goal, so that a call begins with exactly the
//! phases of the last model and those that the caller has set.

use super::Engine;
use super::literal::{Literal, Var};
use crate::ids::{IdVec, bytes};

/// The conflicts before the first rephasing. The intervals grow arithmetically.
const REPHASE_INTERVAL: u64 = 1000;

#[derive(Clone, Copy)]
struct Phase {
    initial: bool,
    saved: bool,
    target: Option<bool>,
}

#[derive(Default)]
pub(crate) struct Phases {
    phases: IdVec<Var, Phase>,
    /// The length of the assignment that the targets come from.
    target_len: usize,
    rephasings: u64,
    /// Conflicts in stable mode since the last rephasing.
    conflicts: u64,
}

impl Phases {
    pub(super) fn reserve(&mut self, vars: usize) {
        self.phases.reserve(vars);
    }

    #[inline]
    pub(super) fn new_var(&mut self, initial: bool) {
        self.phases.push(Phase { initial, saved: initial, target: None });
    }

    #[inline]
    pub(super) fn literal(&self, var: Var, follow_target: bool) -> Literal {
        let phase = self.phases[var];
        var.literal(phase.target.filter(|_| follow_target).unwrap_or(phase.saved))
    }

    #[inline]
    pub(crate) fn set(&mut self, literal: Literal) {
        self.phases[literal.var()].saved = literal.is_positive();
    }

    #[inline]
    pub(super) fn save(&mut self, literals: &[Literal]) {
        literals.iter().for_each(|&literal| self.set(literal));
    }

    /// Takes a conflict-free assignment as the target, if it is the longest so far.
    pub(super) fn offer_target(&mut self, literals: &[Literal]) {
        self.conflicts += 1;
        if literals.len() > self.target_len {
            self.target_len = literals.len();
            for literal in literals {
                self.phases[literal.var()].target = Some(literal.is_positive());
            }
        }
    }

    pub(super) fn forget_target(&mut self) {
        if std::mem::take(&mut self.target_len) > 0 {
            self.phases.iter_mut().for_each(|phase| phase.target = None);
        }
        self.conflicts = 0;
    }

    pub(super) fn memory(&self) -> usize {
        bytes(&self.phases)
    }
}

impl Engine {
    #[inline]
    pub(super) fn is_rephasing_due(&self) -> bool {
        self.options.rephase
            && self.phases.conflicts > REPHASE_INTERVAL * (self.phases.rephasings + 1)
    }

    /// Takes the target and the initial phases in turn.
    pub(super) fn rephase(&mut self) {
        self.backtrack(self.goal.floor());
        let phases = &mut self.phases;
        phases.rephasings += 1;
        let to_target = phases.rephasings % 2 == 1;
        for phase in phases.phases.iter_mut() {
            phase.saved =
                if to_target { phase.target.unwrap_or(phase.saved) } else { phase.initial };
        }
        phases.forget_target();
    }
}
