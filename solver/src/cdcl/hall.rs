//! Hall sets: what follows when clauses compete for scarce room (Régin, *A filtering algorithm for
//! constraints of difference*, 1994).
//!
//! A *hole* is a set of literals of which only so many can be true. A *pigeon* is a clause whose
//! literals all lie in holes, and that shares none with another pigeon. If some pigeons can only go
//! to holes that have just enough room for them, those holes are a *Hall set*: each is full, and has
//! no room for any other literal. If they have less, there is no model.
//!
//! So if each node of a graph needs an incoming arc and may have one outgoing arc, each has an
//! outgoing arc too. Encodings leave that unsaid, and resolution cannot derive it in reasonable
//! time. Without it the search strands a node early, and finds out only by trying all the rest.

use super::Engine;
use super::arena::ClauseRef;
use super::linear::Linear;
use super::literal::Literal;
use super::matching::{Failure, HoleId, Matching, PigeonId};
use super::values::Value;
use crate::ids::{Id, IdVec, Lists, id};

/// The search does this many times the work of reading the constraints before they are looked at.
const SEARCH_PER_LOOK: u64 = 8;
/// The matching is given up after this many steps for each literal of a pigeon.
const STEPS_PER_LITERAL: usize = 64;
/// For a binary clause, only this many holes of a literal are looked at.
const MOST_HOLES: usize = 8;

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
        if room <= members.clone().count() {
            self.members.add(members);
            self.room.push(room);
        }
    }

    /// A hole for each literal of a clause. Any would be sound. One that holds much of the clause
    /// only says that the pigeon needs no second place, and a small one belongs to a side constraint.
    fn choose(&self, clause: &[Literal], overlaps: &IdVec<HoleId, usize>) -> Vec<Claim> {
        let rank = |&&hole: &&HoleId| (overlaps[hole], usize::MAX - self.members[hole].len());
        let best = |&literal: &Literal| {
            Some((literal, *self.of_literal[literal].iter().min_by_key(rank)?))
        };
        clause.iter().filter_map(best).collect()
    }
}

/// A literal of a pigeon, and the hole that it takes room in.
type Claim = (Literal, HoleId);

impl Engine {
    /// Takes note that binary clauses allow only one of these.
    pub(crate) fn note_at_most_one(&mut self, literals: impl Iterator<Item = Literal>) {
        self.hall.small.add(literals);
    }

    /// What it finds needs level 0, which an enumeration cannot return to.
    #[inline]
    pub(super) fn is_hall_due(&self) -> bool {
        let from = self.options.hall_from;
        self.goal.conflicts >= from
            && self.size() > 2 * self.hall.size
            && (from == 0 || self.ticks >= SEARCH_PER_LOOK * self.size())
            && !self.goal.has_flipped()
    }

    /// Unless it finds something, the search goes on just as it would have.
    pub(super) fn use_hall_sets(&mut self) {
        self.hall.size = self.size();
        let holes = self.holes();
        let (pigeons, is_asked_for) = self.pigeons(&holes);
        let mut choices = Lists::default();
        pigeons.iter().for_each(|claims| _ = choices.add(claims.iter().map(|claim| claim.1)));
        let steps = STEPS_PER_LITERAL * pigeons.iter().map(Vec::len).sum::<usize>();
        let matching = match Matching::new(&choices, &holes.room, steps) {
            Ok(matching) => matching,
            Err(Failure::Overcrowded) => return self.add_clause([]),
            Err(Failure::OutOfSteps) => return,
        };

        let is_full = matching.hall_sets();
        let mut claimed = IdVec::filled(2 * self.trail.var_count(), None);
        let confined = pigeons.ids().filter(|&pigeon| is_full[matching.hole_of(pigeon)]);
        for &(literal, hole) in confined.flat_map(|pigeon| &pigeons[pigeon]) {
            claimed[literal] = Some(hole);
        }
        for hole in is_full.ids().filter(|&hole| is_full[hole]) {
            let (inside, outside): (Vec<_>, Vec<_>) =
                holes.members[hole].iter().partition(|&&literal| claimed[literal] == Some(hole));
            if outside.is_empty() && is_asked_for[hole] {
                continue;
            }
            outside.into_iter().for_each(|literal: Literal| self.add_clause([!literal]));
            let terms = inside.into_iter().map(|literal| (literal, 1)).collect();
            self.add_linear(Literal::TRUE, &mut Linear { terms, bound: holes.room[hole] as i128 });
            self.statistics.full_holes += 1;
        }
    }

