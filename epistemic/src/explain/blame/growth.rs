//! A world view that meets some constraints, and as many of the others as it can.
//!
//! To show that no more can be met is often far harder than the explanation itself: with fifty
//! goals and three steps, it takes a pigeonhole proof for each goal. So each attempt to meet more
//! has an allowance of work, and counts as failed beyond it.

use elpis_grounder::ground::{Lit, Rule};
use elpis_grounder::provenance::PlaceId;
use rustc_hash::FxHashSet;

use super::case::{BASE_ALLOWANCE, Case, MAX_STATEMENTS};
use crate::explain::ground::{Excerpt, Fallible, Switch, Trial};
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
    /// Starts from those that are `kept` in any case, which are among the `rest`.
    pub(super) fn new(
        case: &'a Case<'a>,
        kept: Vec<PlaceId>,
        rest: Vec<PlaceId>,
    ) -> Fallible<Self> {
        let mut growth = Self { case, rest, kept, view: None, allowance: 0 };
        let start = case.judge.meter.work();
        growth.view = case.judge.view(growth.trial(&growth.kept))?;
        growth.allowance = BASE_ALLOWANCE + FACTOR * (case.judge.meter.work() - start);
        Ok(growth)
    }

    /// Keeps whole statements. Returns whether all of these `places` are kept now.
    pub(super) fn add_statements(&mut self, places: &[PlaceId]) -> Fallible<bool> {
        if self.add(places)? {
            return Ok(true);
        }
        let statements: Vec<_> = self.case.by_statement(places).take(MAX_STATEMENTS).collect();
        for statement in statements.iter().filter(|it| it.len() < places.len()) {
            self.add(statement)?;
        }
        Ok(false)
    }

    /// Keeps single instances, until no more can be kept or all attempts together take too long.
    pub(super) fn add_instances(&mut self) -> Fallible<()> {
        let meter = self.case.judge.meter;
        let end = meter.work() + FACTOR * self.allowance;
        self.add_satisfied()?;
        while self.kept.len() < self.rest.len() && meter.work() < end && self.add_any()? {
            self.add_satisfied()?;
        }
        Ok(())
    }

    pub(super) fn keeps(&self, place: PlaceId) -> bool {
        self.kept.binary_search(&place).is_ok()
    }

    /// A plan that works in some runs says more than one that does nothing, so `lit` should at
    /// least be possible. S16 leaves no such freedom.
    pub(super) fn into_view(self, lit: Lit) -> Fallible<Option<View>> {
        let (judge, mut trial) = (self.case.judge, self.trial(&self.kept));
        if judge.options.semantics == Semantics::S16 {
            return judge.search(trial, Semantics::S16);
        }
        match &self.view {
            Some(view) if view.known(&[!lit])?.contains(!lit) => {
                trial.require_possible(lit);
                Ok(self.attempt(trial)?.or(self.view))
            }
            _ => Ok(self.view),
        }
    }

    /// Keeps all of `more`, if that leaves a world view.
    fn add(&mut self, more: &[PlaceId]) -> Fallible<bool> {
        let kept = merged(&self.kept, more.iter().copied());
        if kept.len() > self.kept.len() {
            let Some(view) = self.attempt(self.trial(&kept))? else { return Ok(false) };
            (self.kept, self.view) = (kept, Some(view));
        }
        Ok(true)
    }

    /// Keeps each constraint that the world view meets anyway.
    fn add_satisfied(&mut self) -> Fallible<()> {
        let Some(view) = &self.view else { return Ok(()) };
        let mut open = self.rest.clone();
        open.retain(|&it| !self.keeps(it));
        let threats = threats(self.case.whole, &open, view)?;
        self.kept = merged(&self.kept, open.into_iter().filter(|it| !threats.contains(it)));
        Ok(())
    }

    /// Keeps at least one more, if that leaves a world view.
    fn add_any(&mut self) -> Fallible<bool> {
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
    fn attempt(&self, trial: Trial) -> Fallible<Option<View>> {
        self.case.judge.view_within(trial, self.view.as_ref().map(|_| self.allowance))
    }

    fn trial(&self, kept: &[PlaceId]) -> Trial {
        Trial::new(self.case.whole, |place| self.case.switch(place, kept, Switch::Off))
    }
}

/// Those of some constraints that may remove an answer set from a world view: none of their
/// literals is false throughout. The view must have all subjective atoms.
fn threats(excerpt: &Excerpt, places: &[PlaceId], view: &View) -> Fallible<FxHashSet<PlaceId>> {
    let rules: Vec<_> = excerpt.placed().filter(|it| places.binary_search(&it.0).is_ok()).collect();
    let meanings = excerpt.meanings();
    let objective =
        rules.iter().flat_map(|it| it.1.body).filter(|it| meanings[it.atom().index()].is_none());
    let complements: Vec<_> = objective.map(|&lit| !lit).collect();
    let known = view.known(&complements)?;
    let may_hold = |lit: Lit| match meanings[lit.atom().index()] {
        Some(_) => view.holds(lit),
        None => !known.contains(!lit),
    };
    Ok(rules.into_iter().filter(|it| it.1.body_holds(may_hold)).map(|it| it.0).collect())
}

fn merged(some: &[PlaceId], more: impl IntoIterator<Item = PlaceId>) -> Vec<PlaceId> {
    let mut all: Vec<_> = some.iter().copied().chain(more).collect();
    all.sort_unstable();
    all.dedup();
    all
}
