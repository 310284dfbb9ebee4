//! The answer sets of a plain program.

use elpis::{AnswerSets, Error, Optimization, Program};

use super::finish;
use crate::arguments::Arguments;
use crate::output::answer_sets::Printer;
use crate::output::{Answer, Counters, Ending, messages, report};
use crate::stand_in::Role;

pub(crate) fn solve(program: Program, arguments: &Arguments) -> ! {
    let (has_costs, is_epistemic) = (program.has_costs(), program.is_epistemic());
    let mut answer_sets = match program.into_answer_sets(arguments.reasoning()) {
        Ok(answer_sets) => answer_sets,
        Err(Error::Input(errors)) if is_epistemic => refuse_epistemic(&errors, arguments),
        Err(error) => finish(Err(error), arguments, Vec::new),
    };
    report::begin_call();
    let outcome = list(&mut answer_sets, has_costs, arguments).map(report::end_call);
    finish(outcome, arguments, || counters(answer_sets.statistics(), arguments))
}

fn list(stream: &mut AnswerSets, has_costs: bool, arguments: &Arguments) -> Result<Ending, Error> {
    let (reasoning, printer) = (arguments.reasoning(), Printer::new(arguments));
    let optimizes = has_costs
        && matches!(reasoning.optimization, Optimization::Improving | Optimization::AllOptimal);
    let limit = arguments.answer_limit(optimizes || reasoning.consequences.is_some());
    // As in clingo, the answers on the way to the optimum do not count when all optimal ones follow.
    let seeks_all_optimal = optimizes
        && (reasoning.optimization == Optimization::AllOptimal || reasoning.consequences.is_some());

    let (mut answer, mut approaching, mut counted) = (Answer::default(), 0, 0);
    while let Some(answer_set) = stream.next().transpose()? {
        let counts = !seeks_all_optimal || answer_set.is_optimal();
        let number = if counts { &mut counted } else { &mut approaching };
        *number += 1;
        printer.print(*number, &answer_set, &mut answer);
        report::add(&mut answer);
        if counted == limit || is_good_enough(answer_set.costs(), &arguments.extras.good_costs) {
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

fn refuse_epistemic(errors: &[elpis::Diagnostic], arguments: &Arguments) -> ! {
    let advice = match arguments.role {
        Role::Elpis => "for its world views leave out `--asp`; `--expand` adds their answer sets",
        _ => "for its world views, start the arguments with `--as eclingo`",
    };
    messages::errors(errors, Some(advice));
    report::cut_short(Ending::Refused, &[])
}
