//! Finding the fewest suspects that leave no world view, whichever of the others are kept.
//!
//! The trap is `{a}.  :- not a.  :- not K a.  :- not K b.` Without the first constraint the second
//! fails, though it holds in the program. So a place that is dropped is left free, for the search
//! to keep if that helps, unless it is *monotone*: it can only ever remove world views.
//!
//! Free places make the search slower. So the set is first shrunk with them off, and then checked
//! once with them free. Each world view on the way shows a member to be needed either way.

use elpis_grounder::ground::RuleId;
use elpis_grounder::provenance::{PlaceId, Provenance};

use super::relaxation::Relaxation;
use super::shrink::shrink;
use crate::explain::ground::{Excerpt, Fallible, Judge, Parts, Switch, Trial};

/// A search that only adds to an explanation may take this much work, and some for its size.
pub(super) const BASE_ALLOWANCE: u64 = 1 << 21;
const WORK_PER_RULE: u64 = 256;

/// How many statements get such a search of their own.
pub(super) const MAX_STATEMENTS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Role {
    InForce,
    Suspect,
    /// It makes no difference whether it is kept.
    Cleared,
}

pub(super) struct Case<'a> {
    pub(super) provenance: &'a Provenance,
    pub(super) whole: &'a Excerpt,
    /// By place.
    pub(super) roles: Vec<Role>,
    pub(super) is_monotone: &'a [bool],
    pub(super) judge: &'a Judge<'a>,
}

pub(super) struct Blame {
    /// In order.
    pub(super) places: Vec<PlaceId>,
    /// The part of the program that they are in.
    pub(super) part: Excerpt,
    pub(super) is_minimal: bool,
}

