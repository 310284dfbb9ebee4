//! Slack-aware phases: turning the sign of decisions that waste the slack of a weight constraint.
//! Their switch is `thrift`.
//!
//! Under "at least 21 of 96", deciding terms false propagates nothing until 75 are. Then the rest
//! are forced, and the lemma rules out that one subset. Its literals are bumped and their phases
//! saved, so a restart makes the same decisions again, and the search lists subsets for ever.
//!
//! So when a conflict rests on a constraint whose false terms are mostly decisions, all its terms
//! are tried true from then on. Only what propagation forces then spends the slack.

use super::Engine;
use super::trail::Reason;

/// With fewer false terms than this, a constraint has few enough subsets for lemmas to list.
const MANY: usize = 8;

impl Engine {
    /// Looks at a reason that takes part in a conflict.
    #[inline]
    pub(super) fn notice_wasted_slack(&mut self, reason: Reason) {
        let id = match reason {
            Reason::Term(term) => self.weights.constraint_of(term),
            Reason::Violated(id) => id,
            _ => return,
        };
        let spent = self.weights.false_terms(id).len();
        if spent < MANY || std::mem::replace(&mut self.walks.is_counting, true) {
            return;
        }
        if !self.options.thrift || self.weights.has_phases(id) {
            return;
        }
        let (trail, floor) = (&self.trail, self.goal.floor());
        let is_wasted = |&term: &_| {
            trail.level_of(term) > floor && trail.reason(term.var()) == Reason::Decision
        };
        if self.weights.false_terms(id).filter(is_wasted).count() >= MANY.max(spent / 2) {
            self.weights.take_phases(id).for_each(|term| self.phases.lean(term));
            self.restarts.demand();
        }
    }
}
