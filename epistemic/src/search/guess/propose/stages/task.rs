//! A demand on the generator, as far as it can be put to the stages.
//!
//! What it says of other atoms than decisions is left out. That can only add plans, and the
//! generator has the last word on those.

use elpis_grounder::ground::{Lit, Weight};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::cells::Depth;
use super::layered::Layered;
use super::stage::{MoveId, Stage};
use crate::search::runtime::Query;

#[derive(PartialEq, Eq)]
pub(super) struct Task {
    /// By stage: the moves that the query allows, and whether each makes one of its `any` hold.
    pub(super) moves: IndexVec<Depth, Vec<(MoveId, bool)>>,
    /// Whether a plan needs no such move.
    pub(super) starts_different: bool,
    /// The most that a plan may cost.
    pub(super) ceiling: Weight,
}

impl Task {
    pub(super) fn new(
        query: Query<'_>,
        ceiling: Weight,
        layered: &Layered,
        stages: &IndexVec<Depth, Stage>,
    ) -> Self {
        let all: FxHashSet<Lit> = query.all.iter().copied().collect();
        let any: FxHashSet<Lit> = query.any.into_iter().flatten().copied().collect();
        let mut staged = 0;
        let moves = layered.cells.iter().zip(stages).map(|(cell, stage)| {
            let count = |set: &FxHashSet<Lit>, value| {
                cell.iter().filter(|&&(atom, _)| set.contains(&Lit::new(atom, value))).count()
            };
            let (required, wanted_false) = (count(&all, true), count(&any, false));
            staged += wanted_false + count(&any, true);
            let allowed = stage.moves.iter_enumerated().filter_map(|(id, step)| {
                let has = |set: &FxHashSet<Lit>, value| {
                    usize::from(
                        step.decision.is_some_and(|atom| set.contains(&Lit::new(atom, value))),
                    )
                };
                let differs = has(&any, true) > 0 || has(&any, false) < wanted_false;
                (has(&all, true) == required && has(&all, false) == 0).then_some((id, differs))
            });
            allowed.collect()
        });
        let moves = moves.collect();
        Self { moves, starts_different: query.any.is_none() || staged < any.len(), ceiling }
    }
}
