//! The distinct states after some number of stages, and the way from one such frontier to the next.

use rustc_hash::FxHashMap;

use crate::effort::Effort;
use crate::fingerprint::{Cases, Fingerprint};
use crate::lanes::Lanes;
use crate::state::{StateId, Store, Successors};
use crate::task::Stage;
use crate::transition::{ActionId, Cost};

/// The successors of fewer states than this are not worth comparing as sets of cases.
const FEW_STATES: usize = 4;

/// Distinct states, each with its cheapest path.
pub(super) struct Frontier<const W: usize> {
    store: Store<W>,
    pub(super) nodes: Vec<Node>,
    max_cost: Cost,
    backoff: Backoff,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    state: StateId,
    /// Its parent's place in the frontier before, and the action from there.
    pub(super) step: (u32, ActionId),
    pub(super) fingerprint: Fingerprint,
    pub(super) cost: Cost,
    /// Whether its path has yet to take a marked action.
    pub(super) needs_mark: bool,
}

/// Comparing states as sets is dear, so it is left out for ever more frontiers while it finds too few
/// equal.
#[derive(Clone, Copy, Default)]
struct Backoff {
    left: u32,
    length: u32,
}

impl<const W: usize> Frontier<W> {
    /// The frontier of one state, from which paths may cost this much.
    pub(super) fn new(state: &[Lanes<W>], needs_mark: bool, max_cost: Cost) -> Self {
        let mut store = Store::default();
        let (step, fingerprint) = ((0, ActionId::new(0)), Fingerprint::default());
        let nodes = vec![Node { state: store.add(state), step, fingerprint, cost: 0, needs_mark }];
        Self { store, nodes, max_cost, backoff: Backoff::default() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub(super) fn memory(&self) -> usize {
        self.store.memory() + size_of_val(&self.nodes[..])
    }
}

/// A stage on its way through the states of a frontier.
pub(super) struct Expansion<const W: usize> {
    /// The successors so far.
    pub(super) next: Frontier<W>,
    /// The place in `next` of each state, and of each set of cases.
    places: FxHashMap<Fingerprint, u32>,
    /// The places below this are of earlier frontiers, and the others count from it.
    first_place: u32,
    /// The place of the state in hand, and how many of the allowed actions it has had.
    parent: usize,
    tried: usize,
    pub(super) successors: Successors<W>,
    /// If states are compared as sets: room for that, and how many it has found equal.
    comparison: Option<(Cases, usize)>,
}

impl<const W: usize> Expansion<W> {
    pub(super) fn new(frontier: &Frontier<W>) -> Self {
        let Backoff { left, length } = frontier.backoff;
        let backoff = Backoff { left: left.saturating_sub(1), length };
        Self {
            next: Frontier { store: Store::default(), nodes: Vec::new(), backoff, ..*frontier },
            places: FxHashMap::default(),
            first_place: 0,
            parent: 0,
            tried: 0,
            successors: Successors::default(),
            comparison: (left == 0 && frontier.nodes.len() >= FEW_STATES).then(Default::default),
        }
    }

    /// Makes it drop the states that the expansion which made `frontier` has had, as a closed list does.
    pub(super) fn exclude_those_of(&mut self, earlier: Self, frontier: &Frontier<W>) {
        (self.places, self.first_place) =
            (earlier.places, earlier.first_place + frontier.nodes.len() as u32);
    }

    /// Goes on to a new successor or to the next state, and says if it has added one to `next`.
    /// `None` once all states are expanded.
    pub(super) fn advance(
        &mut self,
        frontier: &Frontier<W>,
        stage: &Stage<W>,
        effort: &mut Effort,
    ) -> Option<bool> {
        let Some(parent) = frontier.nodes.get(self.parent) else {
            self.end_comparison();
            return None;
        };
        if self.tried == 0 {
            self.successors.enter(parent.state, &frontier.store, stage, effort);
        }
        while let Some(&(action, is_marked)) = stage.allowed.get(self.tried) {
            self.tried += 1;
            if !self.successors.is_applicable(action, stage) {
                continue;
            }
            let (fingerprint, cost) = self.successors.apply(action, stage, effort);
            let (step, cost) = ((self.parent as u32, action), parent.cost + cost);
            let needs_mark = parent.needs_mark && !is_marked;
            let child = Node { step, fingerprint, cost, needs_mark, ..*parent };
            if cost <= frontier.max_cost && self.insert(child, stage, effort) {
                return Some(true);
            }
        }
        (self.parent, self.tried) = (self.parent + 1, 0);
        Some(false)
    }

    /// Keeps the present successor if it is new or cheaper than its equal. Says whether it is new.
    fn insert(&mut self, child: Node, stage: &Stage<W>, effort: &mut Effort) -> bool {
        let Self { next, places, successors, comparison, .. } = self;
        // As if it had one more variable. No real one has this key.
        let mark = if child.needs_mark { Fingerprint::of_key(0) } else { Fingerprint::default() };
        let key = child.fingerprint ^ mark;
        let fresh = self.first_place + next.nodes.len() as u32;
        let mut place = *places.entry(key).or_insert(fresh);
        if let Some((cases, equal)) = comparison.as_mut().filter(|_| place == fresh) {
            successors.with_state(|state| cases.read(state, &stage.futures, effort));
            place = *places.entry(cases.fingerprint() ^ mark).or_insert(fresh);
            places.insert(key, place);
            *equal += usize::from(place != fresh);
        }
        let mut saved = || Node { state: successors.save(&mut next.store), ..child };
        match next.nodes.get_mut(place.wrapping_sub(self.first_place) as usize) {
            _ if place == fresh => next.nodes.push(saved()),
            Some(old) if child.cost < old.cost => *old = saved(),
            _ => {}
        }
        effort.spend(if place == fresh { 48 } else { 8 });
        place == fresh
    }

    fn end_comparison(&mut self) {
        if let Some((_, equal)) = self.comparison.take() {
            let has_paid = equal > self.next.nodes.len() / 16;
            let length =
                if has_paid { 0 } else { self.next.backoff.length.saturating_mul(2).max(1) };
            self.next.backoff = Backoff { left: length, length };
        }
    }

    pub(super) fn memory(&self) -> usize {
        self.next.memory() + 25 * self.places.capacity()
    }
}
