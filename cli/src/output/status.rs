//! The progress line, which only a terminal gets, and only after the first second.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use elpis::Progress;

use crate::arguments::{Arguments, Format};
use crate::stand_in::Quiet;

const FIRST_DRAW: Duration = Duration::from_secs(1);
const DRAW_INTERVAL: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

static IS_VISIBLE: AtomicBool = AtomicBool::new(false);

/// What the run is doing.
#[derive(Clone, Copy)]
pub(super) enum Phase {
    Grounding,
    /// With the number of answers so far.
    Solving(u64),
    Explaining,
}

pub(super) struct Status {
    /// When to draw next, if ever.
    due: Option<Duration>,
}

impl Status {
    pub(super) fn new(arguments: &Arguments) -> Self {
        // JSON is flushed in the middle of a line, which drawing would erase.
        let is_wanted = !arguments.trace
            && arguments.levels().answers != Quiet::None
            && !arguments.role.is_borrowed()
            && io::stderr().is_terminal()
            && !(arguments.format() == Format::Json && io::stdout().is_terminal())
            && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb");
        Self { due: is_wanted.then_some(FIRST_DRAW) }
    }

    pub(super) fn draw(&mut self, now: Duration, phase: Phase, progress: Progress<'_>) {
        if self.due.is_none_or(|due| now < due) {
            return;
        }
        self.due = Some(now + DRAW_INTERVAL);
        IS_VISIBLE.store(true, Relaxed);
        // One write keeps the line from flickering, and a short one keeps it from wrapping.
        let mut line = io::Cursor::new([0; 160]);
        let (seconds, megabytes) = (now.as_secs_f64(), progress.memory >> 20);
        let _ = write!(line, "{ERASE_LINE}{seconds:.1} s, {megabytes} MB, ");
        let _ = progress.step.map_or(Ok(()), |step| write!(line, "step {step}, "));
        let _ = match (phase, progress.growing) {
            (Phase::Explaining, _) => write!(line, "explaining"),
            (Phase::Solving(found), _) => write!(line, "solving, {found} found"),
            (Phase::Grounding, Some(predicate)) => write!(line, "grounding {predicate:.40}"),
            (Phase::Grounding, None) if progress.step.is_some() => write!(line, "solving"),
            (Phase::Grounding, None) => write!(line, "grounding"),
        };
        // The highest priority is the one that decides.
        if let (Some([cost, ..]), Some([least, ..])) = (progress.costs, progress.lower_bound) {
            let _ = write!(line, ", cost {cost}, at least {least}");
        } else if progress.states > 0 {
            let _ = write!(line, ", {} states", progress.states);
            let _ = progress.estimate.map_or(Ok(()), |it| write!(line, ", best estimate {it}"));
        }
        let _ = io::stderr().write_all(&line.get_ref()[..line.position() as usize]);
    }
}

/// Takes the line off the screen. All other output calls this first.
pub(super) fn clear() {
    if IS_VISIBLE.load(Relaxed) {
        IS_VISIBLE.store(false, Relaxed);
        let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
    }
}
