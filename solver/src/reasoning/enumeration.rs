//! One model for each call: all of them, projected or minimal ones, towards consequences, or
//! towards an optimum.

use super::cubes::{Cubes, STRIDE};
use super::listing::Listing;
use super::minimal::Minimal;
use super::narrowing::{Estimate, Narrowing};
use super::team::Team;
use crate::cdcl::Literal;
use crate::{Interrupted, Lit, Outcome, Solver};

/// Which models [`Solver::next_model`] gives. By default, every answer set once.
///
/// No clause is added for a model, unless it is [`minimal`](Self::minimal), so memory stays bounded
/// however many there are.
///
/// ```
/// use elpis_solver::{Enumeration, OptMode, Solver};
///
/// let mut solver = Solver::new();
/// let [a, b, c] = [(); 3].map(|()| solver.new_input().positive());
/// solver.add_clause(&[a, b, c]);
/// solver.minimize(0, &[(a, 2), (b, 2), (c, 3)])?;
///
/// solver.enumerate(Enumeration::new().optimize(OptMode::AllOptimal));
/// let mut optimal = 0;
/// while solver.next_model()? {
///     if solver.is_optimum_proven() {
///         assert_eq!(solver.costs(), [2]);
///         optimal += 1;
///     }
/// }
/// assert_eq!(optimal, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Default, Debug)]
#[must_use]
pub struct Enumeration<'a> {
    assumptions: &'a [Lit],
    kind: Kind,
    lits: &'a [Lit],
    opt_mode: Option<OptMode>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
enum Kind {
    #[default]
    All,
    Projected,
    Minimal,
    Cautious,
    Brave,
}

/// What an [`Enumeration`] does about the costs given to [`Solver::minimize`].
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum OptMode {
    /// Each model is better than the one before, and the last is optimal. It is clingo's `opt`.
    Optimum,
    /// The same, and then the enumeration proper over the optimal models, the last one included.
    /// [`Solver::is_optimum_proven`] tells the two parts apart. It is clingo's `optN`.
    AllOptimal,
}

impl<'a> Enumeration<'a> {
    /// Every answer set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only answer sets in which these literals hold.
    pub fn assume(self, assumptions: &'a [Lit]) -> Self {
        Self { assumptions, ..self }
    }

    /// One answer set for each combination of values of these literals.
    /// Of this and the next three, the last one set counts.
    pub fn project(self, lits: &'a [Lit]) -> Self {
        Self { kind: Kind::Projected, lits, ..self }
    }

    /// One answer set for each set of these literals that some answer set makes true, and none makes
    /// only a part of. For the maximal sets, give the complements. Answer sets are compared only if
    /// they agree on the atoms that are given with both signs.
    pub fn minimal(self, lits: &'a [Lit]) -> Self {
        Self { kind: Kind::Minimal, lits, ..self }
    }

    /// Each model narrows [`Solver::consequences`], down to the candidates true in all models.
    pub fn cautious(self, candidates: &'a [Lit]) -> Self {
        Self { kind: Kind::Cautious, lits: candidates, ..self }
    }

    /// Each model widens [`Solver::consequences`], up to the candidates true in some model.
    pub fn brave(self, candidates: &'a [Lit]) -> Self {
        Self { kind: Kind::Brave, lits: candidates, ..self }
    }

    /// Optimises first. It has no effect on a solver without costs. Consequences and minimal sets
    /// are those of the optimal models, in either mode.
    pub fn optimize(self, mode: OptMode) -> Self {
        Self { opt_mode: Some(mode), ..self }
    }
}

/// An enumeration under way.
pub(crate) struct Enumerator {
    assumptions: Vec<Lit>,
    kind: Kind,
    /// The literals of the question. For consequences, those that every model so far has satisfied.
    lits: Vec<Lit>,
    opt_mode: Option<OptMode>,
    stage: Stage,
    consequences: Vec<Lit>,
    is_optimum_proven: bool,
    /// Whether the last model has yet to be reported.
    is_held: bool,
    /// If so, a listing does not keep its models, and may return without one before it is finished.
    is_counting: bool,
}

enum Stage {
    Start,
    Improving(Box<Team>),
    /// With the sum of the solver's conflicts and models when it began.
    Listing(Listing, u64),
    Cubes(Listing, Cubes),
    Minimal(Minimal),
    Narrowing(Narrowing),
    Finished,
}

