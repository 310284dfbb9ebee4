//! Novelty (Lipovetzky and Geffner, *Best-first width search*, 2017).
//!
//! A state is novel if it gives some variable in some scenario a value that no state with the same
//! estimate has given it. There are few of those, so trying them first crosses a plateau in time
//! linear in the variables, where trying all states is exponential.

use rustc_hash::FxHashMap;

use crate::lanes::Lanes;
use crate::transition::Variable;

#[derive(Default)]
pub(crate) struct Novelty<const W: usize> {
    /// By estimate and variable: where it has been made true, and where false.
    seen: FxHashMap<(u32, Variable), [Lanes<W>; 2]>,
}

impl<const W: usize> Novelty<W> {
    /// Takes note of a variable's change, and says whether that is novel.
    pub(crate) fn record(
        &mut self,
        estimate: u32,
        variable: Variable,
        old: Lanes<W>,
        new: Lanes<W>,
    ) -> bool {
        let seen = self.seen.entry((estimate, variable)).or_insert([Lanes::NONE; 2]);
        let grown = [seen[0] | new & !old, seen[1] | old & !new];
        std::mem::replace(seen, grown) != grown
    }

    pub(crate) fn memory(&self) -> usize {
        self.seen.capacity() * (9 + 2 * size_of::<Lanes<W>>())
    }
}
