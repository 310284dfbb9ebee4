//! Cuts the staged circuit into transitions, from the last to the first.
//!
//! The state after a stage is the gates that have their values by then and that some later stage
//! reads. Going backwards finds just those, and carries the goals along: what the conditions still
//! to come ask of the present state if nothing more is done.

use std::sync::Arc;

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::Atom;
use elpis_planner::{ActionId, Transition};
use index_vec::IndexVec;

use super::order::Depth;
use super::staged::Staged;
use crate::search::circuit::{Circuit, Gate, GateId, Signal};
use crate::search::planning::compile::{
    Cofactors, Decisions, Draft, DraftAction, Lowering, Outputs, conjuncts, substitute,
};
use crate::search::runtime::{Context, Fallible};

/// The stages may be this many times as large as the circuit.
const MAX_GROWTH: usize = 16;

pub(super) struct CompiledStage {
    pub(super) transition: Arc<Transition>,
    /// The gates that no decision reaches, and that it reads.
    pub(super) inputs: Vec<GateId>,
    /// By action: the decision that it takes, unless it is idle.
    pub(super) decisions: IndexVec<ActionId, Option<Atom>>,
}

/// The stages, unless they are too large. The first has an empty state before it.
pub(super) fn compile(
    staged: &mut Staged,
    context: &Context,
) -> Fallible<Option<IndexVec<Depth, CompiledStage>>> {
    let Staged { circuit, depths, groups, conditions, charges, .. } = staged;
    // The first stage also answers for what no decision reaches.
    let stage_of = |signal: Signal| depths[signal.gate()].index().max(1) - 1;
    let conditions = Groups::new(groups.len(), conditions.iter().map(|&s| (stage_of(s), s)));
    let charges = Groups::new(groups.len(), charges.iter().map(|&c| (stage_of(c.0), c)));
    let gates =
        Groups::scan(groups.len() + 1, depths.iter_enumerated().map(|(id, d)| (d.index(), id)));
    // The gates that have their values after so many stages. Any other gate in a cofactor is a
    // function of those, even if the staged circuit has it too, for a later stage.
    let depths = &*depths;
    let settled =
        |stages: usize| move |gate: GateId| depths.get(gate).is_some_and(|&it| it <= stages);

    let (mut cofactors, mut lowering) = (Cofactors::new(depths.len()), Lowering::default());
    let (mut state, mut goals, mut implied) = (Vec::new(), Vec::new(), Vec::new());
    let (mut stages, mut room) = (Vec::new(), MAX_GROWTH * depths.len() + (1 << 16));
    for (index, group) in groups.iter().enumerate().rev() {
        let (before, after, own_gates) = (settled(index), settled(index + 1), &gates[index + 1]);
        cofactors.enter(own_gates, circuit);
        let conditions = [&conditions[index], &implied[..]].concat();
        let outputs = Outputs { conditions: &conditions, charges: &charges[index], state: &state };
        let singles = group.iter().map(|&(_, leaf)| Decisions::from_slice(&[leaf]));
        let mut draft = Draft::new(
            [Decisions::new()].into_iter().chain(singles),
            &outputs,
            &mut cofactors,
            circuit,
        );

        // Later goals that have grown far beyond the size of a stage are given up as out of reach.
        let mut later = lowering.cone(goals.iter().copied(), after, circuit);
        later.retain(|&gate| !after(gate));
        draft.goals.extend(match later.len() > 4 * own_gates.len() + 1024 {
            true => vec![Signal::FALSE],
            false => substitute(&goals, &later, |signal| cofactors.value(signal), circuit),
        });
        let goals_now = conjuncts(draft.goals, before, circuit);
        let goals_now = goals_now.into_iter().flat_map(|goal| latest_way(goal, before, circuit));
        draft.goals = conjuncts(goals_now.collect(), before, circuit);
        implied = implied_conditions(&draft, before, circuit);

        let cone = lowering.cone(draft.roots(), before, circuit);
        let variables: Vec<_> =
            cone.iter().copied().filter(|&it| before(it) && depths[it] > 0).collect();
        let (transition, inputs) = lowering.lower(&draft, &cone, &variables, before, circuit);
        context.spend(16 * (transition.size() + own_gates.len()))?;
        let Some(rest) = room.checked_sub(transition.size()) else { return Ok(None) };
        let decisions = draft.actions.iter().map(|it| decision(it, circuit)).collect();
        stages.push(CompiledStage { transition: Arc::new(transition), inputs, decisions });
        (room, goals, state) = (rest, draft.goals, variables.into_iter().map(Signal::of).collect());
    }
    stages.reverse();
    Ok(Some(stages.into()))
}

/// "This is known at some step" tells a heuristic nothing until it is so. The goals only guide the
/// search, so they ask for the parts of what is to be known, and at the latest step.
fn latest_way(goal: Signal, is_settled: impl Fn(GateId) -> bool, circuit: &Circuit) -> Vec<Signal> {
    let is_disjunction = !goal.is_positive() && matches!(circuit.gate(goal.gate()), Gate::And(_));
    let ways =
        circuit.gate(goal.gate()).inputs().filter(|_| is_disjunction && !is_settled(goal.gate()));
    let known = ways.filter_map(|way| match circuit.gate(way.gate()) {
        &Gate::Always(known) if !way.is_positive() => Some(known),
        _ => None,
    });
    match known.max().map(|known| (known, circuit.gate(known.gate()))) {
        Some((known, Gate::And(parts))) if known.is_positive() => parts.to_vec(),
        other => vec![other.map_or(goal, |(known, _)| known)],
    }
}

/// What every action needs of the state before it. The stage before must see to that, and so a
/// chain such as "no action has failed so far" becomes the actions' own conditions.
fn implied_conditions(
    draft: &Draft,
    is_settled: impl Fn(GateId) -> bool + Copy,
    circuit: &Circuit,
) -> Vec<Signal> {
    let needs = |action: &DraftAction| conjuncts(action.conditions.clone(), is_settled, circuit);
    let mut common = draft.actions.first().map_or(Vec::new(), needs);
    common.retain(|need| is_settled(need.gate()) && !need.is_constant());
    for action in &draft.actions {
        if !common.is_empty() {
            let own = needs(action);
            common.retain(|need| own.binary_search(need).is_ok());
        }
    }
    common
}

fn decision(action: &DraftAction, circuit: &Circuit) -> Option<Atom> {
    if let Gate::Input(atom) = circuit.gate(action.decisions.first()?.gate()) {
        Some(*atom)
    } else {
        None
    }
}
