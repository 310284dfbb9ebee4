//! One stage over the signals of the circuit: its moves, and the goals that it hands back.

use elpis_grounder::ground::{Atom, Weight};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::cells::Depth;
use super::cofactor::Cofactors;
use super::stage::Variable;
use crate::search::circuit::{Circuit, Gate, GateId, Signal};

/// A stage over the signals of the circuit.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) goals: Vec<Signal>,
    pub(super) defaults: IndexVec<Variable, Signal>,
    pub(super) moves: Vec<DraftMove>,
}

pub(super) struct DraftMove {
    pub(super) decision: Option<Atom>,
    pub(super) conditions: Vec<Signal>,
    pub(super) effects: Vec<(Variable, Signal)>,
    pub(super) charges: Vec<(Signal, Weight)>,
}

/// The gates that have their values after some stages. Any other gate in a cofactor is a function
/// of those, even if the layered circuit has it too, for a later stage.
#[derive(Clone, Copy)]
pub(super) struct Settled<'a> {
    pub(super) depths: &'a IndexVec<GateId, Depth>,
    pub(super) stages: usize,
}

impl Settled<'_> {
    pub(super) fn contains(self, gate: GateId) -> bool {
        self.depths.get(gate).is_some_and(|&depth| depth <= self.stages)
    }
}

/// What a stage must work out: its conditions and charges, and the next state.
pub(super) struct Outputs<'a> {
    pub(super) conditions: &'a [Signal],
    pub(super) charges: &'a [(Signal, Weight)],
    pub(super) state: &'a IndexVec<Variable, GateId>,
}

/// The moves of a stage, and what its conditions ask of the state before it if nothing is done. The
/// cofactors are left at the move that does nothing.
pub(super) fn draft(
    cell: &[(Atom, Signal)],
    outputs: &Outputs<'_>,
    cofactors: &mut Cofactors,
    circuit: &mut Circuit,
) -> (Draft, Vec<Signal>) {
    let variables: FxHashMap<_, _> =
        outputs.state.iter_enumerated().map(|(v, &g)| (g, v)).collect();
    // A condition is a charge that cannot be paid.
    let failures = outputs.conditions.iter().map(|&condition| (!condition, None));
    let duties: Vec<_> =
        failures.chain(outputs.charges.iter().map(|&(s, w)| (s, Some(w)))).collect();
    let mut duties_of: FxHashMap<GateId, SmallVec<[usize; 2]>> = FxHashMap::default();
    duties
        .iter()
        .enumerate()
        .for_each(|(i, duty)| duties_of.entry(duty.0.gate()).or_default().push(i));
    let standing = (0..duties.len()).filter(|&i| cofactors.idle(duties[i].0) != Signal::FALSE);
    let standing: Vec<_> = standing.collect();
    // Those that only say "do something" are no goal for the stages before.
    let mut reads_state = vec![false; duties.len()];

    let defaults = outputs.state.iter().map(|&gate| cofactors.idle(Signal::of(gate))).collect();
    let mut draft = Draft { defaults, ..Draft::default() };
    for decision in [None].into_iter().chain(cell.iter().map(Some)) {
        cofactors.take(decision.map(|&(_, leaf)| leaf), circuit);
        let changes = cofactors.changes();
        let raised = changes.iter().filter_map(|(gate, _)| duties_of.get(gate)).flatten();
        let raised = raised.filter(|&&i| cofactors.idle(duties[i].0) == Signal::FALSE);
        let (mut conditions, mut charges) = (Vec::new(), Vec::new());
        for &index in standing.iter().chain(raised) {
            let (signal, weight) = duties[index];
            let value = cofactors.value(signal);
            reads_state[index] |= !value.is_constant();
            match weight {
                _ if value == Signal::FALSE => {}
                None => conditions.push(!value),
                Some(weight) => charges.push((value, weight)),
            }
        }
        if !conditions.contains(&Signal::FALSE) {
            let effects =
                changes.iter().filter_map(|(gate, value)| Some((*variables.get(gate)?, *value)));
            let (decision, effects) = (decision.map(|&(atom, _)| atom), effects.collect());
            draft.moves.push(DraftMove { decision, conditions, effects, charges });
        }
    }
    let goals = standing.into_iter().filter(|&i| duties[i].1.is_none() && reads_state[i]);
    draft.choose_rest(cell, cofactors, circuit);
    let goals = goals.map(|index| !cofactors.value(duties[index].0)).collect();
    (draft, goals)
}

