//! Gates that say which atoms on positive loops are founded, by eliminating one atom after another
//! (Rankooh and Rintanen, *Propositional encodings of acyclicity and reachability by using vertex
//! elimination*, 2022).
//!
//! To eliminate an atom is to unfold its rules into those that read it, and to drop each result
//! that reads its own head. The atom is then equivalent to its remaining bodies, whose atoms are
//! eliminated later, so the definitions have no cycle. Each gate is a function of the model, and
//! adds no model of its own.
//!
//! The trap is to check loops during the search instead. In `a :- b. b :- a. a :- c.` with `a` and
//! `b` true and `c` open, no clause is left, yet `c` is not free. A cache that took two such states
//! for equal would be wrong, and one that kept whole unfounded chains apart would seldom hit.

use super::order::Graph;
use super::pace::Pace;
use crate::cdcl::{Engine, Literal};
use crate::ids::{Id, IdVec, id};
use crate::program::Gates;
use crate::stability::{Derivation, LoopAtom, Loops};
use crate::{Interrupted, Weight};
use rustc_hash::FxHashMap;

/// The engine may grow by this factor, and to this size in any case. Loops that need more are too
/// dense for components to come apart.
const GROWTH: u64 = 32;
const SMALL: u64 = 1 << 18;
/// The work of making a rule.
const RULE_WORK: usize = 128;

id! {
    struct RuleId
}

/// The head is founded if the condition holds and the subgoals, which are sorted, are founded.
#[derive(Clone)]
struct Rule {
    head: LoopAtom,
    subgoals: Vec<LoopAtom>,
    condition: Literal,
}

struct Elimination<'a, 'b> {
    engine: &'a mut Engine,
    pace: &'a mut Pace<'b>,
    gates: Gates,
    largest_size: u64,
    atoms: IdVec<LoopAtom, Literal>,
    /// A rule is gone once its head or one of its subgoals has been eliminated.
    rules: IdVec<RuleId, Option<Rule>>,
    /// The rules that have the atom as their head or as a subgoal.
    occurrences: IdVec<LoopAtom, Vec<RuleId>>,
    by_shape: FxHashMap<(LoopAtom, Vec<LoopAtom>), RuleId>,
}

/// Afterwards each model of the engine is stable. It gives up if the gates are too many.
pub(super) fn replace_by_gates(
    loops: Loops,
    engine: &mut Engine,
    largest_size: u64,
    pace: &mut Pace<'_>,
) -> Result<(), Interrupted> {
    let mut elimination = Elimination {
        largest_size: largest_size.min(SMALL.max(GROWTH * engine.size())),
        engine,
        pace,
        gates: Gates::default(),
        occurrences: IdVec::filled(loops.atoms.len(), Vec::new()),
        atoms: loops.atoms,
        rules: IdVec::default(),
        by_shape: FxHashMap::default(),
    };
    loops.derivations.into_iter().try_for_each(|derivation| elimination.load(derivation))?;
    elimination.order()?.into_iter().try_for_each(|atom| elimination.eliminate(atom))
}

impl Elimination<'_, '_> {
    fn load(&mut self, derivation: Derivation) -> Result<(), Interrupted> {
        let Derivation { head, mut conditions, subgoals, sum } = derivation;
        let subgoals = match sum {
            None => subgoals.iter().map(|term| term.0).collect(),
            Some((bound, others)) => {
                let inner =
                    subgoals.iter().map(|&(atom, weight)| (Some(atom), Literal::TRUE, weight));
                let outer = others.iter().map(|&(literal, weight)| (None, literal, weight));
                vec![self.unroll(&inner.chain(outer).collect::<Vec<_>>(), bound)?]
            }
        };
        let condition = self.gates.conjunction(self.engine, &mut conditions, None);
        self.add(Rule { head, subgoals, condition })
    }

