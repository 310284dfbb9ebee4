//! A growing horizon, in which each step is one call of the report.

use elpis::{Error, Horizon, Step, Verdict};

use crate::output::{self, Ending, messages, report};

/// Takes steps while `step` says that there may be more, and prints the warnings that each adds.
pub(super) fn run(
    horizon: &mut Horizon,
    mut step: impl FnMut(&mut Horizon) -> Result<bool, Error>,
) -> Result<(), Error> {
    let mut warned = 0;
    let mut warn = |horizon: &Horizon| {
        messages::warnings(&horizon.warnings()[warned..]);
        warned = horizon.warnings().len();
    };
    warn(horizon);
    loop {
        let goes_on = step(horizon);
        warn(horizon);
        if !goes_on? {
            if horizon.is_refuted() {
                messages::no_step();
            }
            return Ok(());
        }
    }
}

/// `list` gets the answers, if there are any, and whether they have costs.
pub(super) fn report<Answers>(
    step: Step<'_, Answers>,
    list: impl FnOnce(&mut Answers, bool) -> Result<Ending, Error>,
) -> Result<(), Error> {
    report::begin_call(Some(output::Step::from(&step)));
    report::end_call(match step.answers {
        Some(answers) => list(answers, step.has_costs)?,
        None if step.verdict == Verdict::Unsatisfiable => Ending::Exhausted,
        None => Ending::Enough,
    });
    Ok(())
}
