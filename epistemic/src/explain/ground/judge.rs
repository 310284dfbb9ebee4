//! Whether some rules have a world view, from the search as a black box.
//!
//! A free place is guessed between world views by `on :- not K off.  off :- not K on.`, which has
//! both solutions under every semantics.

use std::sync::Arc;

use elpis_grounder::ground::{Atom, Knowledge, Lit, Program, Rule, Rules};
use elpis_grounder::provenance::PlaceId;

use super::{Assembly, Excerpt, Fallible, Switch};
use crate::limits::Meter;
use crate::options::{Options, Semantics};
use crate::search::{Search, View};

pub(crate) struct Judge<'a> {
    pub(crate) options: &'a Options,
    pub(crate) meter: &'a Meter,
}

/// A program to be searched. It has the atoms of its excerpt, under the same numbers.
pub(crate) struct Trial {
    pub(crate) rules: Rules,
    knowledge: Vec<Knowledge>,
    /// For each free place, the subjective atom that says it is on.
    pub(crate) guesses: Vec<(PlaceId, Atom)>,
}

impl Trial {
    pub(crate) fn new(excerpt: &Excerpt, switch: impl Fn(PlaceId) -> Switch) -> Self {
        let Assembly { rules, switches } = excerpt.assemble(switch);
        let mut trial = Self { rules, knowledge: excerpt.knowledge.clone(), guesses: Vec::new() };
        for (place, on) in switches {
            let off = trial.rules.new_atom();
            let [knows_on, knows_off] = [on, off].map(|atom| trial.new_knowledge(atom, 0));
            trial.rules.push(Rule::new(&[on], &[knows_off.negative()]));
            trial.rules.push(Rule::new(&[off], &[knows_on.negative()]));
            trial.guesses.push((place, knows_on));
        }
        trial
    }

    /// Demands `M lit`.
    pub(crate) fn require_possible(&mut self, lit: Lit) {
        let meaning = (lit.atom(), if lit.is_positive() { 1 } else { 2 });
        let old = self.knowledge.iter().find(|it| (it.about, it.negations) == meaning);
        let never =
            old.map(|it| it.atom).unwrap_or_else(|| self.new_knowledge(meaning.0, meaning.1));
        self.rules.push(Rule::new(&[], &[never.positive()]));
    }

    fn new_knowledge(&mut self, about: Atom, negations: u8) -> Atom {
        let atom = self.rules.new_atom();
        self.knowledge.push(Knowledge { atom, negations, about });
        atom
    }

    /// Forgets the subjective atoms that no rule reads. The search would work out their values.
    pub(crate) fn pruned(mut self) -> Self {
        let mut is_read = vec![false; self.rules.atom_count()];
        self.rules
            .iter()
            .flat_map(|rule| rule.body)
            .for_each(|it| is_read[it.atom().index()] = true);
        self.knowledge.retain(|it| is_read[it.atom.index()]);
        self
    }
}

impl Judge<'_> {
    pub(crate) fn has_view(
        &self,
        excerpt: &Excerpt,
        switch: impl Fn(PlaceId) -> Switch,
    ) -> Fallible<bool> {
        Ok(self.view(Trial::new(excerpt, switch).pruned())?.is_some())
    }

    /// A world view. S16 has one whenever K15 has, and this is K15's.
    pub(crate) fn view(&self, trial: Trial) -> Fallible<Option<View>> {
        let semantics = self.options.semantics;
        self.search(trial, if semantics == Semantics::S16 { Semantics::K15 } else { semantics })
    }

    /// The same, but nothing if it takes more than the allowance of work.
    pub(crate) fn view_within(
        &self,
        trial: Trial,
        allowance: Option<u64>,
    ) -> Fallible<Option<View>> {
        Ok(self.within(allowance, |judge| judge.view(trial))?.flatten())
    }

    /// The result of some `work`, unless it takes more than the allowance.
    pub(crate) fn within<T>(
        &self,
        allowance: Option<u64>,
        work: impl FnOnce(&Judge<'_>) -> Fallible<T>,
    ) -> Fallible<Option<T>> {
        let meter = self.meter.branch();
        meter.allow(allowance);
        let outcome = work(&Judge { meter: &meter, ..*self });
        meter.allow(None);
        match outcome {
            // This judge may have an allowance of its own, which the branch knows nothing of.
            Err(_) if meter.stopped().is_none() => self.meter.spend(0).map(|()| None),
            outcome => outcome.map(Some),
        }
    }

    pub(crate) fn search(&self, trial: Trial, semantics: Semantics) -> Fallible<Option<View>> {
        self.meter.spend(64 + 8 * trial.rules.len() as u64)?;
        let program = Program::nameless(trial.rules, trial.knowledge);
        let _memory = self.meter.share(program.memory());
        let options = Options { semantics, ..self.options.clone() };
        Search::new(Arc::new(program), &options, self.meter.clone()).next()
    }
}
