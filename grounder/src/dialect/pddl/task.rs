//! A task that has been read: its programs, and their answers in the user's words.

use super::lists;
use super::model::{Binding, Call, Formula, Model, Quantity, Signed, VariableId};
use super::names::Name;
use super::read;
use super::write::{Legend, Writer};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Error, Fallible};
use crate::host::{Host, Monitor};
use crate::source::{SourceId, Sources, Span};
use crate::symbol::{Symbol, Symbols, Value};

/// A `forall` in the goal is one goal, and not one for each object, beyond this many.
const MAX_GOALS: usize = 1 << 14;

/// A domain and a problem.
#[derive(Debug)]
pub struct Task {
    model: Model,
    sources: Sources,
    pub(crate) program: String,
}

/// A conjunct of the goal.
#[derive(Clone, Debug)]
pub struct Goal<'a> {
    condition: Signed<'a>,
    binding: Binding,
}

/// A plan, and the program that looks for a run in which it fails.
#[derive(Debug)]
pub struct Validation {
    /// It has a growing horizon, and an answer set at the first step at which a run fails.
    pub program: String,
    plan: Vec<Call>,
    legend: Legend,
}

/// A run in which a plan fails.
#[derive(Debug)]
pub struct Fault {
    /// The number and the action of the step that cannot be taken, unless it is the goal that fails.
    pub step: Option<(usize, String)>,
    /// What is false, and where it is written.
    pub condition: (String, Span),
    /// The uncertain atoms that are true at the start.
    pub initial_state: Vec<String>,
    /// The steps with a `oneof`, each with the outcome that it has had.
    pub outcomes: Vec<(usize, String)>,
}

impl Task {
    pub(crate) fn read(
        files: &[SourceId],
        sources: &Sources,
        monitor: &mut Monitor<'_>,
    ) -> Fallible<Self> {
        let model = read::model(files, sources, monitor)?;
        let none = Binding::new();
        let goals = model.goals.iter().map(|goal| (goal.holds(), &none));
        let program = Writer::new(&model, monitor).planning(goals)?;
        Ok(Self { model, sources: sources.clone(), program })
    }

    /// The program whose world views are the plans. It shows `do(ACTION,STEP)`.
    pub fn program(&self) -> &str {
        &self.program
    }

    /// The same program for only some of the goals.
    pub fn program_for(&self, goals: &[Goal<'_>], host: Host<'_>) -> Result<String, Error> {
        let goals = goals.iter().map(|goal| (goal.condition, &goal.binding));
        Writer::new(&self.model, &mut Monitor::new(host)).planning(goals).map_err(|error| *error)
    }

    /// If `:init` may contradict itself: a plain program that then has no answer set, and the error
    /// to give.
    pub fn initial_states(&self, host: Host<'_>) -> Result<Option<(String, Diagnostic)>, Error> {
        let init = &self.model.init;
        if init.groups.is_empty() && init.constraints.is_empty() {
            return Ok(None);
        }
        let program = Writer::new(&self.model, &mut Monitor::new(host)).initial_states();
        let error =
            Diagnostic::new(DiagnosticKind::Invalid, init.span, "there is no initial state")
                .with_help(
                    "remove a fact, a `not`, an `or` or a `oneof` that contradicts the others",
                );
        Ok(Some((program.map_err(|error| *error)?, error)))
    }

    /// The conjuncts of the goal, with `forall` spelled out.
    pub fn goals(&self) -> Vec<Goal<'_>> {
        let (mut goals, mut allowance) = (Vec::new(), MAX_GOALS);
        for goal in &self.model.goals {
            self.split(goal.holds(), &[], &mut allowance, &mut goals);
        }
        goals
    }

