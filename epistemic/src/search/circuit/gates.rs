//! Boolean gates over a solver's atoms, simplified and shared as they are built.
//!
//! Equal gates are one gate, which is how scenarios share structure. A gate reaches the solver,
//! as a new atom with its rules, only when a clause depends on it.

use std::hash::BuildHasher;
use std::ops::Not;

use elpis_grounder::ground::{Atom, Lit, Rule, Weight};
use hashbrown::HashTable;
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use crate::search::runtime::{Bits, Engine, key};

key! {
    /// A gate of a [`Circuit`]. Unless it is on a loop, it comes after its inputs.
    GateId
}

/// A gate's output or its negation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) struct Signal(u32);

impl Signal {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    pub(crate) fn constant(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    pub(crate) fn of(gate: GateId) -> Self {
        Self(gate.raw() << 1)
    }

    pub(crate) fn gate(self) -> GateId {
        GateId::from_raw(self.0 >> 1)
    }

    pub(crate) fn is_constant(self) -> bool {
        self.0 < 2
    }

    /// This signal if `positive`, and otherwise its negation.
    pub(crate) fn signed(self, positive: bool) -> Self {
        Self(self.0 ^ u32::from(!positive))
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Signal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// How many gates in a row count as close.
const SHARD: usize = 1 << 11;

type Signals = SmallVec<[Signal; 4]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    Input(Atom),
    Free,
    And(Signals),
    Sum(Weight, Box<[(Signal, Weight)]>),
    /// The least fixpoint of a disjunction. Only these lie on cycles, and `And` and `Sum` pass
    /// positive signals on unchanged, so the solver sees each cycle as a positive loop.
    Fixpoint(Signals),
    /// Whether a signal holds in every scenario. To a solver, which sees only one, it is free.
    Always(Signal),
}

impl Gate {
    pub(crate) fn inputs(&self) -> impl Iterator<Item = Signal> {
        let (signals, terms): (&[_], &[_]) = match self {
            Self::And(inputs) | Self::Fixpoint(inputs) => (inputs, &[]),
            Self::Sum(_, terms) => (&[], terms),
            Self::Always(input) => (std::slice::from_ref(input), &[]),
            Self::Input(_) | Self::Free => (&[], &[]),
        };
        signals.iter().copied().chain(terms.iter().map(|term| term.0))
    }
}

pub(crate) struct Circuit {
    /// Each gate, with its atom in the solver if it has one. Gate 0 is the constant.
    gates: IndexVec<GateId, (Gate, Option<Atom>)>,
    /// The gates that can be found again, each with its hash, in a table for each [`SHARD`] of their
    /// latest inputs. Gates that are built together have theirs close, so that table is in the cache.
    shared: Vec<HashTable<(GateId, u32)>>,
    /// The clauses that the solver has already.
    required: FxHashSet<Signals>,
    /// For a circuit that must have no cycle, the most gates that it may have.
    acyclic_limit: Option<usize>,
}

impl Default for Circuit {
    fn default() -> Self {
        let gates = index_vec![(Gate::And(Signals::new()), None)];
        Self { gates, shared: Vec::new(), required: FxHashSet::default(), acyclic_limit: None }
    }
}

impl Circuit {
    /// A circuit in which loops are to be unrolled, for as long as it has fewer gates than this.
    pub(crate) fn acyclic(limit: usize) -> Self {
        Self { acyclic_limit: Some(limit), ..Self::default() }
    }

    pub(crate) fn is_acyclic(&self) -> bool {
        self.acyclic_limit.is_some()
    }

    /// Whether an acyclic circuit has passed its limit, so that some loop may be cut short.
    pub(crate) fn is_full(&self) -> bool {
        self.acyclic_limit.is_some_and(|limit| self.gates.len() > limit)
    }

    /// The value of one of the solver's literals.
    pub(crate) fn input(&mut self, lit: Lit) -> Signal {
        let signal = self.share(Gate::Input(lit.atom()));
        self.gates[signal.gate()].1 = Some(lit.atom());
        if lit.is_positive() { signal } else { !signal }
    }

    /// The value of an atom that is not the solver's, and has no gate yet. To a solver it is free.
    pub(crate) fn decision(&mut self, atom: Atom) -> Signal {
        self.push(Gate::Input(atom))
    }

    /// Makes room for this many more gates.
    pub(crate) fn reserve(&mut self, gates: usize) {
        self.gates.raw.reserve(gates);
    }

    pub(crate) fn gate(&self, id: GateId) -> &Gate {
        &self.gates[id].0
    }

    pub(crate) fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = GateId> + ExactSizeIterator + use<> {
        (0..self.gates.len()).map(GateId::new)
    }

    /// The gates of an acyclic circuit that these signals depend on.
    pub(crate) fn cone(&self, roots: impl Iterator<Item = Signal>) -> Bits<GateId> {
        let mut cone = Bits::of(self.gates.len(), roots.map(Signal::gate));
        for id in self.ids().rev() {
            if cone.contains(id) {
                self.gate(id).inputs().for_each(|input| cone.set(input.gate(), true));
            }
        }
        cone
    }

    pub(crate) fn always(&mut self, signal: Signal) -> Signal {
        if signal.is_constant() { signal } else { self.share(Gate::Always(signal)) }
    }

    /// A value that the solver may pick.
    pub(crate) fn free(&mut self) -> Signal {
        self.push(Gate::Free)
    }

    pub(crate) fn and(&mut self, signals: impl IntoIterator<Item = Signal>) -> Signal {
        let mut inputs = Signals::new();
        for signal in signals {
            match signal {
                Signal::FALSE => return signal,
                Signal::TRUE => {}
                _ => inputs.push(signal),
            }
        }
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => Signal::TRUE,
            [only] => only,
            _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => Signal::FALSE,
            _ => self.share(Gate::And(inputs)),
        }
    }

    pub(crate) fn or(&mut self, signals: impl IntoIterator<Item = Signal>) -> Signal {
        !self.and(signals.into_iter().map(Signal::not))
    }

    pub(crate) fn select(&mut self, condition: Signal, then: Signal, otherwise: Signal) -> Signal {
        if then == otherwise {
            return then;
        }
        let cases = [self.and([condition, then]), self.and([!condition, otherwise])];
        self.or(cases)
    }

    /// When the weights of the true signals reach the bound.
    pub(crate) fn sum(&mut self, mut bound: Weight, terms: &[(Signal, Weight)]) -> Signal {
        bound -=
            terms.iter().filter(|term| term.0 == Signal::TRUE).map(|term| term.1).sum::<Weight>();
        let mut open: Vec<_> = terms.iter().copied().filter(|term| !term.0.is_constant()).collect();
        let total: Weight = open.iter().map(|term| term.1).sum();
        if bound <= 0 || bound > total {
            return Signal::constant(bound <= 0);
        }
        if bound == total {
            return self.and(open.iter().map(|term| term.0));
        }
        // An `or` is two negations, through which an atom on a loop could support itself.
        let may_recur = |signal: Signal| matches!(self.gate(signal.gate()), Gate::Fixpoint(_));
        if open.iter().all(|term| term.1 >= bound && !may_recur(term.0)) {
            return self.or(open.iter().map(|term| term.0));
        }
        open.sort_unstable();
        self.share(Gate::Sum(bound, open.into()))
    }

    /// When a rule's body holds, and all of `extra`.
    pub(crate) fn body(
        &mut self,
        rule: Rule<'_>,
        read: impl Fn(Lit) -> Signal,
        extra: impl IntoIterator<Item = Signal>,
    ) -> Signal {
        if rule.sum.is_none() {
            return self.and(extra.into_iter().chain(rule.body.iter().map(|&lit| read(lit))));
        }
        let terms: Vec<_> = rule.weighted_body().map(|(lit, weight)| (read(lit), weight)).collect();
        let sum = self.sum(rule.bound(), &terms);
        self.and(extra.into_iter().chain([sum]))
    }

    /// A gate on a positive loop, which [`Circuit::define`] completes.
    pub(crate) fn fixpoint(&mut self) -> Signal {
        self.push(Gate::Fixpoint(Signals::new()))
    }

    pub(crate) fn define(&mut self, fixpoint: Signal, bodies: &[Signal]) {
        let possible = bodies.iter().copied().filter(|&body| body != Signal::FALSE);
        self.gates[fixpoint.gate()].0 = Gate::Fixpoint(possible.collect());
    }

    fn share(&mut self, gate: Gate) -> Signal {
        let latest = match &gate {
            Gate::And(inputs) => inputs.last().copied(),
            gate => gate.inputs().max(),
        };
        let shard = latest.map_or(0, |input| input.gate().index() / SHARD);
        if shard >= self.shared.len() {
            self.shared.resize_with(shard + 1, HashTable::new);
        }
        let (hash, gates) = (FxBuildHasher.hash_one(&gate) as u32, &mut self.gates);
        let is_same = |&(id, other): &(GateId, u32)| other == hash && gates[id].0 == gate;
        let entry = self.shared[shard].entry(widen(hash), is_same, |&(_, hash)| widen(hash));
        Signal::of(entry.or_insert_with(|| (gates.push((gate, None)), hash)).get().0)
    }

    fn push(&mut self, gate: Gate) -> Signal {
        Signal::of(self.gates.push((gate, None)))
    }

    /// The bytes held, near enough.
    pub(crate) fn memory(&self) -> usize {
        self.gates.raw.capacity() * size_of::<(Gate, Option<Atom>)>()
            + self.shared.iter().map(HashTable::allocation_size).sum::<usize>()
            + self.required.capacity() * size_of::<Signals>()
    }

    /// Requires of the solver that one of the signals is true.
    pub(crate) fn require_any(&mut self, signals: &[Signal], engine: &mut Engine) {
        let holds = |&signal: &Signal| signal == Signal::TRUE || signals.contains(&!signal);
        let open: Signals =
            signals.iter().copied().filter(|&signal| signal != Signal::FALSE).collect();
        if !signals.iter().any(holds) && self.required.insert(open.clone()) {
            let clause: Vec<_> = open.iter().map(|&signal| self.emit(signal, engine)).collect();
            engine.add_clause(&clause);
        }
    }

    /// The solver's literal for a signal. The solver gets all gates behind it that it lacks.
    pub(crate) fn emit(&mut self, signal: Signal, engine: &mut Engine) -> Lit {
        let mut undefined = Vec::new();
        let output = self.name(signal, engine, &mut undefined);
        while let Some((atom, gate)) = undefined.pop() {
            let mut name = |signal| self.name(signal, engine, &mut undefined);
            let (body, weights): (Vec<_>, Vec<_>) = match &gate {
                Gate::And(inputs) | Gate::Fixpoint(inputs) => {
                    (inputs.iter().map(|&s| name(s)).collect(), Vec::new())
                }
                Gate::Sum(_, terms) => terms.iter().map(|&(s, weight)| (name(s), weight)).unzip(),
                Gate::Input(_) | Gate::Free | Gate::Always(_) => continue,
            };
            match gate {
                Gate::Fixpoint(_) => {
                    body.iter().for_each(|&lit| engine.add_rule(Rule::new(&[atom], &[lit])))
                }
                Gate::Sum(bound, _) => {
                    engine.add_rule(Rule::new(&[atom], &body).with_sum(bound, &weights))
                }
                _ => engine.add_rule(Rule::new(&[atom], &body)),
            }
        }
        output
    }

    fn name(
        &mut self,
        signal: Signal,
        engine: &mut Engine,
        undefined: &mut Vec<(Atom, Gate)>,
    ) -> Lit {
        let (gate, atom) = &mut self.gates[signal.gate()];
        let atom = *atom.get_or_insert_with(|| {
            let atom = if matches!(gate, Gate::Input(_) | Gate::Free | Gate::Always(_)) {
                engine.new_input()
            } else {
                engine.new_atom()
            };
            undefined.push((atom, gate.clone()));
            atom
        });
        Lit::new(atom, signal.is_positive())
    }
}

/// A hash for a table, which reads both its ends.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
