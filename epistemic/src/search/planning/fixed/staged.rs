//! The network again, rebuilt so that each stage passes on as little as it can.
//!
//! A gate that reads many stages, such as "some step fails" or a count of actions, would make the
//! state remember each of its inputs, and no two states would ever be equal. It becomes a chain
//! that takes them in as they come. Only conjunctions and knowledge are left.

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Atom, Weight};
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::faults::Faults;
use super::order::{Depth, Order, gathers};
use crate::search::circuit::{Circuit, Gate, GateId, Signal};
use crate::search::planning::compile::Network;
use crate::search::runtime::Bits;

pub(super) struct Staged {
    pub(super) circuit: Circuit,
    /// By gate: after how many stages it has its value.
    pub(super) depths: IndexVec<GateId, Depth>,
    pub(super) groups: IndexVec<Depth, Vec<(Atom, Signal)>>,
    /// The choices that matter.
    pub(super) choices: Vec<(Atom, Signal)>,
    /// Signals that must be true in all scenarios.
    pub(super) conditions: Vec<Signal>,
    pub(super) charges: Vec<(Signal, Weight)>,
    /// When choices are no answer set under any guess.
    pub(super) impossible: Signal,
    /// The faults of the network, split by whether a guess can bring them about. A scenario that
    /// fails a condition and has such a fault only some stages later is held against the guess.
    pub(super) faults: Faults,
}

impl Staged {
    /// `None` if the sums are too large to spell out.
    pub(super) fn new(network: &Network, order: &Order) -> Option<Self> {
        let old = &network.circuit;
        let mut builder = Builder {
            circuit: Circuit::default(),
            depths: index_vec![Depth::new(0)],
            signals: index_vec![Signal::TRUE; old.ids().len()],
            invalid: Vec::new(),
            room: 8 * old.ids().len() + (1 << 16),
        };
        builder.circuit.reserve(old.ids().len());
        let decisions = order.groups.iter_enumerated().map(|(stage, group)| {
            group.iter().map(|&(atom, leaf)| (atom, builder.decision(atom, leaf, stage))).collect()
        });
        let decisions = decisions.collect();

        let (needed, is_late) = (old.cone(network.roots()), reads_the_guess(network));
        let (late, early): (Vec<Signal>, Vec<_>) =
            network.faults.iter().partition(|f| is_late.contains(f.gate()));
        let faults = Groups::new(old.ids().len(), late.iter().map(|&f| (f.gate().index(), f)));
        let by_depth = needed.iter().map(|id| (order.depths[id].index(), id));
        for &id in Groups::new(order.groups.len() + 1, by_depth).items() {
            let signal = if order.never.contains(id) {
                Signal::FALSE
            } else {
                builder.rebuild(id, old.gate(id), order.depths[id])?
            };
            builder.signals[id] = signal;
            faults[id.index()].iter().for_each(|&fault| builder.add_fault(fault, order.depths[id]));
        }
        let conditions = network.conditions.iter().map(|condition| {
            let (signal, depth) =
                (builder.map(condition.signal), order.depths[condition.signal.gate()]);
            if condition.is_knowledge { builder.unless_invalid(signal, depth) } else { signal }
        });
        let conditions = conditions.collect();
        let sound: Vec<_> = early.iter().map(|&fault| !builder.map(fault)).collect();
        let choices = network.choices.iter().filter(|(_, leaf)| needed.contains(leaf.gate()));
        let mut staged = Self {
            impossible: !builder.and(sound),
            choices: choices.map(|&(atom, leaf)| (atom, builder.map(leaf))).collect(),
            charges: network.charges.iter().map(|&(s, weight)| (builder.map(s), weight)).collect(),
            circuit: builder.circuit,
            depths: builder.depths,
            groups: decisions,
            conditions,
            faults: Faults::new(early, late.iter().map(|&f| (order.depths[f.gate()], f)).collect()),
        };
        staged.postpone_derived_gates();
        Some(staged)
    }

    /// Leaves to the next stage what follows from gates that it reads anyway, such as whether each
    /// action can be done. In the state, those would change with every action and add nothing.
    fn postpone_derived_gates(&mut self) {
        let Self { circuit, depths, conditions, charges, .. } = self;
        let mut last_read = depths.clone();
        for id in circuit.ids() {
            circuit
                .gate(id)
                .inputs()
                .for_each(|s| last_read[s.gate()] = last_read[s.gate()].max(depths[id]));
        }
        let mut is_derived = Bits::new(depths.len());
        for id in circuit.ids().filter(|&id| depths[id] > 0) {
            let is_at_hand = |gate: GateId| {
                depths[gate] == 0 || last_read[gate] > depths[id] || is_derived.contains(gate)
            };
            let gate = circuit.gate(id);
            let follows =
                !matches!(gate, Gate::Input(_)) && gate.inputs().all(|s| is_at_hand(s.gate()));
            is_derived.set(id, follows);
        }
        let mut due: IndexVec<GateId, _> = depths.iter().map(|&depth| depth + 1).collect();
        for root in conditions.iter().copied().chain(charges.iter().map(|charge| charge.0)) {
            due[root.gate()] = depths[root.gate()];
        }
        for id in circuit.ids().rev() {
            if is_derived.contains(id) && due[id] <= self.groups.len() {
                depths[id] = due[id];
            }
            circuit.gate(id).inputs().for_each(|s| due[s.gate()] = due[s.gate()].min(depths[id]));
        }
    }
}

