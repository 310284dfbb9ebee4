//! Forward propagation with counters: each occurrence of a literal is visited at most once.

use super::blocks_itself;
use crate::graph::Groups;
use crate::ground::{Atom, Lit, RuleId, Rules, Weight};

const WORK_BETWEEN_POLLS: u64 = 1 << 14;

pub(super) struct Propagation<'a> {
    rules: &'a Rules,
    values: Vec<Option<bool>>,
    /// The literals that are true, in the order in which they were found.
    trail: Vec<Lit>,
    propagated: usize,
    consistent: bool,
    states: Vec<RuleState>,
    /// For each atom, the number of live rules that may derive it.
    supports: Vec<u32>,
    subjective: Vec<bool>,
    /// By atom: where it stands in a body, as the rule and the position.
    in_bodies: Groups<(RuleId, u32)>,
    in_heads: Groups<RuleId>,
    /// By atom: the subjective atoms about it, negated where they stand for `K not a`.
    knowledge: Groups<Lit>,
    /// The rules that died or lost weight since the unfounded-set check last looked.
    pub(super) weakened: Vec<RuleId>,
}

#[derive(Clone, Copy)]
struct RuleState {
    /// The weight that true literals have yet to bring for the body to hold.
    missing: Weight,
    /// The weight that false literals may yet take before the body fails.
    slack: Weight,
    /// The head atoms that the rule can derive and that are not false.
    open_heads: u32,
    /// The body is not false, and no disjunct of the head is true.
    live: bool,
}

impl<'a> Propagation<'a> {
    pub(super) fn new(rules: &'a Rules, knowledge: &[(Atom, Lit)], given: &[Lit]) -> Self {
        let atoms = rules.atom_count();
        let in_heads = Groups::gather(atoms, |heads| {
            for (id, rule) in rules.enumerate().filter(|&(_, rule)| !blocks_itself(rule)) {
                rule.head.iter().for_each(|atom| heads.add(atom.index(), id));
            }
        });
        let about =
            knowledge.iter().map(|(k, l)| (l.atom().index(), Lit::new(*k, l.is_positive())));
        let states = rules.iter().map(|rule| RuleState {
            missing: rule.bound(),
            slack: rule.weighted_body().map(|(_, weight)| weight).sum::<Weight>() - rule.bound(),
            open_heads: if blocks_itself(rule) { 0 } else { rule.head.len() as u32 },
            live: true,
        });
        let mut propagation = Self {
            rules,
            values: vec![None; atoms],
            trail: Vec::new(),
            propagated: 0,
            consistent: true,
            states: states.collect(),
            supports: in_heads.iter().map(|rules| rules.len() as u32).collect(),
            subjective: vec![false; atoms],
            in_bodies: occurrences(rules),
            in_heads,
            knowledge: Groups::scan(atoms, about),
            weakened: Vec::new(),
        };
        propagation.start(knowledge, given);
        propagation
    }

    fn start(&mut self, knowledge: &[(Atom, Lit)], given: &[Lit]) {
        knowledge.iter().for_each(|(k, _)| self.subjective[k.index()] = true);
        given.iter().for_each(|&lit| self.assign(lit));
        for atom in self.rules.atoms() {
            let is_free = self.subjective[atom.index()] || self.is_decided(atom);
            if self.supports[atom.index()] == 0 && !is_free {
                self.assign(atom.negative());
            }
        }
        (0..self.rules.len()).for_each(|id| self.examine(RuleId::from_index(id)));
    }

    pub(super) fn run<E>(&mut self, spend: &mut impl FnMut(u64) -> Result<(), E>) -> Result<(), E> {
        let mut work = 0;
        while let Some(&lit) = self.trail.get(self.propagated).filter(|_| self.consistent) {
            self.propagated += 1;
            self.propagate(lit);
            work += 1 + self.in_bodies[lit.atom().index()].len() as u64;
            if work > WORK_BETWEEN_POLLS {
                spend(std::mem::take(&mut work))?;
            }
        }
        spend(work)
    }

