//! What stands around the answers.

use std::io::{self, Write};

use super::summary::{Call, Summary};

/// The report calls `open`, then `open_call`, `separate` for each answer and `close_call` at least
/// once, and then `close`.
///
/// No method may allocate, since the report is also closed when memory has run out.
pub(super) trait Layout: Send {
    fn open(&self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn open_call(&self, _out: &mut dyn Write, _call: &Call) -> io::Result<()> {
        Ok(())
    }

    /// Writes what stands before an answer. `earlier` were printed by the calls before this one.
    fn separate(&self, _out: &mut dyn Write, _call: &Call, _earlier: u64) -> io::Result<()> {
        Ok(())
    }

    fn close_call(&self, _: &mut dyn Write, _: &Summary<'_>, _is_last: bool) -> io::Result<()> {
        Ok(())
    }

    fn close(&self, _out: &mut dyn Write, _summary: &Summary<'_>) -> io::Result<()> {
        Ok(())
    }

    /// Whether `--explain` would say why there is no answer.
    fn can_explain(&self) -> bool {
        true
    }

    fn exit_status(&self, _summary: &Summary<'_>) -> i32 {
        0
    }
}

/// The layout of a run that prints a document in place of answers.
pub(super) struct Bare;

impl Layout for Bare {}
