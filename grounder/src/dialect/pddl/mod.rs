//! PDDL, as the conformant tracks of the planning competitions write it.
//!
//! A task is not read into the syntax tree. It is written out as a program in clingo's syntax, with
//! a growing horizon, and that text is grounded like any other. So what a user is shown as the
//! translation is exactly what is solved.
//!
//! | Module | Job |
//! |---|---|
//! | `lists` | Text to nested lists of words |
//! | `names` | The user's words, and their spelling in a program |
//! | `model` | A task, with all its names resolved |
//! | `read` | Lists to a task, and to a plan. All errors come from here |
//! | `write` | A task to the program whose world views are its plans, or whose answer sets are the runs in which a plan fails |
//! | `task` | What the `elpis` crate asks of all this. It is no part of the public interface |

mod lists;
mod model;
mod names;
mod read;
mod task;
mod write;

pub(crate) use lists::starts_a_definition;
pub use task::{Fault, Goal, Task, Validation};

/// What diagnostics call the program that a task stands for.
pub const TRANSLATION: &str = "<translation>";
