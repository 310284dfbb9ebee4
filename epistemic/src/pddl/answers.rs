//! What a task answers with, all of it spelled in PDDL.

use std::fmt::{self, Display};
use std::sync::Arc;

use elpis_grounder::pddl::Fault;
use elpis_grounder::{Sources, Span};

use crate::error::Location;

/// Actions that can be done, and reach the goal, from every initial state and under every outcome.
///
/// It displays as a plan file, with one action on each line.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Plan {
    pub(super) actions: Vec<String>,
    pub(super) is_shortest: bool,
}

/// A precondition or a goal, or one conjunct of it.
#[derive(Clone, Debug)]
pub struct Condition {
    text: String,
    location: Location,
}

/// Goals that cannot be known together. It displays as a sentence and a line for each.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub(super) goals: Vec<Condition>,
    pub(super) is_minimal: bool,
}

/// A run in which a plan goes wrong. It displays as some lines that say how.
#[derive(Clone, Debug)]
pub struct Failure {
    step: Option<(usize, String)>,
    condition: Condition,
    initial_state: Vec<String>,
    outcomes: Vec<(usize, String)>,
}

impl Plan {
    /// The actions in order, each as `(name argument ...)` in lower case.
    pub fn actions(&self) -> &[String] {
        &self.actions
    }

    /// Whether it is proved that no plan has fewer actions.
    pub fn is_shortest(&self) -> bool {
        self.is_shortest
    }
}

impl Condition {
    pub(super) fn new((text, span): (String, Span), sources: &Arc<Sources>) -> Self {
        Self { text, location: Location::new(span, sources) }
    }

    /// The condition on one line, with objects in the place of its free variables.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where it is written.
    pub fn location(&self) -> &Location {
        &self.location
    }
}

impl Conflict {
    /// The goals, in the order of the problem.
    pub fn goals(&self) -> &[Condition] {
        &self.goals
    }

    /// Whether there is a plan for the rest if any one of them is dropped. If not, a limit was
    /// reached on the way.
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }
}

impl Failure {
    pub(super) fn new(fault: Fault, sources: &Arc<Sources>) -> Self {
        let Fault { step, condition, initial_state, outcomes } = fault;
        Self { step, condition: Condition::new(condition, sources), initial_state, outcomes }
    }

    /// The number, from 1, and the action of the step that cannot be taken. It is `None` if all
    /// can be, and the goal is missed.
    pub fn step(&self) -> Option<(usize, &str)> {
        self.step.as_ref().map(|(number, action)| (*number, action.as_str()))
    }

    /// What is false at that point.
    pub fn condition(&self) -> &Condition {
        &self.condition
    }

    /// The atoms that are true at the start of the run, without those that always are.
    pub fn initial_state(&self) -> &[String] {
        &self.initial_state
    }

    /// The outcome of each `oneof` effect on the way, with the number of its step.
    pub fn outcomes(&self) -> impl ExactSizeIterator<Item = (usize, &str)> {
        self.outcomes.iter().map(|(step, outcome)| (*step, outcome.as_str()))
    }
}

impl Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.actions.iter().try_for_each(|action| writeln!(f, "{action}"))
    }
}

impl Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.goals.len() {
            1 => "no plan makes this goal known:",
            _ => "no plan makes these goals known together:",
        })?;
        self.goals.iter().try_for_each(|it| write!(f, "\n  {} at {}", it.text, it.location))?;
        let caveat = "\nthe search was stopped, so some of them may be spare";
        if self.is_minimal { Ok(()) } else { f.write_str(caveat) }
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.step() {
            Some((number, action)) => write!(f, "step {number}, {action}: the precondition")?,
            None => write!(f, "after the last step: the goal")?,
        }
        write!(f, " {} at {} is false", self.condition.text, self.condition.location)?;
        match self.initial_state.join(" ") {
            atoms if atoms.is_empty() => {
                write!(f, "\nin the initial state, no uncertain atom is true")?
            }
            atoms => write!(f, "\nin the initial state, these uncertain atoms are true: {atoms}")?,
        }
        self.outcomes().try_for_each(|(step, it)| write!(f, "\nstep {step} has the outcome {it}"))
    }
}
