//! The answer set in which demanded knowledge fails: for a plan, the run that goes wrong.
//!
//! It is from a world view that gives up one blamed constraint, and keeps a maximal set of the rest.

use std::collections::VecDeque;
use std::sync::Arc;

use elpis_grounder::graph::{AtomComponents, Edges};
use elpis_grounder::ground::{Knowledge, Lit, Rule};
use elpis_grounder::provenance::PlaceId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::case::{Case, Role};
use crate::explain::ground::{Excerpt, Prover, Step, Switch, Trial, topic};
use crate::explain::result::{Counterexample, Place, Witness};
use crate::input::Traced;
use crate::options::Semantics;
use crate::search::View;

pub(super) fn find(
    case: &Case<'_>,
    blamed: &[PlaceId],
    traced: &Arc<Traced>,
) -> Step<Option<Counterexample>> {
    let Some((place, demands)) = most_direct_demand(case.whole, blamed) else { return Ok(None) };
    let mut rest = case.whole.places();
    rest.retain(|&it| it != place && case.roles[it.index()] != Role::InForce);
    let kept = blamed.iter().copied().filter(|&it| it != place).collect();
    let mut growth = Growth { case, rest, kept, view: None };
    growth.grow()?;
    let Some(view) = growth.best_view(topic(demands[0]))? else { return Ok(None) };
    let Some(&unmet) = demands.iter().find(|it| !view.holds(it.atom.positive())) else {
        return Ok(None);
    };

    let mut prover = Prover::of(view.solver(), case.judge.meter);
    assert!(prover.finds(&[!topic(unmet)])?, "what is not known fails in some answer set");
    let witness = Witness::new(traced, case.whole, unmet.about, |lit| prover.holds(lit));
    let constraint = Place::all(traced, &[place]).remove(0);
    Ok(Some(Counterexample::new(constraint, unmet, witness)))
}

/// A blamed constraint that asks for knowledge, and that knowledge, nearest first. A goal goes
/// before a precondition, which has more literals.
fn most_direct_demand(whole: &Excerpt, blamed: &[PlaceId]) -> Option<(PlaceId, Vec<Knowledge>)> {
    let (meanings, by_head) = (whole.meanings(), whole.rules_by_head());
    let is_direct = |lit: &Lit| !lit.is_positive() && meanings[lit.atom().index()].is_some();
    let mut rules: Vec<_> =
        whole.placed().filter(|it| blamed.binary_search(&it.0).is_ok()).collect();
    rules.sort_by_key(|(_, rule)| (!rule.body.iter().any(is_direct), rule.body.len()));

    // Knowledge on a cycle is a guess, such as a step of the plan, and no demand.
    let edges = whole.knowledge.iter().map(|it| (it.atom, it.about));
    let components = AtomComponents::new(&whole.rules, Edges::All, edges);
    let mut seen = FxHashSet::default();
    rules.into_iter().find_map(|(place, rule)| {
        // The literals that would help to satisfy the constraint.
        let mut wanted: VecDeque<_> = rule.body.iter().map(|&lit| !lit).collect();
        let (mut demands, mut direct) = (Vec::new(), wanted.len());
        while let Some(lit) = wanted.pop_front() {
            let meaning = meanings[lit.atom().index()].filter(|_| lit.is_positive());
            demands
                .extend(meaning.filter(|it| direct > 0 || !components.together(it.atom, it.about)));
            direct = direct.saturating_sub(1);
            if seen.insert(lit) {
                let bodies =
                    by_head[lit.atom().index()].iter().flat_map(|&id| whole.rules.get(id).body);
                wanted.extend(bodies.map(|&it| if lit.is_positive() { it } else { !it }));
            }
        }
        (!demands.is_empty()).then_some((place, demands))
    })
}

/// Grows a set of constraints that hold together.
struct Growth<'a> {
    case: &'a Case<'a>,
    /// All that may be kept, in order.
    rest: Vec<PlaceId>,
    kept: Vec<PlaceId>,
    /// A world view of the program with just those that are kept.
    view: Option<View>,
}

impl Growth<'_> {
    fn grow(&mut self) -> Step<()> {
        let (case, rest) = (self.case, self.rest.clone());
        if self.add(&rest)? {
            return Ok(());
        }
        self.add(&[])?;
        // Whole statements first, since each free place makes the search slower.
        for statement in case.by_statement(&rest).filter(|places| places.len() > 1) {
            if statement.iter().any(|it| self.kept.binary_search(it).is_err()) {
                self.add(statement)?;
            }
        }
        while self.add_any()? {}
        Ok(())
    }

    /// Keeps all of `more`, if that leaves a world view.
    fn add(&mut self, more: &[PlaceId]) -> Step<bool> {
        let kept = merged(&self.kept, more.iter().copied());
        let Some(view) = self.case.judge.view(self.trial(&kept))? else { return Ok(false) };
        self.accept(kept, view).map(|()| true)
    }

    /// Keeps at least one more, if that leaves a world view.
    fn add_any(&mut self) -> Step<bool> {
        let mut trial = Trial::new(self.case.whole, |place| {
            let switch = self.case.switch(place, &self.kept, Switch::Off);
            if switch == Switch::Off && self.rest.binary_search(&place).is_ok() {
                Switch::Free
            } else {
                switch
            }
        });
        let guesses = trial.guesses.clone();
        let none: Vec<_> = guesses.iter().map(|it| it.1.negative()).collect();
        trial.rules.push(Rule::new(&[], &none));
        let Some(view) = self.case.judge.view(trial)? else { return Ok(false) };
        let on = guesses.into_iter().filter(|it| view.holds(it.1.positive())).map(|it| it.0);
        self.accept(merged(&self.kept, on), view).map(|()| true)
    }

    /// Also keeps each monotone constraint that the view satisfies anyway.
    fn accept(&mut self, kept: Vec<PlaceId>, view: View) -> Step<()> {
        let open =
            |it: &&PlaceId| self.case.is_monotone[it.index()] && kept.binary_search(it).is_err();
        let mut open: Vec<_> = self.rest.iter().filter(open).copied().collect();
        let violated = violated(self.case.whole, &open, &view)?;
        open.retain(|place| !violated.contains(place));
        (self.kept, self.view) = (merged(&kept, open), Some(view));
        Ok(())
    }

    /// A plan that works in some runs says more than one that does nothing, so `lit` should at
    /// least be possible. S16 leaves no such freedom.
    fn best_view(self, lit: Lit) -> Step<Option<View>> {
        let (judge, mut trial) = (self.case.judge, self.trial(&self.kept));
        if judge.options.semantics == Semantics::S16 {
            return judge.search(trial, Semantics::S16);
        }
        match self.view {
            Some(view) if view.known(&[!lit])?[0] => {
                trial.require_possible(lit);
                Ok(judge.view(trial)?.or(Some(view)))
            }
            view => Ok(view),
        }
    }

    fn trial(&self, kept: &[PlaceId]) -> Trial {
        Trial::new(self.case.whole, |place| self.case.switch(place, kept, Switch::Off))
    }
}

/// Those of some uniform constraints that a world view violates. It must have all subjective atoms.
pub(super) fn violated(
    excerpt: &Excerpt,
    places: &[PlaceId],
    view: &View,
) -> Step<FxHashSet<PlaceId>> {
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
