//! A generator with its learners: one way to refine the abstraction.
//!
//! A failure is learnt from only when the next candidate is wanted of the same refiner. So one that
//! gets no further time slice costs nothing more.

use elpis_grounder::ground::{Lit, Weight};

use super::repair::Repair;
use super::{Commons, Proposal, Source};
use crate::search::check::{Failure, Fault};
use crate::search::guess::generator::Generator;
use crate::search::guess::learn::{Learner, Lesson, Readiness};
use crate::search::guess::{Bound, Goal};
use crate::search::runtime::{Context, Fallible};
use crate::search::split::Problem;

/// The most work between two reports of the lower bound.
const WORK_PER_REPORT: u64 = 1 << 22;

/// A guess that takes no more than it must reads best, and small problems are solved by one.
const COUNTEREXAMPLES_BEFORE_SHUFFLING: u64 = 4;

/// An incomplete refiner is there to be right at once, apart from a failure in each region.
const MAX_SURPRISES: u64 = 8;

pub(crate) struct Refiner {
    tenure: Tenure,
    share: fn(&Commons) -> u64,
    learners: Vec<Box<dyn Learner>>,
    generator: Option<Box<Generator>>,
    /// Whether the generator may have learnt more than nogoods.
    is_specialised: bool,
    pending: Vec<Failure>,
    counterexamples: u64,
    last: Last,
    is_retired: bool,
}

/// Its last candidate, and the way to the next.
#[derive(Default)]
struct Last {
    /// How many it has proposed.
    number: u64,
    guess: Vec<Lit>,
    /// What the generator took it to cost.
    costs: Vec<Weight>,
    /// The search for the next, if this one has failed.
    repair: Option<Repair>,
    /// The work that has gone into that search.
    effort: u64,
}

/// When it has outlived its use.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tenure {
    /// Never.
    Complete,
    /// Once a search fails or outlasts a time slice, or its candidates keep failing. It succeeds
    /// quickly if at all.
    Incomplete,
    /// If its learners turn out to add nothing ahead of need.
    Expanding,
}

impl Refiner {
    pub(crate) fn new(share: fn(&Commons) -> u64, learners: Vec<Box<dyn Learner>>) -> Self {
        Self {
            tenure: Tenure::Complete,
            share,
            learners,
            generator: None,
            is_specialised: false,
            pending: Vec::new(),
            last: Last::default(),
            counterexamples: 0,
            is_retired: false,
        }
    }

    /// Lets the learners rule out world views. It then proves nothing.
    pub(crate) fn incomplete(self) -> Self {
        Self { tenure: Tenure::Incomplete, ..self }
    }

    /// Says that it is there for what its learners add ahead of need.
    pub(crate) fn expanding(self) -> Self {
        Self { tenure: Tenure::Expanding, ..self }
    }

    /// Gives the generator all that it has yet to learn.
    fn refine(&mut self, deadline: u64, lesson: &mut Lesson<'_>) -> Fallible<Readiness> {
        for Failure { fault, nogoods } in std::mem::take(&mut self.pending) {
            nogoods.iter().for_each(|nogood| lesson.generator.block(nogood));
            self.is_specialised = true;
            if let Fault::Counterexample(_) = fault {
                self.counterexamples += 1;
                if self.counterexamples == COUNTEREXAMPLES_BEFORE_SHUFFLING {
                    lesson.generator.shuffle(lesson.problem);
                }
            }
            self.learners.iter_mut().try_for_each(|learner| learner.learn(&fault, lesson))?;
        }
        let mut readiness = Readiness::NothingAdded;
        for learner in &mut self.learners {
            readiness = readiness.max(learner.prepare(deadline, lesson)?);
        }
        self.is_specialised |= readiness != Readiness::NothingAdded;
        Ok(readiness)
    }

