//! The two searches. Each hands its answers to the report, and then ends the process.

use std::convert::Infallible;

use elpis::{Consequences, Error, Optimization, Program, WorldView, WorldViews};

use crate::arguments::{Arguments, Quiet};
use crate::output::world_views::Printer;
use crate::output::{Answer, Counters, Ending, answer_sets, messages, report};

pub(crate) fn world_views(program: &Program, arguments: &Arguments) -> Result<Infallible, Error> {
    let mut views = program.world_views()?;
    let is_brief = !(arguments.expand || arguments.consequences || arguments.count);
    if !program.is_epistemic() && is_brief && arguments.warns() {
        messages::hint(
            "without subjective literals, a program has one world view at most; \
             `--asp` or `--expand` prints its answer sets",
        );
    }
    report::open();
    let printer = Printer { arguments, has_show: program.has_show() };
    let outcome = if arguments.count {
        count(&mut views, &printer)
    } else {
        list(&mut views, arguments.answer_limit(program.has_costs()), &printer)
    };
    finish(outcome, arguments, || {
        let statistics = views.statistics();
        let solver = ("Solver", statistics.solver.counters().collect());
        vec![("Epistemic search", statistics.counters().collect()), solver]
    })
}

fn count(views: &mut WorldViews, printer: &Printer<'_>) -> Result<Ending, Error> {
    let mut answer = Answer::default();
    printer.count(&views.total()?, &mut answer.text);
    report::add(&mut answer);
    Ok(Ending::Exhausted)
}

fn list(views: &mut WorldViews, limit: u64, printer: &Printer<'_>) -> Result<Ending, Error> {
    let mut answer = Answer::default();
    for (number, view) in (1..=limit).zip(&mut *views) {
        let view = view?;
        answer.reset(view.costs());
        if printer.arguments.quiet != Some(Quiet::None) {
            printer.view(number, &view, &mut answer)?;
        }
        report::add(&mut answer);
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

pub(crate) fn answer_sets(program: Program, arguments: &Arguments) -> Result<Infallible, Error> {
    let reasoning = arguments.reasoning();
    let optimizes = program.has_costs() && reasoning.optimization != Optimization::Ignore;
    let limit = arguments.answer_limit(optimizes || reasoning.consequences.is_some());
    // As in clingo, the answers on the way to the optimum do not count when all optimal ones follow.
    let seeks_all_optimal = optimizes
        && (reasoning.optimization == Optimization::AllOptimal || reasoning.consequences.is_some());
    let mut answer_sets = program.into_answer_sets(reasoning)?;
    report::open();

    let (mut answer, mut approaching, mut counted) = (Answer::default(), 0, 0);
    let outcome = loop {
        let next = if counted < limit { answer_sets.next() } else { None };
        let answer_set = match next {
            Some(Ok(answer_set)) => answer_set,
            Some(Err(error)) => break Err(error),
            None if answer_sets.is_exhausted() => break Ok(Ending::Exhausted),
            None => break Ok(Ending::Enough),
        };
        let counts = !seeks_all_optimal || answer_set.is_optimal();
        let number = if counts { &mut counted } else { &mut approaching };
        *number += 1;
        answer.reset(answer_set.costs());
        answer.is_optimal = answer_set.is_optimal();
        if let Some(open) = answer_set.undecided() {
            answer.size = answer_set.symbols().count();
            let is_brave = reasoning.consequences == Some(Consequences::Brave);
            answer.consequences = Some((answer.size - if is_brave { 0 } else { open }, open));
        }
        if arguments.quiet != Some(Quiet::None) {
            answer_sets::print(arguments.format(), *number, &answer_set, &mut answer);
        }
        report::add(&mut answer);
    };
    finish(outcome, arguments, || vec![("Solver", answer_sets.statistics().counters().collect())])
}

fn finish(
    outcome: Result<Ending, Error>,
    arguments: &Arguments,
    statistics: impl FnOnce() -> Vec<Counters>,
) -> ! {
    let ending = outcome.unwrap_or_else(|error| {
        messages::stopped(&error);
        Ending::Stopped
    });
    report::finish(ending, &if arguments.stats { statistics() } else { Vec::new() })
}
