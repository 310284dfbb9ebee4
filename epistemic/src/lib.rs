//! A solver for epistemic logic programs: answer set programs whose rules may ask what is known,
//! `&k{ p }`, and what is possible, `&m{ p }`.
//!
//! ```
//! let program = elpis::Program::new("p :- not &k{ q }.  q :- not &k{ p }.")?;
//! for view in program.world_views()? {
//!     println!("{:?}", view?.known()?); // [p] for one, [q] for the other
//! }
//! # Ok::<(), elpis::Error>(())
//! ```
//!
//! A [`Builder`] takes texts and facts and grounds them into a [`Program`]. The program gives a
//! lazy stream of [`WorldView`]s, and each of those its known and possible atoms and its
//! [`AnswerSet`]s. A program without subjective literals can also be solved
//! [as a plain one](Program::into_answer_sets). A [`Session`] grounds the parts of a program
//! step by step, and a [`Horizon`] does so as `#include <incmode>` asks. A program can
//! [explain](Program::explain) why it has no world view, and a world view [why](WorldView::why) a
//! literal holds. A [`pddl::Task`] gives plans, and a [`Quantified`] program is one in ASP(Q).
//!
//! The library touches no file, terminal, clock or global state, starts threads only if
//! [asked to](solver::Options::threads), and builds for
//! `wasm32-unknown-unknown`. The host sets [`Limits`], can [`Cancel`] from another thread, and
//! decides what `#include` [may reach](Builder::resolver). Every type is `Send`, and gives its
//! memory back when it is dropped.

mod answer;
mod bridge;
mod count;
mod error;
mod explain;
mod input;
mod limits;
mod options;
#[cfg(test)]
mod oracle;
pub mod pddl;
mod program;
mod quantified;
mod search;
mod steps;
#[cfg(test)]
mod testing;

pub use answer::{AnswerSet, AnswerSets, SubjectiveAtom, Symbol, WorldView, WorldViews};
pub use count::Count;
pub use elpis_grounder::ground::{External, Modality};
pub use elpis_grounder::{DiagnosticKind, Dialect, Included, SymbolError};
pub use error::{Diagnostic, Error, Location, Stop};
pub use explain::{Counterexample, Definition, Explanation, Place, Question, Quote, Remark, Why};
pub use input::{Builder, GroundText, Term};
pub use limits::{Cancel, Limits, Progress, StopReason};
pub use options::{
    Consequences, Inclusion, Optimization, Options, Projection, Reasoning, Semantics, Steered,
    Steering, Techniques,
};
pub use program::Program;
pub use quantified::{Quantified, QuantifiedAnswerSets};
pub use search::Statistics;
pub use steps::{Horizon, Prepared, Session, Step, Verdict};

/// The settings and counters of the answer set solver under the epistemic search.
pub mod solver {
    pub use elpis_solver::{
        Heuristic, Modifier, OptStrategy, OptionError, Options, SearchMode, Setting, Statistics,
    };
}

/// Runs the examples of the manual as tests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Manual;
