//! The exit statuses that do not depend on the answers.

/// A limit or a signal stopped the run, or its output failed.
pub(crate) const STOPPED: i32 = 1;
/// As from other validators.
pub(crate) const INVALID_PLAN: i32 = 1;
pub(crate) const BAD_INPUT: i32 = 65;

/// clingo's, for a wrong call. Under our own name that is clap's 2.
pub(crate) const CLINGO_WRONG_CALL: i32 = 1;
pub(crate) const CLINGO_OUT_OF_MEMORY: i32 = 33;
/// clingo's, for a file after the first that cannot be opened.
pub(crate) const CLINGO_NOT_RUN: i32 = 128;
