//! A part that guesses, analysed for guess and check.

use elpis_grounder::ground::Atom;
use index_vec::IndexVec;

use super::regions::{self, Region, RegionId};
use super::{Role, Shape, roles, uniform};
use crate::search::run::{AtomSet, Context, Step};
use crate::search::theory::{Price, Slot, Theory};
use crate::search::translate::false_loops;

/// It does not change while it is solved. The check and the sources of guesses all read it.
pub(crate) struct Problem {
    pub(crate) theory: Theory,
    /// The atoms that have one value in all answer sets of a candidate.
    pub(crate) uniform: AtomSet,
    pub(crate) roles: IndexVec<Slot, Role>,
    pub(crate) regions: IndexVec<RegionId, Region>,
    /// The atoms that tell world views apart.
    pub(crate) projection: Vec<Atom>,
    pub(crate) prices: Vec<(Slot, Price)>,
}

impl Problem {
    pub(crate) fn new(shape: &Shape, context: &mut Context) -> Step<Self> {
        let mut theory = shape.theory.clone();
        if context.techniques.false_loops {
            context.statistics.false_loops += false_loops::unfold(&mut theory.rules);
        }
        context.spend(theory.rules.len())?;
        let uniform = uniform::find(&theory, context.techniques.uniform);
        let roles = roles::assign(&theory, &uniform, &shape.prices, context);
        context.spend(theory.rules.len())?;
        let regions = regions::find(&theory, &uniform, &roles, context.techniques.splitting);
        let guessed = theory.subjective.iter().zip(&roles).filter(|(_, role)| role.is_projected());
        let projection = guessed.map(|(k, _)| k.atom).collect();
        Ok(Self { theory, uniform, roles, regions, projection, prices: shape.prices.clone() })
    }

    /// The bytes held, near enough.
    pub(crate) fn memory(&self) -> usize {
        self.theory.memory() + self.regions.iter().map(Region::memory).sum::<usize>()
    }
}
