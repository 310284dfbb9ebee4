//! Answer sets, of a world view or of a plain program, and the stream of them.

use std::fmt::{self, Display};
use std::iter::FusedIterator;
use std::sync::Arc;

use elpis_grounder::ground;
use elpis_solver::{Enumeration, Interrupted, Solver, Statistics};
use rustc_hash::FxHashSet;

use super::plain::{self, Request};
use super::{Listing, Symbol, domain};
use crate::bridge::solver_lit;
use crate::count::Count;
use crate::error::Error;
use crate::limits::Meter;
use crate::options::{Optimization, Reasoning};

/// A lazy stream of answer sets. Its memory does not grow with their number.
///
/// An error, which is always [`Error::Stopped`], ends the stream.
pub struct AnswerSets {
    solver: Solver,
    listing: Arc<Listing>,
    meter: Meter,
    /// What is asked of a plain program. A world view has just its answer sets.
    request: Option<Request>,
    /// Whether the solver's model has been found, and is yet to be given out.
    is_held: bool,
    stopped: bool,
    /// What has kept it from starting, until that is given out.
    failure: Option<Error>,
}

impl AnswerSets {
    pub(super) fn of_view(mut solver: Solver, listing: Arc<Listing>, meter: Meter) -> Self {
        solver.enumerate(Enumeration::new());
        Self {
            solver,
            listing,
            meter,
            request: None,
            is_held: false,
            stopped: false,
            failure: None,
        }
    }

    /// Makes the stream only this error, if there is one.
    pub(super) fn failing(self, failure: Option<Error>) -> Self {
        Self { stopped: failure.is_some(), failure, ..self }
    }

    pub(crate) fn of_program(
        listing: Arc<Listing>,
        reasoning: Reasoning,
        options: elpis_solver::Options,
        meter: Meter,
    ) -> Result<Self, Error> {
        let solver = plain::prepare(&listing.ground, reasoning, options, &meter);
        let solver = solver.map_err(|Interrupted| Error::stopped(&meter))?;
        let mut stream = Self::resume(solver, listing, reasoning, &[], meter);
        stream.listing.release_rules();
        Ok(stream)
    }

    /// The stream of a solver that holds the program already, under some assumptions.
    pub(crate) fn resume(
        mut solver: Solver,
        listing: Arc<Listing>,
        reasoning: Reasoning,
        assumptions: &[elpis_solver::Lit],
        meter: Meter,
    ) -> Self {
        let request =
            Request::new(&listing.ground, reasoning, assumptions, solver.options().heuristic);
        if let Some(steering) = request.reasoning.steering {
            domain::add_steering(&listing.ground, steering, &mut solver);
        }
        solver.enumerate(request.enumeration());
        Self {
            solver,
            listing,
            meter,
            request: Some(request),
            is_held: false,
            stopped: false,
            failure: None,
        }
    }

    pub(crate) fn into_solver(self) -> Solver {
        self.solver
    }

    /// Whether there is a next answer set, which stays in the stream.
    pub(crate) fn peek(&mut self) -> Result<bool, Interrupted> {
        self.is_held = self.is_held || self.solver.next_model()?;
        Ok(self.is_held)
    }

    /// Leaves out the answer sets whose costs are worse than these, highest priority first. Costs
    /// beyond the end of `bound` are free. It has no effect after the first call of `next`, or with
    /// [`Optimization::Ignore`].
    ///
    /// ```
    /// use elpis::{Optimization, Program, Reasoning};
    ///
    /// let mut reasoning = Reasoning::default();
    /// reasoning.optimization = Optimization::Enumerate;
    /// let program = Program::new("{ a(1..3) }. #minimize { X : a(X) }.")?;
    /// let mut answer_sets = program.into_answer_sets(reasoning)?;
    /// answer_sets.bound_costs(&[3]);
    /// let mut costs: Vec<i64> = answer_sets.map(|it| it.unwrap().costs()[0]).collect();
    /// costs.sort();
    /// assert_eq!(costs, [0, 1, 2, 3, 3]);
    /// # Ok::<(), elpis::Error>(())
    /// ```
    pub fn bound_costs(&mut self, bound: &[i64]) {
        self.solver.bound_costs(bound);
    }

    /// Ends the stream after this many more conflicts or restarts, with no error and without being
    /// [exhausted](Self::is_exhausted). `u64::MAX` is no limit.
    ///
    /// ```
    /// let schur = "1 { in(X,1..5) } 1 :- X = 1..161. :- in(X,C), in(Y,C), in(X+Y,C), X <= Y.";
    /// let mut answer_sets = elpis::Program::new(schur)?.into_answer_sets(Default::default())?;
    /// answer_sets.limit_search(100, u64::MAX);
    /// assert!(answer_sets.next().is_none() && !answer_sets.is_exhausted());
    /// # Ok::<(), elpis::Error>(())
    /// ```
    pub fn limit_search(&mut self, conflicts: u64, restarts: u64) {
        self.solver.limit_search(conflicts, restarts);
    }

    /// Whether it is known, without more search, that there is no further answer set.
    pub fn is_exhausted(&self) -> bool {
        !self.stopped && !self.is_held && self.solver.is_exhausted()
    }