impl Solver {
    /// Starts an enumeration. It lasts until the next call that searches or adds to the program.
    pub fn enumerate(&mut self, enumeration: Enumeration<'_>) {
        self.end_enumeration();
        self.release_guards();
        self.enumerator = Some(Box::new(Enumerator::new(enumeration, self)));
    }

    /// Finds the enumeration's next model, for [`value`](Self::value) to read.
    /// Returns false if there is none left, or no enumeration.
    ///
    /// # Errors
    ///
    /// If the budget runs out. Calling again goes on from there, and loses no model.
    pub fn next_model(&mut self) -> Result<bool, Interrupted> {
        let Some(mut enumerator) = self.enumerator.take() else { return Ok(false) };
        let result = self.load().and_then(|()| enumerator.advance(self));
        // If the last poll refuses, the model is held back for the next call.
        let result = self
            .settle_budget()
            .inspect_err(|_| enumerator.is_held = result == Ok(true))
            .and(result);
        self.enumerator = Some(enumerator);
        result
    }

    /// Whether it is known without further search that the enumeration has no more models.
    pub fn is_exhausted(&self) -> bool {
        self.enumerator.as_ref().is_none_or(|it| it.is_finished() && !it.is_held)
    }

    /// Whether the enumeration has shown that no model is better than the last.
    pub fn is_optimum_proven(&self) -> bool {
        self.enumerator.as_ref().is_some_and(|enumerator| enumerator.is_optimum_proven)
    }

    /// The cautious or brave consequences of the enumeration's models so far.
    pub fn consequences(&self) -> &[Lit] {
        self.enumerator.as_ref().map_or(&[], |enumerator| match enumerator.kind {
            Kind::Cautious => &enumerator.lits,
            _ => &enumerator.consequences,
        })
    }

    /// How many candidates a later model may yet drop from the cautious consequences, or add to the
    /// brave ones.
    pub fn undecided_consequences(&self) -> usize {
        match self.enumerator.as_ref().map(|enumerator| &enumerator.stage) {
            Some(Stage::Narrowing(narrowing)) => narrowing.undecided(),
            _ => 0,
        }
    }

    #[inline]
    pub(crate) fn end_enumeration(&mut self) {
        if let Some(mut enumerator) = self.enumerator.take() {
            enumerator.finish(self);
            self.engine.disconnect();
            self.release_guards();
        }
    }

    /// Ends all that hangs on a guard. A free guard would double every model.
    pub(super) fn release_guards(&mut self) {
        self.descent = None;
        self.guards.drain(..).for_each(|guard| self.engine.add_clause([!guard]));
    }

    /// A variable to assume, which is false for good once the enumeration has ended.
    pub(super) fn new_guard(&mut self) -> Literal {
        let guard = self.engine.new_var(false);
        self.guards.push(guard);
        guard
    }
}

impl Enumerator {
    fn new(enumeration: Enumeration<'_>, solver: &Solver) -> Self {
        let Enumeration { assumptions, kind, lits, opt_mode } = enumeration;
        Self {
            assumptions: assumptions.to_vec(),
            kind,
            lits: lits.iter().map(|&lit| if kind == Kind::Brave { !lit } else { lit }).collect(),
            opt_mode: opt_mode.filter(|_| !solver.objective.levels.is_empty()),
            stage: Stage::Start,
            consequences: Vec::new(),
            is_optimum_proven: false,
            is_held: false,
            is_counting: false,
        }
    }

    pub(super) fn for_counting(mut enumeration: Enumeration<'_>, solver: &Solver) -> Self {
        if matches!(enumeration.kind, Kind::Cautious | Kind::Brave) {
            enumeration.kind = Kind::All;
        }
        enumeration.opt_mode = enumeration.opt_mode.and(Some(OptMode::AllOptimal));
        Self { is_counting: true, ..Self::new(enumeration, solver) }
    }

    pub(super) fn is_finished(&self) -> bool {
        matches!(self.stage, Stage::Finished)
    }

    pub(super) fn is_listing(&self) -> bool {
        matches!(self.stage, Stage::Listing(..) | Stage::Cubes(..))
    }

