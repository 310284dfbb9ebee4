//! Finding the fewest suspects that leave no world view, whichever of the others are kept.
//!
//! The trap is `{a}.  :- not a.  :- not K a.  :- not K b.` Without the first constraint the second
//! fails, though it holds in the program. So a place that is dropped is left free, for the search
//! to keep if that helps, unless it is *monotone*: it can only ever remove world views.
//!
//! Free places make the search slower. So the set is first shrunk with them off, and then checked
//! once with them free. Each world view on the way shows a member to be needed either way.

use elpis_grounder::ground::{Lit, Rule, RuleId};
use elpis_grounder::provenance::{PlaceId, Provenance};
use elpis_solver::Outcome;

use super::shrink::shrink;
use crate::explain::ground::{
    Assembly, Excerpt, Judge, Parts, Prover, Step, Switch, chosen, topic,
};

/// How many conflicts a call may take while it only narrows the suspects down.
const PATIENCE: u64 = 1000;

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
    pub(super) fn is_curable(&self) -> Step<bool> {
        let has_suspects = !self.suspects(self.whole).is_empty();
        Ok(has_suspects
            && !(self.fails(self.whole, &[], Switch::Off)? && self.confirms(self.whole, &[])?))
    }

    /// Nothing, if there is a world view with all the suspects.
    pub(super) fn blame(&self) -> Step<Option<Blame>> {
        let part = self.failing_part()?;
        let mut places = self.suspects(&part);
        let mut relaxation = Relaxation::new(self, &part, &places)?;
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

    /// A part without a world view, if there is one. Halving costs about one search of the whole.
    fn failing_part(&self) -> Step<Excerpt> {
        let (parts, suspects) = (Parts::new(self.whole), self.suspects(self.whole));
        let all = parts.all();
        let mut rest: &[&[RuleId]] = &all;
        while rest.len() > 1 {
            let mut room = rest.iter().map(|rules| rules.len()).sum::<usize>() / 2;
            let fits = |rules: &&&[RuleId]| {
                room.checked_sub(rules.len()).map(|left| room = left).is_some()
            };
            let (small, large) = rest.split_at(rest.iter().take_while(fits).count());
            rest = if self.fails(&parts.join(small), &suspects, Switch::Free)? {
                small
            } else {
                large
            };
        }
        Ok(parts.join(rest))
    }

    fn minimize(&self, part: &Excerpt, places: &mut Vec<PlaceId>) -> Step<()> {
        let mut guess = places.clone();
        let shrunk = self.shrink(part, &mut guess, Switch::Off);
        if self.has_no_free_place(part, &guess) || shrunk.is_ok() && self.confirms(part, &guess)? {
            *places = guess;
            return shrunk;
        }
        shrunk.and_then(|()| self.shrink(part, places, Switch::Free))
    }

    /// Drops whole statements first, which is quick and makes for a short explanation.
    fn shrink(&self, part: &Excerpt, places: &mut Vec<PlaceId>, dropped: Switch) -> Step<()> {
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
    fn confirms(&self, excerpt: &Excerpt, kept: &[PlaceId]) -> Step<bool> {
        Ok(self.has_no_free_place(excerpt, kept) || self.fails(excerpt, kept, Switch::Free)?)
    }

    fn has_no_free_place(&self, excerpt: &Excerpt, kept: &[PlaceId]) -> bool {
        excerpt.placed().all(|(place, _)| self.switch(place, kept, Switch::Free) != Switch::Free)
    }

    fn fails(&self, excerpt: &Excerpt, kept: &[PlaceId], dropped: Switch) -> Step<bool> {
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

/// A part as a plain program, in which knowledge is free but true: `K l` implies `l`.
///
/// Each answer set of a world view is one of its answer sets. So its cores are enough, and come
/// from one incremental solver. For a part without knowledge they are the whole answer.
struct Relaxation {
    prover: Prover,
    switches: Vec<(PlaceId, Lit)>,
    kept: Vec<Lit>,
}

impl Relaxation {
    fn new(case: &Case<'_>, part: &Excerpt, suspects: &[PlaceId]) -> Step<Self> {
        let is_suspect = |place| suspects.binary_search(&place).is_ok();
        let Assembly { mut rules, switches } = part.assemble(|place| match is_suspect(place) {
            true => Switch::Free,
            false => case.switch(place, &[], Switch::Free),
        });
        for &it in &part.knowledge {
            rules.push(Rule::new(&[], &[it.atom.positive(), !topic(it)]));
        }
        let inputs = switches.iter().map(|it| it.1).chain(part.knowledge.iter().map(|it| it.atom));
        let mut prover = Prover::new(&rules, inputs, &case.judge.options.solver, case.judge.meter)?;
        if !part.knowledge.is_empty() {
            prover.patience = PATIENCE;
        }
        let switches = switches.into_iter().filter(|it| is_suspect(it.0));
        let switches: Vec<_> = switches.map(|(place, atom)| (place, atom.positive())).collect();
        Ok(Self { prover, kept: switches.iter().map(|it| it.1).collect(), switches })
    }

    fn refutes(&mut self) -> Step<bool> {
        Ok(self.prover.solve(&self.kept)? == Outcome::Unsatisfiable)
    }

    /// Follows a refutation. `places` is enough even if this is interrupted.
    fn minimize(&mut self, places: &mut Vec<PlaceId>) -> Step<()> {
        self.prover.keep_core(&mut self.kept);
        let shrunk = self.prover.minimize(&[], &mut self.kept);
        *places = chosen(&self.switches, &self.kept);
        shrunk.map(drop)
    }
}
