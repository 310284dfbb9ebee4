//! Which sign a decision gets (Biere and Fleury, *Chasing target phases*, 2020).
//!
//! Focused mode gives a variable its *saved* phase, which is its last value. Stable mode prefers
//! its *target* phase, its value in the longest assignment without a conflict. Plain mode takes the
//! *initial* phase, false for an atom and true for a body, as clasp does; that suits planning, where
//! most actions do not occur. Rephasing resets the saved phases, so that the search leaves a region
//! that holds no model.
//!
//! Until its first conflict, a call follows the saved phases in every mode. Those are the phases of
//! the last model and the ones that the caller has set.

use super::Engine;
use super::literal::{Literal, Var};
use crate::SearchMode;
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
    /// Conflicts since the last rephasing, or since the goal was set.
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
    pub(super) fn literal(&self, var: Var, mode: SearchMode) -> Literal {
        let phase = self.phases[var];
        var.literal(match mode {
            SearchMode::Stable => phase.target.unwrap_or(phase.saved),
            SearchMode::Plain if self.conflicts > 0 => phase.initial,
            _ => phase.saved,
        })
    }

    #[inline]
    pub(crate) fn set(&mut self, literal: Literal) {
        self.phases[literal.var()].saved = literal.is_positive();
    }

    #[inline]
    pub(super) fn save(&mut self, literals: &[Literal]) {
        literals.iter().for_each(|&literal| self.set(literal));
    }

    pub(super) fn record_conflict(&mut self) {
        self.conflicts += 1;
    }

    /// Takes a conflict-free assignment as the target, if it is the longest so far.
    pub(super) fn offer_target(&mut self, literals: &[Literal]) {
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
