//! What the host lends to the grounder: includes, functions, a budget and a trace.

use std::sync::{Arc, Mutex, PoisonError};

use elpis_grounder::{Functions, Host, Included, Resolver, Symbols};

use super::Term;
use crate::answer::Symbol;
use crate::limits::Meter;

type Resolve = dyn FnMut(&str, &str) -> Result<Included, String> + Send;
type Lookup = dyn FnMut(&str, &[Symbol<'_>]) -> Option<Result<Vec<Term>, String>> + Send;

#[derive(Default)]
pub(crate) struct Callbacks {
    pub(super) resolver: Option<Includes>,
    pub(crate) functions: Lookups,
}

pub(super) struct Includes {
    pub(super) resolve: Box<Resolve>,
    pub(super) links: Links,
}

/// For each path and the source that includes it, the name of what was found.
pub(super) type Links = rustc_hash::FxHashMap<(String, String), String>;

/// The last that knows a name answers for it. Clones share the functions.
#[derive(Clone, Default)]
pub(crate) struct Lookups(pub(super) Vec<Arc<Mutex<Lookup>>>);

impl Lookups {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Callbacks {
    /// Runs the grounder with all that it may use. Its memory counts until it returns.
    pub(crate) fn lend<T>(&mut self, meter: &Meter, ground: impl FnOnce(Host<'_>) -> T) -> T {
        let mut budget = meter.share(0);
        let mut trace = meter.trace_sink();
        let mut host = Host::new().budget(&mut budget);
        if let Some(resolver) = &mut self.resolver {
            host = host.resolver(resolver);
        }
        if !self.functions.is_empty() {
            host = host.functions(&mut self.functions);
        }
        if let Some(sink) = &mut trace {
            host = host.trace(sink);
        }
        ground(host)
    }
}

impl Resolver for Includes {
    fn resolve(&mut self, path: &str, from: &str) -> Result<Included, String> {
        let found = (self.resolve)(path, from)?;
        self.links.insert((path.to_owned(), from.to_owned()), found.name().to_owned());
        Ok(found)
    }
}

impl Functions for Lookups {
    fn call(
        &mut self,
        name: &str,
        arguments: &[elpis_grounder::Symbol],
        symbols: &mut Symbols,
    ) -> Option<Result<Vec<elpis_grounder::Symbol>, String>> {
        let arguments: Vec<_> = arguments.iter().map(|&id| Symbol::new(symbols, id)).collect();
        let values = self.0.iter().rev().find_map(|lookup| {
            lookup.lock().unwrap_or_else(PoisonError::into_inner)(name, &arguments)
        })?;
        let intern = |term: Term| {
            term.intern(symbols)
                .map_err(|cause| format!("it gave a value that is no term: {cause}"))
        };
        Some(values.and_then(|terms| terms.into_iter().map(intern).collect()))
    }
}
