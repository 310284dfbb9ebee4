//! The world views of one part, by counterexample-guided abstraction refinement (CEGAR).
//!
//! [`Cegar::find_any`] is that loop. [`minimal`], [`optimize`] and [`cubes`] get all else from it, by
//! the goals that they give it. [`count`] does without it where it can.

mod count;
mod cubes;
mod minimal;
mod optimize;
mod trace;

use elpis_grounder::ground::{Lit, Weight};

use super::check::{Candidate, Checker, Failure, Fault, Judgement};
use super::guess::{Bound, Goal, Portfolio};
use super::runtime::{Context, Fallible, Statistics};
use super::split::{Problem, Shape};
use super::theory::Valuation;
use crate::limits::Share;
use crate::options::Semantics;
pub(super) use cubes::Enumerator;
use minimal::Order;
pub(super) use trace::Trace;

/// Finds world views of one shape. It keeps what it learns, but nothing that a caller relies on,
/// so parts can share it, and a new one can take its place.
pub(super) struct Cegar {
    problem: Problem,
    portfolio: Portfolio,
    checker: Checker,
    exact: count::Exact,
    context: Context,
    pub(super) trace: Option<Trace>,
    /// The memory outside the solvers, which report their own.
    memory: Share,
    fixed_memory: usize,
}

/// A world view of a part.
#[derive(Clone)]
pub(super) struct Solution {
    pub(super) valuation: Valuation,
    /// On the priorities of the part. Empty unless costs are minimised.
    pub(super) costs: Vec<Weight>,
    candidate: Candidate,
}

impl Cegar {
    pub(super) fn new(shape: &Shape, mut context: Context) -> Fallible<Self> {
        let problem = Problem::new(shape, &mut context)?;
        // How the problem was written must not shift the time slices.
        context.reset_clock();
        let portfolio = Portfolio::new(&problem, &context);
        let checker = Checker::new(&problem, &context);
        let fixed_memory = size_of::<Self>() + problem.memory() + checker.memory();
        let memory = context.meter().share(fixed_memory);
        let exact = count::Exact::default();
        Ok(Self { problem, portfolio, checker, exact, context, trace: None, memory, fixed_memory })
    }

    /// A world view of the translated program that meets the goal.
    fn find_any(&mut self, goal: Goal<'_>) -> Fallible<Option<Solution>> {
        while let Some((candidate, effort)) =
            self.portfolio.guess(goal, &self.problem, &mut self.context)?
        {
            let Self { problem, portfolio, checker, context, trace, .. } = self;
            let judgement = checker.check(&candidate, effort, problem, context)?;
            trace.iter().for_each(|trace| trace.report(&candidate, &judgement, problem, context));
            match judgement {
                Judgement::Rejected(failures) => portfolio.learn(failures, problem, context)?,
                Judgement::Accepted(valuation) => {
                    let costs = self.appraise(&candidate, &valuation, goal.bound)?;
                    if goal.bound.admits(&costs) {
                        self.portfolio.reward();
                        return Ok(Some(Solution { valuation, costs, candidate }));
                    }
                }
            }
            self.memory.resize(self.fixed_memory + self.portfolio.memory());
        }
        Ok(None)
    }

    /// The costs of a world view. Its source learns them, if it may have thought them lower.
    fn appraise(
        &mut self,
        candidate: &Candidate,
        valuation: &Valuation,
        bound: Bound<'_>,
    ) -> Fallible<Vec<Weight>> {
        let Self { problem, portfolio, checker, context, .. } = self;
        let is_wanted = |costs: &[Weight]| bound.admits(costs);
        let appraisal =
            checker.worst_cases.appraise(candidate, valuation, is_wanted, problem, context)?;
        let costs = appraisal.costs.clone();
        if matches!(bound, Bound::Below(_)) || !bound.admits(&costs) {
            let failure = Failure { fault: Fault::Costly(appraisal), nogoods: Vec::new() };
            portfolio.learn(vec![failure], problem, context)?;
        }
        Ok(costs)
    }

    /// A world view that meets the goal, under the chosen semantics.
    fn find_view(&mut self, goal: Goal<'_>) -> Fallible<Option<Solution>> {
        match self.context.semantics {
            Semantics::S16 => self.find_minimal(goal, Order::Knowledge),
            _ => self.find_any(goal),
        }
    }

    /// A world view that meets the goal, and is one of those that the question is about. The goal's
    /// literals start with the [`scope`](Self::scope).
    fn find(&mut self, goal: Goal<'_>) -> Fallible<Option<Solution>> {
        match self.context.reasoning.inclusion {
            Some(inclusion) => self.find_minimal(goal, Order::Lines(inclusion)),
            None => self.find_view(goal),
        }
    }

    /// The inputs of the shape over the atoms of the problem, which may be numbered otherwise.
    fn own_inputs(&self, inputs: &[Lit]) -> Vec<Lit> {
        let atoms = self.problem.theory.inputs.iter();
        atoms.zip(inputs).map(|(&atom, lit)| Lit::new(atom, lit.is_positive())).collect()
    }

    /// What all world views have that the question is about, under these inputs.
    fn scope(&self, inputs: &[Lit]) -> Vec<Lit> {
        [&self.own_inputs(inputs)[..], &self.problem.wanted].concat()
    }

    /// The work that it has done.
    pub(super) fn work(&self) -> u64 {
        self.context.now()
    }

    pub(super) fn statistics(&self) -> Statistics {
        let mut statistics = self.context.statistics.clone();
        let engines = self.checker.engines().chain(self.portfolio.engines());
        engines.for_each(|engine| statistics.solver += engine.statistics());
        statistics.solver += self.exact.statistics();
        statistics
    }
}
