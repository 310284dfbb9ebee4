//! A program in ASP(Q): its quantified answer sets, or its verdict.

use std::convert::Infallible;

use elpis::{Builder, Error, Optimization, QuantifiedAnswerSets};

use super::ending::finish;
use super::world_views::counters;
use crate::arguments::Arguments;
use crate::output::quantified::Printer;
use crate::output::{self, Answer, Ending, messages, report};

/// `inputs` are the names of the files.
pub(crate) fn quantified(
    builder: Builder,
    inputs: Vec<String>,
    arguments: &Arguments,
) -> Result<Infallible, Error> {
    arguments.check_for_quantifiers();
    // A limit may strike while the program is grounded, and then needs a layout too.
    output::quantified::install(arguments, inputs.clone(), false, false);
    let mut program = builder.quantified()?;
    messages::warnings(program.warnings());
    if arguments.semantics().is_some() || arguments.skip_hard_steps {
        messages::hint(
            "a semantics and `--skip-hard-steps` have no effect on a program with quantifiers",
        );
    }
    arguments.configure(program.options_mut());
    let ranking = if program.has_costs() { arguments.ranking() } else { Optimization::Ignore };
    let optimizes = matches!(ranking, Optimization::Improving | Optimization::AllOptimal);
    output::quantified::install(arguments, inputs, program.is_universal(), optimizes);

    let mut stream = program.answer_sets(ranking);
    report::begin_call(None);
    let outcome = list(&mut stream, optimizes, arguments).map(|ending| {
        if program.is_universal() && stream.is_coherent() == Some(true) {
            report::add(&mut Answer::default());
        }
        report::end_call(ending);
    });
    finish(outcome, arguments, || counters(&stream.statistics()))
}

/// The answers on the way to the optimum do not count.
fn list(
    stream: &mut QuantifiedAnswerSets,
    optimizes: bool,
    arguments: &Arguments,
) -> Result<Ending, Error> {
    let (printer, limit) = (Printer::new(arguments), arguments.answer_limit(optimizes));
    let (mut answer, mut approaching, mut counted) = (Answer::default(), 0, 0);
    while counted < limit
        && let Some(answer_set) = stream.next().transpose()?
    {
        let counts = !optimizes || answer_set.is_optimal();
        let number = if counts { &mut counted } else { &mut approaching };
        *number += 1;
        printer.print(*number, &answer_set, &mut answer);
        report::add(&mut answer);
    }
    Ok(if stream.is_exhausted() { Ending::Exhausted } else { Ending::Enough })
}
