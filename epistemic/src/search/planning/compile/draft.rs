//! One step over the signals of a circuit: its actions, and the goals that it hands back.

use elpis_grounder::ground::Weight;
use elpis_planner::Variable;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::cofactor::Cofactors;
use crate::search::circuit::{Circuit, Gate, GateId, Signal};

/// The leaves of the decisions that an action takes.
pub(crate) type Decisions = SmallVec<[Signal; 2]>;

/// A transition, before it has registers.
#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) goals: Vec<Signal>,
    pub(crate) defaults: IndexVec<Variable, Signal>,
    /// Those whose conditions are not plainly false.
    pub(crate) actions: Vec<DraftAction>,
}

#[derive(Default)]
pub(crate) struct DraftAction {
    pub(crate) decisions: Decisions,
    pub(crate) conditions: Vec<Signal>,
    pub(crate) effects: Vec<(Variable, Signal)>,
    pub(crate) charges: Vec<(Signal, Weight)>,
}

/// What a step must work out: its conditions and charges, and the next state.
pub(crate) struct Outputs<'a> {
    pub(crate) conditions: &'a [Signal],
    pub(crate) charges: &'a [(Signal, Weight)],
    pub(crate) state: &'a [Signal],
}

/// For each gate, the places of the signals that are its output.
fn places(signals: impl Iterator<Item = Signal>) -> FxHashMap<GateId, SmallVec<[usize; 2]>> {
    let mut places: FxHashMap<_, SmallVec<_>> = FxHashMap::default();
    signals.enumerate().for_each(|(place, it)| places.entry(it.gate()).or_default().push(place));
    places
}

impl Draft {
    /// Its goals are what the conditions ask of the state before it if nothing is done. The
    /// cofactors are left at the action that does nothing.
    pub(crate) fn new(
        actions: impl Iterator<Item = Decisions>,
        outputs: &Outputs<'_>,
        cofactors: &mut Cofactors,
        circuit: &mut Circuit,
    ) -> Self {
        // A condition is a charge that cannot be paid.
        let failures = outputs.conditions.iter().map(|&condition| (!condition, None));
        let duties: Vec<_> =
            failures.chain(outputs.charges.iter().map(|&(s, w)| (s, Some(w)))).collect();
        let (duties_of, variables_of) =
            (places(duties.iter().map(|it| it.0)), places(outputs.state.iter().copied()));
        let standing = (0..duties.len()).filter(|&i| cofactors.idle(duties[i].0) != Signal::FALSE);
        let standing: Vec<_> = standing.collect();
        // Those that only say "do something" are no goal for the steps before.
        let mut reads_state = vec![false; duties.len()];

        let defaults = outputs.state.iter().map(|&signal| cofactors.idle(signal)).collect();
        let mut draft = Self { defaults, ..Self::default() };
        for decisions in actions {
            cofactors.take(&decisions, circuit);
            let mut action = DraftAction { decisions, ..DraftAction::default() };
            let changed = || cofactors.changes().iter().map(|(gate, _)| gate);
            let raised = changed().filter_map(|gate| duties_of.get(gate)).flatten();
            let raised = raised.filter(|&&i| cofactors.idle(duties[i].0) == Signal::FALSE);
            for &index in standing.iter().chain(raised) {
                let (signal, weight) = duties[index];
                let value = cofactors.value(signal);
                reads_state[index] |= !value.is_constant();
                match weight {
                    _ if value == Signal::FALSE => {}
                    None => action.conditions.push(!value),
                    Some(weight) => action.charges.push((value, weight)),
                }
            }
            if !action.conditions.contains(&Signal::FALSE) {
                let set = changed().filter_map(|gate| variables_of.get(gate)).flatten();
                action
                    .effects
                    .extend(set.map(|&i| (Variable::new(i), cofactors.value(outputs.state[i]))));
                draft.actions.push(action);
            }
        }
        let rest = draft.choose_rest();
        cofactors.take(&rest, circuit);
        let goals = standing.into_iter().filter(|&i| duties[i].1.is_none() && reads_state[i]);
        draft.goals = goals.map(|index| !cofactors.value(duties[index].0)).collect();
        draft
    }