    fn propagate(&mut self, lit: Lit) {
        let atom = lit.atom().index();
        for i in 0..self.knowledge[atom].len() {
            let k = self.knowledge[atom][i];
            self.assign(if lit.is_positive() { k } else { !k });
        }
        for i in 0..self.in_bodies[atom].len() {
            let (id, place) = self.in_bodies[atom][i];
            self.update_body(id, place as usize, lit);
        }
        for i in 0..self.in_heads[atom].len() {
            let id = self.in_heads[atom][i];
            if !lit.is_positive() {
                self.states[id.index()].open_heads -= 1;
                self.examine(id);
            } else if !self.rules.get(id).choice {
                self.kill(id);
            }
        }
    }

    fn update_body(&mut self, id: RuleId, place: usize, true_lit: Lit) {
        let state = &mut self.states[id.index()];
        if !state.live {
            return;
        }
        let rule = self.rules.get(id);
        let weight = rule.sum.map_or(1, |sum| sum.weights[place]);
        if rule.body[place] == true_lit {
            state.missing -= weight;
        } else {
            state.slack -= weight;
            if state.slack >= 0 {
                self.weakened.push(id);
            }
        }
        self.examine(id);
    }

    /// Draws what follows from a rule whose counters have changed.
    fn examine(&mut self, id: RuleId) {
        let state = self.states[id.index()];
        if state.slack < 0 {
            return self.kill(id);
        }
        if !state.live || state.missing > 1 || state.open_heads > 1 {
            return;
        }
        let rule = self.rules.get(id);
        match (state.open_heads, state.missing <= 0) {
            _ if rule.choice => {}
            (0, true) => self.consistent = false,
            (0, false) if rule.sum.is_none() => self.refute_last_literal(rule.body),
            (_, true) => match rule.head.iter().find(|a| self.values[a.index()] != Some(false)) {
                Some(head) => self.assign(head.positive()),
                None => self.consistent = false,
            },
            (_, false) => {}
        }
    }

    /// A constraint with one literal left makes an objective atom false. It cannot do the same to
    /// a subjective atom, whose value would then go unchecked.
    fn refute_last_literal(&mut self, body: &[Lit]) {
        let last = body.iter().find(|lit| !self.is_decided(lit.atom()));
        if let Some(&lit) = last.filter(|l| l.is_positive() && !self.subjective[l.atom().index()]) {
            self.assign(!lit);
        }
    }

    fn kill(&mut self, id: RuleId) {
        if !std::mem::replace(&mut self.states[id.index()].live, false) {
            return;
        }
        let rule = self.rules.get(id);
        if blocks_itself(rule) {
            return;
        }
        self.weakened.push(id);
        for &head in rule.head {
            self.supports[head.index()] -= 1;
            if self.supports[head.index()] == 0 && !self.is_decided(head) {
                self.assign(head.negative());
            }
        }
    }

    pub(super) fn assign(&mut self, lit: Lit) {
        match self.values[lit.atom().index()] {
            Some(value) => self.consistent &= value == lit.is_positive(),
            None => {
                self.values[lit.atom().index()] = Some(lit.is_positive());
                self.trail.push(lit);
            }
        }
    }

    pub(super) fn is_decided(&self, atom: Atom) -> bool {
        self.values[atom.index()].is_some()
    }

    /// The weight that a rule's body can still lose, or `None` if the rule supports nothing.
    pub(super) fn slack(&self, id: RuleId) -> Option<Weight> {
        let state = self.states[id.index()];
        state.live.then_some(state.slack)
    }

    pub(super) fn rules_for(&self, atom: Atom) -> &[RuleId] {
        &self.in_heads[atom.index()]
    }

    pub(super) fn is_consistent(&self) -> bool {
        self.consistent
    }

    pub(super) fn into_values(self) -> Vec<Option<bool>> {
        self.values
    }
}

fn occurrences(rules: &Rules) -> Groups<(RuleId, u32)> {
    Groups::gather(rules.atom_count(), |occurrences| {
        for (id, rule) in rules.enumerate() {
            for (lit, place) in rule.body.iter().zip(0..) {
                occurrences.add(lit.atom().index(), (id, place));
            }
        }
    })
}
