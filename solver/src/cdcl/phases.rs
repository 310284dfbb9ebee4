//! Which sign a decision gets (Biere and Fleury, *Chasing target phases*, 2020).
//!
//! Focused mode gives a variable its *saved* phase, which is its last value. Stable mode prefers
//! its *target* phase, its value in the longest assignment without a conflict. Plain mode takes the
//! *initial* phase, false for an atom and true for a body, as clasp does; that suits planning, where
//! most actions do not occur. Rephasing resets the saved phases, so that the search leaves a region
//! that holds no model. In focused and plain mode, a *lean* from `slack` goes before all this.
//!
//! Until its first conflict, a call follows the saved phases in every mode. Those are the phases of
//! the last model and the ones that the caller has set.

use super::Engine;
use super::literal::{Literal, Var};
use super::values::Values;
use crate::SearchMode;
use crate::ids::{IdVec, bytes};

/// The conflicts before the first rephasing. The intervals grow arithmetically.
const REPHASE_INTERVAL: u64 = 1000;

#[derive(Clone, Copy)]
enum Lean {
    None,
    Towards(bool),
    /// Weight constraints pull both ways.
    Torn,
}

#[derive(Clone, Copy)]
struct Phase {
    initial: bool,
    saved: bool,
    target: Option<bool>,
    lean: Lean,
}

#[derive(Clone, Default)]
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
        self.phases.push(Phase { initial, saved: initial, target: None, lean: Lean::None });
    }

    #[inline]
    pub(super) fn literal(&self, var: Var, mode: SearchMode) -> Literal {
        let phase = self.phases[var];
        var.literal(match (mode, phase.lean) {
            _ if self.conflicts == 0 => phase.saved,
            (SearchMode::Stable, _) => phase.target.unwrap_or(phase.saved),
            (_, Lean::Towards(sign)) => sign,
            (SearchMode::Plain, _) => phase.initial,
            _ => phase.saved,
        })
    }

    pub(super) fn saved(&self, var: Var) -> Literal {
        var.literal(self.phases[var].saved)
    }

    pub(super) fn lean(&mut self, literal: Literal) {
        let lean = &mut self.phases[literal.var()].lean;
        *lean = match *lean {
            Lean::None => Lean::Towards(literal.is_positive()),
            Lean::Towards(sign) if sign == literal.is_positive() => *lean,
            Lean::Towards(_) | Lean::Torn => Lean::Torn,
        };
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
    /// Restarts towards these values, as far as they go.
    pub(crate) fn follow(&mut self, values: &Values) {
        self.backtrack(self.goal.floor());
        self.phases.forget_target();
        let known = values.ids().take(2 * self.trail.var_count());
        known.filter(|&literal| values.is_true(literal)).for_each(|it| self.phases.set(it));
    }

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
