//! An incremental conflict-driven answer set solver.
