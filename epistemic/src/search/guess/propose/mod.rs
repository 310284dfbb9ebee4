//! The sources of candidates, and how they take turns.
//!
//! | Source | Looks for |
//! |---|---|
//! | [`approximation`] | a guess that is right without reasoning by cases |
//! | [`Plain`] | any answer set of the generator |
//! | [`stages`] | a plan, forward through the states of some scenarios |
//!
//! No source is best on every problem, and none can tell in advance. So they get turns of
//! counted work, which double from round to round. Checking a source's candidate and learning from it count
//! towards its turn.
//!
//! A new source is a [`Source`] in a file of its own, and a line in [`Sources::new`].

mod approximation;
mod stages;

use super::generator::Generator;
use super::learn::Learner;
use crate::search::check::{Candidate, Failure};
use crate::search::runtime::{Context, Fallible, Query};
use crate::search::split::Problem;

const EVEN_SHARE: u64 = 8;

/// Leads the generator to a candidate. It hears of every failure, whoever proposed it.
trait Source: Learner {
    /// Whether it should have the first turn on this problem.
    fn is_eager(&self, _problem: &Problem, _context: &Context) -> bool {
        false
    }

    /// The length of its turns, against the [`EVEN_SHARE`] of a source with no better prospects.
    fn share(&self) -> u64 {
        EVEN_SHARE
    }

    /// Whether it wants a turn.
    fn is_ready(&self) -> bool;

    /// Searches for about this much work.
    fn propose(
        &mut self,
        query: Query<'_>,
        work: u64,
        problem: &Problem,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Fallible<Proposal>;
}

enum Proposal {
    /// A candidate that meets the query.
    Found(Candidate),
    /// No world view meets the query.
    Refuted,
    /// It has more to try.
    Undecided,
    /// It has no use for the rest of its turn.
    Passed,
}

impl Proposal {
    /// What a call of the generator has come to.
    fn of(found: Option<bool>, generator: &Generator, problem: &Problem) -> Self {
        match found {
            Some(true) => Self::Found(generator.candidate(problem)),
            Some(false) => Self::Refuted,
            None => Self::Undecided,
        }
    }
}

pub(super) struct Sources {
    /// Among those that have had equally many turns, the first goes first.
    seats: Vec<Seat>,
    first_turn: u64,
    /// The seat that proposed last, and when it was last charged.
    current: Option<(usize, u64)>,
}

struct Seat {
    source: Box<dyn Source>,
    turns: u32,
    /// The work that it has done in its present turn.
    spent: u64,
}

impl Sources {
    pub(super) fn new(problem: &Problem, context: &Context) -> Self {
        fn seat<S: Source + Default + 'static>(is_on: bool) -> Option<Seat> {
            is_on.then(|| Seat { source: Box::<S>::default(), turns: 0, spent: 0 })
        }
        let Context { techniques, thresholds, .. } = context;
        let seats = [
            seat::<approximation::Steering>(techniques.three_valued),
            seat::<Plain>(true),
            seat::<stages::Stages>(techniques.stages),
        ];
        let rules = problem.theory.rules.len() as u64;
        let first_turn = thresholds.first_turn + thresholds.turn_per_rule * rules;
        let mut seats: Vec<_> = seats.into_iter().flatten().collect();
        seats.sort_by_cached_key(|seat| !seat.source.is_eager(problem, context));
        Self { seats, first_turn, current: None }
    }

    /// A candidate that meets the query, unless no world view does.
    pub(super) fn propose(
        &mut self,
        query: Query<'_>,
        problem: &Problem,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Fallible<Option<Candidate>> {
        loop {
            let (seat, work) = self.next_turn(context.now());
            match self.seats[seat].source.propose(query, work, problem, generator, context)? {
                Proposal::Found(candidate) => return Ok(Some(candidate)),
                Proposal::Refuted => return Ok(None),
                Proposal::Undecided => {}
                Proposal::Passed => self.seats[seat].spent = u64::MAX,
            }
        }
    }

    /// Charges the seat that went last. Returns the one to go next, and the rest of its turn.
    fn next_turn(&mut self, now: u64) -> (usize, u64) {
        let first_turn = self.first_turn;
        let length = |seat: &Seat| {
            (first_turn * seat.source.share())
                .div_ceil(EVEN_SHARE)
                .saturating_mul(1 << seat.turns.min(62))
        };
        if let Some((last, since)) = self.current.take() {
            let seat = &mut self.seats[last];
            seat.spent = seat.spent.saturating_add(now - since);
            if seat.spent >= length(seat) {
                (seat.turns, seat.spent) = (seat.turns + 1, 0);
            }
        }
        let ready = || self.seats.iter().enumerate().filter(|(_, seat)| seat.source.is_ready());
        let (next, seat) = ready().min_by_key(|(_, seat)| seat.turns).expect("`Plain` is ready");
        if ready().count() == 1 {
            return (next, u64::MAX);
        }
        let rest = length(seat).saturating_sub(seat.spent);
        self.current = Some((next, now));
        (next, rest)
    }

    pub(super) fn learn(
        &mut self,
        failure: &Failure,
        problem: &Problem,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Fallible<()> {
        let mut sources = self.seats.iter_mut().map(|seat| &mut seat.source);
        sources.try_for_each(|source| source.learn(failure, problem, generator, context))
    }
}

/// The generator's own conflict-driven search. It is the one source that is complete.
#[derive(Default)]
struct Plain;

impl Learner for Plain {
    fn learn(
        &mut self,
        _: &Failure,
        _: &Problem,
        _: &mut Generator,
        _: &mut Context,
    ) -> Fallible<()> {
        Ok(())
    }
}

impl Source for Plain {
    fn is_ready(&self) -> bool {
        true
    }

    fn propose(
        &mut self,
        query: Query<'_>,
        work: u64,
        problem: &Problem,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Fallible<Proposal> {
        generator.load(problem, context);
        Ok(Proposal::of(generator.solve(None, query, work)?, generator, problem))
    }
}
