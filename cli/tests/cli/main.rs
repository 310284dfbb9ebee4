//! Tests of the binary, as a user runs it.

mod answer_sets;
mod bad_input;
mod call;
mod files;
mod hostile;
mod stopping;
mod transcripts;
mod world_views;
