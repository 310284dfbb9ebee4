//! Goal-directed decisions: the steered generator decides only what some goal still needs.
//!
//! A plan that has no step to spare is a pigeonhole problem as soon as one step is wasted, and
//! activity-based decisions waste steps freely. Working back from the goal wastes none (Rintanen,
//! *Planning as satisfiability: heuristics*, 2012).
//!
//! A *subgoal* is a literal that is false unless something makes it true, and its *ways* are the
//! conjunctions that would. What holds by default, such as "no action fails", needs no decision.
//! This only orders the search, so it cannot change an answer.

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::Lit;
use elpis_solver::{self as solver, Assignment, DecisionHeuristic};

use crate::bridge::solver_lit;
use crate::search::circuit::Circuit;
use crate::search::run::AtomSet;
use crate::search::theory::Theory;

pub(super) struct Subgoals {
    /// By literal: where in `lits` each of its ways starts and ends.
    ways: Groups<(u32, u32)>,
    lits: Vec<Lit>,
    /// Nothing is decided unless this holds.
    assumption: Lit,
    goals: Vec<Lit>,
    /// The subgoals that wait for a way, innermost last.
    pending: Vec<Lit>,
    /// By literal: the last walk that reached it.
    reached: Vec<u32>,
    walks: u32,
    max_walks: u32,
    /// The walk is out of date once this decision is undone.
    last_decision: Option<Lit>,
}

impl Subgoals {
    /// The subgoals of the generator's rules and gates, which are over this many `atoms`.
    pub(super) fn new(
        theory: &Theory,
        circuit: &Circuit,
        atoms: usize,
        assumption: Lit,
        goals: Vec<Lit>,
        max_walks: u32,
    ) -> Self {
        let (mut ways, mut lits) = (Vec::new(), Vec::new());
        let mut add = |subgoal: Lit, way: &[Lit]| {
            ways.push((subgoal.index(), (lits.len() as u32, (lits.len() + way.len()) as u32)));
            lits.extend_from_slice(way);
        };
        for rule in theory.rules.iter() {
            match (rule.head, rule.choice, rule.sum) {
                ([head], false, None) => add(head.positive(), rule.body),
                ([head], false, _) if rule.needs_any() => {
                    rule.body.iter().for_each(|&lit| add(head.positive(), &[lit]));
                }
                _ => {}
            }
        }
        // While no atom holds, `K not a` does.
        let guessed = theory.subjective.iter().filter(|k| k.atom != k.literal.atom());
        let denials = guessed.filter(|k| !k.literal.is_positive());
        let defaults = AtomSet::of(atoms, denials.map(|k| k.atom));
        circuit.each_way(|atom| defaults.contains(atom), add);
        Self {
            ways: Groups::new(2 * atoms, ways),
            lits,
            assumption,
            goals,
            pending: Vec::new(),
            reached: vec![0; 2 * atoms],
            walks: 0,
            max_walks,
            last_decision: None,
        }
    }

    fn start_walk(&mut self, value: impl Fn(Lit) -> Option<bool>) {
        self.walks += 1;
        self.last_decision = Some(self.assumption);
        self.pending.clear();
        self.pending.extend(self.goals.iter().filter(|&&goal| value(goal) == Some(true)));
    }

    /// Walks on to the next literal that some subgoal needs.
    fn next_need(&mut self, value: impl Fn(Lit) -> Option<bool>) -> Option<Lit> {
        let Self { ways, lits, pending, reached, walks, .. } = self;
        let mut is_new = |lit: &Lit| std::mem::replace(&mut reached[lit.index()], *walks) != *walks;
        while let Some(&subgoal) = pending.last() {
            let own = &ways[subgoal.index()];
            let mut all = own.iter().map(|&(start, end)| &lits[start as usize..end as usize]);
            let met = all.clone().find(|way| way.iter().all(|&lit| value(lit) == Some(true)));
            let open = all.find(|way| way.iter().all(|&lit| value(lit) != Some(false)));
            match (value(subgoal), met, open) {
                (None, _, _) if own.len() < 2 || open.is_none() => return Some(subgoal),
                (Some(false), _, _) | (_, _, None) => drop(pending.pop()),
                (_, Some(way), _) => {
                    pending.pop();
                    pending.extend(way.iter().copied().filter(&mut is_new));
                }
                (_, None, Some(way)) => {
                    let need = way.iter().copied().find(|&lit| value(lit).is_none())?;
                    if !is_new(&need) {
                        return Some(need);
                    }
                    pending.push(need);
                }
            }
        }
        None
    }
}

impl DecisionHeuristic for Subgoals {
    fn decide(&mut self, assignment: Assignment<'_>) -> Option<solver::Lit> {
        let value = |lit| assignment.value(solver_lit(lit));
        if self.walks > self.max_walks || value(self.assumption) != Some(true) {
            return None;
        }
        if self.last_decision.is_none_or(|decision| value(decision) != Some(true)) {
            self.start_walk(value);
        }
        let need = self.next_need(value)?;
        self.last_decision = Some(need);
        Some(solver_lit(need))
    }
}
