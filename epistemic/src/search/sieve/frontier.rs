//! All states that some guess reaches, carried forward slice by slice.
//!
//! A state gives each atom that later slices read a value in each of 64 lanes. Each lane is a run
//! without a fault, and no later slice can give it one, so it is part
//! of an answer set. The guess of a world view thus has a state in every layer. A step is refuted if
//! no state of the last layer allows a move in its last slice.
//!
//! This is the exhaustive search by stages, except that a step costs one layer and not all of them.

use std::hash::BuildHasher;

use elpis_grounder::ground::Atom;
use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Finding;
use super::brief::{Brief, Outlook, Variable, place};
use super::dead_ends::{self, Mark};
use super::slice::Slice;
use super::transition::{Transition, Word};
use crate::search::circuit::{Rest, belief, widen};
use crate::search::runtime::{Context, Fallible};

/// It gives up when a layer takes more bytes than this.
const MAX_BYTES: usize = 1 << 27;

/// This many operations on lanes take about as long as a unit of the solver's work.
const OPERATIONS_PER_UNIT: usize = 6;

pub(super) struct Frontier {
    /// How many slices lie behind the layer.
    depth: usize,
    layer: Layer,
    expansion: Option<Expansion>,
    rest: Rest,
    /// Whether it has lost a bet on dead ends, and so makes no more.
    pub(super) is_wary: bool,
}

/// Distinct states, back to back.
struct Layer {
    variables: Vec<Variable>,
    /// The states that have one of these are left out.
    dead_ends: Vec<Mark>,
    values: Vec<Word>,
    /// The place of each state, with its hash.
    places: HashTable<(u32, u32)>,
}

/// A slice on its way through the states of the layer.
struct Expansion {
    transition: Transition,
    /// Whether the slice is the step's last, so that only its conditions matter.
    is_last: bool,
    expanded: usize,
    next: Layer,
}

impl Default for Frontier {
    fn default() -> Self {
        let mut layer = Layer::new(Vec::new(), Vec::new());
        layer.insert([]);
        Self { depth: 0, layer, expansion: None, rest: Rest::default(), is_wary: false }
    }
}

impl Frontier {
    /// Takes note of a new slice, and of the first external whose value it has changed.
    pub(super) fn extend(&mut self, outlook: Outlook<'_>, changed: Option<Atom>) {
        let slices = outlook.slices;
        self.expansion.take_if(|expansion| expansion.is_last);
        let passed = self.depth + usize::from(self.expansion.is_some());
        let is_passed = |atom: Atom| atom.index() < slices[passed].first_atom;
        let kept = self.expansion.as_ref().map_or(&self.layer, |expansion| &expansion.next);
        let is_missing = |(gate, _): Variable| place(&kept.variables, gate).is_none();
        let is_lost = |atom| is_passed(atom) && outlook.variable(atom).is_some_and(is_missing);
        let mut read = slices.last().into_iter().flat_map(Slice::borrowed);
        if changed.is_some_and(is_passed) || read.any(|(_, atom)| is_lost(atom)) {
            *self = Self { is_wary: self.is_wary, ..Self::default() };
        }
    }

    /// Goes on until it knows, or the clock has passed the deadline.
    pub(super) fn advance(
        &mut self,
        outlook: Outlook<'_>,
        deadline: u64,
        context: &mut Context,
    ) -> Fallible<Finding> {
        while context.now() <= deadline {
            let mut expansion = match self.expansion.take() {
                Some(expansion) => expansion,
                None => match self.start(outlook, context)? {
                    Some(expansion) => expansion,
                    None => return Ok(Finding::Unfit),
                },
            };
            match expansion.run(&self.layer, deadline, context)? {
                Finding::Unfinished => self.expansion = Some(expansion),
                Finding::Refuted if !expansion.is_last => self.pass(expansion.next, context)?,
                finding => return Ok(finding),
            }
        }
        Ok(Finding::Unfinished)
    }