    pub(super) fn is_past_improving(&self) -> bool {
        self.opt_mode.is_none() || self.is_optimum_proven
    }

    pub(super) fn projection(&self) -> Option<&[Lit]> {
        (self.kind == Kind::Projected).then_some(&self.lits)
    }

    pub(super) fn advance(&mut self, solver: &mut Solver) -> Result<bool, Interrupted> {
        if std::mem::take(&mut self.is_held) {
            return Ok(true);
        }
        loop {
            let (found, is_last) = match &mut self.stage {
                Stage::Finished => return Ok(false),
                Stage::Start => {
                    let mut assumptions = solver.literals(&self.assumptions);
                    assumptions.extend(solver.guard_cost_bound());
                    self.stage = match self.opt_mode {
                        Some(_) => Stage::Improving(Box::new(Team::new(assumptions, solver))),
                        None => self.begin(assumptions, solver),
                    };
                    continue;
                }
                Stage::Improving(team) => {
                    if team.improve(solver)? {
                        return Ok(true);
                    }
                    let optimum = team.optimum().map(<[Literal]>::to_vec);
                    self.is_optimum_proven = optimum.is_some();
                    let goes_on = self.opt_mode == Some(OptMode::AllOptimal)
                        || matches!(self.kind, Kind::Minimal | Kind::Cautious | Kind::Brave);
                    let next =
                        optimum.filter(|_| goes_on).map(|optimum| self.begin(optimum, solver));
                    self.stage = next.unwrap_or(Stage::Finished);
                    continue;
                }
                Stage::Listing(listing, start) if is_long(*start, solver) => {
                    let listing = std::mem::replace(listing, Listing::All);
                    self.stage = Stage::Cubes(listing, Cubes::new(solver));
                    continue;
                }
                Stage::Listing(listing, _) => {
                    let may_pause = self.is_counting && solver.engine.is_listing();
                    let outcome = solver.search(if may_pause { STRIDE } else { u64::MAX })?;
                    let found = outcome == Outcome::Satisfiable;
                    if found && !self.is_counting {
                        solver.keep_model();
                    }
                    if found {
                        listing.move_on(solver);
                    }
                    (found, solver.engine.is_exhausted())
                }
                Stage::Cubes(listing, cubes) => {
                    (cubes.next(listing, solver)?, cubes.is_exhausted(solver))
                }
                Stage::Minimal(minimal) => {
                    let found = minimal.next(solver)?;
                    (found, !found || minimal.is_exhausted(solver))
                }
                Stage::Narrowing(narrowing) => {
                    let dropped = (self.kind == Kind::Brave).then_some(&mut self.consequences);
                    let mut estimate = Estimate { kept: &mut self.lits, dropped };
                    (narrowing.advance(&mut estimate, solver)?, narrowing.is_finished)
                }
            };
            if is_last {
                self.finish(solver);
            }
            return Ok(found);
        }
    }

    fn finish(&mut self, solver: &mut Solver) {
        if let Stage::Minimal(minimal) = std::mem::replace(&mut self.stage, Stage::Finished) {
            minimal.end(solver);
        }
    }

    /// The stage that goes through the models of these assumptions.
    fn begin(&self, assumptions: Vec<Literal>, solver: &mut Solver) -> Stage {
        let listing = match self.kind {
            Kind::Cautious | Kind::Brave => {
                let narrowing = Narrowing::new(assumptions, &self.lits, solver);
                return Stage::Narrowing(narrowing.looking_ahead());
            }
            Kind::Minimal => return Stage::Minimal(Minimal::new(assumptions, &self.lits, solver)),
            Kind::Projected => Listing::projected(&self.lits, solver),
            Kind::All => Listing::All,
        };
        // One level more, so that no flipped decision is ever taken for a fact.
        solver.engine.assume(assumptions.into_iter().chain([Literal::TRUE]));
        Stage::Listing(listing, effort(solver))
    }
}

fn effort(solver: &Solver) -> u64 {
    solver.engine.statistics.conflicts + solver.engine.statistics.models
}

/// Whether a listing should be spread over threads. Its first model is better left to a portfolio,
/// since it may be the only one that is wanted.
fn is_long(start: u64, solver: &Solver) -> bool {
    solver
        .patience()
        .is_some_and(|patience| solver.engine.is_listing() && effort(solver) - start > patience)
}
