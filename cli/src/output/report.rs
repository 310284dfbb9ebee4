//! The one way to standard output, which leaves a well-formed document however the run ends.
//!
//! The main thread, the watchdog and the allocator may each finish the report, so it is global and
//! behind a lock. Nothing allocates while it holds that lock: answers are formatted beforehand, and
//! the buffer has its final size from the start.
//!
//! Output is buffered, and flushed from the library's progress callback. So a burst of answers
//! costs few system calls, and an answer before a long search still appears at once.

use std::io::{self, BufWriter, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use elpis::Progress;

use super::document::{BUFFER_SIZE, exit_after};
use super::layout::Layout;
use super::messages;
use super::status::{self, Phase, Status};
use super::summary::{Answer, Call, Counters, Ending, Step, Summary, Times, Totals};
use crate::arguments::{Arguments, Format, Levels};
use crate::exit;
use crate::stand_in::{Quiet, Role};
use crate::stop::{self, Reason};

const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

static REPORT: Mutex<Option<Report>> = Mutex::new(None);

struct Report {
    out: BufWriter<Box<dyn Write + Send>>,
    layout: Box<dyn Layout>,
    role: Role,
    levels: Levels,
    status: Status,
    start: Instant,
    flushed: Duration,
    ticked: Duration,
    /// A step comes here already searched up to its first answer, so the ticks time that search.
    searched: Duration,
    /// The latest call. Its number is 0 while nothing has been printed.
    call: Call,
    is_solving: bool,
    /// The sums over the calls before it.
    earlier: Totals,
    last: Answer,
    /// Whether `last` is to be printed if it stays the last.
    is_withheld: bool,
    /// The ending of the last printed answer, while that is not written.
    unwritten: &'static str,
    /// The predicate that the grounder last named as growing.
    growing: Option<String>,
    is_explaining: bool,
    /// For JSON, what `--explain` has found, which comes after the verdict.
    explanation: Option<Vec<u8>>,
}

pub(super) fn install(layout: Box<dyn Layout>, arguments: &Arguments) {
    let out: Box<dyn Write + Send> = match arguments.format() {
        Format::Silent => Box::new(io::sink()),
        _ => Box::new(io::stdout()),
    };
    let report = Report {
        out: BufWriter::with_capacity(BUFFER_SIZE, out),
        layout,
        role: arguments.role,
        levels: arguments.levels(),
        status: Status::new(arguments),
        start: Instant::now(),
        flushed: Duration::ZERO,
        ticked: Duration::ZERO,
        searched: Duration::ZERO,
        call: Call::default(),
        is_solving: false,
        earlier: Totals::default(),
        last: Answer::default(),
        is_withheld: false,
        unwritten: "",
        growing: None,
        is_explaining: false,
        explanation: (arguments.format() == Format::Json).then(Vec::new),
    };
    *REPORT.lock().unwrap_or_else(PoisonError::into_inner) = Some(report);
}

/// Changes the layout before the first call, for input that turns out to have its own.
pub(super) fn set_layout(layout: Box<dyn Layout>, levels: Levels) {
    with(|report| {
        report.levels = levels;
        Ok(std::mem::replace(&mut report.layout, layout))
    });
}

/// Marks the end of grounding. Before the first call, nothing is on standard output.
pub(crate) fn begin_call(step: Option<Step>) {
    with(|report| report.begin_call(step, true));
}

pub(crate) fn end_call(ending: Ending) {
    with(|report| report.end_call(ending));
}

/// The time since the start of the run.
pub(super) fn elapsed() -> Duration {
    with(|report| Ok(report.start.elapsed()))
}

/// Takes an answer, and leaves an older one in its place, whose buffers can be used again.
pub(crate) fn add(answer: &mut Answer) {
    with(|report| {
        std::mem::swap(&mut report.last, answer);
        let Report { call, last, levels, .. } = report;
        call.found += 1;
        call.optimal += u64::from(last.is_optimal);
        call.times.last_answer = Some(report.start.elapsed());
        call.times.first_answer = call.times.first_answer.or(call.times.last_answer);
        let is_final = levels.has_all_optimal && last.is_optimal && last.consequences.is_none();
        report.is_withheld = !is_final;
        let is_printed = is_final && report.print_last(Quiet::Last)?;
        if is_printed { Ok(()) } else { report.print_last(Quiet::All).map(drop) }
    });
}

/// Adds text to the answer that was printed last, before its ending.
pub(crate) fn extend(text: &[u8]) {
    status::clear();
    with(|report| report.out.write_all(text));
}

/// Whether the last call has ended, and shown that there is no answer.
pub(crate) fn is_unsatisfiable() -> bool {
    with(|report| Ok(report.call.is_refuted()))
}

/// After the last call, a stop while this is on leaves the verdict and the exit status as they are.
pub(crate) fn set_explaining(on: bool) {
    with(|report| Ok(std::mem::replace(&mut report.is_explaining, on)));
}

/// Takes the text that says why there is no answer.
pub(crate) fn explain(text: Vec<u8>) {
    status::clear();
    with(|report| match &mut report.explanation {
        Some(kept) => Ok(std::mem::replace(kept, text)),
        None => report.out.write_all(&text).map(|()| text),
    });
}

pub(crate) fn set_lower_bound(costs: Vec<i64>) {
    with(|report| Ok(std::mem::replace(&mut report.last.lower_bound, costs)));
}

/// Flushes and draws the status line when each is due.
pub(crate) fn tick(progress: Progress<'_>) {
    // A run that is abandoned can no longer be asked for this.
    progress.lower_bound.into_iter().for_each(|costs| set_lower_bound(costs.to_vec()));
    let mut growing = progress.growing.map(str::to_owned);
    with(|report| {
        std::mem::swap(&mut report.growing, &mut growing);
        let now = report.start.elapsed();
        let interval = now - std::mem::replace(&mut report.ticked, now);
        if progress.step.is_some() && !progress.is_grounding && !report.is_solving {
            report.searched += interval;
        }
        if now - report.flushed >= FLUSH_INTERVAL {
            report.flushed = now;
            report.out.flush()?;
            let phase = match (report.is_explaining, report.is_solving) {
                (true, _) => Phase::Explaining,
                (false, true) => Phase::Solving(report.call.found),
                (false, false) => Phase::Grounding,
            };
            report.status.draw(now, phase, progress);
        }
        Ok(())
    });
}

/// Closes the document after the last call, and ends the process.
pub(crate) fn finish(statistics: &[Counters]) -> ! {
    with(|report| match report.call.number {
        0 => report.cut_short(Ending::Enough, statistics),
        _ => report.finish(statistics),
    })
}

/// Ends the process from whatever phase it is in.
pub(crate) fn cut_short(ending: Ending, statistics: &[Counters]) -> ! {
    with(|report| report.cut_short(ending, statistics))
}

/// Ends a run whose main thread cannot stop by itself.
pub(crate) fn abandon() -> ! {
    if REPORT.try_lock().is_ok_and(|report| report.is_none()) {
        messages::abandoned(None);
        std::process::exit(exit::STOPPED);
    }
    with(|report| {
        messages::abandoned(report.growing.as_deref());
        report.cut_short(Ending::Stopped, &[])
    })
}

fn with<T>(action: impl FnOnce(&mut Report) -> io::Result<T>) -> T {
    let mut guard = REPORT.lock().unwrap_or_else(PoisonError::into_inner);
    let report = guard.as_mut().expect("the report is installed first");
    action(report).unwrap_or_else(|error| exit_after(&error))
}

impl Report {
    fn begin_call(&mut self, step: Option<Step>, is_solved: bool) -> io::Result<()> {
        status::clear();
        if self.call.number == 0 {
            self.layout.open(&mut self.out)?;
        } else {
            self.close_call(false)?;
        }
        let (start, now) = (self.call.times.end, self.start.elapsed());
        // A tick may span several short steps. What does not fit into this one goes to the next.
        let grounded = start.max(now.saturating_sub(self.searched));
        self.searched -= now - grounded;
        let times = Times { start, grounded, ..Times::default() };
        let number = self.call.number + 1;
        self.call = Call { number, step, is_solved, times, ..Call::default() };
        self.is_solving = true;
        self.last.reset(&[]);
        self.layout.open_call(&mut self.out, &self.call)
    }

    fn end_call(&mut self, ending: Ending) -> io::Result<()> {
        if std::mem::take(&mut self.is_withheld) {
            self.print_last(Quiet::Last)?;
        }
        (self.call.ending, self.call.times.end) = (ending, self.start.elapsed());
        self.is_solving = false;
        self.out.write_all(std::mem::take(&mut self.unwritten).as_bytes())
    }

    /// This waits until it is known whether another call follows.
    fn close_call(&mut self, is_last: bool) -> io::Result<()> {
        let (call, totals) = (&self.call, Totals::default().with(&self.call));
        self.earlier = self.earlier.with(call);
        let summary = Summary { call, last: &self.last, totals, statistics: &[], explanation: &[] };
        self.layout.close_call(&mut self.out, &summary, is_last)
    }

    /// Prints the last answer if one of its parts has this level, with all that are due by then.
    fn print_last(&mut self, level: Quiet) -> io::Result<bool> {
        let Answer { text, atoms, measures, ending, .. } = &self.last;
        if self.levels.answers != level && (self.levels.costs != level || measures.is_empty()) {
            return Ok(false);
        }
        status::clear();
        self.out.write_all(std::mem::replace(&mut self.unwritten, ending).as_bytes())?;
        self.layout.separate(&mut self.out, &self.call, self.earlier.printed)?;
        self.call.printed += 1;
        let mut written = 0;
        for (part, due) in [(atoms, self.levels.answers), (measures, self.levels.costs)] {
            if due > level && !part.is_empty() {
                self.out.write_all(&text[written..part.start])?;
                written = part.end;
            }
        }
        self.out.write_all(&text[written..]).map(|()| true)
    }

    fn cut_short<Never>(&mut self, ending: Ending, statistics: &[Counters]) -> io::Result<Never> {
        // Only clingo answers bad input with a document.
        if ending == Ending::Refused && self.call.number == 0 && self.role != Role::Clingo {
            std::process::exit(exit::BAD_INPUT);
        }
        if self.is_explaining && !self.is_solving {
            return self.finish(statistics);
        } else if !self.is_solving {
            self.begin_call(None, false)?;
        }
        self.end_call(ending)?;
        self.finish(statistics)
    }

    /// Returns only if the output fails. The lock is held to the end, so this runs only once.
    fn finish<Never>(&mut self, statistics: &[Counters]) -> io::Result<Never> {
        status::clear();
        self.close_call(true)?;
        let (call, explanation) = (&self.call, self.explanation.as_deref().unwrap_or_default());
        let summary =
            Summary { call, last: &self.last, totals: self.earlier, statistics, explanation };
        self.layout.close(&mut self.out, &summary)?;
        self.out.flush()?;
        messages::steps(&summary);
        if call.is_refuted() && !self.is_explaining && self.layout.can_explain() {
            messages::offer_explanation();
        }
        let status = self.layout.exit_status(&summary);
        std::process::exit(match (self.call.ending, stop::reason()) {
            (Ending::Exhausted | Ending::Enough, _) => status,
            (Ending::Refused, _) => exit::BAD_INPUT,
            _ if !self.role.is_borrowed() => exit::STOPPED,
            (_, Some(Reason::MemoryLimit | Reason::OutOfMemory)) => exit::CLINGO_OUT_OF_MEMORY,
            _ => status + exit::STOPPED,
        })
    }
}
