//! The planner under a search's limits and on its threads. It has no budget of its own, but pauses
//! when told to.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use elpis_planner::{Effort, Outcome, Planner, Task};

use crate::limits::Share;
use crate::search::runtime::{Context, Fallible};

/// The work between two looks at the limits: under a millisecond.
const WORK_AT_ONCE: u64 = 1 << 16;

/// The searches for one task, dealt to the threads.
pub(super) struct Team(Vec<Member>);

struct Member {
    planner: Planner,
    effort: Effort,
    outcome: Outcome,
    memory: Share,
}

impl Team {
    pub(super) fn new(task: Task, context: &Context) -> Self {
        let member = |planner| Member {
            planner,
            effort: Effort::default(),
            outcome: Outcome::Paused,
            memory: context.meter().share(0),
        };
        Self(Planner::team(task, context.threads()).into_iter().map(member).collect())
    }

    /// Searches until there is a result, the clock has passed the deadline, or all plans of up to
    /// `steps` have been given.
    pub(super) fn run(
        &mut self,
        deadline: u64,
        steps: usize,
        context: &mut Context,
    ) -> Fallible<Outcome> {
        let is_over = AtomicBool::new(false);
        let run = context.side_by_side(&mut self.0, |member| {
            member
                .run(deadline, steps, &is_over, context)
                .inspect_err(|_| is_over.store(true, Relaxed))?;
            Ok(true)
        });
        let states = self.0.iter_mut().map(|member| std::mem::take(&mut member.effort.states));
        context.statistics.states += states.sum::<u64>();
        run?;
        self.0.retain(|member| member.outcome != Outcome::GaveUp);
        let otherwise = if self.0.is_empty() { Outcome::GaveUp } else { Outcome::Paused };
        let result = self.0.iter_mut().find(|member| member.outcome != Outcome::Paused);
        Ok(result
            .map_or(otherwise, |member| std::mem::replace(&mut member.outcome, Outcome::Paused)))
    }

    /// No plan has fewer steps than this, but for those that it has given.
    pub(super) fn lower_bound(&self) -> usize {
        self.0.iter().map(|member| member.planner.lower_bound()).max().unwrap_or(0)
    }
}

impl Member {
    fn run(
        &mut self,
        deadline: u64,
        steps: usize,
        is_over: &AtomicBool,
        context: &Context,
    ) -> Fallible<()> {
        while self.outcome == Outcome::Paused && !is_over.load(Relaxed) {
            let (before, rest) = (self.effort, deadline.saturating_sub(context.now()));
            self.outcome = self.planner.run(rest.clamp(1, WORK_AT_ONCE), &mut self.effort);
            self.memory.resize(self.planner.memory());
            context.meter().note_states(self.effort.states - before.states, self.effort.estimate);
            context.spend(1 + (self.effort.work() - before.work()) as usize)?;
            let has_result = matches!(self.outcome, Outcome::Plan(_) | Outcome::NoPlan);
            is_over.fetch_or(
                has_result || context.now() >= deadline || self.planner.lower_bound() > steps,
                Relaxed,
            );
        }
        Ok(())
    }
}
