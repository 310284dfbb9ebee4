//! A solver for epistemic logic programs.

#![allow(dead_code)]

mod limits;

pub use limits::{Cancel, Limits, Progress, StopReason};