impl Draft {
    /// Where something must be done at each step, a move that only keeps alive what idling would
    /// lose stands for doing nothing more. Its effects become the defaults.
    fn choose_rest(
        &mut self,
        cell: &[(Atom, Signal)],
        cofactors: &mut Cofactors,
        circuit: &mut Circuit,
    ) {
        cofactors.take(None, circuit);
        let Self { defaults, moves, .. } = self;
        let keeps = |&(variable, _): &(Variable, Signal)| defaults[variable].is_constant();
        let waits = moves.iter().filter(|step| step.effects.iter().all(keeps));
        let rest = waits.min_by_key(|step| {
            (step.decision.is_some(), step.conditions.len() + step.effects.len())
        });
        let Some(DraftMove { decision: Some(decision), effects, .. }) = rest else { return };
        let leaf = cell.iter().find(|(atom, _)| atom == decision).expect("a move is of its cell").1;
        for (variable, value) in effects.clone() {
            let idle = std::mem::replace(&mut defaults[variable], value);
            let unaffected =
                moves.iter_mut().filter(|step| step.effects.iter().all(|e| e.0 != variable));
            unaffected.for_each(|step| step.effects.push((variable, idle)));
        }
        moves
            .iter_mut()
            .for_each(|step| step.effects.retain(|&(variable, value)| value != defaults[variable]));
        cofactors.take(Some(leaf), circuit);
    }

    /// What every move needs of the state before it. The stage before must see to that, and so a
    /// chain such as "no action has failed so far" becomes the actions' own conditions.
    pub(super) fn implied(&self, before: Settled<'_>, circuit: &Circuit) -> Vec<Signal> {
        let needs = |step: &DraftMove| conjuncts(step.conditions.clone(), before, circuit);
        let mut common = self.moves.first().map_or(Vec::new(), needs);
        common.retain(|need| before.contains(need.gate()) && !need.is_constant());
        for step in &self.moves {
            if !common.is_empty() {
                let own = needs(step);
                common.retain(|need| own.binary_search(need).is_ok());
            }
        }
        common
    }
}

/// The gates that are not settled behind these signals, each after its inputs.
pub(super) fn new_gates(
    signals: &[Signal],
    settled: Settled<'_>,
    circuit: &Circuit,
) -> Vec<GateId> {
    let mut pending: Vec<_> = signals.iter().map(|signal| signal.gate()).collect();
    let mut seen = FxHashSet::default();
    while let Some(gate) = pending.pop() {
        if !settled.contains(gate) && seen.insert(gate) {
            pending.extend(circuit.gate(gate).inputs().map(Signal::gate));
        }
    }
    let mut gates: Vec<_> = seen.into_iter().collect();
    gates.sort_unstable();
    gates
}

/// The goals of the next stage, over the state before this one. If they have grown far beyond the
/// `size` of a stage, they are given up as out of reach.
pub(super) fn regress(
    goals: &[Signal],
    settled: Settled<'_>,
    size: usize,
    at_rest: impl Fn(Signal) -> Signal,
    circuit: &mut Circuit,
) -> Vec<Signal> {
    let gates = new_gates(goals, settled, circuit);
    if gates.len() > 4 * size + 1024 {
        return vec![Signal::FALSE];
    }
    let mut rebuilt: FxHashMap<GateId, Signal> = FxHashMap::default();
    let map = |rebuilt: &FxHashMap<_, Signal>, signal: Signal| match rebuilt.get(&signal.gate()) {
        Some(value) => value.signed(signal.is_positive()),
        None => at_rest(signal),
    };
    for gate in gates {
        let inputs: Vec<_> =
            circuit.gate(gate).inputs().map(|input| map(&rebuilt, input)).collect();
        let all = circuit.and(inputs);
        let is_knowledge = matches!(circuit.gate(gate), Gate::Always(_));
        rebuilt.insert(gate, if is_knowledge { circuit.always(all) } else { all });
    }
    goals.iter().map(|&goal| map(&rebuilt, goal)).collect()
}

/// The same goals with new conjunctions taken apart, each once.
pub(super) fn conjuncts(
    mut pending: Vec<Signal>,
    settled: Settled<'_>,
    circuit: &Circuit,
) -> Vec<Signal> {
    let (mut goals, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(goal) = pending.pop() {
        if goal.is_positive() && !settled.contains(goal.gate()) {
            pending.extend(circuit.gate(goal.gate()).inputs().filter(|&input| seen.insert(input)));
        } else if goal != Signal::TRUE {
            goals.push(goal);
        }
    }
    goals.sort_unstable();
    goals.dedup();
    goals
}
