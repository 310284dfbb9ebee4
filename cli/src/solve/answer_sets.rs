//! The answer sets of a plain program.

use elpis::{AnswerSets, DiagnosticKind, Error, Horizon, Optimization, Program, Question};

use super::ending::{counted, fail, finish};
use super::{explain, steps};
use crate::arguments::Arguments;
use crate::output::answer_sets::Printer;
use crate::output::{Answer, Counters, Ending, messages, report};
use crate::stand_in::Role;

pub(super) fn of_program(program: Program, arguments: &Arguments) -> ! {
    let is_epistemic = program.is_epistemic();
    let questions = explain::questions(arguments, |text| program.question(text));
    // A clone keeps the rules alive, which the solver would otherwise free.
    let kept = arguments.explain.then(|| program.clone());
    let mut stream = program.into_answer_sets(arguments.reasoning()).unwrap_or_else(|error| {
        refuse_if_epistemic(&error, is_epistemic, arguments);
        fail(&error, &[])
    });
    restriction(arguments)(&mut stream);
    hint_if_idle(&stream, arguments);
    report::begin_call(None);
    let outcome = list(&mut stream, &questions, arguments).map(report::end_call);
    if let (Some(program), Ok(())) = (kept, &outcome) {
        explain::if_unsatisfiable(arguments, || program.explain());
    }
    finish(outcome, arguments, || counters(stream.statistics(), arguments))
}

pub(super) fn of_horizon(mut horizon: Horizon, arguments: &Arguments) -> ! {
    horizon.on_answer_sets(restriction(arguments));
    let questions = explain::questions(arguments, |text| horizon.question(text));
    let outcome = steps::run(&mut horizon, |horizon| {
        let Some(step) = horizon.next_answer_sets(arguments.reasoning())? else { return Ok(false) };
        // A count is one number, so it is that of the first step with any answer set.
        let is_last = arguments.count && step.answers.is_some();
        steps::report(step, |stream, _| list(stream, &questions, arguments)).map(|()| !is_last)
    });
    match &outcome {
        Ok(()) => explain::if_unsatisfiable(arguments, || horizon.explain()),
        Err(error) => refuse_if_epistemic(error, horizon.is_epistemic(), arguments),
    }
    finish(outcome, arguments, || counters(horizon.solver_statistics(), arguments))
}

/// Names the flags of the domain heuristic that have no effect.
fn hint_if_idle(stream: &AnswerSets, arguments: &Arguments) {
    let (asked, done) = (arguments.reasoning(), stream.reasoning().unwrap_or_default());
    if asked.steering != done.steering {
        messages::hint("`--dom-mod` has no effect without `--heuristic=Domain`");
    }
    if asked.inclusion != done.inclusion {
        messages::hint(
            "`--enum-mode=domRec` has no effect unless `--heuristic=Domain` gives some atoms a \
             level, by `#heuristic` or `--dom-mod`; `--minimal` needs neither",
        );
    }
}

/// Sets the bound on costs and the limit on a search.
fn restriction(arguments: &Arguments) -> impl FnMut(&mut AnswerSets) + Send + use<> {
    let (bound, limit) = (arguments.extras.cost_bound.clone(), arguments.extras.search_limit);
    move |stream| {
        if !bound.is_empty() {
            stream.bound_costs(&bound);
        }
        if let Some((conflicts, restarts)) = limit {
            stream.limit_search(conflicts, restarts);
        }
    }
}

fn list(
    stream: &mut AnswerSets,
    questions: &[Question],
    arguments: &Arguments,
) -> Result<Ending, Error> {
    if arguments.count {
        return counted(stream.total(), arguments);
    }
    let (reasoning, printer) = (stream.reasoning().unwrap_or_default(), Printer::new(arguments));
    let optimizes =
        matches!(reasoning.optimization, Optimization::Improving | Optimization::AllOptimal);
    let limit = arguments.answer_limit(optimizes || reasoning.consequences.is_some());
    // As in clingo, the answers on the way to the optimum do not count when all optimal ones follow.
    let seeks_all_optimal = optimizes
        && (reasoning.optimization == Optimization::AllOptimal
            || reasoning.consequences.is_some()
            || reasoning.inclusion.is_some());

    let (mut answer, mut approaching, mut listed) = (Answer::default(), 0, 0);
    while let Some(answer_set) = stream.next().transpose()? {
        let counts = !seeks_all_optimal || answer_set.is_optimal();
        let number = if counts { &mut listed } else { &mut approaching };
        *number += 1;
        let (whys, outcome) = explain::answers(questions, |question| answer_set.why(question));
        printer.print(*number, &answer_set, &whys, &mut answer);
        report::add(&mut answer);
        outcome?;
        if listed == limit || is_good_enough(answer_set.costs(), &arguments.extras.good_costs) {
            break;
        }
    }
    Ok(if stream.is_exhausted() { Ending::Exhausted } else { Ending::Enough })
}

/// Only the priorities that both lists have are compared.
fn is_good_enough(costs: &[i64], good: &[i64]) -> bool {
    let shared = costs.len().min(good.len());
    shared > 0 && costs[..shared] <= good[..shared]
}

fn counters(statistics: elpis::solver::Statistics, arguments: &Arguments) -> Vec<Counters> {
    // clingo's JSON has the choices, conflicts and restarts under this key.
    let heading = if arguments.role.is_borrowed() { "Core" } else { "Solver" };
    vec![(heading, statistics.counters().collect())]
}

fn refuse_if_epistemic(error: &Error, is_epistemic: bool, arguments: &Arguments) {
    let (Error::Input(errors), true) = (error, is_epistemic) else { return };
    if errors[0].kind() != DiagnosticKind::Unsupported {
        return;
    }
    let advice = match arguments.role {
        Role::Elpis => "for its world views leave out `--asp`; `--expand` adds their answer sets",
        _ => "for its world views, start the arguments with `--as eclingo`",
    };
    messages::errors(errors, Some(advice));
    report::cut_short(Ending::Refused, &[])
}
