//! What every step of one search can reach.

use std::sync::Arc;

use elpis_grounder::ground::{Knowledge, Program};
use rustc_hash::FxHashMap;

use super::Statistics;
use super::engine::Workshop;
use super::theory::SubjectiveId;
use crate::limits::Meter;
use crate::options::{Options, Semantics, Techniques};

pub(super) struct Context {
    pub(super) program: Arc<Program>,
    pub(super) semantics: Semantics,
    pub(super) techniques: Techniques,
    pub(super) workshop: Workshop,
    pub(super) statistics: Statistics,
}

impl Context {
    pub(super) fn new(program: Arc<Program>, options: &Options, meter: Meter) -> Self {
        Self {
            program,
            semantics: options.semantics,
            techniques: options.techniques,
            workshop: Workshop { options: options.solver.clone(), meter },
            statistics: Statistics::default(),
        }
    }

    pub(super) fn meter(&self) -> &Meter {
        &self.workshop.meter
    }

    /// Spells subjective atoms for the trace, each after a space.
    pub(super) fn describe(&self, ids: impl Iterator<Item = SubjectiveId>) -> String {
        let program = &self.program;
        let symbols: FxHashMap<_, _> =
            program.subjective().iter().map(|k| (k.holds.atom(), k.symbol)).collect();
        let spell = |k: &Knowledge| {
            let symbol = program.symbols().display(symbols[&k.atom]);
            format!(" &k{{ {}{symbol} }}", "~ ".repeat(k.negations.into()))
        };
        ids.filter_map(|id| program.knowledge().get(id.index())).map(spell).collect()
    }
}
