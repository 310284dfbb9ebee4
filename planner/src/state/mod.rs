//! States: a value for each variable in each scenario. Such a set of cases is a *belief state*.

mod store;
mod successors;

pub(crate) use store::{StateId, Store};
pub(crate) use successors::Successors;
