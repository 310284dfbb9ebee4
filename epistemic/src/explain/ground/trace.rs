//! Grounding again with places, in as much detail as the program can afford.
//!
//! Detail can cost far more than the first grounding did: an exclusion has an instance for each
//! pair, and a traced fact no longer stops a recursion. So each attempt gets an allowance of work,
//! and the next one asks for less.

use std::sync::{Arc, PoisonError};

use elpis_grounder::Grounding;
use elpis_grounder::ground::Program;
use elpis_grounder::provenance::{Given, Provenance, Request, Scope};

use crate::error::Error;
use crate::input::{Origin, Traced};
use crate::limits::Meter;

/// Beyond this many instances of pairwise exclusions, the pairs are not told apart.
const MAX_PAIRS: usize = 100;

/// An attempt may take this much work, and [`FACTOR`] times that of an untraced grounding.
const BASE_ALLOWANCE: u64 = 1 << 23;
const FACTOR: u64 = 16;

#[derive(Clone, Copy)]
pub(crate) struct Tracer<'a> {
    pub(crate) origin: &'a Origin,
    pub(crate) program: &'a Program,
    pub(crate) meter: &'a Meter,
}

impl Tracer<'_> {
    /// Traces the constraints. Facts are simplified away, as in the first grounding.
    pub(crate) fn constraints(self) -> Result<Arc<Traced>, Error> {
        let (request, start) = (self.request(Scope::Constraints), self.meter.work());
        let coarse = self.insist(request)?;
        Ok(Arc::new(self.with_pairs(coarse, request, self.meter.work() - start)?))
    }

    /// Traces facts, rules and constraints.
    pub(crate) fn everything(self) -> Result<Arc<Traced>, Error> {
        let cache = || self.origin.traced.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(last) = cache().clone().filter(|it| it.provenance.has_steps_of(self.program)) {
            return Ok(last);
        }
        let traced = Arc::new(self.finest()?);
        *cache() = Some(Arc::clone(&traced));
        Ok(traced)
    }

    fn finest(self) -> Result<Traced, Error> {
        let start = self.meter.work();
        let plain = self.insist(self.request(Scope::Nothing))?.provenance;
        let allowance = BASE_ALLOWANCE + FACTOR * (self.meter.work() - start);
        let request = |given: Option<Given>| Request {
            given: given.map(|given| (&plain, given)),
            ..self.request(Scope::Everything)
        };
        for request in [None, Some(Given::Nested), Some(Given::Negated)].map(request) {
            let (start, traced) = (self.meter.work(), self.attempt(request, allowance)?);
            if let Some(traced) = traced.filter(|it| it.provenance.keeps_externals_of(&plain)) {
                return self.with_pairs(traced, request, self.meter.work() - start);
            }
        }
        self.insist(request(Some(Given::All)))
    }

    /// The same with a place for each pair, if those are few. The `coarse` one took this much work.
    fn with_pairs(self, coarse: Traced, request: Request<'_>, work: u64) -> Result<Traced, Error> {
        if coarse.provenance.exclusions().is_none_or(|count| count > MAX_PAIRS) {
            return Ok(coarse);
        }
        let fine = self.attempt(Request { pairs: true, ..request }, 2 * work + (1 << 16))?;
        Ok(fine.filter(|it| it.provenance.exclusions() <= Some(MAX_PAIRS)).unwrap_or(coarse))
    }

    fn request(&self, scope: Scope) -> Request<'_> {
        Request { scope, program: self.program, pairs: false, given: None }
    }

    /// Nothing if it takes more than the allowance, or runs into an error that facts had ruled out.
    fn attempt(self, request: Request<'_>, allowance: u64) -> Result<Option<Traced>, Error> {
        let meter = self.meter.branch();
        meter.allow(Some(allowance));
        let Grounding { result, sources, .. } =
            self.origin.replay(&meter, |input, host| input.trace(request, host));
        match result {
            Err(elpis_grounder::Error::Interrupted { .. }) if meter.stopped().is_some() => {
                Err(Error::stopped(self.meter))
            }
            result => Ok(result.ok().map(|it| self.keep(it, Arc::new(sources), request))),
        }
    }

    fn insist(self, request: Request<'_>) -> Result<Traced, Error> {
        let Grounding { result, sources, .. } =
            self.origin.replay(self.meter, |input, host| input.trace(request, host));
        let sources = Arc::new(sources);
        let provenance =
            result.map_err(|error| Error::from_grounder(error, &sources, self.meter))?;
        Ok(self.keep(provenance, sources, request))
    }

    fn keep(
        self,
        provenance: Provenance,
        sources: Arc<elpis_grounder::Sources>,
        request: Request<'_>,
    ) -> Traced {
        let _memory = self.meter.share(provenance.memory());
        Traced { provenance, sources, has_given_facts: request.given.is_some(), _memory }
    }
}
