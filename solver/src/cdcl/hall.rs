//! What follows when clauses compete for scarce room (Hall's theorem, as in Régin, *A filtering
//! algorithm for constraints of difference*, 1994).
//!
//! A *hole* is a set of literals of which only so many can be true. A *pigeon* is a clause whose
//! literals all lie in holes, and that shares none with another pigeon. If some pigeons can only go
//! to holes that have just enough room for them, each of those holes is full, and has no room for
//! any other literal.
//!
//! So if each node of a graph needs an incoming arc and may have one outgoing arc, each has an
//! outgoing arc too. Encodings leave that unsaid, and resolution cannot derive it in reasonable
//! time. Without it the search strands a node early, and finds out only by trying all the rest.

use super::Engine;
use super::arena::ClauseRef;
use super::linear::Linear;
use super::literal::Literal;
use super::matching::{HoleId, Matching, PigeonId};
use crate::ids::{Id, IdVec, Lists, id};

/// The search does this many times the work of reading the constraints before they are looked at.
const SEARCH_PER_LOOK: u64 = 8;
/// The matching is given up after this many steps for each literal of a pigeon.
const STEPS_PER_LITERAL: usize = 64;

id! {
    struct GroupId
}

#[derive(Clone, Default)]
pub(super) struct Hall {
    /// At-most-one constraints that exist only as binary clauses.
    small: Lists<GroupId, Literal>,
    /// The engine's size at the last look.
    size: u64,
}

impl Hall {
    pub(super) fn note_at_most_one(&mut self, literals: impl Iterator<Item = Literal>) {
        self.small.add(literals);
    }

    pub(super) fn memory(&self) -> usize {
        self.small.memory()
    }
}

#[derive(Default)]
struct Holes {
    members: Lists<HoleId, Literal>,
    room: IdVec<HoleId, usize>,
    of_literal: Lists<Literal, HoleId>,
}

impl Holes {
    fn add(&mut self, members: impl Iterator<Item = Literal> + Clone, room: usize) {
        if room < members.clone().count() {
            self.members.add(members);
            self.room.push(room);
        }
    }

    /// A hole for each literal of a clause. Any would be sound. One that holds much of the clause
    /// only says that the pigeon needs no second place, and a small one belongs to a side constraint.
    fn choose(&self, clause: &[Literal], overlaps: &mut IdVec<HoleId, u32>) -> Vec<Claim> {
        let all = || clause.iter().flat_map(|&literal| &self.of_literal[literal]);
        all().for_each(|&hole| overlaps[hole] += 1);
        let rank = |&&hole: &&HoleId| (overlaps[hole], usize::MAX - self.members[hole].len());
        let best = |&literal: &Literal| {
            Some((literal, *self.of_literal[literal].iter().min_by_key(rank)?))
        };
        let claims = clause.iter().filter_map(best).collect();
        all().for_each(|&hole| overlaps[hole] = 0);
        claims
    }
}

/// A literal of a pigeon, and the hole that it takes room in.
type Claim = (Literal, HoleId);

impl Engine {
    /// It needs level 0, which an enumeration cannot return to.
    #[inline]
    pub(super) fn is_hall_due(&self) -> bool {
        let from = self.options.hall_from;
        self.goal.conflicts >= from
            && self.size() > 2 * self.hall.size
            && (from == 0 || self.ticks >= SEARCH_PER_LOOK * self.size())
            && !self.goal.has_flipped()
    }

    pub(super) fn fill_holes(&mut self) {
        self.backtrack(0);
        self.hall.size = self.size();
        self.ticks += self.size();
        let holes = self.holes();
        let pigeons = self.pigeons(&holes);
        let mut choices = Lists::default();
        pigeons.iter().for_each(|claims| _ = choices.add(claims.iter().map(|claim| claim.1)));
        let steps = STEPS_PER_LITERAL * pigeons.iter().map(Vec::len).sum::<usize>();
        let Some(matching) = Matching::new(&choices, &holes.room, steps) else { return };

        let is_full = matching.full_holes();
        let mut claimed = IdVec::filled(2 * self.trail.var_count(), None);
        let confined = pigeons.ids().filter(|&pigeon| is_full[matching.hole_of(pigeon)]);
        for &(literal, hole) in confined.flat_map(|pigeon| &pigeons[pigeon]) {
            claimed[literal] = Some(hole);
        }
        for hole in is_full.ids().filter(|&hole| is_full[hole]) {
            let (inside, outside): (Vec<_>, Vec<_>) =
                holes.members[hole].iter().partition(|&&literal| claimed[literal] == Some(hole));
            outside.into_iter().for_each(|literal: Literal| self.add_clause([!literal]));
            let terms = inside.into_iter().map(|literal| (literal, 1)).collect();
            self.add_linear(Literal::TRUE, &mut Linear { terms, bound: holes.room[hole] as i128 });
            self.statistics.full_holes += 1;
        }
    }

    fn holes(&self) -> Holes {
        let (trail, mut holes) = (&self.trail, Holes::default());
        let small = &self.hall.small;
        for group in (0..small.len()).map(GroupId::from_index) {
            holes.add(small[group].iter().copied().filter(|&literal| trail.is_free(literal)), 1);
        }
        for (_, terms, slack) in self.weights.constraints().filter(|it| trail.is_true(it.0)) {
            let lost = terms.clone().filter(|term| trail.is_false(term.0));
            let slack = slack - lost.map(|term| i128::from(term.1)).sum::<i128>();
            let free = terms.filter(|term| trail.is_free(term.0));
            let lightest = free.clone().map(|term| term.1).min().unwrap_or(1);
            let room = usize::try_from(slack / i128::from(lightest.max(1))).unwrap_or(usize::MAX);
            holes.add(free.map(|term| !term.0), room);
        }
        let members = &holes.members;
        let pairs = holes.room.ids().flat_map(|hole| members[hole].iter().map(move |&l| (l, hole)));
        holes.of_literal.add_grouped(2 * trail.var_count(), pairs);
        holes
    }

    /// The clauses that can be pigeons, first come, first served.
    fn pigeons(&self, holes: &Holes) -> IdVec<PigeonId, Vec<Claim>> {
        let mut pigeons = IdVec::default();
        let mut is_open = IdVec::default();
        let literals = (0..2 * self.trail.var_count()).map(Literal::from_index);
        is_open.extend(literals.clone().map(|literal| !holes.of_literal[literal].is_empty()));
        let mut overlaps = IdVec::filled(holes.room.len(), 0);
        let mut offer = |clause: &[Literal]| {
            if !clause.iter().all(|&literal| is_open[literal] || self.trail.is_false(literal)) {
                return;
            }
            let claims = holes.choose(clause, &mut overlaps);
            // With one hole to go to, it would only be told what it says itself.
            if claims.iter().any(|claim| claim.1 != claims[0].1) {
                clause.iter().for_each(|&literal| is_open[literal] = false);
                pigeons.push(claims);
            }
        };
        let mut clause = ClauseRef::default();
        while clause < self.arena.end() {
            if !self.arena.info(clause).is_learnt() {
                offer(self.arena.literals(clause));
            }
            clause = self.arena.next(clause);
        }
        for first in literals {
            self.watches.binaries(first).iter().for_each(|&second| offer(&[first, second]));
        }
        pigeons
    }
}
