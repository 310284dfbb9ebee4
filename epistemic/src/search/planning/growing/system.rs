//! One step as a transition system: its state, its conditions, its faults and its goal.
//!
//! The circuit has five kinds of leaf: the choices of step 0, the variables of the state, the
//! decisions, the *outcomes*, which are the choices of the step, and the query. A *static* gate reads
//! only the first kind.

use elpis_grounder::graph::Groups;
use rustc_hash::FxHashMap;

use super::signals::{Signals, Variable};
use crate::search::circuit::{Circuit, Gate, GateId, Signal};
use crate::search::planning::compile::{Network, conjuncts, substitute};
use crate::search::runtime::Bits;

pub(super) struct System {
    pub(super) circuit: Circuit,
    /// Those that the conditions, the faults or the goal depend on.
    pub(super) variables: Vec<Variable>,
    pub(super) decisions: Vec<Signal>,
    pub(super) query: Signal,
    pub(super) outcomes: Vec<GateId>,
    /// When the choices of step 0 are no answer set.
    pub(super) start_faults: Vec<Signal>,
    /// What must hold in all runs of a step that is not the last, and on which they all agree.
    pub(super) constraints: Vec<Signal>,
    /// The same for what must be known.
    pub(super) knowledge: Vec<Signal>,
    /// When one run ends at this step, though others may go on.
    pub(super) faults: Vec<Signal>,
    /// What the last step asks as well, of the state after it.
    pub(super) goals: Vec<Signal>,
    is_static: Vec<bool>,
}

impl System {
    /// `None` if step 0 guesses, if the query does more than add conditions, or if knowledge decides
    /// which runs end.
    pub(super) fn new(network: Network, signals: &Signals) -> Option<Self> {
        let Network { circuit, decisions, choices, conditions, faults, .. } = network;
        let start = circuit.cone(signals.start.iter().copied());
        let decisions: Vec<_> = decisions.into_iter().map(|(_, leaf)| leaf).collect();
        decisions.iter().all(|leaf| !start.contains(leaf.gate())).then_some(())?;
        let state = Bits::of(circuit.ids().len(), signals.carried.iter().map(|it| it.before));
        let outcomes = choices.iter().map(|(_, leaf)| leaf.gate());
        let outcomes: Vec<_> =
            outcomes.filter(|&it| !start.contains(it) && !state.contains(it)).collect();
        let is_leaf = |&gate: &GateId| matches!(circuit.gate(gate), Gate::Input(_) | Gate::Free);
        let is_dynamic =
            readers(&circuit, circuit.ids().filter(is_leaf).filter(|&it| !start.contains(it)));
        let reads_query = readers(&circuit, [signals.query.gate()]);

        let flow = Flow::new(&circuit, &signals.carried, &faults);
        let mut system = Self {
            is_static: circuit.ids().map(|gate| !is_dynamic.contains(gate)).collect(),
            circuit,
            variables: signals.carried.clone(),
            decisions,
            query: signals.query,
            outcomes,
            start_faults: Vec::new(),
            constraints: Vec::new(),
            knowledge: Vec::new(),
            faults: Vec::new(),
            goals: Vec::new(),
        };
        let mut at_the_end = Vec::new();
        let conditions = conditions.iter().map(|it| (it.signal, it.is_knowledge));
        let (varying, common): (Vec<_>, Vec<_>) =
            faults.iter().partition(|it| flow.varies(it.gate()));
        for (signal, is_knowledge) in
            conditions.chain(common.iter().map(|&fault: &Signal| (!fault, false)))
        {
            match is_knowledge {
                _ if reads_query.contains(signal.gate()) => at_the_end.push(signal),
                true => system.knowledge.push(signal),
                false => system.constraints.push(signal),
            }
        }
        for fault in varying {
            (!reads_query.contains(fault.gate()) && !flow.reads_knowledge(fault.gate()))
                .then_some(())?;
            if system.is_static(fault.gate()) {
                &mut system.start_faults
            } else {
                &mut system.faults
            }
            .push(fault);
        }
        system.set_goals(&at_the_end, &reads_query)?;
        system.drop_unread_variables();
        Some(system)
    }

    pub(super) fn is_static(&self, gate: GateId) -> bool {
        self.is_static.get(gate.index()) == Some(&true)
    }

    /// Whether a transition takes the gate as given: as a variable or an input.
    pub(super) fn is_given(&self, gate: GateId) -> bool {
        self.is_static(gate) || *self.circuit.gate(gate) == Gate::Free
    }

