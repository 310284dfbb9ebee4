//! From a task to a program.
//!
//! A state is the atoms `holds(F,t)`, and a step reads only the state before it. Static predicates
//! are facts `static(F)`, which pick the instances of actions and never enter a state. The user's
//! names occur only in terms, so they cannot clash with the predicates of the encoding.

mod actions;
mod conditions;
mod init;
mod terms;

use std::fmt::Display;

use rustc_hash::FxHashSet;

use super::model::{Action, Binding, Call, Model, Signed, Type, VariableId};
use super::names::Name;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::host::Monitor;
use crate::source::Span;
use terms::application;

/// The longest program, in bytes. A condition is repeated for each effect under it.
const MAX_TEXT: usize = 1 << 28;

const PREAMBLE: &str = "\
#include <incmode>.
#defined is_a/2. #defined static/1. #defined initially/1. #defined unknown/1. #defined either/2.
#defined action/1. #defined deleted/2. #defined met/2.";

const CHOICE: &str = "\
% At most one action is done, and it is the same in all runs.
do(A,t) :- action(A), &m{ do(A,t) }.
:- #count{ A : do(A,t) } > 1.";

const INERTIA: &str = "\
% What is not deleted stays. So an add wins over a delete.
holds(F,t) :- holds(F,t-1), not deleted(F,t).";

/// No constraint is needed, so no choice can leave a step without an answer set.
const OUTCOMES: &str = "
% A draw among N outcomes takes the last, or else is a draw among the others.
{ outcome(D,N,t) } :- draw(D,N,t), N > 1.
draw(D,N-1,t) :- draw(D,N,t), N > 1, not outcome(D,N,t).
outcome(D,1,t) :- draw(D,1,t).";

/// What a failed run shows: the demands that it misses, its start, and its outcomes.
const REPORT: &str = "\
:- query(t), not fails(_,_,t).
#defined fails/3. #defined outcome/3. #defined plan/2.
#program base.
#show fails/3. #show outcome/3.
#show start(F) : holds(F,0), not initially(F).";

/// Parts of the task that a program refers to by their positions.
#[derive(Default, Debug)]
pub(super) struct Legend {
    /// What `fails(N,with(...),T)` says is missed, and the variables that `with` has the values of.
    pub(super) demands: Vec<(Span, bool, Vec<VariableId>)>,
    /// The outcomes of the draw `oneof(N,...)`, and the variables whose values follow the number.
    pub(super) draws: Vec<(Vec<Span>, Vec<VariableId>)>,
}

/// What becomes of a condition that has to hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Demand {
    /// A constraint on knowledge.
    Known,
    /// A constraint on answer sets.
    True,
    /// A rule that reports its failure.
    Watched,
}

pub(super) struct Writer<'a, 'h> {
    model: &'a Model,
    monitor: &'a mut Monitor<'h>,
    text: String,
    legend: Legend,
    /// How many helper atoms stand for formulas.
    formulas: usize,
    /// The place to blame if the text gets too long.
    place: Span,
    demand: Demand,
    /// The time of the state that conditions read.
    state: &'static str,
    /// The action in hand.
    action: Option<&'a Action>,
    /// The variables that are written as objects.
    binding: &'a [(VariableId, Name)],
    /// The quantified variables that `body` binds.
    quantified: Vec<VariableId>,
    /// What the rules that are being written have in their bodies.
    body: Vec<String>,
}

impl<'a, 'h> Writer<'a, 'h> {
    pub(super) fn new(model: &'a Model, monitor: &'a mut Monitor<'h>) -> Self {
        Self {
            model,
            monitor,
            text: String::new(),
            legend: Legend::default(),
            formulas: 0,
            place: model.init.span,
            demand: Demand::True,
            state: "0",
            action: None,
            binding: &[],
            quantified: Vec::new(),
            body: Vec::new(),
        }
    }

    /// The program whose world views at step t are the plans for `goals` with up to t actions.
    pub(super) fn planning(
        mut self,
        goals: impl Iterator<Item = (Signed<'a>, &'a Binding)>,
    ) -> Fallible<String> {
        let [domain, problem] = [0, 1].map(|it| self.model.names.word(self.model.titles[it]));
        self.line(format_args!("% The problem {problem} of the domain {domain}."))?;
        self.line(format_args!("{PREAMBLE}\n#show do/2."))?;
        self.world()?;
        self.instances()?;
        self.line(format_args!("\n#program step(t).\n{CHOICE}"))?;
        self.demand = Demand::Known;
        self.transition(self.model.actions.iter())?;
        self.goals(goals, "query(t)".to_owned())?;
        Ok(self.text)
    }