    fn root_value(&self, literal: Literal) -> Value {
        let value = self.trail.value(literal);
        if value != Value::Free && self.trail.level_of(literal) == 0 { value } else { Value::Free }
    }

    fn holes(&self) -> Holes {
        let mut holes = Holes::default();
        let has = |literal, value| self.root_value(literal) == value;
        let small = &self.hall.small;
        for group in small.ids() {
            holes.add(small[group].iter().copied().filter(|&literal| has(literal, Value::Free)), 1);
        }
        for (_, terms, slack) in self.weights.constraints().filter(|it| has(it.0, Value::True)) {
            let lost = terms.clone().filter(|term| has(term.0, Value::False));
            let slack = slack - lost.map(|term| i128::from(term.1)).sum::<i128>();
            let free = terms.filter(|term| has(term.0, Value::Free));
            let lightest = free.clone().map(|term| term.1).min().unwrap_or(1);
            let room = usize::try_from(slack / i128::from(lightest.max(1))).unwrap_or(usize::MAX);
            holes.add(free.map(|term| !term.0), room);
        }
        let members = &holes.members;
        let pairs = holes.room.ids().flat_map(|hole| members[hole].iter().map(move |&l| (l, hole)));
        holes.of_literal.add_grouped(2 * self.trail.var_count(), pairs);
        holes
    }

    /// The clauses that can be pigeons, first come, first served. And by hole, whether a clause
    /// fills it already.
    fn pigeons(&self, holes: &Holes) -> (IdVec<PigeonId, Vec<Claim>>, IdVec<HoleId, bool>) {
        let (mut pigeons, mut is_asked_for) =
            (IdVec::default(), IdVec::filled(holes.room.len(), false));
        let mut is_taken = IdVec::filled(holes.of_literal.len(), false);
        let mut overlaps = IdVec::filled(holes.room.len(), 0);
        self.each_clause(holes, |clause| {
            let is_in_a_hole = |&literal: &Literal| !holes.of_literal[literal].is_empty();
            let open = clause.iter().filter(|&&literal| self.root_value(literal) != Value::False);
            if !open.clone().all(is_in_a_hole) {
                return;
            }
            let (len, all) = (open.count(), clause.iter().flat_map(|&it| &holes.of_literal[it]));
            all.clone().for_each(|&hole| overlaps[hole] += 1);
            for &hole in all.clone() {
                is_asked_for[hole] |= overlaps[hole] == len && holes.room[hole] == 1;
            }
            let claims = holes.choose(clause, &overlaps);
            all.for_each(|&hole| overlaps[hole] = 0);
            // With one hole to go to, it would only be told what it says itself.
            let has_a_choice = claims.iter().any(|claim| claim.1 != claims[0].1);
            if has_a_choice && !claims.iter().any(|claim| is_taken[claim.0]) {
                claims.iter().for_each(|claim| is_taken[claim.0] = true);
                pigeons.push(claims);
            }
        });
        (pigeons, is_asked_for)
    }

    /// The program's long clauses, and then the binary ones that lie within a hole. Others may well
    /// be lemmas, which would take the literals of better pigeons.
    fn each_clause(&self, holes: &Holes, mut visit: impl FnMut(&[Literal])) {
        let mut clause = ClauseRef::default();
        while clause < self.arena.end() {
            if !self.arena.info(clause).is_learnt() {
                visit(self.arena.literals(clause));
            }
            clause = self.arena.next(clause);
        }
        for first in (0..2 * self.trail.var_count()).map(Literal::from_index) {
            let is_near = |second: Literal| {
                let mut own = holes.of_literal[first].iter().take(MOST_HOLES);
                own.any(|hole| holes.of_literal[second].binary_search(hole).is_ok())
            };
            let others =
                self.watches.binaries(first).iter().filter(|&&it| first < it && is_near(it));
            others.for_each(|&second| visit(&[first, second]));
        }
    }
}
