//! Conformant and classical planning tasks in PDDL.
//!
//! A [`Task`] stands for an epistemic program with a growing horizon, and its plans are the world
//! views of that program. They are found by the same [`Horizon`](crate::Horizon) as any others.
//!
//! ```
//! let domain = "(define (domain lamp) (:predicates (on) (plugged))
//!     (:action plug :effect (plugged))
//!     (:action switch :precondition (plugged) :effect (on)))";
//! let problem = "(define (problem dark) (:init (unknown (plugged))) (:goal (on)))";
//! let mut task = elpis::pddl::Task::new(domain, problem)?;
//! assert_eq!(task.shortest_plan()?.unwrap().actions(), ["(plug)", "(switch)"]);
//!
//! let failure = task.validate("hasty.plan", "(switch)")?.unwrap();
//! assert_eq!((failure.step(), failure.condition().text()), (Some((1, "(switch)")), "(plugged)"));
//! # Ok::<(), elpis::Error>(())
//! ```

mod answers;
mod task;

pub use answers::{Condition, Conflict, Failure, Plan};
pub use task::Task;
