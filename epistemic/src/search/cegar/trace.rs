//! A line for each candidate with its judgement, and one for each nogood that it teaches.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use elpis_grounder::ground::{Lit, Modality, Program};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::search::check::{Candidate, Fault, Judgement};
use crate::search::runtime::Context;
use crate::search::split::Problem;
use crate::search::theory::{Names, SubjectiveId};

#[derive(Clone)]
pub(crate) struct Trace {
    /// How the program spells each subjective atom, and for which of its values that holds.
    spellings: Arc<IndexVec<SubjectiveId, (String, bool)>>,
    candidates: Arc<AtomicU64>,
    names: Names,
}

impl Trace {
    pub(crate) fn new(program: &Program) -> Self {
        let ids: FxHashMap<_, _> =
            program.knowledge().iter().map(|k| k.atom).zip(0_usize..).collect();
        let mut spellings = index_vec![(String::new(), true); ids.len()];
        for written in program.subjective() {
            let operator = if written.modality == Modality::Known { "&k" } else { "&m" };
            let (signs, symbol) =
                ("~ ".repeat(written.negations.into()), program.symbols().display(written.symbol));
            spellings[ids[&written.holds.atom()]] =
                (format!("{operator}{{ {signs}{symbol} }}"), written.holds.is_positive());
        }
        Self { spellings: Arc::new(spellings), candidates: Arc::default(), names: Names::default() }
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
        let named = self.names.own.iter_enumerated().filter_map(|(slot, &id)| {
            let (text, when) = self.spellings.get(id).filter(|it| !it.0.is_empty())?;
            Some((if *when { problem.guess(slot) } else { !problem.guess(slot) }, text.as_str()))
        });
        let named: Vec<(Lit, &str)> = named.collect();
        let (word, failures) = match judgement {
            Judgement::Accepted(_) => ("accepted", &[][..]),
            Judgement::Rejected(failures) => ("rejected", &failures[..]),
        };
        let number = self.candidates.fetch_add(1, Relaxed) + 1;
        let holding = named.iter().filter(|(lit, _)| candidate.satisfies(*lit));
        let line: String = holding.map(|(_, text)| format!(" {text}")).collect();
        context.meter().trace(|| format!("candidate {number} {word}:{line}"));

        let texts: FxHashMap<_, _> = named.into_iter().collect();
        for failure in failures {
            let fault = match failure.fault {
                Fault::NoWitness { .. } => "no witness",
                Fault::Unfounded => "unfounded",
                Fault::Counterexample(_) | Fault::Costly(_) => "counterexample",
            };
            for nogood in &failure.nogoods {
                let body: Vec<_> = nogood.iter().map(|&lit| spell(lit, &texts)).collect();
                context.meter().trace(|| format!("  {fault}, so :- {}.", body.join(", ")));
            }
        }
    }
}

/// Only subjective atoms have names here. An atom that rules define from them goes by its number.
fn spell(lit: Lit, texts: &FxHashMap<Lit, &str>) -> String {
    match (texts.get(&lit), texts.get(&!lit)) {
        (Some(text), _) => (*text).to_owned(),
        (_, Some(text)) => format!("not {text}"),
        _ => format!("{}#{}", if lit.is_positive() { "" } else { "not " }, lit.atom().index()),
    }
}