    /// The program whose answer sets at step t are the runs in which `plan` fails at its action t,
    /// or one step after its last action at the goal.
    pub(super) fn validation(mut self, plan: &[Call]) -> Fallible<(String, Legend)> {
        self.line(format_args!("{PREAMBLE}\n#const imax = {}.", plan.len() + 2))?;
        self.world()?;
        for (step, call) in (1..).zip(plan) {
            let name = self.name(self.model.actions[call.action].name);
            let action = application(name, call.arguments.iter().map(|&it| self.name(it)));
            self.line(format_args!("plan({action},{step})."))?;
        }
        self.line("action(A) :- plan(A,_).\n#program step(t).\ndo(A,t) :- plan(A,t).")?;
        self.demand = Demand::Watched;
        let used: FxHashSet<_> = plan.iter().map(|call| call.action).collect();
        let actions = self.model.actions.iter().enumerate().filter(|(it, _)| used.contains(it));
        self.transition(actions.map(|(_, action)| action))?;
        const NONE: &Binding = &Binding::new();
        let goals = self.model.goals.iter().map(|goal| (goal.holds(), NONE));
        self.goals(goals, format!("t = {}", plan.len() + 1))?;
        self.line(REPORT)?;
        Ok((self.text, self.legend))
    }

    /// A plain program that has an answer set if there is an initial state.
    pub(super) fn initial_states(mut self) -> Fallible<String> {
        self.init()?;
        Ok(self.text)
    }

    /// The part `base`, but for the actions.
    fn world(&mut self) -> Fallible {
        self.line("\n#program base.\n% The objects and their types.")?;
        let universe = &self.model.universe;
        let objects = universe.objects.iter();
        let typed =
            objects.flat_map(|object| universe.types[object].iter().map(move |it| (object, it)));
        let facts = typed
            .map(|(&object, &kind)| format!("is_a({},{}).", self.name(object), self.name(kind)));
        self.facts(facts.collect())?;
        for &(child, parent) in &universe.subtypes {
            self.line(format_args!(
                "is_a(X,{}) :- is_a(X,{}).",
                self.name(parent),
                self.name(child)
            ))?;
        }
        let mut seen = FxHashSet::default();
        let ranges = self.model.variables.iter().map(|variable| &variable.range);
        ranges
            .filter(|&range| seen.insert(range))
            .try_for_each(|range| self.define_range(range))?;
        let (fixed, _) = self.initial_facts();
        if !fixed.is_empty() {
            self.line("\n% What never changes.")?;
            self.facts(fixed.iter().map(|it| format!("static({}).", self.atom(it))).collect())?;
        }
        self.init()
    }

    fn define_range(&mut self, range: &Type) -> Fallible {
        let types: Vec<_> = range.iter().map(|&kind| self.name(kind)).collect();
        match range[..] {
            _ if range.contains(&Name::OBJECT) => self.line("is_a(X,object) :- is_a(X,_)."),
            [_] => Ok(()),
            _ => self.line(format_args!(
                "is_a(X,{}) :- is_a(X,({})).",
                self.range(range),
                types.join(";")
            )),
        }
    }

    fn transition(&mut self, mut actions: impl Iterator<Item = &'a Action>) -> Fallible {
        self.state = "t-1";
        self.line(INERTIA)?;
        actions.try_for_each(|action| self.action(action))?;
        if self.legend.draws.is_empty() { Ok(()) } else { self.line(OUTCOMES) }
    }

    /// `when` says at which step they are due.
    fn goals(
        &mut self,
        goals: impl Iterator<Item = (Signed<'a>, &'a Binding)>,
        when: String,
    ) -> Fallible {
        self.line("\n#program check(t).\n% The goal is known.")?;
        (self.state, self.action, self.body) = ("t", None, vec![when]);
        for (goal, binding) in goals {
            (self.place, self.binding) = (goal.span, binding);
            self.require(goal)?;
        }
        Ok(())
    }

    /// Writes `head :- body.`
    fn rule(&mut self, head: &str) -> Fallible {
        match (head, self.body.join(", ")) {
            ("", body) if body.is_empty() => self.line(":- #true."),
            ("", body) => self.line(format_args!(":- {body}.")),
            (head, body) if body.is_empty() => self.line(format_args!("{head}.")),
            (head, body) => self.line(format_args!("{head} :- {body}.")),
        }
    }

    /// Runs `write`, and then takes back what it has added to the body.
    fn nested(&mut self, write: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
        let (literals, variables) = (self.body.len(), self.quantified.len());
        write(self)?;
        self.body.truncate(literals);
        self.quantified.truncate(variables);
        Ok(())
    }

    /// Fills lines with facts.
    fn facts(&mut self, facts: Vec<String>) -> Fallible {
        const WIDTH: usize = 100;
        let mut line = String::new();
        for fact in facts {
            if !line.is_empty() && line.len() + fact.len() >= WIDTH {
                self.line(std::mem::take(&mut line).trim_end())?;
            }
            line.extend([&fact, " "]);
        }
        if line.is_empty() { Ok(()) } else { self.line(line.trim_end()) }
    }

    fn line(&mut self, line: impl Display) -> Fallible {
        let before = self.text.len();
        self.text.extend([&line.to_string(), "\n"]);
        if self.text.len() > MAX_TEXT {
            let message = format!("the task's program is longer than {} MiB", MAX_TEXT >> 20);
            let help =
                "use parameters and `forall` in place of long lists of conditions and effects";
            return Err(Diagnostic::limit(self.place, message).with_help(help).into());
        }
        self.monitor.spend((self.text.len() - before).div_ceil(8), || self.text.capacity())
    }
}
