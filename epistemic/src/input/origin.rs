//! The input of a program, kept so that an explanation can ground it again.
//!
//! The texts are shared with the diagnostics, so only the facts that the host gave are a copy.

use std::sync::{Arc, Mutex, Weak};

use elpis_grounder::provenance::Provenance;
use elpis_grounder::{Grounder, Host, Included, Resolver, Sources};

use super::host::{Callbacks, Links, Lookups};
use crate::limits::{Meter, Share};

pub(crate) struct Origin {
    input: Grounder,
    sources: Arc<Sources>,
    links: Links,
    functions: Lookups,
    /// The last grounding that traced every statement. All questions share it.
    pub(crate) traced: Mutex<Option<Arc<Traced>>>,
}

/// A ground program that knows where its rules come from.
pub(crate) struct Traced {
    pub(crate) provenance: Provenance,
    pub(crate) sources: Arc<Sources>,
    /// Whether some facts have no place, because tracing them took too long.
    pub(crate) has_given_facts: bool,
    pub(crate) _memory: Share,
}

impl Origin {
    /// `sources` and `callbacks` are as the first grounding of `input` has left them.
    pub(super) fn new(input: Grounder, sources: &Arc<Sources>, callbacks: &mut Callbacks) -> Self {
        let links = callbacks.resolver.as_mut().map(|it| std::mem::take(&mut it.links));
        Self {
            input,
            sources: Arc::clone(sources),
            links: links.unwrap_or_default(),
            functions: callbacks.functions.clone(),
            traced: Mutex::default(),
        }
    }

    pub(crate) fn has_sources(&self, sources: &Weak<Sources>) -> bool {
        std::ptr::eq(Arc::as_ptr(&self.sources), sources.as_ptr())
    }

    /// Hands the input to `ground`. Each `#include` finds what it found the first time.
    pub(crate) fn replay<T>(
        &self,
        meter: &Meter,
        ground: impl FnOnce(Grounder, Host<'_>) -> T,
    ) -> T {
        let (mut budget, mut resolver, mut functions) =
            (meter.share(0), self, self.functions.clone());
        let host =
            Host::new().budget(&mut budget).resolver(&mut resolver).functions(&mut functions);
        ground(self.input.clone(), host)
    }
}

impl Resolver for &Origin {
    fn resolve(&mut self, path: &str, from: &str) -> Result<Included, String> {
        let name = &self.links[&(path.to_owned(), from.to_owned())];
        let text = self.sources.find(name).map_or("", |source| self.sources.text(source));
        Ok(Included::new(name, text))
    }
}