    /// Puts the conditions of the last step as conditions on the state after it. What the state does
    /// not tell becomes a variable of its own.
    fn set_goals(&mut self, conditions: &[Signal], reads_query: &Bits<GateId>) -> Option<()> {
        let gates: Vec<_> = reads_query.iter().filter(|&gate| gate != self.query.gate()).collect();
        let [before_the_end, goals] = [false, true].map(|value| {
            let query = |it: Signal| match it.gate() == self.query.gate() {
                true => Signal::constant(value == it.is_positive()),
                false => it,
            };
            substitute(conditions, &gates, query, &mut self.circuit)
        });
        before_the_end.iter().all(|&signal| signal == Signal::TRUE).then_some(())?;

        let told = self.variables.iter().filter(|it| !self.is_static(it.after.gate()));
        let told =
            told.map(|it| (it.after.gate(), Signal::of(it.before).signed(it.after.is_positive())));
        let told: FxHashMap<_, _> = told.collect();
        let is_told = |gate: GateId| self.is_static(gate) || told.contains_key(&gate);
        let goals = conjuncts(goals, is_told, &self.circuit);
        let (cone, mut follows) =
            (self.circuit.cone(goals.iter().copied()), Bits::new(self.circuit.ids().len()));
        let mut derived = Vec::new();
        for id in cone.iter() {
            let gate = self.circuit.gate(id);
            let is_derived = !matches!(gate, Gate::Input(_) | Gate::Free)
                && gate.inputs().all(|it| follows.contains(it.gate()));
            follows.set(id, is_told(id) || is_derived);
            derived.extend((is_derived && !is_told(id)).then_some(id));
        }
        let (goals, untold): (Vec<Signal>, Vec<_>) =
            goals.iter().partition(|it| follows.contains(it.gate()));
        let variable =
            |it: Signal| told.get(&it.gate()).map_or(it, |leaf| leaf.signed(it.is_positive()));
        self.goals = substitute(&goals, &derived, variable, &mut self.circuit);
        for after in untold {
            let before = self.circuit.free();
            self.variables.push(Variable { initial: Signal::FALSE, before: before.gate(), after });
            self.goals.push(before);
        }
        Some(())
    }

    fn drop_unread_variables(&mut self) {
        let after: FxHashMap<_, _> =
            self.variables.iter().map(|it| (it.before, it.after)).collect();
        let roots = [&self.constraints, &self.knowledge, &self.faults, &self.goals];
        let mut pending: Vec<_> = roots.into_iter().flatten().copied().collect();
        let mut is_read = Bits::new(self.circuit.ids().len());
        while let Some(gate) = pending.pop().map(Signal::gate) {
            if is_read.insert(gate) {
                pending.extend(self.circuit.gate(gate).inputs().chain(after.get(&gate).copied()));
            }
        }
        self.variables.retain(|it| is_read.contains(it.before));
        self.outcomes.retain(|&it| is_read.contains(it));
    }
}

/// These gates, and all that depend on them.
pub(super) fn readers(circuit: &Circuit, gates: impl IntoIterator<Item = GateId>) -> Bits<GateId> {
    let mut readers = Bits::of(circuit.ids().len(), gates);
    for id in circuit.ids() {
        if circuit.gate(id).inputs().any(|input| readers.contains(input.gate())) {
            readers.set(id, true);
        }
    }
    readers
}

/// By node: whether a path leads to it from one of the sources.
pub(super) fn reached(edges: &Groups<usize>, mut sources: Vec<usize>) -> Vec<bool> {
    let mut reached = vec![false; edges.keys().len()];
    while let Some(node) = sources.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            sources.extend(&edges[node]);
        }
    }
    reached
}

/// What reaches the faults, over any number of steps.
struct Flow {
    from_choices: Vec<bool>,
    from_knowledge: Vec<bool>,
}

impl Flow {
    fn new(circuit: &Circuit, variables: &[Variable], faults: &[Signal]) -> Self {
        if faults.is_empty() {
            return Self { from_choices: Vec::new(), from_knowledge: Vec::new() };
        }
        // All runs agree on what is known, so nothing flows through such a gate.
        let (known, others): (Vec<_>, Vec<_>) =
            circuit.ids().partition(|&id| matches!(circuit.gate(id), Gate::Always(_)));
        let within =
            others.iter().flat_map(|&id| circuit.gate(id).inputs().map(move |input| (input, id)));
        let across =
            variables.iter().flat_map(|it| [(it.initial, it.before), (it.after, it.before)]);
        let edges = within.chain(across).map(|(from, to)| (from.gate().index(), to.index()));
        let edges = Groups::new(circuit.ids().len(), edges);
        let state = Bits::of(circuit.ids().len(), variables.iter().map(|it| it.before));
        let choices =
            others.iter().filter(|&&id| *circuit.gate(id) == Gate::Free && !state.contains(id));
        Self {
            from_choices: reached(&edges, choices.map(|id| id.index()).collect()),
            from_knowledge: reached(&edges, known.iter().map(|id| id.index()).collect()),
        }
    }

    fn varies(&self, gate: GateId) -> bool {
        self.from_choices[gate.index()]
    }

    fn reads_knowledge(&self, gate: GateId) -> bool {
        self.from_knowledge[gate.index()]
    }
}
