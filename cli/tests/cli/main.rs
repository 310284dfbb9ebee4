//! Tests of the binary, as a user runs it.

mod advice;
mod answer_sets;
mod bad_input;
mod call;
mod explanations;
mod files;
mod flags;
mod horizon;
mod hostile;
mod languages;
mod questions;
mod stand_in;
mod stopping;
mod transcripts;
mod world_views;
