//! An incremental conflict-driven answer set solver.
//!
//! It takes ground rules over numbered atoms: normal, choice and disjunctive heads, with
//! conjunctions or weight constraints for bodies. It finds answer sets under assumptions,
//! enumerates, projects and counts them, computes consequences, and optimises. It touches no file, clock
//! or global state, and is deterministic unless [`Options::threads`] asks for more than one thread.
//!
//! ```
//! use elpis_solver::{Body, Head, Outcome, Query, Solver};
//!
//! // { a; b }.  c :- a, not b.  :- not c.
//! let mut solver = Solver::new();
//! let [a, b, c] = [(); 3].map(|()| solver.new_atom());
//! solver.add_rule(Head::Choice(&[a, b]), Body::Conjunction(&[]));
//! solver.add_rule(Head::Disjunction(&[c]), Body::Conjunction(&[a.positive(), b.negative()]));
//! solver.add_clause(&[c.positive()]);
//!
//! assert_eq!(solver.solve(Query::new())?, Outcome::Satisfiable);
//! assert!(solver.value(a.positive()) && solver.value(b.negative()));
//!
//! let assumptions = [a.positive(), b.positive()];
//! assert_eq!(solver.solve(Query::new().assume(&assumptions))?, Outcome::Unsatisfiable);
//! assert_eq!(solver.core(), [b.positive()]);
//! # Ok::<(), elpis_solver::Interrupted>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | list, project or optimise models | [`Enumeration`] |
//! | count models without listing them | [`Solver::count`] |
//! | find what holds in all models | [`Solver::cautious`] |
//! | limit time or memory | [`Budget`] |
//! | change the search | [`Options`], [`DecisionHeuristic`], [`Solver::add_heuristic`] |
//! | add a constraint written in Rust | [`Propagator`] |

mod budget;
mod cdcl;
mod counting;
mod extend;
mod ids;
mod literal;
mod options;
mod program;
mod query;
mod reasoning;
mod stability;
mod statistics;

pub use budget::{Budget, Interrupted};
pub use extend::{Assignment, DecisionHeuristic, Modifier, Propagation, Propagator};
pub use literal::{Atom, Lit, Weight};
pub use options::{Heuristic, OptStrategy, OptionError, Options, SearchMode, Setting, Sign};
pub use program::{Body, Head};
pub use query::{Outcome, Query};
pub use reasoning::{AtLeast, Condition, CostOverflow, Enumeration, OptMode, Solver};
pub use statistics::Statistics;
