//! Cuts the layered circuit into stages, from the last to the first.
//!
//! The state after a stage is the gates that have their values by then and that some later stage
//! reads. Going backwards finds just those, and carries the goals along: what the conditions still
//! to come ask of the present state if nothing more is done.

use elpis_grounder::graph::Groups;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::cells::Depth;
use super::cofactor::Cofactors;
use super::draft::{Outputs, Settled, conjuncts, draft, regress};
use super::layered::Layered;
use super::registers::Registers;
use super::stage::{Stage, Variable};
use crate::search::circuit::{Signal, mix};
use crate::search::runtime::{Context, Fallible};

/// The stages may be this many times as large as the circuit.
const MAX_GROWTH: usize = 16;

/// The stages, unless they are too large. The first has an empty state before it.
pub(super) fn compile(
    layered: &mut Layered,
    context: &Context,
) -> Fallible<Option<IndexVec<Depth, Stage>>> {
    let Layered { circuit, depths, cells, conditions, charges, .. } = layered;
    // The first stage also answers for what no decision reaches.
    let stage_of = |signal: Signal| depths[signal.gate()].index().max(1) - 1;
    let conditions = Groups::new(cells.len(), conditions.iter().map(|&s| (stage_of(s), s)));
    let charges = Groups::new(cells.len(), charges.iter().map(|&c| (stage_of(c.0), c)));
    let gates =
        Groups::scan(cells.len() + 1, depths.iter_enumerated().map(|(id, d)| (d.index(), id)));

    let mut cofactors = Cofactors::new(depths.len());
    let (mut state, mut goals) = (IndexVec::new(), Vec::new());
    let (mut stages, mut implied) = (Vec::new(), Vec::new());
    let mut room = MAX_GROWTH * depths.len() + (1 << 16);
    for (index, cell) in cells.iter().enumerate().rev() {
        let [before, after] = [index, index + 1].map(|stages| Settled { depths, stages });
        cofactors.enter(&gates[index + 1], circuit);
        let conditions = [&conditions[index], &implied[..]].concat();
        let outputs = Outputs { conditions: &conditions, charges: &charges[index], state: &state };
        let (mut draft, own_goals) = draft(cell, &outputs, &mut cofactors, circuit);
        draft.goals =
            regress(&goals, after, gates[index + 1].len(), |s| cofactors.value(s), circuit);
        draft.goals.extend(own_goals);
        draft.goals = conjuncts(draft.goals, before, circuit);

        implied = draft.implied(before, circuit);
        let stage;
        (stage, state) = Registers::new(before).allocate(&draft, circuit);
        goals = draft.goals;
        let size = stage.size()
            + stage.moves.iter().map(|m| m.conditions.len() + m.effects.len()).sum::<usize>();
        context.spend(16 * (size + gates[index + 1].len()))?;
        let Some(rest) = room.checked_sub(size) else { return Ok(None) };
        room = rest;
        stages.push(stage);
    }
    stages.reverse();
    name_variables(&mut stages);
    Ok(Some(stages.into()))
}

/// Lets a variable keep its key along the idle moves, so that a state is known again at a later
/// stage. One that inherits from none goes by its position.
fn name_variables(stages: &mut [Stage]) {
    let mut before: IndexVec<Variable, u64> = index_vec![];
    for stage in stages {
        let mut taken = FxHashSet::default();
        let keys = stage.defaults.iter_enumerated().map(|(variable, default)| {
            let inherited = default.register().checked_sub(1).and_then(|index| before.get(index));
            let mut key = inherited.copied().unwrap_or(mix(variable.index() as u64 + 1));
            while !taken.insert(key) {
                key = mix(key);
            }
            key
        });
        stage.keys = keys.collect();
        before.clone_from(&stage.keys);
    }
}
