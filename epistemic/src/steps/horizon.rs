//! The driver of `#include <incmode>`.

use std::fmt;
use std::sync::Arc;

use elpis_grounder::Grounder;
use elpis_solver::Interrupted;

use super::one_step::OneStep;
use super::plain::Plain;
use super::session::Session;
use super::sweeps::{Sweeps, Verdict};
use super::world_views::Driver;
use crate::answer::{AnswerSets, WorldViews};
use crate::error::{Diagnostic, Error};
use crate::explain::{Explanation, Question};
use crate::input::{Builder, Grounded};
use crate::limits::Meter;
use crate::options::Options;
use crate::options::Reasoning;
use crate::program::Program;
use crate::search::{Finding, Statistics};

/// A program that is ready to be solved, in the way that its text asks for.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "there is only one")]
pub enum Prepared {
    /// It has been grounded.
    Program(Program),
    /// It has `#include <incmode>`.
    Horizon(Box<Horizon>),
}

impl Builder {
    /// Parses the input, and grounds it unless it has `#include <incmode>`.
    pub fn prepare(self) -> Result<Prepared, Error> {
        let (grounded, callbacks) = self.run(Grounder::prepare)?;
        Ok(match grounded.split() {
            (elpis_grounder::Prepared::Program(program), context) => {
                Prepared::Program(Program::from_grounding(context.map(|()| program.into())))
            }
            (elpis_grounder::Prepared::Steps(session), context) => {
                let session = Session::new(context.map(|()| *session), callbacks);
                Prepared::Horizon(Box::new(Horizon::new(session)))
            }
        })
    }
}

/// A program with `#include <incmode>`, which is solved for t = 0, 1, 2 and so on.
///
/// Step t consists of `base`, `step(1)` to `step(t)` and `check(0)` to `check(t)`, with the
/// external `query(t)` true and the earlier ones false. The run ends with the first step that has
/// an answer, or as the constants `imin`, `imax` and `istop` say; or when it is
/// [proved](Self::is_refuted) that none will have one; or with an error.
///
/// Where all steps are the same, their world views are searched with one step, grounded once.
///
/// ```
/// use elpis::{Prepared, Program};
///
/// let text = "
///     #include <incmode>.
///     at(0,0) ; at(1,0).
///     #program step(t).   at(X+1,t) :- at(X,t-1).
///     #program check(t).  far(t) :- at(X,t), X >= 3.  :- query(t), not &k{ far(t) }.";
/// let Prepared::Horizon(mut horizon) = Program::builder().text(text).prepare()? else { panic!() };
/// while let Some(step) = horizon.next_world_views()? {
///     if let Some(views) = step.answers {
///         assert_eq!((step.number, step.is_shortest, views.count()), (3, true, 1));
///     }
/// }
/// assert_eq!(horizon.last_refuted(), Some(2));
/// # Ok::<(), elpis::Error>(())
/// ```
pub struct Horizon {
    session: Session,
    /// How many steps the session has grounded.
    grounded: usize,
    /// The last step, and whether it is satisfiable.
    step: usize,
    has_answers: bool,
    sweeps: Sweeps,
    driver: Driver,
    /// `None` if the steps are not all the same, or the planner has given up.
    one_step: Option<Box<OneStep>>,
    /// If the planner has decided the last step: its counters, and any world views.
    planned: Option<(Statistics, Option<WorldViews>)>,
    on_answer_sets: Option<Box<Configure>>,
    /// Those of the solvers that were dropped when the steps started again.
    earlier_statistics: elpis_solver::Statistics,
}

type Decision = Result<Verdict, Interrupted>;

type Configure = dyn FnMut(&mut AnswerSets) + Send;

/// One step of a [`Horizon`], searched up to its first answer.
#[derive(Debug)]
#[non_exhaustive]
pub struct Step<'a, Answers> {
    /// The horizon t.
    pub number: usize,
    /// Whether it has an answer.
    pub verdict: Verdict,
    /// Whether all steps before it have been refuted.
    pub is_shortest: bool,
    /// Whether it has a weak constraint or an element of `#minimize`.
    pub has_costs: bool,
    /// All its answers, the first included, if it is satisfiable.
    pub answers: Option<&'a mut Answers>,
}

impl Horizon {
    fn new(session: Session) -> Self {
        let incmode = session.grounder.incmode().expect("the program has `#include <incmode>`");
        let (driver, earlier_statistics) = Default::default();
        let sweeps = Sweeps::new(incmode);
        Self {
            session,
            grounded: 0,
            step: 0,
            has_answers: false,
            one_step: None,
            planned: None,
            sweeps,
            driver,
            on_answer_sets: None,
            earlier_statistics,
        }
    }

    /// Says whether to move on from a step that is hard, which by default it does not.
    ///
    /// A step then gets an allowance of work, and is left [open](Verdict::Open) if that runs out.
    /// Steps may be skipped, and come again with a larger allowance, so the run ends with an answer
    /// if any step has one. That need not be the [shortest](Step::is_shortest).
    pub fn set_move_on(&mut self, on: bool) {
        self.sweeps.moves_on = on;
    }