impl Case<'_> {
    /// Whether there are suspects, and a world view without some of them.
    pub(super) fn is_curable(&self) -> Fallible<bool> {
        let has_suspects = !self.suspects(self.whole).is_empty();
        Ok(has_suspects
            && !(self.fails(self.whole, &[], Switch::Off)? && self.confirms(self.whole, &[])?))
    }

    /// Nothing, if there is a world view with all the suspects.
    pub(super) fn blame(&self) -> Fallible<Option<Blame>> {
        let part = self.failing_part()?;
        let mut places = self.suspects(&part);
        let mut relaxation = self.relax(&part, &places)?;
        let is_plain = part.knowledge.is_empty();
        let is_refuted = relaxation.refutes()?;
        if !is_refuted && (is_plain || !self.fails(&part, &places, Switch::Free)?) {
            return Ok(None);
        }
        let mut shrunk = if is_refuted { relaxation.minimize(&mut places) } else { Ok(()) };
        drop(relaxation);
        if !is_plain {
            shrunk = shrunk.and_then(|()| self.minimize(&part, &mut places));
        }
        Ok(Some(Blame { places, part, is_minimal: shrunk.is_ok() }))
    }

    /// Adds the instances of each statement in force without which the blamed places could hold.
    pub(super) fn shaping(&self, blame: &Blame, found: &mut Vec<PlaceId>) -> Fallible<()> {
        let Blame { places, part, .. } = blame;
        let mut in_force = part.places();
        in_force.retain(|place| self.roles[place.index()] == Role::InForce);
        for statement in self.by_statement(&in_force).take(MAX_STATEMENTS) {
            let trial = Trial::new(part, |place| match statement.binary_search(&place) {
                Ok(_) => Switch::Off,
                Err(_) => self.switch(place, places, Switch::Off),
            });
            let allowance = BASE_ALLOWANCE + WORK_PER_RULE * trial.rules.len() as u64;
            if self.judge.view_within(trial.pruned(), Some(allowance))?.is_some() {
                found.extend(statement);
            }
        }
        Ok(())
    }

    /// A part without a world view, if there is one. Halving costs about one search of the whole.
    fn failing_part(&self) -> Fallible<Excerpt> {
        let (parts, suspects) = (Parts::new(self.whole), self.suspects(self.whole));
        let all = parts.all();
        if all.len() > 1 {
            // Another part may fail at once and yet be hard to explain, as too many pigeons do.
            let part = parts.containing(&self.obvious_core(self.whole)?);
            if !self.obvious_core(&part)?.is_empty() {
                return Ok(part);
            }
        }
        let mut rest: &[&[RuleId]] = &all;
        while rest.len() > 1 {
            let mut room = rest.iter().map(|rules| rules.len()).sum::<usize>() / 2;
            let fits = |rules: &&&[RuleId]| {
                room.checked_sub(rules.len()).map(|left| room = left).is_some()
            };
            let (small, large) = rest.split_at(rest.iter().take_while(fits).count());
            rest = [small, large]
                [self.failing_half(|it| parts.join([small, large][it]), &suspects)?];
        }
        Ok(parts.join(rest))
    }

    fn obvious_core(&self, excerpt: &Excerpt) -> Fallible<Vec<PlaceId>> {
        self.relax(excerpt, &self.suspects(excerpt))?.obvious_core()
    }

    fn relax(&self, excerpt: &Excerpt, suspects: &[PlaceId]) -> Fallible<Relaxation> {
        Relaxation::new(excerpt, suspects, |it| self.switch(it, &[], Switch::Free), self.judge)
    }

    /// Either half may be hard while the other plainly fails, so they take turns.
    fn failing_half(
        &self,
        half: impl Fn(usize) -> Excerpt,
        suspects: &[PlaceId],
    ) -> Fallible<usize> {
        let (mut turn, mut allowance) = (0, self.patience());
        loop {
            let fails = |case: &Case<'_>| case.fails(&half(turn), suspects, Switch::Free);
            match self.within(allowance, fails)? {
                Some(fails) => return Ok(if fails { turn } else { 1 - turn }),
                None => (turn, allowance) = (1 - turn, allowance.saturating_mul(2)),
            }
        }
    }

    /// The work after which a question counts as hard, and a cheaper reason is looked for.
    pub(super) fn patience(&self) -> u64 {
        2 * (BASE_ALLOWANCE + WORK_PER_RULE * self.whole.rules.len() as u64)
    }

    /// The result of some `work`, unless it takes more than the allowance.
    pub(super) fn within<T>(
        &self,
        allowance: u64,
        work: impl FnOnce(&Case<'_>) -> Fallible<T>,
    ) -> Fallible<Option<T>> {
        let roles = self.roles.clone();
        self.judge.within(Some(allowance), |judge| work(&Case { judge, roles, ..*self }))
    }

    fn minimize(&self, part: &Excerpt, places: &mut Vec<PlaceId>) -> Fallible<()> {
        let mut guess = places.clone();
        let shrunk = self.shrink(part, &mut guess, Switch::Off);
        if self.has_no_free_place(part, &guess) || shrunk.is_ok() && self.confirms(part, &guess)? {
            *places = guess;
            return shrunk;
        }
        shrunk.and_then(|()| self.shrink(part, places, Switch::Free))
    }

    /// Drops whole statements first, which is quick and makes for a short explanation.
    fn shrink(&self, part: &Excerpt, places: &mut Vec<PlaceId>, dropped: Switch) -> Fallible<()> {
        let mut statements: Vec<_> = self.by_statement(places).collect();
        if statements.len() < places.len() {
            let shrunk = shrink(&mut statements, |rest| self.fails(part, &rest.concat(), dropped));
            *places = statements.concat();
            shrunk?;
        }
        shrink(places, |rest| self.fails(part, rest, dropped))
    }

    pub(super) fn by_statement<'p>(
        &self,
        places: &'p [PlaceId],
    ) -> impl Iterator<Item = &'p [PlaceId]> {
        places.chunk_by(|&a, &b| self.provenance.statement(a) == self.provenance.statement(b))
    }

    /// Whether places that fail with the others off also fail with them free.
    fn confirms(&self, excerpt: &Excerpt, kept: &[PlaceId]) -> Fallible<bool> {
        Ok(self.has_no_free_place(excerpt, kept) || self.fails(excerpt, kept, Switch::Free)?)
    }

    fn has_no_free_place(&self, excerpt: &Excerpt, kept: &[PlaceId]) -> bool {
        excerpt.placed().all(|(place, _)| self.switch(place, kept, Switch::Free) != Switch::Free)
    }

    fn fails(&self, excerpt: &Excerpt, kept: &[PlaceId], dropped: Switch) -> Fallible<bool> {
        Ok(!self.judge.has_view(excerpt, |place| self.switch(place, kept, dropped))?)
    }

    /// `kept` is in order. A place that is `dropped` is off in any case if it is monotone.
    pub(super) fn switch(&self, place: PlaceId, kept: &[PlaceId], dropped: Switch) -> Switch {
        if self.roles[place.index()] == Role::InForce || kept.binary_search(&place).is_ok() {
            Switch::On
        } else if self.is_monotone[place.index()] {
            Switch::Off
        } else {
            dropped
        }
    }

    fn suspects(&self, excerpt: &Excerpt) -> Vec<PlaceId> {
        let mut places = excerpt.places();
        places.retain(|place| self.roles[place.index()] == Role::Suspect);
        places
    }
}
