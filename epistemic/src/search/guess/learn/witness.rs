//! Witness copies: the generator must show why a subjective atom is false.
//!
//! `:- not &m{ goal }.` asks for one answer set with `goal`. Cores rule out the guesses without
//! one a few at a time, and there can be exponentially many. So once `K l` has failed that way
//! often enough, the generator gets an instance of the region with all choices free. Unless `K l`
//! is true, the instance must be valid and lack `l`.
//!
//! This is sound, since a world view in which `K l` is false has such an answer set, and the free
//! choices can make the instance equal to it. Where there are head cycles the instance need not be
//! minimal, so the check keeps the last word.

use rustc_hash::FxHashMap;

use super::{Learner, Lesson, Readiness};
use crate::search::check::Fault;
use crate::search::circuit::Minimality;
use crate::search::guess::generator::Generator;
use crate::search::runtime::Fallible;
use crate::search::split::{Claim, Problem, RegionId, Role};
use crate::search::theory::Slot;

/// Copies ahead of need are made only if they have no more rules than this together.
const MAX_RULES_AHEAD: usize = 1 << 21;

#[derive(Default)]
pub(crate) struct Witnesses {
    /// How often each claim has lacked a witness. `None` once it has its copy.
    failures: FxHashMap<Slot, Option<u32>>,
    /// The claims that are yet to get a copy without having failed.
    ahead: Vec<(RegionId, Claim)>,
    has_added: bool,
}

impl Witnesses {
    /// One that starts with a copy for all knowledge that the program forbids, as an expansion into
    /// plain ASP does. Those copies can refute what the generator finds no candidate for.
    pub(crate) fn ahead_of_need(problem: &Problem) -> Self {
        let claims = problem.regions.iter_enumerated().flat_map(|(id, region)| {
            let forbidden = region.claims.iter().filter(|it| it.role == Role::OneSided(false));
            forbidden.map(move |&claim| (id, claim))
        });
        let mut ahead: Vec<_> = claims.collect();
        let rules: usize =
            ahead.iter().map(|&(id, _)| problem.regions[id].extract.rules.len()).sum();
        ahead.retain(|_| rules <= MAX_RULES_AHEAD);
        Self { ahead, ..Self::default() }
    }

    pub(crate) fn has_work_ahead(&self) -> bool {
        !self.ahead.is_empty()
    }

    fn copy(&mut self, id: RegionId, claim: Claim, lesson: &mut Lesson<'_>) -> Fallible<()> {
        let template = lesson.template(id)?;
        self.failures.insert(claim.slot, None);
        lesson.context.statistics.witnesses += 1;
        let Generator { engine, circuit, .. } = lesson.generator;
        let mut instance = lesson.problem.regions[id].instance(circuit);
        for atom in template.rules.atoms() {
            instance.chosen[atom.index()] = circuit.free();
            instance.leaning[atom.index()] = circuit.free();
        }
        instance.evaluate_all(template, Minimality::Ignored, circuit);
        let known = circuit.input(claim.atom.positive());
        for fault in template.components().map(|component| instance.fault(component)) {
            circuit.require_any(&[known, !fault], engine);
        }
        circuit.require_any(&[known, !instance.value(claim.literal)], engine);
        Ok(())
    }
}

impl Learner for Witnesses {
    fn learn(&mut self, fault: &Fault, lesson: &mut Lesson<'_>) -> Fallible<()> {
        let &Fault::NoWitness { region, claim } = fault else { return Ok(()) };
        let Some(failures) = self.failures.entry(claim.slot).or_insert(Some(0)) else {
            return Ok(());
        };
        *failures += 1;
        if *failures < lesson.context.thresholds.failures_before_a_witness {
            return Ok(());
        }
        self.copy(region, claim, lesson)
    }

    fn prepare(&mut self, deadline: u64, lesson: &mut Lesson<'_>) -> Fallible<Readiness> {
        while let Some(&(region, claim)) = self.ahead.last() {
            if lesson.context.now() >= deadline {
                return Ok(Readiness::Unfinished);
            }
            self.copy(region, claim, lesson)?;
            self.ahead.pop();
            self.has_added = true;
        }
        Ok(if self.has_added { Readiness::Added } else { Readiness::NothingAdded })
    }
}
