//! Stored states. Most are only the changes to another, so they cost what their action changes.

use index_vec::IndexVec;

use crate::lanes::Lanes;
use crate::transition::Variable;

index_vec::define_index_type! {
    pub(crate) struct StateId = u32;
}

#[derive(Default)]
pub(crate) struct Store<const W: usize> {
    states: IndexVec<StateId, Stored>,
    snapshots: Vec<Lanes<W>>,
    changes: Vec<(Variable, Lanes<W>)>,
}

#[derive(Clone, Copy)]
enum Stored {
    Snapshot { start: u32 },
    Changed { base: StateId, start: u32, end: u32 },
}

impl<const W: usize> Store<W> {
    pub(crate) fn add(&mut self, state: &[Lanes<W>]) -> StateId {
        let start = self.snapshots.len() as u32;
        self.snapshots.extend_from_slice(state);
        self.states.push(Stored::Snapshot { start })
    }

    pub(crate) fn add_changed(&mut self, base: StateId, by: &[(Variable, Lanes<W>)]) -> StateId {
        let start = self.changes.len() as u32;
        self.changes.extend_from_slice(by);
        self.states.push(Stored::Changed { base, start, end: self.changes.len() as u32 })
    }

    /// Fills `state`, and returns through how many others it had to go.
    pub(crate) fn read(&self, id: StateId, state: &mut [Lanes<W>]) -> usize {
        match self.states[id] {
            Stored::Snapshot { start } => {
                state.copy_from_slice(&self.snapshots[start as usize..][..state.len()]);
                0
            }
            Stored::Changed { base, start, end } => {
                let links = self.read(base, state);
                for &(variable, value) in &self.changes[start as usize..end as usize] {
                    state[variable.index()] = value;
                }
                links + 1
            }
        }
    }

    pub(crate) fn memory(&self) -> usize {
        size_of_val(&self.states.raw[..])
            + size_of_val(&self.snapshots[..])
            + size_of_val(&self.changes[..])
    }
}