    /// Where something must be done at each step, an action that only keeps alive what idling would
    /// lose stands for doing nothing more. Its effects become the defaults.
    fn choose_rest(&mut self) -> Decisions {
        let Self { defaults, actions, .. } = self;
        let keeps = |&(variable, _): &(Variable, Signal)| defaults[variable].is_constant();
        let waits = actions.iter().filter(|action| action.effects.iter().all(keeps));
        let rest =
            waits.min_by_key(|it| (it.decisions.len(), it.conditions.len() + it.effects.len()));
        let Some(rest) = rest.filter(|rest| !rest.decisions.is_empty()) else {
            return Decisions::new();
        };
        let decisions = rest.decisions.clone();
        for (variable, value) in rest.effects.clone() {
            let idle = std::mem::replace(&mut defaults[variable], value);
            let unaffected =
                actions.iter_mut().filter(|it| it.effects.iter().all(|e| e.0 != variable));
            unaffected.for_each(|action| action.effects.push((variable, idle)));
        }
        for action in actions {
            action.effects.retain(|&(variable, value)| value != defaults[variable]);
        }
        decisions
    }

    /// All signals that it reads.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Signal> {
        let actions =
            self.actions.iter().flat_map(|DraftAction { conditions, effects, charges, .. }| {
                let values = effects.iter().map(|it| it.1).chain(charges.iter().map(|it| it.0));
                conditions.iter().copied().chain(values)
            });
        self.goals.iter().chain(&self.defaults).copied().chain(actions)
    }
}

/// The same signals with the `gates` built anew, each after its inputs, over what `leaf` puts for
/// the others.
pub(crate) fn substitute(
    signals: &[Signal],
    gates: &[GateId],
    leaf: impl Fn(Signal) -> Signal,
    circuit: &mut Circuit,
) -> Vec<Signal> {
    let mut rebuilt: FxHashMap<GateId, Signal> = FxHashMap::default();
    let map = |rebuilt: &FxHashMap<_, Signal>, signal: Signal| match rebuilt.get(&signal.gate()) {
        Some(value) => value.signed(signal.is_positive()),
        None => leaf(signal),
    };
    for &id in gates {
        let gate = circuit.gate(id).clone();
        rebuilt.insert(id, copy_gate(&gate, |input| map(&rebuilt, input), circuit));
    }
    signals.iter().map(|&signal| map(&rebuilt, signal)).collect()
}

/// A gate of the same kind over other inputs.
pub(crate) fn copy_gate(
    gate: &Gate,
    map: impl Fn(Signal) -> Signal,
    circuit: &mut Circuit,
) -> Signal {
    match gate {
        Gate::And(inputs) => circuit.and(inputs.iter().copied().map(map)),
        Gate::Sum(bound, terms) => {
            circuit.sum(*bound, &terms.iter().map(|it| (map(it.0), it.1)).collect::<Vec<_>>())
        }
        Gate::Always(known) => circuit.always(map(*known)),
        Gate::Input(_) | Gate::Free | Gate::Fixpoint(_) => {
            unreachable!("it is a leaf, or on a cycle")
        }
    }
}

/// The same goals, each once, with conjunctions and knowledge taken apart down to the leaves.
pub(crate) fn conjuncts(
    mut pending: Vec<Signal>,
    is_leaf: impl Fn(GateId) -> bool,
    circuit: &Circuit,
) -> Vec<Signal> {
    let (mut goals, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(goal) = pending.pop() {
        let gate = circuit.gate(goal.gate());
        if goal.is_positive()
            && !is_leaf(goal.gate())
            && matches!(gate, Gate::And(_) | Gate::Always(_))
        {
            pending.extend(gate.inputs().filter(|&input| seen.insert(input)));
        } else if goal != Signal::TRUE {
            goals.push(goal);
        }
    }
    goals.sort_unstable();
    goals.dedup();
    goals
}
