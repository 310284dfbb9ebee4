//! A copy of a region as a circuit over the generator's atoms.
//!
//! A replica is stratified, so it has exactly one value under every guess and can never cost the
//! generator a candidate. What it computes need not be an answer set of the region; the signal
//! [`Replica::invalid`] says when it is not.
//!
//! Choice rules derive the heads that are `chosen`. Loops through negation, shifted disjunctions
//! among them, are harder. Copied as they are, an odd loop would kill valid guesses and an even
//! one would let the generator pick the friendly side. Frozen outright, inertia would stop
//! reacting to the guess. So a round of the alternating fixpoint first bounds each atom, and only
//! between those bounds does it take the side to which it is `leaning`. Negation is read from that
//! assumption, and the replica is invalid where the result disagrees with it. An answer set lies
//! within the bounds, so choosing and leaning as it does reproduces it.
//!
//! With head cycles there is no reduct to compute. The assumption is then the result, and it is
//! invalid if it violates a rule or if the generator can point out an unfounded subset. That is
//! how a scenario of a saturation encoding asks for an assignment to the inner quantifier.

use elpis_grounder::ground::{Atom, Lit, Rule};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::blueprint::{Blueprint, ComponentId, Loop};
use super::gates::{Circuit, Signal};
use super::support::external_support;
use crate::search::split::Region;

pub(crate) struct Replica {
    /// By atom: whether a choice rule derives it.
    pub(crate) chosen: Vec<Signal>,
    /// By atom: its assumed value where a loop leaves it open.
    pub(crate) leaning: Vec<Signal>,
    /// By atom and [`Track`]. All tracks agree once the atom is evaluated.
    tracks: Vec<[Signal; 4]>,
    /// By component: when it is not part of an answer set.
    faults: IndexVec<ComponentId, Signal>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Track {
    Lower,
    Upper,
    Assumed,
    Value,
}

/// Whether a replica with a smaller model counts as invalid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Minimality {
    Checked,
    Ignored,
}

/// One application of the rules: it writes `into`, and reads negated atoms from `negation`.
#[derive(Clone, Copy)]
struct Pass<'a> {
    into: Track,
    negation: Track,
    chosen: &'a [Signal],
    /// Whether a disjunction derives a head only if the others are false.
    shifts: bool,
}

impl Replica {
    pub(crate) fn new(region: &Region, blueprint: &Blueprint, circuit: &mut Circuit) -> Self {
        let atoms = blueprint.rules.atom_count();
        let mut tracks = vec![[Signal::FALSE; 4]; atoms];
        for atom in &region.inputs {
            tracks[atom.index()] = [circuit.input(region.extract.outer(atom.positive())); 4];
        }
        let faults = index_vec![Signal::FALSE; blueprint.component_count()];
        Self {
            chosen: vec![Signal::FALSE; atoms],
            leaning: vec![Signal::FALSE; atoms],
            tracks,
            faults,
        }
    }

    pub(crate) fn value(&self, lit: Lit) -> Signal {
        self.read(lit, Track::Value, Track::Value)
    }

    /// After [`Replica::bound`]: when the literal is certainly true.
    pub(crate) fn certain(&self, lit: Lit) -> Signal {
        self.read(lit, Track::Lower, Track::Upper)
    }

    /// When the replica is not an answer set of the region.
    pub(crate) fn invalid(&self, circuit: &mut Circuit) -> Signal {
        circuit.or(self.faults.iter().copied())
    }

    /// The bytes held, near enough.
    pub(crate) fn memory(&self) -> usize {
        self.tracks.len() * 7 * size_of::<Signal>()
    }

    /// Computes a component from those below it.
    pub(crate) fn evaluate(
        &mut self,
        blueprint: &Blueprint,
        component: ComponentId,
        minimality: Minimality,
        circuit: &mut Circuit,
    ) {
        let members = blueprint.members(component);
        let chosen = std::mem::take(&mut self.chosen);
        let kind = blueprint.kind(component);
        if kind != Loop::Stratified {
            self.bound(blueprint, component, [&chosen, &chosen], circuit);
            for atom in members {
                let [lower, upper, assumed, value] = &mut self.tracks[atom.index()];
                *assumed = circuit.select(self.leaning[atom.index()], *upper, *lower);
                *value = *assumed;
            }
        }
        if kind != Loop::HeadCycle {
            let pass = Pass {
                into: Track::Value,
                negation: Track::Assumed,
                chosen: &chosen,
                shifts: true,
            };
            self.derive(blueprint, component, pass, circuit);
        }
        self.faults[component] = match kind {
            Loop::Stratified if members[0].index() < blueprint.first_violation => Signal::FALSE,
            Loop::Stratified => self.value(members[0].positive()),
            Loop::Branching => self.disagreement(blueprint, component, circuit),
            Loop::HeadCycle => self.instability(blueprint, component, minimality, circuit),
        };
        for atom in members {
            self.tracks[atom.index()] = [self.value(atom.positive()); 4];
        }
        self.chosen = chosen;
    }

