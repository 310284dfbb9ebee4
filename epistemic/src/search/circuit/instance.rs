//! A copy of a region as a circuit over the generator's atoms.
//!
//! An instance is stratified, so it has exactly one value under every guess and can never cost the
//! generator a candidate. What it computes need not be an answer set of the region; the signal
//! [`Instance::invalid`] says when it is not.
//!
//! Choice rules derive the heads that are `chosen`. Loops through negation, shifted disjunctions
//! among them, are harder. Copied as they are, an odd loop would kill valid guesses and an even
//! one would let the generator pick the friendly side. Frozen outright, inertia would stop
//! reacting to the guess. So a round of the alternating fixpoint first bounds each atom, and only
//! between those bounds does it take the side to which it is `leaning`. Negation is read from that
//! assumption, and the instance is invalid where the result disagrees with it. An answer set lies
//! within the bounds, so choosing and leaning as it does reproduces it.
//!
//! With head cycles there is no reduct to compute. A disjunction then derives the heads to which
//! it leans, and the result is invalid if it violates a rule or if the generator can point out an
//! unfounded subset. An answer set is minimal, so leaning as it does reproduces it. Where it holds
//! the whole component, as in a saturation encoding, all that is left is one free copy of the inner
//! variables and the clauses that the frozen choices do not satisfy.

use elpis_grounder::ground::{Atom, Lit, Rule};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::gates::{Circuit, Signal};
use super::support::external_support;
use super::template::{ComponentId, Loop, Template};

pub(crate) struct Instance {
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

/// Whether an instance with a smaller model counts as invalid.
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
    heads: Heads,
}

/// Which of its heads a disjunction derives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Heads {
    All,
    /// One whose rivals are false.
    Sole,
    Leaning,
}

impl Instance {
    pub(crate) fn without_inputs(template: &Template) -> Self {
        let atoms = template.rules.atom_count();
        let tracks = vec![[Signal::FALSE; 4]; atoms];
        let faults = index_vec![Signal::FALSE; template.component_count()];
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

    /// Gives an atom its value, for the components that are evaluated from now on.
    pub(crate) fn set(&mut self, atom: Atom, value: Signal) {
        self.tracks[atom.index()] = [value; 4];
    }

    /// Says whether choice rules derive an atom, and to which side it leans.
    pub(crate) fn take_side(&mut self, atom: Atom, side: Signal) {
        (self.chosen[atom.index()], self.leaning[atom.index()]) = (side, side);
    }

    /// Lets each loop take each atom that no earlier one blocks, which is often an answer set.
    pub(crate) fn lean_to_first_atoms(&mut self, template: &Template) {
        let loops = template.components().filter(|&c| template.kind(c) != Loop::Stratified);
        for &atom in loops.flat_map(|component| template.members(component)) {
            let is_taken = |other: Atom| {
                template.component_of(other) == template.component_of(atom)
                    && self.leaning[other.index()] == Signal::TRUE
            };
            let is_open = |rule: Rule<'_>| {
                let negated = rule.body.iter().filter(|lit| !lit.is_positive()).map(|l| l.atom());
                let rivals = rule.head.iter().copied().filter(|_| !rule.choice);
                !negated.chain(rivals).any(is_taken)
            };
            self.leaning[atom.index()] = Signal::constant(template.rules_for(atom).any(is_open));
        }
    }

    /// When a component is not part of an answer set.
    pub(crate) fn fault(&self, component: ComponentId) -> Signal {
        self.faults[component]
    }

    /// After [`Instance::bound`]: when the literal is certainly true.
    pub(crate) fn certain(&self, lit: Lit) -> Signal {
        self.read(lit, Track::Lower, Track::Upper)
    }

    /// When the instance is not an answer set of the region.
    pub(crate) fn invalid(&self, circuit: &mut Circuit) -> Signal {
        circuit.or(self.faults.iter().copied())
    }

    /// The bytes held, near enough.
    pub(crate) fn memory(&self) -> usize {
        self.tracks.len() * 7 * size_of::<Signal>()
    }

    pub(crate) fn evaluate_all(
        &mut self,
        template: &Template,
        minimality: Minimality,
        circuit: &mut Circuit,
    ) {
        template.components().for_each(|it| self.evaluate(template, it, minimality, circuit));
    }

    /// Computes a component from those below it.
    pub(crate) fn evaluate(
        &mut self,
        template: &Template,
        component: ComponentId,
        minimality: Minimality,
        circuit: &mut Circuit,
    ) {
        let members = template.members(component);
        let chosen = std::mem::take(&mut self.chosen);
        let kind = template.kind(component);
        if kind == Loop::Branching {
            self.bound(template, component, [&chosen, &chosen], circuit);
        }
        for atom in members.iter().filter(|_| kind != Loop::Stratified) {
            let [lower, upper, assumed, value] = &mut self.tracks[atom.index()];
            let leaning = self.leaning[atom.index()];
            *assumed = match kind {
                Loop::Branching => circuit.select(leaning, *upper, *lower),
                _ => leaning,
            };
            *value = *assumed;
        }
        let heads = if kind == Loop::HeadCycle { Heads::Leaning } else { Heads::Sole };
        let pass = Pass { into: Track::Value, negation: Track::Assumed, chosen: &chosen, heads };
        let is_true = |atom: &Atom| self.value(atom.positive()) == Signal::TRUE;
        if kind != Loop::HeadCycle || !members.iter().all(is_true) {
            self.derive(template, component, pass, circuit);
        }
        self.faults[component] = match kind {
            Loop::Stratified if members[0].index() < template.first_violation => Signal::FALSE,
            Loop::Stratified => self.value(members[0].positive()),
            Loop::Branching => self.disagreement(template, component, circuit),
            Loop::HeadCycle => self.instability(template, component, minimality, circuit),
        };
        members.iter().for_each(|&atom| self.set(atom, self.value(atom.positive())));
        self.chosen = chosen;
    }