    /// Prepares the next slice, if it has few enough moves.
    fn start(&mut self, outlook: Outlook<'_>, context: &Context) -> Fallible<Option<Expansion>> {
        let (slice, later) = (&outlook.slices[self.depth], &outlook.slices[self.depth + 1..]);
        let after = outlook.read_by(later);
        let brief = Brief { slice, outlook, before: &self.layer.variables, after: &after };
        let (is_last, marks) = (later.is_empty(), &self.layer.dead_ends);
        let dead_ends = match is_last || self.is_wary {
            true => dead_ends::are_final(brief, marks, context)?.then(Vec::new),
            false => dead_ends::inherit(brief, marks, context)?,
        };
        let Some(dead_ends) = dead_ends else {
            *self = Self { is_wary: true, ..Self::default() };
            return self.start(outlook, context);
        };
        let Some(transition) = Transition::new(&brief, context)? else { return Ok(None) };
        Ok(Some(Expansion { transition, is_last, expanded: 0, next: Layer::new(after, dead_ends) }))
    }

    /// Moves on to the next layer, with one state for each set of cases if that pays.
    fn pass(&mut self, next: Layer, context: &Context) -> Fallible<()> {
        self.depth += 1;
        if next.len() < Word::COUNT || !self.rest.is_over() {
            self.layer = next;
            return Ok(());
        }
        let mut beliefs = FxHashSet::default();
        self.layer = Layer::new(next.variables.clone(), next.dead_ends.clone());
        for state in (0..next.len()).map(|place| next.state(place)) {
            let belief = belief(state, &[Word::ALL]);
            context.spend((64 + belief.len() * (32 + state.len())) / OPERATIONS_PER_UNIT)?;
            if beliefs.insert(belief) {
                self.layer.insert(state.iter().copied());
            }
        }
        self.rest.record(next.len(), self.layer.len());
        Ok(())
    }

    #[cfg(test)]
    pub(super) fn has_dead_ends(&self) -> bool {
        !self.layer.dead_ends.is_empty()
    }

    pub(super) fn memory(&self) -> usize {
        let expansion = self.expansion.iter().map(|it| it.transition.memory() + it.next.memory());
        self.layer.memory() + expansion.sum::<usize>()
    }
}

impl Expansion {
    /// `Refuted` says that all states are expanded, and that none has ended the search.
    fn run(&mut self, layer: &Layer, deadline: u64, context: &mut Context) -> Fallible<Finding> {
        let Self { transition, is_last, expanded, next } = self;
        let size = transition.size();
        while *expanded < layer.len() {
            transition.enter(layer.state(*expanded));
            let mut work = size;
            for step in &transition.moves {
                // The lanes of the first slice were drawn to suit just one of its moves.
                if transition.value(step.is_invalid) != Word::NONE {
                    return Ok(Finding::Unfit);
                }
                if transition.value(step.is_allowed) == Word::ALL {
                    if *is_last {
                        return Ok(Finding::Possible);
                    }
                    let has = |&(place, value): &Mark| {
                        transition.value(step.next[place]) != Word::splat(!value)
                    };
                    if !next.dead_ends.iter().any(has) {
                        next.insert(step.next.iter().map(|&signal| transition.value(signal)));
                        work += 32 + 3 * step.next.len();
                    }
                }
            }
            *expanded += 1;
            context.statistics.states += 1;
            context.spend(work / OPERATIONS_PER_UNIT + 1)?;
            if next.memory() > MAX_BYTES {
                return Ok(Finding::Unfit);
            } else if context.now() > deadline {
                return Ok(Finding::Unfinished);
            }
        }
        Ok(Finding::Refuted)
    }
}

impl Layer {
    fn new(variables: Vec<Variable>, dead_ends: Vec<Mark>) -> Self {
        Self { variables, dead_ends, values: Vec::new(), places: HashTable::new() }
    }

    fn len(&self) -> usize {
        self.places.len()
    }

    fn state(&self, place: usize) -> &[Word] {
        &self.values[place * self.variables.len()..][..self.variables.len()]
    }

    /// Adds a state, unless it is there.
    fn insert(&mut self, state: impl IntoIterator<Item = Word>) {
        let (new, width) = (self.len() as u32, self.variables.len());
        let Self { values, places, .. } = self;
        values.extend(state);
        let state = |place: u32| &values[place as usize * width..][..width];
        let hash = FxBuildHasher.hash_one(state(new)) as u32;
        let is_same = |&(old, other): &(u32, u32)| other == hash && state(old) == state(new);
        match places.entry(widen(hash), is_same, |&(_, hash)| widen(hash)) {
            Entry::Occupied(_) => values.truncate(values.len() - width),
            Entry::Vacant(entry) => drop(entry.insert((new, hash))),
        }
    }

    fn memory(&self) -> usize {
        size_of_val(&self.values[..]) + self.places.allocation_size()
    }
}
