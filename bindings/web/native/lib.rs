//! The WebAssembly module on which the TypeScript in `src/` builds. Each module uses only those
//! above it:
//!
//! | Module | What it does |
//! |---|---|
//! | [`records`] | The plain values of `src/types.ts` that come out |
//! | [`failure`] | What is thrown |
//! | [`input`] | Fills a `Builder` from the options |
//! | [`answers`] | World views, answer sets and their streams |
//! | [`program`] | What is solved: once, or step by step |
//! | [`languages`] | Tasks in PDDL, and programs with quantifiers |

mod answers;
mod failure;
mod input;
mod languages;
mod program;
mod reasoning;
mod records;

pub use answers::{AnswerSet, AnswerSets, WorldView, WorldViews};
pub use languages::{Quantified, QuantifiedAnswerSets, Task, detect_language};
pub use program::{Horizon, Program, prepare};
