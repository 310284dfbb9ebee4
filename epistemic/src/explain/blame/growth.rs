//! A world view that meets some constraints, and as many of the others as it can.
//!
//! To show that no more can be met is often far harder than the explanation itself: with fifty
//! goals and three steps, it takes a pigeonhole proof for each goal. So each attempt to meet more
//! has an allowance of work, and counts as failed beyond it.

use elpis_grounder::ground::{Lit, Rule};
use elpis_grounder::provenance::PlaceId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::case::{BASE_ALLOWANCE, Case, MAX_STATEMENTS};
use crate::explain::ground::{Excerpt, Step, Switch, Trial};
use crate::options::Semantics;
use crate::search::View;

/// Beyond the base allowance, an attempt may take this many times the work of the first.
const FACTOR: u64 = 4;

pub(super) struct Growth<'a> {
    case: &'a Case<'a>,
    /// All that may be kept, in order.
    rest: Vec<PlaceId>,
    kept: Vec<PlaceId>,
    /// A world view of the program with just those that are kept.
    view: Option<View>,
    allowance: u64,
}

impl<'a> Growth<'a> {
    /// Keeps a maximal subset of the `rest`, which has those that are `kept` in any case.
    pub(super) fn new(case: &'a Case<'a>, kept: Vec<PlaceId>, rest: Vec<PlaceId>) -> Step<Self> {
        let mut growth = Self { case, rest: rest.clone(), kept, view: None, allowance: 0 };
        let start = case.judge.meter.work();
        growth.view = case.judge.view(growth.trial(&growth.kept))?;
        growth.allowance = BASE_ALLOWANCE + FACTOR * (case.judge.meter.work() - start);
        // Whole statements first, so that a plan obeys its rules before it reaches further goals.
        if !growth.add(&rest)? {
            for statement in case.by_statement(&rest).take(MAX_STATEMENTS) {
                growth.add(statement)?;
            }
            while growth.add_satisfied().and_then(|()| growth.add_any())? {}
        }
        Ok(growth)
    }

    /// A plan that works in some runs says more than one that does nothing, so `lit` should at
    /// least be possible. S16 leaves no such freedom.
    pub(super) fn into_view(self, lit: Lit) -> Step<Option<View>> {
        let (judge, mut trial) = (self.case.judge, self.trial(&self.kept));
        if judge.options.semantics == Semantics::S16 {
            return judge.search(trial, Semantics::S16);
        }
        match &self.view {
            Some(view) if view.known(&[!lit])?[0] => {
                trial.require_possible(lit);
                Ok(self.attempt(trial)?.or(self.view))
            }
            _ => Ok(self.view),
        }
    }

    /// Keeps all of `more`, if that leaves a world view.
    fn add(&mut self, more: &[PlaceId]) -> Step<bool> {
        let kept = merged(&self.kept, more.iter().copied());
        if kept.len() > self.kept.len() {
            let Some(view) = self.attempt(self.trial(&kept))? else { return Ok(false) };
            (self.kept, self.view) = (kept, Some(view));
        }
        Ok(true)
    }

    /// Keeps each monotone constraint that the world view meets anyway.
    fn add_satisfied(&mut self) -> Step<()> {
        let Some(view) = &self.view else { return Ok(()) };
        let mut open = self.rest.clone();
        open.retain(|it| self.case.is_monotone[it.index()] && self.kept.binary_search(it).is_err());
        let violated = violated(self.case.whole, &open, view)?;
        self.kept = merged(&self.kept, open.into_iter().filter(|it| !violated.contains(it)));
        Ok(())
    }

    /// Keeps at least one more, if that leaves a world view.
    fn add_any(&mut self) -> Step<bool> {
        let mut trial = Trial::new(self.case.whole, |place| {
            match self.case.switch(place, &self.kept, Switch::Off) {
                Switch::Off if self.rest.binary_search(&place).is_ok() => Switch::Free,
                switch => switch,
            }
        });
        let guesses = trial.guesses.clone();
        let none: Vec<_> = guesses.iter().map(|it| it.1.negative()).collect();
        trial.rules.push(Rule::new(&[], &none));
        let Some(view) = self.attempt(trial)? else { return Ok(false) };
        let on = guesses.into_iter().filter(|it| view.holds(it.1.positive())).map(|it| it.0);
        (self.kept, self.view) = (merged(&self.kept, on), Some(view));
        Ok(true)
    }

    /// The allowance applies once there is a world view to fall back on.
    fn attempt(&self, trial: Trial) -> Step<Option<View>> {
        self.case.judge.view_within(trial, self.view.as_ref().map(|_| self.allowance))
    }

    fn trial(&self, kept: &[PlaceId]) -> Trial {
        Trial::new(self.case.whole, |place| self.case.switch(place, kept, Switch::Off))
    }
}

/// Those of some uniform constraints that a world view violates. It must have all subjective atoms.
fn violated(excerpt: &Excerpt, places: &[PlaceId], view: &View) -> Step<FxHashSet<PlaceId>> {
    let rules: Vec<_> = excerpt.placed().filter(|it| places.binary_search(&it.0).is_ok()).collect();
    let meanings = excerpt.meanings();
    let atoms = rules.iter().flat_map(|it| it.1.body).map(|lit| lit.atom());
    let asked: Vec<_> =
        atoms.filter(|it| meanings[it.index()].is_none()).map(|it| it.positive()).collect();
    let values: FxHashMap<_, _> =
        asked.iter().map(|lit| lit.atom()).zip(view.known(&asked)?).collect();
    let holds = |lit: Lit| {
        values.get(&lit.atom()).map_or_else(|| view.holds(lit), |&it| it == lit.is_positive())
    };
    let fires = |rule: Rule<'_>| {
        rule.weighted_body().filter(|it| holds(it.0)).map(|it| it.1).sum::<i64>() >= rule.bound()
    };
    Ok(rules.into_iter().filter(|it| fires(it.1)).map(|it| it.0).collect())
}

fn merged(some: &[PlaceId], more: impl IntoIterator<Item = PlaceId>) -> Vec<PlaceId> {
    let mut all: Vec<_> = some.iter().copied().chain(more).collect();
    all.sort_unstable();
    all.dedup();
    all
}
