//! The questions that can be put to a task, each as a program.

use std::fmt;
use std::sync::Arc;

use elpis_grounder::pddl::{self, TRANSLATION};
use elpis_grounder::{Dialect, Grounder, Host};

use super::{Condition, Conflict, Failure, Plan};
use crate::answer::Symbol;
use crate::error::{Diagnostic, Error};
use crate::explain::shrink;
use crate::input::{Builder, Callbacks, Grounded};
use crate::limits::Limits;
use crate::options::{Options, Reasoning, Semantics};
use crate::search::Statistics;
use crate::steps::{Horizon, Prepared};

/// A domain and a problem. Limits and observers come from the [`Builder`] that has read them.
pub struct Task {
    task: Arc<pddl::Task>,
    context: Grounded<()>,
    statistics: Statistics,
    last_refuted: Option<usize>,
    /// Whether a search has shown that there is no plan.
    is_unsolvable: bool,
}

impl Builder {
    /// Reads all the texts as PDDL. Between them, they must hold one domain and one problem.
    /// Constants and facts have no effect.
    pub fn task(self) -> Result<Task, Error> {
        let (task, context) = self.run(Grounder::task)?.0.split();
        let (statistics, last_refuted, is_unsolvable) = Default::default();
        let task = Task { task: task.into(), context, statistics, last_refuted, is_unsolvable };
        task.check_initial_states().map(|()| task)
    }
}

impl Task {
    /// Reads a domain and a problem, without limits.
    pub fn new(domain: impl Into<String>, problem: impl Into<String>) -> Result<Self, Error> {
        let builder = Builder::default().source("<domain>", domain, Dialect::Pddl);
        builder.source("<problem>", problem, Dialect::Pddl).task()
    }

    /// The first twenty things in the PDDL that may be slips.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.context.warnings
    }

    /// The epistemic program that the task stands for, in clingo's syntax.
    pub fn translation(&self) -> &str {
        self.task.program()
    }

    /// Changes the techniques for searches that start from now on. The semantics and the
    /// reasoning have no effect.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.context.options
    }

    /// Replaces the limits for searches that start from now on, and starts their count afresh.
    pub fn set_limits(&mut self, limits: Limits) {
        self.context.meter = self.context.meter.restart(limits);
    }

    /// The first plan that is found, or `None` if there is none.
    pub fn plan(&mut self) -> Result<Option<Plan>, Error> {
        self.solve(true)
    }

    /// A plan with the fewest actions, or `None` if there is none.
    pub fn shortest_plan(&mut self) -> Result<Option<Plan>, Error> {
        self.solve(false)
    }

    /// The greatest length up to which the last search has shown that there is no plan.
    pub fn last_refuted(&self) -> Option<usize> {
        self.last_refuted
    }

    /// What the last search has done.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// Goals that no plan reaches together, or `None` if there is a plan.
    ///
    /// This searches for a plan for some of the goals, again and again. A limit that is reached
    /// after the first search gives a conflict that is not [minimal](Conflict::is_minimal).
    pub fn explain(&mut self) -> Result<Option<Conflict>, Error> {
        if !self.is_unsolvable && self.plan()?.is_some() {
            return Ok(None);
        }
        let task = Arc::clone(&self.task);
        let mut goals = task.goals();
        let shrunk = shrink(&mut goals, |some| {
            let program = self.write(|host| task.program_for(some, host))?;
            Ok(self.search(program, true)?.is_none())
        });
        if let Err(error @ Error::Input(_)) = shrunk {
            return Err(error);
        }
        let goals =
            goals.iter().map(|it| Condition::new(task.spell_goal(it), &self.context.sources));
        Ok(Some(Conflict { goals: goals.collect(), is_minimal: shrunk.is_ok() }))
    }

    /// Checks the text of a plan file, which diagnostics know by `name`. Gives a run that fails at
    /// the earliest step at which any does, or `None` if the plan is valid.
    ///
    /// # Errors
    ///
    /// If a line is no action of the task, or a limit is reached.
    pub fn validate(
        &self,
        name: impl Into<String>,
        plan: impl Into<String>,
    ) -> Result<Option<Failure>, Error> {
        let meter = &self.context.meter;
        let read = |host: Host<'_>| self.task.validation(name.into(), plan.into(), host);
        let (result, sources) = Callbacks::default().lend(meter, read);
        let validation = result.map_err(|it| Error::from_grounder(it, &sources.into(), meter))?;
        let mut horizon = self.horizon(validation.program.clone())?;
        while let Some(step) = horizon.next_answer_sets(Reasoning::default())? {
            if let Some(run) = step.answers.and_then(Iterator::next).transpose()? {
                let fault =
                    self.task.fault(&validation, step.number, run.symbols().map(Symbol::raw));
                return Ok(Some(Failure::new(fault, &self.context.sources)));
            }
        }
        Ok(None)
    }

    fn solve(&mut self, may_skip: bool) -> Result<Option<Plan>, Error> {
        let plan = self.search(self.translation().to_owned(), may_skip)?;
        self.is_unsolvable = plan.is_none();
        Ok(plan)
    }

    fn search(&mut self, program: String, may_skip: bool) -> Result<Option<Plan>, Error> {
        let mut horizon = self.horizon(program)?;
        horizon.set_move_on(may_skip);
        let plan = self.first_plan(&mut horizon);
        (self.statistics, self.last_refuted) = (horizon.statistics(), horizon.last_refuted());
        plan
    }

    fn first_plan(&self, horizon: &mut Horizon) -> Result<Option<Plan>, Error> {
        while let Some(step) = horizon.next_world_views()? {
            if let Some(view) = step.answers.and_then(Iterator::next).transpose()? {
                let actions = self.task.plan(view.known()?.into_iter().map(Symbol::raw));
                return Ok(Some(Plan { actions, is_shortest: step.is_shortest }));
            }
        }
        Ok(None)
    }

    /// Without an initial state there is no world view, which would read as "no plan".
    fn check_initial_states(&self) -> Result<(), Error> {
        let Some((program, error)) = self.write(|host| self.task.initial_states(host))? else {
            return Ok(());
        };
        let mut states = self.builder(program).ground()?.into_answer_sets(Reasoning::default())?;
        let error = || Error::Input(vec![Diagnostic::new(error, &self.context.sources)]);
        states.next().ok_or_else(error)?.map(drop)
    }

    fn horizon(&self, program: String) -> Result<Box<Horizon>, Error> {
        match self.builder(program).prepare()? {
            Prepared::Horizon(horizon) => Ok(horizon),
            Prepared::Program(_) => unreachable!("it is written with `#include <incmode>`"),
        }
    }

    fn builder(&self, program: String) -> Builder {
        let mut options = self.context.options.clone();
        (options.semantics, options.reasoning) = (Semantics::G91, Reasoning::default());
        options.cost_bound.clear();
        Builder::within(&self.context.meter, options).source(TRANSLATION, program, Dialect::Clingo)
    }

    fn write<T>(
        &self,
        write: impl FnOnce(Host<'_>) -> Result<T, elpis_grounder::Error>,
    ) -> Result<T, Error> {
        let Grounded { meter, sources, .. } = &self.context;
        Callbacks::default()
            .lend(meter, write)
            .map_err(|it| Error::from_grounder(it, sources, meter))
    }
}

impl fmt::Debug for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Task").field("options", &self.context.options).finish_non_exhaustive()
    }
}