    /// Calls `configure` on each step's stream of answer sets, before its search starts.
    pub fn on_answer_sets(&mut self, configure: impl FnMut(&mut AnswerSets) + Send + 'static) {
        self.on_answer_sets = Some(Box::new(configure));
    }

    /// Goes to the next step and looks for a world view, unless the run is over.
    pub fn next_world_views(&mut self) -> Result<Option<Step<'_, WorldViews>>, Error> {
        if let Some(step) = self.next_by_planner()? {
            return Ok(Some(step.with(self.world_views_mut())));
        }
        let start = self.session.context.meter.work();
        let step = self.next(|this, allowance, branch| {
            let listing = Arc::clone(&this.session.program()?.listing);
            let Session { grounder, context: Grounded { options, meter, .. }, .. } = &this.session;
            let found = this
                .driver
                .refute(grounder, &listing, options, allowance.is_some(), meter)
                .and_then(|is_refuted| {
                    branch.allow(allowance);
                    Ok(!is_refuted && this.driver.search(listing, options, branch)?)
                });
            Ok(found.map(|found| if found { Verdict::Satisfiable } else { Verdict::Unsatisfiable }))
        })?;
        let work = self.session.context.meter.work() - start;
        self.one_step.iter_mut().for_each(|one_step| one_step.charge_unrolled(work));
        Ok(step.map(|step| step.with(self.world_views_mut())))
    }

    /// The next step, if the planner decides it without grounding it.
    fn next_by_planner(&mut self) -> Result<Option<Step<'static, ()>>, Error> {
        let is_due =
            |&mut number: &mut usize| number > 0 && OneStep::suits(&self.session.context.options);
        let Some(number) = self.sweeps.next.take_if(is_due) else { return Ok(None) };
        let meter = self.session.context.meter.clone();
        let stopped = |Interrupted| Error::stopped(&meter);
        meter.set_step(number);
        self.has_answers = false;
        if number == 1 && self.one_step.is_none() && self.session.is_stationary() {
            self.forget_steps();
            self.one_step = OneStep::new(&mut self.session).map_err(stopped)?.map(Box::new);
        }
        let Sweeps { incmode, moves_on, .. } = self.sweeps;
        let finding = self.one_step.as_mut().map(|it| it.decide(number, incmode, moves_on, &meter));
        let (finding, one_step) = (finding.transpose().map_err(stopped)?, self.one_step.as_ref());
        let (number, views, one_step) = match finding.zip(one_step) {
            Some((Finding::Refuted, one_step)) => (number, None, one_step),
            Some((Finding::Plan(plan), one_step))
                if one_step.may_answer(&self.session.context.options) =>
            {
                let steps = plan.steps;
                (
                    steps,
                    Some(one_step.world_views(plan, &self.session.context).map_err(stopped)?),
                    one_step,
                )
            }
            other => {
                let (next, is_over) = match other {
                    Some((Finding::Plan(plan), _)) => (plan.steps, true),
                    other => (number, matches!(other, Some((Finding::GaveUp, _)))),
                };
                self.one_step.take_if(|_| is_over);
                self.sweeps.next = Some(next);
                return Ok(None);
            }
        };
        let verdict = if views.is_some() { Verdict::Satisfiable } else { Verdict::Unsatisfiable };
        let has_costs = one_step.has_costs();
        self.planned = Some((one_step.statistics().clone(), views));
        Ok(Some(self.conclude(number, verdict, has_costs)))
    }

    /// Grounds the next step of a plain program and looks for an answer set, unless the run is
    /// over. One solver goes through the steps, and keeps what it learns.
    pub fn next_answer_sets(
        &mut self,
        reasoning: Reasoning,
    ) -> Result<Option<Step<'_, AnswerSets>>, Error> {
        let step = self.next(|this, allowance, meter| {
            meter.allow(allowance);
            let stream = this.session.answer_sets_on(reasoning, meter)?;
            this.on_answer_sets.iter_mut().for_each(|configure| configure(stream));
            Ok(stream.peek().map(|found| match found {
                true => Verdict::Satisfiable,
                false if stream.is_exhausted() => Verdict::Unsatisfiable,
                false => Verdict::Open,
            }))
        })?;
        Ok(step.map(|step| step.with(self.answer_sets_mut())))
    }

    /// Grounds the next step, and lets `search` decide it, given its allowance and a meter for that.
    fn next(
        &mut self,
        search: impl FnOnce(&mut Self, Option<u64>, Meter) -> Result<Decision, Error>,
    ) -> Result<Option<Step<'static, ()>>, Error> {
        let Some(number) = self.sweeps.take() else { return Ok(None) };
        let meter = self.session.context.meter.branch();
        meter.set_step(number);
        (self.step, self.has_answers, self.planned) = (number, false, None);
        self.ground_up_to(number)?;
        let has_costs = self.session.program()?.has_costs();
        let allowance = self.sweeps.allowance(number, self.session.grounder.lasting_rules());
        let verdict = match search(self, allowance, meter.clone())? {
            Ok(verdict) => verdict,
            Err(Interrupted) if meter.stopped().is_none() => Verdict::Open,
            Err(Interrupted) => return Err(Error::stopped(&meter)),
        };
        meter.allow(None);
        Ok(Some(self.conclude(number, verdict, has_costs)))
    }

    fn conclude(&mut self, number: usize, verdict: Verdict, has_costs: bool) -> Step<'static, ()> {
        self.session.context.meter.trace(|| format!("step {number}: {verdict:?}"));
        self.sweeps.record(number, verdict);
        if self.is_refuted() {
            self.sweeps.stop_waiting();
        }
        (self.step, self.has_answers) = (number, verdict == Verdict::Satisfiable);
        let is_shortest = self.sweeps.is_shortest(number);
        Step { number, verdict, is_shortest, has_costs, answers: None }
    }

    /// Drops what goes with the steps that have been grounded, since they are to start again.
    fn forget_steps(&mut self) {
        self.earlier_statistics = self.solver_statistics();
        (self.session.plain, self.driver, self.grounded) = (Plain::default(), Driver::default(), 0);
    }

    fn ground_up_to(&mut self, last: usize) -> Result<(), Error> {
        self.driver.rest();
        if last + 1 < self.grounded {
            self.forget_steps();
            self.session.grounder.restart();
        }
        for step in std::mem::replace(&mut self.grounded, last + 1)..=last {
            self.session.run(|grounder, host| grounder.ground_step(step, host))?;
        }
        Ok(())
    }

    /// The stream of the last step of [`next_world_views`](Self::next_world_views) again, if that
    /// is satisfiable.
    pub fn world_views_mut(&mut self) -> Option<&mut WorldViews> {
        let planned = self.planned.as_mut().and_then(|(_, views)| views.as_mut());
        planned.or(self.driver.stream()).filter(|_| self.has_answers)
    }

    /// The same for [`next_answer_sets`](Self::next_answer_sets).
    pub fn answer_sets_mut(&mut self) -> Option<&mut AnswerSets> {
        self.session.plain.stream().filter(|_| self.has_answers)
    }

    /// The greatest step that is known to have no answer.
    pub fn last_refuted(&self) -> Option<usize> {
        self.sweeps.last_refuted()
    }

    /// Whether it is proved that neither the last step nor any later one has a world view: for a
    /// planning problem, that there is no plan.
    pub fn is_refuted(&self) -> bool {
        self.one_step.as_ref().is_some_and(|one_step| one_step.is_refuted)
    }

    /// The program of the last step. If the search has done without it, this grounds it.
    pub fn program(&mut self) -> Result<Program, Error> {
        if self.planned.is_some() {
            self.ground_up_to(self.step)?;
        }
        self.session.snapshot()
    }

    /// Says why the [last refuted](Self::last_refuted) step has no answer, if there is such a step.
    ///
    /// # Errors
    ///
    /// As for [`Program::explain`].
    pub fn explain(&mut self) -> Result<Option<Explanation>, Error> {
        let Some(step) = self.last_refuted() else { return Ok(None) };
        self.step = step;
        self.ground_up_to(step)?;
        self.program()?.explain()
    }

    /// Reads a question for the answers of any step.
    ///
    /// # Errors
    ///
    /// As for [`Program::question`].
    pub fn question(&mut self, text: &str) -> Result<Question, Error> {
        let Grounded { origin, options, meter, .. } = &self.session.context;
        Question::new(text, origin, self.session.grounder.symbols_mut(), options, meter)
    }

    /// The first twenty warnings of all steps so far.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.session.warnings()
    }

    /// Whether any part has a subjective literal.
    pub fn is_epistemic(&self) -> bool {
        self.session.is_epistemic()
    }

    /// Whether any part has a `#show` statement.
    pub fn has_show(&self) -> bool {
        self.session.grounder.has_show()
    }

    /// Changes the semantics or the techniques for the steps to come.
    pub fn options_mut(&mut self) -> &mut Options {
        self.session.options_mut()
    }

    /// What the search for the world views of the last step has done. If the step was refuted by
    /// what is carried over, that counts all steps.
    pub fn statistics(&self) -> Statistics {
        let Some((planner, views)) = &self.planned else { return self.driver.statistics() };
        let mut statistics = planner.clone();
        views.iter().for_each(|views| statistics.absorb(&views.statistics()));
        statistics
    }

    /// What the search for answer sets has done in all steps.
    pub fn solver_statistics(&self) -> elpis_solver::Statistics {
        let mut statistics = self.earlier_statistics;
        statistics += self.session.plain.statistics();
        statistics
    }
}

impl Step<'_, ()> {
    fn with<Answers>(self, answers: Option<&mut Answers>) -> Step<'_, Answers> {
        let Self { number, verdict, is_shortest, has_costs, .. } = self;
        Step { number, verdict, is_shortest, has_costs, answers }
    }
}

impl fmt::Debug for Horizon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Horizon").field("sweeps", &self.sweeps).finish_non_exhaustive()
    }
}
