//! A task in PDDL: its plan, its translation, or the check of a plan file.

use std::convert::Infallible;

use elpis::pddl::Task;
use elpis::{Builder, Error, Semantics};

use super::ending::finish;
use super::world_views::counters;
use crate::arguments::Arguments;
use crate::output::document::print_and_exit;
use crate::output::{Ending, messages, plans, report};

/// `plan` is the name and the text of the file to validate.
pub(crate) fn task(
    builder: Builder,
    plan: Option<(String, String)>,
    arguments: &Arguments,
) -> Result<Infallible, Error> {
    if !arguments.translate {
        plans::install(arguments);
    }
    let mut task = builder.task()?;
    messages::warnings(task.warnings());
    hint_at_idle_options(arguments);
    if arguments.translate {
        print_and_exit(task.translation());
    }
    arguments.configure(task.options_mut());
    if let Some((name, text)) = plan {
        let failure = task.validate(name, text)?;
        report::begin_call(None);
        report::add(&mut plans::failure(failure.as_ref(), arguments));
        report::end_call(if failure.is_some() { Ending::Enough } else { Ending::Exhausted });
        report::finish(&[]);
    }
    let outcome = search(&mut task, arguments);
    let statistics = counters(task.statistics());
    if outcome.is_ok() && arguments.explain && report::is_unsatisfiable() {
        report::set_explaining(true);
        if let Some(conflict) = task.explain()? {
            report::explain(plans::conflict(&conflict, arguments));
        }
    }
    finish(outcome, arguments, || statistics)
}

fn search(task: &mut Task, arguments: &Arguments) -> Result<(), Error> {
    report::begin_call(None);
    let plan = if arguments.shortest { task.shortest_plan() } else { task.plan() };
    if let (Err(_), Some(length)) = (&plan, task.last_refuted()) {
        messages::hint(&format!("a plan, if there is one, has more than {length} actions"));
    }
    let plan = plan?;
    plan.iter().for_each(|plan| report::add(&mut plans::plan(plan, arguments)));
    report::end_call(if plan.is_some() { Ending::Enough } else { Ending::Exhausted });
    Ok(())
}

fn hint_at_idle_options(arguments: &Arguments) {
    let options = [
        ("-n", arguments.models.is_some_and(|count| count != 1)),
        (arguments.cost_flag().unwrap_or_default(), arguments.cost_flag().is_some()),
        ("-c", !arguments.constants.is_empty()),
        ("--semantics", arguments.semantics().is_some_and(|it| it != Semantics::G91)),
        ("--skip-hard-steps", arguments.skip_hard_steps && arguments.shortest),
    ];
    for (option, _) in options.iter().filter(|(_, is_given)| *is_given) {
        messages::hint(&format!(
            "`{option}` has no effect on PDDL, but has on what `--translate` prints"
        ));
    }
}
