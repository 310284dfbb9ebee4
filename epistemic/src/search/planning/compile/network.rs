//! The whole problem as one acyclic circuit, from decisions and choices to what must hold.
//!
//! Its leaves are the *decisions*, which all answer sets share, and the *choices*, in which they
//! differ. A scenario gives each choice a value. Knowledge is a gate over all scenarios, so no
//! subjective atom may depend on itself.

use elpis_grounder::ground::{Atom, Lit, Rule, Rules, Weight};
use rustc_hash::FxHashSet;

use crate::search::circuit::{
    Circuit, ComponentId, Gate, Instance, Loop, Minimality, Signal, Template,
};
use crate::search::runtime::{AtomSet, Context, Fallible};
use crate::search::split::{Problem, Role};

/// Unrolled loops and sums may make the circuit this many times as large as the rules.
const MAX_GROWTH: usize = 12;

pub(crate) struct Network {
    pub(crate) circuit: Circuit,
    /// Their leaves are [`Gate::Input`]s.
    pub(crate) decisions: Vec<(Atom, Signal)>,
    /// Their leaves are [`Gate::Free`].
    pub(crate) choices: Vec<(Atom, Signal)>,
    /// By atom of the problem: its value.
    pub(crate) atoms: Vec<Signal>,
    pub(crate) conditions: Vec<Condition>,
    /// When a scenario is no answer set.
    pub(crate) faults: Vec<Signal>,
    /// The costs on the highest level.
    pub(crate) charges: Vec<(Signal, Weight)>,
}

/// A signal that is true in every scenario of a world view.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Condition {
    pub(crate) signal: Signal,
    /// Whether it is about knowledge, and so binds only the scenarios that have no fault.
    pub(crate) is_knowledge: bool,
}

/// Which atoms are the decisions of `do(A) :- not -do(A).  -do(A) :- do(B), A != B.`
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leaves {
    /// Those under `not`, which the subjective atoms are about.
    Guessed,
    /// The others, of which one is taken.
    Actions,
}

impl Network {
    /// The circuit under these values of the problem's inputs, if the problem has one. An input
    /// without a value is a leaf of the same kind as a decision's.
    pub(crate) fn new(
        problem: &Problem,
        inputs: &[Lit],
        leaves: Leaves,
        context: &Context,
    ) -> Fallible<Option<Self>> {
        let theory = &problem.theory;
        if problem.roles.raw.contains(&Role::Definable) {
            return Ok(None);
        }
        let (rules, mut readings) = (&theory.rules, Rules::default());
        let mut knowledge = AtomSet::new(rules.atom_count());
        for (k, _) in
            theory.subjective.iter().zip(&problem.roles).filter(|k| *k.1 != Role::Replaced)
        {
            readings.push(Rule::new(&[k.atom], &[k.literal]));
            knowledge.set(k.atom, true);
        }
        context.spend(8 * rules.len())?;
        let template = Template::with_more(rules, &readings, &theory.inputs);
        let is_circular = |k: Atom| template.members(template.component_of(k)).len() > 1;
        if template.has_head_cycle() || knowledge.iter().any(is_circular) {
            return Ok(None);
        }

        let size = rules.iter().map(|rule| rule.head.len() + rule.body.len()).sum::<usize>();
        let mut network = Self {
            circuit: Circuit::acyclic(MAX_GROWTH * rules.len() + size + 1024),
            decisions: Vec::new(),
            choices: Vec::new(),
            atoms: Vec::new(),
            conditions: Vec::new(),
            faults: Vec::new(),
            charges: Vec::new(),
        };
        network.circuit.reserve(template.rules.atom_count());
        let mut instance = Instance::without_inputs(&template);
        inputs.iter().for_each(|lit| instance.set(lit.atom(), Signal::constant(lit.is_positive())));
        for &atom in &theory.inputs[inputs.len()..] {
            instance.set(atom, network.circuit.decision(atom));
        }
        for component in template.components() {
            context.spend(8 * template.members(component).len())?;
            if leaves == Leaves::Actions
                && is_a_choice_by_denials(component, &template, &problem.definable)
            {
                network.add_choice(component, &template, &mut instance);
            } else {
                network.add(component, &template, &problem.definable, &mut instance);
            }
            let first = template.members(component)[0];
            if first.index() < template.first_violation && knowledge.contains(first) {
                instance.set(first, network.circuit.always(instance.value(first.positive())));
            }
            if network.circuit.is_full() {
                return Ok(None);
            }
        }
        for &(slot, when, weight) in problem.costs.shared.first().into_iter().flatten() {
            network.charges.push((instance.value(problem.guess(slot)).signed(when), weight));
        }
        network.atoms = rules.atoms().map(|atom| instance.value(atom.positive())).collect();
        network.split_conditions();
        Ok(Some(network))
    }

