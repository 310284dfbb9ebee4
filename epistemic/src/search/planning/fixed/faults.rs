//! Proves that no guess can give a scenario a fault.
//!
//! Strong negation brings `:- p, -p.` for each fluent and step. In a sound encoding no run ever
//! violates one, but as long as some might, a search that has run out of states proves nothing.

use elpis_grounder::ground::Rules;

use super::order::Depth;
use crate::search::circuit::Signal;
use crate::search::planning::compile::Network;
use crate::search::runtime::{Context, Fallible, Query};

/// The proof is given up after this much work for each gate.
const WORK_PER_GATE: u64 = 1 << 10;

/// Signals of the network.
pub(super) struct Faults {
    /// Those that no guess reaches.
    early: Vec<Signal>,
    /// The others, by rising depth.
    late: Vec<(Depth, Signal)>,
    are_impossible: Option<bool>,
}

impl Faults {
    pub(super) fn new(early: Vec<Signal>, mut late: Vec<(Depth, Signal)>) -> Self {
        late.sort_unstable();
        Self { are_impossible: late.is_empty().then_some(true), early, late }
    }

    /// Whether the late faults are false wherever the early ones are and the definable constraints hold.
    pub(super) fn are_impossible(
        &mut self,
        network: &mut Network,
        context: &Context,
    ) -> Fallible<bool> {
        if self.are_impossible.is_none() {
            // A proof that is interrupted leaves the circuit bound to its solver.
            self.are_impossible = Some(false);
            self.are_impossible = Some(self.prove(network, context)?);
        }
        Ok(self.are_impossible == Some(true))
    }

    /// Taken stage by stage, the proof is an induction.
    fn prove(&self, network: &mut Network, context: &Context) -> Fallible<bool> {
        let Network { circuit, conditions, .. } = network;
        let mut engine = context.solvers.engine(&Rules::default(), []);
        let definable = conditions.iter().filter(|it| !it.is_knowledge).map(|it| it.signal);
        for signal in definable.chain(self.early.iter().map(|&fault| !fault)) {
            circuit.require_any(&[signal], &mut engine);
        }
        let deadline = context.now() + WORK_PER_GATE * circuit.ids().len() as u64;
        for stage in self.late.chunk_by(|a, b| a.0 == b.0) {
            let faults: Vec<_> = stage.iter().map(|it| circuit.emit(it.1, &mut engine)).collect();
            let work = deadline.saturating_sub(context.now());
            if engine.solve_within(Query::default().and_any(&faults), work)? != Some(false) {
                return Ok(false);
            }
            faults.iter().for_each(|&fault| engine.add_clause(&[!fault]));
        }
        Ok(true)
    }
}
