//! Groups the unsettled layers into the parts that are searched one at a time.
//!
//! Any grouping that keeps the layers in order is sound. A layer that can reject is joined with
//! every unsettled layer below it, so that one generator sees both the guesses and what they must
//! achieve. Maximality and costs compare whole world views, so for S16 and for optimisation all
//! connected layers are joined, and the parts are independent.

use elpis_grounder::graph::Groups;

use super::layers::Layers;
use super::{Part, Purpose};
use crate::options::Semantics;
use crate::search::structure::UnionFind;

pub(super) fn group(layers: &Layers<'_>, purpose: Purpose, semantics: Semantics) -> Vec<Part> {
    let compares = purpose == Purpose::Optimize || semantics == Semantics::S16;
    let mut joined: Vec<_> = layers.ids().map(|layer| compares || layers[layer].rejects).collect();
    // A layer that only computes has one world view for each below it, and adds nothing to a count.
    let is_needed =
        |layer: usize| purpose != Purpose::Count || joined[layer] || layers[layer].guesses;
    let mut needed: Vec<_> = layers.ids().map(|l| !layers[l].settled && is_needed(l)).collect();

    let mut sets = UnionFind::new(layers.ids().len());
    for layer in layers.ids().rev() {
        for lower in layers.open_below(layer) {
            needed[lower] |= needed[layer];
            if joined[layer] {
                joined[lower] = true;
                sets.union(layer, lower);
            }
        }
    }

    // A joined set reads nothing outside itself, so its lowest layer is a sound place for it.
    let members =
        layers.ids().filter(|&layer| needed[layer]).map(|layer| (sets.find(layer), layer));
    let members = Groups::new(layers.ids().len(), members);
    let mut cutter = layers.cutter();
    let mut position = vec![0; layers.ids().len()];
    let mut parts = Vec::new();
    for members in members.iter().filter(|members| !members.is_empty()) {
        members.iter().for_each(|&layer| position[layer] = parts.len());
        parts.push(Part {
            theory: cutter.cut(members),
            guesses: members.iter().any(|&layer| layers[layer].guesses),
            below: layers.open_below(members[0]).map(|lower| position[lower]).collect(),
            prices: Vec::new(),
        });
    }
    parts
}
