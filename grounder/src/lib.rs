//! A grounder for answer set programs with subjective literals.
//!
//! It reads gringo's language with `&k{ l }` and `&m{ l }`, the input of Wviews and of ELPS, PDDL
//! and aspif. It gives a [`ground::Program`] for a solver, or [`Text`] for a reader.
//!
//! ```
//! use elpis_grounder::{Dialect, Grounder, Host};
//!
//! let mut grounder = Grounder::new();
//! let text = "student(ann). interview(S) :- student(S), not &k{ eligible(S) }.";
//! grounder.add_source("college.lp", text, Dialect::Clingo);
//! let grounding = grounder.ground_text(Host::new());
//!
//! let ground = "student(ann).\ninterview(ann) :- not &k{ eligible(ann) }.\n";
//! assert_eq!(grounding.result?.to_string(), ground);
//! assert_eq!(grounding.warnings[0].message, "`eligible/1` does not occur in any rule head");
//! # Ok::<(), elpis_grounder::Error>(())
//! ```
//!
//! The grounder does no I/O and has no global state. A [`Host`] lends it a [`Budget`] that can stop
//! any phase, a [`Resolver`] for `#include`, and [`Functions`] for `@f(...)`. Bad input gives
//! located [`Diagnostic`]s. A [`Session`] grounds the parts of a program step by step.
//!
//! # The pipeline
//!
//! | Module | What it does |
//! |---|---|
//! | `syntax`, `dialect` | Parse each source into the one syntax tree. Ground facts bypass it |
//! | `rewrite` | Expands pools and constants, checks safety, and makes each rule flat joins |
//! | `flat` | Defines those statements, and evaluates their expressions |
//! | `dependency` | Orders the statements by the components of their dependency graph |
//! | `instantiate` | Runs each component to its fixpoint, semi-naively, with planned joins |
//! | `translate` | Turns aggregates and conditions into rules, and gives a [`ground::Program`] |
//! | `text` | Instead spells the instances in the input language |
//! | `aspif` | Writes a ground program for clasp, and reads one in place of all the above |
//! | `export` | Writes a ground program as facts, or for smodels |
//! | `session` | Runs `rewrite` to `translate` again for each step, on the atoms so far |
//! | `provenance` | Grounds a second time, to tell which statement each rule comes from |
//! | `well_founded` | Approximates a ground program: see [`WellFounded`] |
//!
//! Throughout, a subjective literal is taken as unknown. It stays in the ground rule as an atom
//! that is in no head, and deciding it is left to the search for world views.

mod aspif;
mod dependency;
mod diagnostic;
mod dialect;
mod export;
mod flat;
#[doc(hidden)]
pub mod graph;
pub mod ground;
mod grounder;
mod host;
mod incmode;
mod input;
mod instantiate;
#[doc(hidden)]
pub mod provenance;
mod rewrite;
mod session;
mod source;
mod symbol;
mod syntax;
mod text;
mod translate;
mod well_founded;

pub use diagnostic::{Diagnostic, DiagnosticKind, Error, Note};
pub use dialect::Dialect;
#[doc(hidden)]
pub use dialect::{aspq, pddl};
pub use grounder::{Grounder, Grounding, Prepared};
pub use host::{Budget, Functions, Host, Included, Resolver};
pub use incmode::{Incmode, StopAt};
pub use session::Session;
#[doc(hidden)]
pub use session::{AnyStep, Belongs, Carried};
pub use source::{Position, SourceId, Sources, Span};
pub use symbol::{Symbol, SymbolError, Symbols, Value};
pub use text::Text;
pub use well_founded::WellFounded;
