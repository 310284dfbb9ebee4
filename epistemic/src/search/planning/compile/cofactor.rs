//! What the gates of one stage come to under each of its actions.
//!
//! With the stage's decisions fixed, a gate is a function of earlier gates alone. That is worked out
//! once for the *idle* action, which takes no decision. Any other action then costs only the gates that
//! it changes, however wide they are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::Weight;
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use crate::search::circuit::{Circuit, Gate, GateId, Signal};
use crate::search::runtime::key;

key! {
    /// A gate of the stage, by its place in their order.
    Local
}

pub(crate) struct Cofactors {
    /// By gate of the circuit: its place, if it is of the present stage.
    places: IndexVec<GateId, Option<Local>>,
    nodes: IndexVec<Local, Node>,
    /// By place: the gates that read it, each with the signal that it reads.
    readers: Groups<(Local, Signal)>,
    /// The gates that the present action changes, with what they come to.
    changes: Vec<(GateId, Signal)>,
    pending: BinaryHeap<Reverse<Local>>,
}

struct Node {
    gate: GateId,
    idle: Signal,
    /// Its value under the action that is being worked out.
    value: Signal,
    /// Under the idle action: what the true terms of a sum weigh, how many inputs are false, and
    /// which are not constant.
    reached: Weight,
    false_inputs: u32,
    open_inputs: SmallVec<[Signal; 2]>,
    /// The inputs that the action has changed.
    changed_inputs: SmallVec<[Signal; 2]>,
}

impl Cofactors {
    pub(crate) fn new(gates: usize) -> Self {
        Self {
            places: index_vec![None; gates],
            nodes: IndexVec::new(),
            readers: Groups::new(0, []),
            changes: Vec::new(),
            pending: BinaryHeap::new(),
        }
    }

    /// Turns to the stage with these gates, each after its inputs.
    pub(crate) fn enter(&mut self, gates: &[GateId], circuit: &mut Circuit) {
        self.nodes.drain(..).for_each(|node| self.places[node.gate] = None);
        self.changes.clear();
        let mut reads = Vec::new();
        for &gate in gates {
            let (mut false_inputs, mut open_inputs) = (0, SmallVec::new());
            for input in circuit.gate(gate).inputs() {
                reads
                    .extend(self.place(input).map(|p| (p.index(), (self.nodes.next_idx(), input))));
                let value = self.value(input);
                false_inputs += u32::from(value == Signal::FALSE);
                open_inputs.extend((!value.is_constant()).then_some(input));
            }
            let changed_inputs = SmallVec::new();
            let (idle, value) = (Signal::FALSE, Signal::FALSE);
            let terms = if let Gate::Sum(_, terms) = circuit.gate(gate) { &terms[..] } else { &[] };
            let reached =
                terms.iter().filter(|it| self.value(it.0) == Signal::TRUE).map(|it| it.1).sum();
            let mut node =
                Node { gate, idle, value, reached, false_inputs, open_inputs, changed_inputs };
            if !matches!(circuit.gate(gate), Gate::Input(_)) {
                node.idle = self.evaluate(&node, circuit);
                node.value = node.idle;
            }
            self.places[gate] = Some(self.nodes.push(node));
        }
        self.readers = Groups::new(gates.len(), reads);
    }

    fn place(&self, signal: Signal) -> Option<Local> {
        *self.places.get(signal.gate())?
    }

    /// What a signal comes to under the present action.
    pub(crate) fn value(&self, signal: Signal) -> Signal {
        self.place(signal).map_or(signal, |p| self.nodes[p].value.signed(signal.is_positive()))
    }

    /// What a signal comes to under the idle action. That of an earlier stage is itself.
    pub(crate) fn idle(&self, signal: Signal) -> Signal {
        self.place(signal).map_or(signal, |p| self.nodes[p].idle.signed(signal.is_positive()))
    }

    /// The gates that come to something else under the present action, with what that is.
    pub(crate) fn changes(&self) -> &[(GateId, Signal)] {
        &self.changes
    }

    /// Turns to the action that takes these decisions, and no others.
    pub(crate) fn take(&mut self, decisions: &[Signal], circuit: &mut Circuit) {
        for place in self.changes.drain(..).filter_map(|(gate, _)| self.places[gate]) {
            self.nodes[place].value = self.nodes[place].idle;
        }
        self.pending
            .extend(decisions.iter().filter_map(|leaf| self.places[leaf.gate()]).map(Reverse));
        while let Some(Reverse(place)) = self.pending.pop() {
            let node = &self.nodes[place];
            let is_decision = node.changed_inputs.is_empty();
            let value = if is_decision { Signal::TRUE } else { self.evaluate(node, circuit) };
            let node = &mut self.nodes[place];
            node.changed_inputs.clear();
            if value == node.idle {
                continue;
            }
            node.value = value;
            self.changes.push((node.gate, value));
            for &(reader, input) in &self.readers[place.index()] {
                let changed = &mut self.nodes[reader].changed_inputs;
                if changed.is_empty() {
                    self.pending.push(Reverse(reader));
                }
                changed.push(input);
            }
        }
    }

    fn evaluate(&self, node: &Node, circuit: &mut Circuit) -> Signal {
        if let Gate::Sum(bound, terms) = circuit.gate(node.gate) {
            let (bound, terms) = self.open_terms(node, *bound, terms);
            return circuit.sum(bound, &terms);
        }
        let was_false = |&&input: &&Signal| self.idle(input) == Signal::FALSE;
        if node.changed_inputs.iter().filter(was_false).count() < node.false_inputs as usize {
            return Signal::FALSE;
        }
        let inputs = node.open_inputs.iter().chain(&node.changed_inputs);
        let all = circuit.and(inputs.map(|&input| self.value(input)));
        if matches!(circuit.gate(node.gate), Gate::Always(_)) { circuit.always(all) } else { all }
    }

    /// What is left of a sum without the terms that are as constant as under the idle action.
    fn open_terms(
        &self,
        node: &Node,
        bound: Weight,
        terms: &[(Signal, Weight)],
    ) -> (Weight, Vec<(Signal, Weight)>) {
        let mut inputs = [&node.open_inputs[..], &node.changed_inputs].concat();
        inputs.sort_unstable();
        inputs.dedup();
        let (mut bound, mut open) = (bound - node.reached, Vec::new());
        for input in inputs {
            let own = &terms[terms.partition_point(|term| term.0 < input)..];
            let weight = own.iter().take_while(|term| term.0 == input).map(|term| term.1).sum();
            bound += if self.idle(input) == Signal::TRUE { weight } else { 0 };
            open.push((self.value(input), weight));
        }
        (bound, open)
    }
}
