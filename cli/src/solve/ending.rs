//! From the outcome of a run to the end of the process.

use elpis::Error;

use crate::arguments::Arguments;
use crate::output::{Counters, Ending, messages, report};

pub(super) fn finish(
    outcome: Result<(), Error>,
    arguments: &Arguments,
    statistics: impl FnOnce() -> Vec<Counters>,
) -> ! {
    let statistics = if arguments.stats { statistics() } else { Vec::new() };
    match outcome {
        Ok(()) => report::finish(&statistics),
        Err(error) => fail(&error, &statistics),
    }
}

/// Ends the run in whatever phase the error has struck.
pub(crate) fn fail(error: &Error, statistics: &[Counters]) -> ! {
    if let Error::Input(errors) = error {
        messages::errors(errors, None);
        report::cut_short(Ending::Refused, statistics)
    }
    messages::stopped(error);
    report::cut_short(Ending::Stopped, statistics)
}
