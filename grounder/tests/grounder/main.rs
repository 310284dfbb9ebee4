//! Tests of the grounder from outside: program text in, sorted text out.
//!
//! [`oracle`] finds the answer sets of a ground program by brute force, so no solver is involved.
//! [`check`] takes each program to them by three routes: directly, through aspif, and through
//! ground text. [`random`] compares them with a definition that knows nothing of the grounder.

mod advice;
mod aggregates;
mod aspif;
mod check;
mod directives;
mod errors;
mod growth;
mod limits;
mod oracle;
mod plain;
mod random;
mod rules;
mod subjective;
mod terms;
mod text;
mod warnings;