    /// Counts all the answer sets, those given so far included, and ends the stream.
    ///
    /// Unlike [`Iterator::count`], this seldom has to list them. It respects a projection, an
    /// [`Inclusion`](crate::Inclusion) and a [bound](Self::bound_costs). With
    /// [`Optimization::AllOptimal`] it counts the optimal ones, and otherwise all, whatever they cost.
    /// Consequences and [`limit_search`](Self::limit_search) make no difference. If a limit stops it,
    /// [`Stop::at_least`](crate::Stop::at_least) has a lower bound.
    ///
    /// ```
    /// let row = elpis::Program::new("{ on(1..100) }.  :- on(X), on(X+1).")?;
    /// let total = row.into_answer_sets(Default::default())?.total()?;
    /// assert_eq!(total.to_string(), "927372692193078999176");
    /// # Ok::<(), elpis::Error>(())
    /// ```
    pub fn total(&mut self) -> Result<Count, Error> {
        self.solver.limit_search(u64::MAX, u64::MAX);
        let all = self.request.as_ref().map_or(Enumeration::new(), Request::counted);
        let total = self.solver.count(all);
        (self.is_held, self.stopped) = (false, total.is_err());
        total.map(Count).map_err(|found| Error::stopped_count(&self.meter, found))
    }

    /// For a plain program: what was asked for, without the parts that have no effect on it.
    pub fn reasoning(&self) -> Option<Reasoning> {
        self.request.as_ref().map(|request| request.reasoning)
    }

    /// What the solver has done so far.
    pub fn statistics(&self) -> Statistics {
        self.solver.statistics()
    }

    fn read_model(&self) -> AnswerSet {
        let holds = |lit| self.solver.value(solver_lit(lit));
        let mut answer = AnswerSet {
            listing: Arc::clone(&self.listing),
            symbols: Vec::new(),
            has_always_shown: self.request.is_none(),
            costs: self.solver.costs(),
            is_optimal: self.solver.is_optimum_proven(),
            undecided: None,
        };
        let Some(reasoning) = self.reasoning() else {
            let shown = self.listing.shown().iter().filter(|(_, lit)| lit.is_none_or(holds));
            return AnswerSet { symbols: shown.map(|&(id, _)| id).collect(), ..answer };
        };
        let is_improving = !answer.is_optimal
            && matches!(reasoning.optimization, Optimization::Improving | Optimization::AllOptimal);
        if reasoning.consequences.is_none() || is_improving {
            return AnswerSet { symbols: self.shown_where(holds), ..answer };
        }
        let estimate: FxHashSet<_> = self.solver.consequences().iter().collect();
        answer.symbols = self.shown_where(|lit| estimate.contains(&solver_lit(lit)));
        answer.undecided = Some(self.solver.undecided_consequences());
        answer
    }

    fn shown_where(&self, holds: impl Fn(ground::Lit) -> bool) -> Vec<elpis_grounder::Symbol> {
        let shown = self.listing.ground.shown().iter();
        shown.filter_map(|&(id, lit)| holds(lit).then_some(id)).collect()
    }
}

impl Iterator for AnswerSets {
    type Item = Result<AnswerSet, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.stopped {
            return self.failure.take().map(Err);
        }
        let ground = &self.listing.ground;
        let reading = 64 + (ground.always_shown().len() + ground.shown().len()) as u64;
        match self.meter.spend(reading).and_then(|()| self.peek()) {
            Ok(_) => std::mem::take(&mut self.is_held).then(|| Ok(self.read_model())),
            Err(Interrupted) => {
                self.stopped = true;
                (!self.solver.has_reached_limit()).then(|| Err(Error::stopped(&self.meter)))
            }
        }
    }
}

impl FusedIterator for AnswerSets {}

impl fmt::Debug for AnswerSets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AnswerSets").field("reasoning", &self.reasoning()).finish_non_exhaustive()
    }
}

/// The shown atoms and terms of an answer set, or an estimate of the
/// [`Consequences`](crate::Consequences).
///
/// It displays as its symbols, with spaces between them.
#[derive(Clone)]
pub struct AnswerSet {
    pub(crate) listing: Arc<Listing>,
    symbols: Vec<elpis_grounder::Symbol>,
    /// Whether `symbols` holds those that every answer set shows. If not, they come before it.
    has_always_shown: bool,
    costs: Vec<i64>,
    is_optimal: bool,
    undecided: Option<usize>,
}

impl AnswerSet {
    /// The answer set in which just the literals hold that `holds` accepts.
    pub(crate) fn of_model(
        listing: &Arc<Listing>,
        holds: impl Fn(ground::Lit) -> bool,
        costs: Vec<i64>,
        is_optimal: bool,
    ) -> Self {
        let shown = listing.shown().iter().filter(|(_, lit)| lit.is_none_or(&holds));
        let (symbols, listing) = (shown.map(|&(id, _)| id).collect(), Arc::clone(listing));
        Self { listing, symbols, has_always_shown: true, costs, is_optimal, undecided: None }
    }

    /// The symbols, each once. They are in the order of a [`WorldView`](crate::WorldView)'s lists
    /// if the answer set is from one, and otherwise in no particular order.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol<'_>> {
        let always = if self.has_always_shown { &[] } else { self.listing.ground.always_shown() };
        always.iter().chain(&self.symbols).map(|&id| self.listing.symbol(id))
    }

    /// In a plain program with costs, the cost at each priority, highest first.
    pub fn costs(&self) -> &[i64] {
        &self.costs
    }

    /// Whether its costs were already proven optimal when it was found.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }

    /// For an estimate of the consequences: how many symbols a later estimate may still drop
    /// (cautious) or add (brave).
    pub fn undecided(&self) -> Option<usize> {
        self.undecided
    }
}

impl Display for AnswerSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols().enumerate().try_for_each(|(position, symbol)| {
            f.write_str(if position == 0 { "" } else { " " })?;
            symbol.fmt(f)
        })
    }
}

impl fmt::Debug for AnswerSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.symbols()).finish()
    }
}
