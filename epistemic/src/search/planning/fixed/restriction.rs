//! A query on the generator, as far as it can be put to the stages.
//!
//! What it says of other atoms than decisions is left out. That can only add plans, and the
//! generator has the last word on those.

use elpis_grounder::ground::{Lit, Weight};
use elpis_planner::ActionId;
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::order::Depth;
use super::staged::Staged;
use super::stages::CompiledStage;
use crate::search::runtime::Query;

#[derive(PartialEq, Eq)]
pub(super) struct Restriction {
    /// By stage: the actions that the query allows, and whether each makes one of its `any` hold.
    pub(super) actions: IndexVec<Depth, Vec<(ActionId, bool)>>,
    /// Whether a plan needs such an action.
    pub(super) needs_mark: bool,
    /// The most that a plan may cost.
    pub(super) ceiling: Weight,
}

impl Restriction {
    pub(super) fn new(
        query: Query<'_>,
        ceiling: Weight,
        staged: &Staged,
        stages: &IndexVec<Depth, CompiledStage>,
    ) -> Self {
        let all: FxHashSet<Lit> = query.all.iter().copied().collect();
        let any: FxHashSet<Lit> = query.any.into_iter().flatten().copied().collect();
        let mut reached = 0;
        let actions = staged.groups.iter().zip(stages).map(|(group, stage)| {
            let count = |set: &FxHashSet<Lit>, value| {
                group.iter().filter(|&&(atom, _)| set.contains(&Lit::new(atom, value))).count()
            };
            let (required, wanted_false) = (count(&all, true), count(&any, false));
            reached += wanted_false + count(&any, true);
            let allowed = stage.decisions.iter_enumerated().filter_map(|(id, decision)| {
                let has = |set: &FxHashSet<Lit>, value| {
                    usize::from(decision.is_some_and(|atom| set.contains(&Lit::new(atom, value))))
                };
                let differs = has(&any, true) > 0 || has(&any, false) < wanted_false;
                (has(&all, true) == required && has(&all, false) == 0).then_some((id, differs))
            });
            allowed.collect()
        });
        let actions = actions.collect();
        Self { actions, needs_mark: query.any.is_some() && reached >= any.len(), ceiling }
    }
}
