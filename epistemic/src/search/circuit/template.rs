//! Rules, laid out for copying: their components in order, and what kind of loop each holds.

use std::sync::OnceLock;

use elpis_grounder::graph::{AtomComponents, Edges, Groups};
use elpis_grounder::ground::{Atom, Lit, Rule, RuleId, Rules};
use index_vec::{IndexVec, index_vec};

use crate::search::runtime::{AtomSet, key};
use crate::search::theory::rules_by_head;

key! {
    /// A component of a [`Template`]. Each comes after those that it reads.
    ComponentId
}

pub(crate) struct Template {
    /// The rules. Each constraint has a head of its own, which says that it is violated.
    pub(crate) rules: Rules,
    /// The atoms from here on are those heads.
    pub(crate) first_violation: usize,
    rules_by_head: Groups<RuleId>,
    choice_rules: Vec<RuleId>,
    components: AtomComponents,
    positive: AtomComponents,
    /// By component: its atoms but for the inputs, in the order of their positive dependencies.
    members: Groups<Atom>,
    loops: IndexVec<ComponentId, Loop>,
    /// The atoms that a rule of their own component negates or has in a disjunction.
    contested: AtomSet,
    /// The atoms on positive loops.
    recursive: AtomSet,
    /// By atom: the components that read it.
    readers: OnceLock<Groups<ComponentId>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Loop {
    /// Its value follows from what lies below and from its choice rules.
    Stratified,
    /// It has negation within itself, or disjunctions that can be shifted.
    Branching,
    /// It has a disjunction with two heads on one positive loop.
    HeadCycle,
}

impl Template {
    /// The `inputs` are in no head, and get their values from outside.
    pub(crate) fn new(source: &Rules, inputs: &[Atom]) -> Self {
        Self::with_more(source, &Rules::default(), inputs)
    }

    /// The same for two lists of rules over the atoms of the first.
    pub(crate) fn with_more(source: &Rules, more: &Rules, inputs: &[Atom]) -> Self {
        let rules = with_named_violations(source, more);
        let atoms = rules.atom_count();
        let components = AtomComponents::new(&rules, Edges::All, []);
        let positive = if components.is_acyclic() {
            components.clone()
        } else {
            AtomComponents::new(&rules, Edges::Positive, [])
        };
        let count = components.count();

        let inputs = AtomSet::of(atoms, inputs.iter().copied());
        let ordered = positive.members().items().iter().filter(|&&atom| !inputs.contains(atom));
        let mut template = Self {
            first_violation: source.atom_count(),
            rules_by_head: rules_by_head(&rules),
            choice_rules: rules
                .enumerate()
                .filter(|(_, rule)| rule.choice)
                .map(|(id, _)| id)
                .collect(),
            members: Groups::scan(count, ordered.map(|&atom| (components.of(atom), atom))),
            loops: index_vec![Loop::Stratified; count],
            contested: AtomSet::new(atoms),
            recursive: AtomSet::new(atoms),
            readers: OnceLock::new(),
            rules,
            components,
            positive,
        };
        template.classify();
        template
    }

    fn classify(&mut self) {
        let Self { rules, components, positive, loops, contested, recursive, .. } = self;
        let mut contest = |atom: Atom, kind: Loop| {
            contested.set(atom, true);
            loops[components.of(atom)] = kind.max(loops[components.of(atom)]);
        };
        for rule in rules.iter() {
            for lit in rule.body {
                let atom = lit.atom();
                if lit.is_positive() {
                    if rule.head.iter().any(|&head| positive.together(head, atom)) {
                        recursive.set(atom, true);
                    }
                } else if rule.head.iter().any(|&head| components.together(head, atom)) {
                    contest(atom, Loop::Branching);
                }
            }
            if !rule.choice && rule.head.len() > 1 {
                let mut cycles: Vec<_> = rule.head.iter().map(|&head| positive.of(head)).collect();
                cycles.sort_unstable();
                let cyclic = cycles.windows(2).any(|pair| pair[0] == pair[1]);
                let kind = if cyclic { Loop::HeadCycle } else { Loop::Branching };
                rule.head.iter().for_each(|&head| contest(head, kind));
            }
        }
    }

    pub(crate) fn component_count(&self) -> usize {
        self.loops.len()
    }

