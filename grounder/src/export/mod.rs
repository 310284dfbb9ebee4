//! gringo's other ground formats, which are written and never read: facts, and that of smodels.

mod reified;
mod smodels;
