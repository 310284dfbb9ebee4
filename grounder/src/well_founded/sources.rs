//! Unfounded sets, found incrementally with source pointers.
//!
//! Each undecided atom on a positive cycle points to a rule that could derive it from atoms that
//! got their sources earlier. When that rule weakens, the atom and all that rested on it look for
//! new sources, and those that find none are unfounded. The work of a round is thus proportional
//! to what the round disturbs, not to the program.

use super::propagation::Propagation;
use crate::graph::{AtomComponents, Edges, Groups};
use crate::ground::{Atom, RuleId, Rules, Weight};

pub(super) struct Sources<'a> {
    rules: &'a Rules,
    /// The rules that lead round a positive cycle, as steps towards one head atom each.
    steps: Vec<Step>,
    steps_of_head: Groups<usize>,
    /// By atom: the steps that need it, and its weight in them.
    needed_by: Groups<(usize, Weight)>,
    source: Vec<Option<RuleId>>,
    unsourced: Vec<Atom>,
    work: u64,
}

struct Step {
    rule: RuleId,
    head: Atom,
    /// The weight of the body atoms in the head's component that are waiting for a source.
    waiting: Weight,
}

impl<'a> Sources<'a> {
    /// Prepares the check, unless no positive cycle is left undecided.
    pub(super) fn new(rules: &'a Rules, propagation: &Propagation<'_>) -> Option<Self> {
        let undecided = || rules.atoms().filter(|&atom| !propagation.is_decided(atom));
        undecided().find(|&atom| !propagation.rules_for(atom).is_empty())?;
        let components = AtomComponents::new(rules, Edges::Positive, []);
        let (mut steps, mut needs, mut unsourced) = (Vec::new(), Vec::new(), Vec::new());
        for head in undecided() {
            let (first_step, first_need) = (steps.len(), needs.len());
            for &rule in propagation.rules_for(head) {
                let inner = rules
                    .get(rule)
                    .weighted_body()
                    .filter(|(lit, _)| lit.is_positive() && components.together(lit.atom(), head));
                needs
                    .extend(inner.map(|(lit, weight)| (lit.atom().index(), (steps.len(), weight))));
                steps.push(Step { rule, head, waiting: 0 });
            }
            if needs.len() == first_need {
                steps.truncate(first_step);
            } else {
                unsourced.push(head);
            }
        }
        let atoms = rules.atom_count();
        (!unsourced.is_empty()).then(|| Self {
            rules,
            steps_of_head: Groups::new(atoms, steps.iter().map(|s| s.head.index()).zip(0..)),
            steps,
            needed_by: Groups::new(atoms, needs),
            source: vec![None; atoms],
            unsourced,
            work: 0,
        })
    }

    /// Makes the greatest unfounded set false, and says whether there was one. Propagation must
    /// be at rest.
    pub(super) fn falsify_unfounded(&mut self, propagation: &mut Propagation<'_>) -> bool {
        self.withdraw_sources(propagation);
        self.find_sources(propagation);
        let mut found = false;
        for atom in std::mem::take(&mut self.unsourced) {
            if self.source[atom.index()].is_none() {
                self.add_waiting(atom, -1);
                propagation.assign(atom.negative());
                found = true;
            }
        }
        found
    }

    fn withdraw_sources(&mut self, propagation: &mut Propagation<'_>) {
        for rule in std::mem::take(&mut propagation.weakened) {
            for &head in self.rules.get(rule).head {
                self.withdraw(head, rule, propagation);
            }
        }
        let mut next = 0;
        while let Some(&atom) = self.unsourced.get(next) {
            next += 1;
            self.add_waiting(atom, 1);
            for i in 0..self.needed_by[atom.index()].len() {
                let step = &self.steps[self.needed_by[atom.index()][i].0];
                self.withdraw(step.head, step.rule, propagation);
            }
        }
    }

    fn withdraw(&mut self, head: Atom, rule: RuleId, propagation: &Propagation<'_>) {
        if self.source[head.index()] == Some(rule) && !propagation.is_decided(head) {
            self.source[head.index()] = None;
            self.unsourced.push(head);
        }
    }

    fn find_sources(&mut self, propagation: &Propagation<'_>) {
        let steps = self.unsourced.iter().flat_map(|atom| &self.steps_of_head[atom.index()]);
        let mut candidates: Vec<usize> = steps.copied().collect();
        while let Some(step) = candidates.pop() {
            self.work += 1;
            let Step { rule, head, waiting } = self.steps[step];
            let needs_source = self.source[head.index()].is_none() && !propagation.is_decided(head);
            if needs_source && propagation.slack(rule).is_some_and(|slack| waiting <= slack) {
                self.source[head.index()] = Some(rule);
                self.add_waiting(head, -1);
                candidates.extend(self.needed_by[head.index()].iter().map(|&(step, _)| step));
            }
        }
    }

    fn add_waiting(&mut self, atom: Atom, sign: Weight) {
        for &(step, weight) in &self.needed_by[atom.index()] {
            self.steps[step].waiting += sign * weight;
        }
    }

    pub(super) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}
