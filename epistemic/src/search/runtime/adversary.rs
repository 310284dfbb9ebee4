//! The search for an answer set that costs most.

use elpis_grounder::ground::{Lit, Rules, Weight};

use super::{AtomSet, Engine, Fallible, Objective};

/// What an answer set costs.
pub(crate) fn costs_in(objective: &Objective, answer_set: &AtomSet) -> Vec<Weight> {
    let is_due = |term: &&(Lit, Weight)| answer_set.satisfies(term.0);
    objective.iter().map(|terms| terms.iter().filter(is_due).map(|term| term.1).sum()).collect()
}

pub(crate) struct Adversary {
    pub(crate) engine: Engine,
    /// The objective with its weights negated, for the engine to minimise.
    gains: Objective,
}

impl Adversary {
    pub(crate) fn new(mut engine: Engine, objective: &Objective) -> Self {
        let mut gains = objective.clone();
        gains.iter_mut().flatten().for_each(|term| term.1 = -term.1);
        engine.minimize(&gains);
        gains
            .iter()
            .flatten()
            .for_each(|&(lit, it)| engine.prefer(if it < 0 { lit } else { !lit }));
        Self { engine, gains }
    }

    /// Replaces an answer set of the rules under the assumptions by ever dearer ones, until none is
    /// dearer. `None` if that takes more than this much work.
    pub(crate) fn worsen(
        &mut self,
        worst: &mut AtomSet,
        rules: &Rules,
        assumptions: &[Lit],
        work: u64,
    ) -> Fallible<Option<()>> {
        self.engine.within(work, |engine| {
            while engine.improve(assumptions, &costs_in(&self.gains, worst), 0)? {
                let found = engine.answer_set(rules);
                if costs_in(&self.gains, &found) < costs_in(&self.gains, worst) {
                    *worst = found;
                }
            }
            Ok(())
        })
    }
}
