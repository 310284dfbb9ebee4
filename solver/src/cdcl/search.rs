//! The main loop: propagate, then learn from a conflict or decide.

use super::Engine;
use super::literal::Literal;
use super::trail::Conflict;
use crate::budget::{Interrupted, Meter};
use crate::{Outcome, SearchMode};

/// Conditions on models beyond the engine's own constraints.
///
/// A theory is not told of backtracking. It asks [`Engine::take_undone`] when it next runs.
pub(crate) trait Theory {
    /// Runs whenever unit propagation has nothing left to do, until it too assigns nothing.
    fn propagate(&mut self, _engine: &mut Engine) -> Result<(), Conflict> {
        Ok(())
    }

    /// Has the last word on a total assignment.
    fn check(&mut self, _engine: &mut Engine, _meter: &mut Meter) -> Result<(), Stop> {
        Ok(())
    }

    /// May replace the engine's next decision by another free literal.
    fn decide(&mut self, _engine: &Engine, proposal: Literal) -> Literal {
        proposal
    }
}

/// No further conditions.
impl Theory for () {}

/// Why a [`Theory`] did not accept an assignment.
pub(crate) enum Stop {
    Conflict(Conflict),
    Interrupted,
}

impl From<Conflict> for Stop {
    fn from(conflict: Conflict) -> Self {
        Self::Conflict(conflict)
    }
}

impl From<Interrupted> for Stop {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

/// The counts at which every search is interrupted.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    conflicts: u64,
    restarts: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { conflicts: u64::MAX, restarts: u64::MAX }
    }
}

impl Engine {
    /// Searches on from the current assignment for a model of the goal, which stays on the trail.
    pub(crate) fn search(
        &mut self,
        theory: &mut dyn Theory,
        meter: &mut Meter,
        conflict_limit: u64,
    ) -> Result<Outcome, Interrupted> {
        self.statistics.calls += 1;
        let last_conflict = self.statistics.conflicts.saturating_add(conflict_limit);
        let outcome = loop {
            self.charge(meter)?;
            if self.inconsistent || self.goal.has_failed() {
                break Outcome::Unsatisfiable;
            }
            self.check_limits()?;
            if self.statistics.conflicts > last_conflict {
                break Outcome::Undecided;
            }
            if let Err(conflict) = self.propagate(theory) {
                self.resolve(conflict);
            } else if self.maintain(meter)? || self.pursue_goal() {
                continue;
            } else if let Some(proposal) = self.propose_decision() {
                self.statistics.choices += 1;
                let chosen = theory.decide(self, proposal);
                self.trail.decide(self.order.overrule(proposal.var(), chosen));
            } else {
                match theory.check(self, meter) {
                    Ok(()) => break Outcome::Satisfiable,
                    Err(Stop::Conflict(conflict)) => self.resolve(conflict),
                    Err(Stop::Interrupted) => return Err(Interrupted),
                }
            }
        };
        if outcome == Outcome::Satisfiable {
            self.statistics.models += 1;
            self.walks.record_model();
        }
        Ok(outcome)
    }

    pub(super) fn propagate(&mut self, theory: &mut dyn Theory) -> Result<(), Conflict> {
        loop {
            self.propagate_units()?;
            theory.propagate(self)?;
            if self.trail.is_propagated() {
                return Ok(());
            }
        }
    }

    /// Backtracks out of a conflict, or finds that the goal has no model left.
    pub(super) fn resolve(&mut self, mut conflict: Conflict) {
        while let Err(next) = self.resolve_once(conflict) {
            conflict = next;
        }
    }

    fn resolve_once(&mut self, conflict: Conflict) -> Result<(), Conflict> {
        self.statistics.conflicts += 1;
        self.reductions.conflicts += 1;
        self.goal.conflicts += 1;
        // A theory may report a conflict some levels after it arose.
        let level = self.load_conflict(conflict);
        self.backtrack(level);
        if level == 0 {
            self.inconsistent = true;
        } else if level <= self.goal.floor() {
            self.resolve_below_floor();
        } else {
            self.notice_wasted_slack(conflict.reason);
            self.phases.record_conflict();
            if self.mode() == SearchMode::Stable && self.options.target_phases {
                self.phases.offer_target(&self.trail.literals()[..self.trail.len_at(level - 1)]);
            }
            self.learn()?;
            self.order.decay();
            self.earn_walk();
        }
        Ok(())
    }

    /// Does the housekeeping that is due, and returns whether there was any.
    fn maintain(&mut self, meter: &mut Meter) -> Result<bool, Interrupted> {
        if self.is_simplification_due() {
            self.simplify();
        } else if self.is_import_due() {
            self.import().unwrap_or_else(|conflict| self.resolve(conflict));
        } else if self.is_hall_due() {
            self.use_hall_sets();
        } else if self.is_restart_due() {
            self.restart();
        } else if self.is_reduction_due() {
            self.reduce();
        } else if self.is_rephasing_due() {
            self.rephase();
        } else if self.is_walk_due() {
            self.walk(meter)?;
        } else if self.is_vivification_due() {
            self.vivify(meter)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Allows this many more conflicts and restarts.
    pub(crate) fn limit(&mut self, conflicts: u64, restarts: u64) {
        self.limits = Limits {
            conflicts: self.statistics.conflicts.saturating_add(conflicts),
            restarts: self.statistics.restarts.saturating_add(restarts),
        };
    }

    #[inline]
    pub(crate) fn check_limits(&self) -> Result<(), Interrupted> {
        let (done, Limits { conflicts, restarts }) = (&self.statistics, self.limits);
        if done.conflicts < conflicts && done.restarts < restarts {
            Ok(())
        } else {
            Err(Interrupted)
        }
    }

    /// Tells the budget of the work done since the last time.
    #[inline]
    pub(super) fn charge(&mut self, meter: &mut Meter) -> Result<(), Interrupted> {
        let work = self.ticks - std::mem::replace(&mut self.charged_ticks, self.ticks);
        meter.spend(work + 1, || self.memory())
    }
}