    /// The components that have atoms to derive, each after those that it reads.
    pub(crate) fn components(&self) -> impl Iterator<Item = ComponentId> {
        self.loops.indices().filter(|&component| !self.members(component).is_empty())
    }

    pub(crate) fn component_of(&self, atom: Atom) -> ComponentId {
        ComponentId::new(self.components.of(atom))
    }

    pub(crate) fn kind(&self, component: ComponentId) -> Loop {
        self.loops[component]
    }

    pub(crate) fn has_head_cycle(&self) -> bool {
        self.loops.raw.contains(&Loop::HeadCycle)
    }

    pub(crate) fn members(&self, component: ComponentId) -> &[Atom] {
        &self.members[component.index()]
    }

    /// The positive components within a component, in order, and whether each is a loop.
    pub(crate) fn strata(&self, component: ComponentId) -> impl Iterator<Item = (&[Atom], bool)> {
        let strata = self.members(component).chunk_by(|&a, &b| self.positive.together(a, b));
        strata.map(|atoms| (atoms, self.recursive.contains(atoms[0])))
    }

    pub(crate) fn is_contested(&self, atom: Atom) -> bool {
        self.contested.contains(atom)
    }

    /// Whether the atoms below may leave it more than one value.
    pub(crate) fn is_open(&self, atom: Atom) -> bool {
        self.is_contested(atom) || self.rules_for(atom).any(|rule| rule.choice)
    }

    pub(crate) fn has_normal_rule(&self, atom: Atom) -> bool {
        self.rules_for(atom).any(|rule| !rule.choice)
    }

    /// Whether a normal rule derives the atom in this answer set, from atoms that do not depend on it.
    pub(crate) fn is_forced(&self, atom: Atom, holds: impl Fn(Lit) -> bool + Copy) -> bool {
        let applies =
            |rule: Rule<'_>| !rule.choice && rule.head.len() == 1 && rule.body_holds(holds);
        !self.recursive.contains(atom)
            && !self.is_contested(atom)
            && self.rules_for(atom).any(applies)
    }

    pub(crate) fn rules_for(&self, atom: Atom) -> impl Iterator<Item = Rule<'_>> {
        self.rules_by_head[atom.index()].iter().map(|&id| self.rules.get(id))
    }

    pub(crate) fn rule_ids_for(&self, atom: Atom) -> &[RuleId] {
        &self.rules_by_head[atom.index()]
    }

    /// The rules of a component. A choice rule may come more than once.
    pub(crate) fn rules_in(&self, component: ComponentId) -> impl Iterator<Item = Rule<'_>> {
        let first = |atom| self.rules_for(atom).filter(move |r| r.choice || r.head[0] == atom);
        self.members(component).iter().copied().flat_map(first)
    }

    pub(crate) fn choice_rules(&self) -> impl Iterator<Item = Rule<'_>> {
        self.choice_rules.iter().map(|&id| self.rules.get(id))
    }

    /// Whether the rule is a disjunction, or negates an atom of the component.
    pub(crate) fn branches(&self, rule: Rule<'_>, component: ComponentId) -> bool {
        let mut negated = rule.body.iter().filter(|lit| !lit.is_positive());
        !rule.choice && rule.head.len() > 1
            || negated.any(|lit| self.component_of(lit.atom()) == component)
    }

    pub(crate) fn readers(&self, atom: Atom) -> impl Iterator<Item = ComponentId> {
        let readers = self.readers.get_or_init(|| {
            let heads =
                self.rules.iter().flat_map(|rule| rule.head.iter().map(move |&h| (rule, h)));
            let reads = heads.flat_map(|(rule, head)| {
                rule.body.iter().map(move |lit| (lit.atom().index(), self.component_of(head)))
            });
            Groups::new(self.rules.atom_count(), reads)
        });
        readers[atom.index()].iter().copied()
    }

    /// The bytes held, near enough.
    pub(crate) fn memory(&self) -> usize {
        2 * self.rules.memory() + 40 * self.rules.atom_count()
    }
}

fn with_named_violations(rules: &Rules, more: &Rules) -> Rules {
    let mut named = rules.emptied();
    for rule in rules.iter().chain(more.iter()) {
        let violation;
        let mut rule: Rule<'_> = rule;
        if rule.is_constraint() {
            violation = [named.new_atom()];
            rule.head = &violation;
        }
        named.push(rule);
    }
    named
}