    /// Computes when the atoms of a component are certainly and possibly true, given when choice
    /// rules certainly and possibly derive them.
    pub(crate) fn bound(
        &mut self,
        blueprint: &Blueprint,
        component: ComponentId,
        [certain, possible]: [&[Signal]; 2],
        circuit: &mut Circuit,
    ) {
        let kind = blueprint.kind(component);
        let lower =
            Pass { into: Track::Lower, negation: Track::Upper, chosen: certain, shifts: true };
        let shifts = kind != Loop::HeadCycle;
        let upper = Pass { into: Track::Upper, negation: Track::Lower, chosen: possible, shifts };
        if kind != Loop::Stratified {
            for atom in blueprint.members(component) {
                self.tracks[atom.index()][Track::Upper as usize] = Signal::TRUE;
            }
            self.derive(blueprint, component, lower, circuit);
        }
        self.derive(blueprint, component, upper, circuit);
        self.derive(blueprint, component, lower, circuit);
    }

    /// The least model of the component's reduct.
    fn derive(
        &mut self,
        blueprint: &Blueprint,
        component: ComponentId,
        pass: Pass<'_>,
        circuit: &mut Circuit,
    ) {
        for (atoms, is_loop) in blueprint.strata(component) {
            if is_loop {
                atoms
                    .iter()
                    .for_each(|a| self.tracks[a.index()][pass.into as usize] = circuit.fixpoint());
            }
            for &atom in atoms {
                let rules = blueprint.rules_for(atom);
                let bodies: SmallVec<[Signal; 8]> =
                    rules.map(|r| self.derives(r, atom, pass, circuit)).collect();
                let signal = &mut self.tracks[atom.index()][pass.into as usize];
                if is_loop {
                    circuit.define(*signal, &bodies);
                } else {
                    *signal = circuit.or(bodies);
                }
            }
        }
    }

    /// When a rule derives one of its heads.
    fn derives(&self, rule: Rule<'_>, head: Atom, pass: Pass<'_>, circuit: &mut Circuit) -> Signal {
        let read = |lit| self.read(lit, pass.into, pass.negation);
        if rule.choice {
            return circuit.body(rule, read, [pass.chosen[head.index()]]);
        }
        let rivals = rule.head.iter().filter(|&&other| pass.shifts && other != head);
        circuit.body(rule, read, rivals.map(|other| read(other.negative())))
    }

    fn disagreement(
        &self,
        blueprint: &Blueprint,
        component: ComponentId,
        circuit: &mut Circuit,
    ) -> Signal {
        let contested =
            blueprint.members(component).iter().filter(|&&atom| blueprint.is_contested(atom));
        let differences: SmallVec<[Signal; 4]> = contested
            .map(|atom| {
                let [_, _, assumed, value] = self.tracks[atom.index()];
                circuit.select(assumed, !value, value)
            })
            .collect();
        circuit.or(differences)
    }

    fn instability(
        &self,
        blueprint: &Blueprint,
        component: ComponentId,
        minimality: Minimality,
        circuit: &mut Circuit,
    ) -> Signal {
        let value = |lit| self.value(lit);
        let binding = blueprint.rules_in(component).filter(|rule| !rule.choice);
        let mut faults: Vec<_> = binding
            .map(|rule| {
                circuit.body(rule, value, rule.head.iter().map(|head| value(head.negative())))
            })
            .collect();
        if minimality == Minimality::Checked {
            let mut subset = FxHashMap::default();
            for &atom in blueprint.members(component) {
                let picked = circuit.free();
                subset.insert(atom, circuit.and([picked, value(atom.positive())]));
            }
            let removed = |atom| subset.get(&atom).copied().unwrap_or(Signal::FALSE);
            let rules = blueprint.rules_in(component);
            let supports: Vec<_> =
                rules.map(|rule| external_support(rule, value, removed, circuit)).collect();
            let unfounded = [circuit.or(subset.values().copied()), !circuit.or(supports)];
            faults.push(circuit.and(unfounded));
        }
        circuit.or(faults)
    }

    fn read(&self, lit: Lit, positive: Track, negation: Track) -> Signal {
        let tracks = &self.tracks[lit.atom().index()];
        if lit.is_positive() { tracks[positive as usize] } else { !tracks[negation as usize] }
    }
}
