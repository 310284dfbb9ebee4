//! The stability of total assignments that differ from one another in a few literals.
//!
//! A copy of the source pointers follows the changes, so only the atoms that rest on a changed
//! literal are looked at. A minimality tester runs only if one of its inputs has changed.

use super::Stability;
use super::minimality::Tester;
use super::unfounded::{NodeId, UnfoundedCheck};
use crate::budget::{Interrupted, Meter};
use crate::cdcl::{Judge, Literal, Values, Verdict};
use crate::ids::Lists;
use std::collections::BTreeSet;

pub(crate) struct StabilityJudge<'a> {
    pub(crate) meter: &'a mut Meter,
    /// The copy, and for each literal the cyclic atoms that it stands for.
    sources: Option<(UnfoundedCheck, Lists<Literal, NodeId>)>,
    testers: &'a mut [Tester],
    /// For each literal, the testers that read it or its complement.
    readers: Lists<Literal, usize>,
    /// The testers whose inputs have changed since they last passed.
    doubted: BTreeSet<usize>,
}

impl Stability {
    /// A judge for the neighbours of an answer set.
    pub(crate) fn judge<'a>(
        &'a mut self,
        model: &Values,
        meter: &'a mut Meter,
    ) -> StabilityJudge<'a> {
        let sources = self.unfounded.as_ref().map(|unfounded| unfounded.fresh_copy(model));
        let mut readers = Lists::default();
        if !self.testers.is_empty() {
            let inputs = self.testers.iter().enumerate().flat_map(|(index, tester)| {
                tester.inputs().flat_map(move |input| [(input, index), (!input, index)])
            });
            readers.add_grouped(model.len(), inputs);
        }
        StabilityJudge {
            meter,
            sources,
            testers: &mut self.testers,
            readers,
            doubted: BTreeSet::new(),
        }
    }

    /// Counts again what the testers hold, after a judge has used them.
    pub(crate) fn recount(&mut self) {
        self.tester_memory = self.testers.iter().map(Tester::memory).sum();
    }
}

impl Judge for StabilityJudge<'_> {
    fn judge(
        &mut self,
        values: &Values,
        changes: &[Literal],
        work: &mut u64,
    ) -> Result<Verdict, Interrupted> {
        if !self.testers.is_empty() {
            self.doubted.extend(changes.iter().flat_map(|&literal| &self.readers[literal]));
        }
        let Some((sources, nodes)) = &mut self.sources else { return Ok(Verdict::Accepted) };
        let remedies = sources.review(values, changes, nodes, work);
        if !remedies.is_empty() {
            return Ok(Verdict::Rejected(remedies));
        }
        while let Some(&index) = self.doubted.first() {
            if let rejected @ Verdict::Rejected(_) =
                self.testers[index].review(values, work, self.meter)?
            {
                return Ok(rejected);
            }
            self.doubted.pop_first();
        }
        Ok(Verdict::Accepted)
    }
}
