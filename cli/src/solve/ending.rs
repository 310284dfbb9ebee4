//! From the outcome of a run to the end of the process.

use elpis::{Count, Error};

use crate::arguments::Arguments;
use crate::output::{Counters, Ending, count, messages, report};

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

/// Reports a count, or how far it had come when it was stopped.
pub(super) fn counted(total: Result<Count, Error>, arguments: &Arguments) -> Result<Ending, Error> {
    match &total {
        Ok(total) => count::report(total, true, arguments),
        Err(Error::Stopped(stop)) => {
            stop.at_least().into_iter().for_each(|bound| count::report(bound, false, arguments));
        }
        Err(_) => {}
    }
    total.map(|_| Ending::Exhausted)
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
