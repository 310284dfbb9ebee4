//! The successors of one state, each as the changes to the *idle* one, which the defaults give.

use super::{StateId, Store};
use crate::effort::Effort;
use crate::fingerprint::Fingerprint;
use crate::lanes::Lanes;
use crate::task::Stage;
use crate::transition::{ActionId, Cost, Registers, Variable};

/// Reading a state goes through at most this many others.
const MAX_LINKS: usize = 32;

#[derive(Default)]
pub(crate) struct Successors<const W: usize> {
    registers: Registers<W>,
    idle: Vec<Lanes<W>>,
    idle_fingerprint: Fingerprint,
    /// Where the idle successor is stored, if it is.
    base: Option<StateId>,
    /// Through how many others the state was read.
    links: usize,
    /// What the last action has changed.
    pub(crate) changes: Vec<(Variable, Lanes<W>)>,
}

impl<const W: usize> Successors<W> {
    /// Turns to a state before a stage.
    pub(crate) fn enter(
        &mut self,
        id: StateId,
        store: &Store<W>,
        stage: &Stage<W>,
        effort: &mut Effort,
    ) {
        let Stage { transition, inputs, keys, .. } = stage;
        self.links = store.read(id, self.registers.load(transition));
        let operations = self.registers.compute_shared(transition, inputs);
        self.idle.clear();
        self.idle.extend(transition.defaults.iter().map(|&default| self.registers.get(default)));
        (self.idle_fingerprint, self.base) = (Fingerprint::default(), None);
        for (&key, &value) in keys.iter().zip(&self.idle) {
            self.idle_fingerprint ^= Fingerprint::of(key, value);
        }
        effort.states += 1;
        effort.spend(W * (2 * operations + 3 * keys.len()) + 2 * stage.allowed.len());
    }

    /// Says that the successors go to the store in which the state is `id`, and so may refer to it.
    pub(crate) fn share_store(&mut self, id: StateId) {
        self.base = (self.links < MAX_LINKS && self.idle == self.registers.state()).then_some(id);
    }

    /// The state itself.
    pub(crate) fn parent(&self) -> &[Lanes<W>] {
        self.registers.state()
    }

    pub(crate) fn is_applicable(&self, action: ActionId, stage: &Stage<W>) -> bool {
        stage.transition.actions[action].conditions.iter().all(|&it| self.registers.is_known(it))
    }

    /// Turns to the successor by an applicable action, and gives its fingerprint and its cost.
    pub(crate) fn apply(
        &mut self,
        id: ActionId,
        stage: &Stage<W>,
        effort: &mut Effort,
    ) -> (Fingerprint, Cost) {
        let Self { registers, idle, changes, .. } = self;
        let operations = registers.compute_action(&stage.transition, id, &stage.inputs);
        let (action, mut fingerprint) = (&stage.transition.actions[id], self.idle_fingerprint);
        changes.clear();
        for &(variable, operand) in &action.effects {
            let (old, new) = (idle[variable.index()], registers.get(operand));
            if old != new {
                changes.push((variable, new));
                fingerprint ^= Fingerprint::of(stage.keys[variable.index()], old);
                fingerprint ^= Fingerprint::of(stage.keys[variable.index()], new);
            }
        }
        effort.spend(16 + W * (2 * operations + action.effects.len() + 4 * changes.len()));
        let due = action.costs.iter().filter(|cost| registers.is_known(cost.0));
        (fingerprint, due.map(|cost| cost.1).sum())
    }

    /// Stores the present successor. All those of one state must go to the same store.
    pub(crate) fn save(&mut self, store: &mut Store<W>) -> StateId {
        let base = *self.base.get_or_insert_with(|| store.add(&self.idle));
        store.add_changed(base, &self.changes)
    }

    /// Lends the present successor to `read`.
    pub(crate) fn with_state<T>(&mut self, read: impl FnOnce(&[Lanes<W>]) -> T) -> T {
        self.swap_changes();
        let result = read(&self.idle);
        self.swap_changes();
        result
    }

    fn swap_changes(&mut self) {
        for (variable, value) in &mut self.changes {
            std::mem::swap(&mut self.idle[variable.index()], value);
        }
    }
}
