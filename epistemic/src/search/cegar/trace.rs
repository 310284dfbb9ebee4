//! A line for each candidate, with its judgement.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use elpis_grounder::ground::{Knowledge, Program};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::search::check::{Candidate, Judgement};
use crate::search::runtime::Context;
use crate::search::split::Problem;
use crate::search::theory::{Names, SubjectiveId};

#[derive(Clone)]
pub(crate) struct Trace {
    /// How the program spells its subjective atoms.
    spellings: Arc<IndexVec<SubjectiveId, String>>,
    candidates: Arc<AtomicU64>,
    names: Names,
}

impl Trace {
    pub(crate) fn new(program: &Program) -> Self {
        let symbols: FxHashMap<_, _> =
            program.subjective().iter().map(|k| (k.holds.atom(), k.symbol)).collect();
        let spell = |k: &Knowledge| {
            let symbol = program.symbols().display(*symbols.get(&k.atom)?);
            Some(format!(" &k{{ {}{symbol} }}", "~ ".repeat(k.negations.into())))
        };
        let spellings = Arc::new(program.knowledge().iter().map_while(spell).collect());
        Self { spellings, candidates: Arc::default(), names: Names::default() }
    }

    /// The same trace, for the part with these names.
    pub(crate) fn of_part(&self, names: &Names) -> Self {
        Self { names: names.clone(), ..self.clone() }
    }

    pub(super) fn report(
        &self,
        candidate: &Candidate,
        judgement: &Judgement,
        problem: &Problem,
        context: &Context,
    ) {
        context.meter().trace(|| {
            let number = self.candidates.fetch_add(1, Relaxed) + 1;
            let judgement = match judgement {
                Judgement::Accepted(_) => "accepted",
                Judgement::Rejected(_) => "rejected",
            };
            let named = self.names.own.iter_enumerated();
            let known = named.filter(|&(slot, _)| candidate.satisfies(problem.guess(slot)));
            let known = known.filter_map(|(_, &id)| self.spellings.get(id));
            format!("candidate {number} {judgement}:{}", known.cloned().collect::<String>())
        });
    }
}