    /// Computes when the atoms of a component are certainly and possibly true, given when choice
    /// rules certainly and possibly derive them.
    pub(crate) fn bound(
        &mut self,
        template: &Template,
        component: ComponentId,
        [certain, possible]: [&[Signal]; 2],
        circuit: &mut Circuit,
    ) {
        let kind = template.kind(component);
        let lower = Pass {
            into: Track::Lower,
            negation: Track::Upper,
            chosen: certain,
            heads: Heads::Sole,
        };
        let heads = if kind == Loop::HeadCycle { Heads::All } else { Heads::Sole };
        let upper = Pass { into: Track::Upper, negation: Track::Lower, chosen: possible, heads };
        if kind != Loop::Stratified {
            for atom in template.members(component) {
                self.tracks[atom.index()][Track::Upper as usize] = Signal::TRUE;
            }
            self.derive(template, component, lower, circuit);
        }
        self.derive(template, component, upper, circuit);
        self.derive(template, component, lower, circuit);
    }

    /// The least model of the component's reduct.
    fn derive(
        &mut self,
        template: &Template,
        component: ComponentId,
        pass: Pass<'_>,
        circuit: &mut Circuit,
    ) {
        let into = pass.into as usize;
        for (atoms, is_loop) in template.strata(component) {
            if !is_loop {
                let bodies = self.bodies(template, atoms[0], pass, circuit);
                self.tracks[atoms[0].index()][into] = circuit.or(bodies);
            } else if circuit.is_acyclic() {
                self.unroll(template, atoms, pass, circuit);
            } else {
                atoms.iter().for_each(|atom| self.tracks[atom.index()][into] = circuit.fixpoint());
                for &atom in atoms {
                    let bodies = self.bodies(template, atom, pass, circuit);
                    let fixpoint = &mut self.tracks[atom.index()][into];
                    circuit.define(*fixpoint, &bodies);
                    // A fact takes no part in the loop, and what reads it later can be simpler.
                    *fixpoint =
                        if bodies.contains(&Signal::TRUE) { Signal::TRUE } else { *fixpoint };
                }
            }
        }
    }

    /// A positive loop without a cycle of gates: each round derives a new atom, or is the last.
    fn unroll(
        &mut self,
        template: &Template,
        atoms: &[Atom],
        pass: Pass<'_>,
        circuit: &mut Circuit,
    ) {
        let into = pass.into as usize;
        atoms.iter().for_each(|atom| self.tracks[atom.index()][into] = Signal::FALSE);
        for _ in atoms {
            let mut has_changed = false;
            for &atom in atoms {
                let bodies = self.bodies(template, atom, pass, circuit);
                let signal = circuit.or(bodies);
                has_changed |=
                    std::mem::replace(&mut self.tracks[atom.index()][into], signal) != signal;
            }
            if !has_changed || circuit.is_full() {
                return;
            }
        }
    }

    /// The ways in which the rules can derive an atom.
    fn bodies(
        &self,
        template: &Template,
        atom: Atom,
        pass: Pass<'_>,
        circuit: &mut Circuit,
    ) -> SmallVec<[Signal; 8]> {
        let mut bodies = SmallVec::new();
        for rule in template.rules_for(atom) {
            // With its choices frozen, most rules of a scenario cannot apply.
            let is_false = |&lit: &Lit| self.read(lit, pass.into, pass.negation) == Signal::FALSE;
            if rule.needs_any() && !rule.choice && rule.head.len() == 1 {
                bodies
                    .extend(rule.body.iter().map(|&lit| self.read(lit, pass.into, pass.negation)));
            } else if rule.sum.is_some() || !rule.body.iter().any(is_false) {
                bodies.push(self.derives(rule, atom, pass, circuit));
            }
        }
        bodies
    }

    /// When a rule derives one of its heads.
    fn derives(&self, rule: Rule<'_>, head: Atom, pass: Pass<'_>, circuit: &mut Circuit) -> Signal {
        let read = |lit| self.read(lit, pass.into, pass.negation);
        if rule.choice {
            return circuit.body(rule, read, [pass.chosen[head.index()]]);
        }
        if pass.heads == Heads::Leaning && rule.head.len() > 1 {
            return circuit.body(rule, read, [self.leaning[head.index()]]);
        }
        let rivals = rule.head.iter().filter(|&&other| pass.heads == Heads::Sole && other != head);
        circuit.body(rule, read, rivals.map(|other| read(other.negative())))
    }

    fn disagreement(
        &self,
        template: &Template,
        component: ComponentId,
        circuit: &mut Circuit,
    ) -> Signal {
        let contested =
            template.members(component).iter().filter(|&&atom| template.is_contested(atom));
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
        template: &Template,
        component: ComponentId,
        minimality: Minimality,
        circuit: &mut Circuit,
    ) -> Signal {
        let value = |lit| self.value(lit);
        let binding = template.rules_in(component).filter(|rule| !rule.choice);
        let mut faults: Vec<_> = binding
            .map(|rule| {
                circuit.body(rule, value, rule.head.iter().map(|head| value(head.negative())))
            })
            .collect();
        if minimality == Minimality::Checked {
            let mut subset = FxHashMap::default();
            for &atom in template.members(component) {
                let picked = circuit.free();
                subset.insert(atom, circuit.and([picked, value(atom.positive())]));
            }
            let removed = |atom| subset.get(&atom).copied().unwrap_or(Signal::FALSE);
            let rules = template.rules_in(component);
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
