//! A solver for epistemic logic programs.
