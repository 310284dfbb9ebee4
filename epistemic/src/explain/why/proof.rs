//! Refuting a value of an atom in one world view, from as few assumptions as possible.
//!
//! There are three kinds of assumption, and they are minimised in this order: that a place is in
//! force, that a subjective atom has its value, and that nothing but its rules derives an atom.

use elpis_grounder::Symbol;
use elpis_grounder::ground::{Atom, Lit, Program, Rule, Rules};
use elpis_grounder::provenance::PlaceId;
use elpis_solver::Options;
use rustc_hash::FxHashMap;

use crate::explain::ground::{Assembly, Excerpt, Fallible, Prover, Switch, chosen, topic};
use crate::limits::Meter;
use crate::options::Semantics;
use crate::search;

/// A solver for a part of the program, whose first atom is the one in question.
pub(super) struct Proof {
    prover: Prover,
    /// The value to be refuted, once there is one.
    goal: Vec<Lit>,
    switches: Vec<(PlaceId, Lit)>,
    /// For each atom with a name, the literal that says that only its rules derive it.
    closures: Vec<(Atom, Lit)>,
    /// The assumptions of each kind that are still made.
    kept: [Vec<Lit>; 3],
}

const PLACES: usize = 0;
const KNOWLEDGE: usize = 1;
const CLOSURES: usize = 2;

impl Proof {
    /// `names` and `known` are by the atoms of the traced program.
    pub(super) fn new(
        part: &Excerpt,
        names: &[Option<Symbol>],
        known: &FxHashMap<Atom, bool>,
        semantics: Semantics,
        options: &Options,
        meter: &Meter,
    ) -> Fallible<Self> {
        let Assembly { rules, switches } = part.assemble(|_| Switch::Free);
        let mut rules = as_g91(rules, part, semantics);
        let is_named =
            |atom: &Atom| atom.index() == 0 || names[part.origin[atom.index()].index()].is_some();
        let mut closures = Vec::new();
        for atom in part.rules.atoms().filter(is_named) {
            let open = rules.new_atom();
            rules.push(Rule::choice(&[atom], &[open.positive()]));
            closures.push((atom, open.negative()));
        }
        let switches: Vec<_> = switches.into_iter().map(|it| (it.0, it.1.positive())).collect();
        let kept = [
            switches.iter().map(|it| it.1).collect(),
            values(part, known),
            closures.iter().map(|it| it.1).collect::<Vec<_>>(),
        ];
        let prover =
            Prover::new(&rules, kept.iter().flatten().map(|it| it.atom()), options, meter)?;
        let mut proof = Self { prover, goal: Vec::new(), switches, closures, kept };
        proof.complete_knowledge(part, known)?;
        Ok(proof)
    }

    /// Finds the values of the subjective atoms that the world view lacks. They are in rules that
    /// facts had ruled out, so they make no difference while all places are in force.
    fn complete_knowledge(
        &mut self,
        part: &Excerpt,
        known: &FxHashMap<Atom, bool>,
    ) -> Fallible<()> {
        let all = part.knowledge.iter().enumerate();
        let lacking = all.filter(|it| !known.contains_key(&part.origin[it.1.atom.index()]));
        let (positions, topics): (Vec<_>, Vec<_>) =
            lacking.map(|(at, &it)| (at, topic(it))).unzip();
        if !topics.is_empty() {
            for (at, holds) in
                positions.into_iter().zip(self.prover.cautious(&self.kept.concat(), &topics)?)
            {
                self.kept[KNOWLEDGE][at] = Lit::new(part.knowledge[at].atom, holds);
            }
        }
        Ok(())
    }

    pub(super) fn has_answer_set(&mut self) -> Fallible<bool> {
        self.prover.finds(&self.kept.concat())
    }

    /// Whether the atom has this value in no answer set.
    pub(super) fn refutes(&mut self, value: bool) -> Fallible<bool> {
        self.goal = vec![Lit::new(Atom::from_index(0), value)];
        // A refutation that may use the closures will, and they would have to be got out of it again.
        let without_closures = self.all_but(CLOSURES);
        let all = [self.all_but(PLACES), self.kept[PLACES].clone()].concat();
        Ok(!(self.prover.finds(&without_closures)? && self.prover.finds(&all)?))
    }

    /// Follows a refutation. If it is interrupted, what is kept is still a whole proof.
    pub(super) fn minimize(&mut self) -> Fallible<()> {
        let outcome = [PLACES, KNOWLEDGE, CLOSURES].into_iter().try_for_each(|kind| {
            self.prover.keep_core(&mut self.kept[kind]);
            self.prover.minimize(&self.all_but(kind), &mut self.kept[kind]).map(drop)
        });
        self.kept.iter_mut().for_each(|kept| self.prover.keep_core(kept));
        outcome
    }

    pub(super) fn places(&self) -> Vec<PlaceId> {
        chosen(&self.switches, &self.kept[PLACES])
    }

    pub(super) fn knowledge(&self) -> impl Iterator<Item = Lit> {
        self.kept[KNOWLEDGE].iter().copied()
    }

    /// The atoms that must have no other derivation.
    pub(super) fn closed(&self) -> impl Iterator<Item = Atom> {
        chosen(&self.closures, &self.kept[CLOSURES]).into_iter()
    }

    /// The other kinds of assumption, and then the goal.
    fn all_but(&self, kind: usize) -> Vec<Lit> {
        let others = [CLOSURES, KNOWLEDGE, PLACES].into_iter().filter(|&it| it != kind);
        others.flat_map(|it| &self.kept[it]).chain(&self.goal).copied().collect()
    }
}

/// A solver whose answer sets are those of the world view in which these values are `known`.
pub(super) fn reduct(
    whole: &Excerpt,
    known: &FxHashMap<Atom, bool>,
    semantics: Semantics,
    options: &Options,
    meter: &Meter,
) -> Fallible<Prover> {
    let mut rules = as_g91(whole.rules.clone(), whole, semantics);
    for lit in values(whole, known).into_iter().filter(|lit| lit.is_positive()) {
        rules.push(Rule::new(&[lit.atom()], &[]));
    }
    Prover::new(&rules, [], options, meter)
}

fn as_g91(rules: Rules, excerpt: &Excerpt, semantics: Semantics) -> Rules {
    search::as_g91(&Program::nameless(rules, excerpt.knowledge.clone()), semantics)
}

/// A literal for each subjective atom. One without a value is false.
fn values(excerpt: &Excerpt, known: &FxHashMap<Atom, bool>) -> Vec<Lit> {
    let holds = |atom: Atom| known.get(&excerpt.origin[atom.index()]) == Some(&true);
    excerpt.knowledge.iter().map(|it| Lit::new(it.atom, holds(it.atom))).collect()
}
