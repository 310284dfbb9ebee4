//! The two searches. Each hands its answers to the report, and then ends the process.

pub(crate) mod answer_sets;
pub(crate) mod world_views;

use elpis::Error;

use crate::arguments::Arguments;
use crate::output::{Counters, Ending, messages, report};

/// Ends the run after its last call, or in whatever phase an error has struck.
pub(crate) fn finish(
    outcome: Result<(), Error>,
    arguments: &Arguments,
    statistics: impl FnOnce() -> Vec<Counters>,
) -> ! {
    let statistics = if arguments.stats { statistics() } else { Vec::new() };
    match outcome {
        Ok(()) => report::finish(&statistics),
        Err(Error::Input(errors)) => {
            messages::errors(&errors, None);
            report::cut_short(Ending::Refused, &statistics)
        }
        Err(error) => {
            messages::stopped(&error);
            report::cut_short(Ending::Stopped, &statistics)
        }
    }
}