    fn add(
        &mut self,
        component: ComponentId,
        template: &Template,
        definable: &AtomSet,
        instance: &mut Instance,
    ) {
        let members = template.members(component);
        let is_definable = match members[0] {
            atom if atom.index() < template.first_violation => definable.contains(atom),
            violation => {
                let mut body = template.rules_for(violation).flat_map(|rule| rule.body);
                body.all(|lit| definable.contains(lit.atom()))
            }
        };
        let first_decision = self.decisions.len();
        for atom in members.iter().copied().filter(|&atom| template.is_open(atom)) {
            let leaf = if is_definable { self.circuit.decision(atom) } else { self.circuit.free() };
            instance.take_side(atom, leaf);
            if is_definable { &mut self.decisions } else { &mut self.choices }.push((atom, leaf));
        }
        instance.evaluate(template, component, Minimality::Ignored, &mut self.circuit);
        let fault = instance.fault(component);
        if !is_definable {
            self.faults.extend((fault != Signal::FALSE).then_some(fault));
            return;
        }
        self.conditions.push(Condition { signal: !fault, is_knowledge: false });
        // A decision is the atom's value, so it is taken only where the rules allow it.
        for &(atom, leaf) in &self.decisions[first_decision..] {
            let value = instance.value(atom.positive());
            let signal = self.circuit.select(leaf, value, !value);
            self.conditions.push(Condition { signal, is_knowledge: false });
            instance.set(atom, leaf);
        }
    }

    /// The component has no positive loop, so its answer sets are the models of its completion.
    fn add_choice(&mut self, component: ComponentId, template: &Template, instance: &mut Instance) {
        let (denials, actions): (Vec<Atom>, Vec<Atom>) =
            template.members(component).iter().partition(|&&atom| template.is_contested(atom));
        for &atom in &actions {
            let leaf = self.circuit.decision(atom);
            self.decisions.push((atom, leaf));
            instance.set(atom, leaf);
        }
        for &atom in denials.iter().chain(&actions) {
            let body = |rule| self.circuit.body(rule, |lit| instance.value(lit), []);
            let bodies: Vec<_> = template.rules_for(atom).map(body).collect();
            let (derived, leaf) = (self.circuit.or(bodies), instance.value(atom.positive()));
            if template.is_contested(atom) {
                instance.set(atom, derived);
                continue;
            }
            for breach in [[leaf, !derived], [!leaf, derived]] {
                self.conditions
                    .push(Condition { signal: !self.circuit.and(breach), is_knowledge: false });
            }
        }
    }

    /// Takes conjunctions apart, so that each condition is checked as early as it can be.
    fn split_conditions(&mut self) {
        let Self { circuit, conditions, .. } = self;
        let mut pending = std::mem::take(conditions);
        let mut seen = FxHashSet::default();
        while let Some(condition) = pending.pop() {
            let Condition { signal, is_knowledge } = condition;
            if signal == Signal::TRUE || !seen.insert(condition) {
                continue;
            }
            let known = |signal: Signal| match circuit.gate(signal.gate()) {
                Gate::Always(known) if signal.is_positive() && !is_knowledge => Some(*known),
                _ => None,
            };
            let gate = circuit.gate(signal.gate());
            let required = gate.inputs().find_map(|input| Some((input, known(!input)?)));
            match (gate, known(signal), required) {
                (_, Some(signal), _) => pending.push(Condition { signal, is_knowledge: true }),
                (Gate::And(inputs), ..) if signal.is_positive() => {
                    pending.extend(inputs.iter().map(|&signal| Condition { signal, is_knowledge }));
                }
                // "If this is done, that must be known" holds if each scenario has it.
                (Gate::And(inputs), _, Some((unknown, known))) => {
                    let others = inputs.iter().map(|&s| if s == unknown { !known } else { s });
                    let inputs: Vec<_> = others.collect();
                    pending.push(Condition { signal: !circuit.and(inputs), is_knowledge: true });
                }
                _ => conditions.push(condition),
            }
        }
        conditions.reverse();
    }

    /// All signals that matter.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Signal> {
        let conditions = self.conditions.iter().map(|condition| condition.signal);
        conditions.chain(self.faults.iter().copied()).chain(self.charges.iter().map(|c| c.0))
    }
}

/// Whether a loop over definable atoms consists of *actions*, which read it only through negated
/// *denials*, and of those, which read it only through actions.
fn is_a_choice_by_denials(
    component: ComponentId,
    template: &Template,
    definable: &AtomSet,
) -> bool {
    let fits = |&atom: &Atom| {
        let is_denial = template.is_contested(atom);
        let reads_the_other_kind = |lit: &Lit| {
            template.component_of(lit.atom()) != component
                || lit.is_positive() == is_denial && template.is_contested(lit.atom()) != is_denial
        };
        let mut rules = template.rules_for(atom);
        definable.contains(atom)
            && rules.all(|rule| {
                !rule.choice && rule.head.len() == 1 && rule.body.iter().all(reads_the_other_kind)
            })
    };
    template.kind(component) == Loop::Branching && template.members(component).iter().all(fits)
}
