//! A module, laid out for copying: its components in order, and what kind of loop each holds.

use elpis_grounder::graph::{AtomComponents, Edges, Groups};
use elpis_grounder::ground::{Atom, Rule, RuleId, Rules};

use crate::search::guess::Module;
use crate::search::structure::rules_by_head;

pub(super) struct Blueprint {
    /// The module's rules. Each constraint has a head of its own, which says that it is violated.
    pub(super) rules: Rules,
    /// The atoms from here on are those heads.
    pub(super) first_violation: usize,
    rules_by_head: Groups<RuleId>,
    choice_rules: Vec<RuleId>,
    components: AtomComponents,
    positive: AtomComponents,
    /// By component: its atoms but for the inputs, in the order of their positive dependencies.
    members: Groups<Atom>,
    shapes: Vec<Shape>,
    /// By atom: whether a rule of its own component negates it or has it in a disjunction.
    contested: Vec<bool>,
    /// By atom: whether it is on a positive loop.
    recursive: Vec<bool>,
    /// By atom: the components that read it.
    readers: Groups<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    /// Its value follows from what lies below and from its choice rules.
    Stratified,
    /// It has negation within itself, or disjunctions that can be shifted.
    Branching,
    /// It has a disjunction with two heads on one positive loop.
    HeadCycle,
}

impl Blueprint {
    pub(super) fn new(module: &Module) -> Self {
        let rules = with_named_violations(&module.extract.rules);
        let atoms = rules.atom_count();
        let components = AtomComponents::new(&rules, Edges::All, []);
        let positive = AtomComponents::new(&rules, Edges::Positive, []);
        let count = components.members().keys().len();

        let ordered = positive.members().iter().flatten().filter(|&&atom| !module.is_input(atom));
        let mut reads = Vec::new();
        for rule in rules.iter() {
            for head in rule.head.iter().map(|&head| components.of(head) as u32) {
                reads.extend(rule.body.iter().map(|lit| (lit.atom().index(), head)));
            }
        }
        let mut blueprint = Self {
            first_violation: module.extract.rules.atom_count(),
            rules_by_head: rules_by_head(&rules),
            choice_rules: rules
                .enumerate()
                .filter(|(_, rule)| rule.choice)
                .map(|(id, _)| id)
                .collect(),
            members: Groups::new(count, ordered.map(|&atom| (components.of(atom), atom))),
            shapes: vec![Shape::Stratified; count],
            contested: vec![false; atoms],
            recursive: vec![false; atoms],
            readers: Groups::new(atoms, reads),
            rules,
            components,
            positive,
        };
        blueprint.classify();
        blueprint
    }

    fn classify(&mut self) {
        let Self { rules, components, positive, shapes, contested, recursive, .. } = self;
        let mut contest = |atom: Atom, shape: Shape| {
            contested[atom.index()] = true;
            shapes[components.of(atom)] = shape.max(shapes[components.of(atom)]);
        };
        for rule in rules.iter() {
            for lit in rule.body {
                let atom = lit.atom();
                if lit.is_positive() {
                    recursive[atom.index()] |=
                        rule.head.iter().any(|&head| positive.together(head, atom));
                } else if rule.head.iter().any(|&head| components.together(head, atom)) {
                    contest(atom, Shape::Branching);
                }
            }
            if !rule.choice && rule.head.len() > 1 {
                let mut loops: Vec<_> = rule.head.iter().map(|&head| positive.of(head)).collect();
                loops.sort_unstable();
                let cyclic = loops.windows(2).any(|pair| pair[0] == pair[1]);
                let shape = if cyclic { Shape::HeadCycle } else { Shape::Branching };
                rule.head.iter().for_each(|&head| contest(head, shape));
            }
        }
    }

    pub(super) fn component_count(&self) -> usize {
        self.shapes.len()
    }

    /// The components that have atoms to derive, each after those that it reads.
    pub(super) fn components(&self) -> impl Iterator<Item = usize> {
        self.members.keys().filter(|&component| !self.members[component].is_empty())
    }

    pub(super) fn component_of(&self, atom: Atom) -> usize {
        self.components.of(atom)
    }

    pub(super) fn shape(&self, component: usize) -> Shape {
        self.shapes[component]
    }

    pub(super) fn members(&self, component: usize) -> &[Atom] {
        &self.members[component]
    }

    /// The positive components within a component, in order, and whether each is a loop.
    pub(super) fn strata(&self, component: usize) -> impl Iterator<Item = (&[Atom], bool)> {
        let strata = self.members(component).chunk_by(|&a, &b| self.positive.together(a, b));
        strata.map(|atoms| (atoms, self.recursive[atoms[0].index()]))
    }

    pub(super) fn is_contested(&self, atom: Atom) -> bool {
        self.contested[atom.index()]
    }

    pub(super) fn rules_for(&self, atom: Atom) -> impl Iterator<Item = Rule<'_>> {
        self.rules_by_head[atom.index()].iter().map(|&id| self.rules.get(id))
    }

    /// The rules of a component, once for each of their heads in it.
    pub(super) fn rules_in(&self, component: usize) -> impl Iterator<Item = Rule<'_>> {
        self.members(component).iter().flat_map(|&atom| self.rules_for(atom))
    }

    pub(super) fn choice_rules(&self) -> impl Iterator<Item = Rule<'_>> {
        self.choice_rules.iter().map(|&id| self.rules.get(id))
    }

    /// Whether the rule is a disjunction, or negates an atom of the component.
    pub(super) fn branches(&self, rule: Rule<'_>, component: usize) -> bool {
        let mut negated = rule.body.iter().filter(|lit| !lit.is_positive());
        !rule.choice && rule.head.len() > 1
            || negated.any(|lit| self.component_of(lit.atom()) == component)
    }

    pub(super) fn readers(&self, atom: Atom) -> impl Iterator<Item = usize> {
        self.readers[atom.index()].iter().map(|&component| component as usize)
    }
}

fn with_named_violations(rules: &Rules) -> Rules {
    let mut named = Rules::with_atoms(rules.atom_count());
    for rule in rules.iter() {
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