    fn split<'a>(
        &self,
        goal: Signed<'a>,
        outer: &[(VariableId, Name)],
        allowance: &mut usize,
        goals: &mut Vec<Goal<'a>>,
    ) {
        for condition in goal.parts(Quantity::All) {
            if let Formula::Quantified(_, variables, body) = condition.formula
                && *allowance > 0
                && condition.quantity() == Some(Quantity::All)
                && let Some(bindings) = self.model.bindings(variables, *allowance)
            {
                *allowance = allowance.saturating_sub(bindings.len().max(1));
                for binding in bindings {
                    let binding = [outer, &binding].concat();
                    self.split(body.is(condition.is_true), &binding, allowance, goals);
                }
            } else {
                *allowance = allowance.saturating_sub(1);
                goals.push(Goal { condition, binding: outer.to_vec() });
            }
        }
    }

    /// A goal in PDDL, and where it is written.
    pub fn spell_goal(&self, Goal { condition, binding }: &Goal<'_>) -> (String, Span) {
        (self.quote(condition.span, condition.is_true, binding), condition.span)
    }

    /// The plan in the shown atoms of a world view.
    pub fn plan<'a>(&self, shown: impl Iterator<Item = (Symbol, &'a Symbols)>) -> Vec<String> {
        let step = |(atom, symbols)| match parts(atom, symbols) {
            ("do", &[action, step]) => Some((symbols.as_number(step), self.spell(action, symbols))),
            _ => None,
        };
        let mut steps: Vec<_> = shown.filter_map(step).collect();
        steps.sort_unstable();
        steps.into_iter().map(|(_, action)| action).collect()
    }

    /// Reads a plan file. An error refers to the sources that come with it.
    pub fn validation(
        &self,
        name: String,
        text: String,
        host: Host<'_>,
    ) -> (Result<Validation, Error>, Sources) {
        let (mut sources, monitor) = (self.sources.clone(), &mut Monitor::new(host));
        let file = sources.add(name, text);
        let result = read::plan(file, &sources, &self.model, monitor).and_then(|plan| {
            let (program, legend) = Writer::new(&self.model, monitor).validation(&plan)?;
            Ok(Validation { program, plan, legend })
        });
        (result.map_err(|error| *error), sources)
    }

    /// The run in the shown atoms of an answer set of `validation`, which has ended at `step`.
    pub fn fault<'a>(
        &self,
        Validation { plan, legend, .. }: &Validation,
        step: usize,
        shown: impl Iterator<Item = (Symbol, &'a Symbols)>,
    ) -> Fault {
        let (mut missed, mut initial_state, mut outcomes) = (Vec::new(), Vec::new(), Vec::new());
        for (atom, symbols) in shown {
            let number = |it| symbols.as_number(it).expect("it is written as a number") as usize;
            let bind = |step: usize, variables: &[VariableId], values: &[Symbol]| {
                let objects = values.iter().map(|&it| parts(it, symbols).0);
                self.binding(plan.get(step - 1), variables, objects)
            };
            match parts(atom, symbols) {
                ("start", &[fluent]) => initial_state.push(self.spell(fluent, symbols)),
                ("fails", &[demand, values, _]) => {
                    let (span, is_true, variables) = &legend.demands[number(demand)];
                    let binding = bind(step, variables, parts(values, symbols).1);
                    missed.push((*span, self.quote(*span, *is_true, &binding)));
                }
                ("outcome", &[draw, outcome, time]) if number(time) < step => {
                    let (draw, values) = parts(draw, symbols).1.split_at(1);
                    let (spans, variables) = &legend.draws[number(draw[0])];
                    let binding = bind(number(time), variables, values);
                    outcomes.push((
                        number(time),
                        self.quote(spans[number(outcome) - 1], true, &binding),
                    ));
                }
                _ => {}
            }
        }
        initial_state.sort_unstable();
        outcomes.sort_unstable();
        let (span, condition) = missed.into_iter().min().expect("the program demands a failure");
        let step = plan.get(step - 1).map(|call| (step, self.spell_call(call)));
        Fault { step, condition: (condition, span), initial_state, outcomes }
    }

    /// The arguments of a call, and the `objects` with these identifiers for more `variables`.
    fn binding<'a>(
        &self,
        call: Option<&Call>,
        variables: &[VariableId],
        objects: impl Iterator<Item = &'a str>,
    ) -> Binding {
        let parameters = call.map_or(&[][..], |call| &self.model.actions[call.action].parameters);
        let arguments = call.iter().flat_map(|call| call.arguments.iter().copied());
        let objects = objects.filter_map(|it| self.model.names.of_identifier(it));
        parameters.iter().chain(variables).copied().zip(arguments.chain(objects)).collect()
    }

    fn spell_call(&self, call: &Call) -> String {
        let names = [&self.model.actions[call.action].name].into_iter().chain(&call.arguments);
        parenthesize(names.map(|&name| self.model.names.word(name)))
    }

    /// A ground atom or action of a program, in PDDL.
    fn spell(&self, term: Symbol, symbols: &Symbols) -> String {
        let (name, arguments) = parts(term, symbols);
        let identifiers =
            [name].into_iter().chain(arguments.iter().map(|&it| parts(it, symbols).0));
        let names = &self.model.names;
        parenthesize(identifiers.map(|it| names.of_identifier(it).map_or(it, |it| names.word(it))))
    }

    /// What is written at `span`, on one line and with objects for variables; or its negation.
    fn quote(&self, span: Span, is_true: bool, binding: &Binding) -> String {
        let text = self.sources.text(span.source())[span.range()].to_lowercase();
        let mut line = String::new();
        for word in lists::tokens(&text).map(|range| &text[range]) {
            if !(line.is_empty() || line.ends_with('(') || word == ")") {
                line.push(' ');
            }
            let bound = binding.iter().rfind(|(variable, _)| self.model[*variable].word == word);
            line.push_str(bound.map_or(word, |&(_, object)| self.model.names.word(object)));
        }
        if is_true { line } else { format!("(not {line})") }
    }
}

fn parenthesize<'a>(words: impl Iterator<Item = &'a str>) -> String {
    format!("({})", words.collect::<Vec<_>>().join(" "))
}

/// The name and the arguments of a term.
fn parts(term: Symbol, symbols: &Symbols) -> (&str, &[Symbol]) {
    match symbols.value(term) {
        Value::Function { name, arguments, .. } => (name, arguments),
        _ => ("", &[]),
    }
}
