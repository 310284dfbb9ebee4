//! What the user sees.
//!
//! Results go to standard output through the [`report`], in one of the layouts of [`world_views`]
//! and [`answer_sets`]. [`messages`] and the [`status`] line go to standard error.

pub(crate) mod answer_sets;
pub(crate) mod messages;
pub(crate) mod report;
mod status;
pub(crate) mod world_views;
mod write;

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::time::Duration;

use elpis::Semantics;

use crate::arguments::Arguments;
use crate::input::Inputs;

const VERSION: &str = concat!("elpis version ", env!("CARGO_PKG_VERSION"));

const BUFFER_SIZE: usize = 1 << 16;

/// What stands before and after the answers.
///
/// Neither method may allocate, since the report is also closed when memory has run out.
pub(crate) trait Layout: Send {
    fn open(&self, out: &mut dyn Write) -> io::Result<()>;

    /// What stands before an answer.
    fn separator(&self, _is_first: bool) -> &'static str {
        ""
    }

    fn close(&self, out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()>;

    fn exit_status(&self, _summary: &Summary<'_>) -> i32 {
        0
    }
}

/// One answer as the report takes it: its text, and what the summary needs of it.
#[derive(Default)]
pub(crate) struct Answer {
    pub(crate) text: Vec<u8>,
    /// What ends the answer. More text may be added before it.
    pub(crate) ending: &'static str,
    pub(crate) costs: Vec<i64>,
    /// Whether it was known to be optimal when it was found.
    pub(crate) is_optimal: bool,
    /// For consequences: how many are certain, and how many more there may be.
    pub(crate) consequences: Option<(usize, usize)>,
    /// For consequences: how many the answer lists.
    pub(crate) size: usize,
}

impl Answer {
    /// Starts a new answer in the buffers of an old one.
    pub(crate) fn reset(&mut self, costs: &[i64]) {
        self.text.clear();
        costs.clone_into(&mut self.costs);
        self.consequences = None;
    }
}

/// How a search ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// There is no further answer.
    Exhausted,
    /// As many answers were found as were asked for.
    Enough,
    /// By a limit or a signal.
    Stopped,
}

/// A heading and its counters, for `--stats`.
pub(crate) type Counters = (&'static str, Vec<(&'static str, u64)>);

/// All that is known at the end of a run.
pub(crate) struct Summary<'a> {
    ending: Ending,
    found: u64,
    printed: u64,
    /// How many answers were known to be optimal when they were found.
    optimal: u64,
    last: &'a Answer,
    times: Times,
    statistics: &'a [Counters],
}

/// Moments of a run, from its start.
#[derive(Clone, Copy, Default)]
struct Times {
    grounded: Option<Duration>,
    first_answer: Option<Duration>,
    last_answer: Option<Duration>,
    end: Duration,
}

impl Summary<'_> {
    fn has_optimum(&self) -> bool {
        !self.last.costs.is_empty() && (self.ending == Ending::Exhausted || self.optimal > 0)
    }

    fn verdict(&self) -> &'static str {
        match (self.found, self.ending) {
            (0, Ending::Exhausted) => "UNSATISFIABLE",
            (0, _) => "UNKNOWN",
            _ if self.has_optimum() => "OPTIMUM FOUND",
            _ => "SATISFIABLE",
        }
    }
}

impl Times {
    /// The seconds from the end of grounding to a moment, or 0 if either has not come.
    fn solving_until(&self, moment: Option<Duration>) -> f64 {
        moment.zip(self.grounded).map_or(0.0, |(to, from)| (to - from).as_secs_f64())
    }
}

pub(crate) fn layout(arguments: &Arguments, inputs: &Inputs) -> Box<dyn Layout> {
    if arguments.ground().is_some() {
        Box::new(Bare)
    } else if arguments.asp {
        answer_sets::layout(arguments, inputs.listed())
    } else {
        let default = if inputs.has_elps() { Semantics::K15 } else { Semantics::default() };
        world_views::layout(arguments, arguments.semantics().unwrap_or(default))
    }
}

/// The layout of a run that prints a document in place of answers.
struct Bare;

impl Layout for Bare {
    fn open(&self, _: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn close(&self, _: &mut dyn Write, _: &Summary<'_>) -> io::Result<()> {
        Ok(())
    }
}

/// Prints a whole document, past the report.
pub(crate) fn print_and_exit(document: impl Display) -> ! {
    status::clear();
    let mut out = BufWriter::with_capacity(BUFFER_SIZE, io::stdout());
    match write!(out, "{document}").and_then(|()| out.flush()) {
        Ok(()) => std::process::exit(0),
        Err(error) => exit_after(&error),
    }
}

/// Ends a run whose output has failed. A reader that closes the pipe has all it wants.
fn exit_after(error: &io::Error) -> ! {
    if error.kind() == io::ErrorKind::BrokenPipe {
        std::process::exit(0);
    }
    messages::plain(format_args!("error: cannot write the output: {}", error.kind()));
    std::process::exit(crate::EXIT_STOPPED)
}
