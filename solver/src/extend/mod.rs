//! Ways for a user to take part in the search, and the [`Theory`] that joins them to stability.

mod domain;
mod heuristic;
mod propagator;

pub use domain::Modifier;
pub use heuristic::DecisionHeuristic;
pub use propagator::{Propagation, Propagator};

use crate::Lit;
use crate::budget::Meter;
use crate::cdcl::{Conflict, Engine, Literal, Stop, Theory, Trail, Value};
use crate::program::Atoms;
use crate::stability::Stability;
use std::fmt;

/// The partial assignment in mid-search.
#[derive(Clone, Copy)]
pub struct Assignment<'a> {
    atoms: &'a Atoms,
    trail: &'a Trail,
}

impl Assignment<'_> {
    /// The literal's value, if it has one.
    pub fn value(&self, lit: Lit) -> Option<bool> {
        match self.trail.value(self.atoms.literal(lit)) {
            Value::Free => None,
            value => Some(value == Value::True),
        }
    }

    /// The number of assumptions and decisions in force.
    pub fn decision_level(&self) -> u32 {
        self.trail.level()
    }
}

impl fmt::Debug for Assignment<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Assignment").field("level", &self.decision_level()).finish_non_exhaustive()
    }
}

#[derive(Default)]
pub(crate) struct Extensions {
    pub(crate) domain: domain::Domain,
    pub(crate) heuristic: Option<Box<dyn DecisionHeuristic>>,
    pub(crate) propagators: propagator::Propagators,
}

/// Everything beside the engine that has a say in one search, in the order in which it is asked.
pub(crate) struct Participants<'a> {
    pub(crate) atoms: &'a Atoms,
    pub(crate) stability: &'a mut Stability,
    pub(crate) extensions: Option<&'a mut Extensions>,
}

impl Theory for Participants<'_> {
    fn propagate(&mut self, engine: &mut Engine) -> Result<(), Conflict> {
        if let Some(trail_len) = engine.take_undone() {
            self.stability.undo(trail_len);
            if let Some(Extensions { domain, propagators, .. }) = self.extensions {
                propagators.undo(trail_len);
                domain.undo(trail_len, engine);
            }
        }
        self.stability.propagate(engine)?;
        if let Some(Extensions { domain, propagators, .. }) = self.extensions {
            propagators.propagate(self.atoms, engine)?;
            domain.update(self.atoms, engine);
        }
        Ok(())
    }

    fn check(&mut self, engine: &mut Engine, meter: &mut Meter) -> Result<(), Stop> {
        // The testers report their own memory as it grows.
        meter.without(self.stability.memory(), |meter| self.stability.check(engine, meter))?;
        let Some(Extensions { propagators, .. }) = self.extensions else { return Ok(()) };
        Ok(propagators.check(self.atoms, engine)?)
    }

    fn decide(&mut self, engine: &Engine, proposal: Literal) -> Literal {
        let Some(Extensions { domain, heuristic, .. }) = self.extensions else { return proposal };
        let assignment = Assignment { atoms: self.atoms, trail: &engine.trail };
        let chosen = heuristic.as_mut().and_then(|heuristic| heuristic.decide(assignment));
        let chosen = chosen
            .map(|lit| self.atoms.literal(lit))
            .filter(|&chosen| engine.trail.is_free(chosen));
        chosen.unwrap_or_else(|| domain.sign(proposal))
    }
}
