//! Output that is one whole document, such as a ground program, and so goes past the report.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use super::{messages, status};
use crate::exit;

pub(super) const BUFFER_SIZE: usize = 1 << 16;

pub(crate) fn print_and_exit(document: impl Display) -> ! {
    status::clear();
    let mut out = BufWriter::with_capacity(BUFFER_SIZE, io::stdout());
    match write!(out, "{document}").and_then(|()| out.flush()) {
        Ok(()) => std::process::exit(0),
        Err(error) => exit_after(&error),
    }
}

/// Ends a run whose output has failed. A reader that closes the pipe has all it wants.
pub(super) fn exit_after(error: &io::Error) -> ! {
    if error.kind() == io::ErrorKind::BrokenPipe {
        std::process::exit(0);
    }
    messages::failure(format_args!("cannot write the output: {}", error.kind()));
    std::process::exit(exit::STOPPED)
}
