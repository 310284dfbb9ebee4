//! The system's actions, each with what it needs and what it changes.

use elpis_grounder::graph::Groups;
use elpis_planner::Variable;
use rustc_hash::FxHashMap;

use super::execution::{Execution, anything};
use super::invariant::take_any_step;
use super::system::{System, reached, readers};
use crate::search::circuit::{Gate, GateId, Signal};
use crate::search::planning::compile::{Cofactors, Decisions, Draft, Outputs, conjuncts};
use crate::search::runtime::{Context, Fallible};

/// A step with more ways to take several decisions is better left to a search that takes them one
/// by one.
const MAX_COMBINATIONS: usize = 1 << 10;

/// The work for finding one of them: some for any, and more for each gate.
const WORK_PER_COMBINATION: u64 = 1 << 16;
const WORK_PER_GATE: u64 = 64;

/// The sets of decisions that the constraints allow in some state, unless they are too many.
pub(super) fn combinations(system: &System, context: &Context) -> Fallible<Option<Vec<Decisions>>> {
    let mut execution = Execution::new(system, &mut anything, context)?;
    system.variables.iter().for_each(|it| execution.set_free(it.before));
    take_any_step(system, &mut execution, context)?;
    let values: Vec<_> = system.decisions.iter().map(|&leaf| execution.value(leaf)).collect();
    let (lits, mut engine) = (execution.emit(&values), execution.engine);
    engine.enumerate(&lits.iter().map(|lit| lit.atom()).collect::<Vec<_>>());
    let work = WORK_PER_COMBINATION + WORK_PER_GATE * system.circuit.ids().len() as u64;
    let mut all: Vec<Decisions> = Vec::new();
    loop {
        match engine.next_within(work)? {
            Some(false) => break,
            Some(true) if all.len() < MAX_COMBINATIONS => {}
            _ => return Ok(None),
        }
        let taken = system.decisions.iter().zip(&lits).filter(|(_, lit)| engine.holds(**lit));
        all.push(taken.map(|(&leaf, _)| leaf).collect());
    }
    all.sort_by_key(|decisions| (decisions.len(), decisions.clone()));
    Ok(Some(all))
}

/// The step under each set of decisions, and the means to tell what else a set brings about. An
/// action is taken only where no run has a fault.
pub(super) fn draft(system: &mut System, actions: Vec<Decisions>) -> (Draft, Cofactors) {
    let System { circuit, decisions, query, .. } = system;
    let decided = readers(circuit, decisions.iter().chain([&*query]).map(|leaf| leaf.gate()));
    let mut cofactors = Cofactors::new(circuit.ids().len());
    cofactors.enter(&decided.iter().collect::<Vec<_>>(), circuit);

    let sound = system.faults.iter().map(|&fault| !fault);
    let conditions: Vec<_> =
        system.constraints.iter().chain(&system.knowledge).copied().chain(sound).collect();
    let state: Vec<_> = system.variables.iter().map(|it| it.after).collect();
    let outputs = Outputs { conditions: &conditions, charges: &[], state: &state };
    let mut draft = Draft::new(actions.into_iter(), &outputs, &mut cofactors, &mut system.circuit);
    draft.goals.clone_from(&system.goals);
    avoid_dead_ends(&mut draft, system);
    for action in &mut draft.actions {
        let conditions = std::mem::take(&mut action.conditions);
        action.conditions =
            conjuncts(conditions, |gate| *system.circuit.gate(gate) == Gate::Free, &system.circuit);
    }
    draft.actions.retain(|action| !action.conditions.contains(&Signal::FALSE));
    (draft, cofactors)
}

/// A goal that no action can bring back, such as "no action has failed", must hold all along. So it
/// becomes a condition of the actions that may lose it.
fn avoid_dead_ends(draft: &mut Draft, System { circuit, variables, .. }: &System) {
    let places: FxHashMap<_, _> =
        variables.iter().enumerate().map(|(place, it)| (it.before, place)).collect();
    let mut lasting: Vec<Option<Signal>> = vec![None; variables.len()];
    for &goal in &draft.goals {
        places.get(&goal.gate()).into_iter().for_each(|&place| lasting[place] = Some(goal));
    }
    let effects = draft.actions.iter().flat_map(|action| action.effects.iter().copied());
    for (variable, value) in
        effects.chain(draft.defaults.iter_enumerated().map(|(it, &value)| (it, value)))
    {
        lasting[variable.index()].take_if(|goal| {
            let needs = conjuncts(
                vec![value.signed(goal.is_positive())],
                |gate| gate == goal.gate(),
                circuit,
            );
            !needs.contains(goal) && !needs.contains(&Signal::FALSE)
        });
    }
    let kept = |(variable, value): (Variable, Signal)| {
        let goal = lasting[variable.index()]?;
        Some((variable, value.signed(goal.is_positive()))).filter(|it| it.1 != goal)
    };
    let by_default: Vec<_> =
        draft.defaults.iter_enumerated().filter_map(|(it, &value)| kept((it, value))).collect();
    for action in &mut draft.actions {
        let unset = by_default
            .iter()
            .filter(|(variable, _)| action.effects.iter().all(|it| it.0 != *variable));
        let own = action.effects.iter().copied().filter_map(kept);
        action.conditions.extend(own.chain(unset.copied()).map(|(_, condition)| condition));
    }
}

/// Whether fewer scenarios can only allow more plans. A sample knows more than all scenarios do, so
/// that is so unless some condition asks for ignorance.
pub(super) fn is_monotone(draft: &Draft, System { circuit, variables, .. }: &System) -> bool {
    let start = variables.iter().map(|it| it.initial);
    let cone = circuit.cone(draft.roots().chain(start));
    let node = |signal: Signal| 2 * signal.gate().index() + usize::from(signal.is_positive());
    let is_knowledge = |&gate: &GateId| matches!(circuit.gate(gate), Gate::Always(_));
    let knowledge: Vec<_> =
        cone.iter().filter(is_knowledge).map(|gate| node(Signal::of(gate))).collect();
    if knowledge.is_empty() {
        return true;
    }
    // Each edge says that where one signal is too true in a sample, the other may be so.
    let within = cone.iter().flat_map(|id| circuit.gate(id).inputs().map(move |input| (input, id)));
    let values = draft.actions.iter().flat_map(|action| action.effects.iter().copied());
    let values = values.chain(draft.defaults.iter_enumerated().map(|(it, &value)| (it, value)));
    let across = values.map(|(variable, value)| (value, variables[variable.index()].before));
    let pairs = within.chain(across).chain(variables.iter().map(|it| (it.initial, it.before)));
    let edges = pairs.flat_map(|(from, to)| [(from, Signal::of(to)), (!from, !Signal::of(to))]);
    let edges =
        Groups::new(2 * circuit.ids().len(), edges.map(|(from, to)| (node(from), node(to))));
    let is_too_true = reached(&edges, knowledge);
    let mut conditions =
        draft.actions.iter().flat_map(|action| &action.conditions).chain(&draft.goals);
    conditions.all(|&condition| !is_too_true[node(!condition)])
}
