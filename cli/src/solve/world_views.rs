//! The world views of a program, or their number.

use elpis::{
    Error, Horizon, Optimization, Program, Question, Reasoning, Statistics, WorldView, WorldViews,
};

use super::ending::{counted, fail, finish};
use super::{explain, steps};
use crate::arguments::Arguments;
use crate::output::world_views::Printer;
use crate::output::{Answer, Counters, Ending, messages, report};

pub(super) fn of_program(program: &Program, arguments: &Arguments) -> ! {
    let mut views = program.world_views().unwrap_or_else(|error| fail(&error, &[]));
    let questions = explain::questions(arguments, |text| program.question(text));
    hint_if_plain(program.is_epistemic(), arguments);
    hint_if_idle(program.has_costs(), arguments);
    report::begin_call(None);
    let printer = Printer { arguments, has_show: program.has_show(), step: None };
    let outcome =
        answer(&mut views, program.has_costs(), &questions, &printer).map(report::end_call);
    if outcome.is_ok() {
        explain::if_unsatisfiable(arguments, || program.explain());
    }
    finish(outcome, arguments, || counters(&views.statistics()))
}

pub(super) fn of_horizon(mut horizon: Horizon, arguments: &Arguments) -> ! {
    let questions = explain::questions(arguments, |text| horizon.question(text));
    hint_if_plain(horizon.is_epistemic(), arguments);
    let has_show = horizon.has_show();
    let outcome = steps::run(&mut horizon, |horizon| {
        let Some(step) = horizon.next_world_views()? else { return Ok(false) };
        let printer = Printer { arguments, has_show, step: Some(step.number) };
        if step.answers.is_some() && step.is_shortest {
            hint_if_idle(step.has_costs, arguments);
        }
        // A count is one number, so it is that of the first step with any world view.
        let is_last = arguments.count && step.answers.is_some();
        steps::report(step, |views, has_costs| answer(views, has_costs, &questions, &printer))
            .map(|()| !is_last)
    });
    let statistics = horizon.statistics();
    if outcome.is_ok() {
        explain::if_unsatisfiable(arguments, || horizon.explain());
    }
    finish(outcome, arguments, || counters(&statistics))
}

fn hint_if_plain(is_epistemic: bool, arguments: &Arguments) {
    let is_asked = arguments.explain || !arguments.why.is_empty();
    let is_brief = !(arguments.expand || arguments.consequences || arguments.count || is_asked);
    if !is_epistemic && is_brief && !arguments.role.is_borrowed() {
        messages::hint(
            "without subjective literals, a program has one world view at most; \
             `--asp` or `--expand` prints its answer sets",
        );
    }
}

/// Names a flag that has no effect on this program.
fn hint_if_idle(has_costs: bool, arguments: &Arguments) {
    let reasoning = arguments.reasoning();
    if let Some(flag) = arguments.cost_flag().filter(|_| !has_costs) {
        messages::hint(&format!("`{flag}` has no effect, since the program has no costs"));
    } else if reasoning.projection.is_some()
        && !arguments.count
        && only_improves(has_costs, reasoning)
    {
        messages::hint(
            "`--project` has no effect on the way to an optimum; `--opt-mode optN` lists the optimal \
             world views",
        );
    }
}

/// Whether the last answer is the only one that is wanted for its own sake.
fn only_improves(has_costs: bool, reasoning: Reasoning) -> bool {
    let sums_up = reasoning.consequences.is_some() || reasoning.inclusion.is_some();
    has_costs && reasoning.optimization == Optimization::Improving && !sums_up
}

fn answer(
    views: &mut WorldViews,
    has_costs: bool,
    questions: &[Question],
    printer: &Printer<'_>,
) -> Result<Ending, Error> {
    if printer.arguments.count {
        counted(views.total(), printer.arguments)
    } else {
        let listed = list(views, has_costs, questions, printer);
        listed.inspect_err(|_| report::set_lower_bound(views.lower_bound().unwrap_or_default()))
    }
}

fn list(
    views: &mut WorldViews,
    has_costs: bool,
    questions: &[Question],
    printer: &Printer<'_>,
) -> Result<Ending, Error> {
    let mut answer = Answer::default();
    let reasoning = printer.arguments.reasoning();
    let lists_optima = has_costs && reasoning.optimization == Optimization::AllOptimal;
    let approaches =
        lists_optima || only_improves(has_costs, reasoning) || reasoning.consequences.is_some();
    let (mut number, mut wanted) = (0, printer.arguments.answer_limit(approaches));
    while wanted > 0
        && let Some(view) = views.next().transpose()?
    {
        number += 1;
        // As in clingo, those on the way to all optimal ones do not count.
        wanted -= u64::from(view.is_optimal() || !lists_optima);
        // The line comes first, since a limit that strikes in an explanation would leave no time for it.
        printer.view(number, &view, views.consequences(), &mut answer)?;
        let (whys, outcome) = explain::answers(questions, |question| view.why(question));
        printer.close_view(&whys, &mut answer);
        report::add(&mut answer);
        outcome?;
        if printer.arguments.expand {
            expand(&view, printer)?;
        }
    }
    Ok(if views.is_exhausted() { Ending::Exhausted } else { Ending::Enough })
}

fn expand(view: &WorldView, printer: &Printer<'_>) -> Result<(), Error> {
    let mut text = Vec::new();
    for (number, answer_set) in (1..).zip(view.answer_sets()) {
        text.clear();
        printer.answer_set(number, &answer_set?, &mut text);
        report::extend(&text);
    }
    Ok(())
}

pub(super) fn counters(statistics: &Statistics) -> Vec<Counters> {
    let solver = ("Solver", statistics.solver.counters().collect());
    vec![("Epistemic search", statistics.counters().collect()), solver]
}