    fn refine_and_search(
        &mut self,
        generator: &mut Generator,
        goal: Goal<'_>,
        deadline: u64,
        commons: &mut Commons,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<Proposal> {
        let is_incomplete = self.tenure == Tenure::Incomplete;
        if is_incomplete && self.counterexamples > MAX_SURPRISES + commons.refuted.len() as u64 {
            return Ok(self.retire());
        }
        let mut lesson = Lesson { problem, generator, context, refuted: &commons.refuted };
        match (self.refine(deadline, &mut lesson)?, self.tenure) {
            (Readiness::Unfinished, _) => return Ok(Proposal::Undecided),
            (Readiness::NothingAdded, Tenure::Expanding) => return Ok(self.retire()),
            (_, tenure) => commons.is_expanded |= tenure == Tenure::Expanding,
        }
        generator.catch_up(&commons.lemmas);

        let mut work = deadline.saturating_sub(context.now());
        let proves_bounds = matches!(goal.bound, Bound::Below(_)) && !is_incomplete;
        if proves_bounds {
            work = work.min(WORK_PER_REPORT + 256 * problem.theory.rules.len() as u64);
        }
        let start = context.now();
        let found = match (&mut self.last.repair, goal.bound) {
            (Some(repair), Bound::Any) => repair.solve(goal, work, generator, problem, context)?,
            _ => generator.solve(goal, &commons.lower, work, problem)?,
        };
        self.last.effort += context.now() - start;
        if proves_bounds {
            commons.lower = generator.engine.lower_bound(goal.query.all).max(commons.lower.clone());
        }
        Ok(match found {
            Some(true) => self.found(generator, commons, problem),
            _ if is_incomplete => self.retire(),
            Some(false) => {
                self.last.repair = None;
                Proposal::Refuted
            }
            None => Proposal::Undecided,
        })
    }

    fn found(
        &mut self,
        generator: &Generator,
        commons: &mut Commons,
        problem: &Problem,
    ) -> Proposal {
        let candidate = generator.candidate(problem);
        commons.effort = self.last.effort;
        self.last = Last {
            number: self.last.number + 1,
            guess: problem.guessed.iter().map(|&atom| candidate.literal(atom)).collect(),
            costs: generator.engine.costs(),
            ..Last::default()
        };
        Proposal::Found(candidate)
    }

    fn retire(&mut self) -> Proposal {
        (self.is_retired, self.learners) = (true, Vec::new());
        Proposal::Passed
    }
}

impl Source for Refiner {
    fn share(&self, commons: &Commons) -> u64 {
        if self.is_retired { 0 } else { (self.share)(commons) }
    }

    fn propose(
        &mut self,
        goal: Goal<'_>,
        deadline: u64,
        commons: &mut Commons,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<Proposal> {
        let generator = self.generator.take().or_else(|| commons.spare.take());
        let mut generator = generator.unwrap_or_else(|| Box::new(Generator::new(problem, context)));
        let proposal =
            self.refine_and_search(&mut generator, goal, deadline, commons, problem, context);
        if self.is_retired {
            context.statistics.solver += generator.engine.statistics();
        } else if self.is_specialised || proposal.is_err() {
            self.generator = Some(generator);
        } else {
            commons.spare = Some(generator);
        }
        let is_found = matches!(proposal, Ok(Proposal::Found(_)));
        context.statistics.three_valued += u64::from(is_found && self.tenure == Tenure::Incomplete);
        proposal
    }

    fn learn(
        &mut self,
        mut failures: Vec<Failure>,
        problem: &Problem,
        _: &mut Context,
    ) -> Fallible<()> {
        let is_known =
            |fault: &Fault| matches!(fault, Fault::Costly(it) if it.costs <= self.last.costs);
        failures.retain(|failure| !is_known(&failure.fault));
        if failures.iter().any(|failure| !matches!(failure.fault, Fault::Costly(_))) {
            let guess = std::mem::take(&mut self.last.guess);
            self.last.repair = Some(Repair::new(guess, self.last.number, problem));
        }
        self.pending.extend(failures);
        Ok(())
    }

    fn generator(&self) -> Option<&Generator> {
        self.generator.as_deref()
    }

    fn memory(&self) -> usize {
        self.learners.iter().map(|learner| learner.memory()).sum()
    }
}