/// The gates that depend on a decision or on knowledge.
fn reads_the_guess(network: &Network) -> Bits<GateId> {
    let mut reads = Bits::new(network.circuit.ids().len());
    for id in network.circuit.ids() {
        let gate = network.circuit.gate(id);
        let is_guess = matches!(gate, Gate::Input(_) | Gate::Always(_));
        reads.set(id, is_guess || gate.inputs().any(|input| reads.contains(input.gate())));
    }
    reads
}

struct Builder {
    circuit: Circuit,
    depths: IndexVec<GateId, Depth>,
    /// By gate of the network: its signal here.
    signals: IndexVec<GateId, Signal>,
    /// Rising depths, each with when a scenario has had a fault by then.
    invalid: Vec<(Depth, Signal)>,
    /// How many more steps sums may take.
    room: usize,
}

impl Builder {
    fn map(&self, signal: Signal) -> Signal {
        self.signals[signal.gate()].signed(signal.is_positive())
    }

    fn depth(&self, signal: Signal) -> Depth {
        self.depths[signal.gate()]
    }

    /// Records the depth of the gate that was built last, if it is new.
    fn place(&mut self, signal: Signal) -> Signal {
        if signal.gate() == self.depths.next_idx() {
            let deepest = self.circuit.gate(signal.gate()).inputs().map(|s| self.depth(s)).max();
            self.depths.push(deepest.unwrap_or(Depth::new(0)));
        }
        signal
    }

    fn and(&mut self, inputs: impl IntoIterator<Item = Signal>) -> Signal {
        let signal = self.circuit.and(inputs);
        self.place(signal)
    }

    fn decision(&mut self, atom: Atom, leaf: Signal, stage: Depth) -> Signal {
        self.signals[leaf.gate()] = self.circuit.decision(atom);
        self.depths.push(stage + 1);
        self.signals[leaf.gate()]
    }

    fn rebuild(&mut self, id: GateId, gate: &Gate, depth: Depth) -> Option<Signal> {
        let signal = match gate {
            Gate::Input(_) => self.signals[id],
            Gate::Free => self.circuit.free(),
            Gate::And(inputs) => self.gather(inputs),
            Gate::Sum(bound, terms) => self.count(*bound, terms)?,
            Gate::Always(known) => {
                let known = self.unless_invalid(self.map(*known), depth);
                self.circuit.always(known)
            }
            Gate::Fixpoint(_) => unreachable!("the network is acyclic"),
        };
        Some(self.place(signal))
    }

    fn gather(&mut self, inputs: &[Signal]) -> Signal {
        let mut inputs: SmallVec<[Signal; 8]> = inputs.iter().map(|&s| self.map(s)).collect();
        if !gathers(inputs.iter().map(|&input| self.depth(input))) {
            return self.and(inputs);
        }
        inputs.sort_by_key(|&input| self.depth(input));
        let batches: Vec<_> = inputs.chunk_by(|&a, &b| self.depth(a) == self.depth(b)).collect();
        let add = |all, batch: &&[Signal]| self.and(batch.iter().copied().chain([all]));
        batches.iter().fold(Signal::TRUE, add)
    }

    /// A sum, as a counter in unary.
    fn count(&mut self, bound: Weight, terms: &[(Signal, Weight)]) -> Option<Signal> {
        let bound = usize::try_from(bound).ok()?;
        self.room = self.room.checked_sub(bound.checked_mul(terms.len())?)?;
        let mut terms: Vec<_> = terms.iter().map(|&(s, weight)| (self.map(s), weight)).collect();
        terms.sort_by_key(|&(signal, _)| self.depth(signal));
        let mut reaches = vec![Signal::FALSE; bound + 1];
        reaches[0] = Signal::TRUE;
        for (signal, weight) in terms {
            let weight = usize::try_from(weight).unwrap_or(bound);
            for total in (1..=bound).rev() {
                let with = self.and([signal, reaches[total.saturating_sub(weight)]]);
                reaches[total] = !self.and([!with, !reaches[total]]);
            }
        }
        Some(reaches[bound])
    }

    fn add_fault(&mut self, fault: Signal, depth: Depth) {
        let before = self.invalid_by(depth);
        let invalid = !self.and([!before, !self.map(fault)]);
        self.invalid.push((depth, invalid));
    }

    fn invalid_by(&self, depth: Depth) -> Signal {
        let earlier = &self.invalid[..self.invalid.partition_point(|&(at, _)| at <= depth)];
        earlier.last().map_or(Signal::FALSE, |&(_, invalid)| invalid)
    }

    fn unless_invalid(&mut self, signal: Signal, depth: Depth) -> Signal {
        !self.and([!signal, !self.invalid_by(depth)])
    }
}
