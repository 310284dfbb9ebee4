//! A conformant planner: forward search through states that hold many scenarios at once.
//!
//! It knows no rule, symbol or solver. It is a part of `elpis`, whose adapters read a [`Task`] off
//! a program, and its interface changes with them.
//!
//! | Module | Holds |
//! |---|---|
//! | `lanes`, `transition`, `task` | The task: actions as Boolean circuits, and the scenarios |
//! | `state`, `fingerprint` | Successors, and how states are stored and known again |
//! | `heuristic` | The estimates of how far a state is from a goal |
//! | `search` | The searches, and the [`Planner`] in which they take turns |
//!
//! The scenarios may be a sample. A plan is then only a proposal, while "no plan" is a proof.

mod effort;
mod fingerprint;
mod heuristic;
mod lanes;
mod scheduler;
mod search;
mod state;
mod task;
mod transition;

pub use effort::Effort;
pub use lanes::{Lanes, MAX_SCENARIOS};
pub use scheduler::Scheduler;
pub use search::{Outcome, Planner};
pub use task::{Length, Stage, Task};
pub use transition::{Action, ActionId, Cost, Operand, Operation, Transition, Variable};
