//! Groups the unsettled layers into the parts that are searched one at a time.
//!
//! Any grouping that keeps the layers in order is sound. A layer that can reject is joined with
//! every unsettled layer below it, so that one generator sees both the guesses and what they must
//! achieve. Maximality, costs and lines compare whole world views, so with any of them all
//! connected layers are joined, and the parts are independent.

use std::sync::Arc;

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::Weight;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::costs;
use super::layers::{LayerId, Layers};
use crate::search::runtime::{Bits, Context, Fallible, key};
use crate::search::theory::{Fragment, Mark, Names, Slot, Theory, UnionFind};

/// The rules that a count may list for the sake of the parts above them.
const MOST_LISTED: usize = 24;

key! {
    /// One of the [`Parts`]. Each comes after those that it reads.
    PartId
}

key! {
    /// One of the distinct [`Shape`]s.
    ShapeId
}

/// All that a solver needs to know of a part. Parts that differ only in their names share one.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    pub(crate) theory: Theory,
    /// Whether its rules read its own subjective atoms.
    pub(crate) guesses: bool,
    pub(crate) marks: Vec<(Slot, Mark)>,
}

impl Shape {
    /// The priorities of the program that have costs here, highest first.
    pub(crate) fn levels(&self) -> Vec<usize> {
        costs::levels(&self.marks)
    }
}

pub(crate) struct Part {
    pub(crate) shape: ShapeId,
    pub(crate) names: Names,
    /// The parts that it reads.
    pub(crate) below: Vec<PartId>,
    /// Its least costs, once they are known. Only world views that have them are wanted then.
    pub(crate) optimum: Option<Box<[Weight]>>,
}

#[derive(Default)]
pub(crate) struct Parts {
    pub(crate) parts: IndexVec<PartId, Part>,
    pub(crate) shapes: IndexVec<ShapeId, Arc<Shape>>,
}

impl Parts {
    /// The bytes held, near enough.
    pub(super) fn memory(&self) -> usize {
        let shapes = self.shapes.iter().map(|shape| size_of::<Shape>() + shape.theory.memory());
        let names = self.parts.iter().map(|part| size_of_val(&part.names.own.raw[..]));
        size_of_val(&self.parts.raw[..]) + shapes.chain(names).sum::<usize>()
    }
}

/// Collects parts, and finds those of equal shape.
pub(super) struct Collector<'a> {
    /// By subjective atom of the program.
    marks: &'a Groups<Mark>,
    /// Whether whole world views are compared, and whether only their number matters.
    compares: bool,
    counts: bool,
    ids: FxHashMap<Arc<Shape>, ShapeId>,
    collected: Parts,
}

impl<'a> Collector<'a> {
    pub(super) fn new(marks: &'a Groups<Mark>, compares: bool, counts: bool) -> Self {
        Self { marks, compares, counts, ids: FxHashMap::default(), collected: Parts::default() }
    }

    fn add(&mut self, fragment: Fragment, guesses: bool, below: Vec<PartId>) -> PartId {
        let Fragment { theory, names } = fragment;
        let own = names.own.iter_enumerated();
        let marks = own.flat_map(|(k, id)| self.marks[id.index()].iter().map(move |&it| (k, it)));
        let shape = Arc::new(Shape { theory, guesses, marks: marks.collect() });
        let shapes = &mut self.collected.shapes;
        let shape = *self.ids.entry(shape).or_insert_with_key(|shape| shapes.push(shape.clone()));
        self.collected.parts.push(Part { shape, names, below, optimum: None })
    }

    /// All as one part.
    pub(super) fn unsplit(mut self, whole: Fragment) -> Parts {
        self.add(whole, true, Vec::new());
        self.collected
    }

    pub(super) fn group(mut self, layers: &Layers<'_>, context: &Context) -> Fallible<Parts> {
        let groups = groups(layers, self.compares, self.counts);
        let mut cutter = layers.cutter();
        let mut part_of: IndexVec<LayerId, _> = index_vec![PartId::new(0); layers.ids().len()];
        for members in groups.iter().filter(|members| !members.is_empty()) {
            let guesses = members.iter().any(|&layer| layers[layer].guesses);
            let below = layers.open_below(members[0]).map(|lower| part_of[lower]).collect();
            let fragment = cutter.cut(members);
            context.spend(fragment.theory.rules.len())?;
            let part = self.add(fragment, guesses, below);
            members.iter().for_each(|&layer| part_of[layer] = part);
        }
        Ok(self.collected)
    }
}

/// The layers of each part, in order, with empty groups between them.
fn groups(layers: &Layers<'_>, compares: bool, counts: bool) -> Groups<LayerId> {
    let mut joined: Bits<_> = layers.ids().map(|layer| compares || layers[layer].rejects).collect();
    // A layer that only computes has one world view for each below it, and adds nothing to a count.
    let matters = |layer| !counts || joined.contains(layer) || layers[layer].guesses;
    let mut needed: Bits<_> = layers.ids().map(|l| !layers[l].settled && matters(l)).collect();

    let mut sets = UnionFind::new(layers.ids().len());
    for layer in layers.ids().rev() {
        for lower in layers.open_below(layer) {
            needed.set(lower, needed.contains(lower) || needed.contains(layer));
            if joined.contains(layer) {
                joined.set(lower, true);
                sets.union(layer.index(), lower.index());
            }
        }
    }
    // A count lists each part that another reads. Beyond a few rules, they are better counted as one.
    let read = layers.ids().filter(|&layer| needed.contains(layer) && !joined.contains(layer));
    let reads: Vec<_> =
        read.flat_map(|it| layers.open_below(it).map(move |low| (it, low))).collect();
    let listed =
        Bits::of(layers.ids().len(), reads.iter().map(|it| sets.find(it.1.index()).into()));
    let is_listed = |layer: &LayerId| listed.contains(LayerId::new(sets.find(layer.index())));
    if counts
        && layers.ids().filter(is_listed).map(|it| layers.size(it)).sum::<usize>() > MOST_LISTED
    {
        reads.iter().for_each(|(upper, lower)| sets.union(upper.index(), lower.index()));
    }
    // A joined set reads nothing outside itself, so its lowest layer is a sound place for it.
    let members = needed.iter().map(|layer: LayerId| (sets.find(layer.index()), layer));
    Groups::new(layers.ids().len(), members)
}