    /// An atom for a weight body, whose terms are each a subgoal or a condition. It is derived
    /// through one atom for each term and each weight that the terms from there on have to bring.
    fn unroll(
        &mut self,
        terms: &[(Option<LoopAtom>, Literal, Weight)],
        bound: Weight,
    ) -> Result<LoopAtom, Interrupted> {
        let body = self.new_atom();
        let mut layer = FxHashMap::from_iter([(bound, body)]);
        for &(subgoal, condition, weight) in terms {
            for (missing, head) in std::mem::take(&mut layer) {
                let without = *layer.entry(missing).or_insert_with(|| self.new_atom());
                self.add(Rule { head, subgoals: vec![without], condition: Literal::TRUE })?;
                let rest = (missing > weight)
                    .then(|| *layer.entry(missing - weight).or_insert_with(|| self.new_atom()));
                let subgoals = subgoal.into_iter().chain(rest).collect();
                self.add(Rule { head, subgoals, condition })?;
            }
        }
        if bound <= 0 {
            self.add(Rule { head: body, subgoals: Vec::new(), condition: Literal::TRUE })?;
        }
        Ok(body)
    }

    fn new_atom(&mut self) -> LoopAtom {
        self.occurrences.push(Vec::new());
        self.atoms.add(self.engine.new_var(false))
    }

    /// Adds a rule, or widens the condition of one that has the same atoms.
    fn add(&mut self, mut rule: Rule) -> Result<(), Interrupted> {
        let size = self.engine.size() + self.rules.len() as u64;
        let memory = || self.engine.memory() + 3 * size_of::<Rule>() * self.rules.len();
        self.pace.spend(RULE_WORK + rule.subgoals.len(), memory)?;
        if size > self.largest_size {
            return Err(Interrupted);
        }
        if self.engine.trail.is_false(rule.condition) || rule.subgoals.contains(&rule.head) {
            return Ok(());
        }
        rule.subgoals.sort_unstable();
        rule.subgoals.dedup();
        let fresh = RuleId::from_index(self.rules.len());
        let id = *self.by_shape.entry((rule.head, rule.subgoals.clone())).or_insert(fresh);
        if id == fresh {
            rule.subgoals.iter().chain([&rule.head]).for_each(|&it| self.occurrences[it].push(id));
            self.rules.push(Some(rule));
        } else if let Some(same) = &mut self.rules[id] {
            let mut either = vec![same.condition, rule.condition];
            same.condition = self.gates.disjunction(self.engine, &mut either, None);
        }
        Ok(())
    }

    fn order(&mut self) -> Result<Vec<LoopAtom>, Interrupted> {
        let mut graph = Graph::new(self.atoms.len());
        for rule in self.rules.iter().flatten() {
            rule.subgoals.iter().for_each(|subgoal| graph.link(rule.head.index(), subgoal.index()));
        }
        let order = graph.eliminate(|_| 0, self.pace)?.order;
        Ok(order.into_iter().map(LoopAtom::from_index).collect())
    }

    fn eliminate(&mut self, atom: LoopAtom) -> Result<(), Interrupted> {
        let ids = std::mem::take(&mut self.occurrences[atom]);
        let rules = ids.into_iter().filter_map(|id| self.rules[id].take());
        let (own, readers): (Vec<_>, Vec<_>) = rules.partition(|rule| rule.head == atom);
        for reader in &readers {
            for rule in own.iter().filter(|rule| !rule.subgoals.contains(&reader.head)) {
                let others = reader.subgoals.iter().filter(|&&subgoal| subgoal != atom);
                let subgoals = others.chain(&rule.subgoals).copied().collect();
                let mut both = vec![reader.condition, rule.condition];
                let condition = self.gates.conjunction(self.engine, &mut both, None);
                self.add(Rule { head: reader.head, subgoals, condition })?;
            }
        }
        self.define(self.atoms[atom], &own);
        Ok(())
    }

    fn define(&mut self, atom: Literal, rules: &[Rule]) {
        let mut bodies = Vec::new();
        for rule in rules {
            let subgoals = rule.subgoals.iter().map(|&subgoal| self.atoms[subgoal]);
            let mut inputs = subgoals.chain([rule.condition]).collect();
            bodies.push(self.gates.conjunction(self.engine, &mut inputs, None));
        }
        let any = self.gates.disjunction(self.engine, &mut bodies, Some(atom));
        self.engine.add_clause([!atom, any]);
        self.engine.add_clause([atom, !any]);
    }
}
