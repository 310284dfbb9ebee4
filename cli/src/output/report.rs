//! The one way to standard output, which leaves a well-formed document however the run ends.
//!
//! The main thread, the watchdog and the allocator may each finish the report, so it is global and
//! behind a lock. Nothing allocates while it holds that lock: answers are formatted beforehand, and
//! the buffer has its final size from the start.
//!
//! Output is buffered, and flushed from the library's progress callback. So a burst of answers
//! costs few system calls, and an answer before a long search still appears at once.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use elpis::Progress;

use super::status::{self, Status};
use super::{Answer, BUFFER_SIZE, Counters, Ending, Layout, Summary, Times, messages};
use crate::arguments::{Arguments, Quiet};

const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

static REPORT: Mutex<Option<Report>> = Mutex::new(None);

struct Report {
    out: BufWriter<Stdout>,
    layout: Box<dyn Layout>,
    quiet: Quiet,
    status: Status,
    start: Instant,
    times: Times,
    flushed: Duration,
    found: u64,
    printed: u64,
    optimal: u64,
    last: Answer,
    /// The ending of the last printed answer, while that is not written.
    unwritten: &'static str,
    /// The predicate that the grounder last named as growing.
    growing: Option<String>,
}

pub(crate) fn install(layout: Box<dyn Layout>, arguments: &Arguments) {
    let report = Report {
        out: BufWriter::with_capacity(BUFFER_SIZE, io::stdout()),
        layout,
        quiet: arguments.quiet.unwrap_or_default(),
        status: Status::new(arguments),
        start: Instant::now(),
        times: Times::default(),
        flushed: Duration::ZERO,
        found: 0,
        printed: 0,
        optimal: 0,
        last: Answer::default(),
        unwritten: "",
        growing: None,
    };
    *REPORT.lock().unwrap_or_else(PoisonError::into_inner) = Some(report);
}

/// Marks the end of grounding. Bad input has been refused by now, with nothing on standard output.
pub(crate) fn open() {
    with(Report::open);
}

/// The time since the start of the run.
pub(crate) fn elapsed() -> Duration {
    with(|report| Ok(report.start.elapsed()))
}

/// Takes an answer, and leaves an older one in its place, whose buffers can be used again.
pub(crate) fn add(answer: &mut Answer) {
    with(|report| {
        std::mem::swap(&mut report.last, answer);
        report.found += 1;
        report.optimal += u64::from(report.last.is_optimal);
        report.times.last_answer = Some(report.start.elapsed());
        report.times.first_answer = report.times.first_answer.or(report.times.last_answer);
        if report.quiet == Quiet::All { report.print_last() } else { Ok(()) }
    });
}

/// Adds text to the answer that was printed last, before its ending.
pub(crate) fn extend(text: &[u8]) {
    status::clear();
    with(|report| report.out.write_all(text));
}

/// Flushes and draws the status line when each is due.
pub(crate) fn tick(progress: Progress<'_>) {
    let mut growing = progress.growing.map(str::to_owned);
    with(|report| {
        std::mem::swap(&mut report.growing, &mut growing);
        let now = report.start.elapsed();
        if now - report.flushed >= FLUSH_INTERVAL {
            report.flushed = now;
            report.out.flush()?;
            let found = report.times.grounded.map(|_| report.found);
            report.status.draw(now, found, progress);
        }
        Ok(())
    });
}

/// Closes the document and ends the process.
pub(crate) fn finish(ending: Ending, statistics: &[Counters]) -> ! {
    with(|report| report.finish(ending, statistics))
}

/// Ends a run whose main thread cannot stop by itself.
pub(crate) fn abandon() -> ! {
    if REPORT.try_lock().is_ok_and(|report| report.is_none()) {
        messages::abandoned(None);
        std::process::exit(crate::EXIT_STOPPED);
    }
    with(|report| {
        messages::abandoned(report.growing.as_deref());
        report.finish(Ending::Stopped, &[])
    })
}

fn with<T>(action: impl FnOnce(&mut Report) -> io::Result<T>) -> T {
    let mut guard = REPORT.lock().unwrap_or_else(PoisonError::into_inner);
    let report = guard.as_mut().expect("the report is installed first");
    action(report).unwrap_or_else(|error| super::exit_after(&error))
}

impl Report {
    fn open(&mut self) -> io::Result<()> {
        status::clear();
        self.times.grounded = Some(self.start.elapsed());
        self.layout.open(&mut self.out)
    }

    fn print_last(&mut self) -> io::Result<()> {
        status::clear();
        let ending = std::mem::replace(&mut self.unwritten, self.last.ending);
        self.out.write_all(ending.as_bytes())?;
        self.out.write_all(self.layout.separator(self.printed == 0).as_bytes())?;
        self.printed += 1;
        self.out.write_all(&self.last.text)
    }

    /// Returns only if the output fails. The lock is held to the end, so this runs only once.
    fn finish<Never>(&mut self, ending: Ending, statistics: &[Counters]) -> io::Result<Never> {
        status::clear();
        if self.times.grounded.is_none() {
            self.open()?;
        }
        if self.quiet == Quiet::Last && self.found > 0 {
            self.print_last()?;
        }
        self.out.write_all(self.unwritten.as_bytes())?;
        let Self { found, printed, optimal, .. } = *self;
        let times = Times { end: self.start.elapsed(), ..self.times };
        let summary =
            Summary { ending, found, printed, optimal, last: &self.last, times, statistics };
        self.layout.close(&mut self.out, &summary)?;
        self.out.flush()?;
        std::process::exit(match ending {
            Ending::Stopped => crate::EXIT_STOPPED,
            _ => self.layout.exit_status(&summary),
        })
    }
}
