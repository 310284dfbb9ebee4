//! Forward search through sets of states.

mod scheduler;

pub use scheduler::Scheduler;
