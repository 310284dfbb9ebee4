//! An enumeration on several threads, by guiding paths (Zhang, Bonacina and Hsiang, *PSATO*, 1996).
//!
//! A solver that is listing models can give away the other side of its first decision, as a *cube*
//! of assumptions. Cubes are disjoint and cover what is left, so each model is still found once.
//! They are cut between rounds, while no thread runs. A round ends when a solver has done a slice of
//! work, or runs out of cubes, so that models neither wait long nor pile up.

use super::listing::Listing;
use super::parallel::{Finish, Helper};
use crate::cdcl::{Literal, Value};
use crate::{Interrupted, Outcome, Solver};
use std::iter::once;
use std::sync::{Mutex, PoisonError};

/// The ticks of one solver in a round: some milliseconds.
const SLICE: u64 = 1 << 19;
/// The conflicts between two looks at the slice.
pub(super) const STRIDE: u64 = 50;

/// The models that one solver has found and the caller has not seen, end to end.
type Found = Vec<Value>;

pub(super) struct Cubes {
    found: Found,
    helpers: Vec<Helper<Found>>,
    spare: Vec<Vec<Literal>>,
}

impl Cubes {
    /// The solver keeps all the work for now.
    pub(super) fn new(solver: &mut Solver) -> Self {
        let mut helpers = solver.recruit(|_| Found::new());
        helpers.iter_mut().for_each(|helper| helper.solver.engine.abandon_goal());
        Self { found: Found::new(), helpers, spare: Vec::new() }
    }

    pub(super) fn is_exhausted(&self, solver: &Solver) -> bool {
        let is_done =
            |solver: &Solver, found: &Found| solver.engine.is_exhausted() && found.is_empty();
        self.spare.is_empty()
            && is_done(solver, &self.found)
            && self.helpers.iter().all(|helper| is_done(&helper.solver, &helper.state))
    }

    /// Makes the next model the solver's last, if there is one.
    pub(super) fn next(
        &mut self,
        listing: &Listing,
        solver: &mut Solver,
    ) -> Result<bool, Interrupted> {
        while !self.is_exhausted(solver) {
            let mut lists =
                once(&mut self.found).chain(self.helpers.iter_mut().map(|it| &mut it.state));
            if let Some(found) = lists.find(|found| !found.is_empty()) {
                let start = found.len() - solver.engine.trail.values().len();
                solver.model.clear();
                solver.model.extend_from_slice(&found[start..]);
                found.truncate(start);
                return Ok(true);
            }
            self.cut(listing, solver);
            let spare = Mutex::new(std::mem::take(&mut self.spare));
            let take = || spare.lock().unwrap_or_else(PoisonError::into_inner).pop();
            let round = solver.race(&mut self.found, &mut self.helpers, |solver, found| {
                work(listing, solver, found, take)
            });
            self.spare = spare.into_inner().unwrap_or_else(PoisonError::into_inner);
            round?;
        }
        Ok(false)
    }

    /// Cuts a cube for each idle solver and one to spare for each, from the largest that are left.
    fn cut(&mut self, listing: &Listing, solver: &mut Solver) {
        let helpers = self.helpers.iter_mut().map(|helper| &mut helper.solver.engine);
        let mut busy: Vec<_> = once(&mut solver.engine).chain(helpers).collect();
        let threads = busy.len();
        busy.retain(|engine| !engine.is_exhausted());
        let wanted = 2 * threads - busy.len();
        while self.spare.len() < wanted {
            let Some(donor) = (0..busy.len()).min_by_key(|&index| busy[index].goal_depth()) else {
                break;
            };
            match busy[donor].split(|decision| listing.tells_apart(decision)) {
                Some(cube) => self.spare.push(cube),
                None => drop(busy.swap_remove(donor)),
            }
        }
        self.spare.sort_by_key(|cube| std::cmp::Reverse(cube.len()));
    }
}

/// One solver's part in a round. With nothing to do from the start, it lets the others work.
fn work(
    listing: &Listing,
    solver: &mut Solver,
    found: &mut Found,
    take: impl Fn() -> Option<Vec<Literal>>,
) -> Finish<()> {
    let (start, mut has_worked) = (solver.engine.ticks, false);
    while solver.engine.ticks - start < SLICE {
        if solver.engine.is_exhausted() {
            let Some(cube) = take() else { break };
            solver.engine.assume(cube);
        }
        has_worked = true;
        if solver.search_alone(STRIDE)? == Outcome::Satisfiable {
            let values = solver.engine.trail.values();
            found.extend_from_slice(values);
            // This also bounds the memory of a round.
            solver.engine.ticks += values.len() as u64 / 8;
            listing.move_on(solver);
        }
    }
    Ok(has_worked.then_some(()))
}
